"""Notices when a search has stopped getting anywhere."""

import math

_LEAST_WAIT_S, _WAIT_FOR_A_PLAN_S = 45.0, 300.0
_PROGRESS = 0.8  # the gap must fall to this share of what it was


class Stall:
    """It waits twice as long as the first plan took, since that is about the longest that one step takes."""

    def __init__(self) -> None:
        self._gap, self._since_s, self._wait_s = math.inf, 0.0, _WAIT_FOR_A_PLAN_S
        self._told = False

    def notice(self, seconds: float, gap: float | None) -> str:
        """Empty, but for once each time that it stalls. `gap` is None while there is no plan."""
        if gap is not None and gap < _PROGRESS * self._gap:
            if self._gap == math.inf:
                self._wait_s = max(2 * seconds, _LEAST_WAIT_S)
            self._gap, self._since_s, self._told = gap, seconds, False
        if self._told or seconds - self._since_s < self._wait_s:
            return ""
        self._told = True
        if gap is None:
            return f"There is no plan yet after {seconds:.0f} s. Fewer steps or corridors would be quicker."
        return f"The gap has stalled at {gap * 100:.2g} %, and closing it may take very long."
