"""Each equation on its own, at a point worked by hand: it holds there, and fails just beyond."""

import math
import pkgutil
from importlib import import_module

import cvxpy as cp
import numpy as np
import pytest

import solver
from core.cases.network import resolve
from solver.direct import problem as direct
from solver.inputs.choices import Catalogue
from solver.inputs.timeline import Timeline
from solver.model import buses, electrolysers, hvac, hvdc, junctions, nodes, pipelines
from solver.model.problem import Model
from tests.builders import edited, fixed_design, two_site_case

AC, DC, PIPE = {"Hub-Port hvac": ("500 kV", 1)}, {"Hub-Port hvdc": ("1 GW", 1)}, {"Hub-Port pipeline": ("0.5 m", 1)}
R, X = 0.0226 * 400 / 250, 0.276 * 400 / 250  # 400 km at 500 kV, on 1 GW
R_DC = 0.0059 * 400 / 250


def model_of(built, case=None, ordered=True, steps=1):
    """Steps of one hour, with 1 GW on offer at Hub. Every variable starts at zero."""
    network = resolve(fixed_design(case or two_site_case(), built))
    catalogue = Catalogue(network)
    timeline = Timeline(np.outer([1.0, 0.0], np.ones(steps)), np.ones(steps), np.zeros(steps, int), ordered)
    model = Model(network, catalogue.layout((0,) * len(catalogue.slots)), timeline)
    for variable in cp.Problem(cp.Maximize(model.value), model.constraints).variables():
        variable.value = np.zeros(variable.size)
    return model


def holds(constraints, *assignments):
    for variable, values in assignments:
        variable.value = np.array(values, float, ndmin=1)
    assert constraints
    return all(np.max(constraint.violation()) < 1e-6 for constraint in constraints)


def equations():
    """Each `constraint_` function of the solver, with its module."""
    modules = [import_module(found.name) for found in pkgutil.walk_packages(solver.__path__, "solver.")]
    return [(module, name) for module in modules for name in vars(module) if name.startswith("constraint_")]


def test_every_equation_has_a_test():
    tested = {name.removeprefix("test_") for name in globals() if name.startswith("test_constraint_")}
    assert {name for _, name in equations()} == tested


def test_every_constraint_comes_from_a_named_equation(monkeypatch):
    named = set()

    def recording(equation):
        def record(*arguments):
            made = equation(*arguments)
            named.update(constraint.id for constraint in made)
            return made

        return record

    for module, name in equations():
        monkeypatch.setattr(module, name, recording(getattr(module, name)))
    case = edited(two_site_case(2), "Electrolysers", "Port", max_mw=9.0, water_ml_per_year=9.0, fixed_cost_musd=1.0)
    case = edited(edited(case, "Buses", "Hub", svc_max_mvar=9.0), "Junctions", "Port", offtake_max_t_per_h=9.0)
    built = direct.WholeProblem(resolve(case)).problem.constraints + model_of(PIPE, ordered=False).constraints
    assert [str(constraint)[:80] for constraint in built if constraint.id not in named] == []


def test_constraint_level_limits():
    model = model_of(AC | PIPE)
    for levels, low, high in ((model.voltages, 0.81, 1.21), (model.pressures, 0.35, 1.0)):
        rule = nodes.constraint_level_limits(levels)
        assert holds(rule, (levels.level, [low, high]))
        assert not holds(rule, (levels.level, [low - 0.001, high]))
        assert not holds(rule, (levels.level, [low, high + 0.001]))


def test_constraint_switched_level():
    copy, level, on = (cp.Variable(1) for _ in range(3))
    rule = nodes.constraint_switched_level(copy, level, on, np.array([0.8]), np.array([1.2]))
    assert holds(rule, (level, 1.1), (on, 1), (copy, 1.1))
    assert not holds(rule, (copy, 1.0))
    assert holds(rule, (on, 0), (copy, 0))
    assert not holds(rule, (copy, 0.1))


def phasor_point(model, v_start, v_end, angle_deg):
    """Set the line's variables from Ohm's law on complex voltages."""
    current = (v_start - v_end * np.exp(-1j * math.radians(angle_deg))) / complex(R, X)
    power, ac = v_start * current.conjugate(), model.ac
    return (
        (model.voltages.level, [v_start**2, v_end**2]),
        (ac.p, power.real),
        (ac.q, power.imag),
        (ac.current2, abs(current) ** 2),
    )


