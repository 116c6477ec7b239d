"""A read-only page of rich text that follows the theme. Its text can be selected and copied."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from gui import theme


class Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)  # a full-width table is 1 px over
        self.document().setDocumentMargin(10)
        self._html: Callable[[theme.Colours], str] = lambda colours: ""
        theme.notifier().changed.connect(self._render)

    def show_html(self, html: Callable[[theme.Colours], str]) -> None:
        self._html = html
        self._render()

    def _render(self) -> None:
        position = self.verticalScrollBar().value()
        self.setHtml(self._html(theme.colours()))
        self.verticalScrollBar().setValue(position)
