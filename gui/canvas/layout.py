"""A diagram at one zoom, in map pixels: where each symbol and line lies, and what is under a point."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from core.cases.case import ItemKey
from core.series.profiles import Floats
from gui.canvas.diagram import Diagram
from gui.canvas.geometry import box_of, distances, normals, overlap, rect_of, within
from gui.canvas.labelling import FEW_SITES, Labelling
from gui.canvas.symbols import SIZE

RIM = 2.0  # round a site's symbols
LINE_GAP = 3.0  # between corridors on one route
PICK_PIXELS = 4.0
# Symbols shrink only in a crowd: by the pixels from a typical site to its sixth nearest.
CROWDS = ((110.0, 1.0), (28.0, 0.5), (0.0, 0.25))
FARTHEST_NUDGE = 32.0
STUB = 24.0  # of line between two sites


class Layout:
    """Labels keep within `frame` and out of `covered`, where they can."""

    def __init__(self, diagram: Diagram, scale: float, frame: QRectF, covered: Iterable[QRectF] = ()) -> None:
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
        self.segments = self.segments_between(self.points)
        self.labels = Labelling(self, frame, covered)

    def segments_between(self, points: Floats, links: np.ndarray | slice = slice(None)) -> Floats:
        """The lines of these links, if the sites were at `points`."""
        segments = points[self.ends[links]].reshape(-1, 4)
        return np.asarray(segments + np.tile(normals(segments) * self.offsets[links, None], 2))

    def centre(self, site: int) -> QPointF:
        return QPointF(*self.points[site].tolist())

    def node_centres(self, site: int) -> list[tuple[ItemKey, QPointF]]:
        nodes, centre = self.diagram.sites[site].nodes, self.centre(site)
        shifts = [(i - (len(nodes) - 1) / 2) * self.symbol_size for i in range(len(nodes))]
        return [(key, centre + QPointF(shift, 0)) for key, shift in zip(nodes, shifts, strict=True)]

    def anchor(self, key: ItemKey) -> QPointF:
        """A point on a drawn item."""
        if key in self.diagram.link_of:
            x1, y1, x2, y2 = self.segments[self.diagram.link_of[key]].tolist()
            return QPointF(x1 + x2, y1 + y2) / 2
        return self.outline(key).center()

    def outline(self, key: ItemKey) -> QRectF:
        """The box of a node, or of a farm or electrolyser in its site's label; the site's, if that has no room."""
        site = self.diagram.site_of[key]
        for node, centre in self.node_centres(site):
            if node == key:
                return rect_of(np.array([centre.x(), centre.y(), self.symbol_size / 2, self.symbol_size / 2]))
        label = self.labels.of_sites.get(site)
        boxes = (box.adjusted(0, 1, 0, -1) for chip, box in label.boxes() if chip.keys == (key,)) if label else iter(())
        return next(boxes, rect_of(self.boxes[site]))

    def site_at(self, point: QPointF, reach: float = PICK_PIXELS, labels: bool = False) -> int | None:
        """The nearest site within reach; with `labels`, also one whose label is under the point."""
        near = np.flatnonzero(overlap(self.boxes, box_of(QRectF(point, point), reach)))
        if len(near):
            return int(near[np.linalg.norm(self.points[near] - (point.x(), point.y()), axis=1).argmin()])
        cards = self.labels.of_sites.items() if labels else ()
        return next((site for site, label in cards if label.rect.contains(point)), None)

    def nodes_at(self, point: QPointF, reach: float = PICK_PIXELS, labels: bool = False) -> list[ItemKey]:
        """The nodes of the site there, the nearest first."""
        site = self.site_at(point, reach, labels)
        centres = [] if site is None else self.node_centres(site)
        return [key for key, _ in sorted(centres, key=lambda node: abs(node[1].x() - point.x()))]

    def keys_at(self, point: QPointF) -> tuple[ItemKey, ...]:
        """What a click here selects."""
        if nodes := self.nodes_at(point, reach=2):
            return (nodes[0],)
        for label in self.labels.all():
            if label.rect.contains(point):
                return label.keys_at(point)
        gaps = distances(self.segments, point) - self.widths / 2
        if len(gaps) and gaps.min() <= PICK_PIXELS:
            return (self.diagram.links[int(gaps.argmin())].key,)
        lengths = (label for label in self.labels.of_routes.values() if label.rect.contains(point))
        return next((label.keys_at(point) for label in lengths), ())

    def keys_within(self, rect: QRectF) -> list[ItemKey]:
        """The sites that a rubber band touches, with their farms, and the links that lie wholly in it."""
        band = box_of(rect)
        touched = overlap(self.boxes, band)
        sites = [self.diagram.sites[i] for i in np.flatnonzero(touched)]
        middles = (self.segments[:, :2] + self.segments[:, 2:]) / 2
        # A band round the middle of a link picks it too, if it holds no site.
        picked = touched[self.ends].all(axis=1) if sites else within(np.column_stack([middles, 0 * middles]), band)
        links = [self.diagram.links[i].key for i in np.flatnonzero(picked)]
        return [key for site in sites for key in site.parts + site.farms] + links

    def _side_by_side(self) -> tuple[Floats, Floats]:
        """Each link's offset along its own normal, and half the width of its whole route."""
        offsets, halves = np.zeros(len(self.widths)), np.zeros(len(self.widths))
        widths, gap = self.widths.tolist(), LINE_GAP * self.detail**2
        for (first, _), route in self.diagram.routes.items():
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
