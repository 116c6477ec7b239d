"""A list of lines to choose from."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget


def choice_list(name: str, look: str, icon_side: int = 16) -> QListWidget:
    """`name` is for screen readers; `look` is "sidebar", "recent" or "problems" in the style sheet."""
    result = QListWidget()
    result.setAccessibleName(name)
    result.setObjectName(look)
    result.setIconSize(QSize(icon_side, icon_side))
    result.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return result
