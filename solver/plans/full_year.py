"""Runs a finished plan through other steps than those it was made for."""

import math
from dataclasses import replace

import numpy as np

from core.cases.network import Network
from core.cases.problems import NoPlanError
from core.plans.plan import Plan
from solver.inputs.choices import Catalogue
from solver.inputs.timeline import full_timeline
from solver.inputs.units import MW_PER_GW
from solver.model.axis import Constraints
from solver.model.problem import Model
from solver.plans.operation import operate
from solver.plans.planning import make_plan


def run_through(network: Network, plan: Plan) -> Plan:
    """Links and electrolysers stay as planned. An SVC may grow, at its cost: one harder step must not void the year."""
    catalogue = Catalogue(network)
    sizes_mw = {("Electrolysers", station.name): station.size_mw for station in plan.electrolysers}
    sizes_mw |= {("Buses", svc.bus): svc.size_mvar for svc in plan.svcs}
    built = [e for e, item in enumerate(network.electrolysers) if ("Electrolysers", item.name) in sizes_mw]
    layout = replace(catalogue.layout(catalogue.design_like(plan)), stations=tuple(built))

    def as_planned(model: Model) -> Constraints:
        found = []
        if model.stations:
            planned = [sizes_mw["Electrolysers", network.electrolysers[e].name] for e in built]
            found.append(model.stations.size == np.minimum(np.array(planned) / MW_PER_GW, _caps(model)))
        if model.reactive and model.reactive.svcs:
            planned = [sizes_mw.get(("Buses", network.buses[b].name), 0.0) for b in model.reactive.svcs]
            found.append(model.reactive.size >= np.array(planned) / MW_PER_GW * (1 - 1e-6))
        return found

    operation = operate(network, layout, full_timeline(network), extra=as_planned)
    if operation.bound_musd == -math.inf:
        raise NoPlanError("The plan cannot run through every step: some hour of the year breaks a limit.")
    if operation.value_musd == -math.inf:
        raise NoPlanError("The run through every step could not be solved accurately.")
    return make_plan(network, layout.links, operation.series, sizes_mw)


def _caps(model: Model) -> list[float]:
    """A planned size may pass its limit by the solver's rounding."""
    return [station.max_size for station in model.stations.stations] if model.stations else []
