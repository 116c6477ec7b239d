"""How well the chosen weeks stand for all rows: capacity factors in a table, and duration curves."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.series.weeks import Match
from gui.profiles.lists import Rows
from gui.profiles.plot import PerUnitPlot
from gui.theme import colours

_HEADERS = ("Capacity factor of", "All rows", "Weeks", "Difference", "Curve error")
_HELP = (
    "",
    "",
    "",
    "Weeks less all rows, in percentage points.",
    "Mean distance between the duration curves, per unit.",
)


class MatchPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._matches: list[Match] = []
        self.table, self.plot = Rows(_HEADERS), PerUnitPlot()
        for column, text in enumerate(_HELP):
            self.table.headerItem().setToolTip(column, text)
        self.plot.setLabel("bottom", "Duration curve: % of the time at or above")
        self.plot.setXRange(0, 100, padding=0)
        self.plot.addLegend(offset=(-6, 2), labelTextColor=colours().text)
        self._all = self.plot.plot(pen=pg.mkPen(colours().accent, width=2), name="All rows", antialias=True)
        self._chosen = self.plot.plot(pen=pg.mkPen(colours().solar, width=2), name="Weeks", antialias=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(12)
        layout.addWidget(self.table, 6)
        layout.addWidget(self.plot, 5)
        self.table.currentItemChanged.connect(self._show_curves)

    def show_matches(self, matches: list[Match]) -> None:
        row = self.table.current_row()
        self._matches = []
        self.table.clear()
        self._matches = matches
        for index, match in enumerate(matches):
            whole, chosen = 100 * match.all_mean, 100 * match.chosen_mean
            difference = f"{round(chosen - whole, 1) + 0.0:+.1f}"
            item = self.table.add(
                match.name, f"{whole:.1f} %", f"{chosen:.1f} %", difference, f"{match.curve_error_pu:.3f}"
            )
            if index == row:
                self.table.setCurrentItem(item)
        self._show_curves()

    def _show_curves(self) -> None:
        if not self._matches:
            self._all.clear()
            self._chosen.clear()
            return
        match = self._matches[self.table.current_row()]
        percent = np.linspace(0, 100, len(match.all_curve_pu))
        self._all.setData(percent, match.all_curve_pu)
        self._chosen.setData(percent, match.chosen_curve_pu)
