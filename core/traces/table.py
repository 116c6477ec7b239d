"""Finding the table of times and values in a sheet, between whatever stands above and below it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from core.cases.cells import clean_text, parse_number
from core.cases.problems import InputError, Problem
from core.spreadsheet.dates import read_stamp
from core.spreadsheet.grid import Grid

Cells = Sequence[object]

TIME_WORDS = re.compile(
    r"\b(date|time|datetime|timestamp|settlementdate|snapshot|timestep|mtu|utc|datum|zeit|hours?|co ordinates)\b"
)
_TOP_ROWS = 200  # where the table must start
_HEADER_ROWS = 3


@dataclass(frozen=True)
class Table:
    sheet: str  # empty for a file of one table
    preamble: str  # the lines above the header
    headers: list[str]
    subheaders: list[str]  # a second header row: units or place names
    columns: list[Cells]
    row_numbers: list[int]  # in the file, from 1
    time_column: int  # the first of them, if there are several
    skipped_row: int | None  # a row of figures below the table, such as totals

    def find(self, *names: str) -> int | None:
        """The first column whose header is one of these, whatever its case, spacing or remark in brackets."""
        plain = [words(re.sub(r"[(\[].*", "", header)) for header in self.headers]
        return next((column for column, header in enumerate(plain) if header in names), None)

    def problem(self, row: int, column: int, message: str) -> Problem:
        """An error about one cell, which it quotes."""
        header = f", column '{self.headers[column]}'" if self.headers[column] else ""
        text = clean_text(self.columns[column][row])
        cell = f"'{text[:40]}'" if text else "an empty cell"
        return Problem("error", f"Row {self.row_numbers[row]}{header}: {cell} {message}", self.sheet)

    def error(self, row: int, column: int, message: str) -> InputError:
        return InputError([self.problem(row, column, message)])


def words(text: str) -> str:
    """Lower-case words with single spaces between them."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).lower()))


def find_table(sheet: str, grid: Grid) -> Table | None:
    """None if the sheet has no column of times."""
    numbers = [number for number, row in enumerate(grid, 1) if any(map(clean_text, row))]
    rows = [grid[number - 1] for number in numbers]
    start = _by_calendar_headers(rows) or _by_dates(rows) or _by_time_header(rows)
    if start is None:
        return None
    header, first, time_column = start
    names = [] if header is None else [words(clean_text(cell)) for cell in rows[header]]
    if "time" in names and _cell(names, time_column) == "local time":  # the other has no clock changes
        time_column = names.index("time")
    end = len(rows)
    while end > first and not _is_time(_cell(rows[end - 1], time_column)):
        end -= 1
    body = [index for index in range(first, end) if header is None or rows[index] != rows[header]]
    if not body:
        return None
    columns: list[Cells] = list(zip_longest(*(rows[index] for index in body)))

    def texts(index: int | None) -> list[str]:
        return [clean_text(_cell(rows[index], c)) if index is not None else "" for c in range(len(columns))]

    figures_below = (numbers[index] for index in range(end, len(rows)) if any(map(_is_number, rows[index])))
    return Table(
        sheet=sheet,
        preamble="\n".join(", ".join(filter(None, map(clean_text, row))) for row in rows[: header or 0]),
        headers=texts(header),
        subheaders=texts(header + 1 if header is not None and header + 1 < first else None),
        columns=columns,
        row_numbers=[numbers[index] for index in body],
        time_column=time_column,
        skipped_row=next(figures_below, None),
    )


_Start = tuple[int | None, int, int]  # header row, first row of figures, time column


def _by_calendar_headers(rows: Grid) -> _Start | None:
    for index, row in enumerate(rows[:_TOP_ROWS]):
        names = [words(clean_text(cell)) for cell in row]
        if "month" in names and "day" in names and not any(name.startswith(("date", "timestamp")) for name in names):
            return index, _first_time(rows, index, names.index("day")), names.index("day")
    return None


def _by_dates(rows: Grid) -> _Start | None:
    """The first run of dates down a column. A lone date or two are a remark, unless nothing follows."""
    for index, row in enumerate(rows[:_TOP_ROWS]):
        for column in range(min(len(row), 12)):
            if all(read_stamp(_cell(below, column)) for below in rows[index : index + 3]):
                return _header_above(rows, index, column)
    return None


def _header_above(rows: Grid, first: int, column: int) -> _Start:
    above = range(first - 1, max(first - 1 - _HEADER_ROWS, -1), -1)
    full = [index for index in above if any(clean_text(cell) for c, cell in enumerate(rows[index]) if c != column)]
    named = [index for index in full if TIME_WORDS.search(words(clean_text(_cell(rows[index], column))))]
    header = next(iter(named or full), None)
    if header is not None:  # a row with a spoilt date is no second header
        first = next((index for index in range(header + 1, first) if any(map(_is_number, rows[index]))), first)
    return header, first, column


def _by_time_header(rows: Grid) -> _Start | None:
    """For times that are numbers, or are spoilt in the first rows."""
    for index, row in enumerate(rows[:_TOP_ROWS]):
        names = [clean_text(cell) for cell in row]
        if sum(map(bool, names)) > 1 and not names[0].startswith("#") and not any(map(_is_number, names)):
            for column, name in enumerate(names):
                if TIME_WORDS.search(words(name)) and (first := _first_time(rows, index, column)) < len(rows):
                    return index, first, column
    return None


def _first_time(rows: Grid, header: int, column: int) -> int:
    """The first row of figures, past a row of units; or the end, if there is none."""
    below = range(header + 1, min(header + _HEADER_ROWS, len(rows)))
    return next((i for i in below if _is_time(_cell(rows[i], column)) or any(map(_is_number, rows[i]))), len(rows))


def _cell(row: Cells, column: int) -> object:
    return row[column] if column < len(row) else None


def _is_number(cell: object) -> bool:
    return parse_number(clean_text(cell)) is not None


def _is_time(cell: object) -> bool:
    """Whether the cell is meant as a time, though it may be a wrong one."""
    return clean_text(cell)[:1].isdigit() or read_stamp(cell) is not None
