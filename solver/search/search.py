"""Shares the time between the tree, the ladder and the improver, and keeps the best plan and the bound."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.network import Network
from core.plan import Plan, RunnerUp, Status, relative_gap
from core.problems import NoPlanError
from core.solving import Progress, Report, Settings
from solver.choices import Catalogue, Design
from solver.conic import ConeSolver, Stop
from solver.diagnosis import explain_no_plan, surely_no_plan
from solver.planning import built_links
from solver.search.curves import Curves
from solver.search.grouping import grouped
from solver.search.improver import Improver, draft
from solver.search.jobs import Activity, Job, Steps, run_all
from solver.search.ladder import Ladder
from solver.search.light import LightModel, simple_bound_musd
from solver.search.relaxation import Relaxation, Slots
from solver.search.tree import Explorer, Frontier, Harvest, Node
from solver.timeline import full_timeline

_TREE_WORK = 0.25  # per job
_NODES_PER_JOB = 12
_TRIALS = 8
_GUIDE_PIPE_MARGIN = 0.85
_SMALL_SLOTS = 5  # up to here the tree finds good designs by itself
_PATIENCE = 30.0  # tree work after which even a small case gets the improver
_REPORT_EVERY_S = 0.25


class Search:
    def __init__(
        self, network: Network, settings: Settings, solver: ConeSolver, report: Report, stop: Stop, started: float
    ) -> None:
        self.settings, self._report, self._cancelled, self._started = settings, report, stop, started
        self.catalogue, self.timeline = Catalogue(network), full_timeline(network)
        self.slots, self.curves = Slots(self.catalogue), Curves(network)
        self.ladder = Ladder(self.catalogue, self.timeline, solver, self._halted, self._found)
        self._fixed = self.slots.sizes.max(initial=1) == 1
        self.best: Plan | None = None
        self._frontier = Frontier([Node(simple_bound_musd(self.catalogue, self.timeline), self.slots.everything())])
        self._lent_musd: dict[int, float] = {}  # by explorer: the best bound among the nodes that it has out
        self._pruned_musd, self._tree_work = -math.inf, 0.0
        self._explorers: list[Explorer] = []
        self._proposals: deque[Design] = deque()
        self._first_plan_seconds, self._reported = 0.0, -math.inf
        self._closing, self._hopeless = False, False

    def run(self, start: Design | None) -> Plan:
        """`start` is a design to try first, such as the last plan's."""
        if start is not None or self._fixed:
            self._proposals.append(start or (0,) * len(self.slots))
        threads = range(max(self.settings.threads, 1))
        activities = [Activity(self._solve_proposals(), 4), Activity(self._improve(start), 2)]
        activities += [Activity(self._branch(k), 1) for k in threads] + [Activity(self._climb(), 4) for _ in threads]
        self._run(activities, self._proven)
        if self.best is None:
            raise NoPlanError(self._why_no_plan())
        finished = not self._stopped()
        if finished and not self._fixed and self.settings.runners_up:
            self._solve_runners_up()
        return self._final(finished)

    @property
    def bound_musd(self) -> float:
        return max(self._tree_bound_musd, self._pruned_musd, self.ladder.bound_musd, self.ladder.best_musd)

    @property
    def _tree_bound_musd(self) -> float:
        return max([self._frontier.bound_musd, *self._lent_musd.values()])

    @property
    def _cutoff_musd(self) -> float:
        """A design that is worth no more than this is not needed."""
        best_musd = self.ladder.best_musd
        return best_musd + 0.999 * self.settings.gap * max(abs(best_musd), 1) if self.best else -math.inf

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _seconds_left(self) -> float:
        limit_s = self.settings.time_limit_s
        return 0.0 if self._cancelled() else math.inf if limit_s is None else limit_s - self._seconds()

    def _stopped(self) -> bool:
        return self._seconds_left() <= 0

    def _halted(self) -> bool:
        """Running jobs give up once their results are no longer wanted."""
        return self._closing or self._stopped()

    def _proven(self) -> bool:
        return self._hopeless or (self.best is not None and self.bound_musd <= self._cutoff_musd)

    def _run(self, activities: list[Activity], enough: Callable[[], bool]) -> None:
        def done() -> bool:
            self._closing = self._stopped() or enough()
            return self._closing

        run_all(activities, max(self.settings.threads, 1), done, self._tick)
        self._closing = False

    def _tick(self, activity: str, plan: Plan | None = None) -> None:
        if plan or self._seconds() - self._reported >= _REPORT_EVERY_S:
            self._reported = self._seconds()
            bound_musd = self.bound_musd if self.bound_musd > -math.inf else None
            self._report(
                Progress(self._seconds(), self.best.npv_musd if self.best else None, bound_musd, activity, plan)
            )

    def _found(self, plan: Plan) -> None:
        self._first_plan_seconds = self._first_plan_seconds or self._seconds()
        plan = replace(plan, status="cancelled", seconds=self._seconds(), first_plan_seconds=self._first_plan_seconds)
        self.best = plan.bounded_by(self.bound_musd)
        self._tick("Found a better plan", self.best)

    def _new_explorer(self, groups: int, trials: int, pipe_margin: float = 1.0) -> Explorer:
        light = LightModel(self.catalogue, grouped(self.timeline, groups), self.curves, pipe_margin)
        return Explorer(Relaxation(light, self.timeline, self._seconds_left), self.slots, self._halted, trials)

    def _groups(self) -> int:
        """Fewer groups for more corridors, to keep the LP quick."""
        return max(min(520 // max(len(self.slots), 1), 32), 4)

    def _solve_proposals(self) -> Steps:
        while True:
            if self._proposals:
                design = self._proposals.pop()
                self._proposals.clear()  # a later proposal is a better one
                yield from self.ladder.solve_in_full(design)
                if self.best is None:
                    yield from self._doubt()
            yield None

    def _doubt(self) -> Steps:
        """The first design cannot run. Try the cheapest; and find out whether any can, before trying them all."""
        yield from self.ladder.solve_in_full((0,) * len(self.slots))
        if self.best is None:
            self._hopeless = yield Job(1.0, partial(surely_no_plan, self.catalogue, self._halted), "Checking limits")

    def _branch(self, number: int) -> Steps:
        while (number and len(self._frontier) < 2 * _NODES_PER_JOB) or (self._fixed and self._proposals):
            yield None
        trials = _TRIALS if len(self.slots) > _SMALL_SLOTS else 0
        explorer = yield Job(0.02 * len(self.slots), partial(self._new_explorer, self._groups(), trials), "Setting up")
        self._explorers.append(explorer)
        while True:
            if self._frontier.bound_musd > max(self._cutoff_musd, self.ladder.bound_musd if number else -math.inf):
                yield from self._explore(number, explorer)
            yield None

    def _explore(self, number: int, explorer: Explorer) -> Steps:
        self._lent_musd[number] = self._frontier.bound_musd
        diving = not self.ladder.candidates and len(self.slots) <= _SMALL_SLOTS
        explore = partial(explorer.explore, self._frontier.pop(_NODES_PER_JOB), self._cutoff_musd, _TREE_WORK, diving)
        harvest: Harvest = yield Job(_TREE_WORK, explore, "Searching designs")
        self._tree_work += _TREE_WORK
        self._frontier.extend(harvest.open_nodes)
        self._pruned_musd = max(self._pruned_musd, harvest.pruned_musd)
        for design, bound_musd in harvest.designs:
            self.ladder.add(design, bound_musd)
        del self._lent_musd[number]
        if diving and harvest.designs:
            self._proposals.append(max(harvest.designs, key=lambda found: found[1])[0])

    def _climb(self) -> Steps:
        """Best bound first: a design waits while the tree may still hold a better one."""
        while True:
            waiting = self.best is None and not self.ladder.values_musd and len(self.slots) <= _SMALL_SLOTS
            if not waiting and (steps := self.ladder.next_step(max(self._cutoff_musd, self._tree_bound_musd - 1e-6))):
                yield from steps
            yield None

    def _improve(self, start: Design | None) -> Steps:
        while len(self.slots) <= _SMALL_SLOTS and self._tree_work < _PATIENCE:
            yield None
        make_guide = partial(self._new_explorer, max(self._groups() // 2, 4), 0, _GUIDE_PIPE_MARGIN)
        guide = yield Job(0.02 * len(self.slots), make_guide, "Setting up")
        values = self.ladder.values_musd
        start = max(values, key=values.__getitem__) if self.best else start
        if start is None:
            start = yield Job(0.08 * len(self.slots), partial(draft, guide), "Drafting a design")
        if start is not None:
            self._proposals.append(start)
            yield from Improver(self.catalogue, self.ladder, guide).run(start, self._proposals.append)

    def _solve_runners_up(self) -> None:
        wanted = self.settings.runners_up
        if len(self._rivals()) < wanted and self._explorers:  # the bounds were so tight that the tree dropped them all
            for design, bound_musd in self._explorers[0].best_designs(wanted + 1, 4 * _TREE_WORK):
                candidate = self.ladder.candidate(design)
                candidate.ceiling_musd = min(candidate.ceiling_musd, bound_musd)
        self._run(
            [Activity(self.ladder.solve_in_full(design), 1) for design, _ in self._rivals()[:wanted]], lambda: False
        )

    def _rivals(self) -> list[tuple[Design, RunnerUp]]:
        """The designs with other links than the best plan's, best first."""
        assert self.best
        found: dict[object, tuple[Design, RunnerUp]] = {}
        ladder = self.ladder
        worth = {design: ladder.values_musd.get(design, ladder.bound_of(c)) for design, c in ladder.candidates.items()}
        for design in sorted((d for d in worth if math.isfinite(worth[d])), key=lambda d: -worth[d])[:50]:
            links = built_links(self.catalogue.network, self.catalogue.layout(design).links)
            if links != self.best.links:
                found.setdefault(links, (design, RunnerUp(links, worth[design], design in ladder.values_musd)))
        return list(found.values())

    def _final(self, finished: bool) -> Plan:
        assert self.best
        plan, notes = self.best.bounded_by(self.bound_musd), []
        proven = relative_gap(self.ladder.best_musd, self.bound_musd) <= self.settings.gap
        status: Status = "optimal" if proven else "cancelled" if self._cancelled() else "time_limit"
        if finished and not proven:
            notes.append(
                f"{self.ladder.failures} design(s) could not be solved accurately, so the gap could not be closed. "
                "The bound still covers them. Look for very large or very small numbers in the case."
            )
        rivals = sorted((rival for _, rival in self._rivals()), key=lambda rival: not rival.exact)
        return replace(plan, status=status, runners_up=tuple(rivals[: self.settings.runners_up]), notes=tuple(notes))

    def _why_no_plan(self) -> str:
        if self._cancelled():
            return "Stopped before any plan was found."
        if self._stopped():
            return "No plan was found within the time limit."
        if self.ladder.failures:
            return "No design could be solved accurately. Look for very large or very small numbers in the case."
        return explain_no_plan(self.catalogue)
