"""The words that tables and forms show for a field, and how they read what is typed into it."""

from functools import cache

from PySide6.QtCore import QLocale

from core.case import Case
from core.cells import format_cell
from core.fields import Field
from core.schema import Row, referred_sheet
from core.workbook.headings import without_unit

_CAPITALS = ("svc", "hvac", "hvdc")


@cache
def title(field: Field) -> str:
    """The name without its unit: svc_max_mvar gives "SVC max"."""
    words = without_unit(field.name).split("_")
    text = " ".join(word.upper() if word in _CAPITALS else word for word in words)
    return text[0].upper() + text[1:]


def blank_text(field: Field) -> str:
    """What an empty cell stands for."""
    return field.blank or format_cell(field, field.default)


def help_text(field: Field) -> str:
    lines = [f"{field.name} ({field.unit})" if field.unit else field.name, field.help]
    if not field.required:
        lines.append(f"If empty: {blank_text(field)}.")
    return "\n".join(lines)


def has_choices(field: Field) -> bool:
    return field.kind in ("flag", "choice", "reference", "references")


def choices(field: Field, case: Case, row: Row) -> list[str]:
    if field.kind == "flag":
        return ["yes", "no"]
    sheet = referred_sheet(field, row)
    return [name for name in case.names(sheet) if name] if sheet else list(field.choices)


def comma_locale() -> bool:
    return QLocale().decimalPoint() == ","


def typed_comma(text: str) -> bool:
    """Whether a comma typed here is a decimal comma. A point always marks decimals, as cells are shown with one."""
    return "," in text and comma_locale()
