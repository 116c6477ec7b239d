"""The network as sites: an electrolyser joins its bus and its junction into one."""

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from core.series.profiles import Floats
from solver.inputs.choices import Catalogue

Site = tuple[str, str]  # "bus" or "junction", and the name


class Sites:
    def __init__(self, catalogue: Catalogue) -> None:
        network = catalogue.network
        at_bus = {item.junction: ("bus", item.bus) for item in network.electrolysers}
        of_junction = [at_bus.get(junction.name, ("junction", junction.name)) for junction in network.junctions]
        of_bus = [("bus", bus.name) for bus in network.buses]
        self._open_markets = [of_junction[a.ports[0].node[1]] for a in catalogue.free_assets if a.is_open_market]
        self._touched: dict[int, frozenset[Site]] = {}  # by each slot that leaves a choice
        for position, slot in enumerate(catalogue.slots):
            dearest = slot[-1]
            if len(slot) == 1:
                continue
            if link := dearest.link:
                sites = of_junction if link.technology == "pipeline" else of_bus
                self._touched[position] = frozenset([sites[link.start], sites[link.end]])
            elif dearest.asset:
                carrier, node = dearest.asset.ports[0].node
                self._touched[position] = frozenset([(of_bus if carrier == "power" else of_junction)[node]])
            else:
                self._touched[position] = frozenset([of_bus[dearest.svc or 0]])

    def areas(self) -> list[list[int]]:
        """For each site, the slots of its corridors and its fixed costs, unless another site's hold them all."""
        areas: dict[Site, list[int]] = {}
        for position, sites in self._touched.items():
            for site in sorted(sites):
                areas.setdefault(site, []).append(position)
        distinct = {frozenset(area): area for area in areas.values()}
        return [area for members, area in distinct.items() if not any(members < other for other in distinct)]

    def loop_slots(self, use: Floats) -> list[int]:
        """The slots of the routes of least `use` whose removal leaves each site one way to one open market."""
        routes: dict[frozenset[Site], list[int]] = {}
        for position, sites in self._touched.items():
            if len(sites) == 2:
                routes.setdefault(sites, []).append(position)
        joined = DisjointSet({site for route in routes for site in route} | set(self._open_markets))
        for market in self._open_markets:
            joined.merge(market, self._open_markets[0])
        by_use = sorted(routes, key=lambda route: -np.sum(use[routes[route]]))
        return [position for route in by_use if not joined.merge(*route) for position in routes[route]]
