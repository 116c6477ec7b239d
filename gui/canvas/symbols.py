"""The symbols of buses, junctions, farms, stations and equipment."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF
from PySide6.QtSvg import QSvgRenderer

import resources
from core.cases.assets import EQUIPMENT
from gui.theme import Colours, tint

SIZE = 16.0  # pixels across
INK = "#14202B"  # of glyphs on a coloured disc, in both themes
BOLT = QPolygonF([QPointF(*xy) for xy in [(1.4, -5), (-3.2, 0.9), (-0.4, 0.9), (-1.4, 5), (3.2, -0.9), (0.4, -0.9)]])
_COLOURS = {"offtake": "pipeline", "svc": "hvac"} | {sheet.lower(): "equipment" for sheet in EQUIPMENT}


class Symbol(NamedTuple):
    kind: str  # bus, junction, offtake, wind, solar, electrolyser, svc, or a sheet of equipment in lower case
    hollow: bool = False  # a candidate that is not built
    dashed: bool = False  # a farm on a synthetic profile


def colour_of(kind: str) -> str:
    """A field of the theme's colours."""
    return _COLOURS.get(kind, kind)


def paint_symbol(painter: QPainter, centre: QPointF, symbol: Symbol, colours: Colours, size: float = SIZE) -> None:
    """Stamped from a cache onto the screen's tiles, and drawn as vectors anywhere else."""
    device = painter.device()
    if isinstance(device, QPixmap):
        ratio = device.devicePixelRatio()
        stamp = _stamp(symbol, colours, size, ratio)
        half = stamp.width() / ratio / 2
        painter.drawPixmap(centre - QPointF(half, half), stamp)
    else:
        _draw(painter, centre, symbol, colours, size)


@lru_cache(maxsize=256)
def _stamp(symbol: Symbol, colours: Colours, size: float, ratio: float) -> QPixmap:
    side = 2 * math.ceil((size / 2 + 2) * ratio)
    pixmap = QPixmap(side, side)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _draw(painter, QPointF(side, side) / ratio / 2, symbol, colours, size)
    return pixmap


def _draw(painter: QPainter, centre: QPointF, symbol: Symbol, colours: Colours, size: float) -> None:
    painter.save()
    painter.translate(centre)
    painter.scale(size / SIZE, size / SIZE)
    painter.setPen(Qt.PenStyle.NoPen)
    if symbol.kind == "bus":
        painter.setBrush(QColor(colours.text))
        painter.drawRoundedRect(QRectF(-7.5, -7.5, 15, 15), 4, 4)
        painter.setBrush(QColor(colours.background))
        painter.drawPolygon(BOLT)
    elif symbol.kind == "junction":
        painter.setBrush(QColor(colours.pipeline))
        painter.drawEllipse(QPointF(), 7.5, 7.5)
        painter.setBrush(QColor(colours.background))
        painter.drawEllipse(QPointF(), 4, 4)
    else:
        _draw_badge(painter, symbol, colours)
    painter.restore()


def _draw_badge(painter: QPainter, symbol: Symbol, colours: Colours) -> None:
    colour = getattr(colours, colour_of(symbol.kind))
    ink = colours.background if symbol.kind in ("offtake", "svc") else INK
    painter.setBrush(QColor(colour))
    if symbol.hollow or symbol.dashed:
        ink = colours.text if symbol.dashed or colour == colours.equipment else colour
        pen = QPen(QColor(colour), 1.4 if symbol.dashed else 1, c=Qt.PenCapStyle.FlatCap)
        if symbol.dashed:
            pen.setDashPattern([2.2, 1.2])
        painter.setPen(pen)
        painter.setBrush(tint(colour, 0.25 if symbol.dashed else 0.08))
    radius = 7.5 if symbol.hollow or symbol.dashed else 8
    painter.drawEllipse(QPointF(), radius, radius)
    _glyph(symbol.kind, ink).render(painter, QRectF(-5.5, -5.5, 11, 11))


@cache
def _glyph(kind: str, ink: str) -> QSvgRenderer:
    """An icon with a stroke heavy enough for its small size."""
    name = "dollar" if kind == "offtake" else kind
    source = (resources.FOLDER / "icons" / f"map-{name}.svg").read_text(encoding="utf-8")
    return QSvgRenderer(QByteArray(source.replace("currentColor", ink).replace('"1.75"', '"2.6"').encode("utf-8")))
