"""Electrolyser stations, with their compressors and water."""

import math
from collections.abc import Sequence

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from core.cases.network import Network
from solver.inputs.coefficients import station
from solver.inputs.timeline import Timeline
from solver.model.axis import Axis, Constraints, times


class Stations:
    def __init__(self, network: Network, timeline: Timeline, positions: Sequence[int]) -> None:
        self.timeline, self.axis, self.positions = timeline, Axis(len(timeline)), positions
        self.stations = [station(network, e) for e in positions]
        self.power = self.axis.variable(len(positions))
        self.size = cp.Variable(len(positions))
        self.delivered = times(self.axis.column(self.stations, "delivered"), self.power)
        self.cost = np.array([each.cost for each in self.stations]) @ self.size
        self.capped = [k for k, each in enumerate(self.stations) if math.isfinite(each.max_size)]
        self.water_ml_per_year = {
            k: limit
            for k, e in enumerate(positions)
            if (limit := network.electrolysers[e].water_ml_per_year) is not None
        }
        self.size_limit = constraint_station_limit(self)
        self.water_limit = constraint_water(self)

    def constraints(self) -> Constraints:
        return [*constraint_station_size(self), *self.size_limit, *self.water_limit]


def constraint_station_size(stations: Stations) -> Constraints:
    """0 ≤ p_t ≤ size"""
    size, relayed = stations.axis.relay(stations.size)
    return [stations.power >= 0, stations.power <= size, *relayed]


def constraint_station_limit(stations: Stations) -> Constraints:
    """size ≤ max_mw"""
    if not stations.capped:
        return []
    return [stations.size[stations.capped] <= np.array([stations.stations[k].max_size for k in stations.capped])]


def constraint_water(stations: Stations) -> Constraints:
    """mean(φ)·ρ·water_kg_per_kg·8,766 h ≤ water_ml_per_year, in each period. Rows are in 1,000 ML."""
    limited, timeline = list(stations.water_ml_per_year), stations.timeline
    if not limited:
        return []
    yearly_mean = timeline.yearly_mean()
    per_gw = sp.diags([each.water_ml_per_year / 1000 for each in stations.stations]).tocsr()[limited]
    limits = np.repeat(list(stations.water_ml_per_year.values()), yearly_mean.shape[0]) / 1000
    return [sp.kron(per_gw, yearly_mean, "csr") @ stations.power <= limits]
