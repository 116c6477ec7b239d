"""An unexpected error shows a log to copy, and the window lives on."""

import contextlib
import platform
import sys
import threading
import traceback
from datetime import datetime

import PySide6
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from core.version import VERSION
from gui.dialog import Dialog
from gui.labels import label
from gui.settings import home

EXPLANATION = (
    "The last action may not have finished, but your study is still open. "
    "Save it, and send this log with a report of what you were doing."
)


class CrashDialog(Dialog):
    _caught = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.resize(680, 400)
        self._seen: set[str] = set()
        self.log = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.log.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.log.setPlainText(versions())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.copy_button = buttons.addButton("Copy log", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.clicked.connect(lambda: QGuiApplication.clipboard().setText(self.log.toPlainText()))
        layout = QVBoxLayout(self)
        for widget in (label("Something went wrong", "heading"), label(EXPLANATION, wrap=True), self.log, buttons):
            layout.addWidget(widget)
        # Queued: the error may come from another thread, or from the middle of painting.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        """Catch what nothing else does, on every thread."""
        sys.excepthook = lambda _kind, error, _trace: self._catch(error)
        threading.excepthook = lambda caught: self._catch(caught.exc_value)

    def _catch(self, error: BaseException | None) -> None:
        self._caught.emit("".join(traceback.format_exception(error)))

    def _report(self, text: str) -> None:
        if text in self._seen and self.isVisible():
            return
        entry = f"\n{datetime.now():%Y-%m-%d %H:%M:%S}\n{text}"
        if text not in self._seen:
            self._seen.add(text)
            self.log.appendPlainText(entry)
            with contextlib.suppress(OSError):
                home().mkdir(parents=True, exist_ok=True)
                with (home() / "errors.log").open("a", encoding="utf-8", errors="replace") as file:
                    file.write(entry)
        self.show()


def versions() -> str:
    return f"Voltpipe {VERSION}, Python {platform.python_version()}, Qt {PySide6.__version__}, {platform.platform()}"
