"""Whether each farm lies where its weather was taken."""

import re

from core.check.findings import Findings
from core.places.geography import great_circle_km, typed_position

FAR_KM = 100.0
_PLACE = re.compile(r"at (\d+\.\d+)° ([NS]), (\d+\.\d+)° ([EW])")  # as `core.weather.record.place_text` writes it


def check_places(found: Findings) -> None:
    case = found.case
    if not any(_PLACE.search(source.origin) for source in case.profile_sources.values()):
        return
    places = {bus.get("name"): typed_position(bus) for bus in case.tables["Buses"]}
    for index, farm in enumerate(case.tables["Renewables"]):
        source, place = case.profile_source(str(farm.get("profile"))), places.get(farm.get("bus"))
        if place and source and (at := _PLACE.search(source.origin)):
            taken = float(at[1]) * (1 if at[2] == "N" else -1), float(at[3]) * (1 if at[4] == "E" else -1)
            if (km := great_circle_km(place, taken)) > FAR_KM:
                cause = f"Its weather was taken {at[0]}, {km:,.0f} km from the farm. Get the weather of its own place."
                found.warn("Renewables", index, "profile", cause)
