"""From a file to a `Trace`."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from core.cases.problems import InputError, Problem
from core.cases.schema import PROFILES
from core.series.profiles import Floats
from core.spreadsheet.grid import Book, Progress, merges_filled, part_of
from core.spreadsheet.opening import open_book
from core.traces import clocks, units
from core.traces.columns import Column, read_columns
from core.traces.layouts import Layout, recognise
from core.traces.per_unit import HIGHEST_PU
from core.traces.pypsa import pypsa_folder, pypsa_grid
from core.traces.stamps import read_stamps
from core.traces.steps import equal_steps
from core.traces.table import Table, find_table
from core.traces.trace import MW, PER_UNIT, Series, Trace, listed, note
from core.traces.values import decimal_comma


def read_trace(
    path: Path, sheet: str | None = None, day_first: bool | None = None, progress: Progress | None = None
) -> Trace:
    """Read a CSV file, a workbook or a PyPSA folder. Raises InputError, or its kind DateOrderError."""
    folder = pypsa_folder(path)
    book = Book(path, {"": pypsa_grid(folder)}) if folder else open_book(path, part_of(progress, 0, 0.7))
    grids = {name: merges_filled(grid, book.merged.get(name, [])) for name, grid in book.grids.items()}
    found = {name: find_table(name if len(grids) > 1 else "", grid) for name, grid in grids.items()}
    tables = {name: table for name, table in found.items() if table}
    if not tables:
        raise InputError(f"{path.name} has no column of times with values beside it.")
    if sheet is None:
        sheet = PROFILES if PROFILES in tables else max(tables, key=lambda name: len(tables[name].row_numbers))
    elif sheet not in tables:
        raise InputError(f"{path.name} has no sheet '{sheet}' with times. It has {listed(list(tables), 8)}.")
    table = tables[sheet]
    layout = Layout("PyPSA", list(range(len(table.headers))), unit=PER_UNIT) if folder else recognise(table)
    notes = []
    if book.guessed_encoding and not "".join(table.headers).isascii():
        notes.append(note(f"The file does not say how it is encoded, so names are read as {book.guessed_encoding}."))
    if others := [name for name in tables if name != sheet]:
        notes.append(note(f"Read the sheet '{sheet}'. There are also times in {listed(others)}."))
    if day_first is not None:
        layout = replace(layout, day_first=day_first)
    return replace(_read_table(table, layout, path.stem, notes), sheet=sheet, sheets=tuple(tables))


def _read_table(table: Table, layout: Layout, stem: str, notes: list[Problem]) -> Trace:
    stamps, columns = read_columns(table, layout, read_stamps(table, layout.day_first, notes), stem, notes)
    if table.skipped_row:
        notes.append(note(f"Row {table.skipped_row} is left out, as it stands below the table and has no time."))
    time, values = stamps.time, np.column_stack([column.values for column in columns])
    clock_hours: float | None
    if stamps.offset_seconds is not None:
        time, clock_hours = clocks.from_offsets(time, stamps.offset_seconds, notes)
    else:
        if time[0] > time[-1]:
            notes.append(note("The file runs backwards in time, and is turned round."))
            time, values = time[::-1], values[::-1]
        blank = np.isfinite(values).sum(axis=1) == 0
        time, clock_hours = clocks.from_zone(time, clocks.named_zone(table) or layout.zone, blank, notes)
    real = ~np.isnat(time)
    time, step_hours, values = equal_steps(time[real], values[real], stamps.mark_ends, notes)
    nameplate_mw = layout.nameplate_mw or units.nameplate_mw(table.preamble, decimal_comma(table, layout.power_columns))
    series = [_series(column, values[:, c], step_hours, nameplate_mw) for c, column in enumerate(columns)]
    for unit, name in ((PER_UNIT, "per unit, as none is far above 1"), (MW, "MW")):
        if unstated := [
            s.name for s, column in zip(series, columns, strict=True) if s.unit == unit and not column.unit
        ]:
            notes.append(note(f"No unit is stated for {listed(unstated, 2)}. The values are taken as {name}."))
    longitude = layout.longitude if layout.longitude is not None and abs(layout.longitude) <= 180 else None
    return Trace(layout.name, time, step_hours, stamps.time.min(), tuple(series), tuple(notes), clock_hours, longitude)


def _series(column: Column, values: Floats, step_hours: float, nameplate_mw: float | None) -> Series:
    """The column in MW or per unit."""
    unit = column.unit or (PER_UNIT if np.nanmax(values) <= HIGHEST_PU else "mw")
    if unit in (PER_UNIT, units.PERCENT):
        return Series(
            column.name, values / 100 if unit == units.PERCENT else values, PER_UNIT, None, column.description
        )
    to_mw = units.MW_PER_UNIT[unit.removesuffix("h")] / (step_hours if unit.endswith("h") else 1)
    return Series(column.name, values * to_mw, MW, nameplate_mw, column.description)
