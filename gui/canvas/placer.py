"""Finds each label a spot that covers no symbol and no other label, and as few lines as it can."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from core.series.profiles import Floats
from gui.canvas.geometry import box_of, crosses, cuts, normals, overlap, rect_of, within
from gui.canvas.label import Label
from gui.canvas.spots import CLEARANCE, Spots, beside

SHORTLIST = 12  # of free spots, checked against the other labels' leaders
BEAD = 5.0  # half the height of plain text
# Costs, in pixels of gap.
SHORTER_CAPTION = 85.0
OUT_OF_VIEW = 400.0
LEADER_THROUGH_LABEL = 150.0
LEADER_WEIGHT = 160.0
LEADER_OVER_LINE = 0.4  # as a share of the cost of covering that line
LEADERS_CROSSING = 60.0
NO_LABEL = 700.0


class Request(NamedTuple):
    versions: list[Label]  # the fullest first
    spots: Callable[[Floats], Spots]  # for a label of this half size


class Options(NamedTuple):
    """The spots of one version that no symbol blocks, cheapest first."""

    boxes: Floats
    leaders: Floats
    costs: Floats


class Placer:
    """`lines` has a row for each: its segment, its half width, and the cost of covering it."""

    def __init__(self, symbols: Floats, lines: Floats, frame: QRectF, covered: Iterable[QRectF]) -> None:
        self._taken, self._lines = symbols, lines
        self._frame = box_of(frame, -2)
        self._covered = np.reshape([box_of(rect, 2) for rect in covered], (-1, 4))

    def place(self, requests: Sequence[Request], rounds: int) -> list[Label | None]:
        """Each in turn takes its best spot. In each further round, those that have fared worst so far go earlier."""

        @cache
        def options(request: int, version: int) -> Options:
            return self._options(requests[request].versions[version], requests[request].spots)

        blame, tries = np.zeros(len(requests)), []
        for _ in range(rounds):
            tries.append(_Round(requests, np.argsort(-blame, kind="stable").tolist(), options))
            blame += tries[-1].costs
            if (tries[-1].costs < SHORTER_CAPTION).all():
                break
        best = min(tries, key=lambda each: each.costs.sum())
        self._taken = np.vstack([self._taken, best.boxes])
        leaders = np.column_stack([best.leaders, np.tile((1.0, LEADER_WEIGHT), (len(best.leaders), 1))])
        self._lines = np.vstack([self._lines, leaders])
        return best.labels

    def place_along(self, label: Label, segment: Floats, edges: tuple[float, float]) -> Label | None:
        """Turned to run beside a line, if there is a spot that covers nothing. Beads along it stand for its shape."""
        normal = normals(segment)
        along = np.array([normal[1], -normal[0]])
        spots = beside(segment, edges, np.array([BEAD + 1]), np.zeros(2))
        reach = label.rect.width() / 2 - BEAD
        beads = spots.centres[:, None] + np.linspace(-reach, reach, 4)[:, None] * along
        boxes = np.concatenate([beads, np.full_like(beads, BEAD)], axis=2)[:, :, None]
        taken, lines = self._near(beads.reshape(-1, 2), BEAD + CLEARANCE)
        blocked = overlap(boxes, taken, CLEARANCE).any(axis=(1, 2)) | crosses(lines, boxes, lines[:, 4]).any(
            axis=(1, 2)
        )
        if blocked.all():
            return None
        centre = spots.centres[np.where(blocked, np.inf, spots.costs).argmin()]
        label.rect.moveCenter(QPointF(*centre))
        label.angle_deg = float(np.degrees(np.arctan2(along[1], along[0])) + 90) % 180 - 90  # never upside down
        self._taken = np.vstack([self._taken, [*centre, *(abs(along) * reach + BEAD)]])
        return label

    def _near(self, points: Floats, margin: Floats | float) -> tuple[Floats, Floats]:
        low, high = points.min(axis=0), points.max(axis=0)
        region = np.concatenate([(low + high) / 2, (high - low) / 2 + margin])
        return self._taken[overlap(self._taken, region)], self._lines[crosses(self._lines, region)]

    def _options(self, label: Label, spots: Callable[[Floats], Spots]) -> Options:
        half = np.array([label.rect.width(), label.rect.height()]) / 2
        anchors, centres, costs, own_pixels = spots(half)
        corners = np.round(centres - half)
        boxes = np.column_stack([corners + half, np.broadcast_to(half, centres.shape)])
        leaders = np.column_stack([anchors, np.clip(anchors, corners, corners + 2 * half)])
        taken, lines = self._near(centres, half + CLEARANCE + 1)
        free = ~overlap(boxes[:, None], taken, CLEARANCE).any(axis=1)
        boxes, leaders, costs = boxes[free], leaders[free], costs[free]
        costs = costs + crosses(lines, boxes[:, None], lines[:, 4]) @ lines[:, 5]
        anchor = np.array([*anchors[0], 0, 0])
        costs += LEADER_OVER_LINE * (cuts(leaders[:, None], lines, own_pixels) @ lines[:, 5])
        costs += LEADER_THROUGH_LABEL * crosses(leaders[:, None], taken[~overlap(anchor, taken)]).sum(axis=1)
        if overlap(anchor, self._frame):
            costs += OUT_OF_VIEW * (~within(boxes, self._frame) | overlap(boxes[:, None], self._covered).any(axis=1))
        order = costs.argsort(kind="stable")
        return Options(boxes[order], leaders[order], costs[order])


class _Round:
    """The labels placed in one order."""

    def __init__(self, requests: Sequence[Request], order: list[int], options: Callable[[int, int], Options]) -> None:
        self.labels: list[Label | None] = [None] * len(requests)
        self.costs = np.full(len(requests), NO_LABEL)
        self.boxes, self.leaders = np.empty((0, 4)), np.empty((0, 4))
        for i in order:
            best = None
            for version, label in enumerate(requests[i].versions):
                penalty = version * SHORTER_CAPTION
                if penalty < self.costs[i] and (found := self._best(options(i, version), self.costs[i] - penalty)):
                    cost, box, leader = found
                    self.costs[i], best = cost + penalty, (box, leader)
                    self.labels[i] = replace(label, rect=rect_of(box), leader=QLineF(*leader.tolist()), version=version)
            if best:
                self.boxes, self.leaders = np.vstack([self.boxes, best[0]]), np.vstack([self.leaders, best[1]])

    def _best(self, options: Options, most: float) -> tuple[float, Floats, Floats] | None:
        cheap = options.boxes[: options.costs.searchsorted(most)]
        free = np.flatnonzero(~overlap(cheap[:, None], self.boxes, CLEARANCE).any(axis=1))[:SHORTLIST]
        if not len(free):
            return None
        boxes, leaders = options.boxes[free], options.leaders[free]
        costs = options.costs[free] + LEADER_THROUGH_LABEL * crosses(leaders[:, None], self.boxes).sum(axis=1)
        costs += LEADER_WEIGHT * crosses(self.leaders, boxes[:, None], 1.0).sum(axis=1)
        costs += LEADERS_CROSSING * cuts(leaders[:, None], self.leaders, 0.0).sum(axis=1)
        i = costs.argmin()
        return (costs[i], boxes[i], leaders[i]) if costs[i] < most else None
