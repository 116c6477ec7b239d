"""A row of dates, one for the first day of each week."""

from datetime import date

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QDateEdit, QGridLayout, QPushButton, QWidget

_ACROSS = 6


class WeekPicker(QWidget):
    edited = Signal(int, object)  # which week, and its new first day

    def __init__(self, earliest: date, latest: date) -> None:
        super().__init__()
        self._range = _as_qt(earliest), _as_qt(latest)
        self.edits: list[QDateEdit] = []
        self.add, self.remove = (
            QPushButton("Add a week", autoDefault=False),
            QPushButton("Remove the last", autoDefault=False),
        )
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(_ACROSS, 1)
        self._grid.addWidget(self.add, 0, _ACROSS + 1)
        self._grid.addWidget(self.remove, 0, _ACROSS + 2)

    def show_days(self, days: list[date]) -> None:
        while len(self.edits) > len(days):
            edit = self.edits.pop()
            edit.hide()
            edit.deleteLater()
        while len(self.edits) < len(days):
            self.edits.append(self._new_edit(len(self.edits)))
        for edit, day in zip(self.edits, days, strict=True):
            edit.blockSignals(True)
            edit.setDate(_as_qt(day))
            edit.blockSignals(False)
        self.remove.setEnabled(len(days) > 1)

    def _new_edit(self, index: int) -> QDateEdit:
        edit = QDateEdit()
        edit.setDisplayFormat("yyyy-MM-dd")
        edit.setKeyboardTracking(False)
        edit.setDateRange(*self._range)
        edit.setCurrentSection(QDateEdit.Section.DaySection)
        edit.setAccessibleName(f"First day of week {index + 1}")
        edit.dateChanged.connect(lambda day: self.edited.emit(index, day.toPython()))
        self._grid.addWidget(edit, *divmod(index, _ACROSS))
        self.setTabOrder(self.edits[-1] if self.edits else self.remove, edit)
        return edit


def _as_qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
