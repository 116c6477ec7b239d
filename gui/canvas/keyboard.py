"""Keys that are not commands: with them, all that the mouse does can be done without it."""

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent

from core.cases.case import ItemKey
from gui.canvas.editor import Editor
from gui.canvas.gestures import Move, press_tool
from gui.canvas.mouse import Mouse
from gui.canvas.tools import SELECT

Key, Modifier = Qt.Key, Qt.KeyboardModifier
ARROWS: dict[int, QPointF] = {
    Key.Key_Left: QPointF(-1, 0),
    Key.Key_Right: QPointF(1, 0),
    Key.Key_Up: QPointF(0, -1),
    Key.Key_Down: QPointF(0, 1),
}
PAN_PIXELS, CROSSHAIR_PIXELS, NUDGE_PIXELS = 50, 10, 2
SHIFT_FACTOR = 5
EDGE = 20


class Keyboard(QObject):
    def __init__(self, editor: Editor, mouse: Mouse) -> None:
        super().__init__(editor)
        self._editor, self._mouse, self._view, self._document = editor, mouse, editor.view, editor.document
        self._nudge: Move | None = None
        self._view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._press(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyRelease and not event.isAutoRepeat():
            self._let_go(event.key())
        elif event.type() == QEvent.Type.FocusOut:
            for key in (Key.Key_Space, Key.Key_Left):
                self._let_go(key)
        elif isinstance(event, QContextMenuEvent) and event.reason() == QContextMenuEvent.Reason.Keyboard:
            drawn = [key for key in self._document.selection if key in self._view.diagram]
            self._mouse.menu_requested.emit(self._view.point_of(drawn[0]) if drawn else self._centre())
            return True
        return False

    def step_through(self, step: int) -> None:
        """Select the next or the previous item. With a drawing tool, put the crosshair on the next site."""
        diagram, editor = self._view.diagram, self._editor
        if editor.tool.draws:
            stops = [tuple(site.nodes) for site in diagram.sites]
            present = set(editor.nodes_at(editor.pointer) if editor.crosshair else ())
        else:
            stops = self._stops()
            present = set(self._document.selection)
        if not stops or editor.holding:
            return
        here = next((i for i, stop in enumerate(stops) if set(stop) == present), -1 if step > 0 else 0)
        stop = stops[(here + step) % len(stops)]
        self._view.reveal(stop[0])
        if editor.tool.draws:
            editor.crosshair = True
            editor.point_at(self._view.point_of(stop[0]))
        else:
            self._document.select(stop)

    def _stops(self) -> list[tuple[ItemKey, ...]]:
        """Each site and then its farms, and last the links."""
        diagram, stops = self._view.diagram, []
        for site in diagram.sites:
            stops += [tuple(site.parts), *((asset,) for asset in site.assets)]
        return stops + [(diagram.links[i].key,) for route in diagram.routes.values() for i in route]

    def _press(self, event: QKeyEvent) -> bool:
        editor, key = self._editor, event.key()
        if key in ARROWS:
            fast = SHIFT_FACTOR if event.modifiers() & Modifier.ShiftModifier else 1
            self._arrow(ARROWS[key] * fast, pans=bool(event.modifiers() & Modifier.ControlModifier))
        elif key == Key.Key_Space:
            self._mouse.space_held = True
            if not editor.holding:
                editor.show_cursor(panning=True)
        elif key == Key.Key_Escape:
            editor.escape()
        elif key in (Key.Key_Return, Key.Key_Enter) and editor.tool.draws:
            self._show_crosshair()
            press_tool(editor, editor.pointer)
        else:
            return False
        return True

    def _let_go(self, key: int) -> None:
        editor = self._editor
        if key == Key.Key_Space:
            self._mouse.space_held = False
            editor.show_cursor()
        elif key in ARROWS and self._nudge and editor.gesture is self._nudge:
            editor.finish(editor.pointer)  # a held key is one undo step

    def _arrow(self, direction: QPointF, pans: bool) -> None:
        editor, view = self._editor, self._view
        movable = [key for key in self._document.selection if key in view.diagram.site_of]
        if self._nudge and editor.gesture is self._nudge:
            editor.point_at(editor.pointer + direction * NUDGE_PIXELS)
        elif editor.holding:
            return
        elif editor.tool.draws and not pans:
            self._show_crosshair()
            self._move_crosshair(direction * CROSSHAIR_PIXELS)
        elif editor.tool is SELECT and movable and not pans:
            start = view.point_of(movable[0])
            editor.gesture = self._nudge = Move(editor, start)
            editor.point_at(start + direction * NUDGE_PIXELS)
        else:
            view.pan(direction * PAN_PIXELS)

    def _show_crosshair(self) -> None:
        if not self._editor.crosshair:
            self._editor.crosshair, self._editor.pointer = True, self._centre()

    def _move_crosshair(self, shift: QPointF) -> None:
        """At the edge, the map moves instead."""
        point = self._editor.pointer + shift
        if not QRectF(self._view.viewport().rect()).adjusted(EDGE, EDGE, -EDGE, -EDGE).contains(point):
            self._view.pan(shift)
            point = self._editor.pointer
        self._editor.point_at(point)

    def _centre(self) -> QPointF:
        return QPointF(self._view.viewport().rect().center())
