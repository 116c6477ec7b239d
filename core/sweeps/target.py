"""A number of the case that a sweep can vary, written `Sheet.row.column`."""

import re
from dataclasses import dataclass

from core.cases.case import Case
from core.cases.fields import Field
from core.cases.problems import InputError
from core.cases.schema import SHEETS, cell_or_default, max_count
from core.check.spelling import require
from core.places.routes import MEASURES, Routes
from core.workbook.headings import without_unit

EVERY_ROW = "*"
STUDY = "Study"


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
        if self.column in MEASURES:
            routes = Routes(case)
            found = {index: MEASURES[self.column](routes, row) for index, row in rows.items()}
        elif self.column == "max_count":
            found = {index: max_count(row) for index, row in rows.items()}
        return {index: value for index, value in found.items() if isinstance(value, int | float)}


def _words(field: Field) -> str:
    """A column's name without its unit. Money says what it is."""
    words = without_unit(field.name).replace("_", " ")
    if "$" in field.unit and not words.endswith(("cost", "price")):
        words += " cost"
    return re.sub(r"svc|hv[ad]c", lambda match: match[0].upper(), "hydrogen price" if words == "price" else words)


def number_columns(sheet: str) -> list[str]:
    return [name for name, field in SHEETS[sheet].items() if field.kind in ("number", "integer") and name != "format"]


def parse_target(case: Case, path: str) -> Target:
    """Sheets and columns have no dots in their names, so all between the first dot and the last is the row's."""
    sheet, _, rest = path.strip().partition(".")
    row, _, column = rest.rpartition(".")
    require(sheet, SHEETS, "there is no sheet of numbers called")
    if sheet == STUDY and row in ("", EVERY_ROW):
        row = EVERY_ROW
    elif sheet == STUDY:
        raise InputError(f"Study has no rows: write Study.{column}.")
    elif not row:
        raise InputError(f"write {sheet}.ROW.COLUMN, with {EVERY_ROW} for every row.")
    elif not case.tables[sheet]:
        raise InputError(f"{sheet} has no rows.")
    elif row != EVERY_ROW:
        require(row, case.names(sheet), f"{sheet} has no row")
    if column in SHEETS[sheet] and column not in number_columns(sheet):
        raise InputError(f"'{column}' is no number to sweep. There are: {', '.join(number_columns(sheet))}.")
    require(column, number_columns(sheet), f"{sheet} has no column")
    return Target(sheet, row, column)
