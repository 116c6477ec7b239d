"""Follows each source's energy through the light model, so that a sliver of a link cannot carry it all.

A link carries at most a source's own output, times the link's choice variable. Flows here are means over time.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import shortest_path

from core.series.profiles import Floats
from solver.inputs import coefficients
from solver.inputs.timeline import Ints, Timeline
from solver.search.curves import rating
from solver.search.light import LightModel
from solver.search.lp import BROKEN, Cut

# Beyond its nearest buses and junctions, a source's energy joins the untraced rest. With more sources, fewer are near.
_NODES_TRACED_IN_ALL, _FEWEST_NODES, _MOST_NODES = 520, 8, 24


class Tracing:
    """Nodes are the buses, then the junctions. The last source is the untraced rest, with standby power."""

    def __init__(self, light: LightModel, timeline: Timeline) -> None:
        self.light, self.lp = light, light.lp
        self.buses = len(light.network.buses)
        self.sources = np.flatnonzero(timeline.available.any(axis=1))
        self.available = timeline.available[self.sources]
        self.output = self.available.mean(axis=1)
        self.near = self._neighbourhoods()
        own_rows = np.zeros(self.near.shape, int)
        own_rows[self.near] = self.lp.rows(int(self.near.sum()), 0, 0)
        self.balance = np.where(self.near, own_rows, own_rows[-1])  # source × node
        self.lp.add(
            self.balance[np.arange(len(self.sources)), self.sources, None], (light.taken[self.sources], light.mean)
        )
        self.lp.add(self.balance[-1, : self.buses, None], (light.standby, light.mean))
        self.on_routes = self._trace_routes()
        self._trace_stations()
        self._trace_pipes()
        self._mean_capped: dict[tuple[int, ...], tuple[Floats, Floats]] = {}

    def _neighbourhoods(self) -> Ints:
        light, nodes = self.light, self.buses + len(self.light.network.junctions)
        edges = [(*route.buses, route.links[0].corridor.length_km) for route in light.routes]
        edges += [(station.bus, self.buses + station.junction, 1.0) for station in light.stations]
        edges += [(self.buses + p.start, self.buses + p.end, p.corridor.length_km) for p in light.pipes]
        start, end, km = np.reshape(list({edge[:2]: edge for edge in edges}.values()), (-1, 3)).T
        graph = coo_matrix((km, (start.astype(int), end.astype(int))), (nodes, nodes)).tocsr()
        near = np.zeros((len(self.sources) + 1, nodes), bool)
        near[-1] = True
        count = np.clip(_NODES_TRACED_IN_ALL // max(len(self.sources), 1), _FEWEST_NODES, _MOST_NODES)
        for s, distance in enumerate(shortest_path(graph, directed=False)[self.sources]):
            near[s, np.argsort(distance, kind="stable")[:count]] = True
        return near

    def _arc(self, start: int, end: int | None, gain: float = 1.0) -> tuple[Ints, Ints]:
        """The sources that reach `start`, and a flow for each of them from there to `end`, or out of the network."""
        sources = np.flatnonzero(self.near[:, start])
        flow = self.lp.columns(len(sources))
        self.lp.add(self.balance[sources, start], (flow, -1))
        if end is not None:
            self.lp.add(self.balance[sources, end], (flow, gain))
        return sources, flow

    def _trace_routes(self) -> list[tuple[Ints, Ints, Floats]]:
        """Flow is measured halfway along a route, and half of the loss is taken out at each end."""
        lp, mean = self.lp, self.light.mean
        losses = lp.rows(self.buses, 0, 0)
        for bus in range(self.buses):
            lp.add(losses[bus], (self._arc(bus, None)[1], -1))
        traced = []
        for route in self.light.routes:
            (out_sources, out), (back_sources, back) = self._arc(*route.buses), self._arc(*route.buses[::-1])
            lp.add(lp.rows(1, 0, 0), (out, 1), (back, -1), (route.drawn[0], -mean / 2), (route.drawn[1], mean / 2))
            for bus in route.buses:
                lp.add(losses[bus], (route.drawn, mean / 2))
            sources, flows = np.append(out_sources[:-1], back_sources[:-1]), np.append(out[:-1], back[:-1])
            traced.append((sources, flows, np.array([rating(link) for link in route.links])))
        return traced

    def _trace_stations(self) -> None:
        for station, power in zip(self.light.stations, self.light.power, strict=True):
            _, flow = self._arc(station.bus, self.buses + station.junction, station.delivered)
            self.lp.add(self.lp.rows(1, 0, 0), (flow, 1), (power, -self.light.mean))
        for j, sold in enumerate(self.light.sold):
            if coefficients.offtake_limit(self.light.network, j) > 0:
                _, flow = self._arc(self.buses + j, None)
                self.lp.add(self.lp.rows(1, 0, 0), (flow, 1), (sold, -self.light.state_mean))

    def _trace_pipes(self) -> None:
        light, lp = self.light, self.lp
        best_yield = max((station.delivered for station in light.stations if station.feeds_pipes), default=0.0)
        for link, total in zip(light.pipes, light.flow, strict=True):
            sources, flow = self._arc(self.buses + link.start, self.buses + link.end)
            lp.add(lp.rows(1, 0, 0), (flow, 1), (total, -light.state_mean))
            most = best_yield * self.output[sources[:-1]]
            lp.add(lp.rows(len(most), spare=True), (flow[:-1], 1), (light.column_of[link], -most))

    def cuts(self, x: Floats) -> Iterator[Cut]:
        """Broken rows: some sources send at most Σ choice · mean(min(rating, their power)) over a route."""
        for route, (sources, flows, ratings) in zip(self.light.routes, self.on_routes, strict=True):
            sent = np.bincount(sources, x[flows], len(self.sources))
            if sent.sum() < BROKEN:
                continue
            order = np.argsort(-sent / self.output, kind="stable")[: np.count_nonzero(sent > BROKEN)]
            worst, found = 10 * BROKEN, None
            for size in range(1, len(order) + 1):
                most = self._mean_below(order[:size], ratings)
                excess = sent[order[:size]].sum() - most @ x[route.chosen]
                if excess > worst:
                    worst, found = excess, (order[:size], most)
            if found:
                columns = flows[np.isin(sources, found[0])]
                yield (*columns.tolist(), *route.chosen.tolist()), (*[1.0] * len(columns), *(-found[1]).tolist())

    def _mean_below(self, sources: Ints, ratings: Floats) -> Floats:
        """For each rating, the mean over all steps of min(rating, the sources' power)."""
        key = tuple(sorted(sources.tolist()))
        if key not in self._mean_capped:
            power = np.sort(self.available[sources].sum(axis=0))
            above = len(power) - np.arange(1, len(power) + 1)
            self._mean_capped[key] = (np.append(0, power), np.append(0, np.cumsum(power) + power * above) / len(power))
        return np.interp(ratings, *self._mean_capped[key])
