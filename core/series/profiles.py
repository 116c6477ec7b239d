"""The Profiles sheet: a time column, and one column of per-unit output for each profile."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Times = NDArray[np.datetime64]  # seconds, no time zone

TIME = "time"
SYNTHETIC_MARK = " (synthetic)"  # ends the name of a generated profile, so it shows wherever the name does


@dataclass(frozen=True, eq=False)
class Profiles:
    """Immutable: never write into the arrays. An empty or bad cell is NaN, or NaT for a time."""

    time: Times = field(default_factory=lambda: np.empty(0, "datetime64[s]"))
    columns: Mapping[str, Floats] = field(default_factory=dict)
    bad_text: Mapping[tuple[str, int], str] = field(default_factory=dict)  # (column, row): what was typed

    def __len__(self) -> int:
        return len(self.time)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Profiles)
            and list(self.columns) == list(other.columns)
            and self.bad_text == other.bad_text
            and np.array_equal(self.time, other.time, equal_nan=True)
            and all(np.array_equal(v, other.columns[name], equal_nan=True) for name, v in self.columns.items())
        )

    def step_hours(self) -> float | None:
        """The commonest forward step between rows, or None if there is none."""
        seconds = np.diff(self.time[~np.isnat(self.time)]) / np.timedelta64(1, "s")
        steps, counts = np.unique(seconds[seconds > 0], return_counts=True)
        return float(steps[counts.argmax()]) / 3600 if len(steps) else None


def is_synthetic(name: str) -> bool:
    return name.endswith(SYNTHETIC_MARK)
