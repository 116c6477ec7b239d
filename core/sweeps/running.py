"""What goes into a run of a sweep beside its points, and what comes out of it on the way."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

from core.sweeps.results import Outcome
from core.sweeps.sweep import Point


@dataclass(frozen=True)
class Running:
    """Where a sweep runs. Nothing here changes an answer."""

    workers: int | None = None  # local processes; None is one for each core, as far as memory allows
    scheduler: str | None = None  # the address of a Dask scheduler, to use in their place
    resume: bool = True  # False solves finished points again
    curves: bool = True  # with one parameter, also solve the forced designs that the NPV curves need


@dataclass(frozen=True)
class Listener:
    """Each is called in the thread that runs the sweep."""

    finished: Callable[[Point, Outcome], None] = lambda point, outcome: None
    busy: Callable[[str, list[Point]], None] = lambda activity, solving: None
    warn: Callable[[str], None] = warnings.warn


class ClusterError(RuntimeError):
    """The sweep cannot go on. The points that were finished are kept."""
