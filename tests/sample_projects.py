"""A small project with every kind of equipment, solved once for all the tests that read its results."""

from dataclasses import replace
from functools import cache

from core.plans.solving import Settings
from solver.run import solve
from tests.builders import edited, fixed_design, two_site_case


@cache
def solved_project():
    """A firm buyer with no price, a load, a grid, a sized farm, and a given farm that has a cost."""
    owned = {"opex_share": 0.02, "lifetime_years": 12.0}
    case = two_site_case(
        Stores=[{"name": "Tank", "junction": "Port", "cost_musd_per_t": 0.3, "efficiency": 0.95, **owned}],
        Batteries=[
            {"name": "Cells", "bus": "Port", "cost_musd_per_mw": 0.1, "cost_musd_per_mwh": 0.05, "efficiency": 0.9}
        ],
        Turbines=[{"name": "Peaker", "junction": "Port", "bus": "Port", "cost_musd_per_mw": 0.3, "efficiency": 0.5}],
        Loads=[{"name": "Town", "bus": "Port", "peak_mw": 500.0, "price_usd_per_mwh": 30.0}],
        Grids=[
            {
                "name": "Mains",
                "bus": "Port",
                "import_max_mw": 30.0,
                "export_max_mw": 50.0,
                "buy_usd_per_mwh": 25.0,
                "sell_usd_per_mwh": 20.0,
            }
        ],
    )
    case = edited(case, "Junctions", "Port", price_usd_per_kg=None, offtake_min_t_per_h=10.0, offtake_max_t_per_h=10.0)
    case = edited(case, "Renewables", "Hub wind", capacity_mw=200.0, cost_musd_per_mw=1.5, **owned)
    case = edited(
        case, "Renewables", "Hub solar", capacity_mw=0.0, max_capacity_mw=2e4, cost_musd_per_mw=0.6, lifetime_years=30.0
    )
    case = fixed_design(case, {"Hub-Port hvdc": ("3 GW", 1)})
    return replace(case, plan=solve(case, Settings(solver="free", runners_up=0)))
