"""The power columns of a table, as one value for each time."""

from dataclasses import dataclass

import numpy as np

from core.cases.cells import clean_text
from core.cases.problems import InputError, Problem
from core.series.profiles import Floats, Times
from core.traces.layouts import Layout
from core.traces.stamps import Stamps
from core.traces.table import Table
from core.traces.trace import listed, note, warning
from core.traces.units import PERCENT, unit_in
from core.traces.values import decimal_comma, holds_numbers, read_numbers


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    values: Floats
    unit: str  # as `units.unit_in` gives it
    description: str = ""


def read_columns(
    table: Table, layout: Layout, stamps: Stamps, stem: str, notes: list[Problem]
) -> tuple[Stamps, list[Column]]:
    """A series with no header of its own is named `stem`. Raises InputError if no column holds power."""
    comma = decimal_comma(table, layout.power_columns)
    if layout.seconds_across:
        days = np.column_stack([read_numbers(table, c, comma, notes) for c in layout.power_columns])
        time: Times = (stamps.time[:, None] + np.array(layout.seconds_across, "timedelta64[s]")).ravel()
        stamps, columns = Stamps(time, stamps.used), [Column(stem, days.ravel(), layout.unit)]
    else:
        stamps, columns = _by_label(table, stamps, _side_by_side(table, layout, stamps, stem, comma, notes))
    if empty := [column.name for column in columns if np.isnan(column.values).all()]:
        notes.append(_no_values(empty))
    columns = [column for column in columns if column.name not in empty]
    if not columns:
        others = [header for c, header in enumerate(table.headers) if header and c not in stamps.used]
        has = f" Beside its times it has only {listed(others, 8)}." if others else ""
        advice = " In PVGIS, tick 'PV power' before you download." if layout.name == "PVGIS" else ""
        raise InputError(f"The file has no power column with values.{has}{advice}")
    return stamps, columns


def _no_values(names: list[str]) -> Problem:
    return note(f"Left out, as they hold no values: {listed(names)}.")


def _side_by_side(
    table: Table, layout: Layout, stamps: Stamps, stem: str, comma: bool | None, notes: list[Problem]
) -> list[Column]:
    numeric = [c for c in range(len(table.headers)) if c not in stamps.used and holds_numbers(table, c)]
    chosen = [c for c in layout.power_columns if c in numeric and (table.headers[c] or c > table.time_column)]
    if others := [table.headers[c] for c in numeric if c not in chosen and table.headers[c]]:
        notes.append(note(f"Left out, as they are not wind or solar output: {listed(others)}."))
    unread = [c for c in layout.power_columns if c not in numeric and c not in stamps.used and table.headers[c]]
    if empty := [table.headers[c] for c in unread if not any(map(clean_text, table.columns[c]))]:
        notes.append(_no_values(empty))
    columns: dict[str, Column] = {}
    errors: list[Problem] = []
    for c in chosen:
        try:
            values = read_numbers(table, c, comma, notes)
        except InputError as error:
            errors += error.problems
            continue
        name = table.headers[c] or stem
        if name in columns:
            name = f"{name} (column {c + 1})"
        unit = unit_in(table.headers[c]) or unit_in(f"({table.subheaders[c].strip('()[]')})")
        description = "" if unit else table.subheaders[c]
        if any(isinstance(cell, str) and PERCENT in cell for cell in table.columns[c][:200]):
            unit = "pu"  # reading "45%" has divided it already
        columns[name] = Column(name, values, unit or layout.unit, description)
    if errors and not columns:
        raise InputError(errors)
    notes += [warning(f"{error.message} The column is left out.") for error in errors]
    return list(columns.values())


def _by_label(table: Table, stamps: Stamps, columns: list[Column]) -> tuple[Stamps, list[Column]]:
    """A long table lists each time once per farm, and names the farm in a column of text."""
    times = len(np.unique(stamps.time))
    if len(columns) != 1 or 3 * times > 2 * len(stamps.time):
        return stamps, columns
    (column,) = columns
    for c in range(len(table.headers)):
        if c in stamps.used or holds_numbers(table, c):
            continue
        labels = np.array([clean_text(cell) for cell in table.columns[c]], object)
        names = list(dict.fromkeys(labels))
        if not 1 < len(names) <= len(labels) / 2:
            continue
        rows = [np.flatnonzero(labels == name) for name in names]
        if all(np.array_equal(stamps.time[own], stamps.time[rows[0]]) for own in rows):
            offsets = None if stamps.offset_seconds is None else stamps.offset_seconds[rows[0]]
            split = [Column(name, column.values[own], column.unit) for name, own in zip(names, rows, strict=True)]
            return Stamps(stamps.time[rows[0]], stamps.used, offsets, stamps.mark_ends), split
    return stamps, columns
