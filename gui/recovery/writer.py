"""Writing a workbook in a child process. In a thread it would hold Python's lock and make the window stutter."""

import multiprocessing
import threading
from pathlib import Path

from core.cases.case import Case


class Writer:
    def __init__(self, case: Case, path: Path) -> None:
        self._process = multiprocessing.get_context("spawn").Process(target=_write, args=(case, path), daemon=True)
        self._starter = threading.Thread(target=self._process.start)  # blocks until the child has read the case
        self._starter.start()

    @property
    def running(self) -> bool:
        return self._starter.is_alive() or self._process.is_alive()

    @property
    def succeeded(self) -> bool:
        return self._process.exitcode == 0

    def stop(self) -> None:
        self._starter.join()
        if self._process.is_alive():
            self._process.kill()
            self._process.join()


def _write(case: Case, path: Path) -> None:
    from core.workbook import write_case

    write_case(case, path)
