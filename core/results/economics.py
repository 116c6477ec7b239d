"""The money figures of `plan.shown`. A levelised cost is present cost ÷ discounted kilograms sold; M$/kt is $/kg."""

from dataclasses import dataclass

import numpy as np

from core.cases.case import Case
from core.cases.schema import TECHNOLOGY_LABELS
from core.plans.plan import Plan
from core.results.cash_flow import cash_flows_musd, internal_rate_of_return
from core.results.given_farms import current_network, given_farms, given_farms_musd, has_given_costs
from core.results.ledger import ELECTROLYSERS, HYDROGEN_SOLD, RENEWABLES, SVCS, exchanges, investments, money
from core.results.series import discounted, total

STANDBY = "Standby power"
NEGLIGIBLE_KT = 1e-4
NEGLIGIBLE_MUSD = 0.005


@dataclass(frozen=True)
class UnitCosts:
    transport_usd_per_kg: float  # links, SVCs and standby power
    conversion_usd_per_kg: float  # electrolysers and compressors


@dataclass(frozen=True)
class FullCost:
    """The project with the renewables' own cost."""

    renewables_musd: float  # the present cost of the given farms
    npv_musd: float
    levelised_usd_per_kg: float | None  # None if nothing is sold
    irr: float | None  # None unless exactly one rate makes the NPV zero


@dataclass(frozen=True)
class Levelised:
    """A cost for each unit of what a project delivers, by part. Earnings from anything else are negative parts."""

    product: str
    unit: str
    decimals: int
    parts: dict[str, float]

    @property
    def total(self) -> float:
        return sum(self.parts.values())


def investment_musd(plan: Plan) -> dict[str, float]:
    """By part; the values add up to the first investment."""
    found: dict[str, float] = {}
    for x in investments(plan.shown):
        found[x.part] = found.get(x.part, 0.0) + x.cost_musd
    return found


def present_costs_musd(plan: Plan) -> dict[str, float]:
    """Each part with its renewals and upkeep, then the running costs. The given farms are left out."""
    shown, found = plan.shown, investment_musd(plan)
    parts = {(x.sheet, x.name): x.part for x in investments(shown)}
    for line in money(shown):
        if line.kind != "revenue":
            part = line.label if line.kind == "running" else parts.get((line.sheet, line.item), line.sheet)
            found[part] = found.get(part, 0.0) + line.musd
    return found | {STANDBY: shown.standby_musd}


def discounted_sales_kt(plan: Plan) -> float:
    return discounted(plan.steps, total(plan.shown, "Junctions", "sold_t_per_h")) / 1000


def unit_costs(plan: Plan) -> UnitCosts | None:
    """None if nothing is sold."""
    costs_musd, sales_kt = present_costs_musd(plan), discounted_sales_kt(plan)
    if sales_kt < NEGLIGIBLE_KT:
        return None
    transport_musd = sum(costs_musd.get(part, 0.0) for part in (*TECHNOLOGY_LABELS.values(), SVCS, STANDBY))
    return UnitCosts(transport_musd / sales_kt, costs_musd.get(ELECTROLYSERS, 0.0) / sales_kt)


def levelised(plan: Plan, farms_musd: float) -> Levelised | None:
    """Of hydrogen or, if none is sold, of the power served and sold. `farms_musd` is the given farms' cost."""
    shown, sales_kt = plan.shown, discounted_sales_kt(plan)
    costs_musd = {RENEWABLES: 0.0} | present_costs_musd(plan)
    costs_musd[RENEWABLES] += farms_musd

    def per(amount: float) -> dict[str, float]:
        return {part: musd / amount for part, musd in costs_musd.items() if abs(musd) > 1e-6}

    if sales_kt >= NEGLIGIBLE_KT:
        for line in money(shown):
            if line.kind == "revenue" and line.label != HYDROGEN_SOLD:
                costs_musd[line.label] = costs_musd.get(line.label, 0.0) - line.musd
        return Levelised("Hydrogen", "$/kg", 2, per(sales_kt))
    leaving = [x for x in exchanges(shown) if x.crosses and x.carrier == "power" and x.gwh_per_year < 0]
    twh = sum(discounted(plan.steps, shown.series[x.sheet, x.item, x.quantity]) for x in leaving) / 1e6
    return Levelised("Power", "$/MWh", 1, per(twh)) if twh > 1e-6 else None


def levelised_usd_per_kg(case: Case, plan: Plan) -> float | None:
    """With every cost in the case. None if no hydrogen is sold, or if the given farms' cost cannot be told."""
    farms_musd = given_farms_musd(case, plan)
    if farms_musd is None or discounted_sales_kt(plan) < NEGLIGIBLE_KT:
        return None
    cost = levelised(plan, farms_musd)
    return cost.total if cost else None


def full_cost(case: Case, plan: Plan) -> FullCost | None:
    """None if farms are free and nothing is owed, or if the case no longer poses the plan's problem."""
    network = current_network(case, plan) if has_given_costs(case) or plan.gap_on_investment else None
    if network is None:
        return None
    farms_musd = given_farms(network).present_musd
    flows_musd = np.sum(list(cash_flows_musd(network, plan.shown).values()), axis=0)
    return FullCost(
        renewables_musd=farms_musd,
        npv_musd=plan.shown.npv_musd - farms_musd,
        levelised_usd_per_kg=levelised_usd_per_kg(case, plan),
        irr=None if is_cost_study(plan, farms_musd) else internal_rate_of_return(flows_musd),
    )


def unpriced_buyers(plan: Plan) -> list[str]:
    """The offtakes and loads that take something, and pay nothing."""
    paying = {(x.sheet, x.item) for x in plan.shown.money if x.kind == "revenue" and x.musd >= NEGLIGIBLE_MUSD}
    taking = (x for x in plan.shown.exchanges if x.sheet in ("Junctions", "Loads") and x.gwh_per_year < -0.5)
    return [x.item for x in taking if (x.sheet, x.item) not in paying]


def is_cost_study(plan: Plan, farms_musd: float) -> bool:
    """Whether a negative NPV is the cost of supplying someone who was given no price, and so is no loss."""
    unpriced = plan.shown.revenue_musd < NEGLIGIBLE_MUSD or bool(unpriced_buyers(plan))
    return unpriced and plan.shown.npv_musd < farms_musd
