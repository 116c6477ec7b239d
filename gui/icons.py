"""Icons drawn from SVG at the size asked for, in the colours of the moment."""

from functools import cache, lru_cache

from PySide6.QtCore import QByteArray, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

import resources
from gui.theme import colours


@cache
def icon(name: str, colour: str = "text") -> QIcon:
    """resources/icons/NAME.svg, with `currentColor` as the named field of the theme's `Colours`."""
    _source(name)  # a wrong name fails here, not in the middle of painting
    return QIcon(_Engine(name, colour))


@cache
def _source(name: str) -> str:
    return (resources.FOLDER / "icons" / f"{name}.svg").read_text(encoding="utf-8")


@lru_cache(maxsize=512)
def _pixmap(name: str, colour: str, side: int) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    renderer = QSvgRenderer(QByteArray(_source(name).replace("currentColor", colour).encode("utf-8")))
    with QPainter(pixmap) as painter:
        renderer.render(painter, QRectF(0, 0, side, side))
    return pixmap


class _Engine(QIconEngine):
    def __init__(self, name: str, colour: str) -> None:
        super().__init__()
        self._name, self._colour = name, colour
        self._clones: list[_Engine] = []  # Python would free a clone that only Qt holds

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        colour = getattr(colours(), "border" if mode == QIcon.Mode.Disabled else self._colour)
        return QPixmap(_pixmap(self._name, colour, max(1, min(size.width(), size.height()))))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(0, 0, side, side)
        square.moveCenter(rect.center())
        painter.drawPixmap(square, self.pixmap(square.size() * painter.device().devicePixelRatioF(), mode, state))

    def clone(self) -> QIconEngine:
        self._clones.append(_Engine(self._name, self._colour))
        return self._clones[-1]
