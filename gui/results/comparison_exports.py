"""The two buttons by which a comparison window exports its tables and its chart."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QWidget

from core.results.money_tables import levelised_side_by_side
from core.results.tables import Table
from gui import theme
from gui.charts.cost_bars import Bar, CostBars
from gui.charts.sketch import LEFT, Sketch
from gui.document import Document
from gui.picture import PNG_DENSITY, write_png
from gui.results.exports import export_file

MARGIN_PX = 12


class ComparisonExports:
    """The chart is `view` as it is on the screen, above the cost bars."""

    def __init__(self, parent: QWidget, document: Document, view: QWidget) -> None:
        self._view = view
        self.caption = ""  # says which plan is which, if the columns do not
        self.table_button, self.chart_button = QPushButton("Export Table…"), QPushButton("Export Chart…")
        self.table_button.clicked.connect(
            lambda: export_file(parent, document, "comparison.xlsx", "Excel workbook", self._write_tables)
        )
        self.chart_button.clicked.connect(
            lambda: export_file(parent, document, "comparison.png", "PNG image", self._write_chart)
        )
        self.offer([], [])

    def add_to(self, buttons: QDialogButtonBox) -> None:
        for button in (self.table_button, self.chart_button):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
            button.setAutoDefault(False)

    def offer(self, tables: Sequence[Table], bars: Sequence[Bar], note: str = "") -> None:
        self._tables, self._bars, self._note = tables, bars, note
        for button in (self.table_button, self.chart_button):
            button.setEnabled(bool(tables))

    @property
    def _heading(self) -> str:
        return f"{self.caption} {self._note}".strip()

    def _write_tables(self, path: Path) -> None:
        from core.results.workbook import write_tables

        costs = {bar.title: bar.cost for bar in self._bars if bar.cost}
        write_tables(self._heading, [*self._tables, *([levelised_side_by_side(costs)] if costs else [])], path)

    def _write_chart(self, path: Path) -> None:
        size, chart, colours = self._view.size(), CostBars(self._bars), theme.colours()
        below = QRectF(MARGIN_PX, size.height() + 4, size.width() - 2 * MARGIN_PX, 30)
        below.setHeight(30 + (chart.height(below.width()) if self._bars else 0))
        image = QImage(PNG_DENSITY * size.width(), PNG_DENSITY * math.ceil(below.bottom()), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PNG_DENSITY)
        image.fill(colours.background)
        QWidget.render(self._view, image)  # a graphics view has another method of that name
        with QPainter(image) as painter:
            sketch = Sketch(painter, colours)
            sketch.text(sketch.cut_top(below), self._heading, LEFT, colours.faint)
            if self._bars:
                chart.paint(sketch, below)
        write_png(image, path)
