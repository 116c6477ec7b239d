"""Many lines as one painter's path, with only the points that show."""

import math
import struct
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from core.series.profiles import Floats

SMALLEST_PIXELS = 1.5  # islands below this are left out


@dataclass(frozen=True)
class Outlines:
    """Many lines end to end, in world coordinates."""

    points: Floats  # a row of x and a row of y
    starts: np.ndarray
    counts: np.ndarray
    low: Floats  # the corners of each line's bounds, likewise
    high: Floats

    def indices(self, lines: np.ndarray) -> np.ndarray:
        """Of the points of these lines."""
        counts = self.counts[lines]
        return np.asarray(np.repeat(self.starts[lines] - counts.cumsum() + counts, counts) + np.arange(counts.sum()))

    def thinned(self, scale: float) -> "Outlines":
        """With at most one point per pixel at this zoom, but for the ends."""
        keep = np.append(True, np.diff(np.floor(self.points * scale)).any(axis=0))
        keep[self.starts] = keep[self.starts + self.counts - 1] = True
        counts = np.add.reduceat(keep, self.starts, dtype=int)
        return Outlines(self.points[:, keep], counts.cumsum() - counts, counts, self.low, self.high)


def outlines_of(points: Floats, counts: np.ndarray) -> Outlines:
    starts = np.cumsum(counts) - counts
    low, high = (extreme.reduceat(points, starts, axis=1) for extreme in (np.minimum, np.maximum))
    return Outlines(points, starts, counts, low, high)


def visible_path(
    outlines: Outlines, rect: QRectF, scale: float, smallest_pixels: float = SMALLEST_PIXELS
) -> QPainterPath:
    """What shows of the lines in `rect`. The world repeats to the east and west."""
    low = np.array([[rect.left() - 2], [rect.top() - 2]]) / scale
    high = np.array([[rect.right() + 2], [rect.bottom() + 2]]) / scale
    large = (outlines.high - outlines.low).max(axis=0) * scale >= smallest_pixels
    path = QPainterPath()
    for turn in range(math.floor(low[0, 0] / 360), math.ceil(high[0, 0] / 360) + 1):
        shift = np.array([[360.0 * turn], [0.0]])
        near = large & ((outlines.high >= low - shift) & (outlines.low <= high - shift)).all(axis=0)
        if near.any():
            counts, points = outlines.counts[near], outlines.points.take(outlines.indices(near), axis=1)
            first = np.zeros(points.shape[1], bool)
            first[np.cumsum(counts) - counts] = True
            keep = np.flatnonzero(_needed(points, first, low - shift, high - shift))
            path.addPath(_thinned_path((points[:, keep] + shift) * scale, first[keep]))
    return path


def polygon(pixels: Floats) -> QPolygonF:
    """From a row of x and a row of y. PySide's own calls for NumPy crash in its older versions."""
    data, points = QByteArray(struct.pack(">i", pixels.shape[1]) + pixels.T.astype(">f8").tobytes()), QPolygonF()
    QDataStream(data) >> points
    return points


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
