"""The nearest linear model, in PyPSA with HiGHS: the same choices, with fixed losses and no voltage or pressure."""

import logging
import warnings
from typing import Any

import numpy as np
import pandas as pd
import pypsa

from core.cases.network import Network
from solver.inputs import coefficients
from solver.inputs.choices import Catalogue, Design
from solver.inputs.links import Link
from solver.inputs.timeline import full_timeline


def pypsa_design(catalogue: Catalogue, time_limit_s: float) -> Design | None:
    """At a gap of 0.1 %. It covers one period, and no fixed costs or water limits. Power is in GW, and money in G$."""
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    grid = _without_corridors(catalogue.network)
    candidates = {s: [choice.link for choice in slot if choice.link] for s, slot in enumerate(catalogue.slots)}
    names = {s: _add_corridor(grid, links) for s, links in candidates.items() if links}
    model, chosen = grid.optimize.create_model(), {}
    for s, links in names.items():
        slot = catalogue.slots[s]
        chosen[s] = model.add_variables(binary=True, coords=[pd.RangeIndex(len(slot), name=f"choice{s}")], name=f"y{s}")
        ratings = np.array([coefficients.capacity_mw(catalogue.network, c.link) / 1000 if c.link else 0 for c in slot])
        model.add_constraints(chosen[s].sum() == 1)
        for name in links:
            model.add_constraints(model["Link-p_nom"].loc[name] <= (chosen[s] * ratings).sum())
        model.objective += (chosen[s] * np.array([choice.cost_musd / 1000 for choice in slot])).sum()
    model.solve("highs", io_api="direct", time_limit=time_limit_s, mip_rel_gap=0.001, output_flag=False)
    if not np.isfinite(model.objective.value if model.objective.value is not None else np.inf):
        return None
    return tuple(int(chosen[s].solution.values.argmax()) if s in chosen else 0 for s in range(len(catalogue.slots)))


def _without_corridors(network: Network) -> Any:
    grid, timeline = pypsa.Network(), full_timeline(network)
    grid.set_snapshots(range(len(timeline)))
    for b, available in enumerate(timeline.available):
        grid.add("Bus", f"bus{b}")
        grid.add("Generator", f"farms{b}", bus=f"bus{b}", p_nom=1, p_max_pu=available)
    for j, worth in enumerate(timeline.sales_worth(network)):
        grid.add("Bus", f"junction{j}")
        if limit := min(coefficients.offtake_limit(network, j), timeline.available.sum(axis=0).max()):
            grid.add("Generator", f"sale{j}", bus=f"junction{j}", p_nom=limit, sign=-1, marginal_cost=-worth[0])
    for e in range(len(network.electrolysers)):
        station = coefficients.station(network, e)
        ends = {"bus0": f"bus{station.bus}", "bus1": f"junction{station.junction}"}
        size = {"p_nom_extendable": True, "p_nom_max": station.max_size, "capital_cost": station.cost}
        grid.add("Link", f"station{e}", efficiency=station.delivered, **ends, **size)
    return grid


def _add_corridor(grid: Any, links: list[Link]) -> list[str]:
    """One PyPSA link for each direction."""
    first, names = links[0], []
    node = "junction" if first.technology == "pipeline" else "bus"
    efficiency = 1 - np.mean([_loss_share(link) for link in links])
    for start, end in [(first.start, first.end), (first.end, first.start)][: 1 if node == "junction" else 2]:
        names.append(f"{first.corridor.name} from {start}")
        grid.add(
            "Link", names[-1], bus0=f"{node}{start}", bus1=f"{node}{end}", efficiency=efficiency, p_nom_extendable=True
        )
    return names


def _loss_share(link: Link) -> float:
    """At two thirds of the rating."""
    if link.technology == "pipeline":
        return 0.0
    if link.technology == "hvac":
        circuit = coefficients.circuit(link)
        return circuit.r * circuit.rating * 2 / 3
    dc = coefficients.dc_link(link)
    power = dc.rating * 2 / 3
    return 2 * (dc.alpha / power + dc.beta + dc.gamma * power) + dc.r * power
