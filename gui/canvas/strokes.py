"""How links are drawn: colour by technology, width by capacity, and a pattern that needs no colour."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui.canvas.diagram import Link, Look
from gui.theme import Colours, tint

ARROW_SPACING = 90.0
SHORTEST_WITH_ARROW = 30.0
OPACITIES = {"rejected": 0.45, "candidate": 0.85, "same": 0.45, "dropped": 0.6, "draft": 0.55}
DRAWING_ORDER = ("rejected", "same", "candidate", "dropped", "draft", "built")


class Stroke(NamedTuple):
    technology: str
    look: Look
    width: float
    existing: bool = False
    loading: float | None = None
    arrows: tuple[int, ...] = ()


def stroke_of(link: Link, width: float) -> Stroke:
    return Stroke(link.technology, link.look, width, link.existing > 0, link.loading, link.arrows)


def paint_strokes(painter: QPainter, lines: Iterable[tuple[Stroke, QLineF]], rect: QRectF, colours: Colours) -> None:
    """Lines that look alike are drawn in one call. Arrows are drawn only near `rect`."""
    groups = defaultdict(list)
    for stroke, line in lines:
        groups[stroke].append(line)
    # The order must not depend on which lines are in view, or crossings would differ between tiles.
    for stroke in sorted(groups, key=lambda stroke: (DRAWING_ORDER.index(stroke.look), str(stroke))):
        for pen in _pens(stroke, colours):
            painter.setPen(pen)
            painter.drawLines(groups[stroke])
        if stroke.arrows and stroke.width >= 1 and stroke.look != "rejected":
            _paint_arrows(painter, stroke, groups[stroke], rect, colours)


def _colour(stroke: Stroke, colours: Colours) -> str:
    return colours.faint if stroke.look == "same" else str(getattr(colours, stroke.technology))


def _pen(colour: QColor, width: float, dashes: tuple[float, float] | None = None) -> QPen:
    pen = QPen(colour, width, c=Qt.PenCapStyle.FlatCap)
    if dashes:
        pen.setDashPattern([length / width for length in dashes])
    return pen


@lru_cache(maxsize=1024)
def _pens(stroke: Stroke, colours: Colours) -> list[QPen]:
    """Bottom first."""
    colour, width = _colour(stroke, colours), stroke.width
    dashes = {"rejected": (4.0, 3.0), "dropped": (6.0, 4.0), "draft": (14.0, 4.0)}.get(stroke.look)
    if stroke.technology == "electrolyser":
        dashes = (2.0, 2.0)
    pens = []
    if stroke.existing:
        pens.append(_pen(QColor(colours.text), width + 2.5))
    if stroke.loading is not None:
        pens += [_pen(QColor(colours.land), width), _pen(tint(colour, 0.3), width)]
        return [*pens, _pen(QColor(colour), max(0.5, width * min(abs(stroke.loading), 1)))]
    pens.append(_pen(tint(colour, 1 if stroke.existing else OPACITIES.get(stroke.look, 1)), width, dashes))
    if stroke.technology == "hvdc" and stroke.look == "built":  # two poles
        pens.append(_pen(QColor(colours.land), width / 5))
    return pens


def _paint_arrows(painter: QPainter, stroke: Stroke, lines: list[QLineF], rect: QRectF, colours: Colours) -> None:
    size = 2.5 + 0.65 * stroke.width
    apart = 1.5 * size if len(stroke.arrows) > 1 else 0.0
    painter.setPen(QPen(QColor(colours.land), 0.8))
    painter.setBrush(QColor(_colour(stroke, colours)))
    for line in lines:
        length = line.length()
        if length < SHORTEST_WITH_ARROW:
            continue
        along = (line.p2() - line.p1()) / length
        across = QPointF(-along.y(), along.x()) * size
        count = max(1, round(length / ARROW_SPACING) - 1)
        spacing = length / (count + 1)
        nearest, reach = QPointF.dotProduct(rect.center() - line.p1(), along), rect.width() + rect.height()
        first, last = math.ceil((nearest - reach) / spacing), math.floor((nearest + reach) / spacing)
        for i in range(max(first, 1), min(last, count) + 1):
            for sign in stroke.arrows:
                centre, forward = line.p1() + along * (i * spacing + sign * apart), along * (sign * size)
                back = centre - forward * 0.8
                painter.drawPolygon(QPolygonF([centre + forward * 1.1, back + across, back - across]))
