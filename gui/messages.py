"""Message boxes. Their text is shown as it is, never as HTML."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from gui.icons import icon

SHOWN_LINES = 8  # the rest go under "Show Details"
CANCEL = "Cancel"


def show_error(parent: QWidget | None, title: str, error: BaseException | str) -> None:
    box = _box(parent, title, describe(error), "error")
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, title: str, text: str, answers: Sequence[str]) -> str:
    """Return the answer chosen. The first is the default, and Escape gives the last."""
    box = _box(parent, title, text, "warning")
    roles = QMessageBox.ButtonRole
    buttons = [box.addButton(answer, roles.RejectRole if answer == CANCEL else roles.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next((a for a, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), answers[-1])


def describe(error: BaseException | str) -> str:
    if isinstance(error, OSError) and error.strerror:
        place = error.filename2 or error.filename
        hint = " If the file is open in Excel, close it there." if isinstance(error, PermissionError) else ""
        return (f"{place}: " if place else "") + f"{error.strerror}.{hint}"
    return str(error) or type(error).__name__


def _box(parent: QWidget | None, title: str, text: str, severity: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("Voltpipe")
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setIconPixmap(icon(severity, severity).pixmap(36))
    lines = text.splitlines()
    if len(lines) > SHOWN_LINES + 1:
        box.setDetailedText(text)
        lines = [*lines[:SHOWN_LINES], f"… and {len(lines) - SHOWN_LINES} more"]
    heading, body = (html.escape(part, quote=False) for part in (title, "\n".join(lines)))
    box.setText(f'<p><b>{heading}</b></p><p style="white-space:pre-wrap">{body}</p>')
    return box
