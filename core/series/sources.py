"""Where a profile came from. A source belongs to the values: it follows a rename or a copy, and ends with an edit."""

import hashlib
from dataclasses import dataclass

import numpy as np

from core.series.profiles import Floats


@dataclass(frozen=True)
class ProfileSource:
    origin: str  # such as "NASA POWER, 2023, at 35.94° N, 14.38° E"
    assumptions: str = ""  # whole sentences

    def __str__(self) -> str:
        return f"{self.origin}. {self.assumptions}".strip()


SYNTHETIC = ProfileSource("Synthetic", "Made-up weather, typical of the latitude. It is no basis for a decision.")


def fingerprint(values: Floats) -> str:
    """The same after a spreadsheet has rounded the last digits."""
    rounded = np.round(np.nan_to_num(values, nan=-1, posinf=-2, neginf=-3), 6) + 0.0
    return "#" + hashlib.sha256(rounded.astype("<f8").tobytes()).hexdigest()[:12]
