"""One invented weather, as each publisher would write it, and a server that replays NASA POWER."""

import json
import threading
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np

LATITUDE, LONGITUDE, ZONE = -23.5, -69.0, -5  # inland, and south, so that a slip of sign shows
SOUTH, WEST = -LATITUDE, -LONGITUDE


def hours(start="2023-03-10", days=20):
    return np.datetime64(start, "m") + np.arange(24 * days) * np.timedelta64(60, "m")


def sunshine(utc, latitude=LATITUDE, longitude=LONGITUDE):
    """Global, direct normal and diffuse irradiance at these instants, under a clear sky."""
    days = (utc - utc.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    declination, b = np.radians(23.45) * np.sin(2 * np.pi * (days - 80) / 365), 2 * np.pi * (days - 80) / 364
    minutes = 9.87 * np.sin(2 * b) - 7.53 * np.cos(b) - 1.5 * np.sin(b)
    angle, north = 2 * np.pi * (days % 1 - 0.5 + longitude / 360 + minutes / 1440), np.radians(latitude)
    height = np.maximum(np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(angle), 0)
    normal, diffuse = 900 * height**0.3, 110 * height**0.7
    return np.column_stack([normal * height + diffuse, normal, diffuse]).round(1)


def breeze(utc):
    """At 10 m."""
    return (5.5 + 2.5 * np.sin((utc - np.datetime64("2023-01-01")) / np.timedelta64(11, "h"))).round(2)


def rows(utc, sun_minutes=30, zone=0, **place):
    """The stamp on that clock, the three irradiances so long after it, and the wind."""
    sun = sunshine(utc + np.timedelta64(sun_minutes, "m"), **place)
    return zip((utc + np.timedelta64(60 * zone, "m")).tolist(), *sun.T, breeze(utc), strict=True)


def nasa(utc, standard="UTC", latitude=LATITUDE, longitude=LONGITUDE, sun_until=None):
    zone = 0 if standard == "UTC" else round(longitude / 15)
    lines = [
        f"{t.year},{t.month},{t.day},{t.hour},"
        + ("-999.0,-999.0,-999.0" if sun_until and str(t) >= sun_until else f"{g},{n},{d}")
        + f",15.0,101.3,{w},{w * 5 ** (1 / 7):.2f}"
        for t, g, n, d, w in rows(utc, zone=zone, latitude=latitude, longitude=longitude)
    ]
    return f"""-BEGIN HEADER-
NASA/POWER Source Native Resolution Hourly Data
Dates (month/day/year): 01/01/2023 through 12/31/2023 in {standard}
Location: Latitude  {latitude}   Longitude {longitude}
Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 2.5 meters
Parameter(s):
ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (Wh/m^2)
WS50M                 MERRA-2 Wind Speed at 50 Meters (m/s)
-END HEADER-
YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DNI,ALLSKY_SFC_SW_DIFF,T2M,PS,WS10M,WS50M
""" + "\n".join([*lines, ""])


def open_meteo(utc):
    lines = [
        f"{t:%Y-%m-%dT%H:%M},59.0,{w * 10 ** (1 / 7) * 3.6:.1f},40,{g},{g - d:.1f}"
        for t, g, _, d, w in rows(utc, -30, ZONE)
    ]
    return f"""latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
{LATITUDE},{LONGITUDE},2.0,{ZONE * 3600},America/Lima,GMT-5

time,temperature_2m (°F),wind_speed_100m (km/h),wind_gusts_10m (km/h),shortwave_radiation (W/m²),direct_radiation (W/m²)
""" + "\n".join([*lines, "", "time,sunshine_duration (s)", "2023-03-10,30000", "2023-03-11,30000"])


def nsrdb(utc):
    lines = [
        f"{t:%Y,%m,%d,%H},30,999,{d},{n},{g},15,1013,{w / 5 ** (1 / 7):.2f}" for t, g, n, d, w in rows(utc, 30, ZONE)
    ]
    return f"""Source,Location ID,Latitude,Longitude,Local Time Zone,Time Zone,Elevation
NSRDB,1,{LATITUDE},{LONGITUDE},-4,{ZONE},2
Year,Month,Day,Hour,Minute,Clearsky GHI,DHI,DNI,GHI,Temperature,Pressure,Wind Speed
""" + "\n".join(lines)


def wind_toolkit(utc):
    lines = [f"{t:%Y,%m,%d,%H},30,{w * 8 ** (1 / 7):.2f},N/A,{w * 16 ** (1 / 7):.2f},288.15" for t, *_, w in rows(utc)]
    speeds = ",".join(f"wind speed at {height}m (m/s)" for height in (80, 120, 160))
    return f"""SiteID,7,Site Timezone,{ZONE},Data Timezone,0,Longitude,{LONGITUDE},Latitude,{LATITUDE}
Year,Month,Day,Hour,Minute,{speeds},air temperature at 2m (K)
""" + "\n".join(lines)


def pvgis(utc):
    """A typical year: April is from an earlier one than March."""
    lines = [f"{2020 - t.month}{t:%m%d:%H%M},15.0,{g},{n},{d},{w},101300" for t, g, n, d, w in rows(utc, 30)]
    return f"""Latitude (decimal degrees): {LATITUDE}
Longitude (decimal degrees): {LONGITUDE}
Elevation (m): 2.0
Irradiance Time Offset (h): 0.5
month,year
3,2017
4,2016
time(UTC),T2m,G(h),Gb(n),Gd(h),WS10m,SP
""" + "\n".join([*lines, "", "T2m: 2-m air temperature (degree Celsius)", "PVGIS (c) European Union, 2001-2026"])


def epw(utc, zone=ZONE):
    """Its pressure is all gaps."""
    lines = [
        f"{1990 - t.month},{t.month},{t.day},{t.hour + 1},60,?9?9,15.0,5,50,999999,0,0,300,{g},{n},{d},0,0,0,0,90,{w},0"
        for t, g, n, d, w in rows(utc, zone=zone)
    ]
    return f"""LOCATION,Pampa,-,CHL,IWEC,854420,{LATITUDE},{LONGITUDE},{ZONE}.0,2.0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,"Invented; for tests, only"
COMMENTS 2,
DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31
""" + "\n".join(lines)


def pvwatts(utc):
    lines = [f"{t.month},{t.day},{t.hour},{n},{d},15,{w}" for t, _, n, d, w in rows(utc, zone=ZONE)]
    return f"""PVWatts: Hourly PV Performance Data
Lat (deg S):,{SOUTH}
Long (deg W):,{WEST}
Month,Day,Hour,Beam Irradiance (W/m^2),Diffuse Irradiance (W/m^2),Ambient Temperature (C),Wind Speed (m/s)
""" + "\n".join(lines)


@cache
def nasa_year(year, latitude, longitude, sun_until=None):
    utc = np.arange(str(year), str(year + 1), np.timedelta64(60, "m"), dtype="datetime64[m]")
    return nasa(utc, "UTC", latitude, longitude, sun_until).encode()


class Replay(ThreadingHTTPServer):
    """On the loopback. It meets each request with the next of `script`, and then with the year asked for.

    As a proxy it answers by itself, and passes nothing on.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.script, self.paths, self.release = [], [], threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self.release.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that has cancelled is gone."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        step = self.server.script.pop(0) if self.server.script else "year"
        query = {name: values[0] for name, values in parse_qs(urlsplit(self.path).query).items()}
        asked = int(query["start"][:4]), float(query["latitude"]), float(query["longitude"])
        if step == "hang":
            self.server.release.wait(20)
        elif isinstance(step, int):
            self._reply(step, json.dumps({"header": "It failed.", "messages": ["Please give a <b>date."]}).encode())
        elif step == "portal":
            self._reply(200, b"<html>Welcome to the hotel</html>")
        else:
            body = nasa_year(*asked, f"{asked[0]}-09" if step == "lagging" else None)
            self._reply(200, body[:9000] if step in ("cut", "short") else body, len(body) if step == "cut" else None)

    def do_CONNECT(self):
        self.server.paths.append(f"CONNECT {self.path}")
        self._reply(407, b"")

    def _reply(self, code, body, length=None):
        self.send_response(code)
        self.send_header("Content-Length", str(length or len(body)))
        if code == 429:
            self.send_header("Retry-After", "7")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass
