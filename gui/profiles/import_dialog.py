"""The dialog that shows a profile file as it was read, before it goes into the case."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.cases.problems import InputError, Problem
from core.traces.draft import Draft, offers_weeks
from core.traces.trace import warning
from gui.dialog import Dialog
from gui.icons import icon
from gui.labels import label
from gui.profiles.calendar_panel import CalendarPanel
from gui.profiles.plot import TimePlot
from gui.profiles.series_panel import SeriesPanel


class ImportDialog(Dialog):
    """It edits `draft`. Choosing another sheet closes it, for the caller to read that one."""

    def __init__(self, parent: QWidget | None, file_name: str, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {file_name}")
        self.draft = draft
        self.sheet = QComboBox()
        self.sheet.addItems(draft.trace.sheets)
        self.sheet.setCurrentText(draft.trace.sheet)
        self.sheet.setAccessibleName("Sheet")
        self.series, self.calendar = SeriesPanel(draft), CalendarPanel(draft)
        self.figures, self.plot = label(role="heading", wrap=True), TimePlot()
        self.notes = QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setIconSize(QSize(15, 15))
        self.notes.setSpacing(1)
        self.notes.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes.setAccessibleName("What was done")
        self.error = label(role="error", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self.import_button.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.sheet.currentIndexChanged.connect(self.reject)
        self.series.changed.connect(self._refresh)
        self.calendar.changed.connect(self._refresh)
        self._refresh()
        (self.series.capacity if self.series.pick.capacity_is_guess else self.series.series).setFocus()
        self.resize(1040, 640)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(label(self.draft.trace.summary(), "faint"), 1)
        if len(self.draft.trace.sheets) > 1:
            top.addWidget(label("Sheet"))
            top.addWidget(self.sheet)
        right = QVBoxLayout()
        right.addWidget(self.figures)
        right.addWidget(self.plot, 3)
        right.addWidget(self.calendar)
        right.addSpacing(4)
        right.addWidget(label("What was done", "heading"))
        right.addWidget(self.notes, 2)
        middle = QHBoxLayout()
        middle.setSpacing(16)
        middle.addWidget(self.series, 3)
        middle.addLayout(right, 5)
        right.setSpacing(6)
        bottom = QHBoxLayout()
        bottom.addWidget(self.error, 1)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 14, 16, 14)
        layout.setSpacing(10)
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        layout.addLayout(bottom)

    def _refresh(self) -> None:
        notes = [*self.draft.trace.notes, *self._show_series()]
        if self.draft.case.tables["Renewables"] and not self.draft.farms:
            notes.append(warning("No farm is ticked, so each keeps the profile that it has."))
        try:
            merged = self.draft.merged()
        except InputError as error:
            self.error.setText(str(error))
            self.calendar.auto_weeks.hide()
        else:
            self.error.clear()
            self.calendar.auto_weeks.setVisible(offers_weeks(merged.outline))
            notes += merged.notes
        self.import_button.setEnabled(not self.error.text())
        self.notes.clear()
        for note in sorted(notes, key=lambda note: note.severity == "note"):
            colour = "faint" if note.severity == "note" else note.severity
            self.notes.addItem(QListWidgetItem(icon(note.severity, colour), note.message))

    def _show_series(self) -> tuple[Problem, ...]:
        """Plot the series in hand, and give what was done to it."""
        pick, trace = self.series.pick, self.draft.trace
        name = " ".join(pick.series.name.split())
        try:
            profile = self.draft.profile(pick)
        except InputError as error:
            self.figures.setText(name)
            self.plot.show_nothing()
            return error.problems
        self.figures.setText(f"{name}: capacity factor {100 * profile.capacity_factor:.1f} %, peak {profile.peak:.2f}")
        self.plot.show_series(trace.time, profile.values, trace.step_hours)
        return profile.notes
