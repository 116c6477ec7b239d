"""The first steps, shown over a map that has nothing on it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QToolButton, QWidget

from gui.canvas.tools import TOOLS
from gui.icons import icon
from gui.labels import label

STEPS = {
    "wind": "Click where the wind or the sun is",
    "offtake": "Click where the hydrogen is sold",
    "route": "Drag from the one to the other, then press Solve",
}
FLOATING = "#floating { background: palette(base); border: 1px solid palette(mid); border-radius: 7px; }"


class EmptyState(QFrame):
    """`buttons` holds one for each step, by the name of its tool."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, objectName="floating", styleSheet=FLOATING)
        grid = QGridLayout(self)
        grid.setContentsMargins(22, 16, 22, 16)
        grid.setHorizontalSpacing(10)
        grid.addWidget(label("Draw a study in three steps", "heading"), 0, 0, 1, 3)
        self.buttons: dict[str, QToolButton] = {}
        for row, (name, text) in enumerate(STEPS.items(), 1):
            tool = TOOLS[name]
            button = QToolButton(text=f"{tool.label} ({tool.key})", iconSize=QSize(18, 18))
            button.setIcon(icon(f"map-{name}", tool.colour))
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self.buttons[name] = button
            for column, widget in enumerate((label(str(row), "faint"), button, label(text))):
                grid.addWidget(widget, row, column)
        footer = "Scroll to zoom, and drag with the right button to pan.\nOr bring a workbook: File, Import Tables."
        grid.addWidget(label(footer, "faint"), len(STEPS) + 1, 0, 1, 3)
