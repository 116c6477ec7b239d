"""The balance of hydrogen at each junction, and its sale."""

import numpy as np

from core.cases.network import Network
from solver.inputs.coefficients import offtake_limit
from solver.inputs.timeline import Timeline
from solver.model.axis import Axis, Constraints, Expr, times
from solver.model.electrolysers import Stations
from solver.model.pipelines import Pipes


class Hydrogen:
    """`sold` is what is left at each junction. `piped` is the part of it that did not come uncompressed."""

    def __init__(self, network: Network, timeline: Timeline, stations: Stations | None, pipes: Pipes | None) -> None:
        axis = Axis(len(timeline))
        supplied = [each.junction for each in stations.stations] if stations else []
        starts = [link.start for link in pipes.links] if pipes else []
        ends = [link.end for link in pipes.links] if pipes else []
        self.junctions = sorted({*supplied, *starts, *ends})
        self.limit = axis.each(offtake_limit(network, j) for j in self.junctions)
        self.sends = axis.each(j in starts for j in self.junctions) > 0
        self.piped: Expr = 0
        if pipes:
            self.piped = axis.pick(ends, self.junctions).T @ pipes.outflow
            self.piped = self.piped - axis.pick(starts, self.junctions).T @ pipes.inflow
        self.sold: Expr = self.piped
        if stations:
            to_junctions = axis.pick(supplied, self.junctions).T
            self.sold = self.piped + to_junctions @ stations.delivered
            compressed = times(axis.column(stations.stations, "feeds_pipes"), stations.delivered)
            self.piped = self.piped + to_junctions @ compressed
        self.uncompressed = axis.each(
            any(each.junction == j and not each.feeds_pipes for each in (stations.stations if stations else []))
            for j in self.junctions
        )
        self.revenue = timeline.sales_worth(network)[self.junctions].ravel() @ self.sold
        self.closed, self.capped = self.limit == 0, (self.limit > 0) & np.isfinite(self.limit)
        self.balance = constraint_hydrogen_balance(self)
        self.offtake_limit = constraint_offtake_limit(self)

    def constraints(self) -> Constraints:
        return [*self.balance, *self.offtake_limit, *constraint_pipes_take_compressed_gas(self)]


def constraint_hydrogen_balance(hydrogen: Hydrogen) -> Constraints:
    """made − compressor fuel + arriving − leaving = 0 where nothing can be sold"""
    return [hydrogen.sold[hydrogen.closed] == 0] if hydrogen.closed.any() else []


def constraint_offtake_limit(hydrogen: Hydrogen) -> Constraints:
    """sold ≤ offtake_max_t_per_h, at every step"""
    return [hydrogen.sold[hydrogen.capped] <= hydrogen.limit[hydrogen.capped]] if hydrogen.capped.any() else []


def constraint_pipes_take_compressed_gas(hydrogen: Hydrogen) -> Constraints:
    """leaving ≤ arriving + compressed gas made. So sales are never negative, and uncompressed gas stays put."""
    rows = hydrogen.sends & (~hydrogen.closed | (hydrogen.uncompressed > 0))
    return [hydrogen.piped[rows] >= 0] if rows.any() else []
