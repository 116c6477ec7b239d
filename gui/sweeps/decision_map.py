"""Two parameters: a cell for each pair, coloured by the winning technologies."""

import math

from PySide6.QtCore import QRectF

from core.sweeps.design import MIX_COLOURS, fill_colour, technologies_label
from core.sweeps.sweep import Point
from gui.charts.sketch import CENTRE, LEFT, RIGHT, Align
from gui.sweeps.chart import Chart


class DecisionMap(Chart):
    def paint_body(self, rect: QRectF) -> None:
        sweep = self.results.sweep
        down, across = sweep.varied[:2]
        rows, columns = sorted(down.values), sorted(across.values)
        row_ticks = [sweep.tick(down, value) for value in rows]
        column_ticks = [sweep.tick(across, value) for value in columns]
        layer = sweep.layers[self.layer]
        if layer:
            self.text(self.cut_top(rect), sweep.describe(layer), LEFT, bold=True)
        self._paint_legend(rect)

        title_strip = self.cut_left(rect, 1.4 * self.line_height)
        tick_strip = self.cut_left(rect, self.width_of(*(line for tick in row_ticks for line in tick)) + 10)
        self.text(self.cut_bottom(rect), across.title, colour=self.colours.faint)
        below = self.cut_bottom(rect, len(column_ticks[0]) + 0.4)
        title_strip.setBottom(rect.bottom())
        self.upright_text(title_strip, down.title)

        width, height = rect.width() / len(columns), rect.height() / len(rows)
        every = math.ceil((self.width_of(*(line for tick in column_ticks for line in tick)) + 6) / max(width, 1))
        for column in range(0, len(columns), every):
            left = rect.left() + (column + 0.5 - every / 2) * width
            self._paint_lines(QRectF(left, below.top(), every * width, below.height()), column_ticks[column])
        every = math.ceil(len(row_ticks[0]) * self.line_height / max(height, 1))
        for row, value in enumerate(rows):
            top = rect.top() + row * height
            if row % every == 0:
                self._paint_lines(QRectF(tick_strip.left(), top, tick_strip.width() - 8, height), row_ticks[row], RIGHT)
            for column, other in enumerate(columns):
                cell = QRectF(rect.left() + column * width, top, width, height).adjusted(1, 1, -1, -1)
                self._paint_cell(cell, Point.at(*layer, down.at(value), across.at(other)))

    def _paint_legend(self, rect: QRectF) -> None:
        won = {design.technologies for design in map(self.results.design, self.results.sweep.points) if design}
        self.legend(rect, [(technologies_label(mix), self._fill(mix)) for mix in MIX_COLOURS if mix in won])

    def _fill(self, technologies: tuple[str, ...]) -> str:
        return fill_colour(technologies, self.colours.background)

    def _paint_cell(self, cell: QRectF, point: Point) -> None:
        design = self.results.design(point)
        self.box(cell, self._fill(design.technologies) if design else self.colours.window, point)
        lines, inner = self.results.cell_lines(point), cell.adjusted(3, 0, -3, 0)
        room = int(cell.height() / self.line_height)
        if room < 1 or self.width_of(lines[-1]) > inner.width():
            return  # the tooltip has it all
        if design:
            self._paint_lines(inner, self._fitted(lines, inner.width(), room), bold_last=True)
        elif point in self.results.outcomes:
            self.text(inner, lines[0], colour=self.colours.error)
        elif point in self.solving:
            self.text(inner, "Solving…", colour=self.colours.faint)

    def _fitted(self, lines: list[str], width: float, room: int) -> list[str]:
        """Break a long line after its technology if there is room, and join lines if there is none."""
        *parts, npv = lines
        broken = [piece for part in parts for piece in part.split(" ", 1 if self.width_of(part) > width else 0)]
        for choice in (broken, parts, [" + ".join(parts)]):
            if len(choice) < room:
                return [*choice, npv]
        return [npv]

    def _paint_lines(self, rect: QRectF, lines: list[str], align: Align = CENTRE, bold_last: bool = False) -> None:
        block = QRectF(rect)
        block.setTop(rect.center().y() - len(lines) * self.line_height / 2)
        for number, line in enumerate(lines, 1):
            bold = bold_last and number == len(lines) and 1.15 * self.width_of(line) < rect.width()
            self.text(self.cut_top(block, 1), line, align, bold=bold)
