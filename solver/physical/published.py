"""A plan's series, read back in the solver's scale."""

import numpy as np

from core.cases.network import Network
from core.plans.plan import Plan
from core.series.profiles import Floats
from solver.inputs.choices import Link
from solver.inputs.units import MPA_PER_PU, MW_PER_GW, T_PER_H_PER_GW, TJ_PER_GWH

_PER_SOLVER_UNIT = {
    "_mw": MW_PER_GW,
    "_mvar": MW_PER_GW,
    "_t_per_h": T_PER_H_PER_GW,
    "_mpa": MPA_PER_PU,
    "_tj": TJ_PER_GWH,
    "_deg": 180 / np.pi,
    "_pu": 1.0,
}


def per_solver_unit(quantity: str) -> float:
    return next(factor for ending, factor in _PER_SOLVER_UNIT.items() if quantity.endswith(ending))


class Published:
    """A series that the plan lacks is zero."""

    def __init__(self, network: Network, plan: Plan) -> None:
        self.network, self.plan = network, plan

    def get(self, sheet: str, name: str, quantity: str) -> Floats:
        values = self.plan.series.get((sheet, name, quantity), np.zeros(len(self.plan.steps)))
        return np.asarray(values / per_solver_unit(quantity))

    def bus(self, position: int, quantity: str) -> Floats:
        return self.get("Buses", self.network.buses[position].name, quantity)

    def junction(self, position: int, quantity: str) -> Floats:
        return self.get("Junctions", self.network.junctions[position].name, quantity)

    def link(self, link: Link, quantity: str) -> Floats:
        return self.get("Corridors", link.corridor.name, quantity)

    def station(self, position: int) -> Floats:
        return self.get("Electrolysers", self.network.electrolysers[position].name, "power_mw")

    def taken(self, bus: int) -> Floats:
        farms = [farm.name for farm in self.network.renewables if self.network.bus_index[farm.bus] == bus]
        return sum((self.get("Renewables", farm, "taken_mw") for farm in farms), np.zeros(len(self.plan.steps)))

    def drawn(self, link: Link) -> tuple[np.ndarray, np.ndarray]:
        """The complex power that one of the parallel links draws from the bus at its start, and at its end."""
        sent = self.link(link, "sent_mw") + 1j * self.link(link, "sent_mvar")
        received = self.link(link, "received_mw") + 1j * self.link(link, "received_mvar")
        return sent / link.count, -received / link.count
