"""A time axis that counts steps, so that distant weeks lie side by side, and labels them with their dates."""

import numpy as np
import pyqtgraph as pg

from core.plans.plan import Steps
from core.results.time_axis import stretches, time_text

MONTH_H = 730.5
INTERVALS_H = (1, 3, 6, 12, 24, 48, 168, 336, MONTH_H, 3 * MONTH_H, 8766)
LABEL_PX = 64


class StepAxis(pg.AxisItem):
    def __init__(self) -> None:
        super().__init__("bottom")
        self.setStyle(hideOverlappingLabels=LABEL_PX // 2)  # the first label hangs over the end

    def set_steps(self, steps: Steps) -> None:
        """Before it is first painted."""
        self._steps, self._stretches = steps, stretches(steps)
        self._month_starts = (np.flatnonzero(np.diff(steps.time.astype("datetime64[M]").astype(int))) + 1).tolist()
        self.picture = None  # pyqtgraph's cached drawing

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[int]]]:
        """Ticks run from the start of each week, and keep clear of the next one's."""
        least = LABEL_PX * (high - low) / max(size, 1)
        intervals = [max(round(hours / self._steps.step_hours), 1) for hours in INTERVALS_H]
        interval = next((steps for steps in intervals if steps >= least), intervals[-1])
        ticks: list[int] = []
        for stretch in self._stretches:
            for step in self._marks(stretch, interval, low, high):
                clear_ahead = step == stretch.start or stretch.stop - step >= least
                if low <= step <= high and clear_ahead and (not ticks or step - ticks[-1] >= least):
                    ticks.append(step)
        return [(interval, ticks)]

    def _marks(self, stretch: range, interval: int, low: float, high: float) -> list[int]:
        """Evenly spaced steps near the view; or, from afar, those that start a month."""
        months = round(interval * self._steps.step_hours / MONTH_H)
        if months:
            return [stretch.start, *(step for step in self._month_starts if step in stretch[1:])][::months]
        skipped = max(0, int(low - stretch.start)) // interval * interval
        return list(stretch[skipped : max(0, int(high) - stretch.start + 1) : interval])

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        def text(step: int) -> str:
            clock = time_text(self._steps, step, "%H:%M")
            dated = spacing * self._steps.step_hours >= 24 or clock.startswith("00:")
            return time_text(self._steps, step, "%d %b") if dated else clock

        return [text(round(value)) for value in values]
