"""The window's tool bar."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolBar, QToolButton, QWidget

from gui.labels import set_role
from gui.solving import SolveController

ICON_SIZE = QSize(18, 18)
WITH_WORDS, ICON_ONLY = Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly


class MainToolBar(QToolBar):
    """Stop and Solve are always in sight. Where room is short, the tools lose their words, and then the last go."""

    def __init__(self, plain: Sequence[Sequence[QAction]], worded: Sequence[QAction], controller: SolveController):
        super().__init__("Main", movable=False)
        set_role(self, "main")
        self.toggleViewAction().setVisible(False)
        self._tools = _Tools(plain, worded, controller.bar)
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._tools, 1)
        self.stop, self.solve = _button(controller.stop_action), _button(controller.solve_action)
        self.solve.setProperty("role", "primary")
        layout.addWidget(self.stop)
        layout.addWidget(self.solve)
        self.addWidget(row)


class _Tools(QToolBar):
    def __init__(self, plain: Sequence[Sequence[QAction]], worded: Sequence[QAction], settings: QWidget) -> None:
        super().__init__(iconSize=ICON_SIZE)
        self.setStyleSheet("QToolBar { padding: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for group in plain:
            self.addActions(group)
            self.addSeparator()
        self._worded = [_button(action) for action in worded]
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for widget in (*self._worded, gap, settings):
            self.addWidget(widget)
        self.addSeparator()
        self._full_width = 0

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._full_width = max(self._full_width, self.sizeHint().width())
        for button in self._worded:
            button.setToolButtonStyle(WITH_WORDS if self.width() >= self._full_width else ICON_ONLY)
        super().resizeEvent(event)


def _button(action: QAction) -> QToolButton:
    button = QToolButton(toolButtonStyle=WITH_WORDS)
    button.setIconSize(ICON_SIZE)
    button.setDefaultAction(action)
    return button
