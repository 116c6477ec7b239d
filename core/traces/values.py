"""A column of cells as numbers."""

from contextlib import suppress

import numpy as np

from core.cases.cells import clean_text, decimal_marks, goes_two_ways, parse_number, parse_percentage
from core.cases.problems import Problem
from core.files import limits
from core.series.profiles import Floats
from core.traces.table import Table
from core.traces.trace import warning

_NO_VALUE = {"", "-", "--", "–", "—", "?", "n/e", "n/a", "na", "n.a.", "#n/a", "nan", "null", "none", "missing"}
_NO_VALUE_NUMBERS = (-99, -999, -9999, -99999)
_SAMPLED_ROWS = 500


def decimal_comma(table: Table, columns: list[int]) -> bool | None:
    """Whether these columns write decimals with a comma; None if they do not show."""
    stride = len(table.row_numbers) // _SAMPLED_ROWS + 1
    marks = decimal_marks(cell for c in columns for cell in table.columns[c][::stride] if isinstance(cell, str))
    return marks == {","} if marks else None


def holds_numbers(table: Table, column: int) -> bool:
    """Whether there are more numbers than words."""
    texts = (clean_text(cell) for cell in table.columns[column])
    sample = [text for text, _ in zip(filter(_has_value, texts), range(50), strict=False)]
    return 2 * sum(parse_number(text.removesuffix("%")) is not None for text in sample) >= max(len(sample), 1)


def read_numbers(table: Table, column: int, comma: bool | None, notes: list[Problem]) -> Floats:
    """NaN where the file gives no value. Raises InputError for text that is no number."""
    cells = table.columns[column]
    values = None
    if not comma:
        with suppress(ValueError, TypeError):
            values = np.array(cells, float)
    if values is None:
        values = np.array([_number(table, row, column, comma) for row in range(len(cells))])
    if comma is None:
        row = next((row for row, cell in enumerate(cells) if isinstance(cell, str) and goes_two_ways(cell)), None)
        if row is not None:
            doubt = table.problem(row, column, f"is read as {values[row]:g}; nothing shows the file's decimal mark.")
            notes.append(warning(doubt.message))
    if (huge := np.abs(values) > limits.NUMBER).any():
        raise table.error(int(huge.argmax()), column, "is too large.")
    return np.where(np.isin(values, _NO_VALUE_NUMBERS), np.nan, values)


def _has_value(text: str) -> bool:
    return text.lower() not in _NO_VALUE


def _number(table: Table, row: int, column: int, comma: bool | None) -> float:
    cell = table.columns[column][row]
    if isinstance(cell, float):
        return cell
    text = clean_text(cell)
    if not _has_value(text):
        return np.nan
    number = parse_percentage(text) if text.endswith("%") else parse_number(text, comma)
    if number is None:
        raise table.error(row, column, "is not a number.")
    return number
