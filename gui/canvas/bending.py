"""Dragging a route: it gains a waypoint where it is taken, or the waypoint there moves."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core import edits
from core.places.coordinates import waypoints_text
from core.places.geography import Position, typed_length_km
from core.places.routes import Path
from gui.canvas.captions import length_text, sea_text
from gui.canvas.editor import Editor, Gesture
from gui.canvas.geometry import distances, legs_of, polygon
from gui.canvas.highlight import paint_waypoint
from gui.theme import colours

STRAIGHT_PIXELS = 6.0  # a waypoint dropped this near the line between its neighbours goes
TYPED = "The route's typed length still counts. Right-click it to let the length follow the map."


class Bend(Gesture):
    def __init__(self, editor: Editor, link: int, start: QPointF) -> None:
        super().__init__(editor)
        layout, point = self.view.map_layout, self.view.to_map(start)
        self._link, self._diagram, self._point = link, layout.diagram, start
        line, bends, held = layout.centre_line(link), layout.diagram.links[link].bends, layout.waypoint_at(link, point)
        self._adds = held is None
        at = int(distances(legs_of(line), point).argmin()) if held is None else held
        onward = at if self._adds else at + 1
        self._before, self._after = bends[:at], bends[onward:]
        self._neighbours = line[[at, onward + 1]]
        self._place: Position | None = None
        self.document.select(self._diagram.links[i].key for i in self._diagram.route_of(link))
        self.view.stays_fitted = False

    def move(self, point: QPointF) -> None:
        straight = distances(legs_of(self._neighbours), self.view.to_map(point))[0] <= STRAIGHT_PIXELS
        self._point, self._place = point, None if straight else self.editor.position_at(point)

    def finish(self, point: QPointF) -> None:
        if self._place:
            set_waypoints(self.editor, self._link, self._bends(), "Add waypoint" if self._adds else "Move waypoint")
        elif not self._adds:
            set_waypoints(self.editor, self._link, self._bends(), "Remove waypoint")

    def paint(self, painter: QPainter) -> None:
        line = self._neighbours - self.view.to_map(QPointF()).toTuple()
        painter.setPen(QPen(QColor(colours().accent), 2, Qt.PenStyle.DashLine))
        painter.drawPolyline(polygon(np.insert(line, 1, self._point.toTuple(), axis=0) if self._place else line))
        if self._place:
            paint_waypoint(painter, self._point, colours())
        self.editor.paint_bubble(painter, (self.text(), "plain"), self._point)

    def text(self) -> str:
        """What the route would measure."""
        measure, old = self._diagram.measure, self._diagram.rows[self._diagram.links[self._link].key]
        row = {**old, "waypoints": waypoints_text(self._bends()) or ""}
        length = length_text(measure.length_km(row)) + (" (typed)" if typed_length_km(row) else "")
        removal = "" if self._place or self._adds else "without this waypoint"
        return ", ".join(filter(None, (length, sea_text(measure.sea_km(row)), removal)))

    def _bends(self) -> Path:
        return (*self._before, *([self._place] if self._place else []), *self._after)


def remove_waypoint(editor: Editor, link: int, waypoint: int) -> None:
    bends = editor.view.diagram.links[link].bends
    set_waypoints(editor, link, bends[:waypoint] + bends[waypoint + 1 :], "Remove waypoint")


def set_waypoints(editor: Editor, link: int, bends: Path, text: str) -> None:
    """For every corridor that is drawn along with this one."""
    diagram = editor.view.diagram
    keys = [diagram.links[i].key for i in (link, *diagram.route_of(link))]
    case = edits.bend(editor.pinned(), [name for sheet, name in keys if sheet == "Corridors"], bends)
    editor.edit(text, case)
    if any(typed_length_km(diagram.rows[key]) for key in keys):
        editor.document.message.emit(TYPED)
