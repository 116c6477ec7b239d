"""What a header or a preamble says about units."""

import re
import unicodedata

from core.cases.cells import parse_number
from core.traces.table import words

MW_PER_UNIT = {"w": 1e-6, "kw": 1e-3, "mw": 1.0, "gw": 1e3}
PERCENT = "%"
_POWER_OR_ENERGY = re.compile(r"\b[kmg]wh?\b")
_WATTS = re.compile(r"(?:[(\[]|(?:power|output|energy)[ _])(wh?)[)\]]?$")  # not "Zone W"
_PERCENT = re.compile(r"(?<![\d ]) *%|per ?cent")  # not "10 % losses"
_PER_UNIT = re.compile(r"\b(pu|p u|per unit|cf|capacity factor|load factor)\b")
_PER_SOMETHING = re.compile(r"/\s*(m\^?[2²]|[kmg]wh)|[$€£]", re.IGNORECASE)
_NOT_POWER = re.compile(
    r"\b(irradiance|irradiation|radiation|ghi|dni|dhi|temp|temperature|t2m|speed|windspeed|ws\d*m?|m s|direction|albedo"
    r"|humidity|pressure|price|cost|flag|missing|quality|demand|consumption|load|index|id|unnamed|latitude|longitude"
    r"|capacity|nameplate)\b"
)
_CALENDAR = ("year", "month", "week", "weekday", "day", "hour", "minute", "period", "step", "row", "no", "n")
_NAMEPLATE_WORDS = r"(?:capacity(?! factor)|nameplate|rated power|nominal power|system size)"
_UNIT = r"(?<![a-z])(?P<unit>[kmg]?w)(?:p|ac|dc)?\b"
_NUMBER = r"(?P<number>\d[\d.,]*\d|\d)"
_NAMEPLATES = (
    re.compile(rf"{_NAMEPLATE_WORDS}[^\d\n]{{0,40}}?{_NUMBER},? ?{_UNIT}", re.IGNORECASE),
    re.compile(rf"{_NAMEPLATE_WORDS}[^\d\n]{{0,40}}?{_UNIT}[^\w\n]*{_NUMBER}", re.IGNORECASE),
)


def unit_in(header: str) -> str:
    """Such as "mw", "kwh", "%" or "pu"; empty if the header names none."""
    plain, header = words(header), unicodedata.normalize("NFKC", header).lower()
    if _PERCENT.search(header):
        return PERCENT
    if _PER_UNIT.search(plain) or re.search(r"([kmg]?w)/\1", header):
        return "pu"
    if found := _WATTS.search(header):
        return found[1]
    return found[0] if (found := _POWER_OR_ENERGY.search(plain)) else ""


def is_power(header: str) -> bool:
    """False for weather, prices, counters and the like."""
    plain = _PER_UNIT.sub("", words(header))
    return not (_PER_SOMETHING.search(header) or _NOT_POWER.search(plain) or plain in _CALENDAR)


def nameplate_mw(preamble: str, decimal_comma: bool | None) -> float | None:
    """From a line such as "Capacity: 250 MW" or "DC System Size (kW), 4"."""
    for pattern in _NAMEPLATES:
        if (found := pattern.search(preamble)) and (number := parse_number(found["number"], decimal_comma)):
            return number * MW_PER_UNIT[found["unit"].lower()]
    return None
