"""A card that floats over the map."""

from PySide6.QtWidgets import QFrame, QWidget

STYLE = "#floating { background: palette(base); border: 1px solid palette(mid); border-radius: 7px; }"


class Floating(QFrame):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("floating")
        self.setStyleSheet(STYLE)
