"""The editor's start-up, a big paste, and the longest stall during a solve: `python -m benchmarks.editor`."""

import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gui.main_window import MainWindow

HEAVY = ("cvxpy", "scipy", "pandas", "openpyxl", "dask", "pyqtgraph")
STEPS, PROFILES = 17_520, 20
TICK_MS = 2
STALL_LIMIT_MS = 100


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["VOLTPIPE_HOME"] = home
        cvxpy_s = seconds(partial(subprocess.run, [sys.executable, "-c", "import cvxpy"], check=True))
        window = start_up(cvxpy_s)
        solve(window)
        paste(window)
        print(f"CVXPY imported by the window's process at any time: {'cvxpy' in sys.modules}")
        window.autosave.shutdown()


def seconds(run: Callable[[], object]) -> float:
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def start_up(cvxpy_s: float) -> "MainWindow":
    """Nothing of the editor is imported before this."""
    start = time.perf_counter()
    from PySide6.QtTest import QTest

    from gui.app import application
    from gui.main_window import MainWindow

    application()
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    loaded = [name for name in HEAVY if name in sys.modules]
    QTest.qWaitForWindowExposed(window)
    window_s = time.perf_counter() - start
    print(f"Window on screen: {window_s:.2f} s, {window_s / cvxpy_s:.2f} × importing CVXPY ({cvxpy_s:.2f} s)")
    print(f"  imported by then, of {', '.join(HEAVY)}: {', '.join(loaded) or 'none'}")
    return window


def solve(window: "MainWindow") -> None:
    """From pressing Solve until the physical plan is on the map, in the summary and in the plots."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    window.files.open_example("queensland")
    window.workspace.bring_up(window.workspace.plots)
    loop = QEventLoop()
    QTimer.singleShot(2000, loop.quit)
    loop.exec()
    ticks, work = [time.perf_counter()], [time.thread_time()]
    ended: list[float] = []

    def tick() -> None:
        ticks.append(time.perf_counter())
        work.append(time.thread_time())
        if not window.controller.stop_action.isEnabled():
            ended.append(ticks[-1])
            if ended[-1] - ended[0] > 1:
                loop.quit()

    timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    window.controller.solve()
    loop.exec()
    timer.stop()
    stalls_ms = sorted(1000 * (later - earlier) for earlier, later in pairwise(ticks))
    over = sum(stall > STALL_LIMIT_MS for stall in stalls_ms)
    print(f"Solving Queensland, {ended[0] - ticks[0]:.0f} s: longest stall {stalls_ms[-1]:.0f} ms")
    print(f"  over {STALL_LIMIT_MS} ms: {over} of {len(stalls_ms):,} turns of the event loop")
    busiest_ms = 1000 * max(later - earlier for earlier, later in pairwise(work))
    print(f"  most processor time in one turn, which other programs do not lengthen: {busiest_ms:.0f} ms")


def paste(window: "MainWindow") -> None:
    import numpy as np
    import pandas as pd
    from PySide6.QtWidgets import QApplication

    from core.cases.case import Case

    times = pd.date_range("2040-01-01", periods=STEPS, freq="30min", name="time")
    values = np.random.default_rng(0).random((STEPS, PROFILES)).round(4)
    text = pd.DataFrame(values, times).add_prefix("farm ").to_csv(sep="\t")
    window.document.open(Case(), None)
    window.workspace.bring_up(window.workspace.tables)
    view, history = window.workspace.tables.show_sheet("Profiles"), window.document.undo_stack
    QApplication.clipboard().setText(text)

    def shown(run: Callable[[], object]) -> float:
        return sum(map(seconds, (run, window.check.run, window.repaint)))

    pandas_s = seconds(lambda: pd.read_csv(io.StringIO(text), sep="\t", parse_dates=["time"]))
    paste_s = shown(view.paste)
    print(f"Pasting {STEPS:,} × {PROFILES}, with times and headings, checked and drawn: {paste_s:.2f} s")
    print(f"  {paste_s / pandas_s:.1f} × pandas.read_csv of the same text; undo steps: {history.count()}")
    after = {"select all": view.selectAll, "copy": view.copy, "undo": history.undo, "redo": history.redo}
    for name, run in after.items():
        print(f"  {name}: {shown(run):.2f} s")
    QApplication.clipboard().clear()  # the offscreen clipboard crashes at exit if it holds data made in Python


if __name__ == "__main__":
    main()
