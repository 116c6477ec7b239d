"""The words on the map. A caption comes in versions, the fullest first, for the layout to choose from."""

from dataclasses import dataclass
from typing import Literal

from core.cases.case import ItemKey
from core.plans.quantities import described
from gui.canvas.diagram import Diagram
from gui.canvas.symbols import Symbol

Tone = Literal["title", "strong", "plain", "faint", "warning"]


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


def sea_text(km: float) -> str:
    """Nothing for less than the coasts can tell."""
    return f"{km:,.0f} km at sea" if km >= 1 else ""


def reading(diagram: Diagram, key: ItemKey, quantity: str, decimals: int, signed: bool = True) -> list[Chip]:
    """The value at the step on show, if the plan has that series."""
    value = diagram.now(key, quantity)
    if value is None or diagram.design is None:
        return []
    series, unit = diagram.design.series[*key, quantity], described(key[0], quantity)[1]
    text = f"{value if signed else abs(value):z,.{decimals}f} {unit}".replace("-", "−")
    sign = "−" if signed and series.min() <= -0.5 else ""
    return [Chip(text, keys=(key,), widest=f"{sign}{abs(series).max():,.{decimals}f} {unit}")]
