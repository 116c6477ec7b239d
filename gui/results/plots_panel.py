"""The plan's time series: the whole system's, and the selected item's."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from core.plans.plan import Plan
from core.results.figures import basis, synthetic_profiles
from core.results.time_axis import period_name, time_text
from gui.document import Document
from gui.labels import label
from gui.results.plot_rows import PlotRow, item_rows, system_rows

if TYPE_CHECKING:
    from gui.results.time_plots import TimePlots

LOAD_DELAY_MS = 400  # pyqtgraph loads slowly: after the window appears, and before anyone presses Solve
HINT = "Click to show a moment on the map. Scroll to zoom, drag to pan, double-click to see all."


class PlotsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._plan: Plan | None = None  # the one that is drawn
        self.caption, self.moment, self.item_note = label(role="faint"), label(), label(role="faint")
        self.linepack = QCheckBox("Linepack")
        self.linepack.setChecked(True)
        self.quantity = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.quantity.setAccessibleName("Series of the selected item")
        self._lay_out()
        self._pending = QTimer(self, singleShot=True, interval=120)  # once for a burst, and after the map and summary
        self._pending.timeout.connect(self._refresh)
        for signal in (document.plan_changed, document.selection_changed):
            signal.connect(self._pending.start)
        self.linepack.clicked.connect(self._refresh)
        self.quantity.activated.connect(self._refresh)
        document.step_changed.connect(self._pin)
        QTimer.singleShot(LOAD_DELAY_MS, self, lambda: self.plots)

    @cached_property
    def plots(self) -> "TimePlots":
        from gui.results.time_plots import TimePlots

        plots = TimePlots()
        plots.step_picked.connect(self._document.set_step)
        plots.step_read.connect(self._show_moment)
        self._filled.addWidget(plots, 1)
        return plots

    def sizeHint(self) -> QSize:
        return QSize(800, 240)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _lay_out(self) -> None:
        bar = QHBoxLayout()
        bar.setContentsMargins(10, 3, 10, 3)
        bar.setSpacing(14)
        self.caption.setMinimumWidth(1)
        self.item_note.setMinimumWidth(1)
        self.moment.setMinimumSize(216, self.quantity.sizeHint().height())
        self.moment.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.moment.setToolTip(HINT)
        bar.addWidget(self.caption, 1)
        for widget in (self.linepack, self.item_note, self.quantity, self.moment):
            bar.addWidget(widget)
        filled = QWidget()
        self._filled = QVBoxLayout(filled)
        self._filled.setContentsMargins(0, 0, 0, 0)
        self._filled.setSpacing(0)
        self._filled.addLayout(bar)
        empty = label("Solve the case to see its power, hydrogen and linepack over time.", "faint")
        empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(empty)
        self._stack.addWidget(filled)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._plan = plan = self._document.plan
        self._stack.setCurrentIndex(0 if plan is None else 1)
        if plan is None:
            return
        words = [basis(plan)]
        words += ["synthetic profiles"] if synthetic_profiles(plan) else []
        words += ["out of date"] if self._document.plan_is_stale else []
        self.caption.setText(" · ".join(words))
        rows = system_rows(plan.shown)
        self.linepack.setVisible(len(rows) > 1)
        rows = rows if self.linepack.isChecked() else rows[:1]
        self.plots.show_rows(plan.shown.steps, rows + self._selected_row(plan.shown))
        self._pin()

    def _selected_row(self, plan: Plan) -> list[PlotRow]:
        """Offers the selected item's series, keeping the unit last chosen, and returns the chosen one."""
        selection = self._document.selection
        rows = item_rows(plan, selection[0]) if len(selection) == 1 else []
        unit = self.quantity.currentData()
        if rows:
            self.quantity.clear()
            for row in rows:
                self.quantity.addItem(f"{row.curves[0].label.split(' in at')[0]} ({row.unit})", row.unit)
            self.quantity.setCurrentIndex(max(self.quantity.findData(unit), 0))
        self.quantity.setVisible(len(rows) > 1)
        self.item_note.setVisible(not rows)
        self.item_note.setText("This item has no series" if len(selection) == 1 else "Select an item for its series")
        return [rows[self.quantity.currentIndex()]] if rows else []

    def _pin(self) -> None:
        if self._plan is not None and self.isVisible():
            self.plots.pin(self._document.step)

    def _show_moment(self, step: int | None) -> None:
        if step is None or self._plan is None:
            self.moment.setText("Means over all steps")
        else:
            steps = self._plan.shown.steps
            self.moment.setText(" · ".join(filter(None, [period_name(steps, step), time_text(steps, step)])))
