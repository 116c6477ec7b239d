"""Long work off the GUI thread, so that the window keeps painting."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from core.spreadsheet.grid import Cancelled, Progress
from core.spreadsheet.memory import let_go
from gui.labels import label

Result = TypeVar("Result")
QUIET_MS = 300  # quicker work shows no dialog
POLL_MS = 15
# The GUI thread waits this long for the interpreter after each call into Qt. Python's 5 ms add up to a frozen window.
SWITCH_SECONDS = 0.0002
_running: list[QDialog] = []
_holders: list[object] = []


def task_running() -> bool:
    """The window must not close under a task."""
    return bool(_running)


def holding_much() -> bool:
    """Whether a file's cells may be in memory. A garbage collection would stall the window to walk them."""
    return bool(_holders)


@contextmanager
def holding() -> Iterator[list[object]]:
    """For a block that holds a file's cells. What is put in the list is freed on another thread at its end."""
    held: list[object] = []
    _holders.append(None)
    try:
        yield held
    finally:
        pool = ThreadPoolExecutor(1)
        pool.submit(held.clear).add_done_callback(lambda _: _holders.pop())
        pool.shutdown(wait=False)


def let_paint() -> None:
    """Between the parts of a long job that only the GUI thread can do. The user's input waits."""
    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


def run_task(
    parent: QWidget | None, title: str, function: Callable[[Progress], Result], cancellable: bool = False
) -> Result:
    """Return `function(progress)`, or raise its exception. `progress` takes the share done, from 0 to 1.

    The user cannot edit meanwhile: input waits at first, and then a modal dialog takes it. Its Cancel button raises
    Cancelled here at once, and in `function` at its next call of `progress`.
    """
    dialog = _ProgressDialog(parent, title, cancellable)
    _running.append(dialog)
    pool = ThreadPoolExecutor(1)
    future = pool.submit(_work, function, dialog.state.report)
    pool.shutdown(wait=False)
    loop = QEventLoop()
    timer = QTimer(loop, interval=POLL_MS)
    timer.timeout.connect(lambda: loop.quit() if future.done() or dialog.state.cancelled else dialog.refresh())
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
    timer.timeout.disconnect()  # or it would keep the result until the next collection
    _running.remove(dialog)
    dialog.hide()
    dialog.deleteLater()
    if dialog.state.cancelled:
        raise Cancelled
    return future.result()


def _work(function: Callable[[Progress], Result], progress: Progress) -> Result:
    sys.setswitchinterval(SWITCH_SECONDS)  # it stays, and costs nothing while one thread runs
    _holders.append(None)
    try:
        return function(progress)
    except BaseException as error:
        let_go(error)
        raise
    finally:
        _holders.pop()


class _State:
    """All that the two threads share. It holds no widget, as the work may outlive its dialog."""

    share: float | None = None
    cancelled = False

    def report(self, share: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.share = share


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str, cancellable: bool) -> None:
        super().__init__(parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint, modal=True)
        self.setWindowTitle("Voltpipe")
        self.setMinimumWidth(360)
        self.state, self._cancellable = _State(), cancellable
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._bar.setFixedHeight(6)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(22, 20, 22, 22)
        layout.setSpacing(12)
        layout.addWidget(label(title))
        layout.addWidget(self._bar)
        if cancellable:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)

    def refresh(self) -> None:
        if self.state.share is not None:
            self._bar.setMaximum(1000)
            self._bar.setValue(round(1000 * self.state.share))

    def reject(self) -> None:
        """Escape must not hand the window back while work goes on that cannot be cancelled."""
        self.state.cancelled = self._cancellable

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()
