"""What lies under the network: coasts, borders and the names of places, or a plain grid."""

import math
import struct
from dataclasses import dataclass
from functools import cache

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from core.places.mercator import MAX_LATITUDE, world_y
from core.places.outlines import lines
from core.series.profiles import Floats
from gui.canvas.place_names import paint_names
from gui.canvas.projection import to_position
from gui.theme import Colours, tint

CREDIT = "Natural Earth, GeoNames"
FINE_FROM_SCALE = 25.0
STATES_FROM_SCALE, FINE_STATES_FROM_SCALE = 7.0, 60.0
NO_SITES = np.empty((0, 2))
GRID_STEPS_DEG = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60)
GRID_PIXELS = 40  # the least between lines
SMALLEST_PIXELS = 1.5  # islands below this are left out


@dataclass(frozen=True)
class Outlines:
    """Many lines end to end, in world coordinates."""

    points: Floats  # a row of x and a row of y
    starts: np.ndarray
    counts: np.ndarray
    low: Floats  # the corners of each line's bounds, likewise
    high: Floats


def paint_land(painter: QPainter, rect: QRectF, scale: float, colours: Colours, sites: Floats = NO_SITES) -> None:
    """Names keep clear of `sites`, which are in world coordinates."""
    level = "fine" if scale >= FINE_FROM_SCALE else "coarse"
    land = _path(_outlines(f"{level}_land"), rect, scale)
    painter.fillRect(rect, QColor(colours.sea))
    painter.fillPath(land, QColor(colours.land))
    _paint_graticule(painter, rect, scale, 3 * GRID_PIXELS, tint(colours.border, 0.18))  # so that inland is not blank
    painter.strokePath(land, QPen(QColor(colours.border), 0.8))
    painter.strokePath(_path(_outlines(f"{level}_borders"), rect, scale), QPen(tint(colours.border, 0.7), 0.8))
    if scale >= STATES_FROM_SCALE:
        states = _outlines("fine_states" if scale >= FINE_STATES_FROM_SCALE else "coarse_states", "states.npz")
        painter.strokePath(_path(states, rect, scale), QPen(tint(colours.border, 0.4), 0.8))
    paint_names(painter, rect, scale, colours, sites)


def paint_grid(painter: QPainter, rect: QRectF, scale: float, colours: Colours) -> None:
    painter.fillRect(rect, QColor(colours.background))
    _paint_graticule(painter, rect, scale, GRID_PIXELS, tint(colours.line, 0.7))


def _paint_graticule(painter: QPainter, rect: QRectF, scale: float, least_pixels: int, colour: QColor) -> None:
    """Meridians and parallels, at a round step."""
    step = next(step for step in GRID_STEPS_DEG if step * scale >= least_pixels)
    north, south = (to_position(0, y / scale)[0] for y in (rect.top() - 1, rect.bottom() + 1))
    xs = _multiples(step, rect.left() / scale, rect.right() / scale) * scale
    latitudes = _multiples(step, south, north)
    ys = world_y(latitudes[abs(latitudes) < MAX_LATITUDE]) * scale
    painter.setPen(QPen(colour, 1, c=Qt.PenCapStyle.FlatCap))
    painter.drawLines([QLineF(x, rect.top(), x, rect.bottom()) for x in np.floor(xs) + 0.5])
    painter.drawLines([QLineF(rect.left(), y, rect.right(), y) for y in np.floor(ys) + 0.5])


def _multiples(step: float, low: float, high: float) -> Floats:
    return np.arange(math.floor(low / step), math.ceil(high / step) + 1, dtype=float) * step


@cache
def _outlines(name: str, file_name: str = "world.npz") -> Outlines:
    longitude, latitude, counts = lines(name, file_name)
    points, starts = np.array([longitude, world_y(latitude)]), np.cumsum(counts) - counts
    low, high = (extreme.reduceat(points, starts, axis=1) for extreme in (np.minimum, np.maximum))
    return Outlines(points, starts, counts, low, high)


def _path(outlines: Outlines, rect: QRectF, scale: float) -> QPainterPath:
    """What shows of the lines in `rect`. The world repeats to the east and west."""
    low = np.array([[rect.left() - 2], [rect.top() - 2]]) / scale
    high = np.array([[rect.right() + 2], [rect.bottom() + 2]]) / scale
    large = (outlines.high - outlines.low).max(axis=0) * scale > SMALLEST_PIXELS
    path = QPainterPath()
    for turn in range(math.floor(low[0, 0] / 360), math.ceil(high[0, 0] / 360) + 1):
        shift = np.array([[360.0 * turn], [0.0]])
        near = large & ((outlines.high >= low - shift) & (outlines.low <= high - shift)).all(axis=0)
        if near.any():
            starts, counts = outlines.starts[near], outlines.counts[near]
            points = np.hstack([outlines.points[:, i : i + n] for i, n in zip(starts, counts, strict=True)])
            first = np.zeros(points.shape[1], bool)
            first[np.cumsum(counts) - counts] = True
            keep = np.flatnonzero(_needed(points, first, low - shift, high - shift))
            path.addPath(_thinned_path((points[:, keep] + shift) * scale, first[keep]))
    return path


def _needed(points: Floats, first: np.ndarray, low: Floats, high: Floats) -> np.ndarray:
    """Of a run of points beyond one side or corner of the view, only its ends matter to the fill."""
    beyond = np.vstack([points < low, points > high])
    starts_run = first | np.append(True, (beyond[:, 1:] != beyond[:, :-1]).any(axis=0))
    return np.asarray(~beyond.any(axis=0) | starts_run | np.append(starts_run[1:], True))


def _thinned_path(pixels: Floats, first: np.ndarray) -> QPainterPath:
    """At most one point per pixel. A path's stream format fills it far faster than `lineTo` would."""
    keep = first | np.append(first[1:], True) | np.append(True, np.diff(np.floor(pixels)).any(axis=0))
    elements = np.empty(keep.sum(), [("is_line", ">i4"), ("point", ">f8", 2)])
    elements["is_line"], elements["point"] = ~first[keep], pixels[:, keep].T
    data = QByteArray(struct.pack(">i", len(elements)) + elements.tobytes() + struct.pack(">ii", 0, 0))
    path = QPainterPath()
    QDataStream(data) >> path
    return path
