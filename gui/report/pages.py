"""Numbered A4 pages of a PDF, measured in pixels at 96 to the inch."""

from PySide6.QtCore import QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from core.version import VERSION
from gui.theme import LIGHT

FOOTER_PX = 30


class Pages:
    def __init__(self, device: QIODevice, title: str, footer: str) -> None:
        self._writer = QPdfWriter(device)
        self._writer.setTitle(title)
        self._writer.setCreator(f"Voltpipe {VERSION}")
        self._writer.setResolution(96)
        self._writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._writer.setPageMargins(QMarginsF(18, 16, 18, 12), QPageLayout.Unit.Millimeter)
        self.painter = QPainter(self._writer)
        self.body = QRectF(0, 0, self._writer.width(), self._writer.height() - FOOTER_PX)
        self._font = QFont()
        self._font.setPixelSize(11)
        self._font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._footer, self._number = footer, 0

    def new_page(self) -> None:
        if self._number:
            self._writer.newPage()
        self._number += 1
        rect = QRectF(0, self.body.bottom(), self.body.width(), FOOTER_PX)
        self.painter.setFont(self._font)
        self.painter.setPen(QColor(LIGHT.faint))
        footer = self.painter.fontMetrics().elidedText(self._footer, Qt.TextElideMode.ElideLeft, int(rect.width()) - 40)
        self.painter.drawText(rect, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft, footer)
        self.painter.drawText(rect, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, str(self._number))

    def flow(self, html: str) -> QRectF:
        """Set rich text on as many new pages as it needs. Returns the room left on the last."""
        document = QTextDocument()
        document.setDefaultFont(self._font)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        document.setHtml(html)
        height = self.body.height()
        document.setPageSize(QSizeF(self.body.width(), height))
        context = QAbstractTextDocumentLayout.PaintContext()
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))
        context.palette = palette
        for page in range(document.pageCount()):
            self.new_page()
            context.clip = self.body.translated(0, page * height)
            self.painter.save()
            self.painter.translate(0, -page * height)
            self.painter.setClipRect(context.clip)
            document.documentLayout().draw(self.painter, context)
            self.painter.restore()
        used = document.documentLayout().blockBoundingRect(document.lastBlock()).bottom() % height
        return self.body.adjusted(0, used + 14, 0, 0)

    def close(self) -> None:
        self.painter.end()
