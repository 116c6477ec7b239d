"""Turns a layout and its time series into a plan. Every figure is worked out from the series, so they add up."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.cases.gas import HOURS_PER_YEAR
from core.cases.network import Network
from core.plans.plan import BuiltElectrolyser, BuiltLink, BuiltSvc, Plan
from core.series.profiles import Floats
from solver.inputs import coefficients
from solver.inputs.choices import Link, lifetime_factor
from solver.inputs.timeline import full_timeline
from solver.inputs.units import MUSD_PER_GUSD, MW_PER_GW, T_PER_H_PER_GW
from solver.plans.series import TAKEN, Series

_NOTHING_MW = 0.005  # a size below this is the solver's rounding


def make_plan(
    network: Network, links: Sequence[Link], solved: Series, least_sizes: Mapping[tuple[str, str], float] | None = None
) -> Plan:
    """`solved` is as from `read_series`. Stations and SVCs are sized at their peak, or at `least_sizes` if larger.

    The plan's bound is its own NPV until the caller knows better.
    """
    series = dict(solved)
    electrolysers = _electrolysers(network, series, least_sizes or {})
    svcs = _svcs(network, series, least_sizes or {})
    _share_among_farms(network, series)
    _add_loading(network, links, series)
    _keep_offtakes(network, series)
    timeline, weights = full_timeline(network), network.steps.mean_weights()

    def total(sheet: str, quantity: str) -> Floats:
        found = [values for key, values in series.items() if (key[0], key[2]) == (sheet, quantity)]
        return np.asarray(sum(found, np.zeros(len(timeline))))

    revenue = sum(
        worth @ series["Junctions", junction.name, "sold_t_per_h"] / T_PER_H_PER_GW
        for junction, worth in zip(network.junctions, timeline.sales_worth(network), strict=True)
        if junction.price_usd_per_kg is not None
    )
    capex_musd = [(link.technology, link.capex_musd) for link in links]
    capex_musd += [("electrolyser", e.cost_musd) for e in electrolysers] + [("hvac", s.cost_musd) for s in svcs]
    water_t_per_h = sum(
        item.water_kg_per_kg * weights @ series["Electrolysers", item.name, "hydrogen_t_per_h"]
        for item in network.electrolysers
        if ("Electrolysers", item.name, "hydrogen_t_per_h") in series
    )
    offered_mw = weights @ total("Renewables", "available_mw")
    standby = timeline.standby_cost(network) @ total("Buses", "standby_mw") / MW_PER_GW
    return Plan(
        status="optimal",
        bound_musd=0.0,
        revenue_musd=float(revenue * MUSD_PER_GUSD),
        standby_musd=float(standby * MUSD_PER_GUSD),
        opex_musd=float(sum(cost * (lifetime_factor(network, technology) - 1) for technology, cost in capex_musd)),
        transmission_factor=float(weights @ total("Renewables", TAKEN) / offered_mw) if offered_mw else 0.0,
        hydrogen_kt_per_year=float(weights @ total("Junctions", "sold_t_per_h") * HOURS_PER_YEAR / 1000),
        water_ml_per_year=float(water_t_per_h * HOURS_PER_YEAR / 1000),
        links=built_links(network, links),
        electrolysers=electrolysers,
        svcs=svcs,
        steps=network.steps,
        series=series,
        inputs=network.inputs,
    ).bounded_by(-np.inf)


def built_links(network: Network, links: Sequence[Link]) -> tuple[BuiltLink, ...]:
    return tuple(
        BuiltLink(
            corridor=link.corridor.name,
            technology=link.technology,
            option=link.option.name,
            count=link.count,
            cost_musd=float(link.capex_musd),
            capacity_mw=coefficients.capacity_mw(network, link),
            reversed=link.reversed,
        )
        for link in links
    )


def _electrolysers(
    network: Network, series: Series, least_sizes: Mapping[tuple[str, str], float]
) -> tuple[BuiltElectrolyser, ...]:
    built = []
    for e, item in enumerate(network.electrolysers):
        power_mw = np.maximum(series.pop(("Electrolysers", item.name, "power_mw"), np.zeros(len(network.steps))), 0)
        size_mw = max(float(power_mw.max()), least_sizes.get(("Electrolysers", item.name), 0))
        if size_mw < _NOTHING_MW:
            continue
        station = coefficients.station(network, e)
        series["Electrolysers", item.name, "power_mw"] = power_mw
        series["Electrolysers", item.name, "hydrogen_t_per_h"] = power_mw * station.made * T_PER_H_PER_GW / MW_PER_GW
        if item.compressor:
            series["Electrolysers", item.name, "compressor_mw"] = power_mw * station.compressor
        compressor_mw = size_mw * station.compressor
        cost_musd = size_mw * item.cost_musd_per_mw + compressor_mw * item.compressor_cost_musd_per_mw
        built.append(BuiltElectrolyser(item.name, size_mw, compressor_mw, cost_musd + item.fixed_cost_musd))
    return tuple(built)


def _svcs(network: Network, series: Series, least_sizes: Mapping[tuple[str, str], float]) -> tuple[BuiltSvc, ...]:
    built = []
    for bus in network.buses:
        key = ("Buses", bus.name, "svc_mvar")
        size_mvar = max(float(np.abs(series.get(key, 0.0)).max()), least_sizes.get(("Buses", bus.name), 0))
        if size_mvar < _NOTHING_MW:
            series.pop(key, None)
        else:
            built.append(
                BuiltSvc(bus.name, size_mvar, size_mvar * bus.svc_cost_musd_per_mvar + bus.svc_fixed_cost_musd)
            )
    return tuple(built)


def _share_among_farms(network: Network, series: Series) -> None:
    """The farms at a bus are curtailed in proportion."""
    at_bus_mw = full_timeline(network).available * MW_PER_GW
    taken_mw = [series.pop(("Buses", bus.name, TAKEN), 0.0) for bus in network.buses]
    for r, farm in enumerate(network.renewables):
        b = network.bus_index[farm.bus]
        share = np.clip(taken_mw[b] / np.maximum(at_bus_mw[b], 1e-9), 0, 1)
        series["Renewables", farm.name, "available_mw"] = network.available_mw[:, r].copy()
        series["Renewables", farm.name, TAKEN] = network.available_mw[:, r] * share


def _add_loading(network: Network, links: Sequence[Link], series: Series) -> None:
    for link in links:
        own = {key[2]: values for key, values in series.items() if key[:2] == ("Corridors", link.corridor.name)}
        if link.technology == "pipeline":
            carried_mw = (own["inflow_t_per_h"] + own["outflow_t_per_h"]) / 2 * MW_PER_GW / T_PER_H_PER_GW
        else:
            at_start = np.hypot(own["sent_mw"], own["sent_mvar"])
            carried_mw = np.maximum(at_start, np.hypot(own["received_mw"], own["received_mvar"]))
        series["Corridors", link.corridor.name, "loading_pu"] = carried_mw / coefficients.capacity_mw(network, link)


def _keep_offtakes(network: Network, series: Series) -> None:
    """Every offtake has its sales, and no other junction has any. Rounding alone is no sale."""
    runs = any(sheet == "Electrolysers" for sheet, _, _ in series)
    for junction in network.junctions:
        key = ("Junctions", junction.name, "sold_t_per_h")
        sold = series.pop(key, None)
        if junction.price_usd_per_kg is not None:
            series[key] = np.maximum(sold, 0) if runs and sold is not None else np.zeros(len(network.steps))
