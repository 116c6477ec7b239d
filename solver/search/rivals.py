"""The runners-up: the best of the designs seen that have other links than the plan."""

import math

from core.plans.plan import BuiltLink, RunnerUp
from solver.inputs.choices import Design
from solver.plans.planning import built_links
from solver.search.jobs import Steps
from solver.search.ladder import Ladder

_MOST_ESTIMATES = 12


class Rivals:
    def __init__(self, ladder: Ladder) -> None:
        self._ladder = ladder

    def ranked(self) -> list[Design]:
        """Best first, by the most exact figure that each has."""
        ladder = self._ladder
        worth = {design: ladder.bound_of(candidate) for design, candidate in ladder.candidates.items()}
        worth |= ladder.estimates_musd | ladder.values_musd
        by_links = {ladder.catalogue.layout(ladder.best_design).links: ladder.best_design}
        for design in sorted((d for d in worth if math.isfinite(worth[d])), key=lambda d: -worth[d]):
            by_links.setdefault(ladder.catalogue.layout(design).links, design)
        return list(by_links.values())[1:]

    def estimate_leaders(self, count: int) -> Steps:
        """A bound flatters a design, so those that lead on a bound alone are looked at more closely."""
        ladder = self._ladder
        for _ in range(_MOST_ESTIMATES):
            leaders = self.ranked()[:count]
            if not (unsure := [d for d in leaders if d not in ladder.estimates_musd and d not in ladder.values_musd]):
                return
            yield from ladder.estimate(unsure[0])

    def runners_up(self, count: int) -> tuple[RunnerUp, ...]:
        """Those solved in full. Only if a stopped search has none such, those with the highest bounds."""
        ladder, ranked = self._ladder, self.ranked()
        if solved := [design for design in ranked if design in ladder.values_musd]:
            return tuple(RunnerUp(self._links(d), ladder.values_musd[d], True) for d in solved[:count])
        bounds = sorted(((ladder.bound_of(ladder.candidates[d]), d) for d in ranked), reverse=True)
        return tuple([RunnerUp(self._links(d), bound, False) for bound, d in bounds if math.isfinite(bound)][:count])

    def _links(self, design: Design) -> tuple[BuiltLink, ...]:
        catalogue = self._ladder.catalogue
        return built_links(catalogue.network, catalogue.layout(design).links)
