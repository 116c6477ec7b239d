"""Splits a layout into parts that run independently, so that designs which share a part share its solve."""

import math

from scipy.cluster.hierarchy import DisjointSet

from core.cases.network import Network
from solver.inputs.choices import Layout, Link
from solver.inputs.coefficients import offtake_limit


def parts_of(network: Network, layout: Layout, loose: bool) -> list[Layout]:
    """An offtake with no limit and no pipe leaving it buys from each supplier alike, and so joins nothing.

    Pipes that arrive there do share its pressure. `loose` drops that link too, which can only raise the value.
    """
    pipes = layout.of("pipeline")
    senders = {pipe.start for pipe in pipes}

    def is_open_market(junction: int) -> bool:
        return junction not in senders and offtake_limit(network, junction) == math.inf

    def touched(link: Link) -> list[tuple[str, int]]:
        if link.technology != "pipeline":
            return [("bus", link.start), ("bus", link.end)]
        ends = [link.start] if loose and is_open_market(link.end) else [link.start, link.end]
        return [("junction", end) for end in ends]

    members: dict[Link | int, list[tuple[str, int]]] = {link: touched(link) for link in layout.links}
    for e in layout.stations:
        item = network.electrolysers[e]
        bus, junction = network.bus_index[item.bus], network.junction_index[item.junction]
        if is_open_market(junction):
            members[e] = [("bus", bus)]
        elif offtake_limit(network, junction) > 0 or (item.compressor and junction in senders):
            members[e] = [("bus", bus), ("junction", junction)]

    joined = DisjointSet(node for nodes in members.values() for node in nodes)
    for nodes in members.values():
        joined.merge(nodes[0], nodes[-1])
    by_root: dict[tuple[str, int], list[Link | int]] = {}
    for member, nodes in members.items():
        by_root.setdefault(joined[nodes[0]], []).append(member)
    return [_layout(found, layout) for found in by_root.values()]


def buses_of(network: Network, part: Layout) -> list[int]:
    ends = {bus for link in part.of("hvac", "hvdc") for bus in (link.start, link.end)}
    return sorted(ends | {network.bus_index[network.electrolysers[e].bus] for e in part.stations})


def _layout(members: list[Link | int], whole: Layout) -> Layout:
    links = tuple(member for member in members if isinstance(member, Link))
    buses = {bus for link in links if link.technology != "pipeline" for bus in (link.start, link.end)}
    stations = tuple(member for member in members if isinstance(member, int))
    return Layout(links, stations, tuple(bus for bus in whole.svcs if bus in buses))
