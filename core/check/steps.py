"""Rows of Profiles that are not what they seem. Every row is solved as one step, of one length and one weight."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from core.series.profiles import Floats, Times

Fault = tuple[int, str]  # the row, and what is wrong from there

_DAY, _WEEK = 86400, 7 * 86400
_JITTER = 0.02  # of a step
_MOST_NAMED = 3
_MOST_OF_A_SPAN = 0.6
_WEIGHT = re.compile(
    r"weight|wgt|gewicht|poids|pond[eé]ra|peso|probabilit|duration|occurrence|multiplier|repeat|repetit|represent"
    r"|resolution|cluster size|^(scal(e|ing) ?)?(factor)?$|^(objective|generators|stores|wt?|prob|dt|count|share"
    r"|frequency|length|(n|no|number|step)? ?(of )?(hours|hrs|days|weeks))( |$)"
)
_SHORTEST_BLOCK = 12  # rows of one weight


def holds_weights(name: str, values: Floats) -> bool:
    """Whether a column that nothing uses seems, by its name or its shape, to say how much each row counts."""
    known = values[np.isfinite(values)]
    if not len(known) or known.min() == known.max():
        return False
    if _WEIGHT.search(" ".join(re.findall(r"[^\W_]+", name.casefold()))):
        return True
    blocks = np.diff(np.flatnonzero(np.diff(known)), prepend=-1, append=len(known) - 1)
    sums_to_a_whole = len(known) >= _SHORTEST_BLOCK and np.isclose(known.sum(), (1, 8760, 8784), rtol=1e-3).any()
    return bool(known.min() > 0 and (blocks.min() >= _SHORTEST_BLOCK or sums_to_a_whole))


def step_faults(time: Times, step_hours: float) -> Iterator[Fault]:
    """Swapped dates, steps of another length, and absent rows. Jumps between chosen days or weeks are no fault."""
    step = round(step_hours * 3600)
    gaps = _gaps(time)
    breaks = _breaks(gaps, step)
    if not len(breaks):
        return
    if swapped := _swapped_dates(time, step, len(breaks)):
        yield swapped
        return
    odd = breaks[np.abs((gaps[breaks] - step + _DAY / 2) % _DAY - _DAY / 2) > _JITTER * step]
    runs = np.diff([-1, *breaks, len(gaps)]) * step
    if not len(odd) and _is_a_sample(time, runs, step):
        return
    named = odd if len(odd) else breaks[~_calendar_runs_on(time, breaks, step)]
    stretches = np.split(named, np.flatnonzero(np.diff(named) > 1) + 1) if len(named) else []
    for number, stretch in enumerate(stretches[:_MOST_NAMED], 1):
        more = len(stretches) - number if number == _MOST_NAMED else 0
        row, cause = _described(time, gaps, stretch, step)
        yield row, cause + (f" The like happens in {more:,} more place{'s' * (more > 1)}." if more else "")


def _gaps(time: Times) -> NDArray[np.int64]:
    seconds: NDArray[np.int64] = time.astype("datetime64[s]").astype(np.int64)
    return np.diff(seconds)


def _breaks(gaps: NDArray[np.int64], step: int) -> NDArray[np.intp]:
    """The rows that the next does not follow by one step. A repeated time has a warning of its own."""
    making_up = (np.roll(gaps, 1) == 0) & (gaps == 2 * step)
    return np.flatnonzero((np.abs(gaps - step) > _JITTER * step) & (gaps != 0) & ~making_up)


def _swapped_dates(time: Times, step: int, breaks: int) -> Fault | None:
    """A spreadsheet set for another country swaps day and month where it can, which is in days 1 to 12."""
    year, month, day = (time.astype(f"datetime64[{unit}]") for unit in "YMD")
    days_in, months_in = (day - month).astype(int), (month - year).astype(int)
    swapped = (year.astype("datetime64[M]") + days_in).astype("datetime64[D]") + months_in + (time - day)
    mended = np.where(days_in < 12, swapped, time)
    left = len(_breaks(_gaps(mended), step))
    runs_past_the_12th = left == 0 and days_in.max() >= 12
    if 2 * left > breaks or (breaks - left < 2 and not runs_past_the_12th):
        return None
    row = int(np.flatnonzero(mended != time)[0])
    return row, (
        f"Day and month seem swapped in days 1 to 12: {_date(time[row])} would be {_date(mended[row])}. "
        f"The rows would then run in order from {_date(mended[0])} to {_date(mended[-1])}. Write dates as YYYY-MM-DD."
    )


def _is_a_sample(time: Times, runs: NDArray[np.int64], step: int) -> bool:
    """Whether the unbroken runs of rows, given in seconds, are weeks or days picked from a longer time."""
    span = (time.max() - time.min()) / np.timedelta64(1, "s") + step
    if not (runs % _WEEK).any():  # weeks may be repeated; but if most of them are there, the rest are absent
        return not _MOST_OF_A_SPAN * span < len(np.unique(time)) * step < span - _DAY
    days = runs.sum() / _DAY
    return bool(not (runs % _DAY).any() and runs.sum() <= span / 2 and (days <= 120 or runs.min() == runs.max()))


def _calendar_runs_on(time: Times, breaks: NDArray[np.intp], step: int) -> NDArray[np.bool_]:
    """Where only the year changes, as in a typical year, or only 29 February is left out."""
    due, found = (
        [text[5:] for text in np.datetime_as_string(times, "m")]
        for times in (time[breaks] + np.timedelta64(step, "s"), time[breaks + 1])
    )
    return np.array([b in (a, a.replace("02-29", "03-01")) for a, b in zip(due, found, strict=True)])


def _described(time: Times, gaps: NDArray[np.int64], stretch: NDArray[np.intp], step: int) -> Fault:
    first, last, gap = int(stretch[0]), int(stretch[-1]), int(gaps[stretch[0]])
    if last > first or 0 < gap < step:
        lengths = np.unique(gaps[stretch])
        apart = _hours(gap) if len(lengths) == 1 else f"{lengths[0] / 3600:.4g} to {_hours(lengths[-1])}"
        return first, (
            f"Steps {first + 1} to {last + 2} ({_moment(time[first])} to {_moment(time[last + 1])}) are {apart} apart, "
            f"but most are {_hours(step)}. Every row counts the same, so give them all one length."
        )
    jump = f"from {_moment(time[first])} to {_moment(time[first + 1])}"
    if gap < 0:
        return first + 1, f"The time runs back {jump}. Rows are taken as steps in the order given."
    return first + 1, (
        f"The time jumps {jump}, so {_hours(gap - step)} of rows are absent. "
        "They do not count as zero: the other rows stand for the whole year."
    )


def _hours(seconds: float) -> str:
    return f"{seconds / 3600:.4g} h" if abs(seconds) < 3 * _DAY else f"{seconds / _DAY:.4g} days"


def _moment(time: np.datetime64) -> str:
    return str(time.astype("datetime64[m]")).replace("T", " ")


def _date(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))
