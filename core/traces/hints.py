"""What the user says about a file's layout, and what was found in it."""

from dataclasses import dataclass

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"


@dataclass(frozen=True)
class Hints:
    """What is left empty is found from the file. A column is named by its header, its letter or its number."""

    sheet: str | None = None
    header_row: int | None = None  # from 1; 0 if there is none
    time_columns: tuple[str, ...] = ()
    date_format: str = ""  # DAY_FIRST, MONTH_FIRST or a pattern such as DD.MM.YYYY hh:mm
    step_minutes: float | None = None  # the rows are steps of this length from 1 January, whatever their times
    key_columns: tuple[str, ...] = ()  # which tell the series of a long table apart
    value_columns: tuple[str, ...] = ()
    series: tuple[str, ...] = ()  # a column, or a label in a key column
    unit: str = ""  # one of `units.NAMED`


@dataclass
class Found:
    """Filled in as a file is read, so that it shows how far a failed reading came. Columns count from 0."""

    sheet: str = ""
    header_row: int = 0
    first_row: int = 0
    headers: tuple[str, ...] = ()
    time_columns: tuple[int, ...] = ()
    key_columns: tuple[int, ...] = ()
    value_columns: tuple[int, ...] = ()
