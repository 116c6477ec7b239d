"""The best exact operation of one relaxed plan's design."""

from dataclasses import dataclass, replace
from typing import Any

from core.cases.network import Network
from core.plans.plan import Plan
from solver.engines.conic import Stop
from solver.inputs.choices import Catalogue, Layout
from solver.physical import ipopt
from solver.physical.equations import Equations
from solver.physical.hydrogen import add_hydrogen_network
from solver.physical.power import add_power_network
from solver.physical.residual import Residual, largest_residual
from solver.plans.planning import make_plan

TOLERANCE = 1e-5  # the largest residual of a plan that counts as physical
MUCH = 0.01  # a loss of NPV, as a share of it, that is worth telling and trying to mend
_NO_GAIN_MUSD = 0.1
_SMALLEST_MW = 0.01
_STEPS_PER_SCALE = 10  # keeps each step's prices near 1


@dataclass(frozen=True)
class Attempt:
    plan: Plan
    residual: Residual
    converged: bool

    @property
    def operable(self) -> bool:
        return self.residual.size <= TOLERANCE

    @property
    def merit(self) -> tuple[bool, float]:
        return self.operable, self.plan.npv_musd if self.operable else -self.residual.size

    def is_close_to(self, relaxed: Plan) -> bool:
        return self.operable and relaxed.npv_musd - self.plan.npv_musd <= MUCH * max(abs(relaxed.npv_musd), 1.0)


def operate_exactly(network: Network, relaxed: Plan, stop: Stop) -> Attempt:
    """First with the stations that the relaxed plan builds; if that goes badly, with all that add no fixed cost."""
    catalogue = Catalogue(network)
    layout = catalogue.layout(catalogue.design_like(relaxed))
    built = {station.name for station in relaxed.electrolysers}
    lean = replace(layout, stations=tuple(e for e in layout.stations if network.electrolysers[e].name in built))
    first = _attempt(network, lean, relaxed, ipopt.WARM, stop)
    if stop() or (first.converged and first.is_close_to(relaxed)):
        return first
    second = _attempt(network, layout, relaxed, ipopt.CAREFUL, stop)
    if first.operable and first.converged and second.plan.npv_musd < first.plan.npv_musd + _NO_GAIN_MUSD:
        return first
    return max(first, second, key=lambda attempt: attempt.merit)


def _attempt(network: Network, layout: Layout, relaxed: Plan, options: dict[str, Any], stop: Stop) -> Attempt:
    series, converged = {}, True
    if layout.links or layout.stations:
        equations = Equations(network, layout, relaxed)
        add_hydrogen_network(equations)
        add_power_network(equations)
        result = ipopt.solve_locally(equations.program, options, stop, len(network.steps) / _STEPS_PER_SCALE)
        series, converged = equations.program.series(result.point), result.converged
    plan = make_plan(network, layout.links, series)
    attempt = Attempt(plan, largest_residual(network, plan), converged)
    if attempt.operable or not converged:
        return attempt
    # A plan leaves out sizes of a few kW as rounding, but on a very small network they count.
    sized = [key[:2] for key in series if key[2] in ("svc_mvar", "power_mw")]
    plan = make_plan(network, layout.links, series, dict.fromkeys(sized, _SMALLEST_MW))
    return Attempt(plan, largest_residual(network, plan), converged)
