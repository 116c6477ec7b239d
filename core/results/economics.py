"""The money figures of `plan.shown`. A levelised cost is present cost ÷ discounted kilograms sold; M$/kt is $/kg."""

from dataclasses import dataclass

import numpy as np

from core.cases.case import Case
from core.cases.gas import HOURS_PER_YEAR
from core.cases.network import Network, resolve
from core.cases.problems import InputError
from core.cases.schema import TECHNOLOGY_LABELS
from core.plans.plan import Plan, Steps
from core.results.energy import total
from core.series.profiles import Floats

ELECTROLYSERS = "Electrolysers"
SVCS = "SVCs"
NEGLIGIBLE_KT = 1e-4


@dataclass(frozen=True)
class UnitCosts:
    transport_usd_per_kg: float  # links, SVCs and standby power
    conversion_usd_per_kg: float  # electrolysers and compressors


@dataclass(frozen=True)
class FullCost:
    """The project with the renewables' own cost."""

    renewables_musd: float  # present value
    npv_musd: float
    levelised_usd_per_kg: float | None  # None if nothing is sold
    irr: float | None  # None unless exactly one rate makes the NPV zero
    free_farms: tuple[str, ...]  # those with no cost, which the figures leave out


def investment_musd(plan: Plan) -> dict[str, float]:
    """By technology; the values add up to the investment."""
    shown = plan.shown
    found = dict.fromkeys(TECHNOLOGY_LABELS.values(), 0.0)
    for link in shown.links:
        found[TECHNOLOGY_LABELS[link.technology]] += link.cost_musd
    found[ELECTROLYSERS] = sum(station.cost_musd for station in shown.electrolysers)
    found[SVCS] = sum(svc.cost_musd for svc in shown.svcs)
    return found


def yearly(steps: Steps, rate_per_h: Floats) -> Floats:
    """For each period, a year's worth of an hourly rate."""
    return np.asarray(np.bincount(steps.period, rate_per_h * steps.year_share()) * HOURS_PER_YEAR)


def discounted_sales_kt(plan: Plan) -> float:
    shown = plan.shown
    return float(shown.steps.annuities() @ yearly(shown.steps, total(shown, "Junctions", "sold_t_per_h"))) / 1000


def unit_costs(plan: Plan) -> UnitCosts | None:
    """None if nothing is sold."""
    shown, sales_kt = plan.shown, discounted_sales_kt(plan)
    if sales_kt < NEGLIGIBLE_KT:
        return None
    opex_share = float(plan.inputs.get("Study.opex_share_electrolyser", 0))
    conversion_musd = investment_musd(plan)[ELECTROLYSERS] * (1 + opex_share * shown.steps.annuities().sum())
    transport_musd = shown.revenue_musd - shown.npv_musd - conversion_musd
    return UnitCosts(transport_musd / sales_kt, conversion_musd / sales_kt)


def has_renewable_costs(case: Case) -> bool:
    return any("cost_musd_per_mw" in row for row in case.tables["Renewables"])


def full_cost(case: Case, plan: Plan) -> FullCost | None:
    """None if no farm has a cost, or if the case no longer poses the plan's problem."""
    if not has_renewable_costs(case):
        return None
    try:
        network = resolve(case)
    except InputError:
        return None
    if network.inputs != plan.inputs:
        return None
    shown, sales_kt = plan.shown, discounted_sales_kt(plan)
    payments_musd = _renewable_payments_musd(network)
    renewables_musd = float(
        payments_musd @ (1 + network.study.discount_rate) ** -np.arange(len(payments_musd), dtype=float)
    )
    cost_musd = shown.revenue_musd - shown.npv_musd + renewables_musd
    return FullCost(
        renewables_musd=renewables_musd,
        npv_musd=shown.npv_musd - renewables_musd,
        levelised_usd_per_kg=cost_musd / sales_kt if sales_kt >= NEGLIGIBLE_KT else None,
        irr=internal_rate_of_return(_cash_flows_musd(network, shown) - payments_musd),
        free_farms=tuple(farm.name for farm in network.renewables if farm.cost_musd_per_mw is None),
    )


def internal_rate_of_return(cash_flows: Floats) -> float | None:
    """The rate r with Σ flow_y (1 + r)^−y = 0, for flows from year 0; None if there is none, or several."""
    roots = np.roots(cash_flows[::-1])
    factors = roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)]
    return float(1 / factors[0] - 1) if len(factors) == 1 else None


def _by_year(steps: Steps) -> Floats:
    """A zero for each year from 0 to the last."""
    return np.zeros(max(last for _, last in steps.period_years) + 1)


def _renewable_payments_musd(network: Network) -> Floats:
    """Capacity above the previous period's is paid for in the year before it runs. A fall refunds nothing."""
    years = network.steps.period_years
    cost_musd_per_mw = np.array([farm.cost_musd_per_mw or 0.0 for farm in network.renewables])
    payments_musd = _by_year(network.steps)
    previous_mw = np.zeros(len(network.renewables))
    for period in sorted(range(len(years)), key=years.__getitem__):
        added_mw = np.maximum(network.capacity_mw[period] - previous_mw, 0)
        payments_musd[years[period][0] - 1] += added_mw @ cost_musd_per_mw
        previous_mw = network.capacity_mw[period]
    return payments_musd


def _cash_flows_musd(network: Network, plan: Plan) -> Floats:
    """Undiscounted, without the renewables. Their present value is the NPV."""
    steps = plan.steps
    margin_musd = -yearly(steps, total(plan, "Buses", "standby_mw")) * network.study.standby_usd_per_mwh / 1e6
    margin_musd -= plan.opex_musd / steps.annuities().sum()
    for j, junction in enumerate(network.junctions):
        sold_t_per_h = plan.series.get(("Junctions", junction.name, "sold_t_per_h"))
        if sold_t_per_h is not None:
            margin_musd += yearly(steps, sold_t_per_h) * network.price_usd_per_kg[:, j] / 1000
    flows_musd = _by_year(steps)
    flows_musd[0] = -plan.capex_musd
    for period, (first, last) in enumerate(steps.period_years):
        flows_musd[first : last + 1] += margin_musd[period]
    return flows_musd
