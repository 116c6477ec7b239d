"""The time column of Profiles, as dates, Excel's day numbers, or text."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.cells import clean_text, parse_number
from core.check.series import AMBIGUOUS_DATE_MARK
from core.profiles import Times

_EPOCH = dt.datetime(1970, 1, 1)
_EXCEL_DAYS_TO_EPOCH = 25569
_LIKELY_EXCEL_DAYS = (10_000, 150_000)  # the years 1927 to 2310
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = re.compile(
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<b>\d{1,2}|[a-z]{3,9})[-/., ]+(?P<c>\d{1,4})"
    r"(?:[t, ]+(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?)?"
    r" ?(?:z|utc|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.ASCII,
)


def is_date(cell: Any) -> bool:
    return isinstance(cell, dt.date) or (isinstance(cell, str) and bool(_STAMP.fullmatch(cell.strip().lower())))


def read_times(cells: Sequence[Any]) -> tuple[Times, dict[int, str]]:
    """The times, and by row the text of those that cannot be read. Times in several zones take the first one's."""
    stamps = {
        row: found
        for row, cell in enumerate(cells)
        if isinstance(cell, str) and (found := _STAMP.fullmatch(clean_text(cell).lower()))
    }
    seconds = np.array([np.nan if row in stamps else _seconds(cell) for row, cell in enumerate(cells)], float)
    zone = _zone_seconds(next(iter(stamps.values()))) if stamps else 0
    seconds[list(stamps)] = [_stamp_seconds(stamp, True) + zone for stamp in stamps.values()]
    either = [row for row, stamp in stamps.items() if _goes_either_way(stamp)]
    other = seconds.copy()
    other[either] = [_stamp_seconds(stamps[row], False) + zone for row in either]
    doubtful = []
    if _disorder(other) < _disorder(seconds):
        seconds = other
    elif _disorder(other) == _disorder(seconds):
        doubtful = [row for row in either if abs(seconds[row] - other[row]) > 0]
        seconds[doubtful] = np.nan
    bad = np.isnan(seconds)
    times = np.where(bad, 0, np.round(seconds)).astype("int64").astype("datetime64[s]")
    times[bad] = np.datetime64("NaT")
    texts = {row: text for row in np.flatnonzero(bad).tolist() if (text := clean_text(cells[row]))}
    return times, texts | {row: texts[row] + AMBIGUOUS_DATE_MARK for row in doubtful}


def _seconds(cell: Any) -> float:
    if isinstance(cell, dt.datetime):
        return (cell - _EPOCH).total_seconds()
    if isinstance(cell, dt.date):
        return (cell - _EPOCH.date()).total_seconds()
    days = parse_number(cell) if isinstance(cell, str) else cell
    if isinstance(days, int | float) and _LIKELY_EXCEL_DAYS[0] < days < _LIKELY_EXCEL_DAYS[1]:
        return (days - _EXCEL_DAYS_TO_EPOCH) * 86400
    return np.nan


def _goes_either_way(stamp: re.Match[str]) -> bool:
    """With points, as in 01.02.2040, the day always comes first."""
    return len(stamp["a"]) <= 2 and stamp["b"].isdigit() and stamp["mark"] != "."


def _disorder(seconds: Any) -> tuple[int, int]:
    """How many dates are impossible, then how many steps differ from the usual one."""
    counts = np.unique(np.diff(seconds[~np.isnan(seconds)]), return_counts=True)[1]
    return int(np.isnan(seconds).sum()), int(counts.sum() - counts.max(initial=0))


def _zone_seconds(stamp: re.Match[str]) -> int:
    if not stamp["zone"]:
        return 0
    return int(stamp["zone"]) * 3600 + int(stamp["zone"][0] + (stamp["zone_minutes"] or "0")) * 60


def _stamp_seconds(stamp: re.Match[str], day_first: bool) -> float:
    a, b, c = stamp["a"], stamp["b"], stamp["c"]
    if a.isdigit() and len(a) > 2:
        year, month, day = a, b, c
    elif a.isdigit() and day_first:
        day, month, year = a, b, c
    else:
        month, day, year = a, b, c
    hour, minute, second = int(stamp["hour"] or 0), int(stamp["minute"] or 0), float(stamp["second"] or 0)
    if hour > (12 if stamp["half"] else 24) or minute > 59 or second > 60:
        return np.nan
    if stamp["half"]:
        hour = hour % 12 + (12 if stamp["half"] == "pm" else 0)
    try:
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        date = dt.datetime(int(year) + (2000 if len(year) <= 2 else 0), number, int(day))
    except ValueError:
        return np.nan
    return (date - _EPOCH).total_seconds() + hour * 3600 + minute * 60 + second - _zone_seconds(stamp)
