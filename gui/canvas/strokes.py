"""How links are drawn: colour by technology, width by capacity, and a pattern that needs no colour."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui.canvas.diagram import Link, Look
from gui.canvas.geometry import polygon
from gui.theme import Colours, tint

Line = QLineF | QPolygonF  # straight, or bent
WAVE_LENGTH, WAVE_HEIGHT = 10.0, 1.7
ARROW_SPACING = 90.0
SHORTEST_WITH_ARROW = 30.0
OPACITIES = {"rejected": 0.45, "candidate": 0.85, "same": 0.45, "dropped": 0.6, "draft": 0.55}
DRAWING_ORDER = ("sea", "rejected", "same", "candidate", "dropped", "draft", "built")


class Stroke(NamedTuple):
    technology: str
    look: Look
    width: float
    existing: bool = False
    loading: float | None = None
    arrows: tuple[int, ...] = ()


SEA = Stroke("wind", "sea", 1.3)  # in the theme's light blue


def stroke_of(link: Link, width: float) -> Stroke:
    return Stroke(link.technology, link.look, width, link.existing > 0, link.loading, link.arrows)


def draw_lines(painter: QPainter, lines: list[Line]) -> None:
    painter.drawLines([line for line in lines if isinstance(line, QLineF)])
    for line in lines:
        if isinstance(line, QPolygonF):
            painter.drawPolyline(line)


def legs(line: Line) -> list[QLineF]:
    return [line] if isinstance(line, QLineF) else [QLineF(*ends) for ends in pairwise(line.toList())]


def paint_strokes(painter: QPainter, lines: Iterable[tuple[Stroke, Line]], rect: QRectF, colours: Colours) -> None:
    """Lines that look alike are drawn in one call. Arrows and waves are drawn only near `rect`."""
    groups = defaultdict(list)
    for stroke, line in lines:
        groups[stroke].append(line)
    # The order must not depend on which lines are in view, or crossings would differ between tiles.
    for stroke in sorted(groups, key=lambda stroke: (DRAWING_ORDER.index(stroke.look), str(stroke))):
        for pen in _pens(stroke, colours):
            painter.setPen(pen)
            draw_lines(painter, _waves(groups[stroke], rect) if stroke == SEA else groups[stroke])
        if stroke.arrows and stroke.width >= 1 and stroke.look != "rejected":
            _paint_arrows(painter, stroke, groups[stroke], rect, colours)


def _colour(stroke: Stroke, colours: Colours) -> str:
    return colours.faint if stroke.look == "same" else str(getattr(colours, stroke.technology))


def _pen(colour: QColor, width: float, dashes: tuple[float, float] | None = None) -> QPen:
    pen = QPen(colour, width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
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


def _paint_arrows(painter: QPainter, stroke: Stroke, lines: list[Line], rect: QRectF, colours: Colours) -> None:
    size = 2.5 + 0.65 * stroke.width
    apart = 1.5 * size if len(stroke.arrows) > 1 else 0.0
    painter.setPen(QPen(QColor(colours.land), 0.8))
    painter.setBrush(QColor(_colour(stroke, colours)))
    for line in lines:
        length = sum(leg.length() for leg in legs(line))
        if length < SHORTEST_WITH_ARROW:
            continue
        spacing = length / max(2, round(length / ARROW_SPACING))
        for origin, along, low, high in _near(line, rect):
            across = QPointF(-along.y(), along.x()) * size
            for i in range(max(1, math.ceil(low / spacing)), math.ceil(min(high, length - 1) / spacing)):
                for sign in stroke.arrows:
                    centre, forward = origin + along * (i * spacing + sign * apart), along * (sign * size)
                    back = centre - forward * 0.8
                    painter.drawPolygon(QPolygonF([centre + forward * 1.1, back + across, back - across]))


def _waves(lines: list[Line], rect: QRectF) -> list[Line]:
    found: list[Line] = []
    for origin, along, low, high in (leg for line in lines for leg in _near(line, rect)):
        steps = np.concatenate([[low], np.arange(math.ceil(low), high), [high]])
        heights = WAVE_HEIGHT * np.sin(2 * np.pi * steps / WAVE_LENGTH)
        points = np.outer(steps, along.toTuple()) + np.outer(heights, (-along.y(), along.x()))
        found.append(polygon(points + origin.toTuple()))
    return found


def _near(line: Line, rect: QRectF) -> Iterator[tuple[QPointF, QPointF, float, float]]:
    """The part of each leg near `rect`: it is origin + direction × d, for distances d along the whole line."""
    done, reach = 0.0, math.hypot(rect.width(), rect.height()) / 2 + 40
    for leg in legs(line):
        if length := leg.length():
            along, to_centre = (leg.p2() - leg.p1()) / length, rect.center() - leg.p1()
            nearest, aside = QPointF.dotProduct(to_centre, along), to_centre.x() * along.y() - to_centre.y() * along.x()
            low, high = max(0.0, nearest - reach), min(length, nearest + reach)
            if low < high and abs(aside) < reach:
                yield leg.p1() - along * done, along, done + low, done + high
            done += length
