"""The exact equations of electrolysers, pipelines and offtakes."""

import numpy as np
import scipy.sparse as sp

from solver.inputs.choices import Link
from solver.inputs.coefficients import average_pressure, offtake_limit, pipe, station
from solver.inputs.units import MPA_PER_PU
from solver.physical.equations import Equations
from solver.physical.program import Symbol


def add_hydrogen_network(equations: Equations) -> None:
    links = equations.layout.of("pipeline")
    for position in equations.layout.stations:
        _add_station(equations, position)
    pressures = {j: _pressure(equations, j) for j in sorted({j for link in links for j in (link.start, link.end)})}
    for link in links:
        _add_pipe(equations, link, pressures[link.start], pressures[link.end])
    for junction in equations.hydrogen:
        _add_balance(equations, junction, sends=any(link.start == junction for link in links))


def _add_station(equations: Equations, position: int) -> None:
    program, item = equations.program, equations.network.electrolysers[position]
    unit = station(equations.network, position)
    power = program.variable(equations.relaxed.station(position), 0, unit.max_size)
    program.pay_for_peak(power, unit.cost)
    if item.water_ml_per_year is not None and unit.water_ml_per_year > 0:
        most = item.water_ml_per_year / unit.water_ml_per_year
        program.join([(power, equations.timeline.yearly_mean())], -np.inf, most)
    equations.active[unit.bus] += power.symbol
    equations.hydrogen[unit.junction] += unit.delivered * power.symbol
    if not unit.feeds_pipes:
        equations.uncompressed[unit.junction] += unit.delivered * power.symbol
    equations.publish("Electrolysers", item.name, power_mw=power.symbol)


def _pressure(equations: Equations, position: int) -> Symbol:
    junction = equations.network.junctions[position]
    low, high = junction.p_min_mpa / MPA_PER_PU, junction.p_max_mpa / MPA_PER_PU
    pressure = equations.program.variable(equations.relaxed.junction(position, "pressure_mpa"), low, high).symbol
    equations.publish("Junctions", junction.name, pressure_mpa=pressure)
    return pressure


def _add_pipe(equations: Equations, link: Link, p_start: Symbol, p_end: Symbol) -> None:
    """φ² = Φ·(p_m² − p_n²), and Ψ·p̄ changes by Δτ·(inflow − outflow) from Ψ·p_min at the start of each period"""
    program, line, timeline = equations.program, pipe(equations.network, link), equations.timeline
    inflow = program.variable(equations.relaxed.link(link, "inflow_t_per_h"), low=0)
    outflow = program.variable(equations.relaxed.link(link, "outflow_t_per_h"), low=0)
    average = program.variable(equations.relaxed.link(link, "linepack_tj") / line.storage)
    flow = (inflow.symbol + outflow.symbol) / 2
    program.require((flow / line.conductance) ** 2 - p_start**2 + p_end**2)
    program.require(average.symbol - average_pressure(p_start, p_end))

    follows = np.append(False, timeline.period[1:] == timeline.period[:-1])
    change = sp.eye(len(timeline)) - sp.diags(follows[1:].astype(float), -1, (len(timeline), len(timeline)))
    hours, first_fill = sp.diags(timeline.hours / line.storage), ~follows * line.p_low
    program.join([(average, change), (inflow, -hours), (outflow, hours)], first_fill, first_fill)

    equations.hydrogen[link.start] -= inflow.symbol
    equations.hydrogen[link.end] += outflow.symbol
    equations.publish(
        "Corridors",
        link.corridor.name,
        inflow_t_per_h=inflow.symbol,
        outflow_t_per_h=outflow.symbol,
        linepack_tj=line.storage * average.symbol,
    )


def _add_balance(equations: Equations, junction: int, sends: bool) -> None:
    """What is left over is sold. That includes all uncompressed gas, which cannot enter a pipe."""
    program, network, sold = equations.program, equations.network, 0.0
    if (limit := offtake_limit(network, junction)) > 0:
        worth = equations.timeline.sales_worth(network)[junction]
        sold = program.variable(equations.relaxed.junction(junction, "sold_t_per_h"), 0, limit, -worth).symbol
        equations.publish("Junctions", network.junctions[junction].name, sold_t_per_h=sold)
    program.require(equations.hydrogen[junction] - sold)
    if sends and junction in equations.uncompressed:
        program.require(sold - equations.uncompressed[junction], 0, np.inf)
