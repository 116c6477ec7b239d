"""The Dask cluster that a sweep runs on: the user's, or one started here on loopback."""

import logging
import pickle
import tempfile
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import closing, contextmanager
from multiprocessing.process import BaseProcess

import dask
from distributed import Client, KilledWorker, LocalCluster
from distributed.comm import get_address_host_port
from distributed.utils import silence_logging_cmgr

from core.cases.case import Case
from core.cases.problems import InputError
from core.plans.solving import Settings
from core.sweeps.results import Outcome
from core.sweeps.running import ClusterError
from solver.sweeps.task import packed_task
from solver.sweeps.worker import LOOPBACK, start_worker

CONNECT_SECONDS = 10
MOST_DEATHS = 8  # for each local worker, with no point finished in between


class Cluster:
    """A connection to a scheduler, and the workers that were started for it here."""

    def __init__(self, client: Client, folder: str = "") -> None:
        self.client = client
        self._folder = folder
        self._workers: list[BaseProcess] = []
        self._deaths = 0

    @property
    def connected(self) -> bool:
        return bool(self.client.status == "running")

    def add_worker(self) -> None:
        self._workers.append(start_worker(self.client.scheduler.address, self._folder))

    def kill_workers(self) -> None:
        for worker in self._workers:
            worker.kill()
            worker.join()

    def slots(self) -> int:
        """How many points can run now. Replaces any local worker that has died."""
        for worker in [worker for worker in self._workers if not worker.is_alive()]:
            self._deaths += 1
            if self._deaths > MOST_DEATHS * len(self._workers):
                raise ClusterError(f"The sweep's worker processes keep dying (exit code {worker.exitcode}).")
            self._workers.remove(worker)
            self.add_worker()
        try:
            if self.connected:
                return sum(self.client.nthreads().values())
        except (OSError, AttributeError):  # Dask drops its `scheduler` when the connection breaks
            pass
        raise ClusterError("The connection to the Dask scheduler was lost.")

    def submit(self, case: Case, settings: Settings) -> Future[Outcome]:
        """The future is done once the result has arrived here, so that reading it never waits."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # scattered data would die with its worker
            return self.client.get_executor(pure=False).submit(pickle.loads, packed_task(case, settings))

    def outcome(self, future: Future[Outcome]) -> Outcome:
        self._deaths = 0
        try:
            return future.result()
        except KilledWorker:
            cause = "Each worker that tried it died. Memory may be short."
        except ModuleNotFoundError as error:
            cause = f"Install Voltpipe on every worker: one has no module '{error.name}'."
        except CancelledError:
            cause = "The cluster cancelled it."
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
        return Outcome(failure="failed", error=cause)


@contextmanager
def remote_cluster(address: str) -> Iterator[Cluster]:
    try:
        get_address_host_port(address)
    except ValueError:
        raise InputError(f"'{address}' is no scheduler address. One looks like tcp://127.0.0.1:8786.") from None
    with silence_logging_cmgr(logging.CRITICAL):
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except OSError:
            raise InputError(f"No Dask scheduler answers at {address}.") from None
        with closing(client):
            yield Cluster(client)


@contextmanager
def local_cluster(workers: int) -> Iterator[Cluster]:
    """Dask's own nannies would take seconds to stop a solve, and would run the user's script again."""
    with (
        tempfile.TemporaryDirectory(prefix="voltpipe-sweep-", ignore_cleanup_errors=True) as folder,
        _local_scheduler(folder) as scheduler,
        closing(Client(scheduler, set_as_default=False)) as client,  # `with Client` would make it the default
    ):
        cluster = Cluster(client, folder)
        try:
            for _ in range(workers):
                cluster.add_worker()
            yield cluster
        finally:
            cluster.kill_workers()


def _local_scheduler(folder: str) -> LocalCluster:
    """Dask always opens an HTTP port. This one is on loopback too, and serves no pages."""
    options = {
        "distributed.scheduler.http.routes": [],
        "distributed.scheduler.allowed-failures": 2,
        "distributed.worker.profile.enabled": False,
        "temporary-directory": folder,
    }
    with dask.config.set(options):
        return LocalCluster(
            n_workers=0,
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            silence_logs=logging.CRITICAL,
        )
