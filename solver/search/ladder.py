"""Takes designs up the ladder of cone models, part by part. Only the top rung gives a plan."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from core.plans.plan import Plan
from solver.engines.conic import ConeSolver, Stop
from solver.inputs.choices import Catalogue, Design, Layout
from solver.inputs.parts import parts_of, without_idle
from solver.inputs.timeline import Timeline, full_timeline
from solver.plans.binding import combined
from solver.plans.operation import Operation, operate
from solver.plans.planning import make_plan
from solver.plans.series import merged
from solver.search.jobs import Job, Steps
from solver.search.rungs import Rung, Rungs, solve_cost
from solver.search.spells import outlook_of

_SERIES_KEPT = 24
_YEARS_AT_ONCE = 2  # a full solve with storage takes up to a few GB


@dataclass
class Candidate:
    design: Design
    ceiling_musd: float  # from the light model
    cost_musd: float
    loose_parts: list[Layout]
    parts: list[Layout]


class Ladder:
    def __init__(self, catalogue: Catalogue, solver: ConeSolver, stop: Stop, found: Callable[[Plan], None]) -> None:
        self.catalogue, self.network, self.rungs = catalogue, catalogue.network, Rungs(catalogue.network)
        self._solver, self._stop, self._found = solver, stop, found
        self.candidates: dict[Design, Candidate] = {}
        self.values_musd: dict[Design, float] = {}  # of the designs solved in full; −inf if one cannot run
        self.sampled_musd: dict[Design, float] = {}
        self.best_musd, self.best_design = -math.inf, Design()
        self.unproven_musd = -math.inf  # the highest bound of a design whose full solve failed
        self.failures = 0
        self._queue: list[tuple[float, Design]] = []
        self._solved: dict[tuple[Rung, Layout], Operation] = {}
        self._bounds_musd: dict[Layout, float] = {}  # the lowest that any rung gave
        self._running: set[tuple[Rung, Layout]] = set()
        self._with_series: list[tuple[Rung, Layout]] = []

    def add(self, design: Design, ceiling_musd: float) -> None:
        """Answer for this design from now on."""
        heapq.heappush(self._queue, (-self.bound_of(self.candidate(design, ceiling_musd)), design))

    def candidate(self, design: Design, ceiling_musd: float = math.inf) -> Candidate:
        if design not in self.candidates:
            layout = self.catalogue.layout(design)
            loose, exact = (parts_of(layout, loose) for loose in (True, False))
            self.candidates[design] = Candidate(design, math.inf, self.catalogue.cost_musd(design), loose, exact)
        candidate = self.candidates[design]
        candidate.ceiling_musd = min(candidate.ceiling_musd, ceiling_musd)
        return candidate

    def bound_of(self, candidate: Candidate) -> float:
        def total(parts: list[Layout]) -> float:
            known = [self._bounds_musd.get(part, math.inf) for part in parts]
            return -math.inf if -math.inf in known else sum(known) - candidate.cost_musd

        return min(candidate.ceiling_musd, total(candidate.loose_parts), total(candidate.parts))

    @property
    def bound_musd(self) -> float:
        """No design that was added, and is not yet solved in full, is worth more."""
        self._refresh()
        return max(-self._queue[0][0] if self._queue else -math.inf, self.unproven_musd)

    def next_step(self, above_musd: float) -> Steps | None:
        """The next solve for the best design that is not waiting for one already."""
        while candidate := self._best_not_waiting(above_musd):
            if needed := self._needed(candidate):
                return self._solve(*self._free(needed)[0])
            self._settle(candidate)
        return None

    def solve_in_full(self, design: Design) -> Steps:
        """Straight to the top rung. It yields None while another activity is solving one of its parts."""
        candidate = self.candidate(design)
        while design not in self.values_musd and not self._stop():
            needed = self._needed_in_full(candidate)
            if not needed:
                self._settle(candidate)
            else:
                yield from self._solve_one_of(needed)

    def estimate(self, design: Design, rung: Rung | None = None) -> Steps:
        """Gives the design's NPV on that rung. Estimates can be compared as long as `rungs` stays the same."""
        candidate, rung = self.candidate(design), rung or self.rungs.judges[0]
        keys = [(rung, part) for part in candidate.loose_parts]
        while (needed := [key for key in keys if key not in self._solved]) and not self._stop():
            yield from self._solve_one_of(needed)
        npv_musd = sum(self._solved.get(key, Operation(math.inf)).value_musd for key in keys) - candidate.cost_musd
        if rung is Rung.SAMPLED:
            self.sampled_musd[design] = npv_musd
        return npv_musd

    def seems_better(self, design: Design, than: Design) -> Steps:
        for rung in self.rungs.judges:
            if (yield from self.estimate(design, rung)) <= (yield from self.estimate(than, rung)):
                return False
        return True

    def survey(self, design: Design, timeline: Timeline, label: str) -> Steps:
        """Gives the whole design's operation on this timeline, and its outlook, even if it misses what it owes."""
        candidate, layout = self.candidate(design), without_idle(self.catalogue.layout(design))
        solve = partial(operate, self.network, layout, timeline, self._solver, self._stop)
        cost = solve_cost(self.network, layout, len(timeline))
        operation = priced = yield Job(cost, solve, label)
        candidate.ceiling_musd = min(candidate.ceiling_musd, operation.bound_musd - candidate.cost_musd)
        if not operation.series and self.network.has_obligations:
            priced = yield Job(cost, partial(solve, elastic=True), label)
        return operation, outlook_of(self.network, timeline, [priced])

    def regroup(self, rungs: Rungs) -> None:
        """The bounds found so far still hold, but the lower rungs may now give better ones."""
        self.rungs = rungs
        self._solved = {key: operation for key, operation in self._solved.items() if key[0] is Rung.FULL}

    def _solve_one_of(self, needed: list[tuple[Rung, Layout]]) -> Steps:
        if free := self._free(needed):
            yield from self._solve(*free[0])
        else:
            yield None

    def _free(self, needed: list[tuple[Rung, Layout]]) -> list[tuple[Rung, Layout]]:
        """The solves that may start now."""
        crowded = self.rungs.learn and sum(rung is Rung.FULL for rung, _ in self._running) >= _YEARS_AT_ONCE
        return [key for key in needed if key not in self._running and not (crowded and key[0] is Rung.FULL)]

    def _best_not_waiting(self, above_musd: float) -> Candidate | None:
        """Leaves the queue whole, because the bound is read from it."""
        waiting, found = [], None
        while found is None and self._refresh() and -self._queue[0][0] > above_musd:
            candidate = self.candidates[self._queue[0][1]]
            if (needed := self._needed(candidate)) and not self._free(needed):
                waiting.append(heapq.heappop(self._queue))
            else:
                found = candidate
        for entry in waiting:
            heapq.heappush(self._queue, entry)
        return found

    def _refresh(self) -> bool:
        """Bring the top of the queue up to date, and say whether there is one."""
        while self._queue:
            stored, design = self._queue[0]
            bound_musd = self.bound_of(self.candidates[design])
            if design in self.values_musd:
                heapq.heappop(self._queue)
            elif bound_musd == -math.inf:
                self.values_musd[design] = -math.inf
            elif bound_musd < -stored:
                heapq.heapreplace(self._queue, (-bound_musd, design))
            else:
                return True
        return False

    def _needed(self, candidate: Candidate) -> list[tuple[Rung, Layout]]:
        """The solves of the lowest rung that the candidate has not finished."""
        unsolved = [part for part in candidate.loose_parts if (Rung.FULL, part) not in self._solved]
        for rung in self.rungs.lower:
            if needed := [(rung, part) for part in unsolved if (rung, part) not in self._solved]:
                return needed
        return [(Rung.FULL, part) for part in unsolved] or self._needed_in_full(candidate)

    def _needed_in_full(self, candidate: Candidate) -> list[tuple[Rung, Layout]]:
        keys = [(Rung.FULL, part) for part in candidate.parts]
        if self.bound_of(candidate) == -math.inf:
            return []
        if unsolved := [key for key in keys if key not in self._solved]:
            return unsolved
        if self._value_of(candidate) <= self.best_musd:
            return []
        return [key for key in keys if not self._solved[key].series]  # let go of, and now needed after all

    def _value_of(self, candidate: Candidate) -> float:
        solved = [self._solved.get((Rung.FULL, part), Operation(-math.inf)) for part in candidate.parts]
        return sum(each.value_musd for each in solved) - candidate.cost_musd

    def _settle(self, candidate: Candidate) -> None:
        value_musd, bound_musd = self._value_of(candidate), self.bound_of(candidate)
        self.values_musd[candidate.design] = value_musd
        if bound_musd == -math.inf:
            return
        solved = [self._solved[Rung.FULL, part] for part in candidate.parts]
        if any(each.bound_musd == math.inf for each in solved):
            self.failures += 1
            self.unproven_musd = max(self.unproven_musd, bound_musd)
        if value_musd > self.best_musd:
            links = self.catalogue.layout(candidate.design).links
            plan = make_plan(self.network, links, merged([each.series for each in solved]))
            self.best_musd, self.best_design = max(value_musd, plan.npv_musd), candidate.design
            self._found(replace(plan, binding_limits=combined(limit for each in solved for limit in each.limits)))
            if self.rungs.learn and (outlook := outlook_of(self.network, full_timeline(self.network), solved)):
                self.regroup(replace(self.rungs, outlooks=(outlook,)))

    def _solve(self, rung: Rung, part: Layout) -> Steps:
        key, rungs, network = (rung, part), self.rungs, self.network
        self._running.add(key)

        def run(elastic: bool = False) -> Operation:
            return operate(*rungs.view(rung, part), self._solver, self._stop, rung is Rung.FULL, elastic=elastic)

        cost = solve_cost(network, part, rungs.steps(rung, part))
        operation = yield Job(cost, run, rung.value)
        if rung is Rung.FULL and operation.bound_musd == -math.inf and rungs.learn and network.has_obligations:
            nearest = yield Job(cost, partial(run, elastic=True), "Finding the hours that a design cannot serve")
            if outlook := outlook_of(network, full_timeline(network), [nearest]):
                self.regroup(replace(self.rungs, failures=(outlook, *self.rungs.failures[:1])))
        self._running.discard(key)
        if rung is not Rung.SAMPLED:
            self._bounds_musd[part] = min(self._bounds_musd.get(part, math.inf), operation.bound_musd)
        if (operation.bound_musd < math.inf or not self._stop()) and (rung is Rung.FULL or rungs is self.rungs):
            self._solved[key] = operation
        if operation.series:
            self._keep_series_of(key)

    def _keep_series_of(self, key: tuple[Rung, Layout]) -> None:
        self._with_series.append(key)
        if len(self._with_series) > _SERIES_KEPT + len(self.network.buses) + len(self.network.junctions):
            oldest = self._with_series.pop(0)
            self._solved[oldest] = replace(self._solved[oldest], series={}, prices={})