def test_constraint_voltage_drop():
    model = model_of(AC)
    rule = hvac.constraint_voltage_drop(model.ac)
    assert holds(rule, *phasor_point(model, 1.05, 0.98, 20))
    assert not holds(rule, (model.voltages.level, [1.05**2, 0.99**2]))


def test_constraint_series_current():
    model = model_of(AC)
    rule = hvac.constraint_series_current(model.ac)
    assert holds(
        rule, (model.voltages.level, [1.25, 1]), (model.ac.p, 0.8), (model.ac.q, 0.6), (model.ac.current2, 0.8)
    )
    assert not holds(rule, (model.ac.current2, 0.79))


def test_constraint_circuit_rating():
    model = model_of(AC)
    rule, charging = hvac.constraint_circuit_rating(model.ac), 3.968e-6 * 400 * 250 / 2
    assert holds(rule, (model.voltages.level, [1, 1]), (model.ac.p, math.sqrt(1.5**2 - charging**2)))
    assert not holds(rule, (model.ac.p, 1.49))
    assert not holds(rule, (model.ac.p, 0), (model.ac.current2, 4))  # the far end alone is overloaded


def test_constraint_angle():
    model = model_of(AC)
    rule = hvac.constraint_angle(model.ac)
    for sign in (1, -1):
        assert holds(rule, *phasor_point(model, 1.0, 0.95, sign * 45))
        assert not holds(rule, *phasor_point(model, 1.0, 0.95, sign * 45.1))
    assert not holds(rule, *phasor_point(model, 0.9, 0.8, 44))


def test_constraint_dc_current():
    dc = model_of(DC).dc
    rule = hvdc.constraint_dc_current(dc)
    assert holds(rule, (dc.w_dc, 1.21), (dc.p_dc, 0.55), (dc.current2, 0.25))
    assert not holds(rule, (dc.current2, 0.249))


def test_constraint_dc_voltage():
    dc = model_of(DC).dc
    rule, largest_current = hvdc.constraint_dc_voltage(dc), (1.1 - 0.9) / R_DC
    for current, fits in ((largest_current, True), (largest_current * 1.01, False)):
        assert holds(rule, (dc.w_dc, 1.21), (dc.p_dc, 1.1 * current), (dc.current2, current**2)) is fits
    assert not holds(rule, (dc.w_dc, 1.22), (dc.p_dc, 1), (dc.current2, 1))


def test_constraint_converter_rating():
    dc = model_of(DC).dc
    start = dc.converters[0]
    loss_gw = (6.62 + 1.8 * 1000 / (math.sqrt(3) * 500 * 1.1)) / 1000  # α and β·i at 1 GVA
    rule = hvdc.constraint_converter_rating(start)
    assert holds(rule, (start.apparent, 1), (dc.p_dc, 0.8 - loss_gw), (start.q, 0.6))
    assert not holds(rule, (start.q, 0.61))
    assert not holds(rule, (start.apparent, 1.01))


def test_constraint_converter_current():
    model = model_of(DC)
    end = model.dc.converters[1]
    rule = hvdc.constraint_converter_current(end)
    assert holds(rule, (model.voltages.level, [1, 0.81]), (end.apparent, 0.45), (end.current2, 0.25))
    assert not holds(rule, (end.current2, 0.24))


def test_constraint_one_way():
    pipes = model_of(PIPE).pipes
    rule = pipelines.constraint_one_way(pipes)
    assert holds(rule)
    assert not holds(rule, (pipes.inflow, -0.1))
    assert not holds(rule, (pipes.inflow, 0), (pipes.outflow, -0.1))


