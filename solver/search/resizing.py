"""Tries each link of the best plan a little larger and smaller. The light model is too rough to choose among those."""

from solver.inputs.choices import Design
from solver.search.jobs import Steps
from solver.search.ladder import Ladder

_REACH = 2  # places up and down a corridor's choices, which are ordered by cost


def resize_links(ladder: Ladder) -> Steps:
    done = {Design()}
    while True:
        if (start := ladder.best_design) not in done:
            done.add(current := start)
            for slot in range(len(start)):
                for design in _resized(ladder, current, slot):
                    if (yield from ladder.seems_better(design, current)):
                        current = design
            if current != start and (yield from ladder.seems_better(current, ladder.best_design)):
                yield from ladder.solve_in_full(current)
        yield None


def _resized(ladder: Ladder, design: Design, slot: int) -> list[Design]:
    choices, now = ladder.catalogue.slots[slot], design[slot]
    near = [k for k, choice in enumerate(choices) if choice.link and 0 < abs(k - now) <= _REACH]
    return [(*design[:slot], k, *design[slot + 1 :]) for k in near] if choices[now].link else []
