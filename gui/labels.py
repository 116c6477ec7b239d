"""Labels and tooltips that show text as it is, never as HTML."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """`role` picks a look from the style sheet: title, heading, faint, error or warning."""
    result = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    result.setText(text)
    result.setProperty("role", role)
    return result


def set_role(widget: QWidget, role: str) -> None:
    """Change the look of a widget that is already on show."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML that reads as `text`."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""
