"""Works the map with real mouse and key events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from gui.canvas import CanvasPanel

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class MapDriver:
    """A place is an (x, y) pair in the view, or the key of an item."""

    def __init__(self, qtbot, document, case=None):
        self.panel = CanvasPanel(document)
        qtbot.addWidget(self.panel)
        self.view, self.messages = self.panel.view, []
        document.message.connect(self.messages.append)
        self.panel.resize(1000, 560)
        with qtbot.waitActive(self.panel):
            self.panel.show()
            self.panel.activateWindow()
        if case is not None:
            document.open(case, None)
        qtbot.wait(1)
        self.view.setFocus()

    def point(self, place):
        if isinstance(place, QPoint):
            return place
        return self.view.point_of(place).toPoint() if isinstance(place[0], str) else QPoint(*place)

    def click(self, place, modifier=NO_KEY, button=LEFT):
        QTest.mouseClick(self.view.viewport(), button, modifier, self.point(place))

    def hold(self, start, end, modifier=NO_KEY, button=LEFT):
        """Press, move and paint, without letting go."""
        start, end = self.point(start), self.point(end)
        QTest.mousePress(self.view.viewport(), button, modifier, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.view.viewport(), point)
        self.view.viewport().repaint()
        return end

    def release(self, place, modifier=NO_KEY, button=LEFT):
        QTest.mouseRelease(self.view.viewport(), button, modifier, self.point(place))

    def drag(self, start, end, modifier=NO_KEY, button=LEFT):
        self.release(self.hold(start, end, modifier, button), modifier, button)

    def press(self, *sequences):
        for keys in sequences:
            QTest.keySequence(self.panel.focusWidget(), keys)

    def type(self, text):
        QTest.keyClicks(self.panel.focusWidget(), text)

    def choose(self, place, text):
        """From the context menu."""
        self.click(place, button=Qt.MouseButton.RightButton)
        menu = self.panel.menu
        action = next(each for each in menu.actions() if each.text().replace("&", "") == text)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def labels(self):
        """The text of each label on the map."""
        labels = self.view.map_layout.labels
        shown = [*labels.all(), *labels.of_routes.values()]
        return [" | ".join(chip.text for chip, _ in label.chips if chip.text) for label in shown]

    def notices(self):
        return [text for (text, _), _ in self.view.furniture.notices]
