"""The runners-up: the best of the designs seen that have other links than the plan."""

import math

from core.plans.plan import BuiltLink, RunnerUp
from solver.inputs.choices import Design
from solver.plans.planning import built_links
from solver.search.jobs import Steps
from solver.search.ladder import Ladder
from solver.search.rungs import Rung, solve_cost

_MOST_ESTIMATES = 12
_LONG_WAIT = 30.0  # in the costs of jobs


class Rivals:
    def __init__(self, ladder: Ladder) -> None:
        self._ladder = ladder

    def ranked(self) -> list[Design]:
        """Best first, by the most exact figure that each has."""
        ladder = self._ladder
        worth = {design: ladder.bound_of(candidate) for design, candidate in ladder.candidates.items()}
        worth |= ladder.sampled_musd | ladder.values_musd
        by_links = {ladder.catalogue.layout(ladder.best_design).links: ladder.best_design}
        for design in sorted((d for d in worth if math.isfinite(worth[d])), key=lambda d: -worth[d]):
            by_links.setdefault(ladder.catalogue.layout(design).links, design)
        return list(by_links.values())[1:]

    def estimate_leaders(self, count: int) -> Steps:
        """A bound flatters a design, so those that lead on a bound alone are looked at more closely."""
        ladder, seen = self._ladder, set[tuple[Design, Rung]]()
        for _ in range(_MOST_ESTIMATES):
            leaders = [design for design in self.ranked()[:count] if design not in ladder.values_musd]
            if not (unsure := [(d, rung) for rung in ladder.rungs.judges for d in leaders if (d, rung) not in seen]):
                return
            seen.add(unsure[0])
            yield from ladder.estimate(*unsure[0])

    def worth_solving(self, count: int) -> list[Design]:
        """The leaders, but for those whose full solve would keep the user waiting."""
        network, layout = self._ladder.network, self._ladder.catalogue.layout
        return [d for d in self.ranked()[:count] if solve_cost(network, layout(d), len(network.steps)) <= _LONG_WAIT]

    def runners_up(self, count: int) -> tuple[RunnerUp, ...]:
        """Those solved in full. Where that takes long, or the search was stopped first, bounds stand in."""
        ladder, ranked = self._ladder, self.ranked()
        solved = [RunnerUp(self._links(d), ladder.values_musd[d], True) for d in ranked if d in ladder.values_musd]
        if solved and not ladder.rungs.learn:
            return tuple(solved[:count])
        others = [d for d in ranked if d not in ladder.values_musd][:count]
        bounded = [RunnerUp(self._links(d), ladder.bound_of(ladder.candidates[d]), False) for d in others]
        return tuple(sorted(solved + bounded, key=lambda each: -each.npv_musd)[:count])

    def _links(self, design: Design) -> tuple[BuiltLink, ...]:
        catalogue = self._ladder.catalogue
        return built_links(catalogue.network, catalogue.layout(design).links)
