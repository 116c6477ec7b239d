"""One axis of a sweep: a number of the case, and the values that it takes."""

import math
import re
from collections import Counter
from dataclasses import dataclass

from core.cases.case import Case
from core.cases.cells import parse_cell
from core.cases.fields import Field
from core.cases.problems import InputError
from core.check import cell_problem
from core.sweeps.target import EVERY_ROW, Target, parse_target

MOST_POINTS = 2500  # each keeps its whole plan in memory
FACTOR_MARKS = ("x", "X", "×")
_FACTOR = Field("factor", "number", "Multiplies the case's own value.", low=0)


@dataclass(frozen=True)
class Change:
    target: Target
    value: float
    scaled: bool = False  # the value multiplies each row's own

    def apply(self, case: Case) -> Case:
        for index, value in self.cells(case).items():
            case = case.with_cells(self.target.sheet, index, {self.target.column: value})
        return case

    def cells(self, case: Case) -> dict[int, float]:
        """The new value, by row position."""
        if self.scaled:
            values = {index: tidy(own * self.value) for index, own in self.target.numbers(case).items()}
        else:
            values = dict.fromkeys(self.target.rows(case), self.value)
        return values if self.target.field.kind == "integer" else {i: float(value) for i, value in values.items()}

    @property
    def written(self) -> float | str:
        """As it is given to `--set`."""
        return f"x{self.value:g}" if self.scaled else self.value


@dataclass(frozen=True)
class Parameter:
    target: Target
    values: tuple[float, ...]
    scaled: bool = False

    def at(self, value: float) -> Change:
        return Change(self.target, value, self.scaled)

    @property
    def changes(self) -> list[Change]:
        return [self.at(value) for value in self.values]

    @property
    def title(self) -> str:
        unit = "× the case's own" if self.scaled else self.target.field.unit
        return f"{self.target.title} ({unit})" if unit else self.target.title

    def label(self, value: float, digits: int = 8) -> str:
        number = f"{float(f'{value:.{digits}g}'):,.12g}"
        return f"×{number}" if self.scaled else number


def parse_parameter(case: Case, text: str) -> Parameter:
    """Read `Sheet.row.column=v1,v2,…`. The InputError starts with the text at fault."""
    path, equals, values = text.rpartition("=")
    try:
        if not equals:
            raise InputError("write Sheet.row.column=v1,v2,…")
        return read_values(case, parse_target(case, path), values)
    except InputError as error:
        raise InputError(f"{text}: {error}") from None


def read_values(case: Case, target: Target, text: str) -> Parameter:
    """Commas part the entries. Each is a number, `first:last:step`, or either after an x, which makes factors."""
    entries = [entry.strip() for entry in text.split(",")]
    if not all(entries):
        raise InputError("a value is missing." if any(entries) else "give some values, separated by commas.")
    if any(re.fullmatch(r"0\d\d", entry) for entry in entries):
        raise InputError("commas separate the values, so write 1000, not 1,000.")
    marked = {entry.startswith(FACTOR_MARKS) for entry in entries}
    if len(marked) > 1:
        raise InputError("give values or factors such as x0.8, but not both.")
    scaled = marked.pop()
    field = _FACTOR if scaled else target.field
    values = tuple(value for entry in entries for value in _read_entry(field, entry[1:] if scaled else entry))
    value, times = Counter(values).most_common(1)[0]
    if times > 1:
        raise InputError(f"{value:g} is listed twice.")
    parameter = Parameter(target, values, scaled)
    check_parameter(case, parameter)
    return parameter


def check_parameter(case: Case, parameter: Parameter) -> None:
    """Raises InputError if any value would put a cell outside its field's range."""
    for change in parameter.changes:
        cells = change.cells(case)
        if not cells:
            raise InputError(f"{parameter.target.path} has no value to multiply.")
        for value in set(cells.values()):
            if problem := cell_problem(parameter.target.field, value):
                raise InputError(f"{change.written} gives {value:g}: {problem}" if change.scaled else problem)


def surprise(case: Case, parameter: Parameter) -> str | None:
    """A warning about what is legal but probably not meant."""
    target = parameter.target
    sets_every_price = (target.sheet, target.row, target.column) == ("Junctions", EVERY_ROW, "price_usd_per_kg")
    if sets_every_price and not parameter.scaled and len(target.numbers(case)) < len(target.rows(case)):
        return "A price on every junction makes each one an offtake. Name one junction, or use factors such as x0.8."
    if target.path == "Study.lifetime_years" and case.tables["Periods"]:
        return "The case lists periods, which replace lifetime_years, so this changes nothing."
    if (target.sheet, target.column) == ("Renewables", "cost_musd_per_mw"):
        return "The renewables' own cost is outside the NPV, so this changes no plan."
    return None


def tidy(value: float) -> float:
    """Without the last digits' noise, and an int if it is whole."""
    value = float(f"{value:.12g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _read_entry(field: Field, entry: str) -> list[float]:
    numbers = [_read_number(field, part) for part in entry.split(":")]
    if len(numbers) == 1:
        return numbers
    if len(numbers) != 3 or numbers[2] <= 0 or numbers[1] < numbers[0]:
        raise InputError(f"'{entry}' is no range. Write first:last:step, rising, such as 200:1000:200.")
    first, last, step = numbers
    steps = (last - first) / step
    if steps >= MOST_POINTS:
        raise InputError(f"'{entry}' has more than {MOST_POINTS:,} values.")
    return [tidy(first + k * step) for k in range(math.floor(steps + 1e-9) + 1)]


def _read_number(field: Field, text: str) -> float:
    value = parse_cell(field, text, decimal_comma=False)
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise InputError(f"'{text}' is not a {'whole ' if field.kind == 'integer' else ''}number.")
    return tidy(value)
