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
    """Solve, Stop and their settings stay in sight. Where room is short, the other tools lose their words."""

    def __init__(self, plain: Sequence[Sequence[QAction]], worded: Sequence[QAction], controller: SolveController):
        super().__init__("Main", movable=False)
        set_role(self, "main")
        self.toggleViewAction().setVisible(False)
        self._tools = _Tools(plain, worded)
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._tools, 1)
        self.stop, self.solve = _button(controller.stop_action), _button(controller.solve_action)
        self.solve.setProperty("role", "primary")
        layout.addWidget(controller.bar)
        layout.addWidget(self.stop)
        layout.addWidget(self.solve)
        self.addWidget(row)


class _Tools(QToolBar):
    def __init__(self, plain: Sequence[Sequence[QAction]], worded: Sequence[QAction]) -> None:
        super().__init__(iconSize=ICON_SIZE)
        self.setStyleSheet("QToolBar { padding: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for group in plain:
            self.addActions(group)
            self.addSeparator()
        self._worded = [_button(action) for action in worded]
        for button in self._worded:
            self.addWidget(button)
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
