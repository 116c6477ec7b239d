import math

import pytest

from core.cases.case import Case
from core.places.geography import EARTH_RADIUS_KM, great_circle_km, positions
from core.places.routes import Routes
from tests.builders import chain_case, edited, two_site_case


def without_coordinates(case):
    for sheet in ("Buses", "Junctions"):
        for name in case.names(sheet):
            case = edited(case, sheet, name, latitude=None, longitude=None)
    return case


@pytest.mark.parametrize(
    ("a", "b", "degrees"),
    [((0, 0), (90, 0), 90), ((0, 179), (0, -179), 2), ((60, 0), (60, 180), 60), ((10, 20), (-10, -160), 180)],
)
def test_great_circle_is_the_arc(a, b, degrees):
    assert great_circle_km(a, b) == pytest.approx(math.radians(degrees) * EARTH_RADIUS_KM)


def test_a_typed_length_wins_and_an_empty_one_follows_the_map():
    case = two_site_case(length_km=777)
    assert Routes(case).length_km(case.row("Corridors", "Hub-Port hvac")) == 777
    row = edited(case, "Corridors", "Hub-Port hvac", length_km=None).row("Corridors", "Hub-Port hvac")
    along_the_parallel_km = 3.95 * 111.195 * math.cos(math.radians(23.8))
    assert Routes(case).length_km(row) == pytest.approx(along_the_parallel_km, rel=1e-3)


def test_nodes_without_coordinates_keep_their_sites_and_typed_lengths():
    places = positions(without_coordinates(two_site_case(length_km=600)))
    assert places["Buses", "Hub"] == places["Junctions", "Hub"]
    assert great_circle_km(places["Buses", "Hub"], places["Buses", "Port"]) == pytest.approx(600)


def test_laid_out_sites_are_all_apart():
    places = positions(without_coordinates(chain_case(30)))
    buses = [place for (sheet, _), place in places.items() if sheet == "Buses"]
    assert min(great_circle_km(a, b) for i, a in enumerate(buses) for b in buses[:i]) > 50


@pytest.mark.parametrize("latitude", ["north", 123.0, math.nan, True, None])
def test_a_bus_with_a_bad_latitude_joins_its_junction(latitude):
    places = positions(edited(two_site_case(), "Buses", "Hub", latitude=latitude))
    assert places["Buses", "Hub"] == (-23.8, 147.3)


def test_a_corridor_that_leads_nowhere_has_no_length():
    assert Routes(Case()).length_km({"technology": "hvac", "from": "A", "to": "B"}) == 0
