"""The best plan and the bound, closing in on each other."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from core.plans.solving import Progress
from gui import theme
from gui.results.plot_style import style_axes
from gui.results.value_axis import ValueAxis

KEY_PX = 22  # above the plot, where no curve can cross it


class ConvergenceChart(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__(enableMenu=False, axisItems={"left": ValueAxis()})
        self.setFixedHeight(116)
        self.setAccessibleName("The best plan's NPV and the upper bound, against time")
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(4, KEY_PX, 10, 0)
        self.bound, self.plan = self.plot(antialias=True), self.plot(antialias=True)
        self._key = pg.TextItem()
        self._key.setParentItem(self.getPlotItem())
        self._key.setPos(6, 0)
        self.getAxis("bottom").tickStrings = lambda values, *_: [f"{value:g} s" for value in values]
        theme.notifier().changed.connect(self._restyle)
        self._restyle()

    def show_history(self, history: Sequence[Progress], now_s: float | None) -> None:
        """While the solve runs, the lines reach on to `now_s`."""
        end_s = max(history[-1].seconds if history else 0.0, now_s or 0.0)
        bounds = _draw(self.bound, [(p.seconds, p.bound_musd) for p in history], end_s)
        plans = _draw(self.plan, [(p.seconds, p.npv_musd) for p in history], end_s)
        self.setXRange(0, max(end_s, 0.1), padding=0.03)
        self.getAxis("left").setStyle(showValues=bool(plans or bounds))
        if plans or bounds:
            self.setYRange(*_interesting_range(plans, bounds), padding=0.15)

    def _restyle(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.background)
        style_axes(self.getPlotItem(), colours)
        for curve, colour in ((self.bound, colours.warning), (self.plan, colours.accent)):
            curve.setPen(pg.mkPen(colour, width=2))
        self._key.setHtml(
            f'<span style="font-size:11px; color:{colours.faint}">M$ &nbsp; '
            f'<font color="{colours.warning}">━ Upper bound</font> &nbsp; '
            f'<font color="{colours.accent}">━ Best plan</font></span>'
        )


def _draw(curve: pg.PlotDataItem, points: list[tuple[float, float | None]], end_s: float) -> list[float]:
    """Draws the known values as steps, and returns them."""
    known = [(seconds, value) for seconds, value in points if value is not None and math.isfinite(value)]
    values = [value for _, value in known]
    times = [seconds for seconds, _ in known] + [end_s]
    curve.setData(np.repeat(times, 2)[1:-1], np.repeat(values, 2))
    return values


def _interesting_range(plans: list[float], bounds: list[float]) -> tuple[float, float]:
    """A first plan or bound far from the latest ones would flatten the rest, so it may fall outside."""
    latest = plans[-1:] + bounds[-1:]
    scale = max(*map(abs, latest), 1.0)
    near = [value for value in plans + bounds if min(latest) - scale / 5 <= value <= max(latest) + scale / 5]
    return min(near) - scale / 2000, max(near) + scale / 2000
