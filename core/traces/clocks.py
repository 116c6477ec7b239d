"""Putting a file's times on one steady clock, with no daylight saving."""

import datetime as dt
import re
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from core.cases.cells import clean_text
from core.cases.problems import Problem
from core.series.profiles import Times
from core.series.times import clock_name, duration
from core.traces.stamps import Whole
from core.traces.table import Table
from core.traces.trace import counted, note, time_text

Flags = NDArray[np.bool_]

_FIXED_HOURS = {"UTC": 0.0, "GMT": 0.0, "AEST": 10.0, "ACST": 9.5, "AWST": 8.0}
_SAVING_ZONES = {"CET": "Europe/Berlin", "EET": "Europe/Helsinki", "WET": "Europe/Lisbon"}
# A file that names no zone is tried against the dates on which these change their clocks.
_SAVING_RULES = (*_SAVING_ZONES.values(), "America/New_York", "Australia/Sydney", "Pacific/Auckland")
_ZONE = re.compile(r"(?<![A-Z])(?:(?:UTC|GMT)(?: ?[+-]\d\d?(?::?\d\d)?)?|A[ECW]ST|[CEW]ES?T)(?![A-Z])")


def named_zone(table: Table) -> str:
    """The zone that the time column's header or first cell names, if any."""
    column = table.time_column
    found = _ZONE.search(
        f"{table.headers[column]} {table.subheaders[column]} {clean_text(table.columns[column][0])}".upper()
    )
    return found[0] if found else ""


def from_offsets(time: Times, offset_seconds: Whole, notes: list[Problem]) -> tuple[Times, float]:
    """The times at the lowest of their offsets from UTC, which is standard time, and that offset in hours."""
    lowest = int(offset_seconds.min())
    if offset_seconds.max() > lowest:
        notes.append(
            note(f"The offset from UTC changes in the file, so all times are put in {clock_name(lowest / 3600)}.")
        )
    return time - (offset_seconds - lowest).astype("timedelta64[s]"), lowest / 3600


def from_zone(time: Times, zone: str, blank: Flags, notes: list[Problem]) -> tuple[Times, float | None]:
    """Standard time, with NaT for an hour that the clocks skipped; and its lead on UTC, if the zone is known."""
    if zone in _FIXED_HOURS:
        return time, _FIXED_HOURS[zone]
    if found := re.fullmatch(r"(?:UTC|GMT) ?([+-])(\d\d?):?(\d\d)?", zone):
        return time, int(found[1] + "1") * (int(found[2]) + int(found[3] or 0) / 60)
    if zone:
        rule = _SAVING_ZONES[zone.replace("ST", "T")]
        standard = _standard_time(time, rule)
        hours = (ZoneInfo(rule).utcoffset(dt.datetime(2020, 1, 1)) or dt.timedelta()) / dt.timedelta(hours=1)
        if _has_values_in_skipped_hour(standard, blank):
            notes.append(note(f"The file keeps {zone} all year, with no daylight saving."))
            return time, hours
        _say_changes(time, standard, f"{zone.replace('ST', 'T')}, {clock_name(hours)}", notes)
        return standard, hours
    if (breaks := _breaks(time[~blank])) > 0:
        for rule in _SAVING_RULES:
            standard = _standard_time(time, rule)
            if not _has_values_in_skipped_hour(standard, blank) and _breaks(standard[~blank]) < breaks:
                _say_changes(time, standard, "the file names no zone, but its clock changes", notes)
                return standard, None
    return time, None


def _standard_time(time: Times, rule: str) -> Times:
    """An hour that comes twice is summer time the first time."""
    zone = ZoneInfo(rule)
    repeat = np.ones(len(time), bool)
    repeat[np.unique(time, return_index=True)[1]] = False
    hours, which = np.unique(time.astype("datetime64[h]"), return_inverse=True)
    saving = [[zone.dst(hour.replace(fold=fold)) for fold in (0, 1)] for hour in hours.tolist()]
    before, after = np.array(saving, "timedelta64[s]")[which].T
    standard = time - np.where(repeat, after, before)
    standard[before < after] = np.datetime64("NaT")
    return standard


def _has_values_in_skipped_hour(standard: Times, blank: Flags) -> bool:
    return bool((np.isnat(standard) & ~blank).any())


def _breaks(time: Times) -> int:
    """How many rows repeat a time, or come an hour late."""
    gaps = np.diff(np.sort(time))
    steps, counts = np.unique(gaps[gaps > duration(0)], return_counts=True)
    if not len(steps) or steps[counts.argmax()] > duration(1):
        return 0
    return int(np.isin(gaps, [duration(0), steps[counts.argmax()] + duration(1)]).sum())


def _say_changes(time: Times, standard: Times, clock: str, notes: list[Problem]) -> None:
    skipped = np.isnat(standard)
    if moved := int((standard[~skipped] != time[~skipped]).sum()):
        notes.append(note(f"Daylight saving is taken out: {counted(moved, 'step')} moved back an hour ({clock})."))
    if skipped.any():
        notes.append(note(f"The blank row at {time_text(time[skipped][0])} is left out, as the clocks skip that hour."))
    if (twice := time[1:][np.diff(time) <= duration(0)]).size and len(np.unique(standard)) == len(standard):
        notes.append(note(f"The hour from {time_text(twice[0])} comes twice as the clocks go back; both are kept."))
