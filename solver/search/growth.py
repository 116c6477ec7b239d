"""The tree as a whole: its open nodes, and the explorers that take them out a few at a time."""

import math
from functools import partial

from solver.inputs.ceilings import simple_bound_musd
from solver.inputs.timeline import Timeline
from solver.search.improver import NewGuide
from solver.search.jobs import Job, Steps
from solver.search.ladder import Ladder
from solver.search.mean_pipes import NO_CAUTION
from solver.search.relaxation import Slots
from solver.search.rungs import Rungs
from solver.search.tree import Explorer, Frontier, Harvest, Node

WORK = 0.25  # per job
_NODES_PER_JOB = 12
_UNIT_SLOTS = 40  # with so many, the root takes about one unit of work
_GROUPS = 520  # shared among the slots, to keep the LP quick


class Growth:
    def __init__(self, ladder: Ladder, new_explorer: NewGuide) -> None:
        self._ladder, self._new_explorer, self.slots = ladder, new_explorer, Slots(ladder.catalogue)
        self.frontier = Frontier([Node(simple_bound_musd(ladder.catalogue), self.slots.everything())])
        self.pruned_musd, self.work = -math.inf, 0.0
        self.explorers: dict[int, Explorer] = {}
        self._made_for: dict[int, Rungs] = {}
        self._lent_musd: dict[int, float] = {}  # by explorer: the best bound among the nodes that it has out
        self._expected_work = (len(self.slots) / _UNIT_SLOTS) ** 2  # a large case's node outlasts a job's budget

    @property
    def bound_musd(self) -> float:
        """Of the nodes that are still open."""
        return max([self.frontier.bound_musd, *self._lent_musd.values()])

    @property
    def has_work_for_two(self) -> bool:
        return len(self.frontier) >= 2 * _NODES_PER_JOB

    def is_ready(self, number: int) -> bool:
        return self._made_for[number] is self._ladder.rungs or not self._ladder.rungs.learn

    def set_up(self, number: int) -> Steps:
        """After the steps are grouped anew, an explorer gets a new LP and keeps what it has learnt."""
        rungs = self._ladder.rungs
        make = partial(self._new_explorer, self._ladder.catalogue, self._groups(), NO_CAUTION)
        explorer = yield Job(0.02 * len(self.slots), make, "Setting up")
        self.explorers.setdefault(number, explorer).relaxation = explorer.relaxation
        self._made_for[number] = rungs

    def explore(self, number: int, cutoff_musd: float, budget: float, diving: bool) -> Steps:
        """Gives the designs that were handed to the ladder, each with its bound."""
        explorer, self._lent_musd[number] = self.explorers[number], self.frontier.bound_musd
        explore = partial(explorer.explore, self.frontier.pop(_NODES_PER_JOB), cutoff_musd, budget, diving)
        before = explorer.relaxation.work

        def work() -> float:
            return explorer.relaxation.work - before

        harvest: Harvest = yield Job(max(budget, self._expected_work), explore, "Searching designs", work)
        self.work += work()
        self._expected_work = work() / 2  # on the low side: a job that is overrated hands in late
        self.frontier.extend(harvest.open_nodes)
        self.pruned_musd = max(self.pruned_musd, harvest.pruned_musd)
        for design, bound_musd in harvest.designs:
            self._ladder.add(design, bound_musd)
        del self._lent_musd[number]
        return harvest.designs

    def _groups(self) -> Timeline:
        rungs = self._ladder.rungs
        return rungs.for_light(max(min(_GROUPS // max(len(self.slots), 1), 64 if rungs.learn else 32), 10))
