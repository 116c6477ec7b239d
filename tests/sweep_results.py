"""Sweep results from straight lines, so that their charts and tables can be tested without the solver."""

from core.plans.plan import BuiltLink
from core.plans.solving import Settings
from core.sweeps.curves import rival_points
from core.sweeps.results import Outcome, Results
from tests.sample_plans import hvdc_plan

# NPV = 1,000 $/kg × price + capacity − fixed − per km × length. The two are equal at 500 km.
COSTS = {"hvac": ("500 kV", 0.0, 2.0), "hvdc": ("2 GW", 500.0, 1.0)}


def linear_plan(case):
    """The best of the technologies that the case allows."""
    plans = []
    for technology, (option, fixed_musd, musd_per_km) in COSTS.items():
        corridor = case.row("Corridors", f"Hub-Port {technology}")
        if corridor.get("max_count") != 0:
            cost_musd = fixed_musd + musd_per_km * corridor["length_km"]
            revenue_musd = 1000 * case.row("Junctions", "Port")["price_usd_per_kg"]
            revenue_musd += sum(farm["capacity_mw"] for farm in case.tables["Renewables"])
            link = BuiltLink(corridor["name"], technology, option, 1, cost_musd, 2000.0)
            plans.append(hvdc_plan(case, links=(link,), electrolysers=(), revenue_musd=revenue_musd))
    return max(plans, key=lambda plan: plan.npv_musd)


def linear_results(sweep):
    results = Results(sweep, Settings())
    for points in (lambda: sweep.points, lambda: rival_points(results)):
        results.outcomes |= {point: Outcome(linear_plan(sweep.case_at(point))) for point in points()}
    return results
