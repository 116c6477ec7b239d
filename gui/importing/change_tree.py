"""What an import would do, table by table."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from core.workbook.changes import Change, Effect
from gui.labels import tooltip
from gui.sheet_text import SHEET_TEXTS
from gui.theme import colours

MOST_SHOWN = 500  # of one table
_OPEN_UP_TO = 60  # changes; with more, the tables start folded


def tally(changes: Sequence[Change]) -> str:
    """Rows are added and removed; cells are changed and defaulted."""
    counts = Counter(change.effect for change in changes)
    return ", ".join(f"{counts[effect]:,} {effect}" for effect in get_args(Effect) if counts[effect]) or "no change"


class ChangeTree(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Changes")
        self.setHeaderLabels(["Item", "Column", "Now", "After", "Effect"])
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def show_changes(self, changes: Sequence[Change]) -> None:
        self.clear()
        for sheet, text in SHEET_TEXTS.items():
            if of_sheet := [change for change in changes if change.sheet == sheet]:
                self._add_table(text.title, of_sheet)
        self.expandAll()
        for column in range(1, self.columnCount()):
            self.setColumnWidth(column, min(max(self.sizeHintForColumn(column) + 10, 70), 190))
        if len(changes) > _OPEN_UP_TO and self.topLevelItemCount() > 1:
            self.collapseAll()

    def _add_table(self, title: str, changes: Sequence[Change]) -> None:
        table = QTreeWidgetItem(self, [f"{title}: {tally(changes)}"])
        table.setFirstColumnSpanned(True)
        font = table.font(0)
        font.setBold(True)
        table.setFont(0, font)
        c = colours()
        inks = {"added": c.accent, "changed": c.text, "defaulted": c.warning, "removed": c.error}
        for change in changes[:MOST_SHOWN]:
            texts = [change.item, change.column, change.before, change.after, change.effect]
            line = QTreeWidgetItem(table, texts)
            line.setForeground(4, QColor(inks[change.effect]))
            for column, text in enumerate(texts[:4]):
                line.setToolTip(column, tooltip(text))
        if len(changes) > MOST_SHOWN:
            QTreeWidgetItem(table, [f"… and {len(changes) - MOST_SHOWN:,} more"]).setFirstColumnSpanned(True)
