"""The yes/no decisions of a case, what each costs, and what a set of them builds."""

import copy
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Any

from core.cases.items import Corridor, HvacOption, HvdcOption, Option
from core.cases.network import Network
from core.plans.plan import Plan

Design = tuple[int, ...]  # for each slot of a catalogue, the position of the choice taken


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


@dataclass(frozen=True)
class Layout:
    """What is built or may be sized. Stations and SVCs are positions among electrolysers and buses."""

    links: tuple[Link, ...] = ()
    stations: tuple[int, ...] = ()
    svcs: tuple[int, ...] = ()

    def of(self, *technologies: str) -> list[Link]:
        return [link for link in self.links if link.technology in technologies]


@dataclass(frozen=True)
class Choice:
    """One answer to a slot. With nothing set, it builds nothing."""

    cost_musd: float = 0.0  # present value, with operating cost
    link: Link | None = None
    station: int | None = None
    svc: int | None = None


class Catalogue:
    """One slot per corridor and per fixed cost, each with its choices from cheapest to dearest."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.slots: list[list[Choice]] = [_corridor_choices(network, corridor) for corridor in network.corridors]
        self.free_stations: list[int] = []
        self.free_svcs: list[int] = []
        for e, station in enumerate(network.electrolysers):
            if station.fixed_cost_musd > 0:
                cost_musd = station.fixed_cost_musd * lifetime_factor(network, "electrolyser")
                self.slots.append([Choice(), Choice(cost_musd, station=e)])
            else:
                self.free_stations.append(e)
        for b, bus in enumerate(network.buses):
            if bus.svc_max_mvar == 0:
                continue
            if bus.svc_fixed_cost_musd > 0:
                self.slots.append([Choice(), Choice(bus.svc_fixed_cost_musd * lifetime_factor(network, "hvac"), svc=b)])
            else:
                self.free_svcs.append(b)

    def chosen(self, design: Design) -> list[Choice]:
        return [slot[k] for slot, k in zip(self.slots, design, strict=True)]

    def cost_musd(self, design: Design) -> float:
        return sum(choice.cost_musd for choice in self.chosen(design))

    def layout(self, design: Design) -> Layout:
        return self.layout_of(self.chosen(design))

    def layout_of(self, choices: Iterable[Choice]) -> Layout:
        choices = list(choices)
        return Layout(
            links=tuple(c.link for c in choices if c.link),
            stations=tuple(sorted(self.free_stations + [c.station for c in choices if c.station is not None])),
            svcs=tuple(sorted(self.free_svcs + [c.svc for c in choices if c.svc is not None])),
        )

    def fixed_outside(self, free: Container[int], design: Design) -> "Catalogue":
        """A catalogue whose slots, but for those that are `free`, offer only the design's choice."""
        narrowed = copy.copy(self)
        narrowed.slots = [slot if s in free else [slot[design[s]]] for s, slot in enumerate(self.slots)]
        return narrowed

    def design_like(self, plan: Plan) -> Design:
        """The plan's design, with the cheapest choice wherever the case no longer offers the plan's."""
        links = {(link.corridor, link.option, link.count, link.reversed) for link in plan.links}
        stations = {station.name for station in plan.electrolysers if station.size_mw > 0}
        svcs = {svc.bus for svc in plan.svcs}

        def in_plan(choice: Choice) -> bool:
            if link := choice.link:
                return (link.corridor.name, link.option.name, link.count, link.reversed) in links
            if choice.station is not None:
                return self.network.electrolysers[choice.station].name in stations
            return choice.svc is not None and self.network.buses[choice.svc].name in svcs

        return tuple(next((k for k, choice in enumerate(slot) if in_plan(choice)), 0) for slot in self.slots)


def lifetime_factor(network: Network, technology: str) -> float:
    """The present cost of investing 1: the investment, and its operating cost over the years."""
    share: float = getattr(network.study, f"opex_share_{technology}")
    return 1 + share * float(network.steps.annuities().sum())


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


def _corridor_choices(network: Network, corridor: Corridor) -> list[Choice]:
    positions = network.junction_index if corridor.technology == "pipeline" else network.bus_index
    ends = (positions[corridor.from_], positions[corridor.to])
    fewest = max(corridor.min_count, corridor.existing_count)
    factor = lifetime_factor(network, corridor.technology)
    choices = [] if fewest else [Choice()]
    for name in dict.fromkeys(corridor.options):
        option = network.options[corridor.technology][name]
        for count in range(max(fewest, 1), corridor.max_count + 1):
            capex_musd = link_capex_musd(corridor, option, count - corridor.existing_count)
            for backwards in (False, True) if corridor.reversible else (False,):
                start, end = ends[::-1] if backwards else ends
                if backwards and network.junctions[start].p_max_mpa <= network.junctions[end].p_min_mpa:
                    continue
                link = Link(corridor, option, count, backwards, start, end, capex_musd)
                choices.append(Choice(capex_musd * factor, link))
    return sorted(choices, key=lambda choice: choice.cost_musd)
