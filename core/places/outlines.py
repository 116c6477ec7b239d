"""The coasts and borders that ship, as longitudes and latitudes."""

from functools import cache
from typing import NamedTuple

import numpy as np

import resources
from core.series.profiles import Floats

FOLDER = resources.FOLDER / "map"


class Lines(NamedTuple):
    """Many lines end to end. One that crosses the 180th meridian runs on beyond it."""

    longitude: Floats
    latitude: Floats
    counts: np.ndarray  # of the points in each


@cache
def lines(name: str, file_name: str = "world.npz") -> Lines:
    """Undoes the packing of resources/map/remake.py."""
    with np.load(FOLDER / file_name) as file:
        folded = np.ascontiguousarray(file[f"{name}_steps"].T).view("<i4")
        counts, grid_deg = file[f"{name}_counts"], file[f"{name}_grid_deg"]
    longitude, latitude = np.cumsum((folded >> 1) ^ -(folded & 1), axis=0).T * grid_deg
    return Lines(longitude, latitude, counts)
