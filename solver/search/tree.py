"""Branch and bound on the light model. It splits sets of designs until one is left, and hands that one on."""

import heapq
import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from core.profiles import Floats
from solver.choices import Design
from solver.conic import Stop
from solver.search.relaxation import Allowed, Relaxation, Relaxed, Slots

_WHOLE = 1e-6
_LEAST_STEP_MUSD = 20.0


@dataclass(frozen=True)
class Node:
    bound_musd: float
    allowed: Allowed
    origin: tuple[tuple[int, int, int], float] | None = None  # the branch that made it, and the cost that it moved


@dataclass
class Harvest:
    """What became of the nodes that were explored."""

    open_nodes: list[Node] = field(default_factory=list)
    designs: list[tuple[Design, float]] = field(default_factory=list)  # each with its bound
    pruned_musd: float = -math.inf  # the highest bound of anything dropped


class Frontier:
    """Open nodes, best bound first."""

    def __init__(self, nodes: list[Node]) -> None:
        self._heap: list[tuple[float, int, Node]] = []
        self._order = itertools.count()
        self.extend(nodes)

    def __len__(self) -> int:
        return len(self._heap)

    @property
    def bound_musd(self) -> float:
        return -self._heap[0][0] if self._heap else -math.inf

    def extend(self, nodes: list[Node]) -> None:
        for node in nodes:
            heapq.heappush(self._heap, (-node.bound_musd, -next(self._order), node))

    def pop(self, count: int) -> list[Node]:
        return [heapq.heappop(self._heap)[2] for _ in range(min(count, len(self._heap)))]


