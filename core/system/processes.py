"""Child processes that can be killed, end with their parent, and run nothing of the user's."""

import multiprocessing
import os
import signal
import sys
import threading
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_SAFE_PATH = "PYTHONSAFEPATH"
_starting = threading.Lock()


class Child:
    """Runs `function(connection, *arguments)`. What that sends arrives at `self.connection`."""

    def __init__(self, function: Callable[..., None], *arguments: object) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        with _starting:
            self.process = context.Process(target=_serve, args=(theirs, _users_folders()), daemon=True)
            with _isolated():
                self.process.start()
        theirs.close()
        # A large case fills the pipe until the child reads it; that must not hold up the caller.
        self._sender = threading.Thread(target=self._send, args=((function, arguments),), daemon=True)
        self._sender.start()

    @property
    def memory_gb(self) -> float:
        import psutil

        try:
            return float(psutil.Process(self.process.pid).memory_info().rss) / 1e9
        except psutil.Error:
            return 0.0

    def close(self) -> None:
        self.process.kill()
        self.process.join()
        self._sender.join()
        self.connection.close()

    def _send(self, request: object) -> None:
        with suppress(OSError):  # the child is gone, as its exit code tells
            self.connection.send(request)


@contextmanager
def _isolated() -> Iterator[None]:
    """A spawned Python would import first from the working folder, and would run its parent's script again."""
    script, was = sys.modules["__main__"], os.environ.get(_SAFE_PATH)
    sys.modules["__main__"], os.environ[_SAFE_PATH] = types.ModuleType("__main__"), "1"
    try:
        yield
    finally:
        sys.modules["__main__"] = script
        if was is None:
            del os.environ[_SAFE_PATH]
        else:
            os.environ[_SAFE_PATH] = was


def _users_folders() -> set[Path]:
    """The working folder and the script's, which a script or a notebook puts first on its path."""
    script = getattr(sys.modules["__main__"], "__file__", None)
    folders = {Path(script).resolve().parent} if script else set()
    with suppress(OSError):  # it may have been deleted
        folders.add(Path.cwd())
    return folders - {_ROOT}


def _serve(connection: Connection, users_folders: set[Path]) -> None:
    sys.path.sort(key=lambda entry: Path(entry).resolve() in users_folders)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # solvers' banners must not reach `--json`
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    function, arguments = connection.recv()
    function(connection, *arguments)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
