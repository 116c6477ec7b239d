"""Paints a layout, on the screen or in a file."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from core.cases.case import ItemKey
from core.cases.schema import is_offtake
from gui.canvas.geometry import box_of, crosses, overlap, rect_of
from gui.canvas.highlight import Highlight
from gui.canvas.layout import Layout
from gui.canvas.strokes import SEA, Line, paint_strokes, stroke_of
from gui.canvas.symbols import Symbol, paint_symbol
from gui.theme import Colours

BLEED = 14.0  # arrows and outlines reach this far beyond a line or a box
LONGEST_LEADER = 130.0


class Drawing:
    def __init__(self, layout: Layout, colours: Colours, selection: Iterable[ItemKey] = ()) -> None:
        self._layout, self._colours = layout, colours
        self._selection = Highlight(layout, selection)
        self._strokes = [stroke_of(*pair) for pair in zip(layout.diagram.links, layout.widths.tolist(), strict=True)]

    def paint(self, painter: QPainter, rect: QRectF, sites: np.ndarray | None = None) -> None:
        """What lies in `rect`. With a mask of `sites`, only those and the links among them."""
        layout, colours = self._layout, self._colours
        layout.labels.prepare(rect)
        if sites is None:
            sites = np.ones(len(layout.boxes), bool)
        links, region = sites[layout.ends].all(axis=1), box_of(rect, BLEED)
        near = rect.adjusted(-LONGEST_LEADER, -LONGEST_LEADER, LONGEST_LEADER, LONGEST_LEADER)
        cards = {i: label for i, label in layout.labels.of_sites.items() if label.rect.intersects(near) and sites[i]}
        beside_links = [*layout.labels.of_links.items(), *layout.labels.of_routes.items()]
        tags = [label for i, label in beside_links if label.rect.intersects(near) and links[i]]
        lines = layout.lines(np.unique(layout.leg_links[links[layout.leg_links] & crosses(layout.legs, region, BLEED)]))
        shown_sites = np.flatnonzero(sites & overlap(layout.boxes, region)).tolist()
        paint_strokes(painter, [(SEA, wave) for i in lines for wave in layout.waves.get(i, ())], rect, colours)
        self.paint_links(painter, rect, lines)
        for label in [*cards.values(), *tags]:
            label.paint_leader(painter, colours)
        for site in shown_sites:
            _paint_site(painter, layout, site, colours)
        for label in [*cards.values(), *tags]:
            if label.angle_deg is not None or label.rect.intersects(rect):
                label.paint(painter, colours)
        for site in self._selection.sites.intersection([*shown_sites, *cards]):
            self._selection.paint_site(painter, site, colours)

    def paint_links(self, painter: QPainter, rect: QRectF, lines: dict[int, Line]) -> None:
        self._selection.paint_glows(painter, lines, self._colours)
        paint_strokes(painter, [(self._strokes[i], line) for i, line in lines.items()], rect, self._colours)
        self._selection.paint_handles(painter, lines, self._colours)
        self._selection.paint_waypoints(painter, lines, self._colours)


def _paint_site(painter: QPainter, layout: Layout, site: int, colours: Colours) -> None:
    nodes = layout.node_centres(site)
    if layout.detail == 1:
        rect = rect_of(layout.boxes[site])
        radius = rect.height() / 2 if nodes[0][0][0] == "Junctions" else 6
        painter.setPen(QPen(QColor(colours.border), 1))
        painter.setBrush(QColor(colours.background))
        painter.drawRoundedRect(rect.adjusted(-0.5, -0.5, 0.5, 0.5), radius, radius)
    for key, centre in nodes:
        kind = "offtake" if is_offtake(layout.diagram.rows[key]) else "junction"
        paint_symbol(painter, centre, Symbol("bus" if key[0] == "Buses" else kind), colours, layout.symbol_size)
