"""What a new study, and each new item in it, starts with."""

from collections.abc import Mapping

import numpy as np

from core.cases.case import Case
from core.cases.fields import Cell
from core.cases.schema import is_owed
from core.series.profiles import Profiles

SELL, SUPPLY = "sell", "supply"
GIVEN_FARM_MW = 1000.0
LARGEST_FARM_MW = 20_000.0
PRICE_USD_PER_KG = 3.23  # the paper's
FIRM_T_PER_H = 10.0
SHORTFALL_USD_PER_KG = 30.0  # so far above any cost of supply that only the rarest lull goes unserved

_YEAR_OF_HOURS = np.arange("2041", "2042", np.timedelta64(1, "h"), dtype="datetime64[s]")
# Round figures, by sheet or by kind of farm.
_CELLS: dict[str, Mapping[str, Cell]] = {
    "wind": {"cost_musd_per_mw": 1.3, "opex_share": 0.02, "lifetime_years": 25.0},
    "solar": {"cost_musd_per_mw": 0.6, "opex_share": 0.02, "lifetime_years": 25.0},
    "Stores": {"cost_musd_per_t": 0.6},
    "Batteries": {"cost_musd_per_mw": 0.15, "cost_musd_per_mwh": 0.18, "efficiency": 0.88, "lifetime_years": 15.0},
    "Turbines": {"cost_musd_per_mw": 0.7, "efficiency": 0.45},
    "Loads": {"peak_mw": 100.0, "shortfall_usd_per_mwh": 2000.0},
    "Grids": {"import_max_mw": 100.0, "export_max_mw": 100.0, "buy_usd_per_mwh": 130.0, "sell_usd_per_mwh": 25.0},
}


def new_study(question: str) -> Case:
    """An empty study. Its time axis is a year of hours, for the farms' profiles to fill."""
    return Case(profiles=Profiles(_YEAR_OF_HOURS)).with_cells("Study", 0, {"question": question, "linepack": "cyclic"})


def question_of(case: Case) -> str:
    """As the study says; else it supplies a buyer if it has one who must be served."""
    owed = any(map(is_owed, case.tables["Junctions"]))
    return str(case.study.get("question", SUPPLY if owed else SELL))


def starting_cells(case: Case, sheet: str, kind: str = "") -> dict[str, Cell]:
    """The costs and other numbers of a new item of this study. `kind` is a farm's."""
    return dict(_CELLS.get(kind or sheet, {}))
