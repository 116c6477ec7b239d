"""The base of every dialog: it stays within the screen, and its last row of buttons stays in sight."""

from PySide6.QtCore import QEvent, QMargins, QRect, QSize
from PySide6.QtWidgets import QDialog, QScrollArea, QVBoxLayout, QWidget

from gui.tasks import let_paint

FRAME = QMargins(4, 34, 4, 4)  # room for the window's border and title, which are unknown until it shows
TALLEST_ROW = 90


def room_on_screen(window: QWidget) -> QRect:
    return window.screen().availableGeometry().marginsRemoved(FRAME)


class Dialog(QDialog):
    """Lay it out as usual, with its buttons last. If the screen is too small, all that is above them scrolls."""

    _scrolls = False
    _least = QSize()  # when it was last placed; it stays where the user puts it until its contents change

    def prepare(self) -> None:
        """Do the slow parts of a large dialog's first showing one by one, so that the window keeps painting."""
        for part in (self.ensurePolished, self.minimumSizeHint):
            let_paint()
            part()
        let_paint()

    def setVisible(self, visible: bool) -> None:
        if visible and not self.isVisible():
            self._scroll_if_too_large()
        super().setVisible(visible)
        if visible:
            self._keep_on_screen()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible() and self.minimumSize() != self._least:
            self._scroll_if_too_large()
            self._keep_on_screen()
        return handled

    def _scroll_if_too_large(self) -> None:
        layout, room = self.layout(), room_on_screen(self).size()
        if self._scrolls or layout is None or not layout.count():
            return
        self.ensurePolished()
        least = layout.totalMinimumSize().expandedTo(self.minimumSize())
        if least.boundedTo(room) == least:
            return
        self._scrolls, focused = True, self.focusWidget()
        last = layout.itemAt(layout.count() - 1)
        buttons = layout.takeAt(layout.count() - 1) if last and last.sizeHint().height() <= TALLEST_ROW else None
        body, area = QWidget(), QScrollArea(widgetResizable=True)
        body.setLayout(layout)  # which takes it, and its widgets, from the dialog
        area.setWidget(body)
        outer, foot = QVBoxLayout(self), QVBoxLayout()
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(0)
        outer.addWidget(area, 1)
        outer.addLayout(foot)
        if buttons:
            foot.setContentsMargins(10, 6, 10, 8)
            if row := buttons.layout():
                foot.addLayout(row)
            elif widget := buttons.widget():
                foot.addWidget(widget)
        self.setMinimumSize(0, 0)
        outer.activate()
        self.resize(least.expandedTo(self.size()).boundedTo(room))
        if focused:
            focused.setFocus()

    def _keep_on_screen(self) -> None:
        self._least = self.minimumSize()
        room, place = room_on_screen(self), self.geometry()
        size = place.size().boundedTo(room.size())
        if self.isMaximized() or room.contains(place):
            return
        place.setSize(size)
        place.moveLeft(max(room.left(), min(place.left(), room.right() + 1 - size.width())))
        place.moveTop(max(room.top(), min(place.top(), room.bottom() + 1 - size.height())))
        self.setGeometry(place)
