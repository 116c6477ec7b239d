"""Marks what is selected, or under the pointer."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.cases.case import ItemKey
from core.series.profiles import Floats
from gui.canvas.geometry import rect_of
from gui.canvas.layout import Layout
from gui.theme import Colours, tint

HANDLE_INSET = 32.0


class Highlight:
    def __init__(self, layout: Layout, keys: Iterable[ItemKey] = (), strength: float = 1.0) -> None:
        self._layout, self._keys, self._strength = layout, set(keys), strength
        diagram = layout.diagram
        self.sites = {diagram.site_of[key] for key in self._keys if key in diagram.site_of}
        self.links = {diagram.link_of[key] for key in self._keys if key in diagram.link_of}

    def paint_glows(self, painter: QPainter, links: np.ndarray, segments: Floats, colours: Colours) -> None:
        """Under the marked ones of these links."""
        for link, line in self._marked(links, segments):
            glow = tint(getattr(colours, self._layout.diagram.links[link].technology), 0.35 * self._strength)
            painter.setPen(QPen(glow, self._layout.widths[link] + 6 * self._layout.detail, c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(line)

    def paint_handles(self, painter: QPainter, links: np.ndarray, segments: Floats, colours: Colours) -> None:
        """Over them, near each end, which tells one line of a route from the next."""
        painter.setPen(QPen(QColor(colours.accent), 1.5))
        painter.setBrush(QColor(colours.background))
        for _, line in self._marked(links, segments) if self._layout.detail == 1 else ():
            share = min(HANDLE_INSET / max(line.length(), 1), 0.5)
            for point in (line.pointAt(share), line.pointAt(1 - share)):
                painter.drawRect(QRectF(point.x() - 3, point.y() - 3, 6, 6))

    def _marked(self, links: np.ndarray, segments: Floats) -> list[tuple[int, QLineF]]:
        return [
            (i, QLineF(*ends)) for i, ends in zip(links.tolist(), segments.tolist(), strict=True) if i in self.links
        ]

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
