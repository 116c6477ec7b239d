"""The words on the map. A caption comes in versions, the fullest first, for the layout to choose from."""

from dataclasses import dataclass, replace
from typing import Literal

from core.cases.case import ItemKey
from core.edits import farm_kind
from core.places.geography import as_number
from core.plans.quantities import QUANTITIES
from core.results.tables import size_text
from core.series.profiles import is_synthetic
from gui.canvas.diagram import Diagram, Link, Site
from gui.canvas.symbols import Symbol

Tone = Literal["title", "strong", "plain", "faint", "warning"]
PER_ROW = 3
MOST_FARMS = 9
FULL_LOADING = 0.98


@dataclass(frozen=True)
class Chip:
    """A symbol, some text, or both. A click on it selects `keys`."""

    text: str = ""
    symbol: Symbol | None = None
    keys: tuple[ItemKey, ...] = ()
    tone: Tone = "plain"
    widest: str = ""  # room to keep for text that changes with the step, so that labels stand still


Caption = list[list[Chip]]


def power_text(mw: float) -> str:
    return f"{mw:,.0f} MW" if abs(mw) >= 10 or mw == 0 else f"{mw:.2g} MW"


def length_text(km: float) -> str:
    return f"{km:,.0f} km" if km >= 10 else f"{km:.1f} km"


def site_captions(diagram: Diagram, site: Site) -> list[Caption]:
    title = [Chip(site.name or "(no name)", keys=tuple(site.parts), tone="title")]
    price = [chip for key in site.nodes if (chip := _price(diagram, key))]
    farms = [_farm(diagram, key) for key in site.farms[:MOST_FARMS]]
    more = [Chip(f"+{len(site.farms) - MOST_FARMS}", tone="faint")] if len(site.farms) > MOST_FARMS else []
    plant = [_electrolyser(diagram, key) for key in site.electrolysers]
    plant += [chip for key in site.nodes if (chip := _svc(diagram, key))]
    sized, unsized = [chip for chip in plant if chip.text], [chip for chip in plant if not chip.text]
    state = _state(diagram, site)
    full = [title + unsized + price, *_rows(farms + more), *_rows(sized), state]
    short = [title + _bare(farms) + more + unsized, *([chip] for chip in sized), state]
    icons = [title + _bare(farms) + more + _bare(plant)]
    if state:
        short, icons = [*icons, state], [title, *([chip] for chip in state)]
    return [[row for row in caption if row] for caption in (full, short, icons, [title])]


def link_captions(diagram: Diagram, link: Link) -> list[Caption]:
    """Nothing for a plain candidate: its route has a length instead."""
    if link.technology == "electrolyser":
        chip = _electrolyser(diagram, link.key)
        return [[[chip]], [_bare([chip])]]
    text = _link_text(diagram, link)
    if not text:
        return []
    title = [Chip(text, keys=(link.key,), tone="faint" if link.look == "same" else "strong")]
    flow = _flow(diagram, link)
    return [[title, flow], [flow], [flow[:1]]] if flow else [[title]]


def route_caption(diagram: Diagram, links: list[Link]) -> Caption:
    corridors = [link.key for link in links if link.key[0] == "Corridors"]
    lengths = sorted(diagram.measure.length_km(diagram.rows[key]) for key in corridors)
    if not lengths:
        return []
    shortest, longest = length_text(lengths[0]), length_text(lengths[-1])
    text = longest if shortest == longest else f"{shortest.removesuffix(' km')}–{longest}"
    return [[Chip(text, keys=tuple(corridors), tone="faint")]]


def _link_text(diagram: Diagram, link: Link) -> str:
    name, row = link.key[1], diagram.rows[link.key]
    built = diagram.design.links.get(name) if diagram.design else None
    before = diagram.earlier.links.get(name) if diagram.earlier else None
    if before and not built:
        return f"− {before.label}"
    if built and diagram.earlier and link.look != "same":
        if before and before.label == built.label:
            return f"{built.label}, reversed"
        return f"{before.label} → {built.label}" if before else f"+ {built.label}"
    if built and link.existing:
        return f"{built.label} ({'' if link.existing >= built.count else f'{link.existing} '}existing)"
    if built:
        return built.label + (", reversed" if built.reversed else "")
    if link.existing:
        count = f" × {link.existing}" if link.existing > 1 else ""
        return f"{row.get('options', '')}{count} (existing)".strip()
    return "forced" if (as_number(row.get("min_count")) or 0) > 0 else ""


