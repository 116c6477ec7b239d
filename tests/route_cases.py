"""Two sites whose route follows the map."""

from core import edits
from core.edits.routing import spread
from tests.builders import edited, two_site_case

HVAC, HVDC, PIPE = ALL = [f"Hub-Port {technology}" for technology in ("hvac", "hvdc", "pipeline")]
HUB, PORT = ([(sheet, name) for sheet in ("Buses", "Junctions")] for name in ("Hub", "Port"))
BENDS = ((-23.0, 148.0), (-23.0, 150.0))
HULL, ROTTERDAM = (53.74, -0.33), (51.92, 4.48)


def between(start=(-23.8, 147.3), end=(-23.8, 151.0), **overrides):
    case = edits.move(two_site_case(**overrides), dict.fromkeys(HUB, start) | dict.fromkeys(PORT, end))
    return spread(edited(case, "Corridors", HVAC, length_km=None), [0], ["length_km"])


def weather(case, farm=0):
    return case.profiles.columns[case.tables["Renewables"][farm]["profile"]]
