"""The checks of firm buyers, sized farms, storage, loads and grids."""

import numpy as np
import pytest

from core.check import check
from core.series.profiles import Profiles
from tests.builders import edited, small_profiles, two_site_case

YEAR = small_profiles(steps=1460, step_hours=6)
ITEMS = {
    "Stores": {"junction": "Port", "cost_musd_per_t": 0.5},
    "Batteries": {"bus": "Hub", "cost_musd_per_mw": 0.1, "cost_musd_per_mwh": 0.2, "efficiency": 0.9},
    "Turbines": {"junction": "Port", "bus": "Port", "cost_musd_per_mw": 0.7, "efficiency": 0.4},
    "Loads": {"bus": "Port", "peak_mw": 50},
    "Grids": {"bus": "Hub", "import_max_mw": 99, "export_max_mw": 99, "buy_usd_per_mwh": 80, "sell_usd_per_mwh": 20},
}


def project(**overrides):
    """One of each new item, called X, and a bus and a junction called Island that nothing joins."""
    profiles = Profiles(YEAR.time, {**YEAR.columns, "half": np.full(len(YEAR), 0.5)})
    case = two_site_case(**{"profiles": profiles} | {s: [{"name": "X"} | row] for s, row in ITEMS.items()} | overrides)
    case = case.with_row("Buses", {"name": "Island"}).with_row("Junctions", {"name": "Island"})
    case = edited(case, "Renewables", "Hub wind", cost_musd_per_mw=1.4, max_capacity_mw=5000)
    return edited(case, "Junctions", "Port", price_usd_per_kg=None, offtake_min_t_per_h=10, offtake_max_t_per_h=20)


def problems(case):
    return [problem for problem in check(case) if problem.severity != "note"]


@pytest.mark.parametrize(
    ("sheet", "name", "cells"),
    [
        ("Junctions", "Port", {}),
        ("Junctions", "Port", {"offtake_kt_per_year": 87.66}),
        ("Junctions", "Port", {"offtake_kt_per_year": 50, "offtake_profile": "half"}),
        ("Renewables", "Hub wind", {"capacity_mw": 0}),
        ("Grids", "X", {"import_max_mw": None, "buy_usd_per_mwh": None}),
        ("Batteries", "X", {"cost_musd_per_mwh": 0, "hours": 4}),
        ("Stores", "X", {"cost_musd_per_t": 0, "max_t": 100}),
    ],
)
def test_a_sound_project_draws_nothing(sheet, name, cells):
    assert problems(edited(project(), sheet, name, **cells)) == []


@pytest.mark.parametrize(
    ("severity", "sheet", "name", "cells", "words"),
    [
        ("error", "Grids", "X", {"sell_usd_per_mwh": 81}, "above buy_usd_per_mwh (80)"),
        ("error", "Junctions", "Port", {"offtake_min_t_per_h": 21}, "reversed"),
        ("error", "Junctions", "Port", {"offtake_kt_per_year": 80}, "already makes 87.66 kt"),
        ("error", "Junctions", "Port", {"offtake_kt_per_year": 90, "offtake_profile": "half"}, "only 87.66 kt"),
        ("error", "Junctions", "Port", {"offtake_profile": "halve", "offtake_kt_per_year": 1}, "mean 'half'"),
        ("error", "Renewables", "Hub wind", {"capacity_mw": 5001}, "reversed"),
        ("error", "Renewables", "Hub wind", {"cost_musd_per_mw": None}, "needs a cost"),
        ("warning", "Renewables", "Hub solar", {"lifetime_years": 25}, "no effect"),
        ("warning", "Junctions", "Hub", {"shortfall_usd_per_kg": 9}, "nothing is owed"),
        ("warning", "Junctions", "Hub", {"offtake_profile": "half"}, "no effect"),
        ("warning", "Junctions", "Island", {"offtake_kt_per_year": 9}, "No hydrogen can reach it"),
        ("warning", "Loads", "X", {"bus": "Island"}, "cannot be served"),
        ("warning", "Turbines", "X", {"junction": "Island"}, "cannot run"),
        ("warning", "Turbines", "X", {"bus": "Island"}, "cannot be used"),
        ("warning", "Turbines", "X", {"cost_musd_per_mw": 0}, "any size is free"),
        ("warning", "Stores", "X", {"cost_musd_per_t": 0}, "any size is free"),
        ("warning", "Stores", "X", {"cost_musd_per_t": 500}, "in $/kg, write 0.5"),
        ("warning", "Batteries", "X", {"cost_musd_per_mwh": 0, "cost_musd_per_mw": 0}, "any size is free"),
        ("warning", "Batteries", "X", {"cost_musd_per_mwh": 200}, "in $/kWh, write 0.2"),
        ("warning", "Grids", "X", {"import_max_mw": None, "export_max_mw": None}, "carries nothing"),
        ("warning", "Grids", "X", {"buy_usd_per_mwh": None, "sell_usd_per_mwh": None}, "is free"),
        ("warning", "Study", "", {"weeks": "auto"}, "storage will come out too small"),
    ],
)
def test_one_mistake_gives_one_problem_at_its_cell(severity, sheet, name, cells, words):
    [problem] = problems(edited(project(), sheet, name, **cells))
    assert (problem.severity, problem.sheet) == (severity, sheet)
    assert problem.column in (*cells, "name") and words in problem.message


def test_storage_that_nothing_reaches_is_named():
    case = edited(edited(project(), "Stores", "X", junction="Island"), "Batteries", "X", bus="Island")
    assert {(problem.sheet, problem.severity) for problem in problems(case)} == {
        ("Stores", "warning"),
        ("Batteries", "warning"),
    }


def test_buying_from_one_grid_to_sell_to_another_is_named():
    case = project().with_row("Grids", {"name": "Y", "bus": "Hub", "export_max_mw": 5, "sell_usd_per_mwh": 90})
    assert ["bought from 'X' at 80" in problem.message for problem in problems(case)] == [True]


def test_periods_price_a_buyer_who_has_no_price_and_keep_within_a_farms_largest_size():
    case = project(Periods=[{"name": "All", "first_year": 1, "last_year": 20}])
    case = case.with_row("PeriodPrices", {"name": "A", "period": "All", "junction": "Port", "price_usd_per_kg": 3})
    assert problems(case) == []
    case = case.with_row(
        "PeriodRenewables", {"name": "B", "period": "All", "renewable": "Hub wind", "capacity_mw": 6000}
    )
    assert [(problem.severity, problem.sheet) for problem in problems(case)] == [("error", "PeriodRenewables")]


def test_a_few_weeks_are_too_few_only_for_a_case_that_needs_time_order():
    month = small_profiles(steps=28 * 4, step_hours=6)
    [problem] = problems(project(profiles=month))
    assert "only 28 days, so storage will come out too small" in problem.message
    assert problems(two_site_case(profiles=month)) == []


def test_loads_alone_need_no_offtake_corridor_or_farm():
    empty = dict.fromkeys(("Junctions", "Renewables", "Electrolysers", "Corridors"), ())
    grid = [{"name": "X"} | ITEMS["Grids"]]
    assert (
        problems(two_site_case(profiles=YEAR, Loads=[{"name": "X", "bus": "Hub", "peak_mw": 5}], Grids=grid, **empty))
        == []
    )
