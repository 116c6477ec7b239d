"""A sweep of one parameter: the NPV curve of each design that wins somewhere, and where the curves cross.

The sweep's own points give only the winner's NPV. A design's curve goes on through `rival_points`, which force it.
"""

import itertools
from dataclasses import dataclass

from core.sweeps.design import MIX_COLOURS, Design
from core.sweeps.results import Results
from core.sweeps.sweep import Point

REACH = 3  # how many values beyond its wins a design is followed
_AS_A_LINE = {MIX_COLOURS["hvac", "pipeline"]: "#A39500"}  # a thin yellow line is lost on white


@dataclass(frozen=True)
class Sample:
    value: float
    npv_musd: float
    point: Point


@dataclass(frozen=True)
class Curve:
    design: Design
    samples: tuple[Sample, ...]


@dataclass(frozen=True)
class BreakEven:
    between: tuple[float, float]  # two neighbouring values of the sweep
    what: str
    value: float | None = None  # by straight lines between the two; None if a design has no plan at one of them
    npv_musd: float = 0.0


def axis(results: Results) -> dict[float, Point]:
    """The sweep's points by value, rising."""
    parameter, held = results.sweep.varied[0], results.sweep.held
    return {value: Point.at(*held, parameter.at(value)) for value in sorted(parameter.values)}


def rival_points(results: Results) -> list[Point]:
    """Each winning design, forced at the nearby values where another one wins."""
    if results.sweep.chart != "curves" or results.sweep.varied[0].target.column.endswith("_count"):
        return []  # forcing a design would overwrite a swept count
    points = list(axis(results).values())
    rivals = []
    for index, point in enumerate(points):
        design = results.design(point)
        for near in points[max(index - REACH, 0) : index + REACH + 1]:
            if design and results.design(near) not in (design, None):
                rivals.append(Point(near.changes, design))
    return list(dict.fromkeys(rivals))


def curves(results: Results) -> list[Curve]:
    """In the order in which the designs first win."""
    points = axis(results)
    found = []
    for design in dict.fromkeys(filter(None, map(results.design, points.values()))):
        samples = (_sample(results, design, value, point) for value, point in points.items())
        found.append(Curve(design, tuple(filter(None, samples))))
    return found


def curve_colours(found: list[Curve]) -> list[str]:
    """A design has its technologies' colour, unless an earlier design took it."""
    colours: list[str] = []
    own = [MIX_COLOURS[curve.design.technologies] for curve in found]
    spare = [colour for colour in ("#E69F00", "#CC79A7", "#56B4E9", *MIX_COLOURS.values()) if colour not in own]
    spare = list(dict.fromkeys(spare))
    for colour in own:
        colours.append(spare.pop(0) if colour in colours and spare else colour)
    return [_AS_A_LINE.get(colour, colour) for colour in colours]


def break_evens(results: Results) -> list[BreakEven]:
    """Where the winning design changes, and where the NPV passes zero."""
    npv = {curve.design: {sample.value: sample.npv_musd for sample in curve.samples} for curve in curves(results)}
    winners = [(value, design) for value, point in axis(results).items() if (design := results.design(point))]
    found = []
    for (low, before), (high, after) in itertools.pairwise(winners):
        if before != after:
            what = f"{before.label_beside(after)} gives way to {after.label_beside(before)}"
            found.append(_crossing(low, high, npv[before], npv[after], what))
        best = {low: npv[before][low], high: npv[after][high]}
        if min(best.values()) < -1e-3 and max(best.values()) > 1e-3:
            found.append(_crossing(low, high, best, {low: 0.0, high: 0.0}, "the NPV passes zero"))
    return found


def break_even_text(results: Results, break_even: BreakEven) -> str:
    parameter = results.sweep.varied[0]
    unit = "" if parameter.scaled else f" {parameter.target.field.unit}".rstrip()
    if break_even.value is None:
        low, high = map(parameter.label, break_even.between)
        return f"Between {low} and {high}{unit}, {break_even.what}"
    return f"At about {parameter.label(break_even.value, digits=3)}{unit}, {break_even.what}"


def _sample(results: Results, design: Design, value: float, point: Point) -> Sample | None:
    if results.design(point) != design:
        point = Point(point.changes, design)
    plan = results.plan(point)
    return Sample(value, plan.npv_musd, point) if plan else None


def _crossing(low: float, high: float, first: dict[float, float], second: dict[float, float], what: str) -> BreakEven:
    if not {low, high} <= first.keys() & second.keys():
        return BreakEven((low, high), what)
    lead_low, lead_high = first[low] - second[low], first[high] - second[high]
    share = lead_low / (lead_low - lead_high) if lead_low != lead_high else 0.5
    share = min(max(share, 0.0), 1.0)  # within the gap, a winner may be a shade worse than its rival
    return BreakEven((low, high), what, low + share * (high - low), first[low] + share * (first[high] - first[low]))
