"""Small files for the smoke test, made on the spot."""

import struct
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from core.cases.case import Case
from core.cases.schema import OPTION_SHEETS
from core.gis.layers import gdal
from core.series.profiles import Profiles

LINE_KM = 100.04  # 100 km along the middle of a UTM zone, where its scale is 0.9996
_KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Cable</name>
<LineString><coordinates>0,0 0.89868,0</coordinates></LineString></Placemark></kml>"""


def shortened(case: Case, steps: int) -> Case:
    """With one option for each corridor, so that it takes a moment even by the direct method."""
    for index, corridor in enumerate(case.tables["Corridors"]):
        options = str(corridor.get("options", "")) or case.names(OPTION_SHEETS[str(corridor["technology"])])[0]
        case = case.with_cells("Corridors", index, {"options": options.split(",")[0], "max_count": 1})
    columns = {name: values[:steps] for name, values in case.profiles.columns.items()}
    return replace(case, profiles=Profiles(case.profiles.time[:steps], columns), plan=None)


def map_file(path: Path) -> Path:
    """A zip with a line of `LINE_KM` in each of the four formats."""
    line = struct.pack("<BII4d", 1, 2, 2, 500_000, 5_900_000, 500_000, 6_000_000)
    folder = path.with_suffix("")
    folder.mkdir()
    for name in ("a.geojson", "b.gpkg", "c.shp"):
        shape, names = np.array([line], object), [np.array(["Cable"], object)]
        gdal().raw.write(folder / name, shape, names, ["name"], crs="EPSG:25832", geometry_type="LineString")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("d.kml", _KML)
        for file in sorted(folder.iterdir()):
            archive.write(file, file.name)
    return path


def weather_file(path: Path) -> Path:
    """Two clear, breezy days in June at Hamburg, as an EPW file."""
    head = ["LOCATION,Hamburg,,,,,53.6,10.0,1,10", *(f"COMMENTS {n},none" for n in range(6)), "DATA PERIODS,1,1"]
    rows = []
    for hour in range(48):
        sun = max(0.0, float(np.sin(np.pi * (hour % 24 - 4) / 16)))
        light = [round(most * sun) for most in (800, 800, 100)]
        cells = [
            2020,
            6,
            20 + hour // 24,
            hour % 24 + 1,
            0,
            "?",
            18,
            10,
            60,
            101_300,
            0,
            0,
            0,
            *light,
            0,
            0,
            0,
            0,
            0,
            6,
        ]
        rows.append(",".join(map(str, cells)))
    path.write_text("\n".join([*head, *rows]), encoding="utf-8")
    return path
