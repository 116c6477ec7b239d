"""The time column of Profiles, as dates, Excel's day numbers, or text."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.cells import clean_text, parse_number
from core.check.series import AMBIGUOUS_DATE_MARK
from core.profiles import Floats, Times
from core.traces.dates import DAY_SECONDS, read_stamp

_EPOCH = dt.datetime(1970, 1, 1)
_EXCEL_DAYS_TO_EPOCH = 25569
_LIKELY_EXCEL_DAYS = (10_000, 150_000)  # the years 1927 to 2310


def is_date(cell: Any) -> bool:
    return isinstance(cell, dt.date | str) and read_stamp(cell) is not None


def read_times(cells: Sequence[Any]) -> tuple[Times, dict[int, str]]:
    """The times, and by row the text of those that cannot be read. Times in several zones take the first one's."""
    day_first, month_first, offsets = np.array([_seconds(cell) for cell in cells], float).reshape(-1, 3).T
    seconds = min(day_first, month_first, key=_disorder)
    tied = _disorder(day_first) == _disorder(month_first)
    doubtful = tied & (np.abs(day_first - month_first) > 0)
    zoned = ~np.isnan(offsets)
    if zoned.any():
        seconds[zoned] += offsets[zoned][0] - offsets[zoned]
    bad = np.isnan(seconds) | doubtful
    times = np.where(bad, 0, np.round(seconds)).astype("int64").astype("datetime64[s]")
    times[bad] = np.datetime64("NaT")
    texts = {row: clean_text(cells[row]) for row in np.flatnonzero(bad).tolist()}
    return times, {row: text + AMBIGUOUS_DATE_MARK if doubtful[row] else text for row, text in texts.items() if text}


def _seconds(cell: Any) -> tuple[float | None, float | None, float | None]:
    """Since 1970 with the day first, and with the month first; then the offset from UTC, if the cell gives one."""
    if isinstance(cell, dt.datetime):
        seconds = (cell.replace(tzinfo=None) - _EPOCH).total_seconds()
        return seconds, seconds, None
    if stamp := read_stamp(cell):
        day_first, month_first = (None if day is None else day * DAY_SECONDS + stamp.seconds for day in stamp[:2])
        return day_first, month_first, stamp.offset_seconds
    days = parse_number(clean_text(cell))
    if days and _LIKELY_EXCEL_DAYS[0] < days < _LIKELY_EXCEL_DAYS[1]:
        seconds = (days - _EXCEL_DAYS_TO_EPOCH) * DAY_SECONDS
        return seconds, seconds, None
    return None, None, None


def _disorder(seconds: Floats) -> tuple[int, int]:
    """How many dates are impossible, then how many steps differ from the usual one."""
    counts = np.unique(np.diff(seconds[~np.isnan(seconds)]), return_counts=True)[1]
    return int(np.isnan(seconds).sum()), int(counts.sum() - counts.max(initial=0))
