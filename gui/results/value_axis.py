"""A vertical axis whose numbers stay apart, however low the plot is."""

import math

import pyqtgraph as pg

LEAST_PX, USUAL_PX = 14, 30  # between labels


class ValueAxis(pg.AxisItem):
    def __init__(self) -> None:
        super().__init__("left")

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        pitch_px = min(USUAL_PX, max(LEAST_PX, size / 5))
        least = abs(high - low) * pitch_px / max(size, 1) or 1.0
        power = 10.0 ** math.floor(math.log10(least))
        return [(next(digit * power for digit in (1, 2, 2.5, 5, 10, 20) if digit * power >= least), 0.0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value, 9):z,.8g}" for value in values]
