"""A read-only page of rich text that follows the theme. Its text can be selected and copied."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTextBrowser

from gui import theme

FULL_WIDTH = "full"  # as a picture's width: Qt knows no percentages there
MARGIN_PX = 10


class Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)  # a full-width table is 1 px over
        self.document().setDocumentMargin(MARGIN_PX)
        self._html: Callable[[theme.Colours], str] = lambda colours: ""
        self._text, self._fitted_width = "", 0
        self._refit = QTimer(self, singleShot=True, interval=30)
        self._refit.timeout.connect(self._fit)
        theme.notifier().changed.connect(self._render)

    def show_html(self, html: Callable[[theme.Colours], str]) -> None:
        self._html = html
        self._render()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if f'width="{FULL_WIDTH}"' in self._text and self.width() != self._fitted_width:  # not the viewport's
            self._refit.start()

    def _render(self) -> None:
        self._text = self._html(theme.colours())
        self._fit()

    def _fit(self) -> None:
        """It leaves room for the scroll bar, whose coming and going must not change the pictures."""
        self._fitted_width = self.width()
        position = self.verticalScrollBar().value()
        width = self.width() - self.verticalScrollBar().sizeHint().width() - 2 * (MARGIN_PX + self.frameWidth() + 2)
        self.setHtml(self._text.replace(f'width="{FULL_WIDTH}"', f'width="{width}"'))
        self.verticalScrollBar().setValue(position)
