"""The words that tables and forms show for a field, and how they read what is typed into it."""

from functools import cache

from PySide6.QtCore import QLocale

from core.cases.case import Case
from core.cases.cells import format_cell
from core.cases.fields import Field
from core.cases.schema import Row, max_count, referred_sheet
from core.places.routes import MEASURES, Routes
from core.workbook.headings import without_unit

_CAPITALS = ("svc", "hvac", "hvdc", "utc")
_CLEARER = {  # where a name says too little without its unit
    "v_min_pu": "Min voltage",
    "v_max_pu": "Max voltage",
    "p_min_mpa": "Min pressure",
    "p_max_mpa": "Max pressure",
    "outlet_mpa": "Outlet pressure",
    "max_mw": "Max size",
    "water_kg_per_kg": "Water use",
    "water_ml_per_year": "Water limit",
    "offtake_max_t_per_h": "Max offtake",
    "offtake_min_t_per_h": "Min offtake",
    "offtake_kt_per_year": "Yearly volume",
    "shortfall_usd_per_kg": "Shortfall penalty",
    "shortfall_usd_per_mwh": "Shortfall penalty",
    "water_usd_per_m3": "Water price",
    "cost_musd_per_t_per_h": "Filling cost",
    "cost_musd_per_mwh": "Energy cost",
    "min_hours": "Shortest fill",
    "max_t": "Max size",
    "hours": "Duration",
    "buy_usd_per_mwh": "Buying price",
    "sell_usd_per_mwh": "Selling price",
    "sea_km": "Length at sea",
    "step_hours": "Step length",
    "standby_usd_per_mwh": "Standby price",
}
_last_routes: tuple[Case, Routes] | None = None


@cache
def title(field: Field) -> str:
    """The name without its unit: svc_max_mvar gives "SVC max"."""
    if field.name in _CLEARER:
        return _CLEARER[field.name]
    words = without_unit(field.name).split("_")
    text = " ".join(word.upper() if word in _CAPITALS else word for word in words)
    return text[0].upper() + text[1:]


def blank_text(field: Field) -> str:
    """What an empty cell stands for."""
    return field.blank or format_cell(field, field.default)


def blank_text_in(case: Case, row: Row, field: Field) -> str:
    """The same, worked out for one row where it depends on the row."""
    if field.name == "max_count":
        return str(max_count({"technology": row.get("technology", "")}))
    if field.name in MEASURES and _routes(case).path(row):
        untyped = {column: cell for column, cell in row.items() if column != field.name}
        return f"{MEASURES[field.name](_routes(case), untyped):.0f} (map)"
    return blank_text(field)


def _routes(case: Case) -> Routes:
    """Kept for the latest case, as every corridor's cell asks."""
    global _last_routes
    if _last_routes is None or _last_routes[0] is not case:
        _last_routes = case, Routes(case)
    return _last_routes[1]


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
