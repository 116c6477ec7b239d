"""Small GIS files, written as other programs write them."""

import json
import struct
import warnings
import zipfile

import numpy as np

from core.gis.layers import gdal


def geojson(path, *features, **members):
    """Each feature is a name, a type and coordinates."""
    listed = [
        {"type": "Feature", "properties": {"name": name}, "geometry": kind and {"type": kind, "coordinates": where}}
        for name, kind, where in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", **members, "features": listed}), encoding="utf-8")
    return path


def lines_file(path, crs, lines, column="NAME", **options):
    """A shapefile or a layer of a GeoPackage, from lines by name."""
    wkb = [struct.pack("<BII", 1, 2, len(line)) + np.array(line, "<f8").tobytes() for line in lines.values()]
    with warnings.catch_warnings(action="ignore"):
        names = [np.array(list(lines), object)]
        gdal().raw.write(path, np.array(wkb, object), names, [column], crs=crs, geometry_type="LineString", **options)
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path
