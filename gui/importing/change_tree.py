"""What an import would do, table by table."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from core.workbook.changes import Change, Effect
from gui.labels import tooltip
from gui.sheet_text import SHEET_TEXTS
from gui.theme import colours

MOST_SHOWN = 500  # of one table
_OPEN_UP_TO = 30  # changes; with more, the tables start folded


def tally(changes: Sequence[Change]) -> str:
    """Rows are added and removed; cells are changed and defaulted."""
    counts = Counter(change.effect for change in changes)
    return ", ".join(f"{counts[effect]:,} {effect}" for effect in get_args(Effect) if counts[effect]) or "no change"


class ChangeTree(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Changes")
        self.setHeaderLabels(["Item", "Effect", "Details"])
        self.setIndentation(14)
        self.setStyleSheet("QTreeView::item { padding: 3px 0; }")
        self.setColumnWidth(0, 175)
        self.setColumnWidth(1, 80)

    def show_changes(self, changes: Sequence[Change]) -> None:
        self.clear()
        for sheet, text in SHEET_TEXTS.items():
            if of_sheet := [change for change in changes if change.sheet == sheet]:
                self._add_table(text.title, of_sheet)
        if len(changes) <= _OPEN_UP_TO or self.topLevelItemCount() == 1:
            self.expandAll()

    def _add_table(self, title: str, changes: Sequence[Change]) -> None:
        table = QTreeWidgetItem(self, [f"{title}: {tally(changes)}"])
        table.setFirstColumnSpanned(True)
        font = table.font(0)
        font.setBold(True)
        table.setFont(0, font)
        c = colours()
        inks = {"added": c.accent, "changed": c.text, "defaulted": c.warning, "removed": c.error}
        for change in changes[:MOST_SHOWN]:
            values = " → ".join(filter(None, (change.before, change.after)))
            details = f"{change.column}: {values}" if change.column else values
            line = QTreeWidgetItem(table, [change.item, change.effect, details])
            line.setForeground(1, QColor(inks[change.effect]))
            line.setToolTip(0, tooltip(change.item))
            line.setToolTip(2, tooltip(details))
        if len(changes) > MOST_SHOWN:
            QTreeWidgetItem(table, [f"… and {len(changes) - MOST_SHOWN:,} more"]).setFirstColumnSpanned(True)
