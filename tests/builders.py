"""Small cases for tests."""

from dataclasses import replace

import numpy as np

from core.cases.case import Case
from core.series.profiles import Profiles


def small_profiles(steps=12, step_hours=2.0, seed=0):
    """Seeded profiles named 'wind' and 'solar', from the start of 2040."""
    random = np.random.default_rng(seed)
    hours = np.arange(steps) * step_hours
    wind = 0.45 + 0.25 * np.sin(hours / 7) + random.uniform(-0.15, 0.15, steps)
    solar = np.maximum(np.sin((hours % 24 - 6) * np.pi / 12), 0) * random.uniform(0.7, 1, steps)
    time = np.datetime64("2040-01-01", "s") + (hours * 3600).astype("timedelta64[s]")
    return Profiles(time, {"wind": wind.round(4), "solar": solar.round(4)})


def two_site_case(steps=12, *, capacity_mw=2000.0, length_km=400.0, price_usd_per_kg=4.0, seed=0, **overrides):
    """Farms at Hub and an offtake at Port, with corridors 'Hub-Port hvac', 'Hub-Port hvdc' and 'Hub-Port pipeline'.

    It pays to build. An override named after a sheet replaces its rows, `profiles` replaces the profiles,
    and any other is a setting of the study.
    """
    sites = (
        {"name": "Hub", "latitude": -23.8, "longitude": 147.3},
        {"name": "Port", "latitude": -23.8, "longitude": 151.25},
    )
    route = {"from": "Hub", "to": "Port", "length_km": float(length_km)}
    tables = {
        "Buses": sites,
        "Junctions": (sites[0], sites[1] | {"price_usd_per_kg": float(price_usd_per_kg)}),
        "Renewables": [
            {"name": f"Hub {kind}", "bus": "Hub", "capacity_mw": capacity_mw / 2, "profile": kind}
            for kind in ("wind", "solar")
        ],
        "Electrolysers": [{"name": site, "bus": site, "junction": site} for site in ("Hub", "Port")],
        "Corridors": [{"name": f"Hub-Port {t}", "technology": t} | route for t in ("hvac", "hvdc", "pipeline")],
    }
    case = Case(profiles=small_profiles(steps, seed=seed)).with_cells("Study", 0, {"name": "Two sites"})
    for key, value in (tables | overrides).items():
        if key in case.tables:
            case = case.with_table(key, value)
        elif key == "profiles":
            case = replace(case, profiles=value)
        else:
            case = case.with_cells("Study", 0, {key: value})
    return case


def edited(case, sheet, row, /, **cells):
    """The case with some cells of the row of this name changed. Write `from_` for `from`; None empties a cell."""
    index = 0 if sheet == "Study" else case.index(sheet, row)
    return case.with_cells(sheet, index, {column.rstrip("_"): value for column, value in cells.items()})


def fixed_design(case, built):
    """The case with `built`, {corridor: (option, count)}, forced, and every other corridor closed."""
    for name in case.names("Corridors"):
        option, count = built.get(name, (None, 0))
        case = edited(case, "Corridors", name, options=option, min_count=count, max_count=count)
    return case


def chain_case(sites=4, steps=12, seed=0):
    """Sites S0, S1, ... on a grid of places, each joined to the one before by all three technologies. S0 buys."""
    names = [f"S{number}" for number in range(sites)]
    places = [
        {"name": name, "latitude": -28 + i % 25 * 0.7, "longitude": 150 - i // 25} for i, name in enumerate(names)
    ]
    return two_site_case(
        steps,
        seed=seed,
        name=f"{sites} sites",
        Buses=places,
        Junctions=[places[0] | {"price_usd_per_kg": 4.0}, *places[1:]],
        Renewables=[
            {"name": f"{name} wind", "bus": name, "capacity_mw": 800.0, "profile": "wind"} for name in names[1:]
        ],
        Electrolysers=[{"name": name, "bus": name, "junction": name} for name in names],
        Corridors=[
            {"name": f"{start}-{end} {technology}", "technology": technology, "from": start, "to": end}
            for start, end in zip(names[1:], names, strict=False)
            for technology in ("hvac", "hvdc", "pipeline")
        ],
    )
