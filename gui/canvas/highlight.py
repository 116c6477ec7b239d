"""Marks what is selected, or under the pointer."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.cases.case import ItemKey
from gui.canvas.geometry import rect_of
from gui.canvas.layout import Layout
from gui.canvas.strokes import Line, draw_lines, legs
from gui.theme import Colours, tint

HANDLE_INSET = 32.0
WAYPOINT_PITCH = 14.0


def paint_waypoint(painter: QPainter, point: QPointF, colours: Colours) -> None:
    painter.setPen(QPen(QColor(colours.accent), 2))
    painter.setBrush(QColor(colours.background))
    painter.drawEllipse(point, 4.5, 4.5)


class Highlight:
    def __init__(self, layout: Layout, keys: Iterable[ItemKey] = (), strength: float = 1.0) -> None:
        self._layout, self._keys, self._strength = layout, set(keys), strength
        diagram = layout.diagram
        self.sites = {diagram.site_of[key] for key in self._keys if key in diagram.site_of}
        self.links = {diagram.link_of[key] for key in self._keys if key in diagram.link_of}

    def paint_glows(self, painter: QPainter, lines: dict[int, Line], colours: Colours) -> None:
        """Under the marked ones of these links."""
        for link in sorted(self.links & lines.keys()):
            glow = tint(getattr(colours, self._layout.diagram.links[link].technology), 0.35 * self._strength)
            painter.setPen(QPen(glow, self._layout.widths[link] + 6 * self._layout.detail, c=Qt.PenCapStyle.FlatCap))
            draw_lines(painter, [lines[link]])

    def paint_handles(self, painter: QPainter, lines: dict[int, Line], colours: Colours) -> None:
        """Over them, near each end, which tells one line of a route from the next."""
        painter.setPen(QPen(QColor(colours.accent), 1.5))
        painter.setBrush(QColor(colours.background))
        for link in sorted(self.links & lines.keys()) if self._layout.detail == 1 else ():
            own = legs(lines[link])
            for leg in (own[0], QLineF(own[-1].p2(), own[-1].p1())):
                point = leg.pointAt(min(HANDLE_INSET / max(leg.length(), 1), 0.5))
                painter.drawRect(QRectF(point.x() - 3, point.y() - 3, 6, 6))

    def paint_waypoints(self, painter: QPainter, links: Iterable[int], colours: Colours) -> None:
        """Those of the marked links. Of a crowd, only some show until the map is zoomed in."""
        diagram = self._layout.diagram
        for link in {diagram.route_of(i)[0] for i in self.links.intersection(links, diagram.bends)}:
            last, *points, _ = self._layout.centre_line(link).tolist()
            for point in points:
                if math.dist(point, last) >= WAYPOINT_PITCH:
                    paint_waypoint(painter, QPointF(*point), colours)
                    last = point

    def paint_site(self, painter: QPainter, index: int, colours: Colours) -> None:
        """One ring round a whole site, or one round each marked part."""
        site = self._layout.diagram.sites[index]
        if self._keys.issuperset(site.nodes):
            rects, parts = [rect_of(self._layout.boxes[index])], site.assets
        else:
            rects, parts = [], site.parts + site.assets
        rects += [self._layout.outline(key) for key in parts if key in self._keys]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(tint(colours.accent, self._strength), 2))
        for rect in rects:
            painter.drawRoundedRect(rect.adjusted(-2, -2, 2, 2), 7, 7)
