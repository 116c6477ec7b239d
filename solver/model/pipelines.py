"""Hydrogen pipelines: flow, pressure and linepack. Variables are totals over a link's parallel pipes."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from core.cases.network import Network
from core.series.profiles import Floats
from solver.inputs.coefficients import average_pressure, pipe
from solver.inputs.timeline import Timeline
from solver.model.axis import Axis, Constraints, times, within_circle
from solver.model.nodes import Ends

TANGENTS = 5


class Pipes:
    def __init__(self, network: Network, timeline: Timeline, ends: Ends) -> None:
        self.timeline, self.axis = timeline, Axis(len(timeline))
        self.links, self.on, self.p_start, self.p_end = ends.links, ends.on, ends.start, ends.end
        self.pipes = [pipe(network, link) for link in self.links]
        self.inflow, self.outflow, self.p_average = (self.axis.variable(len(self.links)) for _ in range(3))
        self.storage, self.p_low = self.axis.column(self.pipes, "storage"), self.axis.column(self.pipes, "p_low")
        self.least_ratio = self.p_low / self.axis.column(self.pipes, "p_high")
        self.continuity = constraint_continuity(self) if timeline.ordered else []

    def constraints(self) -> Constraints:
        if self.timeline.ordered:
            linepack = [*constraint_average_pressure(self), *self.continuity]
        else:
            linepack = constraint_no_gas_from_nothing(self)
        return [*constraint_one_way(self), *constraint_motion(self), *linepack]

    def for_each_pipe(self, over_steps: Any) -> Any:
        return sp.kron(sp.eye(len(self.links)), over_steps, "csr")


def constraint_one_way(pipes: Pipes) -> Constraints:
    """inflow ≥ 0 and outflow ≥ 0"""
    return [pipes.inflow >= 0, pipes.outflow >= 0]


def constraint_motion(pipes: Pipes) -> Constraints:
    """φ² ≤ Φ·(p_m² − p_n²), with φ the mean of inflow and outflow; the relaxation of an equality"""
    scaled_flow = times(0.5 / pipes.axis.column(pipes.pipes, "conductance"), pipes.inflow + pipes.outflow)
    return [within_circle(pipes.p_start, scaled_flow, pipes.p_end)]


def constraint_average_pressure(pipes: Pipes) -> Constraints:
    """p̄ lies above five tangents of ⅔(p_m + p_n − p_m·p_n/(p_m + p_n)), and below its chord"""

    def line(ratio: Floats, slope: Floats) -> Any:
        return times(average_pressure(1, ratio) - slope * ratio, pipes.p_start) + times(slope, pipes.p_end)

    least = pipes.least_ratio
    tangents = [line(ratio, 2 / 3 * (1 - (1 + ratio) ** -2)) for ratio in np.linspace(least, 1, TANGENTS)]
    chord = line(least, (1 - average_pressure(1, least)) / (1 - least))
    return [*(pipes.p_average >= tangent for tangent in tangents), pipes.p_average <= chord]


def constraint_continuity(pipes: Pipes) -> Constraints:
    """Ψ·p̄_t = Ψ·p̄_(t−1) + Δτ·(inflow − outflow), starting each period from p̄ = p_min"""
    period, count = pipes.timeline.period, len(pipes.links)
    follows = np.append(False, period[1:] == period[:-1])
    previous = pipes.for_each_pipe(sp.diags(follows[1:].astype(float), -1, (len(period), len(period))))
    before = previous @ pipes.p_average + times(np.tile(~follows, count) * pipes.p_low, pipes.on)
    stored = times(np.tile(pipes.timeline.hours, count) / pipes.storage, pipes.inflow - pipes.outflow)
    return [pipes.p_average == before + stored]


def constraint_no_gas_from_nothing(pipes: Pipes) -> Constraints:
    """mean inflow ≥ mean outflow in each period: all that is left of continuity on groups of steps"""
    return [pipes.for_each_pipe(pipes.timeline.yearly_mean()) @ (pipes.inflow - pipes.outflow) >= 0]
