"""A plot's legend, with each curve's value at the cursor."""

from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from core.results.tables import number_text
from core.series.profiles import Floats
from gui.results.plot_rows import PlotRow
from gui.results.plot_style import small_font
from gui.theme import Colours

WIDTH = 230
LINE_PX = 14


class Readout(pg.GraphicsWidget):
    def __init__(self, row: PlotRow, weights: Floats, colours: Colours) -> None:
        super().__init__()
        self._row, self._colours = row, colours
        self._means = [float(weights @ curve.values) for curve in row.curves]
        peak = max(float(abs(curve.values).max()) for curve in row.curves)
        self._decimals = 0 if peak >= 500 else 1 if peak >= 50 else 2 if peak >= 2 else 3
        self.setFixedWidth(WIDTH)
        self.setMinimumHeight(LINE_PX * (len(row.curves) + 1))
        self.texts: list[str] = []
        self.show_step(None)

    def show_step(self, step: int | None) -> None:
        """With no step, it gives the means."""
        values = self._means if step is None else [curve.values[step] for curve in self._row.curves]
        self._unit = f"mean {self._row.unit}" if step is None else self._row.unit
        self.texts = [number_text(value, self._decimals) for value in values]
        self.update()

    def as_line(self) -> str:
        """The same in one line of rich text."""
        curves = "".join(
            f' &nbsp; <font color="{getattr(self._colours, curve.colour)}">■</font> {escape(curve.label)} {text}'
            for curve, text in zip(self._row.curves, self.texts, strict=True)
        )
        name = QFontMetrics(small_font()).elidedText(self._row.title, Qt.TextElideMode.ElideMiddle, 170)
        title = f"<b>{escape(name)}</b> ({self._unit})"
        return f'<span style="font-size:11px; color:{self._colours.text}">{title}{curves}</span>'

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setFont(small_font())
        self._line(painter, 0, 8, self._row.title, self._unit, self._colours.faint)
        for line, (curve, text) in enumerate(zip(self._row.curves, self.texts, strict=True), 1):
            middle = (line + 0.5) * LINE_PX
            painter.setPen(pg.mkPen(getattr(self._colours, curve.colour), width=3, cosmetic=False))
            painter.drawLine(QPointF(10, middle), QPointF(18, middle))
            self._line(painter, line, 25, curve.label, text, self._colours.text)

    def _line(self, painter: QPainter, line: int, left: int, name: str, value: str, colour: str) -> None:
        rect, metrics = QRectF(left, line * LINE_PX, WIDTH - left - 4, LINE_PX), painter.fontMetrics()
        room = int(rect.width()) - metrics.horizontalAdvance(value) - 6
        painter.setPen(QColor(colour))
        painter.drawText(rect, Qt.AlignmentFlag.AlignLeft, metrics.elidedText(name, Qt.TextElideMode.ElideRight, room))
        painter.drawText(rect, Qt.AlignmentFlag.AlignRight, value)
