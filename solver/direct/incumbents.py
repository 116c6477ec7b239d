"""Follows a mixed-integer solve, and turns each design that it finds into a plan."""

import math
import time
from dataclasses import asdict, replace

from core.plans.plan import Plan, RunnerUp, Status
from core.plans.solving import Progress, Report, Settings
from core.series.profiles import Floats
from solver.direct.problem import WholeProblem
from solver.engines.conic import Stop
from solver.inputs.ceilings import simple_bound_musd
from solver.inputs.choices import Design
from solver.plans.binding import combined
from solver.plans.operation import operate
from solver.plans.planning import make_plan

_REPORT_EVERY_S = 0.5
_RUNNERS_UP = 5
_ROUNDING = 1e-4  # of the gap: the mixed-integer solver's own tolerances show in its bound
_ROUNDING_MUSD = 0.01


class Incumbents:
    """Each design is solved again with its links fixed. That removes the solver's rounding, and gives duals."""

    def __init__(
        self, whole: WholeProblem, settings: Settings, solver: str, report: Report, stop: Stop, started: float
    ) -> None:
        self.whole, self.settings, self.solver, self.report, self.stop = whole, settings, solver, report, stop
        self.started, self.reported = started, -math.inf
        self.bound_musd = simple_bound_musd(whole.catalogue)
        self.best: Plan | None = None
        self.seen: set[Design] = set()
        self.others: list[RunnerUp] = []
        self.first_plan_seconds = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def seconds_left(self) -> float:
        limit_s = self.settings.time_limit_s
        return math.inf if limit_s is None else max(limit_s - self.seconds, 0.0)

    def bounded(self, bound_musd: float) -> None:
        self.bound_musd = min(self.bound_musd, bound_musd)
        if self.seconds >= self.reported + _REPORT_EVERY_S:
            self._tell(None)

    def found(self, switches: Floats) -> None:
        design, network = self.whole.design(switches), self.whole.network
        if design in self.seen:
            return
        self.seen.add(design)
        layout = self.whole.catalogue.layout(design)
        operation = operate(network, layout, self.whole.timeline, stop=self.stop)
        if operation.value_musd == -math.inf:
            return
        plan = replace(make_plan(network, layout.links, operation.series), binding_limits=combined(operation.limits))
        self.others.append(RunnerUp(plan.links, plan.npv_musd, exact=True))
        if self.best is None:
            self.first_plan_seconds = self.seconds
        if self.best is None or plan.npv_musd > self.best.npv_musd:
            self.best = plan
            self._tell(self.plan("time_limit"))

    def plan(self, unproven: Status) -> Plan:
        """The best so far. Its status follows from its own NPV and bound, whatever the solver says."""
        assert self.best
        proven = self.best.bounded_by(self.bound_musd - _ROUNDING_MUSD).gap <= self.settings.gap + _ROUNDING
        by_links = {other.links: other for other in sorted(self.others, key=lambda other: other.npv_musd)}
        del by_links[self.best.links]
        return replace(
            self.best.bounded_by(self.bound_musd),
            status="optimal" if proven else unproven,
            solver=self.solver,
            settings=asdict(self.settings),
            seconds=self.seconds,
            first_plan_seconds=self.first_plan_seconds,
            runners_up=tuple(sorted(by_links.values(), key=lambda other: -other.npv_musd)[:_RUNNERS_UP]),
        )

    def _tell(self, improved: Plan | None) -> None:
        self.reported = self.seconds
        npv_musd = self.best.npv_musd if self.best else None
        bound_musd = self.bound_musd if npv_musd is None else max(self.bound_musd, npv_musd)
        progress = Progress(self.seconds, npv_musd, bound_musd, f"Solving with {self.solver}", improved)
        self.report(replace(progress, gap_floor_musd=self.best.gap_floor_musd) if self.best else progress)
