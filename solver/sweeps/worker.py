"""A local Dask worker in a process of its own, which can be killed at once."""

import asyncio
import logging
import multiprocessing
import os
import signal
import sys
import threading
import types
from multiprocessing.process import BaseProcess

LOOPBACK = "127.0.0.1"


def start_worker(scheduler: str, folder: str) -> BaseProcess:
    """A spawned process runs its parent's script again. Hiding the script spares it the `__main__` guard."""
    process = multiprocessing.get_context("spawn").Process(target=_serve, args=(scheduler, folder), daemon=True)
    script = sys.modules["__main__"]
    sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        process.start()
    finally:
        sys.modules["__main__"] = script
    return process


def _serve(scheduler: str, folder: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # solvers' banners must not reach `--json`
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"  # read when NumPy loads, so this module imports nothing heavy
    logging.disable(logging.CRITICAL)
    asyncio.run(_work(scheduler, folder))


async def _work(scheduler: str, folder: str) -> None:
    import dask
    from distributed import Worker

    dask.config.set({"distributed.worker.http.routes": [], "distributed.worker.profile.enabled": False})
    addresses = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "dashboard": False}
    async with Worker(scheduler, nthreads=1, memory_limit=0, local_directory=folder, **addresses) as worker:
        await worker.finished()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
