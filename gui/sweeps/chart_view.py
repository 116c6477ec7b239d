"""The widget that shows a sweep's chart, and lets the mouse or the arrow keys pick a point on it."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from core.sweeps.results import Results
from core.sweeps.sweep import Point
from gui.labels import tooltip
from gui.sweeps.picture import CHARTS
from gui.theme import colours, notifier

EMPTY = (
    "Choose the numbers to vary, then press Run.\n\n"
    "Two numbers give a decision map. One gives NPV curves with their break-even points.\n"
    "A tornado moves each cost and price down and up in turn."
)
LEAST_HEIGHT = 220
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class ChartView(QWidget):
    picked = Signal(object)  # a Point

    def __init__(self) -> None:
        super().__init__()
        self.results: Results | None = None
        self.layer = 0
        self.selected: Point | None = None
        self.solving: list[Point] = []
        self.places: dict[Point, QRectF] = {}
        self.setMinimumSize(520, LEAST_HEIGHT)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Sweep chart")
        notifier().changed.connect(self.update)

    def point_at(self, position: QPointF) -> Point | None:
        under = [point for point, place in self.places.items() if place.contains(position)]
        return min(under, key=lambda point: (self.places[point].center() - position).manhattanLength(), default=None)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.results is None:
                painter.fillRect(self.rect(), QColor(colours().background))
                painter.setPen(QColor(colours().faint))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, EMPTY)
                self.places = {}
                return
            kind = CHARTS[self.results.sweep.chart]
            chart = kind(painter, self.results, colours(), self.layer, self.selected, self.solving)
            chart.paint(QRectF(self.rect()))
            self.places = chart.places

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over_point = self.point_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if over_point else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (point := self.point_at(event.position())):
            self.picked.emit(point)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        arrow = _ARROWS.get(Qt.Key(event.key()))
        if arrow is None or not self.places:
            super().keyPressEvent(event)
        elif point := self._neighbour(*arrow):
            self.picked.emit(point)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.results:
            point = self.point_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip("\n".join(self.results.details(point))) if point else "", self)
            return True
        return super().event(event)

    def _neighbour(self, right: int, down: int) -> Point | None:
        """The nearest point in that direction, straight ahead if there is one."""
        if self.selected is None or self.selected not in self.places:
            return next(iter(self.places))
        distances = {}
        for point, place in self.places.items():
            offset = place.center() - self.places[self.selected].center()
            ahead, aside = offset.x() * right + offset.y() * down, offset.x() * down + offset.y() * right
            if ahead > 1:
                distances[point] = ahead + 3 * abs(aside)
        return min(distances, key=distances.__getitem__, default=None)
