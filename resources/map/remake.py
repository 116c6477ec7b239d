"""Remake world.npz from the npm package world-atlas.

npm pack world-atlas@2.0.2
python resources/map/remake.py world-atlas-2.0.2.tgz
"""

import json
import sys
import tarfile
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

LEVELS = {"coarse": ("50m", 0.02), "fine": ("10m", 0.004)}  # Natural Earth's scale, and our grid in degrees
Topology = dict[str, Any]


def decoded_arcs(topology: Topology) -> list[np.ndarray]:
    """TopoJSON stores each arc as steps on a grid. These are longitudes and latitudes."""
    scale, translate = topology["transform"]["scale"], topology["transform"]["translate"]
    return [np.cumsum(arc, axis=0) * scale + translate for arc in topology["arcs"]]


def rings_of(geometry: dict[str, Any]) -> list[list[int]]:
    polygons = [geometry["arcs"]] if geometry["type"] == "Polygon" else geometry.get("arcs", [])
    return [ring for polygon in polygons for ring in polygon]


def unwrapped(line: np.ndarray) -> np.ndarray:
    """Without jumps at the 180th meridian."""
    return np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])


def land(topology: Topology) -> list[np.ndarray]:
    arcs, rings = decoded_arcs(topology), []
    for geometry in topology["objects"]["land"]["geometries"]:
        for ring in rings_of(geometry):
            points = unwrapped(np.concatenate([arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring]))
            if points[:, 1].max() < -89:  # the edge of the source's flat map, round the pole
                continue
            if abs(points[-1, 0] - points[0, 0]) > 180:  # Antarctica: close it by way of the pole
                points = np.vstack([points, [points[-1, 0], -90], [points[0, 0], -90], points[0]])
            rings.append(points)
    return rings


def borders(topology: Topology) -> list[np.ndarray]:
    """The arcs that two countries share."""
    users: Counter[int] = Counter()
    for country in topology["objects"]["countries"]["geometries"]:
        users.update({max(i, ~i) for ring in rings_of(country) for i in ring})
    return [unwrapped(arc) for i, arc in enumerate(decoded_arcs(topology)) if users[i] > 1]


def packed(name: str, lines: list[np.ndarray], grid_deg: float, keep_repeats: bool = False) -> dict[str, Any]:
    """Steps on a grid, which compress well, and the number of points in each line."""
    kept = []
    for line in lines:
        cells = np.round(line / grid_deg).astype(np.int32)
        cells = cells[np.append(True, np.diff(cells, axis=0).any(axis=1)) | keep_repeats]
        if len(cells) > 1:
            kept.append(cells)
    steps = np.diff(np.concatenate(kept), axis=0, prepend=0).astype(np.int32)
    folded = np.where(steps < 0, -2 * steps - 1, 2 * steps).astype("<u4")  # small steps keep their high bytes zero
    by_byte = np.ascontiguousarray(folded.view(np.uint8).T)
    return {f"{name}_steps": by_byte, f"{name}_counts": [len(x) for x in kept], f"{name}_grid_deg": grid_deg}


def main(package: str) -> None:
    arrays: dict[str, Any] = {}
    with tarfile.open(package) as archive:
        for level, (scale, grid_deg) in LEVELS.items():
            file = archive.extractfile(f"package/countries-{scale}.json")
            assert file is not None
            topology = json.load(file)
            arrays |= packed(f"{level}_land", land(topology), grid_deg)
            arrays |= packed(f"{level}_borders", borders(topology), grid_deg)
    np.savez_compressed(Path(__file__).with_name("world.npz"), **arrays)


if __name__ == "__main__":
    main(sys.argv[1])
