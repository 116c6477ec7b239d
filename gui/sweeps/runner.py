"""Runs a sweep in a thread, and passes on what happens as signals."""

import threading

from PySide6.QtCore import QThread, Signal

from core.plans.solving import Settings
from core.sweeps.results import Results
from core.sweeps.running import Listener, Running
from core.sweeps.sweep import Sweep


class Runner(QThread):
    point_finished = Signal(object, object)  # Point, Outcome
    busy = Signal(str, object)  # activity, the points being solved
    warned = Signal(str)

    def __init__(self, sweep: Sweep, settings: Settings, running: Running) -> None:
        super().__init__()
        self._results = Results(sweep, settings)  # this thread's own
        self._running = running
        self.stop = threading.Event()
        self.error: Exception | None = None

    def run(self) -> None:
        from solver.sweeps.run import run_sweep  # here, so that the window does not wait for Dask to load

        listener = Listener(self.point_finished.emit, self.busy.emit, self.warned.emit)
        try:
            run_sweep(self._results, self._running, listener, self.stop)
        except Exception as error:
            self.error = error
