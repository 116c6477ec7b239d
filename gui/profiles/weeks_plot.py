"""The farms' output through the year, with the chosen weeks as bands that can be dragged."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal

from core.series.profiles import Times
from gui.profiles.plot import TimePlot, seconds
from gui.theme import colours, tint

WEEK_SECONDS = 7 * 86400


class WeeksPlot(TimePlot):
    dragged = Signal(int, object)  # which week, and the possible first day nearest to where it was dropped

    def __init__(self, possible: Times) -> None:
        super().__init__()
        self._possible = possible
        self.bands: list[pg.LinearRegionItem] = []

    def show_weeks(self, first_days: Times) -> None:
        while len(self.bands) > len(first_days):
            self.removeItem(self.bands.pop())
        while len(self.bands) < len(first_days):
            self.bands.append(self._new_band())
        for band, start in zip(self.bands, seconds(first_days), strict=True):
            band.blockSignals(True)
            band.setRegion((start, start + WEEK_SECONDS))
            band.blockSignals(False)

    def _new_band(self) -> pg.LinearRegionItem:
        colour = colours().solar
        band = pg.LinearRegionItem(brush=tint(colour, 0.35), hoverBrush=tint(colour, 0.55), pen=pg.mkPen(colour))
        for edge in band.lines:
            edge.setMovable(False)
        band.sigRegionChangeFinished.connect(self._dropped)
        self.addItem(band)
        return band

    def _dropped(self, band: pg.LinearRegionItem) -> None:
        nearest = np.abs(seconds(self._possible) - band.getRegion()[0]).argmin()
        self.dragged.emit(self.bands.index(band), self._possible[nearest].astype("datetime64[D]").item())
