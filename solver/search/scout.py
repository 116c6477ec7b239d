"""The first design of a case where time order matters, and the drafts that are shown until there is a plan.

The light model needs good groups of steps to pick a design, and good groups come from a design's prices. So the two
take turns.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from core.plans.plan import Draft
from solver.inputs.choices import Design
from solver.inputs.timeline import Timeline
from solver.plans.operation import Operation
from solver.plans.planning import rough_plan
from solver.search.improver import NewGuide
from solver.search.jobs import Job, Steps
from solver.search.ladder import Ladder
from solver.search.mean_pipes import NO_CAUTION
from solver.search.rungs import Rung
from solver.search.spells import Outlook
from solver.search.tree import Explorer, Node

_ROUNDS = 4
_GROUPS = 200  # shared among the slots
_WORK = 0.4  # to better a rounded design
_DRAFTING = "Drafting a design"


class Scout:
    def __init__(self, ladder: Ladder, new_guide: NewGuide, show: Callable[[Draft], None]) -> None:
        self._ladder, self._new_guide, self._show = ladder, new_guide, show

    def run(self, start: Design | None) -> Steps:
        """Gives the best design that it tried, or None. The ladder is left with that design's prices."""
        ladder = self._ladder
        tried: dict[Design, float] = {}
        leading: tuple[Outlook, ...] = ()
        for _ in range(_ROUNDS):
            design = start if start is not None and not tried else (yield from self._pick())
            if design is None or design in tried:
                break
            if not tried:
                yield from self.show(design)
            timeline = ladder.rungs.for_survey()
            operation, outlook = yield from ladder.survey(design, timeline, _DRAFTING)
            value_musd = operation.value_musd - ladder.catalogue.cost_musd(design)
            latest = (outlook,) if outlook else ()
            if value_musd > max(tried.values(), default=-math.inf):
                leading, latest = latest, leading
                self._draft(design, timeline, operation)
            tried[design] = value_musd
            if operation.series:
                ladder.regroup(replace(ladder.rungs, outlooks=leading + latest))
            else:
                ladder.regroup(replace(ladder.rungs, failures=(*latest, *ladder.rungs.failures[:1])))
        ladder.regroup(replace(ladder.rungs, outlooks=leading))
        return max(tried, key=tried.__getitem__) if leading else None

    def show(self, design: Design) -> Steps:
        if self._ladder.best_musd == -math.inf:
            timeline = self._ladder.rungs.timeline(Rung.GROUPED, self._ladder.catalogue.layout(design))
            operation, _ = yield from self._ladder.survey(design, timeline, _DRAFTING)
            self._draft(design, timeline, operation)

    def _draft(self, design: Design, timeline: Timeline, operation: Operation) -> None:
        catalogue = self._ladder.catalogue
        if operation.series and self._ladder.best_musd == -math.inf:
            rough = rough_plan(catalogue.network, catalogue.layout(design).links, timeline, operation.series)
            estimate_musd = operation.value_musd - catalogue.cost_musd(design)
            self._show(Draft(rough.links, rough.electrolysers, rough.assets, estimate_musd))

    def _pick(self) -> Steps:
        catalogue = self._ladder.catalogue
        groups = self._ladder.rungs.for_light(min(max(_GROUPS // max(len(catalogue.slots), 1), 8), 40))
        cost = 0.1 * len(catalogue.slots)
        return (yield Job(cost, lambda: best_found(self._new_guide(catalogue, groups, NO_CAUTION)), _DRAFTING))


def best_found(guide: Explorer) -> Design | None:
    """The light model's best design, as far as a short search finds it."""
    root = guide.relaxation.solve(guide.slots.everything(), -math.inf)
    if root.chosen is None:
        return None
    found: list[tuple[Design, float]] = []
    if (rounded := guide.dive(guide.slots.everything(), root.start)) is not None:
        found.append((rounded, guide.relaxation.solve(guide.slots.only(rounded), -math.inf).bound_musd))
    cutoff_musd = found[0][1] if found else -math.inf
    found += guide.explore([Node(math.inf, guide.slots.everything(), root.start)], cutoff_musd, _WORK, True).designs
    return max(found, key=lambda each: each[1])[0] if found else None
