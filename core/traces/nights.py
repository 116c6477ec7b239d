"""Solar output whose nights are left blank, or left out."""

import numpy as np

from core.series.profiles import Floats, Times

_LONGEST_NIGHT_HOURS = 20
_DUSK = 0.35  # of the peak; the output beside a night is usually far below


def blank_nights(time: Times, step_hours: float, values: Floats) -> np.ndarray:
    """The gaps that are nights: they come back at hours that never have any output, and the output fades into them."""
    missing = np.isnan(values)
    if not missing.any() or missing.all() or len(values) * step_hours < 24 or step_hours > 4:
        return np.zeros_like(missing)
    _, slot = np.unique(time - time.astype("datetime64[D]"), return_inverse=True)
    peak = np.nanmax(values)
    lit = np.bincount(slot, values > 0.01 * peak)
    dark = (lit == 0) & (2 * np.bincount(slot, missing) > np.bincount(slot))
    run = np.cumsum(np.append(True, np.diff(missing)))
    is_night = (np.bincount(run, dark[slot] & missing) > 0) & (np.bincount(run) * step_hours <= _LONGEST_NIGHT_HOURS)
    nights = missing & (is_night[run] | dark[slot])
    beside = values[~missing & (np.roll(nights, 1) | np.roll(nights, -1))]
    is_solar = dark.sum() * step_hours > 3 and len(beside) > 0 and np.median(beside) < _DUSK * peak
    return nights & is_solar
