"""A curve over the plan's steps that stays readable, and quick to draw, however many are in view."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from core.series.profiles import Floats
from gui.theme import tint

LEAST_STEP_PX = 0.5  # with less room for a step, days are shown
LEAST_GROUP_PX = 1.0
RANGE_OPACITY = 0.14


def days_in_group(view: pg.ViewBox, step_hours: float) -> int:
    """How many days share a point at this zoom; 0 if each step has its own."""
    low, high = view.viewRange()[0]
    step_px = max(view.width(), 1) / max(high - low, 1)
    return 0 if step_px >= LEAST_STEP_PX else math.ceil(LEAST_GROUP_PX * step_hours / (24 * step_px))


class TimeCurve(pg.GraphicsObject):
    """From afar it shows each day's mean, over a band from its lowest value to its highest."""

    def __init__(self, values: Floats, colour: str, step_hours: float) -> None:
        super().__init__()
        self.values, self._colour, self._step_hours = values, colour, step_hours
        low, high = float(values.min()), float(values.max())
        margin = max(high - low, abs(high), 1.0)
        self._bounds = QRectF(-1, low - margin, len(values) + 1, high - low + 2 * margin)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        view = self.getViewBox()
        group = max(1, round(days_in_group(view, self._step_hours) * 24 / self._step_hours))
        low, high = view.viewRange()[0]
        first, last = max(0, int(low) // group - 1) * group, min(len(self.values), math.ceil(high) + 2 * group)
        values, starts = self.values[first:last], np.arange(0, last - first, group)
        if not len(values):
            return
        counts = np.diff(starts, append=len(values))
        x = first + starts + (counts - 1) / 2
        if group > 1:
            edge = np.concatenate([np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)[::-1]])
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.fillPath(pg.arrayToQPath(np.concatenate([x, x[::-1]]), edge), tint(self._colour, RANGE_OPACITY))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pg.mkPen(self._colour))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPath(pg.arrayToQPath(x, np.add.reduceat(values, starts) / counts))
