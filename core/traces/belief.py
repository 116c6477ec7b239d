"""Which series there is reason to take as a farm's output."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.cases.schema import PROFILES
from core.series.profiles import Floats
from core.traces.meaning import NOT_OUTPUT, Meaning, is_place, meaning_of, says_output, spelt_out, technology
from core.traces.per_unit import HIGHEST_PU
from core.traces.units import PERCENT, Unit

_CODE = re.compile(r"[A-Z]{2,3}|[A-Z]{1,4}[-_ ]?[A-Z]?\d{1,3}")  # of a country or a zone
_FLOOR = 0.35  # of the peak. Demand and thermal plants stay above it, and farms do not.
_ENOUGH_STEPS = 24


@dataclass(eq=False)
class Candidate:
    """A column of numbers, or the part of one that belongs to one label of a long table."""

    name: str
    column: int
    label: str
    meaning: Meaning
    said: str  # all that the file calls it
    unit: Unit | None
    read: Callable[[], Floats]  # raises InputError

    @cached_property
    def values(self) -> Floats:
        return self.read()


def combined(header: Meaning, label: str, key_header: str) -> Meaning:
    """The meaning of one label's values in a long table."""
    own = meaning_of(label)
    if header in (*NOT_OUTPUT, Meaning.FARM):
        return header
    if own in (*NOT_OUTPUT, Meaning.FARM):
        return own
    if re.search(r"farm|wind|solar|turbine|inverter", spelt_out(key_header)) and header is not Meaning.UNKNOWN:
        return Meaning.FARM
    return Meaning.OUTPUT if Meaning.OUTPUT in (header, own) or says_output(key_header) else Meaning.UNKNOWN


def believed(
    candidates: Sequence[Candidate], context: Sequence[str], numbers: Callable[[Candidate], Floats]
) -> tuple[list[Candidate], str]:
    """Those to take, and a doubt to warn of. `context` is what else names the table: its file, sheet and titles.

    The weaker a reason is, the less of anything else the file may hold.
    """
    meanings = {each.meaning for each in candidates}
    has_other_power = bool(meanings & {Meaning.DEMAND, Meaning.OTHER_POWER})
    around = {meaning_of(text) for text in context}
    for_farms = Meaning.FARM in around
    against = not for_farms and bool(around & {Meaning.WEATHER, Meaning.DEMAND, Meaning.OTHER_POWER})

    def is_taken(each: Candidate) -> bool:
        has_unit = each.unit not in (None, PERCENT)
        if each.meaning is Meaning.FARM:  # in a file of weather, a bare "wind" is its speed
            is_bare = not has_unit and not says_output(each.said) and each.unit is None
            return not (
                is_bare and Meaning.WEATHER in meanings and not has_other_power and not _is_per_unit(numbers(each))
            )
        if each.meaning is Meaning.OUTPUT:
            if has_other_power and Meaning.FARM in meanings:
                return False
            doubted = has_other_power or against or Meaning.FARM in meanings
            return not (doubted and _stays_high(numbers(each)))
        if each.meaning in NOT_OUTPUT or has_other_power or against:
            return False
        return has_unit and (for_farms or not _stays_high(numbers(each)))

    taken = [each for each in candidates if is_taken(each) and not _only_rises(numbers(each))]
    unknown = [each for each in candidates if each.meaning in (Meaning.UNKNOWN, Meaning.PLAIN) and each not in taken]
    if not unknown or against or has_other_power:
        return taken, ""
    alone = not meanings & set(NOT_OUTPUT)
    if taken:  # places beside farms
        more = [each for each in unknown if alone and is_place(each.name) and _is_per_unit(numbers(each))]
        return [each for each in candidates if each in taken or each in more], ""
    named = for_farms or Meaning.OUTPUT in around or PROFILES in context
    if named and (alone or (len(unknown) == 1 and unknown[0].meaning is Meaning.PLAIN)):
        return [
            each for each in unknown if not _only_rises(numbers(each)) and (for_farms or not _stays_high(numbers(each)))
        ], ""
    if not alone or Meaning.OTHER in around or any(_stays_high(numbers(each)) for each in unknown):
        return [], ""
    if len(unknown) == 1 and unknown[0].meaning is Meaning.PLAIN and not _only_rises(numbers(unknown[0])):
        return unknown, "it is the only column of numbers"
    places = all(is_place(each.name) or (len(unknown) > 1 and _CODE.fullmatch(each.name)) for each in unknown)
    if (places or not any(each.said for each in unknown)) and all(_is_per_unit(numbers(each)) for each in unknown):
        return unknown, "all stay from 0 to 1, and have the names of places or none"
    return [], ""


def may_be_solar(candidate: Candidate) -> bool:
    return technology(candidate.said) != "wind" and candidate.meaning is not Meaning.DEMAND


def _is_per_unit(known: Floats) -> bool:
    return not len(known) or bool(known.min() > -0.1 and known.max() <= HIGHEST_PU)


def _stays_high(known: Floats) -> bool:
    return len(known) >= _ENOUGH_STEPS and bool(known.min() > _FLOOR * known.max())


def _only_rises(known: Floats) -> bool:
    """As a meter's reading does, or a row's number."""
    rises = np.diff(known)
    return len(known) > _ENOUGH_STEPS and rises.min() >= 0 and (rises > 0).mean() > 0.3 and known[-1] > HIGHEST_PU
