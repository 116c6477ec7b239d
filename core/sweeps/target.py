"""A number of the case that a sweep can vary, written `Sheet.row.column`."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass

from core.case import Case
from core.fields import Field
from core.geography import corridor_length_km, positions
from core.problems import InputError
from core.schema import SHEETS, cell_or_default, max_count

EVERY_ROW = "*"
STUDY = "Study"
_UNIT_IN_NAME = re.compile(r"_(m?usd|km|m|mw|mva|mvar|mpa|pu|kv|v|ohm|us|deg|t|kg|ml|years|hours)(_per_\w+)?$")


@dataclass(frozen=True)
class Target:
    sheet: str
    row: str  # a name, or EVERY_ROW, which Study always has
    column: str

    @property
    def path(self) -> str:
        return f"{STUDY}.{self.column}" if self.sheet == STUDY else f"{self.sheet}.{self.row}.{self.column}"

    @property
    def field(self) -> Field:
        return SHEETS[self.sheet][self.column]

    @property
    def title(self) -> str:
        """For people: "Corridors: length", "Hub wind: capacity" or "Discount rate"."""
        words = _words(self.field)
        if self.sheet == STUDY:
            return words[0].upper() + words[1:]
        return f"{self.sheet if self.row == EVERY_ROW else self.row}: {words}"

    def rows(self, case: Case) -> list[int]:
        return [index for index, name in enumerate(case.names(self.sheet)) if self.row in (EVERY_ROW, name)]

    def numbers(self, case: Case) -> dict[int, float]:
        """By row position, the value that the solver would use. A cell that stands for no number is left out."""
        rows = {index: case.tables[self.sheet][index] for index in self.rows(case)}
        found = {index: cell_or_default(self.sheet, row, self.column) for index, row in rows.items()}
        if self.column == "length_km":
            places = positions(case)
            found = {index: corridor_length_km(row, places) for index, row in rows.items()}
        elif self.column == "max_count":
            found = {index: max_count(row) for index, row in rows.items()}
        return {index: value for index, value in found.items() if isinstance(value, int | float)}


def _words(field: Field) -> str:
    """A column's name without its unit. Money says what it is."""
    words = _UNIT_IN_NAME.sub("", field.name).replace("_", " ")
    if "$" in field.unit and not words.endswith(("cost", "price")):
        words += " cost"
    return re.sub(r"svc|hv[ad]c", lambda match: match[0].upper(), "hydrogen price" if words == "price" else words)


def number_columns(sheet: str) -> list[str]:
    return [name for name, field in SHEETS[sheet].items() if field.kind in ("number", "integer") and name != "format"]


def parse_target(case: Case, path: str) -> Target:
    """Sheets and columns have no dots in their names, so all between the first dot and the last is the row's."""
    sheet, _, rest = path.strip().partition(".")
    row, _, column = rest.rpartition(".")
    _require(sheet, SHEETS, f"there is no sheet '{sheet}' to sweep")
    if sheet == STUDY and row in ("", EVERY_ROW):
        row = EVERY_ROW
    elif sheet == STUDY:
        raise InputError(f"Study has no rows: write Study.{column}.")
    elif not row:
        raise InputError(f"write {sheet}.ROW.COLUMN, with {EVERY_ROW} for every row.")
    elif not case.tables[sheet]:
        raise InputError(f"{sheet} has no rows.")
    elif row != EVERY_ROW:
        _require(row, case.names(sheet), f"{sheet} has no row named '{row}'")
    is_other_column = column in SHEETS[sheet]
    cause = f"'{column}' is no number to sweep" if is_other_column else f"{sheet} has no column '{column}'"
    _require(column, number_columns(sheet), cause)
    return Target(sheet, row, column)


def _require(name: str, known: Collection[str], cause: str) -> None:
    if name in known:
        return
    by_lower_case = {other.lower(): other for other in known}
    if nearest := difflib.get_close_matches(name.lower(), by_lower_case, n=1):
        raise InputError(f"{cause}. Did you mean '{by_lower_case[nearest[0]]}'?")
    listed = ", ".join(list(known)[:12]) + (", …" if len(known) > 12 else "")
    raise InputError(f"{cause}. Choose from: {listed}.")
