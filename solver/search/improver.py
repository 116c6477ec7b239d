"""Finds good designs in large networks, long before the tree would, by redesigning a few routes at a time."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np

from solver.inputs.choices import Catalogue, Design
from solver.inputs.timeline import Timeline
from solver.search.jobs import Job, Steps
from solver.search.ladder import Ladder
from solver.search.mean_pipes import Caution
from solver.search.relaxation import Allowed
from solver.search.rungs import Rungs
from solver.search.sites import Sites
from solver.search.tree import Explorer, Node

_GROUPS, _GROUPS_IN_ORDER = 12, 24
_DRAFT_GROUPS = 260  # shared among the slots
_DRAFT_CAUTION, _CAUTION = Caution(pipe_share=0.7), Caution(unbuffered=0.7)
_QUICK_SLOTS, _DRAFT_WORK = 20, 1.5
_WORK = 0.1  # for each slot of an area that is visited
_TRIED_PER_VISIT = 4
_SLACK = 0.008  # the guide is rough, so designs that it rates this much lower are still worth a try
_USUAL_AREAS = 10  # with more, each matters less to the whole, and the slack shrinks
_WORTH_A_FULL_SOLVE = 0.01  # a smaller gain waits until the gains pause
_PAUSE_VISITS = 4

NewGuide = Callable[[Catalogue, Timeline, Caution], Explorer]  # on a light model with these groups


class Improver:
    """A light model that allows for limited linepack is its guide, and the cone model on fewer steps its judge."""

    def __init__(self, catalogue: Catalogue, ladder: Ladder, new_guide: NewGuide) -> None:
        self._catalogue, self._ladder, self._new_guide, self._sites = catalogue, ladder, new_guide, Sites(catalogue)
        self._areas = self._sites.areas()
        self._tried: set[Design] = set()
        self._proposed: Design | None = None
        self._work = 0.0

    def draft(self, allowed: Allowed) -> Steps:
        """Gives a design to start from, or None if the guide finds none."""
        draft = partial(self._draft, allowed, self._ladder.rungs)
        return (yield Job(0.03 * len(self._catalogue.slots), draft, "Drafting a design"))

    def run(
        self, start: Design, propose: Callable[[Design], None], gained: Callable[[Design], Iterable[Job | None]]
    ) -> Steps:
        """Visits each site's area in turn, and then each pair of neighbours. Ends when none of them gains.

        Where a full solve takes long, a design is proposed only when the gains pause.
        """
        pairs = [sorted({*a, *b}) for a, b in itertools.combinations(self._areas, 2) if set(a) & set(b)]
        next_area, next_pair, estimate = itertools.cycle(self._areas), itertools.cycle(pairs), self._ladder.estimate
        current, fruitless, patient = start, 0, self._ladder.rungs.learn
        self._tried.add(start)
        if self._proposed is None:
            propose(start)
            self._proposed = start
        while fruitless < len(self._areas) + len(pairs):
            area = next(next_area if fruitless < len(self._areas) else next_pair)
            visit = partial(self._rivals, current, area, self._ladder.rungs)
            fruitless += 1
            for design in (yield Job(3 * _WORK, visit, "Improving the design", lambda: self._work)):
                self._tried.add(design)
                if (yield from estimate(design)) > (yield from estimate(current)):
                    current, fruitless = design, 0
            if not fruitless:
                yield from gained(current)
            paused = fruitless >= min(_PAUSE_VISITS, len(self._areas))
            if paused or not patient:
                before_musd = yield from estimate(self._proposed)
                now_musd = yield from estimate(current)
                if now_musd - before_musd > (0 if paused else _WORTH_A_FULL_SOLVE * abs(now_musd)):
                    propose(current)
                    self._proposed = current

    def _draft(self, allowed: Allowed, rungs: Rungs) -> Design | None:
        """The guide's best where that is quick to find. Otherwise a rounded one with no loops, which solves fast."""
        count = len(self._catalogue.slots)
        groups = min(max(_DRAFT_GROUPS // max(count, 1), 4), 16)
        guide = self._new_guide(self._catalogue, rungs.for_light(groups), _DRAFT_CAUTION)
        slots, best = guide.slots, guide.best_designs(allowed, 1, _DRAFT_WORK if count <= _QUICK_SLOTS else 0)
        design = best[0][0] if best else None
        if design is None and (root := guide.relaxation.solve(allowed, -math.inf)).chosen is not None:
            closed = np.isin(slots.slot_of, self._sites.loop_slots(1 - root.chosen[slots.first]))
            closed &= allowed[slots.first][slots.slot_of]  # a slot that must build stays open
            closed[slots.first] = False
            design = guide.dive(allowed & ~closed, root.start)
        return design

    def _rivals(self, current: Design, area: Sequence[int], rungs: Rungs) -> list[Design]:
        """The untried designs that differ only in the area, and that the guide likes best."""
        groups = rungs.for_light(_GROUPS_IN_ORDER if rungs.network.needs_time_order else _GROUPS)
        guide = self._new_guide(self._catalogue.fixed_outside(area, current), groups, _CAUTION)
        inside = [slot in area for slot in range(len(current))]
        own = guide.relaxation.solve(guide.slots.only(tuple(np.where(inside, current, 0))), -math.inf)
        cutoff_musd = -math.inf
        if math.isfinite(own.bound_musd):
            cutoff_musd = own.bound_musd - _SLACK * min(_USUAL_AREAS / len(self._areas), 1) * abs(own.bound_musd)
        nodes = [Node(math.inf, guide.slots.everything(), own.start)]
        found: dict[Design, float] = {}
        for _ in area:
            harvest = guide.explore(nodes, cutoff_musd, _WORK, depth_first=True)
            whole = {tuple(np.where(inside, design, current).tolist()): value for design, value in harvest.designs}
            found |= {design: value for design, value in whole.items() if design not in self._tried}
            if len(found) >= _TRIED_PER_VISIT:
                cutoff_musd = max(cutoff_musd, sorted(found.values())[-_TRIED_PER_VISIT])
            nodes = harvest.open_nodes
        self._work = guide.relaxation.work
        return sorted(found, key=lambda design: -found[design])[:_TRIED_PER_VISIT]
