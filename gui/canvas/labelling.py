"""The labels of a layout. Each is placed when its part of the map is first drawn, and then stays put."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QRectF

from gui.canvas.captions import link_captions, route_caption, site_captions
from gui.canvas.geometry import box_of, overlap
from gui.canvas.label import Label, measured
from gui.canvas.placer import GAPS, Placer, around, beside

if TYPE_CHECKING:
    from gui.canvas.layout import Layout

REACH = 480.0  # no label ends farther than this from its owner
COVER_COSTS = {"rejected": 4.0, "candidate": 25.0}  # of covering a line, by its look
COVER_BUILT = 160.0
FEW_SITES = 40  # with more in view, labels stay next to their owners
SHORTEST_LABELLED = 90.0  # pixels of a route that has its length beside it


class Labelling:
    def __init__(self, layout: "Layout", frame: QRectF, covered: Iterable[QRectF]) -> None:
        self._layout, self._diagram = layout, layout.diagram
        self.of_sites: dict[int, Label] = {}
        self.of_links: dict[int, Label] = {}
        costs = [COVER_COSTS.get(link.look, COVER_BUILT) for link in self._diagram.links]
        lines = np.column_stack([layout.segments, layout.widths / 2, costs])
        self._placer = Placer(layout.boxes, lines, frame, covered)
        self._roomy = layout.detail == 1 and overlap(layout.boxes, box_of(frame)).sum() <= FEW_SITES
        self._gaps = GAPS if self._roomy else GAPS[:1]
        along = layout.segments[:, 2:] - layout.segments[:, :2]
        self._lengths = np.linalg.norm(along, axis=1)
        self._link_boxes = np.column_stack([layout.segments[:, :2] + along / 2, 0.2 * abs(along)])
        self._sites_waiting = np.full(len(layout.boxes), layout.detail >= 0.5)
        self._links_waiting = self._lengths >= (0 if self._roomy else SHORTEST_LABELLED)

    def all(self) -> Iterator[Label]:
        return chain(self.of_sites.values(), self.of_links.values())

    def prepare(self, rect: QRectF) -> None:
        """Place every label that could reach into `rect`: what is built first, then sites, then lengths."""
        region = box_of(rect, REACH)
        sites = np.flatnonzero(self._sites_waiting & overlap(self._layout.boxes, region))
        links = np.flatnonzero(self._links_waiting & overlap(self._link_boxes, region))
        self._sites_waiting[sites] = self._links_waiting[links] = False
        for link in links.tolist():
            self._label_link(link)
        for site in sites.tolist():
            self._label_site(site)
        if self._diagram.design is None:
            for link in links.tolist():
                self._label_route(link)

    def _label_site(self, site: int) -> None:
        captions = site_captions(self._diagram, self._diagram.sites[site])
        if not self._roomy:
            captions = captions[-2:] if self._layout.detail == 1 else captions[-1:]
        spots = partial(around, self._layout.boxes[site], self._gaps)
        if label := self._placer.place(map(measured, captions), spots):
            label.framed = self._layout.detail == 1
            self.of_sites[site] = label

    def _label_link(self, index: int) -> None:
        link = self._diagram.links[index]
        colour = "border" if link.look == "same" else link.technology
        if captions := link_captions(self._diagram, link):
            self._place_beside(index, (measured(caption, colour) for caption in captions), np.inf)

    def _label_route(self, index: int) -> None:
        """A route's length goes with its first link that has no label of its own."""
        link = self._diagram.links[index]
        route = self._diagram.routes[min(link.start, link.end), max(link.start, link.end)]
        first_free = next((i for i in route if i not in self.of_links or not self.of_links[i].framed), None)
        if index != first_free or self._lengths[index] < SHORTEST_LABELLED:
            return
        if caption := route_caption(self._diagram, [self._diagram.links[i] for i in route]):
            label = measured(caption)
            label.framed = False
            self._place_beside(index, [label], most=40.0)

    def _place_beside(self, index: int, versions: Iterable[Label], most: float) -> None:
        offset, half = self._layout.offsets[index], self._layout.route_halves[index]
        spots = partial(beside, self._layout.segments[index], (half - offset, half + offset), self._gaps)
        if label := self._placer.place(versions, spots, most):
            self.of_links[index] = label
