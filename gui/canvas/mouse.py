"""The mouse, the wheel and the touchpad."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from core.cases.case import ItemKey
from gui.canvas.backdrops import describe_feature, feature_at
from gui.canvas.bending import Bend, remove_waypoint
from gui.canvas.editor import Editor, Gesture
from gui.canvas.gestures import Band, Join, Move, Pan, press_tool
from gui.canvas.tools import PAN, SELECT
from gui.canvas.tooltips import describe
from gui.labels import tooltip

Button, Modifier = Qt.MouseButton, Qt.KeyboardModifier
ZOOM_PER_NOTCH = 1.25
NOTCH = 120


class Mouse(QObject):
    menu_requested = Signal(QPointF)
    rename_requested = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor, self._view, self._document = editor, editor.view, editor.document
        self.space_held = False
        self._button = Button.NoButton
        self._start, self._modifiers = QPointF(), Modifier.NoModifier
        self._pressed: tuple[ItemKey, ...] = ()
        self._panning = self._dragged = False
        self._interrupted: Gesture | None = None
        self._view.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            handlers = {
                QEvent.Type.MouseButtonPress: self._press,
                QEvent.Type.MouseMove: self._move,
                QEvent.Type.MouseButtonRelease: self._release,
                QEvent.Type.MouseButtonDblClick: self._double_click,
            }
            handlers[kind](event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self._zoom(1 + event.value(), event.position())
        elif isinstance(event, QHelpEvent) and kind == QEvent.Type.ToolTip:
            text = self._tip(self._view.to_map(QPointF(event.pos())))
            QToolTip.showText(
                event.globalPos(), tooltip(text.replace(" ", "\N{NO-BREAK SPACE}")), self._view.viewport()
            )
        elif kind == QEvent.Type.Leave and not self._editor.gesture:
            self._editor.pointer_inside = False
            self._editor.hover(())
            return False
        else:  # the menu opens when the right button comes up, since a drag with it pans
            return isinstance(event, QContextMenuEvent)
        return True

    def _tip(self, point: QPointF) -> str:
        view = self._view
        if keys := view.map_layout.keys_at(point):
            return describe(view.diagram, keys) if self._editor.tool is SELECT else ""
        feature = feature_at(view.diagram.case.backdrops, point, view.camera.scale)
        return describe_feature(feature) if feature else ""

    def _press(self, event: QMouseEvent) -> None:
        editor, point = self._editor, event.position()
        if editor.holding:
            return
        self._view.setFocus()
        self._button, self._start, self._dragged = event.button(), point, False
        self._panning = event.button() != Button.LeftButton or self.space_held or editor.tool is PAN
        self._modifiers = event.modifiers()
        editor.pointer, editor.crosshair = point, False
        if self._panning:
            return
        if editor.tool.draws:
            press_tool(editor, point)
            return
        self._pressed = editor.under(point)
        if not _extends(event.modifiers()) and not set(self._pressed) <= set(self._document.selection):
            self._document.select(self._pressed)

    def _move(self, event: QMouseEvent) -> None:
        editor, point = self._editor, event.position()
        far = (point - self._start).manhattanLength() >= QApplication.startDragDistance() / 2
        if self._button != Button.NoButton and not self._dragged and far:
            self._dragged = True
            self._begin_drag()
        editor.crosshair = False
        editor.point_at(point)

    def _begin_drag(self) -> None:
        editor, view = self._editor, self._view
        if self._panning:
            self._interrupted, editor.gesture = editor.gesture, Pan(editor, self._start)
        elif editor.tool is SELECT and any(key in view.diagram.site_of for key in self._pressed):
            self._document.select(dict.fromkeys([*self._document.selection, *self._pressed]))
            nodes = view.map_layout.nodes_at(view.to_map(self._start))
            apart = nodes[0] if len(nodes) == 2 and self._modifiers & Modifier.AltModifier else None
            if apart:
                self._document.select([apart])
            editor.gesture = Move(editor, self._start, apart)
        elif editor.tool is SELECT:
            extends = _extends(self._modifiers)
            link = None if extends else editor.corridor_at(self._start)
            editor.gesture = Band(editor, self._start, extends) if link is None else Bend(editor, link, self._start)

    def _release(self, event: QMouseEvent) -> None:
        editor, point = self._editor, event.position()
        if event.button() != self._button:
            return
        self._button = Button.NoButton
        if isinstance(editor.gesture, Pan):
            editor.finish(point)
            if isinstance(waiting := self._interrupted, Join) and waiting.start[0] in self._view.diagram:
                editor.gesture = waiting  # for its second click
        elif self._panning:
            if event.button() == Button.RightButton and not self._dragged:
                editor.cancel()
                self.menu_requested.emit(point)
        elif isinstance(editor.gesture, Join) and editor.gesture.is_at_start(point):
            pass  # a click: the next one ends the link
        elif editor.gesture:
            editor.finish(point)
        elif editor.tool is SELECT and not self._dragged:
            self._click(event)
        editor.show_cursor(panning=self.space_held)

    def _click(self, event: QMouseEvent) -> None:
        selection = self._document.selection
        if not _extends(event.modifiers()):
            self._document.select(self._pressed)
        elif set(self._pressed) <= set(selection):
            self._document.select(key for key in selection if key not in self._pressed)
        else:
            self._document.select(dict.fromkeys([*selection, *self._pressed]))

    def _double_click(self, event: QMouseEvent) -> None:
        if event.button() != Button.LeftButton or _extends(event.modifiers()) or self._editor.tool is PAN:
            self._press(event)
        elif self._editor.tool is SELECT and (waypoint := self._editor.waypoint_at(event.position())):
            remove_waypoint(self._editor, *waypoint)
        elif self._editor.tool is SELECT and (keys := self._editor.under(event.position())):
            self._document.select(keys if len(keys) > 1 else self._pressed or keys)  # a site is renamed whole
            self.rename_requested.emit()

    def _wheel(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a touchpad pan, or zoom with Ctrl."""
        fingers = event.phase() != Qt.ScrollPhase.NoScrollPhase and not event.modifiers() & Modifier.ControlModifier
        if fingers and not self._editor.holding:
            self._view.pan(-QPointF(event.pixelDelta()))
        else:
            self._zoom(ZOOM_PER_NOTCH ** (event.angleDelta().y() / NOTCH), event.position())

    def _zoom(self, factor: float, at: QPointF) -> None:
        if not self._editor.holding:
            self._view.glide(factor, at)


def _extends(modifiers: Qt.KeyboardModifier) -> bool:
    return bool(modifiers & (Modifier.ShiftModifier | Modifier.ControlModifier))
