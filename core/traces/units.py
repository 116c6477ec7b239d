"""What a header says about its unit."""

import re
import unicodedata
from dataclasses import dataclass

from core.traces.meaning import is_capacity_factor

MW_PER_UNIT = {"w": 1e-6, "kw": 1e-3, "mw": 1.0, "gw": 1e3}


@dataclass(frozen=True)
class Unit:
    factor: float  # to MW, or to per unit
    is_power: bool = True  # else it is per unit of capacity already
    is_energy: bool = False  # over one step, so it is to be divided by the step's hours


PU, PERCENT, MEGAWATT = Unit(1, is_power=False), Unit(0.01, is_power=False), Unit(1)
OF_PEAK = Unit(0, is_power=False)  # any unit at all: the series is divided by its peak
_PREFIXES = {"kilo": "k", "mega": "m", "giga": "g", None: ""}
_SPELT = re.compile(r"(kilo|mega|giga)?watts?[ -]?(hours?)?")
_RATIO = re.compile(r"(?<![a-z])([kmg]?w)(h?) ?(?:/|per|_per_) ?([kmg]?w)(?:p|ac|dc|el?)?(?![a-z])")
_POWER = re.compile(r"(?<![a-z])([kmg]w)(h(?! ?/ ?h))?(?:h|ac|dc|el?|med)?(?![a-z])")
_SIZE = re.compile(r"(?<![\w.])\d[\d.,]* ?[kmg]wp?(?![a-z])")  # as in "Farm (250 MW)"
_WATTS = re.compile(r"(?:[(\[]|(?:power|output|energy|\bin)[ _])(w)(h?)[)\]]?$")  # not "Zone W"
_PERCENT = re.compile(r"(?<![\d ]) *%|per ?cent|(?<![a-z])pct\b")  # not "10 % losses"
_PER_UNIT = re.compile(r"(?<![a-z])(pu|p\.u|per[ _-]unit)(?![a-z])")


def unit_in(header: str) -> Unit | None:
    """None if the header names none."""
    text = re.sub(r"(?<=[a-z]{2})(?=[kMG]W)", " ", unicodedata.normalize("NFKC", header)).lower()
    text = _SPELT.sub(lambda found: f"({_PREFIXES[found[1]]}w{'h' * bool(found[2])})", text)
    if _PERCENT.search(text):
        return PERCENT
    if found := _RATIO.search(text):
        return Unit(MW_PER_UNIT[found[1]] / MW_PER_UNIT[found[3]], is_power=False, is_energy=bool(found[2]))
    if _PER_UNIT.search(text):
        return PU
    if is_capacity_factor(header):
        return None  # per unit or per cent, as its values will show
    if found := _WATTS.search(text) or _POWER.search(_SIZE.sub("", text)):
        return Unit(MW_PER_UNIT[found[1]], is_energy=bool(found[2]))
    return None


def unit_alone(text: str) -> Unit | None:
    """From a cell that holds a unit, where a lone W is one too."""
    return unit_in(f"({text.strip('()[] ')})")


_NAMES = ("W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh", "pu", "percent", "W/kW", "kWh/kW")
NAMED = {name: unit for name in _NAMES if (unit := unit_alone(name))} | {"peak": OF_PEAK}


def named_unit(name: str) -> Unit | None:
    return OF_PEAK if name.lower() == "peak" else unit_alone(name)