def _flow(diagram: Diagram, link: Link) -> list[Chip]:
    quantity = "inflow_t_per_h" if link.technology == "pipeline" else "sent_mw"
    chips = _reading(diagram, link.key, quantity, 1 if link.technology == "pipeline" else 0, signed=False)
    if link.loading is not None:
        tone: Tone = "warning" if link.loading >= FULL_LOADING else "faint"
        chips.append(Chip(f"{100 * abs(link.loading):.0f} %", keys=(link.key,), tone=tone, widest="100 %"))
    return chips


def _state(diagram: Diagram, site: Site) -> list[Chip]:
    chips = []
    for key in site.nodes:
        chips += _reading(diagram, key, "voltage_pu", 3) + _reading(diagram, key, "pressure_mpa", 1)
    return chips


def _reading(diagram: Diagram, key: ItemKey, quantity: str, decimals: int, signed: bool = True) -> list[Chip]:
    """The value at the step on show, if the plan has that series."""
    value = diagram.now(key, quantity)
    if value is None or diagram.design is None:
        return []
    series, unit = diagram.design.plan.series[*key, quantity], QUANTITIES[key[0]][quantity][1]
    text = f"{value if signed else abs(value):z,.{decimals}f} {unit}".replace("-", "−")
    sign = "−" if signed and series.min() <= -0.5 else ""
    return [Chip(text, keys=(key,), widest=f"{sign}{abs(series).max():,.{decimals}f} {unit}")]


def _price(diagram: Diagram, key: ItemKey) -> Chip | None:
    price = diagram.number(key, "price_usd_per_kg")
    if price is None:
        return None
    sold = _reading(diagram, key, "sold_t_per_h", 1)
    return sold[0] if sold else Chip(f"{price:,.2f} $/kg", keys=(key,), tone="faint")


def _farm(diagram: Diagram, key: ItemKey) -> Chip:
    row = diagram.rows[key]
    symbol = Symbol(farm_kind(row), hollow=False, dashed=is_synthetic(str(row.get("profile", ""))))
    if taken := _reading(diagram, key, "taken_mw", 0):
        return replace(taken[0], symbol=symbol)
    capacity_mw = diagram.number(key, "capacity_mw")
    return (
        Chip("? MW", symbol, (key,), "warning")
        if capacity_mw is None
        else Chip(power_text(capacity_mw), symbol, (key,))
    )


def _electrolyser(diagram: Diagram, key: ItemKey) -> Chip:
    return _plant(diagram, key, "electrolyser", "power_mw") or Chip("", Symbol("electrolyser", hollow=True), (key,))


def _svc(diagram: Diagram, key: ItemKey) -> Chip | None:
    return _plant(diagram, key, "svc", "svc_mvar")


def _plant(diagram: Diagram, key: ItemKey, kind: str, quantity: str) -> Chip | None:
    """A built electrolyser or SVC: its size, its output at the step on show, or its change of size."""
    size = diagram.design.sizes.get(key, 0.0) if diagram.design else 0.0
    before = diagram.earlier.sizes.get(key, 0.0) if diagram.earlier else size
    if not size and not before:
        return None
    text = size_text(size, QUANTITIES[key[0]][quantity][1])
    if round(before) != round(size):
        return Chip(f"{before:,.0f} → {text}", Symbol(kind, hollow=not size), (key,), "strong")
    if output := _reading(diagram, key, quantity, 0):
        return replace(output[0], symbol=Symbol(kind), tone="strong")
    return Chip(text, Symbol(kind), (key,), "faint" if diagram.earlier else "strong")


def _bare(chips: list[Chip]) -> list[Chip]:
    return [Chip(symbol=chip.symbol, keys=chip.keys) for chip in chips]


def _rows(chips: list[Chip]) -> Caption:
    return [chips[i : i + PER_ROW] for i in range(0, len(chips), PER_ROW)]
