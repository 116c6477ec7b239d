"""The scene's items. A whole layer is one item, since thousands of Python items would each cost a call per frame."""

import math
from collections import OrderedDict
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from gui.canvas.projection import MAX_SCALE

Draw = Callable[[QPainter, QRectF], None]
TILE = 240  # a whole number of device pixels at every usual display scale
SPARE_TILES = 40  # kept beyond those in view
EVERYWHERE = QRectF(-720 * MAX_SCALE, -360 * MAX_SCALE, 1440 * MAX_SCALE, 720 * MAX_SCALE)


def _span(indices: list[int]) -> range:
    return range(min(indices, default=0), max(indices, default=-1) + 1)


class Layer(QGraphicsItem):
    """Drawn afresh for every frame."""

    def __init__(self) -> None:
        super().__init__()
        self._draw: Draw | None = None
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemUsesExtendedStyleOption)

    def set_draw(self, draw: Draw | None) -> None:
        self._draw = draw
        self.setVisible(draw is not None)
        self.update()

    def boundingRect(self) -> QRectF:
        return EVERYWHERE

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        if self._draw:
            self._draw(painter, option.exposedRect)


class TiledLayer(Layer):
    """Drawn once, tile by tile, so that panning or moving it only copies pixels. Opaque tiles copy faster."""

    def __init__(self, opaque: bool = False) -> None:
        super().__init__()
        self._ground = Qt.GlobalColor.white if opaque else Qt.GlobalColor.transparent
        self._tiles: OrderedDict[tuple[int, int, float], QPixmap] = OrderedDict()

    def set_draw(self, draw: Draw | None) -> None:
        self._tiles.clear()
        super().set_draw(draw)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        rect, ratio = option.exposedRect, painter.device().devicePixelRatioF()
        columns = range(math.floor(rect.left() / TILE), math.ceil(rect.right() / TILE))
        rows = range(math.floor(rect.top() / TILE), math.ceil(rect.bottom() / TILE))
        in_view = [(column, row, ratio) for column in columns for row in rows]
        missing = [key for key in in_view if key not in self._tiles]
        across, down = _span([key[0] for key in missing]), _span([key[1] for key in missing])
        if missing and len(missing) == len(across) * len(down):  # one large drawing is quicker than many small ones
            self._draw_tiles(across, down, ratio)
        else:
            for column, row, _ in missing:
                self._draw_tiles(range(column, column + 1), range(row, row + 1), ratio)
        for key in in_view:
            self._tiles.move_to_end(key)
            painter.drawPixmap(key[0] * TILE, key[1] * TILE, self._tiles[key])
        while len(self._tiles) > len(in_view) + SPARE_TILES:
            self._tiles.popitem(last=False)

    def _draw_tiles(self, columns: range, rows: range, ratio: float) -> None:
        rect = QRectF(columns[0] * TILE, rows[0] * TILE, len(columns) * TILE, len(rows) * TILE)
        side = math.ceil(TILE * ratio)
        sheet = QPixmap(len(columns) * side, len(rows) * side)
        sheet.setDevicePixelRatio(ratio)
        sheet.fill(self._ground)
        if self._draw:
            with QPainter(sheet) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.translate(-rect.topLeft())
                self._draw(painter, rect)
        for i, column in enumerate(columns):
            for j, row in enumerate(rows):
                self._tiles[column, row, ratio] = sheet.copy(
                    round(i * TILE * ratio), round(j * TILE * ratio), side, side
                )