def test_constraint_motion():
    """Darcy's law for an isothermal gas: p_m² − p_n² = f·L/D · (ṁ/A)² · ZRT / η."""
    model = model_of(PIPE)
    friction, area_m2 = 0.009407 / 0.5 ** (1 / 3), math.pi * 0.25**2
    kg_per_s = area_m2 * math.sqrt(0.95 * (8e6**2 - 5e6**2) * 0.5 / (friction * 400e3 * 1.0404 * 4124.2 * 288.15))
    flow_gw, pipes = kg_per_s * 0.1418, model.pipes
    rule = pipelines.constraint_motion(pipes)
    assert holds(
        rule, (model.pressures.level, [0.8, 0.5]), (pipes.inflow, 1.5 * flow_gw), (pipes.outflow, 0.499 * flow_gw)
    )
    assert not holds(rule, (pipes.outflow, 0.501 * flow_gw))


def test_constraint_average_pressure():
    model = model_of(PIPE)
    rule, mean = pipelines.constraint_average_pressure(model.pipes), model.pipes.p_average
    exact, chord = 2 / 3 * (1.675 - 0.675 / 1.675), (1 + 2 / 3 * (1.35 - 0.35 / 1.35)) / 2
    assert holds(rule, (model.pressures.level, [1, 0.675]), (mean, exact))  # the middle tangent touches here
    assert not holds(rule, (mean, exact - 1e-4))
    assert holds(rule, (mean, chord))
    assert not holds(rule, (mean, chord + 1e-4))


def test_constraint_continuity():
    pipes = model_of(PIPE, steps=2).pipes
    gwh_per_10_mpa = math.pi * 0.25**2 * 400e3 * 1e7 / (1.04038 * 4124.2 * 288.15) * 141.8 / 3.6e6
    after = [0.35 + 1.5 / gwh_per_10_mpa, 0.35 + 0.5 / gwh_per_10_mpa]
    rule = pipelines.constraint_continuity(pipes)
    assert holds(rule, (pipes.inflow, [2, 0]), (pipes.outflow, [0.5, 1]), (pipes.p_average, after))
    assert not holds(rule, (pipes.outflow, [0.5, 1.01]))


def test_constraint_no_gas_from_nothing():
    pipes = model_of(PIPE, ordered=False, steps=2).pipes
    rule = pipelines.constraint_no_gas_from_nothing(pipes)
    assert holds(rule, (pipes.inflow, [0, 2]), (pipes.outflow, [1, 1]))
    assert not holds(rule, (pipes.outflow, [1, 1.01]))


def test_constraint_station_size():
    stations = model_of({}, steps=2).stations
    rule = electrolysers.constraint_station_size(stations)
    assert holds(rule, (stations.power, [0.2, 0.7, 0.1, 0]), (stations.size, [0.7, 0.1]))
    assert not holds(rule, (stations.size, [0.69, 0.1]))
    assert not holds(rule, (stations.power, [0, 0, -0.1, 0]))


def test_constraint_station_limit():
    stations = model_of({}, edited(two_site_case(), "Electrolysers", "Port", max_mw=300.0)).stations
    assert holds(stations.size_limit, (stations.size, [9, 0.3]))
    assert not holds(stations.size_limit, (stations.size, [0, 0.301]))


def test_constraint_water():
    ml_per_year = 500 * 0.7 / 141.8 * 10 * 3600 * 8766 / 1e6  # at a mean of 500 MW
    stations = model_of(
        {}, edited(two_site_case(), "Electrolysers", "Port", water_ml_per_year=ml_per_year), steps=2
    ).stations
    assert holds(stations.water_limit, (stations.power, [9, 9, 0.2, 0.8]))
    assert not holds(stations.water_limit, (stations.power, [0, 0, 0.2, 0.801]))


def test_constraint_standby():
    standby = model_of({"Hub-Port hvdc": ("1 GW", 3)}).standby
    rule = buses.constraint_standby(standby)
    assert holds(rule, (standby.power, [6 * 0.00662, 0]))
    assert not holds(rule, (standby.power, [0, 6.1 * 0.00662]))


def test_constraint_active_balance():
    model = model_of({"Hub-Port hvac": ("500 kV", 2)})
    rule, power = buses.constraint_active_balance(model.active), model.stations.power
    assert holds(rule, (model.ac.p, 0.4), (model.ac.current2, 0.2), (power, [0.2, 0.8 - 2 * 0.2 * R]))
    assert not holds(rule, (power, [0.21, 0.8 - 2 * 0.2 * R]))  # more than the wind gives
    assert not holds(rule, (power, [0, 0.7]))  # power vanishes at Port


