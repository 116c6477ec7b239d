"""The time of each row of a table, from whichever columns give it."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.cases.cells import clean_text, parse_number
from core.cases.problems import Problem
from core.series.profiles import Times
from core.spreadsheet.dates import (
    DAY_SECONDS,
    Stamp,
    day_comes_first,
    day_number,
    excel_seconds,
    is_excel_day,
    month_number,
    read_clock,
    read_stamp,
)
from core.traces.table import Table, words
from core.traces.trace import DateOrderError, note

Whole = NDArray[np.int64]

NOMINAL_YEAR = 2019  # for a typical year, which names none
STEPS_PER_DAY = (24, 48, 96, 144, 288)
_CLOCK_HEADERS = ("time", "hour", "hr", "hour ending", "he", "period", "interval", "settlement period", "uhrzeit")
_ENDING = re.compile(r"\b(end|ending|settlementdate)\b")


@dataclass(frozen=True, eq=False)
class Stamps:
    time: Times  # as written
    used: set[int]  # the columns that gave it
    offset_seconds: Whole | None = None  # from UTC, if every stamp says
    mark_ends: bool = False  # each stamp is the end of its step


def read_stamps(table: Table, day_first: bool | None, notes: list[Problem]) -> Stamps:
    """Raises InputError, naming the first cell that is no time."""
    offsets = None
    if table.time_column == table.find("day") and table.find("month") is not None:
        seconds, used = _from_calendar(table, notes)
    elif any(map(read_stamp, table.columns[table.time_column][:20])):
        seconds, offsets, has_24 = _from_dates(table, day_first, notes)
        used = {table.time_column}
        if has_24 or (_ENDING.search(words(table.headers[table.time_column])) and (seconds % DAY_SECONDS).any()):
            return Stamps(_as_times(seconds), used, offsets, mark_ends=True)
    else:
        seconds, used = _from_numbers(table, notes), {table.time_column}
    clock = next((c for name in _CLOCK_HEADERS if (c := table.find(name)) is not None and c not in used), None)
    if clock is None or (seconds % DAY_SECONDS).any():
        return Stamps(_as_times(seconds), used, offsets)
    into_day = _time_of_day(table, clock, seconds)
    if (minute := table.find("minute", "min")) is not None:
        into_day = into_day + 60 * _whole_numbers(table, minute, 59, "is not a minute.")
        used.add(minute)
    return Stamps(_as_times(seconds + into_day), used | {clock}, mark_ends=bool(into_day.max() == DAY_SECONDS))


def _as_times(seconds: Whole) -> Times:
    """To the nearest minute, as spreadsheets store 01:00 as 00:59:59.997."""
    return ((seconds + 30) // 60 * 60).astype("datetime64[s]")


def _whole_numbers(table: Table, column: int, highest: int, complaint: str) -> Whole:
    known: dict[object, int] = {}
    for row, cell in enumerate(table.columns[column]):
        if cell not in known:
            text = clean_text(cell)
            number = month_number(text) if column == table.find("month") and text.isalpha() else parse_number(text)
            if number is None or number % 1 or not 0 <= number <= highest:
                raise table.error(row, column, complaint)
            known[cell] = int(number)
    return np.array([known[cell] for cell in table.columns[column]], np.int64)


def _from_calendar(table: Table, notes: list[Problem]) -> tuple[Whole, set[int]]:
    month_column, year_column = table.find("month"), table.find("year")
    assert month_column is not None
    months = _whole_numbers(table, month_column, 12, "is not a month.")
    days = _whole_numbers(table, table.time_column, 31, "is not a day of the month.")
    if year_column is None:
        year = NOMINAL_YEAR + int(((months == 2) & (days == 29)).any())  # the next is a leap year
        notes.append(note(f"The file names no year, so its dates are put in {year}."))
        years = np.full(len(days), year)
    else:
        years = _whole_numbers(table, year_column, 9999, "is not a year.")
    numbers = [day_number(*date) for date in zip(years.tolist(), months.tolist(), days.tolist(), strict=True)]
    if None in numbers:
        row = numbers.index(None)
        raise table.error(row, table.time_column, f"is not a day of month {months[row]} in {years[row]}.")
    used = {column for column in (table.time_column, month_column, year_column) if column is not None}
    return np.array(numbers, np.int64) * DAY_SECONDS, used


def _from_dates(table: Table, day_first: bool | None, notes: list[Problem]) -> tuple[Whole, Whole | None, bool]:
    """Seconds since 1970, offsets from UTC if all are given, and whether 24:00 occurs."""
    stamps: list[Stamp] = []
    for row, cell in enumerate(table.columns[table.time_column]):
        stamp = read_stamp(cell)
        if stamp is None:
            raise table.error(row, table.time_column, "is not a date and time, such as 2040-01-31 13:30.")
        stamps.append(stamp)
    by_day, by_month, seconds, offsets = zip(*stamps, strict=True)
    if day_first is None:
        day_first = _infer_day_first(table, by_day, by_month, notes)
    days = by_day if day_first else by_month
    if None in days:
        order = "day" if day_first else "month"
        raise table.error(days.index(None), table.time_column, f"is no date with the {order} first.")
    if None in offsets and any(offset is not None for offset in offsets):
        raise table.error(offsets.index(None), table.time_column, "has no time zone, though other rows have one.")
    return (
        np.array(days, np.int64) * DAY_SECONDS + np.array(seconds, np.int64),
        None if None in offsets else np.array(offsets, np.int64),
        DAY_SECONDS in seconds,
    )


def _infer_day_first(table: Table, by_day: tuple, by_month: tuple, notes: list[Problem]) -> bool:
    day_first = day_comes_first(by_day, by_month)
    if day_first is None:
        row = next(row for row, (a, b) in enumerate(zip(by_day, by_month, strict=True)) if a != b)
        raise DateOrderError([table.problem(row, table.time_column, "could have the day or the month first.")])
    if by_day != by_month and None not in by_day + by_month:
        order = "day" if day_first else "month"
        notes.append(note(f"The dates are read {order} first, as only then do the days follow each other."))
    return day_first


def _from_numbers(table: Table, notes: list[Problem]) -> Whole:
    """Excel's day numbers, Unix times, or the hours of a year."""
    column = table.time_column
    numbers = np.array([parse_number(clean_text(cell)) for cell in table.columns[column]], float)
    first = numbers[0]
    if words(table.headers[column]).startswith("hour") and first in (0, 1):
        notes.append(note(f"The file numbers its hours, so they are counted from 1 January {NOMINAL_YEAR}."))
        seconds = (numbers - first) * 3600 + np.datetime64(f"{NOMINAL_YEAR}", "s").astype(np.int64)
    elif is_excel_day(first):
        notes.append(note("The times are read as Excel's day numbers."))
        seconds = excel_seconds(numbers)
    elif 1e8 < first < 5e9 or 1e11 < first < 5e12:
        notes.append(note("The times are read as Unix times, and stay in UTC."))
        seconds = numbers if first < 5e9 else numbers / 1000
    else:
        seconds = np.full(len(numbers), np.nan)
    unreadable = ~(np.abs(seconds) < 8e9)
    if unreadable.any():
        raise table.error(int(unreadable.argmax()), column, "is not a date and time, such as 2040-01-31 13:30.")
    return np.round(seconds).astype(np.int64)


def _time_of_day(table: Table, column: int, midnights: Whole) -> Whole:
    """Seconds into the day, from clock times, from hours that count from 0, or from periods that count from 1."""
    clocks = [read_clock(cell) for cell in table.columns[column]]
    if any(clocks):
        if None in clocks:
            raise table.error(clocks.index(None), column, "is not a time of day, such as 13:30.")
        return np.array([clock[0] for clock in clocks if clock], np.int64)
    numbers = _whole_numbers(table, column, STEPS_PER_DAY[-1], "is not an hour or a period of the day.")
    header = words(table.headers[column])
    from_one = numbers.min() > 0 and (numbers.max() > 23 or header not in ("hour", "hr", "time"))
    _, day = np.unique(midnights, return_inverse=True)
    last_of_day = np.zeros(day.max() + 1, np.int64)
    np.maximum.at(last_of_day, day, numbers)
    per_day = next(count for count in STEPS_PER_DAY if count >= np.median(last_of_day))
    return (numbers - int(from_one)) * (DAY_SECONDS // per_day)
