"""The one Gurobi environment of this process. Each open environment takes a seat of the licence."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


def quiet_environment() -> Any:
    import gurobipy

    return gurobipy.Env(params={"OutputFlag": 0})


class Seat:
    def __init__(self) -> None:
        self._turn, self._counting = threading.RLock(), threading.Lock()
        self._environment: Any = None
        self._keepers = 0

    @contextmanager
    def kept(self) -> Iterator[None]:
        """An environment that is opened within the block stays open to its end."""
        with self._counting:
            self._keepers += 1
        try:
            yield
        finally:
            with self._counting:
                self._keepers -= 1
                last = not self._keepers
            if last:
                self.give_up()

    @contextmanager
    def environment(self) -> Iterator[Any]:
        """Threads take turns, as two must not use an environment at once."""
        with self.kept(), self._turn:
            if self._environment is None:
                self._environment = quiet_environment()
            yield self._environment

    def give_up(self) -> None:
        with self._turn:
            environment, self._environment = self._environment, None
            if environment is not None:
                from gurobipy import GurobiError

                with suppress(GurobiError):  # its server may be gone
                    environment.dispose()


SEAT = Seat()
