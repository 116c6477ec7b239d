"""A plan as plain tables. The terminal, the editor, Excel, the PDF and the DataFrames all start from these."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.cases.schema import TECHNOLOGY_LABELS
from core.plans.plan import BuiltLink, Plan
from core.results.economics import ELECTROLYSERS, SVCS, yearly
from core.results.energy import total

Value = str | float | None


def number_text(value: float | None, decimals: int = 1, sign: str = "") -> str:
    """With thousands separators; `decimals` below zero gives scientific notation, and `sign` may be "+"."""
    if value is None or not math.isfinite(value):
        return "–"
    if decimals < 0:
        return f"{value:.1e}"
    return f"{value:{sign}z,.{decimals}f}"


def size_text(size: float, unit: str) -> str:
    """To the nearest whole unit, but what is built never reads as nothing."""
    return f"< 1 {unit}" if 0 < size <= 0.5 else f"{size:,.0f} {unit}"


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    decimals: int | None = None  # None: text

    def text(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        return number_text(value, self.decimals or 0)


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[tuple[Value, ...]]

    def texts(self) -> list[list[str]]:
        return [[column.text(value) for column, value in zip(self.columns, row, strict=True)] for row in self.rows]


_COST = Column("cost_musd", "Cost (M$)", 1)


def link_text(link: BuiltLink) -> str:
    """Such as "HVAC 500 kV × 2"."""
    return f"{TECHNOLOGY_LABELS[link.technology]} {link.label}{', reversed' if link.reversed else ''}"


def existing(plan: Plan, link: BuiltLink) -> int:
    """How many of the link's `count` were there already."""
    return int(plan.inputs.get(f"Corridors.{link.corridor}.existing_count", 0))


def tables(plan: Plan, between_changes: str = "; ") -> dict[str, Table]:
    """Of `plan.shown`, but for the limits and the runners-up, which come from the search."""
    shown = plan.shown
    return {
        "links": _links(plan),
        "electrolysers": _electrolysers(shown),
        "svcs": _svcs(shown),
        "costs": _costs(shown),
        "periods": _periods(shown),
        "binding_limits": _binding_limits(plan),
        "runners_up": _runners_up(plan, between_changes),
    }


def _links(plan: Plan) -> Table:
    columns = (
        Column("corridor", "Corridor"),
        Column("technology", "Technology"),
        Column("option", "Option"),
        Column("count", "Count", 0),
        Column("existing_count", "Existing", 0),
        Column("direction", "Direction"),
        Column("capacity_mw", "Capacity (MW)", 0),
        _COST,
    )
    rows = [
        (x.corridor, x.technology, x.option, x.count, existing(plan, x), _direction(x), x.capacity_mw, x.cost_musd)
        for x in plan.shown.links
    ]
    return Table("Links", columns, rows)


def _direction(link: BuiltLink) -> str:
    if link.technology != "pipeline":
        return "both ways"
    return "reversed" if link.reversed else "as drawn"


def _electrolysers(plan: Plan) -> Table:
    sizes = Column("size_mw", "Size (MW)", 0), Column("compressor_mw", "Compressor (MW)", 1)
    rows = [(x.name, x.size_mw, x.compressor_mw, x.cost_musd) for x in plan.electrolysers]
    return Table(ELECTROLYSERS, (Column("name", "Station"), *sizes, _COST), rows)


def _svcs(plan: Plan) -> Table:
    columns = Column("bus", "Bus"), Column("size_mvar", "Size (MVAr)", 2), _COST
    return Table(SVCS, columns, [(x.bus, x.size_mvar, x.cost_musd) for x in plan.svcs])


def _costs(plan: Plan) -> Table:
    """Sales are positive and costs negative, so the rows add up to the NPV."""
    columns = Column("category", "Category"), Column("item", "Item"), Column("value_musd", "Present value (M$)", 1)
    rows = [
        ("Sales", "Hydrogen", plan.revenue_musd),
        *((TECHNOLOGY_LABELS[x.technology], x.corridor, -x.cost_musd) for x in plan.links),
        *((ELECTROLYSERS, x.name, -x.cost_musd) for x in plan.electrolysers),
        *((SVCS, x.bus, -x.cost_musd) for x in plan.svcs),
        ("Operation", "Standby power", -plan.standby_musd),
        ("Operation", "Operating cost", -plan.opex_musd),
    ]
    return Table("Costs", columns, rows)


def _periods(plan: Plan) -> Table:
    """Empty for a case that lists no periods."""
    steps = plan.steps
    columns = (
        Column("period", "Period"),
        Column("years", "Years"),
        Column("available_gwh_per_year", "Available (GWh/year)", 0),
        Column("taken_gwh_per_year", "Accommodated (GWh/year)", 0),
        Column("hydrogen_kt_per_year", "Hydrogen (kt/year)", 1),
    )
    keys = ("Renewables", "available_mw"), ("Renewables", "taken_mw"), ("Junctions", "sold_t_per_h")
    amounts = [yearly(steps, total(plan, *key)) / 1000 for key in keys]
    rows: list[tuple[Value, ...]] = [
        (name, "{}–{}".format(*steps.period_years[p]), *(float(amount[p]) for amount in amounts))
        for p, name in enumerate(steps.period_names)
        if name
    ]
    return Table("Periods", columns, rows)


def _binding_limits(plan: Plan) -> Table:
    columns = Column("limit", "Limit"), Column("worth_musd", "One more is worth (M$)", 3), Column("per", "Per")
    rows = [(x.description, x.worth_musd_per_unit, x.unit) for x in plan.binding_limits]
    return Table("Limits that bind", columns, rows)


def _runners_up(plan: Plan, between: str) -> Table:
    columns = Column("change", "Change of design"), Column("value_is", "Value is"), Column("npv_musd", "NPV (M$)", 1)
    rows = [
        (change_text(plan.links, x.links, between), "exact" if x.exact else "at most", x.npv_musd)
        for x in plan.runners_up
    ]
    return Table("Runners-up", columns, rows)


def change_text(links: Sequence[BuiltLink], other_links: Sequence[BuiltLink], between: str = "; ") -> str:
    """What turns the first design into the other."""
    before = {link.corridor: link_text(link) for link in links}
    after = {link.corridor: link_text(link) for link in other_links}
    changes = [f"{name}: {text}" for name, text in after.items() if before.get(name) != text]
    changes += [f"{name}: nothing" for name in before if name not in after]
    return between.join(changes) or "the same links"
