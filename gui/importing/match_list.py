"""A list of things in the file, each with a drop-down that says what it is read as."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.icons import icon
from gui.labels import tooltip

LEAVE_OUT = "Leave out"
_ROW_HEIGHT = 30


class Entry(NamedTuple):
    text: str
    detail: str
    match: str | None
    doubt: str = ""  # why it needs a look


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the list must not change a match."""
        event.ignore()


class MatchList(QTreeWidget):
    matched = Signal(int, object)  # the row, and its new match or None

    def __init__(self, headings: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(headings[0])
        self.setHeaderLabels(list(headings))
        self.setRootIsDecorated(False)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, 90)
        self.header().resizeSection(2, 220)
        self._listed: tuple[list[str], Mapping[str, str]] = [], {}

    def item(self, row: int) -> QTreeWidgetItem:
        item = self.topLevelItem(row)
        assert item is not None
        return item

    def choice(self, row: int) -> QComboBox:
        box = self.itemWidget(self.item(row), 2)
        assert isinstance(box, QComboBox)
        return box

    def show_entries(self, entries: Sequence[Entry], choices: Mapping[str, str]) -> None:
        """`choices` gives each possible match its label. The same list stays in place, with its focus."""
        listed = [entry.text for entry in entries], choices
        if listed != self._listed:
            self._listed = listed
            self.clear()
            for row, entry in enumerate(entries):
                self._add(row, entry.text, choices)
        for row, entry in enumerate(entries):
            item = self.item(row)
            item.setText(1, entry.detail)
            item.setIcon(
                0, icon("warning", "warning") if entry.doubt else icon("ok" if entry.match else "note", "faint")
            )
            item.setToolTip(0, tooltip(entry.doubt or entry.text))
            item.setToolTip(1, tooltip(entry.detail))
            self.choice(row).setCurrentIndex(self.choice(row).findData(entry.match or ""))

    def _add(self, row: int, text: str, choices: Mapping[str, str]) -> None:
        item = QTreeWidgetItem(self, [text])
        item.setSizeHint(1, QSize(0, _ROW_HEIGHT))
        box = _Choice(maxVisibleItems=16)
        box.setAccessibleName(f"Read {text} as")
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for match, words in {"": LEAVE_OUT, **choices}.items():
            box.addItem(words, match)
        box.activated.connect(lambda: self.matched.emit(row, box.currentData() or None))
        self.setItemWidget(item, 2, box)
