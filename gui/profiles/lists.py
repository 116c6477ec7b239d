"""The plain lists of the profile dialogs."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.labels import tooltip

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Rows(QTreeWidget):
    """A list with columns. The first `texts` of them hold names and share the width; the rest hold figures."""

    def __init__(self, headers: Sequence[str], texts: int = 1) -> None:
        super().__init__()
        self._texts = texts
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHeaderLabels(headers)
        self.setAccessibleName(headers[0])
        self.header().setStretchLastSection(False)
        modes = QHeaderView.ResizeMode
        for column in range(len(headers)):
            self.header().setSectionResizeMode(column, modes.Stretch if column < texts else modes.ResizeToContents)
            if column >= texts:
                self.headerItem().setTextAlignment(column, _RIGHT)

    def add(self, *cells: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self)
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 8))
        for column, text in enumerate(cells):
            self.put(item, column, text)
        return item

    def put(self, item: QTreeWidgetItem, column: int, text: str) -> None:
        item.setText(column, text)
        if column < self._texts:
            item.setToolTip(column, tooltip(text))
        else:
            item.setTextAlignment(column, _RIGHT)

    def current_row(self) -> int:
        return max(self.currentIndex().row(), 0)


def tick(item: QTreeWidgetItem, ticked: bool) -> None:
    item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)


def is_ticked(item: QTreeWidgetItem) -> bool:
    return item.checkState(0) == Qt.CheckState.Checked
