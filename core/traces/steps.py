"""Making a file's rows into equal steps, in order."""

import numpy as np

from core.cases.problems import InputError, Problem
from core.files import limits
from core.series.profiles import Floats, Profiles, Times
from core.series.times import duration
from core.traces.trace import counted, note, time_text, warning

_LONGEST_GAP = duration(72)  # a longer one is a jump, as between representative weeks
_COARSE_STEP_HOURS = 4
_LONGEST_STEP_HOURS = 24


def equal_steps(time: Times, values: Floats, mark_ends: bool, notes: list[Problem]) -> tuple[Times, float, Floats]:
    """The start of each step, its length in hours, and `values` (row × series) with NaN where a step is missing."""
    time, values = _without_blank_ends(*_in_order(time, values, notes), notes)
    step_hours = Profiles(time).step_hours()
    if step_hours is None:
        raise InputError("The file has values for one time only. A profile needs at least two.")
    if step_hours > _LONGEST_STEP_HOURS:
        raise InputError(f"The file's steps are {step_hours / 24:.3g} days long. A profile needs a day or less.")
    if step_hours > _COARSE_STEP_HOURS:
        notes.append(warning(f"Steps of {step_hours:g} h hide the peaks that links and electrolysers are sized for."))
    step = duration(step_hours)
    if mark_ends:
        notes.append(note("The stamps mark the end of each step, and are moved to its start."))
        time = time - step
    if late := (time[0] - time[0].astype("datetime64[h]")) % min(step, duration(1)):
        minutes = counted(int(late / np.timedelta64(1, "m")), "minute")
        notes.append(note(f"The stamps are {minutes} into each step, and are moved to its start."))
        time = time - late
    time, values = _on_grid(time, values, step, notes)
    time, values = _with_missing_steps(time, values, step, notes)
    return time, step_hours, values


def _in_order(time: Times, values: Floats, notes: list[Problem]) -> tuple[Times, Floats]:
    if (np.diff(time) < duration(0)).any():
        notes.append(note("The rows are put in order of time."))
        order = np.argsort(time, kind="stable")
        time, values = time[order], values[order]
    repeats = np.flatnonzero(time[1:] == time[:-1]) + 1
    differ = ~np.isclose(values[repeats], values[repeats - 1], equal_nan=True).all(axis=1)
    if differ.any():
        raise InputError(
            f"{time_text(time[repeats[differ][0]])} comes twice with different values, and no clock change explains it."
        )
    if len(repeats):
        notes.append(note(f"Left out {counted(len(repeats), 'repeated row')}, from {time_text(time[repeats[0]])}."))
    return np.delete(time, repeats), np.delete(values, repeats, axis=0)


def _without_blank_ends(time: Times, values: Floats, notes: list[Problem]) -> tuple[Times, Floats]:
    """A download of this year lists the hours still to come. A short blank is only a gap."""
    filled = time[np.isfinite(values).any(axis=1)]
    kept = np.ones(len(time), bool)
    if filled[0] - time[0] > duration(24):
        kept &= time >= filled[0]
    if time[-1] - filled[-1] > duration(24):
        kept &= time <= filled[-1]
    if not kept.all():
        notes.append(note(f"Left out {counted(int((~kept).sum()), 'row')} with no values at the start or end."))
    return time[kept], values[kept]


def _on_grid(time: Times, values: Floats, step: np.timedelta64, notes: list[Problem]) -> tuple[Times, Floats]:
    """Rows that fall between the usual steps are averaged into them."""
    into_step = (time - time[0]) % step
    stray = into_step > duration(0)
    if not stray.any():
        return time, values
    notes.append(
        warning(
            f"Averaged {counted(int(stray.sum()), 'row')} into the usual steps, "
            f"as they fall between them (the first is at {time_text(time[stray][0])})."
        )
    )
    starts, first_rows = np.unique(time - into_step, return_index=True)
    counts = np.add.reduceat(np.isfinite(values).astype(float), first_rows)
    return starts, np.add.reduceat(np.nan_to_num(values), first_rows) / np.where(counts > 0, counts, np.nan)


def _with_missing_steps(
    time: Times, values: Floats, step: np.timedelta64, notes: list[Problem]
) -> tuple[Times, Floats]:
    gaps = np.diff(time)
    jumps = gaps - step > _LONGEST_GAP
    if jumps.any():
        first = time_text(time[:-1][jumps][0])
        notes.append(note(f"Kept {counted(int(jumps.sum()), 'jump')} of over three days, the first after {first}."))
    spans = np.append(np.where(jumps, 1, gaps // step), 1)  # steps from each row to the next
    if spans.sum() > limits.PROFILE_ROWS:
        raise InputError(f"The file spans {spans.sum():,} steps, and the limit is {limits.PROFILE_ROWS:,}.")
    rows = np.cumsum(spans) - spans
    if spans.sum() > 2 * len(time):
        raise InputError(f"The file has rows for only {len(time):,} of the {spans.sum():,} steps that it spans.")
    all_time = np.repeat(time, spans) + (np.arange(spans.sum()) - np.repeat(rows, spans)) * step
    all_values = np.full((len(all_time), values.shape[1]), np.nan)
    all_values[rows] = values
    return all_time, all_values
