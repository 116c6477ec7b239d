"""Which series go into which plot."""

from dataclasses import dataclass

from core.cases.case import ItemKey
from core.plans.plan import Plan
from core.plans.quantities import QUANTITIES
from core.results.energy import system_series
from core.series.profiles import Floats

ITEM_COLOURS = ("hvdc", "hvac", "pipeline", "electrolyser")


@dataclass(frozen=True, eq=False)
class Curve:
    label: str
    values: Floats
    colour: str  # a field of the theme's Colours


@dataclass(frozen=True)
class PlotRow:
    title: str
    unit: str
    curves: tuple[Curve, ...]


def system_rows(plan: Plan) -> list[PlotRow]:
    """Power, and linepack if a pipeline is built."""
    available_gw, taken_gw, delivered_gw, linepack_tj = system_series(plan).values()
    power = (
        Curve("Available", available_gw, "faint"),
        Curve("Accommodated", taken_gw, "solar"),
        Curve("Hydrogen delivered", delivered_gw, "pipeline"),
    )
    rows = [PlotRow("Renewables and hydrogen", "GW", power)]
    if any(link.technology == "pipeline" for link in plan.links):
        rows.append(PlotRow("Linepack", "TJ", (Curve("All pipelines", linepack_tj, "hvdc"),)))
    return rows


def item_rows(plan: Plan, item: ItemKey) -> list[PlotRow]:
    """The item's own series, in one row for each unit."""
    sheet, name = item
    by_unit: dict[str, list[Curve]] = {}
    for quantity, (label, unit) in QUANTITIES.get(sheet, {}).items():
        if (sheet, name, quantity) in plan.series:
            curves = by_unit.setdefault(unit, [])
            curves.append(Curve(label, plan.series[sheet, name, quantity], ITEM_COLOURS[len(curves)]))
    return [PlotRow(name, unit, tuple(curves)) for unit, curves in by_unit.items()]
