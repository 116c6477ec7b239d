"""Small profile files of our own, in each publisher's layout. Every one holds the same two days of output."""

import datetime as dt

OUTPUT_PU = [hour % 24 / 25 for hour in range(48)]
START = dt.datetime(2023, 3, 13)


def rows(line, start=START, values=OUTPUT_PU, step_hours=1):
    """One line for each value, made by `line(time, value)`."""
    return [line(start + dt.timedelta(hours=step * step_hours), value) for step, value in enumerate(values)]


def plain(start=START, values=OUTPUT_PU, step_hours=1, header="time,wind"):
    return [header, *rows(lambda t, v: f"{t:%Y-%m-%d %H:%M},{v}", start, values, step_hours)]


def write(folder, lines, name="download.csv", encoding="utf-8"):
    path = folder / name
    path.write_text("\n".join(lines) + "\n", encoding=encoding)
    return path


def entsoe_row(time, cell):
    span = f"{time:%d.%m.%Y %H:%M} - {time + dt.timedelta(hours=1):%d.%m.%Y %H:%M} (CET/CEST)"
    return f'"BZN|XX","{span}","900","n/e","{cell}"'


ENTSOE_HEADER = '"Area","MTU",' + ",".join(
    f'"{source}  - Actual Aggregated [MW]"' for source in ("Nuclear", "Solar", "Wind Onshore")
)
_HALF_HOURS = ",".join(str(value) for value in OUTPUT_PU[:24] for _ in range(2))

LAYOUTS = {
    "Plain table": plain(),
    "AEMO": [
        "Year,Month,Day," + ",".join(f"{period:02}" for period in range(1, 49)),
        f"2023,3,13,{_HALF_HOURS}",
        f"2023,3,14,{_HALF_HOURS}",
    ],
    "HySupply": [
        "Co-ordinates,REZ-A1,REZ-A2",
        'Location,"Somewhere, QLD",Elsewhere',
        *rows(lambda t, v: f"{t.day}/{t:%m/%Y} {t.hour}:30,{v},0.5"),
    ],
    "Renewables.ninja": [
        "# Renewables.ninja Wind power",
        '# {"units": {"time": "UTC", "electricity": "kW"}, "params": {"lon": "-45.5", "capacity": "2000"}}',
        "time,local_time,electricity,wind_speed",
        *rows(lambda t, v: f"{t:%Y-%m-%d %H:%M},{t - dt.timedelta(hours=3):%Y-%m-%d %H:%M},{v * 2000:.1f},7.5"),
    ],
    "PVWatts": [
        '"PVWatts: Hourly PV Performance Data"',
        '"DC System Size (kW):","5"',
        '"Capacity Factor (%)","48"',
        "",
        '"Month","Day","Hour","Wind Speed (m/s)","DC Array Output (W)","AC System Output (W)"',
        *rows(lambda t, v: f'"{t.month}","{t.day}","{t.hour}","2.5","{v * 5100:.1f}","{v * 5000:.1f}"'),
        '"Totals", , ,"120","112608","110400"',
    ],
    "PVGIS": [
        "Longitude (decimal degrees):\t20.000",
        "Nominal power of the PV system (c-Si) (kWp):\t8.0",
        "time,P,G(i),H_sun,T2m",
        *rows(lambda t, v: f"{t:%Y%m%d:%H}11,{v * 8000:.1f},300.0,10.0,12.5"),
        "",
        "P: PV system power (W)",
        "H_sun: Sun height (degree)",
    ],
    "ENTSO-E": [ENTSOE_HEADER, *rows(lambda t, v: entsoe_row(t, round(v * 100)))],
    "RTS-GMLC": [
        "Year,Month,Day,Period,1_WIND_1",
        *rows(lambda t, v: f"{t.year},{t.month},{t.day},{t.hour + 1},{v * 100:.0f}"),
    ],
}
NO_NAMEPLATE = {"ENTSO-E": 100, "RTS-GMLC": 100}  # their capacity in MW
