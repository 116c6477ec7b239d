"""Text that is still being typed counts, when the user goes straight on to save or solve."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QLineEdit, QMainWindow, QMenu, QToolButton


class PendingText(QObject):
    """Menus, tool buttons and shortcuts take no focus, so on their own they would leave the text uncommitted."""

    def __init__(self, window: QMainWindow, buttons: list[QToolButton]) -> None:
        super().__init__(window)
        self._window = window
        for button in buttons:
            button.pressed.connect(self.commit)
        for menu in window.menuBar().findChildren(QMenu):
            menu.aboutToShow.connect(self.commit)
            for action in menu.actions():
                action.installEventFilter(self)

    def commit(self) -> None:
        """Editors commit as they lose the focus."""
        editor = self._window.focusWidget()
        if isinstance(editor, QLineEdit | QComboBox | QAbstractSpinBox):
            editor.clearFocus()
            if editor.isVisible():
                editor.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Shortcut:
            self.commit()
        return False
