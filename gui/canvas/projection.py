"""The Mercator projection, and the part of it that is in view.

World coordinates are degrees, x east and y down. Map pixels are world coordinates times the
scale, so panning changes none of them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, QSizeF

from core.places.geography import EARTH_RADIUS_KM, Position, wrapped
from core.series.profiles import Floats

MAX_LATITUDE = 85.0
MIN_SCALE, MAX_SCALE = 2.0, 8000.0
LONE_SITE_SCALE = 50.0
OPENING_VIEW = np.array([[108.0, 14.0], [146.0, 39.0]])  # Australia, where the examples are


def world_y(latitude: ArrayLike) -> Floats:
    limited = np.clip(latitude, -MAX_LATITUDE, MAX_LATITUDE)
    return np.asarray(-np.degrees(np.arcsinh(np.tan(np.radians(limited)))))


def to_world(places: list[Position]) -> Floats:
    """A network that straddles the 180th meridian stays in one piece."""
    latitude, longitude = np.reshape(places, (-1, 2)).T
    eastward = longitude % 360
    if places and np.ptp(eastward) < np.ptp(longitude) - 1:
        longitude = eastward
    return np.column_stack([longitude, world_y(latitude)])


def to_position(x: float, y: float) -> Position:
    latitude = math.degrees(math.atan(math.sinh(math.radians(-y))))
    return wrapped(max(-MAX_LATITUDE, min(MAX_LATITUDE, latitude)), x)


def position_text(position: Position) -> str:
    latitude, longitude = position
    return f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"


@dataclass(frozen=True)
class Camera:
    x: float  # of the centre, in world coordinates
    y: float
    scale: float  # pixels per degree of longitude

    def frame(self, size: QSizeF) -> QRectF:
        """What is in view, in whole map pixels."""
        left, top = self.x * self.scale - size.width() / 2, self.y * self.scale - size.height() / 2
        return QRectF(QPointF(round(left), round(top)), size)

    def position(self, point: QPointF) -> Position:
        return to_position(point.x() / self.scale, point.y() / self.scale)

    def km_per_pixel(self) -> float:
        latitude, _ = to_position(self.x, self.y)
        return math.radians(EARTH_RADIUS_KM) * math.cos(math.radians(latitude)) / self.scale

    def panned(self, pixels: QPointF) -> "Camera":
        return replace(self, x=self.x + pixels.x() / self.scale, y=self.y + pixels.y() / self.scale)

    def zoomed(self, factor: float, from_centre: QPointF) -> "Camera":
        """The place that is `from_centre` pixels off the centre stays where it is."""
        scale = max(MIN_SCALE, min(MAX_SCALE, self.scale * factor))
        return replace(self.panned(from_centre), scale=scale).panned(-from_centre)


def fitted(world: Floats, size: QSizeF, room: QRectF) -> Camera:
    """The camera that shows these points within `room`, a part of a view of this size."""
    points = world if len(world) else OPENING_VIEW
    low, high = points.min(axis=0), points.max(axis=0)
    scale = LONE_SITE_SCALE
    if (high > low).any():
        scale = float((np.array([room.width(), room.height()]) / np.maximum(high - low, 1e-9)).min())
    x, y = ((low + high) / 2).tolist()
    camera = Camera(x, y, max(MIN_SCALE, min(MAX_SCALE / 2, scale)))
    return camera.panned(QRectF(QPointF(), size).center() - room.center())
