"""A feature's length on the ellipsoid, and the place that stands for it. Points are rows of longitude and latitude."""

from functools import cache
from typing import Any

import numpy as np

from core.series.profiles import Floats


@cache
def _wgs84() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")


def steps_km(line: Floats) -> Floats:
    return np.array(_wgs84().line_lengths(line[:, 0].tolist(), line[:, 1].tolist())) / 1000


def in_one_piece(run: Floats) -> Floats:
    """With no jump at the 180th meridian. An edge along the whole width of the world is meant as it is."""
    steps = np.diff(run[:, 0])
    jumps = (abs(steps) > 180) & (abs(steps) < 360)
    if not jumps.any():
        return run
    return np.column_stack([run[:, 0] - 360 * np.append(0, np.cumsum(np.sign(steps) * jumps)), run[:, 1]])


def middle_point(points: list[Floats]) -> Floats:
    """The one that is nearest to their mean."""
    if len(points) == 1:
        return np.asarray(points[0][0])
    together = np.vstack(_side_by_side(points))
    return np.asarray(together[np.argmin(((together - together.mean(axis=0)) ** 2).sum(axis=1))])


def halfway(lines: list[Floats]) -> tuple[Floats, float]:
    """The point halfway along the lines, and their length. The gaps between them do not count."""
    reached_km = np.concatenate([np.append(0, steps_km(line)) for line in lines]).cumsum()
    points, half_km = np.vstack(lines), reached_km[-1] / 2
    if not half_km:
        return points[0], 0.0
    i = int(reached_km.searchsorted(half_km))
    azimuth, _, _ = _wgs84().inv(*points[i - 1], *points[i])
    return np.array(_wgs84().fwd(*points[i - 1], azimuth, 1000 * (half_km - reached_km[i - 1]))[:2]), 2 * half_km


def wound(rings: list[Floats]) -> list[Floats]:
    """Closed, with the outer ring one way round and the holes the other, so that areas that overlap fill rightly."""
    closed = [ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[0]]) for ring in rings]
    clockwise = [np.diff(ring[:, 0]) @ (ring[1:, 1] + ring[:-1, 1]) > 0 for ring in closed]
    return [ring[::-1] if clockwise[i] == (i == 0) else ring for i, ring in enumerate(closed)]


def centre(polygons: list[list[Floats]]) -> Floats:
    """The centroid; or, if that is not in the area, a point well within its largest part."""
    moved = iter(_side_by_side([ring for rings in polygons for ring in rings]))
    polygons = [[next(moved) for _ in rings] for rings in polygons]
    moments = np.array([_moments(rings[0]) - sum(map(_moments, rings[1:])) for rings in polygons])
    largest = int(np.argmax(moments[:, 0]))
    if moments[largest, 0] <= 0 or moments[:, 0].sum() <= 0:
        return np.asarray(polygons[0][0][0])
    x, y = moments[:, 1:].sum(axis=0) / moments[:, 0].sum()
    if not any(_crossings(rings, y).searchsorted(x) % 2 for rings in polygons):
        y = moments[largest, 2] / moments[largest, 0]
        spans = _crossings(polygons[largest], y).reshape(-1, 2)
        if not len(spans):
            return np.asarray(polygons[largest][0][0])
        x = spans[np.argmax(np.diff(spans))].mean()
    return np.array([x, y])


def _side_by_side(runs: list[Floats]) -> list[Floats]:
    """Parts on the two sides of the 180th meridian are neighbours."""
    return [run - (360 * round((run[0, 0] - runs[0][0, 0]) / 360), 0) for run in runs]


def _moments(ring: Floats) -> Floats:
    """Its area on the ground, and that times the longitude and the latitude of its centroid."""
    x, y = (ring - ring[0]).T
    next_x, next_y = np.roll(x, -1), np.roll(y, -1)
    cross = x * next_y - next_x * y
    if not cross.sum():
        return np.zeros(3)
    middle = ring[0] + np.array([(x + next_x) @ cross, (y + next_y) @ cross]) / (3 * cross.sum())
    return np.asarray(abs(cross.sum()) / 2 * np.cos(np.radians(middle[1])) * np.array([1, *middle]))


def _crossings(rings: list[Floats], latitude: float) -> Floats:
    """The longitudes at which a parallel enters and leaves the area."""
    start, end = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    crosses = (start[:, 1] > latitude) != (end[:, 1] > latitude)
    start, step = start[crosses], (end - start)[crosses]
    return np.sort(start[:, 0] + step[:, 0] * (latitude - start[:, 1]) / step[:, 1])
