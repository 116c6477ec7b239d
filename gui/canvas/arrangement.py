"""A diagram at one zoom, in map pixels: where each symbol and line lies."""

from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF

from core.cases.case import ItemKey
from core.series.profiles import Floats
from gui.canvas.diagram import Diagram
from gui.canvas.geometry import alongside, legs_of, normals, part_of, polygon, simplified
from gui.canvas.strokes import Line
from gui.canvas.symbols import SIZE

FEW_SITES = 24  # with more in view, labels stay next to their owners
RIM = 2.0  # round a site's symbols
LINE_GAP = 3.0  # between corridors on one route
# Symbols shrink only in a crowd: by the pixels from a typical site to its sixth nearest.
CROWDS = ((110.0, 1.0), (28.0, 0.5), (0.0, 0.25))
FARTHEST_NUDGE = 32.0
STUB = 24.0  # of line between two sites
SMOOTH_PIXELS = 1.2  # smaller bends are not drawn
WAVE_GAP = 5.0  # from a route to the wave beside it


class Arrangement:
    def __init__(self, diagram: Diagram, scale: float) -> None:
        self.diagram, self.scale = diagram, scale
        points = diagram.world * scale
        self.detail = _detail(points, diagram.neighbours)
        self.symbol_size = SIZE * self.detail
        counts = np.array([len(site.nodes) for site in diagram.sites])
        halves = np.column_stack([counts, np.ones(len(counts))]) * self.symbol_size / 2 + RIM * self.detail
        self.points = np.round(_nudged_apart(points, halves, diagram.neighbours, self.detail))
        self.boxes = np.column_stack([self.points, halves])
        self.ends = np.reshape([(link.start, link.end) for link in diagram.links], (-1, 2)).astype(int)
        self.widths = np.array([link.width for link in diagram.links]) * max(self.detail, 0.5)
        self.offsets, self.route_halves = self._side_by_side()
        self._smooth: dict[bytes, Floats] = {}
        self._bent = {link: self._bent_line(link, self.points) for link in diagram.bends}
        self.segments = self._straight(self.points)  # for each link; of one that bends, its longest leg
        straight = np.setdiff1d(np.arange(len(self.ends)), list(self._bent))
        legs = {link: legs_of(line) for link, line in self._bent.items()}
        for link, own in legs.items():
            self.segments[link] = own[np.linalg.norm(own[:, 2:] - own[:, :2], axis=1).argmax()]
        self.legs = np.vstack([self.segments[straight], *legs.values()])
        self.leg_links = np.concatenate([straight, *(np.full(len(own), link) for link, own in legs.items())])

    def lines(self, links: np.ndarray, points: Floats | None = None) -> dict[int, Line]:
        """How these links are drawn; or would be, if the sites were at `points`."""
        segments = self.segments[links] if points is None else self._straight(points, links)
        found: dict[int, Line] = {i: QLineF(*ends) for i, ends in zip(links.tolist(), segments.tolist(), strict=True)}
        for link in found.keys() & self._bent.keys():
            found[link] = polygon(self._bent[link] if points is None else self._bent_line(link, points))
        return found

    def centre_line(self, link: int, points: Floats | None = None) -> Floats:
        """From its start through every waypoint to its end."""
        start, end = (self.points if points is None else points)[self.ends[link]]
        return np.vstack([start, self.diagram.bends.get(link, np.empty((0, 2))) * self.scale, end])

    @cached_property
    def waves(self) -> dict[int, list[Line]]:
        """Beside the stretches at sea, by the first link of their route."""
        found: dict[int, list[Line]] = {}
        for link, stretches in self.diagram.at_sea.items() if self.detail >= 0.5 else ():
            parts = (part_of(self.centre_line(link), stretch.start, stretch.end) for stretch in stretches)
            offset = self.route_halves[link] + WAVE_GAP
            found[link] = [polygon(alongside(simplified(part, SMOOTH_PIXELS), offset)) for part in parts]
        return found

    def _bent_line(self, link: int, points: Floats) -> Floats:
        line = self.centre_line(link, points)
        if (key := line.tobytes()) not in self._smooth:  # a route's links share it
            self._smooth[key] = simplified(line, SMOOTH_PIXELS)
        return alongside(self._smooth[key], self.offsets[link])

    def _straight(self, points: Floats, links: np.ndarray | slice = slice(None)) -> Floats:
        segments = points[self.ends[links]].reshape(-1, 4)
        return np.asarray(segments + np.tile(normals(segments) * self.offsets[links, None], 2))

    def centre(self, site: int) -> QPointF:
        return QPointF(*self.points[site].tolist())

    def node_centres(self, site: int) -> list[tuple[ItemKey, QPointF]]:
        nodes, centre = self.diagram.sites[site].nodes, self.centre(site)
        shifts = [(i - (len(nodes) - 1) / 2) * self.symbol_size for i in range(len(nodes))]
        return [(key, centre + QPointF(shift, 0)) for key, shift in zip(nodes, shifts, strict=True)]

    def _side_by_side(self) -> tuple[Floats, Floats]:
        """Each link's offset along its own normal, and half the width of its whole route."""
        offsets, halves = np.zeros(len(self.widths)), np.zeros(len(self.widths))
        widths, gap = self.widths.tolist(), LINE_GAP * self.detail**2
        for (first, _, _), route in self.diagram.routes.items():
            half = (sum(widths[i] for i in route) + gap * (len(route) - 1)) / 2
            edge = -half
            for i in route:
                forward = self.diagram.links[i].start == first
                offsets[i], halves[i] = (edge + widths[i] / 2) * (1 if forward else -1), half
                edge += widths[i] + gap
        return offsets, halves


def _detail(points: Floats, neighbours: np.ndarray) -> float:
    if len(points) <= 8:
        return 1.0
    room = np.median(np.linalg.norm(points[neighbours] - points[:, None], axis=2).max(axis=1))
    if len(points) <= FEW_SITES:
        room *= 2
    return next(detail for least, detail in CROWDS if room >= least)


def _nudged_apart(points: Floats, halves: Floats, neighbours: np.ndarray, detail: float) -> Floats:
    """Symbols that would touch give way a little, and leave a stub of line to see between them."""
    turn = 2.4 * np.arange(len(points))  # a slight spiral parts sites that are at one place
    moved = points + 0.01 * np.column_stack([np.cos(turn), np.sin(turn)])
    stub = STUB * detail**2 * (1 if len(points) <= FEW_SITES else 0.5)
    wanted = halves[:, None] + halves[neighbours] + (stub, stub / 2)
    for _ in range(20):
        apart = moved[:, None] - moved[neighbours]
        share = np.maximum(abs(apart) / wanted, 1e-9).max(axis=2, keepdims=True)
        if (share > 0.98).all():
            break
        moved = moved + (0.4 * apart * np.maximum(1 / share - 1, 0)).sum(axis=1)
        moved = points + np.clip(moved - points, -FARTHEST_NUDGE * detail, FARTHEST_NUDGE * detail)
    return np.asarray(moved)