def test_constraint_reactive_balance():
    model = model_of(AC, edited(two_site_case(), "Buses", "Port", svc_max_mvar=0.0))
    rule, charging = buses.constraint_reactive_balance(model.reactive), 3.968e-6 * 400 * 250 / 2
    assert holds(rule, (model.voltages.level, [1, 1]), (model.ac.q, -charging), (model.reactive.size, 2 * charging))
    assert not holds(rule, (model.reactive.size, 1.9 * charging))
    assert not holds(rule, (model.reactive.size, 9), (model.ac.q, 0))


def test_constraint_svc_limit():
    reactive = model_of(AC, edited(two_site_case(), "Buses", "Port", svc_max_mvar=80.0)).reactive
    assert holds(reactive.size_limit, (reactive.size, [5, 0.08]))
    assert not holds(reactive.size_limit, (reactive.size, [0, 0.081]))


def test_constraint_hydrogen_balance():
    model = model_of(PIPE)
    rule, after_fuel_gw = junctions.constraint_hydrogen_balance(model.hydrogen), 0.07 * (1 - 0.2624 * 0.15098)
    assert holds(rule, (model.stations.power, [0.1, 0]), (model.pipes.inflow, after_fuel_gw))
    assert not holds(rule, (model.pipes.inflow, 0.07))


def test_constraint_offtake_limit():
    model = model_of(PIPE, edited(two_site_case(), "Junctions", "Port", offtake_max_t_per_h=36.0))  # 10 kg/s: 1.418 GW
    rule = model.hydrogen.offtake_limit
    assert holds(rule, (model.stations.power, [0, 1]), (model.pipes.outflow, 0.718))
    assert not holds(rule, (model.pipes.outflow, 0.719))


@pytest.mark.parametrize("compressor", [True, False])
def test_constraint_pipes_take_compressed_gas(compressor):
    case = edited(two_site_case(), "Junctions", "Hub", price_usd_per_kg=1.0)
    model = model_of(PIPE, edited(case, "Electrolysers", "Hub", compressor=compressor))
    rule = junctions.constraint_pipes_take_compressed_gas(model.hydrogen)
    assert holds(rule, (model.stations.power, [1, 0]), (model.pipes.inflow, 0.5)) is compressor


def test_constraint_one_choice():
    case = edited(fixed_design(two_site_case(2), {}), "Corridors", "Hub-Port pipeline", max_count=1)
    for min_count, may_be_empty in ((0, True), (1, False)):
        whole = direct.WholeProblem(resolve(edited(case, "Corridors", "Hub-Port pipeline", min_count=min_count)))
        rule = direct.constraint_one_choice(whole)
        assert holds(rule, (whole.switches, [0, 1, 0]))
        assert not holds(rule, (whole.switches, [0, 1, 1]))
        assert holds(rule, (whole.switches, [0, 0, 0])) is may_be_empty


def test_constraint_fixed_costs():
    case = edited(fixed_design(two_site_case(2), AC), "Electrolysers", "Port", fixed_cost_musd=5.0, max_mw=100.0)
    whole = direct.WholeProblem(resolve(edited(case, "Buses", "Port", svc_fixed_cost_musd=5.0)))
    rule, stations, svcs = direct.constraint_fixed_costs(whole), whole.model.stations.size, whole.model.reactive.size
    assert holds(rule, (whole.switches, [1, 1, 1]), (stations, [9, 0.1]), (svcs, [9, 1.5]))  # the line's rating
    assert not holds(rule, (whole.switches, [1, 0, 1]))
    assert not holds(rule, (whole.switches, [1, 1, 0]))
    assert holds(rule, (whole.switches, [1, 0, 0]), (stations, [9, 0]), (svcs, [9, 0]))


def test_constraint_cones_within_boxes():
    model = model_of(PIPE)
    rule = direct.constraint_cones_within_boxes(model)
    assert holds(rule, (model.pressures.level, [0.8, 0.8]))
    assert not holds(rule, (model.pressures.level, [0.8, 0.801]))
    assert not holds(rule, (model.pressures.level, [0, 0]), (model.pipes.inflow, 0.001))
