"""What each publisher's file says above its table, and what it leaves unsaid."""

import re
from dataclasses import replace

from core.series.times import solar_zone_hours
from core.weather.record import Station

NASA_POWER = "NASA POWER"
_NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"
_CHECK = "Its timing is fair, but its mean speed can be far from a site's, and 10 % in speed is up to 20 % in energy."
_NEAR_GROUND = "This wind is meant for cooling panels or buildings, and says little of a wind farm's site."


class Preamble:
    """The rows above a table."""

    def __init__(self, rows: list[list[str]], headers: list[str]) -> None:
        self.rows, self.headers = rows, [header.lower() for header in headers]
        self.text = "\n".join("\t".join(row).strip() for row in rows)

    def has(self, pattern: str) -> bool:
        return re.search(pattern, self.text, re.IGNORECASE | re.MULTILINE) is not None

    def number(self, label: str) -> float | None:
        """The number after a label, or under it."""
        after = re.search(rf"(?<![a-z]){label}(?: ?\([^)]*\))?[ :=\t]*{_NUMBER}", self.text, re.IGNORECASE)
        found = after[1] if after else self._under(label)
        return float(found.replace(",", ".")) if found else None

    def _under(self, label: str) -> str | None:
        for names, values in zip(self.rows, self.rows[1:], strict=False):
            for name, value in zip(names, values, strict=False):
                if re.fullmatch(label, name, re.IGNORECASE) and re.fullmatch(_NUMBER, value):
                    return value
        return None

    def station(self, publisher: str) -> Station:
        latitude, longitude = self.number("lat(?:itude)?"), self.number("lon(?:g|gitude)?")
        if latitude and self.has(r"lat\w* \(deg S\)"):
            latitude = -latitude
        if longitude and self.has(r"lon\w* \(deg W\)"):
            longitude = -longitude
        if longitude and 180 < longitude <= 360:
            longitude -= 360
        return Station(publisher, latitude, longitude, self.number("elev(?:ation)?"))


def _nasa_power(top: Preamble) -> Station | None:
    if not (top.has("NASA/POWER|BEGIN HEADER") or any(h.startswith("allsky_") or h == "ws50m" for h in top.headers)):
        return None
    station = top.station(NASA_POWER)
    local = None if station.longitude is None else solar_zone_hours(station.longitude)  # its "local solar time"
    return replace(
        station,
        elevation_m=top.number("lat/lon region"),
        clock_hours=0.0 if top.has(r"\bin UTC\b") else local,
        wind_caveat=f"This wind is MERRA-2's, on cells some 50 km wide that see no hill or coast. {_CHECK}",
    )


def _open_meteo(top: Preamble) -> Station | None:
    if not (top.has("utc_offset_seconds") or any(re.match(r"(\w+_\d+m|\w+_radiation\w*) \(", h) for h in top.headers)):
        return None
    offset, instant = top.number("utc_offset_seconds"), any("_instant" in header for header in top.headers)
    return replace(
        top.station("Open-Meteo (CC BY 4.0)"),
        clock_hours=None if offset is None else offset / 3600,  # it keeps one offset all year
        sampled_after_hours=0.0 if instant else None,
        means_end_at_stamp=not instant,
        wind_caveat=f"This wind is a weather model's, on cells up to 25 km wide. {_CHECK}",
    )


def _wind_toolkit(top: Preamble) -> Station | None:
    if not top.has("^SiteID|WIND Toolkit"):
        return None
    clock_hours = top.number("Data Timezone")
    caveat = "This wind is a weather model's, on cells 2 km wide. It is no measurement."
    return replace(top.station("NREL WIND Toolkit"), clock_hours=clock_hours, wind_caveat=caveat)


def _nsrdb(top: Preamble) -> Station | None:
    if not top.has("Location ID|NSRDB"):
        return None
    station, clock_hours = top.station("NREL NSRDB"), top.number("(?<!Local )Time Zone")
    return replace(station, clock_hours=clock_hours, sampled_after_hours=0.0, wind_height_m=2, wind_caveat=_NEAR_GROUND)


def _pvgis(top: Preamble) -> Station | None:
    if not (top.has(r"Latitude \(decimal degrees\)") or {"g(h)", "g(i)", "gb(i)"} & set(top.headers)):
        return None
    tilt, azimuth = top.number("Slope"), top.number("Azimuth")
    array: dict = {"losses_percent": top.number("System losses")}
    if tilt and azimuth is not None:
        array |= {"tilt_deg": tilt, "azimuth_deg": (azimuth + 180) % 360}
    elif top.has("axis|tracking") or (top.has("^Slope") and None in (tilt, azimuth)):
        array |= {"mount": "tracking"}
    return replace(
        top.station("PVGIS (European Union)"),
        clock_hours=0.0,
        sampled_after_hours=top.number("Irradiance Time Offset") or 0.0,
        plane_is_flat=tilt == 0 and "mount" not in array,
        wind_caveat=_NEAR_GROUND,
        array={name: value for name, value in array.items() if value is not None},
    )


def _pvwatts(top: Preamble) -> Station | None:
    if not top.has("PVWatts"):
        return None
    array: dict = {"losses_percent": top.number("System Losses"), "dc_ac_ratio": top.number("DC to AC Size Ratio")}
    if top.has("^Array Type.*axis"):
        array |= {"mount": "tracking"}
    else:
        array |= {"mount": "fixed", "tilt_deg": top.number("Array Tilt"), "azimuth_deg": top.number("Array Azimuth")}
    known = {name: value for name, value in array.items() if value is not None}
    return replace(top.station("NREL PVWatts"), wind_caveat=_NEAR_GROUND, array=known)


def _epw(top: Preamble) -> Station | None:
    """PVGIS writes UTC whatever zone it names, and gives the instant of each sample from the end of its hour."""
    if not top.has("^EPW$"):
        return None
    station, offset = replace(top.station("EPW file"), wind_caveat=_NEAR_GROUND), top.number("Irradiance Time Offset")
    if offset is None:
        return replace(station, clock_hours=top.number("Time Zone"))
    return replace(station, clock_hours=0.0, sampled_after_hours=1 + offset)


def _tmy3(top: Preamble) -> Station | None:
    """The NSRDB's older typical years, whose first row has no labels."""
    if "ghi source" not in top.headers or not all(re.fullmatch(_NUMBER, cell) for cell in top.rows[0][3:7]):
        return None
    clock_hours, latitude, longitude, elevation_m = (float(cell.replace(",", ".")) for cell in top.rows[0][3:7])
    return Station("NREL TMY3", latitude, longitude, elevation_m, clock_hours, wind_caveat=_NEAR_GROUND)


_PUBLISHERS = (_epw, _tmy3, _pvwatts, _pvgis, _nasa_power, _wind_toolkit, _nsrdb, _open_meteo)


def station_of(top: Preamble) -> Station | None:
    """None if the publisher is not known."""
    return next(filter(None, (publisher(top) for publisher in _PUBLISHERS)), None)
