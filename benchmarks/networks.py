"""Seeded networks of any size, with synthetic profiles."""

import numpy as np

from core.cases.case import Case
from core.places.geography import great_circle_km
from core.series.profiles import Times
from scripts.make_examples import Route, Site, case_of

_SITES_PER_MARKET = 10
_SPACING_DEG = 2.2


def network(sites: int, time: Times, seed: int = 0) -> Case:
    """Sites on a jittered grid. One in ten is a market. Each is joined to a neighbour, and every third to two."""
    random, columns = np.random.default_rng(seed), int(np.ceil(np.sqrt(sites)))
    places = np.array([divmod(k, columns) for k in range(sites)]) + random.uniform(-0.3, 0.3, (sites, 2))
    places = (np.array([-32.0, 130.0]) + _SPACING_DEG * places).round(2)
    markets = np.linspace(0, sites - 1, -(-sites // _SITES_PER_MARKET), dtype=int)
    km = np.array([[great_circle_km(tuple(a), tuple(b)) for b in places] for a in places])
    to_market_km = km[:, markets].min(axis=1)
    listed: list[Site] = []
    routes: list[Route] = []
    for k, (latitude, longitude) in enumerate(places.tolist()):
        wind_mw, solar_mw = random.integers(3, 30, 2) * 100.0
        listed.append((f"S{k}", latitude, longitude, {} if k in markets else {"wind": wind_mw, "solar": solar_mw}))
        nearer = [other for other in np.argsort(km[k]) if to_market_km[other] < to_market_km[k]]
        routes += [(f"S{k}", f"S{other}", round(1.15 * km[k, other])) for other in nearer[: 1 + (k % 3 == 0)]]
    return case_of(f"{sites} sites", listed, routes, time)
