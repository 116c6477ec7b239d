"""The labels of a layout. Each is placed when its part of the map is first drawn, and then stays put."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from gui.canvas.arrangement import FEW_SITES, WAVE_GAP, Arrangement
from gui.canvas.geometry import box_of, overlap
from gui.canvas.label import Label, measured
from gui.canvas.link_captions import link_captions, route_captions
from gui.canvas.placer import Placer, Request
from gui.canvas.site_captions import site_captions
from gui.canvas.spots import GAPS, around, beside

REACH = 300.0  # no label ends farther than this from its owner, gap aside
COVER_COSTS = {"rejected": 4.0, "candidate": 25.0}  # of covering a line, by its look
COVER_BUILT = 240.0
MOST_ROUNDS = 4
LABEL_TRIES = 76  # labels times rounds, which bounds the time that placing takes
MOST_SITES = 150  # with more in view, there are no labels
SHORTEST_LABELLED = 90.0  # pixels of a route that has its length beside it


class Labelling:
    def __init__(self, layout: Arrangement, frame: QRectF, covered: Iterable[QRectF]) -> None:
        self._layout, self._diagram = layout, layout.diagram
        self.of_sites: dict[int, Label] = {}
        self.of_links: dict[int, Label] = {}
        self.of_routes: dict[int, Label] = {}  # by the route's first link
        costs = [COVER_COSTS.get(link.look, COVER_BUILT) for link in self._diagram.links]
        lines = np.column_stack([layout.legs, np.column_stack([layout.widths / 2, costs])[layout.leg_links]])
        self._placer = Placer(layout.boxes, lines, frame, covered)
        in_view = overlap(layout.boxes, box_of(frame)).sum()
        wanted = layout.detail == 1 or (layout.detail >= 0.5 and in_view <= MOST_SITES)
        self._roomy = layout.detail == 1 and in_view <= FEW_SITES
        self._gaps = GAPS if self._roomy else GAPS[:1]
        along = layout.segments[:, 2:] - layout.segments[:, :2]
        self._lengths = np.linalg.norm(along, axis=1)
        self._link_boxes = np.column_stack([layout.segments[:, :2] + along / 2, 0.2 * abs(along)])
        self._sites_waiting = np.full(len(layout.boxes), wanted)
        self._links_waiting = wanted & (self._lengths >= (0 if self._roomy else SHORTEST_LABELLED / 2))

    def all(self) -> Iterator[Label]:
        """But for the routes' lengths, which lie along their lines."""
        return chain(self.of_sites.values(), self.of_links.values())

    def prepare(self, rect: QRectF) -> None:
        """Place every label that could reach into `rect`: short links first, then sites, then lengths."""
        region = box_of(rect, REACH + self._gaps[-1])
        sites = np.flatnonzero(self._sites_waiting & overlap(self._layout.boxes, region))
        links = np.flatnonzero(self._links_waiting & overlap(self._link_boxes, region))
        if not len(sites) and not len(links):
            return
        self._sites_waiting[sites] = self._links_waiting[links] = False
        wanted = [(self.of_links, i, self._link_request(i)) for i in links[self._lengths[links].argsort()].tolist()]
        wanted += [(self.of_sites, i, self._site_request(i)) for i in sites.tolist()]
        wanted = [entry for entry in wanted if entry[2].versions]
        tries = LABEL_TRIES // 2 if self._diagram.preview else LABEL_TRIES  # previews come fast during a solve
        rounds = max(1, min(MOST_ROUNDS, tries // max(1, len(wanted))))
        labels = self._placer.place([request for _, _, request in wanted], rounds if self._roomy else 1)
        for (placed, i, _), label in zip(wanted, labels, strict=True):
            if label:
                placed[i] = label
        if self._diagram.design is None:
            for link in links.tolist():
                self._label_route(link)

    def follow(self, other: "Labelling") -> None:
        """Take over the places of the same map at another step. Only the numbers in the labels change."""
        self._placer, self._roomy, self._gaps = other._placer, other._roomy, other._gaps
        self._sites_waiting, self._links_waiting = other._sites_waiting, other._links_waiting
        kinds = (self.of_sites, other.of_sites, self._site_request), (self.of_links, other.of_links, self._link_request)
        for placed, earlier, request in kinds:
            for i, label in earlier.items():
                if label.version < len(versions := request(i).versions):
                    placed[i] = replace(label, chips=versions[label.version].chips)

    def glide(self, other: "Labelling") -> None:
        """Take over the labels of the same diagram at another zoom, each where it was beside its owner."""
        self._sites_waiting[:] = self._links_waiting[:] = False
        if self._layout.detail != other._layout.detail:
            return
        shifts = (self._layout.points - other._layout.points).tolist()
        self.of_sites = {i: label.shifted(QPointF(*shifts[i])) for i, label in other.of_sites.items()}
        moves = self._layout.segments - other._layout.segments
        shifts = ((moves[:, :2] + moves[:, 2:]) / 2).tolist()
        self.of_links = {i: label.shifted(QPointF(*shifts[i])) for i, label in other.of_links.items()}
        self.of_routes = {i: label.shifted(QPointF(*shifts[i])) for i, label in other.of_routes.items()}

    def _site_request(self, site: int) -> Request:
        captions = site_captions(self._diagram, self._diagram.sites[site])
        if not self._roomy:
            captions = captions[-2:] if self._layout.detail == 1 else captions[-1:]
        versions = [replace(measured(caption), framed=self._layout.detail == 1) for caption in captions]
        return Request(versions, partial(around, self._layout.boxes[site], self._gaps))

    def _link_request(self, index: int) -> Request:
        link = self._diagram.links[index]
        colour = "border" if link.look == "same" else link.technology
        versions = [measured(caption, colour) for caption in link_captions(self._diagram, link)]
        return Request(versions, partial(beside, self._layout.segments[index], self._edges(index), self._gaps))

    def _label_route(self, index: int) -> None:
        route = self._diagram.route_of(index)
        if index != route[0] or self._lengths[index] < SHORTEST_LABELLED:
            return
        for label in map(measured, route_captions(self._diagram, [self._diagram.links[i] for i in route])):
            fits = label.rect.width() < self._lengths[index]
            if fits and self._placer.place_along(label, self._layout.segments[index], self._edges(index)):
                self.of_routes[index] = label
                return

    def _edges(self, index: int) -> tuple[float, float]:
        offset, half = self._layout.offsets[index], self._layout.route_halves[index]
        half += WAVE_GAP if self._diagram.route_of(index)[0] in self._diagram.at_sea else 0
        return half - offset, half + offset
