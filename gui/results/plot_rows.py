"""Which series go into which plot."""

from dataclasses import dataclass

import numpy as np

from core.cases.case import ItemKey
from core.plans.plan import Plan
from core.plans.quantities import QUANTITIES, described
from core.results.energy import system_series
from core.results.series import total
from core.series.profiles import Floats

ITEM_COLOURS = ("hvdc", "hvac", "pipeline", "electrolyser")
LEVEL = "level_"  # starts the name of what a store or a battery holds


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


def supply_rows(plan: Plan) -> list[PlotRow]:
    """What is made against what is owed, for hydrogen and for power. Nothing if nobody must be served."""
    rows = []
    if _is_owed_hydrogen(plan):
        sold, short = (total(plan, "Junctions", quantity) for quantity in ("sold_t_per_h", "shortfall_t_per_h"))
        rows.append(
            _supply(
                "Hydrogen",
                "t/h",
                Curve("Made", total(plan, "Electrolysers", "hydrogen_t_per_h"), "pipeline"),
                sold,
                short,
            )
        )
    if any(sheet == "Loads" for sheet, _, _ in plan.series):
        served, short = (total(plan, "Loads", quantity) for quantity in ("served_mw", "shortfall_mw"))
        rows.append(
            _supply(
                "Power", "MW", Curve("Wind and sun", total(plan, "Renewables", "available_mw"), "solar"), served, short
            )
        )
    return rows


def storage_rows(plan: Plan) -> list[PlotRow]:
    """Each level, with a row for each kind of storage, and the linepack."""
    levels: dict[tuple[str, str], dict[str, Floats]] = {}
    for (sheet, name, quantity), values in plan.series.items():
        if quantity.startswith(LEVEL) and values.max() >= 0.5:
            levels.setdefault((sheet, described(sheet, quantity)[1]), {})[name] = values
    return [PlotRow(*kind, _largest(items)) for kind, items in levels.items()] + system_rows(plan)[1:]


def _is_owed_hydrogen(plan: Plan) -> bool:
    owing = (key.rpartition(".")[2] for key, value in plan.inputs.items() if value)
    return not {"offtake_min_t_per_h", "offtake_kt_per_year"}.isdisjoint(owing)


def _supply(title: str, unit: str, supply: Curve, served: Floats, short: Floats) -> PlotRow:
    return PlotRow(title, unit, (supply, Curve("Demand", served + short, "text"), Curve("Shortfall", short, "error")))


def _largest(series: dict[str, Floats]) -> tuple[Curve, ...]:
    """As many as there are colours; the smallest are summed if there are more."""
    named = sorted(series.items(), key=lambda item: -item[1].max())
    if len(named) > len(ITEM_COLOURS):
        named, rest = named[: len(ITEM_COLOURS) - 1], named[len(ITEM_COLOURS) - 1 :]
        named.append((f"{len(rest)} others", np.sum([values for _, values in rest], axis=0)))
    return tuple(Curve(*each, colour) for each, colour in zip(named, ITEM_COLOURS, strict=False))


def item_rows(plan: Plan, item: ItemKey) -> list[PlotRow]:
    """The item's own series, in one row for each unit."""
    sheet, name = item
    by_unit: dict[str, list[Curve]] = {}
    for quantity in dict.fromkeys([*QUANTITIES.get(sheet, {}), *(key[2] for key in plan.series if key[:2] == item)]):
        if (sheet, name, quantity) in plan.series:
            label, unit = described(sheet, quantity)
            curves = by_unit.setdefault(unit, [])
            curves.append(
                Curve(label, plan.series[sheet, name, quantity], ITEM_COLOURS[len(curves) % len(ITEM_COLOURS)])
            )
    return [PlotRow(name, unit, tuple(curves)) for unit, curves in by_unit.items()]
