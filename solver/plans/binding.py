"""The limits that hold a design back, and what one more unit of each is worth, from a solved model's duals."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from core.cases.schema import SHEETS
from core.plans.plan import BindingLimit
from solver.inputs.coefficients import station
from solver.inputs.units import MPA_PER_PU, MUSD_PER_GUSD, MW_PER_GW, T_PER_H_PER_GW
from solver.model.problem import Model

_Found = Iterator[tuple[str, str, str, float, str]]  # sheet, item, column, G$ per unit, what it is
_WORTH_TELLING_MUSD = 0.05  # for a change of 10 % in the limit, or of one unit if that is more
_STEP_MPA = 0.01


def binding_limits(model: Model, objective_scale: float) -> list[BindingLimit]:
    """First-order values, for the same links."""
    limits = []
    for find in (_stations, _offtakes, _svcs, _angles, _pressures):
        for sheet, item, column, worth, what in find(model, objective_scale):
            worth_musd = float(worth / objective_scale * MUSD_PER_GUSD)
            setting = float(model.network.inputs[f"{sheet}.{item}.{column}"])
            if abs(worth_musd) * max(setting / 10, 1) >= _WORTH_TELLING_MUSD:
                unit = SHEETS[sheet][column].unit
                limits.append(BindingLimit(sheet, item, column, unit, worth_musd, f"{what} ({setting:g} {unit})"))
    return limits


def combined(limits: Iterable[BindingLimit]) -> tuple[BindingLimit, ...]:
    """One entry per cell of the case."""
    by_cell: dict[tuple[str, str, str], BindingLimit] = {}
    for limit in limits:
        key = (limit.sheet, limit.item, limit.column)
        before = by_cell[key].worth_musd_per_unit if key in by_cell else 0.0
        by_cell[key] = replace(limit, worth_musd_per_unit=before + limit.worth_musd_per_unit)
    return tuple(by_cell.values())


def _stations(model: Model, _: float) -> _Found:
    if not (stations := model.stations):
        return
    names = [model.network.electrolysers[e].name for e in stations.positions]
    for constraint in stations.size_limit:
        for k, dual in zip(stations.capped, np.ravel(constraint.dual_value), strict=True):
            yield "Electrolysers", names[k], "max_mw", dual / MW_PER_GW, f"Size limit of electrolyser {names[k]}"
    for constraint in stations.water_limit:
        duals = np.reshape(constraint.dual_value, (len(stations.water_ml_per_year), -1)).sum(axis=1)
        for k, dual in zip(stations.water_ml_per_year, duals, strict=True):
            yield "Electrolysers", names[k], "water_ml_per_year", dual / 1000, f"Water at electrolyser {names[k]}"


def _offtakes(model: Model, _: float) -> _Found:
    if not (hydrogen := model.hydrogen):
        return
    capped = np.array(hydrogen.junctions)[hydrogen.capped[:: model.axis.steps]]
    for constraint in hydrogen.offtake_limit:
        for j, duals in zip(capped, model.axis.rows(constraint.dual_value), strict=True):
            name = model.network.junctions[j].name
            yield "Junctions", name, "offtake_max_t_per_h", duals.sum() / T_PER_H_PER_GW, f"Offtake limit at {name}"


def _svcs(model: Model, _: float) -> _Found:
    if not (reactive := model.reactive):
        return
    for constraint in reactive.size_limit:
        for k, dual in zip(reactive.max_size, np.ravel(constraint.dual_value), strict=True):
            name = model.network.buses[reactive.svcs[k]].name
            yield "Buses", name, "svc_max_mvar", dual / MW_PER_GW, f"SVC limit at {name}"


def _angles(model: Model, _: float) -> _Found:
    if not (ac := model.ac):
        return
    ahead, behind, least = (constraint.dual_value for constraint in ac.angle_limits)
    per_rad = (ahead + behind) * ac.w_real.value / np.cos(ac.max_angle) ** 2
    per_rad += least * ac.v_min_product * np.sin(ac.max_angle)
    for link, worth in zip(ac.links, model.axis.rows(per_rad).sum(axis=1), strict=True):
        what = f"Angle limit of {link.option.name} on {link.corridor.name}"
        yield "HVAC", link.option.name, "max_angle_deg", worth * np.pi / 180, what


def _pressures(model: Model, objective_scale: float) -> _Found:
    if not (pressures := model.pressures):
        return
    ceilings, floors = (model.axis.rows(c.dual_value).sum(axis=1) for c in (pressures.ceiling, pressures.floor))
    for j, ceiling, floor in zip(pressures.nodes, ceilings / MPA_PER_PU, floors / MPA_PER_PU, strict=True):
        name = model.network.junctions[j].name
        if (net := ceiling - _compression_cost(model, j, objective_scale)) > 0:
            yield "Junctions", name, "p_max_mpa", net, f"Highest pressure at {name}"
        if (net := _worth_of_first_fill(model, j) - floor) < 0 < floor:
            yield "Junctions", name, "p_min_mpa", net, f"Lowest pressure at {name}"


def _worth_of_first_fill(model: Model, junction: int) -> float:
    """A higher minimum pressure also starts the pipes that end at the junction with more gas."""
    assert model.pipes
    first_steps = np.unique(model.timeline.period, return_index=True)[1]
    duals = model.axis.rows(model.pipes.continuity[0].dual_value)[:, first_steps]
    return float(duals[[link.end == junction for link in model.pipes.links]].sum() / MPA_PER_PU)


def _compression_cost(model: Model, junction: int, objective_scale: float) -> float:
    """What one more MPa costs the compressors at a junction, in size and in fuel."""
    stations, hydrogen = model.stations, model.hydrogen
    if not stations or not hydrogen:
        return 0.0
    price = model.timeline.sales_worth(model.network)[hydrogen.junctions].ravel() * objective_scale
    for rows, constraints in ((hydrogen.closed, hydrogen.balance), (hydrogen.capped, hydrogen.offtake_limit)):
        for constraint in constraints:
            price[rows] -= constraint.dual_value
    price_here = model.axis.rows(price)[hydrogen.junctions.index(junction)]
    cost = 0.0
    for k, now in enumerate(stations.stations):
        if now.junction == junction:
            raised = station(model.network, stations.positions[k], _STEP_MPA)
            cost += (raised.cost - now.cost) * stations.size.value[k] * objective_scale
            cost += (now.delivered - raised.delivered) * price_here @ model.axis.rows(stations.power)[k]
    return cost / _STEP_MPA
