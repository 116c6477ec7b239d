"""Which sheets and columns each format of the workbook has. In an older workbook, a newer name is the user's own."""

from collections.abc import Collection, Mapping

from core.cases.case import Case
from core.cases.schema import SHEETS
from core.version import FORMAT

# Frozen: a field that is declared later belongs to a later format.
_FORMAT_1 = {
    "Study": "format name lifetime_years discount_rate step_hours standby_usd_per_mwh weeks utc_offset_hours "
    "opex_share_hvac opex_share_hvdc opex_share_pipeline opex_share_electrolyser",
    "Buses": "name latitude longitude v_min_pu v_max_pu svc_cost_musd_per_mvar svc_fixed_cost_musd svc_max_mvar",
    "Junctions": "name latitude longitude p_min_mpa p_max_mpa price_usd_per_kg offtake_max_t_per_h",
    "Renewables": "name bus capacity_mw profile kind cost_musd_per_mw",
    "Electrolysers": "name bus junction cost_musd_per_mw fixed_cost_musd efficiency max_mw water_kg_per_kg "
    "water_ml_per_year outlet_mpa compressor compressor_cost_musd_per_mw compressor_efficiency",
    "Corridors": "name technology from to length_km options min_count max_count existing_count terrain_factor "
    "reversible",
    "Pipelines": "name diameter_m cost_musd_per_km efficiency",
    "HVDC": "name rating_mw voltage_kv line_cost_musd_per_km converter_cost_musd r_ohm_per_km alpha_mw beta_v "
    "gamma_ohm",
    "HVAC": "name voltage_kv rating_mva single_line_musd_per_km double_line_musd_per_km "
    "single_substation_musd_per_km double_substation_musd_per_km r_ohm_per_km x_ohm_per_km b_us_per_km max_angle_deg",
    "Periods": "name first_year last_year price_usd_per_kg",
    "PeriodRenewables": "name period renewable capacity_mw profile",
    "PeriodPrices": "name period junction price_usd_per_kg",
}
_COLUMNS_1 = {sheet: tuple(names.split()) for sheet, names in _FORMAT_1.items()}


def columns_in(version: int) -> Mapping[str, Collection[str]]:
    """By sheet, the columns of this format."""
    return _COLUMNS_1 if version == 1 else SHEETS


def format_needed(case: Case) -> int:
    """The oldest format that can hold the case."""
    cells = ((sheet, column) for sheet, rows in case.tables.items() for row in rows for column in row)
    return 1 if all(column in _COLUMNS_1.get(sheet, ()) for sheet, column in cells) else FORMAT


def kept_as_own(subject: str) -> str:
    """The warning about a sheet or a column of a format 1 workbook that has one of the newer names."""
    return (
        f"{subject} is not read: the workbook is in format 1, where it is your own. "
        f"To use it, set format to {FORMAT} in the workbook's Study sheet. To keep it for yourself, rename it."
    )
