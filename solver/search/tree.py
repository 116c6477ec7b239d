"""Branch and bound on the light model. It splits sets of designs until one is left, and hands that one on."""

import heapq
import itertools
import math
from dataclasses import dataclass, field, replace

import numpy as np

from solver.engines.conic import Stop
from solver.inputs.choices import Design
from solver.search.branching import Experience, Split, score, splits_of
from solver.search.lp import Start
from solver.search.relaxation import WHOLE, Allowed, Relaxation, Relaxed, Slots

_ROUND_UP_BELOW = 0.7  # too small a link costs more than too large a one


@dataclass(frozen=True)
class Node:
    bound_musd: float
    allowed: Allowed
    start: Start | None = None
    origin: tuple[Split, int] | None = None  # the split and the side that made it, until it is solved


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

    def peek(self) -> Node:
        return self._heap[0][2]

    def pop(self, count: int) -> list[Node]:
        return [heapq.heappop(self._heap)[2] for _ in range(min(count, len(self._heap)))]


class Explorer:
    """One thread's view of the tree: its own LP, and what it has learnt about which branches lower the bound."""

    def __init__(self, relaxation: Relaxation, slots: Slots, stop: Stop, trials: int) -> None:
        """At each node it may try up to `trials` splits that it does not know yet."""
        self.relaxation, self.slots, self._stop, self._trials = relaxation, slots, stop, trials
        self._experience = Experience(slots)

    def explore(self, nodes: list[Node], cutoff_musd: float, work: float, depth_first: bool = False) -> Harvest:
        """Work on the nodes, best first. Depth first reaches whole designs sooner, and lowers the bound later."""
        harvest, frontier, end = Harvest(), Frontier(nodes), self.relaxation.work + work
        while frontier and self.relaxation.work < end and not self._stop():
            children = self._expand(frontier.pop(1)[0], cutoff_musd, harvest)
            while depth_first and children and self.relaxation.work < end and not self._stop():
                frontier.extend(children[:-1])
                children = self._expand(children[-1], cutoff_musd, harvest)
            frontier.extend(children)
        harvest.open_nodes += frontier.pop(len(frontier))[::-1]
        return harvest

    def best_designs(self, allowed: Allowed, count: int, work: float) -> list[tuple[Design, float]]:
        """The designs with the highest bounds, as far as the work allows."""
        harvest, frontier = Harvest(), Frontier([Node(math.inf, allowed)])
        end = self.relaxation.work + work
        while frontier and len(harvest.designs) < count and self.relaxation.work < end and not self._stop():
            frontier.extend(self._expand(frontier.pop(1)[0], -math.inf, harvest))
        return harvest.designs

    def dive(self, allowed: Allowed, start: Start | None) -> Design | None:
        """A good design, quickly: round the surest choices, solve again, and repeat."""
        relaxed = self.relaxation.solve(allowed, -math.inf, start)
        while relaxed.chosen is not None and not self._stop():
            splits = sorted(splits_of(self.slots, relaxed.chosen), key=lambda split: (split.kind, split.cheap_weight))
            if not splits:
                return self.slots.nearest_design(relaxed.chosen)
            *others, surest = list({split.slot: split for split in splits[::-1]}.values())[-1 - len(splits) // 16 :]
            for split in others:
                allowed = split.halves(self.slots, allowed)[int(split.cheap_weight < _ROUND_UP_BELOW)]
            allowed, relaxed = self._rounded(allowed, relaxed, surest)
        return None

    def _rounded(self, allowed: Allowed, parent: Relaxed, split: Split) -> tuple[Allowed, Relaxed]:
        """The other side is tried too, if the likely one loses more than the other would cost."""
        side, halves = int(split.cheap_weight < _ROUND_UP_BELOW), split.halves(self.slots, allowed)
        likely = self.relaxation.solve(halves[side], -math.inf, parent.start)
        if parent.bound_musd - likely.bound_musd > split.moved_musd[1 - side]:
            other = self.relaxation.solve(halves[1 - side], likely.bound_musd, parent.start)
            if other.chosen is not None:
                return halves[1 - side], other
        return halves[side], likely

    def _expand(self, node: Node, cutoff_musd: float, harvest: Harvest) -> list[Node]:
        """The node's children, the more promising one last."""
        if node.bound_musd <= cutoff_musd:
            harvest.pruned_musd = max(harvest.pruned_musd, node.bound_musd)
            return []
        relaxed = self._solve(node, cutoff_musd)
        bound_musd = min(relaxed.bound_musd, node.bound_musd)
        if bound_musd <= cutoff_musd:
            harvest.pruned_musd = max(harvest.pruned_musd, bound_musd)
            return []
        if relaxed.chosen is None or relaxed.loss_musd is None:  # a failed solve proves nothing
            if self._stop():
                return [node]
            relaxed = Relaxed(bound_musd, node.allowed.astype(float), np.zeros(len(node.allowed)))
            return self._hand_on(node.allowed, relaxed, bound_musd, harvest)
        ceiling_musd = relaxed.bound_musd - relaxed.loss_musd
        hopeless = node.allowed & (ceiling_musd <= cutoff_musd) & (relaxed.chosen < WHOLE)
        harvest.pruned_musd = max(harvest.pruned_musd, ceiling_musd[hopeless].max(initial=-math.inf))
        allowed = node.allowed & ~hopeless
        if splits := splits_of(self.slots, relaxed.chosen):
            return self._branch(Node(bound_musd, allowed, relaxed.start), splits, cutoff_musd)
        return self._hand_on(allowed, relaxed, bound_musd, harvest)

    def _solve(self, node: Node, cutoff_musd: float) -> Relaxed:
        relaxed = self.relaxation.solve(node.allowed, cutoff_musd, node.start)
        if node.origin:
            self._experience.learn(*node.origin, node.bound_musd - max(relaxed.bound_musd, cutoff_musd))
        return relaxed

    def _branch(self, parent: Node, splits: list[Split], cutoff_musd: float) -> list[Node]:
        options = []
        for rank, (split, drops_musd) in enumerate(self._experience.ranked(splits)[: self._trials + 1]):
            halves = split.halves(self.slots, parent.allowed)
            children = [replace(parent, allowed=half, origin=(split, side)) for side, half in enumerate(halves)]
            if rank < self._trials and len(splits) > 1 and not self._experience.trusts(split) and not self._stop():
                children = [self._tried(child, cutoff_musd) for child in children]
                drops_musd = parent.bound_musd - np.maximum([child.bound_musd for child in children], cutoff_musd)
            options.append((score(drops_musd), [children[side] for side in np.argsort(-drops_musd)]))
        return max(options, key=lambda option: option[0])[1]

    def _tried(self, node: Node, cutoff_musd: float) -> Node:
        relaxed = self._solve(node, cutoff_musd)
        return Node(min(node.bound_musd, relaxed.bound_musd), node.allowed, relaxed.start or node.start)

    def _hand_on(self, allowed: Allowed, relaxed: Relaxed, bound_musd: float, harvest: Harvest) -> list[Node]:
        """Pass the node's design up the ladder. The rest differ from it first in one slot, or another, and so on."""
        assert relaxed.chosen is not None and relaxed.loss_musd is not None
        design = self.slots.nearest_design(relaxed.chosen)
        harvest.designs.append((design, bound_musd))
        own, rest, children = self.slots.only(design), allowed.copy(), []
        for slot in np.flatnonzero(np.bincount(self.slots.slot_of, allowed) > 1).tolist():
            span, others = self.slots.span(slot), rest.copy()
            others[span] &= ~own[span]
            ceiling_musd = relaxed.bound_musd - relaxed.loss_musd[span][others[span]].min()
            children.append(Node(min(bound_musd, ceiling_musd), others, relaxed.start))
            rest[span] = own[span]
        return sorted(children, key=lambda child: child.bound_musd)