class Explorer:
    """One thread's view of the tree: its own LP, and what it has learnt about which branches lower the bound."""

    def __init__(self, relaxation: Relaxation, slots: Slots, stop: Stop) -> None:
        self.relaxation, self.slots, self._stop = relaxation, slots, stop
        self._drop = np.zeros((2, len(slots), 2))  # side × slot × (whether to build, or what): bound lost per M$ moved
        self._seen = np.zeros_like(self._drop)

    def explore(self, nodes: list[Node], cutoff_musd: float, work: float, follow_musd: float) -> Harvest:
        """Work on the nodes, best first. Stay with a child while its bound is above `follow_musd`: it solves fastest."""
        harvest, frontier, end = Harvest(), Frontier(nodes), self.relaxation.work + work
        while frontier and self.relaxation.work < end and not self._stop():
            children = self._expand(frontier.pop(1)[0], cutoff_musd, harvest)
            while (
                children and children[-1].bound_musd > follow_musd and self.relaxation.work < end and not self._stop()
            ):
                frontier.extend(children[:-1])
                children = self._expand(children[-1], cutoff_musd, harvest)
            frontier.extend(children)
        harvest.open_nodes += frontier.pop(len(frontier))[::-1]
        return harvest

    def best_designs(self, nodes: list[Node], count: int, work: float) -> list[tuple[Design, float]]:
        """The designs with the highest bounds, as far as the work allows."""
        harvest, frontier, end = Harvest(), Frontier(nodes), self.relaxation.work + work
        while frontier and len(harvest.designs) < count and self.relaxation.work < end and not self._stop():
            frontier.extend(self._expand(frontier.pop(1)[0], -math.inf, harvest))
        return harvest.designs

    def dive(self, allowed: Allowed) -> Design | None:
        """A good design, quickly: round the surest choices, solve again, and repeat."""
        slots, allowed = self.slots, allowed.copy()
        while not self._stop():
            chosen = self.relaxation.solve(allowed, -math.inf).chosen
            if chosen is None:
                return None
            splits = sorted(self._splits(chosen), key=lambda split: (split[1] > 0, split[2]))
            if not splits:
                return slots.nearest_design(chosen)
            for slot, last, below, _ in list({split[0]: split for split in splits[::-1]}.values())[
                -1 - len(splits) // 16 :
            ]:
                allowed = self._halves(allowed, slot, last)[1 if last == 0 or below < 0.7 else 0]
        return None

    def _expand(self, node: Node, cutoff_musd: float, harvest: Harvest) -> list[Node]:
        """The node's children, the more promising one last."""
        if node.bound_musd <= cutoff_musd:
            harvest.pruned_musd = max(harvest.pruned_musd, node.bound_musd)
            return []
        relaxed = self.relaxation.solve(node.allowed, cutoff_musd)
        bound_musd = min(relaxed.bound_musd, node.bound_musd)
        if node.origin and math.isfinite(lost := node.bound_musd - max(bound_musd, cutoff_musd)):
            self._drop[node.origin[0]] += lost / node.origin[1]
            self._seen[node.origin[0]] += 1
        if bound_musd <= cutoff_musd:
            harvest.pruned_musd = max(harvest.pruned_musd, bound_musd)
            return []
        if relaxed.chosen is None or relaxed.loss_musd is None:  # a failed solve proves nothing
            if self._stop():
                return [node]
            relaxed = Relaxed(bound_musd, node.allowed.astype(float), np.zeros(len(node.allowed)))
            return self._hand_on(node.allowed, relaxed, bound_musd, harvest)
        ceiling_musd = relaxed.bound_musd - relaxed.loss_musd
        hopeless = node.allowed & (ceiling_musd <= cutoff_musd) & (relaxed.chosen < _WHOLE)
        harvest.pruned_musd = max(harvest.pruned_musd, ceiling_musd[hopeless].max(initial=-math.inf))
        allowed = node.allowed & ~hopeless
        return self._branch(allowed, relaxed.chosen, bound_musd) or self._hand_on(allowed, relaxed, bound_musd, harvest)

    def _splits(self, chosen: Floats) -> list[tuple[int, int, float, float]]:
        """Each way to part a mixed slot by cost: slot, last cheap choice, their weight, and the step in cost."""
        slots, found = self.slots, []
        mixed = np.flatnonzero(np.bincount(slots.slot_of, chosen > _WHOLE) > 1)
        for slot in mixed.tolist():
            weight, cost = chosen[slots.span(slot)], slots.cost_musd[slots.span(slot)]
            used = np.flatnonzero(weight > _WHOLE).tolist()
            for cheap, dear in itertools.pairwise(used):
                below, above = weight[: cheap + 1], weight[dear:]
                step = above @ cost[dear:] / above.sum() - below @ cost[: cheap + 1] / below.sum()
                found.append((slot, (cheap + dear - 1) // 2 if cheap else 0, below.sum(), step + _LEAST_STEP_MUSD))
        return found

    def _branch(self, allowed: Allowed, chosen: Floats, bound_musd: float) -> list[Node]:
        typical = (self._drop.sum(axis=(1, 2)) + 0.3) / (self._seen.sum(axis=(1, 2)) + 1)
        rate = (self._drop + typical[:, None, None] / 2) / (self._seen + 0.5)
        best, children = -1.0, []
        for slot, last, below, step in self._splits(chosen):
            kind, moved = int(last > 0), np.maximum([(1 - below) * step, below * step], 1e-3)
            expected = rate[:, slot, kind] * moved
            if (score := (expected[0] + 1) * (expected[1] + 1)) > best:
                halves = self._halves(allowed, slot, last)
                best = score
                children = [Node(bound_musd, halves[s], ((s, slot, kind), moved[s])) for s in np.argsort(-expected)]
        return children

    def _halves(self, allowed: Allowed, slot: int, last: int) -> tuple[Allowed, Allowed]:
        span, cheap, dear = self.slots.span(slot), allowed.copy(), allowed.copy()
        cheap[span][last + 1 :] = False
        dear[span][: last + 1] = False
        return cheap, dear

    def _hand_on(self, allowed: Allowed, relaxed: Relaxed, bound_musd: float, harvest: Harvest) -> list[Node]:
        """Pass the node's design up the ladder. The rest differ from it first in one slot, or another, and so on."""
        assert relaxed.chosen is not None and relaxed.loss_musd is not None
        design = self.slots.nearest_design(relaxed.chosen)
        harvest.designs.append((design, bound_musd))
        own, rest, children = self.slots.only(design), allowed.copy(), []
        for slot in np.flatnonzero(np.bincount(self.slots.slot_of, allowed) > 1):
            span, others = self.slots.span(slot), rest.copy()
            others[span] &= ~own[span]
            ceiling_musd = relaxed.bound_musd - relaxed.loss_musd[span][others[span]].min()
            children.append(Node(min(bound_musd, ceiling_musd), others))
            rest[span] = own[span]
        return sorted(children, key=lambda child: child.bound_musd)
