"""Boxes and segments in bulk. A box is (x, y of the centre, half width, half height); a segment is (x, y, x, y).

A line has a row for each of its points. Arguments broadcast, so one call compares many with many.
"""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF

from core.series.profiles import Floats


def box_of(rect: QRectF, margin: float = 0.0) -> Floats:
    return np.array([*rect.center().toTuple(), rect.width() / 2 + margin, rect.height() / 2 + margin])


def rect_of(box: Floats) -> QRectF:
    x, y, half_width, half_height = box.tolist()
    return QRectF(x - half_width, y - half_height, 2 * half_width, 2 * half_height)


def overlap(a: Floats, b: Floats, margin: float = 0.0) -> np.ndarray:
    across = abs(a[..., 0] - b[..., 0]) < a[..., 2] + margin + b[..., 2]
    return np.asarray(across & (abs(a[..., 1] - b[..., 1]) < a[..., 3] + margin + b[..., 3]))


def within(inner: Floats, outer: Floats) -> np.ndarray:
    return np.asarray((abs(inner[..., :2] - outer[..., :2]) + inner[..., 2:] <= outer[..., 2:]).all(axis=-1))


def crosses(segments: Floats, boxes: Floats, margin: Floats | float = 0.0) -> np.ndarray:
    """Whether a segment comes within `margin` of a box: no axis separates them."""
    run, rise = (segments[..., 2] - segments[..., 0]) / 2, (segments[..., 3] - segments[..., 1]) / 2
    x, y = segments[..., 0] + run - boxes[..., 0], segments[..., 1] + rise - boxes[..., 1]
    half_width, half_height = boxes[..., 2] + margin, boxes[..., 3] + margin
    near = (abs(x) <= half_width + abs(run)) & (abs(y) <= half_height + abs(rise))
    return np.asarray(near & (abs(x * rise - y * run) <= half_width * abs(rise) + half_height * abs(run)))


def cuts(a: Floats, b: Floats, skipped: float) -> np.ndarray:
    """Whether segments cross, but for the first `skipped` pixels of `a`."""
    ax, ay, bx, by = a[..., 2] - a[..., 0], a[..., 3] - a[..., 1], b[..., 2] - b[..., 0], b[..., 3] - b[..., 1]
    x, y = b[..., 0] - a[..., 0], b[..., 1] - a[..., 1]
    turn = ax * by - ay * bx + 1e-9
    on_a, on_b = (x * by - y * bx) / turn, (x * ay - y * ax) / turn
    return np.asarray((on_a * np.hypot(ax, ay) > skipped) & (on_a < 1) & (on_b > 0) & (on_b < 1))


def distances(segments: Floats, point: QPointF) -> Floats:
    return _gaps(np.array([point.x(), point.y()]) - segments[:, :2], segments[:, 2:] - segments[:, :2])


def _gaps(offset: Floats, along: Floats) -> Floats:
    """From points to segments, both measured from the segments' starts."""
    share = np.clip((offset * along).sum(axis=-1) / np.maximum((along**2).sum(axis=-1), 1e-12), 0, 1)
    return np.asarray(np.linalg.norm(offset - share[:, None] * along, axis=1))


def normals(segments: Floats) -> Floats:
    along = segments[..., 2:] - segments[..., :2]
    return np.asarray(along[..., ::-1] * (-1, 1) / np.maximum(np.linalg.norm(along, axis=-1, keepdims=True), 1e-12))


def legs_of(line: Floats) -> Floats:
    return np.hstack([line[:-1], line[1:]])


def polygon(line: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in line.tolist()])


def simplified(line: Floats, tolerance: float) -> Floats:
    """Without the points that it can miss by no more than `tolerance`, by Douglas and Peucker's method."""
    kept, spans = [0, len(line) - 1], [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            gaps = _gaps(line[first + 1 : last] - line[first], line[last] - line[first])
            if gaps.max() > tolerance:
                kept.append(first + 1 + int(gaps.argmax()))
                spans += [(first, kept[-1]), (kept[-1], last)]
    return line[sorted(kept)]


def alongside(line: Floats, offset: float) -> Floats:
    """A parallel line. Its sharpest corners are cut short."""
    sides = normals(legs_of(line))
    before, after = np.vstack([sides[:1], sides]), np.vstack([sides, sides[-1:]])
    return np.asarray(line + offset * (before + after) / np.maximum(1 + (before * after).sum(axis=1), 0.3)[:, None])


def part_of(line: Floats, start: float, end: float) -> Floats:
    """Between these shares of its length."""
    reached = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
    low, high = start * reached[-1], end * reached[-1]
    stops = [low, *reached[(reached > low) & (reached < high)], high]
    return np.column_stack([np.interp(stops, reached, axis) for axis in line.T])
