"""Finds each label a spot that covers no symbol and no other label, and as few lines as it can."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF

from core.profiles import Floats
from gui.canvas.geometry import box_of, crosses, normals, overlap, within
from gui.canvas.label import Label

CLEARANCE = 2.0
GAPS = np.array([3.0, 16.0, 34.0, 58.0, 90.0])  # between a label and its owner, nearest first
# Costs, in pixels of gap.
SHORTER_CAPTION = 85.0
OUT_OF_VIEW = 400.0
LEADER_THROUGH_LABEL = 150.0
LEADER_WEIGHT = 60.0

_ANGLES = np.radians([0, 180, -20, 20, -160, 160, -90, 90, -45, 45, -135, 135, -68, 68, -112, 112])
DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
SHARES = np.array([0.5, 0.4, 0.6, 0.3, 0.7])  # of the way along a link


class Spots(NamedTuple):
    """Places for one label, each with the point that its leader would start from."""

    anchors: Floats
    centres: Floats
    costs: Floats


def around(symbol: Floats, gaps: Floats, half: Floats) -> Spots:
    """Spots in rings round a symbol's box, for a label of this half size."""
    touching = ((symbol[2:] + half + CLEARANCE) / np.maximum(abs(DIRECTIONS), 1e-9)).min(axis=1)
    centres = symbol[:2] + (touching + gaps[:, None])[..., None] * DIRECTIONS
    costs = gaps[:, None] + 0.4 * np.arange(len(DIRECTIONS))
    return Spots(np.broadcast_to(symbol[:2], (costs.size, 2)), centres.reshape(-1, 2), costs.ravel())


def beside(segment: Floats, edges: tuple[float, float], gaps: Floats, half: Floats) -> Spots:
    """Spots on both sides of a link. `edges` are the distances to the sides of its route: along its normal, and back."""
    normal = normals(segment)
    sides, shares, gap = (x.ravel() for x in np.meshgrid([1.0, -1.0], SHARES, gaps))
    anchors = segment[:2] + shares[:, None] * (segment[2:] - segment[:2])
    edge = np.where(sides > 0, *edges)
    centres = anchors + (sides * (edge + gap + 2 + abs(normal) @ half))[:, None] * normal
    return Spots(anchors, centres, gap + edge + 40 * abs(shares - 0.5))


class Placer:
    """`lines` has a row for each: its segment, its half width, and the cost of covering it."""

    def __init__(self, symbols: Floats, lines: Floats, frame: QRectF, covered: Iterable[QRectF]) -> None:
        self._taken, self._lines = symbols, lines
        self._frame = box_of(frame, -2)
        self._covered = np.reshape([box_of(rect, 2) for rect in covered], (-1, 4))

    def place(self, versions: Iterable[Label], spots: Callable[[Floats], Spots], most: float = np.inf) -> Label | None:
        """The best version at its best spot, or None if all cost more than `most`."""
        best = None
        for shortened, label in enumerate(versions):
            if shortened * SHORTER_CAPTION >= most:
                break
            half = np.array([label.rect.width(), label.rect.height()]) / 2
            anchors, centres, costs = spots(half)
            boxes = np.column_stack([np.round(centres - half) + half, np.broadcast_to(half, centres.shape)])
            leaders = np.column_stack([anchors, np.clip(anchors, boxes[:, :2] - half, boxes[:, :2] + half)])
            costs = costs + shortened * SHORTER_CAPTION + self._costs(boxes, leaders)
            i = int(costs.argmin())
            if costs[i] < most:
                most, best = costs[i], (label, boxes[i], leaders[i])
        return self._take(*best) if best else None

    def _costs(self, boxes: Floats, leaders: Floats) -> Floats:
        low, high = (boxes[:, :2] - boxes[:, 2:]).min(axis=0), (boxes[:, :2] + boxes[:, 2:]).max(axis=0)
        region = np.concatenate([(low + high) / 2, (high - low) / 2 + CLEARANCE])
        taken = self._taken[overlap(self._taken, region)]
        free = ~overlap(boxes[:, None], taken + (0, 0, CLEARANCE, CLEARANCE)).any(axis=1)
        costs = np.full(len(boxes), np.inf)
        if not free.any():
            return costs
        boxes, leaders = boxes[free], leaders[free]
        lines = self._lines[crosses(self._lines, region)]
        costs[free] = crosses(lines, boxes[:, None], lines[:, 4]) @ lines[:, 5]
        starts = leaders[:, None, :] * (1, 1, 0, 0)
        through = crosses(leaders[:, None], taken) & ~overlap(starts, taken)
        costs[free] += LEADER_THROUGH_LABEL * through.sum(axis=1)
        if overlap(starts[0, 0], self._frame):
            hidden = ~within(boxes, self._frame) | overlap(boxes[:, None], self._covered).any(axis=1)
            costs[free] += OUT_OF_VIEW * hidden
        return costs

    def _take(self, label: Label, box: Floats, leader: Floats) -> Label:
        label.rect.moveTo(*(box[:2] - box[2:]).tolist())
        label.leader = QLineF(*leader.tolist())
        self._taken = np.vstack([self._taken, box])
        self._lines = np.vstack([self._lines, [*leader, 1.0, LEADER_WEIGHT]])
        return label
