"""What goes into a solve beside the case, and what comes out of it on the way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from core.plan import Plan


@dataclass(frozen=True)
class Settings:
    gap: float = 0.001
    time_limit_s: float | None = None
    solver: Literal["auto", "free", "gurobi"] = "auto"
    method: Literal["search", "direct"] = "search"
    physical: bool = False
    threads: int = 2


@dataclass(frozen=True)
class Progress:
    seconds: float
    npv_musd: float | None  # of the best plan so far
    bound_musd: float | None
    activity: str  # a few words on what is happening
    plan: Plan | None = None  # set when the best plan has just improved
    notice: str = ""  # a line to show once, such as which solver is used
    search_ended: bool = False  # `plan` is final but for its physical check


Report = Callable[[Progress], None]
