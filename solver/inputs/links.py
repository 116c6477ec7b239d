"""A link that could be built, and its cost."""

from dataclasses import dataclass
from typing import Any

from core.cases.items import Corridor, HvacOption, HvdcOption, Option


@dataclass(frozen=True, eq=False)
class Link:
    """`count` parallel links of one option on a corridor. Gas flows from `start` to `end`."""

    corridor: Corridor
    option: Any
    count: int
    reversed: bool
    start: int  # position among the buses, or among the junctions for a pipeline
    end: int
    capex_musd: float

    @property
    def technology(self) -> str:
        return self.corridor.technology


def link_capex_musd(corridor: Corridor, option: Option, count: int) -> float:
    """The cost of `count` new links. HVAC circuits go in pairs on double-circuit lines."""
    line_km = (corridor.length_km + (option.sea_factor - 1) * corridor.sea_km) * corridor.terrain_factor
    if isinstance(option, HvacOption):
        doubles, singles = divmod(count, 2)
        lines = doubles * option.double_line_musd_per_km + singles * option.single_line_musd_per_km
        substation = doubles * option.double_substation_musd_per_km + singles * option.single_substation_musd_per_km
        return lines * line_km + 2 * substation * corridor.length_km
    if isinstance(option, HvdcOption):
        return count * (option.line_cost_musd_per_km * line_km + 2 * option.converter_cost_musd)
    return count * option.cost_musd_per_km * line_km
