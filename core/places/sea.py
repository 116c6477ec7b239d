"""Which parts of a path lie at sea, by Natural Earth's coasts at 1:10 million. Lakes count as land."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from core.places.geography import Position
from core.places.mercator import latitude_at, world_y
from core.places.outlines import lines
from core.series.profiles import Floats

STEP_DEG = 0.005  # between the points that are tried, and between the parallels that they are tried on
BAND_ROWS = 1000  # of those parallels, worked out at a time
ROW_WIDTH = 2048.0  # more than the longitudes that the coasts span


class Stretch(NamedTuple):
    share: float  # of the path's length on the ground
    start: float  # as a share of the line on the map
    end: float


@lru_cache(maxsize=16384)
def sea_stretches(path: tuple[Position, ...]) -> tuple[Stretch, ...]:
    """Along the line that the map draws, which is straight from each point to the next."""
    latitude, longitude = np.array(path).T
    x, y = np.unwrap(longitude, period=360), world_y(latitude)
    reached = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
    along = np.linspace(0, reached[-1], 2 * math.ceil(reached[-1] / STEP_DEG) + 3)[1::2]
    latitude = latitude_at(np.interp(along, reached, y))
    wet = at_sea(latitude, np.interp(along, reached, x))
    if not wet.any():
        return ()
    ground = np.append(0, np.cos(np.radians(latitude)).cumsum())  # the projection stretches by 1 / cos
    shores = np.flatnonzero(np.diff(wet, prepend=False, append=False)).reshape(-1, 2)
    return tuple(map(Stretch._make, np.hstack([np.diff(ground[shores]) / ground[-1], shores / len(wet)]).tolist()))


def is_offshore(place: Position) -> bool:
    """Some kilometres clear of land, since the coast is coarse and ports lie on it."""
    around_deg = 0.05 * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])
    return bool(at_sea(*(np.array(place)[:, None] + around_deg)).all())


def at_sea(latitude: Floats, longitude: Floats) -> np.ndarray:
    """A point is on land if its parallel has crossed the coast an odd number of times to the west of it."""
    rows = np.floor(latitude / STEP_DEG).astype(int)
    keys = rows * ROW_WIDTH + (longitude + 180) % 360 - 180 + np.array([[-360], [0], [360]])  # land runs past 180°
    bands, crossed = rows // BAND_ROWS, np.zeros(len(rows), int)
    for band in range(bands.min(), bands.max() + 1):
        crossed[bands == band] = _crossings(band).searchsorted(keys[:, bands == band]).sum(axis=0)
    return crossed % 2 == 0


@cache
def _coast_edges() -> tuple[np.ndarray, np.ndarray]:
    """For each point of the coasts, the first parallel that the edge to the next crosses, and one past the last."""
    coasts = lines("fine_land")
    rows = np.ceil(coasts.latitude / STEP_DEG - 0.5).astype(np.int32)
    first, stop = np.minimum(rows[:-1], rows[1:]), np.maximum(rows[:-1], rows[1:])
    gaps = coasts.counts.cumsum()[:-1] - 1  # from one ring to the next
    stop[gaps] = first[gaps]
    return first, stop


@cache
def _crossings(band: int) -> Floats:
    """Where the coasts cross one band's parallels, sorted by parallel and then by longitude."""
    x, y, _ = lines("fine_land")
    low, high = band * BAND_ROWS, (band + 1) * BAND_ROWS
    first, stop = _coast_edges()
    edges = np.flatnonzero((stop > low) & (first < high))
    first = np.maximum(first[edges], low)
    counts = np.minimum(stop[edges], high) - first
    rows = np.repeat(first - counts.cumsum() + counts, counts) + np.arange(counts.sum())
    i = np.repeat(edges, counts)
    share = ((rows + 0.5) * STEP_DEG - y[i]) / (y[i + 1] - y[i])
    return np.sort(rows * ROW_WIDTH + x[i] + share * (x[i + 1] - x[i]))
