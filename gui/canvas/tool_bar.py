"""The column of tools beside the map."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from gui.canvas.commands import Commands
from gui.canvas.editor import Editor
from gui.canvas.tools import GROUPS, TOOLS
from gui.icons import icon

STYLE = "QToolBar { border-right: 1px solid palette(mid); spacing: 0; padding: 3px; } QToolButton { padding: 2px 4px; }"


class ToolBar(QToolBar):
    def __init__(self, editor: Editor, commands: Commands) -> None:
        super().__init__("Tools", orientation=Qt.Orientation.Vertical, iconSize=QSize(18, 18))
        self.setStyleSheet(STYLE)
        self._editor = editor
        self.tools: dict[str, QAction] = {}
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        exclusive = QActionGroup(self)
        for group in GROUPS:
            if self.tools:
                self.addSeparator()
            for tool in group:
                each = commands.on_map(tool.label, partial(self.choose, tool.name), tool.key)
                each.setIcon(icon(f"map-{tool.name}", tool.colour))
                each.setToolTip(f"{tool.label} ({tool.key})\n{tool.hint}")
                each.setCheckable(True)
                self.addAction(exclusive.addAction(each))
                self._widen(self.widgetForAction(each))
                self.tools[tool.name] = each
        editor.tool_changed.connect(self._follow)
        self._follow()

    def choose(self, name: str) -> None:
        self._editor.set_tool(TOOLS[name])
        self._editor.view.setFocus()

    def _widen(self, button: QWidget) -> None:
        """A tool bar would centre each button at its own width."""
        button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        if layout := self.layout():
            layout.setAlignment(button, Qt.AlignmentFlag(0))

    def _follow(self) -> None:
        self.tools[self._editor.tool.name].setChecked(True)
