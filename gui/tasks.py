"""Long work off the GUI thread, so that the window keeps painting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from gui.labels import label

Result = TypeVar("Result")
QUIET_MS = 300  # quicker work shows no dialog
POLL_MS = 15
_running: list[QDialog] = []


def task_running() -> bool:
    """The window must not close under a task."""
    return bool(_running)


def run_task(parent: QWidget | None, title: str, function: Callable[[Callable[[float], None]], Result]) -> Result:
    """Return `function(progress)`, or raise its exception. `progress` takes the share done, from 0 to 1.

    The user cannot edit meanwhile: input waits at first, and then a modal dialog takes it.
    """
    dialog = _ProgressDialog(parent, title)
    _running.append(dialog)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(function, dialog.report)
        loop = QEventLoop()
        timer = QTimer(loop, interval=POLL_MS)
        timer.timeout.connect(lambda: loop.quit() if future.done() else dialog.refresh())
        timer.start()
        if not wait([future], POLL_MS / 1000).done:
            patience = QTimer(loop, singleShot=True, interval=QUIET_MS)
            patience.timeout.connect(loop.quit)
            patience.start()
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            patience.stop()
        if not future.done():
            dialog.show()
            loop.exec()
        timer.stop()
    _running.remove(dialog)
    dialog.hide()
    dialog.deleteLater()
    return future.result()


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str) -> None:
        super().__init__(parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint, modal=True)
        self.setWindowTitle("Voltpipe")
        self.setMinimumWidth(360)
        self._share: float | None = None
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._bar.setFixedHeight(6)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(22, 20, 22, 22)
        layout.setSpacing(12)
        layout.addWidget(label(title))
        layout.addWidget(self._bar)

    def report(self, share: float) -> None:
        """Safe from any thread."""
        self._share = share

    def refresh(self) -> None:
        if self._share is not None:
            self._bar.setMaximum(1000)
            self._bar.setValue(round(1000 * self._share))

    def reject(self) -> None:
        """Escape must not hand the window back while the work goes on."""

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
