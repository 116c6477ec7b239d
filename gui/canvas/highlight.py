"""Marks what is selected, or under the pointer."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.case import ItemKey
from core.profiles import Floats
from gui.canvas.geometry import rect_of
from gui.canvas.layout import Layout
from gui.theme import Colours, tint


class Highlight:
    def __init__(self, layout: Layout, keys: Iterable[ItemKey] = (), strength: float = 1.0) -> None:
        self._layout, self._keys, self._strength = layout, set(keys), strength
        diagram = layout.diagram
        self.sites = {diagram.site_of[key] for key in self._keys if key in diagram.site_of}
        self.links = {diagram.link_of[key] for key in self._keys if key in diagram.link_of}

    def paint_links(self, painter: QPainter, links: np.ndarray, segments: Floats, colours: Colours) -> None:
        """A casing, to go under the marked ones of these links."""
        for link, segment in zip(links.tolist(), segments.tolist(), strict=True):
            if link in self.links:
                width = self._layout.widths[link]
                casing = [(tint(colours.accent, 0.45 * self._strength), width + 7), (QColor(colours.land), width + 1.5)]
                for colour, pen_width in casing:
                    painter.setPen(QPen(colour, pen_width, c=Qt.PenCapStyle.FlatCap))
                    painter.drawLine(QLineF(*segment))

    def paint_site(self, painter: QPainter, index: int, colours: Colours) -> None:
        """One ring round a whole site, or one round each marked part."""
        site = self._layout.diagram.sites[index]
        if self._keys.issuperset(site.nodes):
            rects, parts = [rect_of(self._layout.boxes[index])], site.farms
        else:
            rects, parts = [], site.parts + site.farms
        rects += [self._layout.outline(key) for key in parts if key in self._keys]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(tint(colours.accent, self._strength), 2))
        for rect in rects:
            painter.drawRoundedRect(_grown(rect), 7, 7)


def _grown(rect: QRectF) -> QRectF:
    return rect.adjusted(-2, -2, 2, 2)
