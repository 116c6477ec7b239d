"""Finds good designs in large networks, long before the tree would: it redesigns a few neighbouring routes at a time."""

import math
from collections.abc import Callable

import numpy as np

from solver.choices import Catalogue, Design
from solver.search.jobs import Job, Steps
from solver.search.ladder import Ladder
from solver.search.relaxation import Allowed
from solver.search.tree import Explorer, Harvest, Node

_WORK = 0.25  # per job
_QUICK_SLOTS, _DRAFT_WORK = 20, 1.5
_JOBS_PER_VISIT = 6
_TRIED_PER_VISIT = 3
_SLACK = 0.006  # the guide is rough, so designs that it rates this much lower are still worth a try
_WORTH_A_FULL_SOLVE = 0.01  # a smaller gain waits until the gains pause
_PAUSE_VISITS = 3


def draft(guide: Explorer) -> Design | None:
    """A first design: the guide's best where that is quick to find, and otherwise a rounded one."""
    best = guide.best_designs(1, _DRAFT_WORK) if len(guide.slots) <= _QUICK_SLOTS else []
    return best[0][0] if best else guide.dive()


class Improver:
    """`guide` is an explorer whose pipes are derated, to stand in for their limited linepack."""

    def __init__(self, catalogue: Catalogue, ladder: Ladder, guide: Explorer) -> None:
        self._ladder, self._guide, self._slots = ladder, guide, guide.slots
        self._areas = _areas(catalogue)
        self._estimates: dict[Design, float] = {}

    def run(self, start: Design, propose: Callable[[Design], None]) -> Steps:
        """Ends after two rounds of every area with no gain."""
        current, fruitless, visit = start, 0, 0
        proposed_musd = self._estimates[start] = yield from self._ladder.estimate(start)
        while fruitless < 2 * len(self._areas):
            area = self._areas[visit % len(self._areas)]
            visit, fruitless = visit + 1, fruitless + 1
            allowed = self._slots.only(current) | np.isin(self._slots.slot_of, area)
            for design in (yield from self._rivals(current, allowed)):
                self._estimates[design] = yield from self._ladder.estimate(design)
                if self._estimates[design] > self._estimates[current]:
                    current, fruitless = design, 0
            gain_musd = self._estimates[current] - proposed_musd
            paused = fruitless >= min(_PAUSE_VISITS, len(self._areas))
            if gain_musd > (0 if paused else _WORTH_A_FULL_SOLVE * abs(self._estimates[current])):
                proposed_musd = self._estimates[current]
                propose(current)

    def _rivals(self, current: Design, allowed: Allowed) -> Steps:
        """Gives the untried designs in the area that the guide likes best."""
        guide, only_current = self._guide, self._slots.only(current)
        own = yield Job(0.05, lambda: guide.relaxation.solve(only_current, -math.inf), "Improving the design")
        cutoff_musd = own.bound_musd - _SLACK * abs(own.bound_musd) if math.isfinite(own.bound_musd) else -math.inf
        nodes, found = [Node(math.inf, allowed, own.start)], {}
        for _ in range(_JOBS_PER_VISIT):

            def explore(nodes: list[Node] = nodes, cutoff_musd: float = cutoff_musd) -> Harvest:
                return guide.explore(nodes, cutoff_musd, _WORK, depth_first=True)

            harvest = yield Job(_WORK, explore, "Improving the design")
            found |= {design: value for design, value in harvest.designs if design not in self._estimates}
            if len(found) >= _TRIED_PER_VISIT:
                cutoff_musd = max(cutoff_musd, sorted(found.values())[-_TRIED_PER_VISIT])
            if not (nodes := harvest.open_nodes):
                break
        return sorted(found, key=lambda design: -found[design])[:_TRIED_PER_VISIT]


def _areas(catalogue: Catalogue) -> list[list[int]]:
    """For each site, the slots of the corridors that touch it, and its fixed costs. An electrolyser makes one site."""
    network = catalogue.network
    site_of_junction = {item.junction: ("bus", item.bus) for item in network.electrolysers}
    areas: dict[tuple[str, str], list[int]] = {}
    for position, slot in enumerate(catalogue.slots):
        dearest = slot[-1]
        if len(slot) == 1:
            continue
        if link := dearest.link:
            ends = (link.corridor.from_, link.corridor.to)
            is_pipe = link.technology == "pipeline"
            sites = [site_of_junction.get(end, ("junction", end)) if is_pipe else ("bus", end) for end in ends]
        elif dearest.station is not None:
            sites = [("bus", network.electrolysers[dearest.station].bus)]
        else:
            sites = [("bus", network.buses[dearest.svc or 0].name)]
        for site in dict.fromkeys(sites):
            areas.setdefault(site, []).append(position)
    return [area for area in areas.values() if not any(set(area) < set(other) for other in areas.values())]
