"""The map's projection. World coordinates are degrees, x east and y down."""

import numpy as np
from numpy.typing import ArrayLike

from core.series.profiles import Floats

MAX_LATITUDE = 85.0


def world_y(latitude: ArrayLike) -> Floats:
    limited = np.clip(latitude, -MAX_LATITUDE, MAX_LATITUDE)
    return np.asarray(-np.degrees(np.arcsinh(np.tan(np.radians(limited)))))


def latitude_at(y: ArrayLike) -> Floats:
    return np.asarray(np.degrees(np.arctan(np.sinh(-np.radians(y)))))
