"""The Mercator projection, and the part of it that is in view.

World coordinates are degrees, x east and y down. Map pixels are world coordinates times the
scale, so panning changes none of them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF

from core.places.geography import EARTH_RADIUS_KM, Position, wrapped
from core.places.mercator import MAX_LATITUDE, latitude_at, world_y
from core.series.profiles import Floats

MIN_SCALE, MAX_SCALE = 2.0, 8000.0
LONE_SITE_SCALE = 50.0
WORLD_CENTRE = (10.0, -14.0)


def to_world(places: list[Position]) -> Floats:
    """A network that straddles the 180th meridian stays in one piece."""
    latitude, longitude = np.reshape(places, (-1, 2)).T
    eastward = longitude % 360
    if places and np.ptp(eastward) < np.ptp(longitude) - 1:
        longitude = eastward
    return np.column_stack([longitude, world_y(latitude)])


def to_position(x: float, y: float) -> Position:
    latitude = float(latitude_at(y))
    return wrapped(max(-MAX_LATITUDE, min(MAX_LATITUDE, latitude)), x)


def position_text(position: Position, decimals: int = 2) -> str:
    latitude, longitude = position
    return f"{abs(latitude):.{decimals}f}° {'NS'[latitude < 0]}, {abs(longitude):.{decimals}f}° {'EW'[longitude < 0]}"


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

    def spanning(self, km: float, pixels: float) -> "Camera":
        """Zoomed so that this many pixels show this distance."""
        return self.zoomed(self.km_per_pixel() * pixels / km, QPointF())

    def panned(self, pixels: QPointF) -> "Camera":
        return replace(self, x=self.x + pixels.x() / self.scale, y=self.y + pixels.y() / self.scale)

    def zoomed(self, factor: float, from_centre: QPointF) -> "Camera":
        """The place that is `from_centre` pixels off the centre stays where it is."""
        scale = max(MIN_SCALE, min(MAX_SCALE, self.scale * factor))
        return replace(self.panned(from_centre), scale=scale).panned(-from_centre)


def whole_world(size: QSizeF) -> Camera:
    """The inhabited latitudes, with every longitude once."""
    return Camera(*WORLD_CENTRE, max(MIN_SCALE, size.width() / 360))


def fitted(world: Floats, size: QSizeF, room: QRectF) -> Camera:
    """The camera that shows these points within `room`, a part of a view of this size."""
    low, high = world.min(axis=0), world.max(axis=0)
    scale = LONE_SITE_SCALE
    if (high > low).any():
        scale = float((np.array([room.width(), room.height()]) / np.maximum(high - low, 1e-9)).min())
    x, y = ((low + high) / 2).tolist()
    camera = Camera(x, y, max(MIN_SCALE, min(MAX_SCALE / 2, scale)))
    return camera.panned(QRectF(QPointF(), size).center() - room.center())
