"""What the sweep's charts share."""

from collections.abc import Collection
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.sweeps.results import Results
from core.sweeps.sweep import Point
from gui.charts.sketch import LEFT, Sketch
from gui.theme import Colours

MARGIN = 12


@dataclass
class Chart(Sketch):
    """Made for one painting. Afterwards `places` says where each point lies."""

    painter: QPainter
    results: Results
    colours: Colours
    layer: int = 0  # of `Sweep.layers`
    selected: Point | None = None
    solving: Collection[Point] = ()
    places: dict[Point, QRectF] = field(default_factory=dict)

    def paint(self, rect: QRectF) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.fillRect(rect, QColor(self.colours.background))
        inner = rect.adjusted(MARGIN, MARGIN / 2, -MARGIN, -MARGIN / 2)
        self.text(self.cut_bottom(inner), self.results.basis, LEFT, self.colours.faint)
        self.paint_body(inner)

    def paint_body(self, rect: QRectF) -> None:
        raise NotImplementedError

    def box(self, rect: QRectF, fill: str, point: Point | None = None) -> None:
        """With a point, it can be clicked, and is outlined when selected."""
        chosen = point is not None and point == self.selected
        self.painter.setPen(QPen(QColor(self.colours.text), 2) if chosen else Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill))
        self.painter.drawRoundedRect(rect, 3, 3)
        if point is not None:
            self.places[point] = rect
