"""Writing the Profiles sheet's XML directly: it is nearly all of a large case, and autosave writes it often."""

import io

import numpy as np

from core.series.profiles import TIME, Floats, Profiles
from core.spreadsheet.excel_tables import as_plain_rows, break_totals, drop_table, set_columns, tables_on
from core.spreadsheet.grid import Progress, column_letters
from core.spreadsheet.moves import Moves
from core.spreadsheet.package import Package, encoded
from core.spreadsheet.references import follow_moves
from core.spreadsheet.sheet_xml import SheetXml, cell_xml, new_cell
from core.spreadsheet.sites import listed
from core.workbook.layout import Layout
from core.workbook.sheets import FIRST_EXCEL_TIME

_BLOCK_ROWS = 500
_DATE_AND_TIME = '<xf numFmtId="22" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'


def update_profiles(
    package: Package, layout: Layout, saved: Profiles, profiles: Profiles, progress: Progress
) -> list[str]:
    """Rewrite the header and all below it, where `saved` stands now. Gives the losses."""
    part = package.sheets[layout.title]
    first = layout.rows[0] if layout.rows else layout.header + 1
    xml = SheetXml(package.text(part), last_row=first)
    columns = _positions(layout, profiles)
    styles = {name: xml.style(first, column) for name, column in columns.items()}
    dated = package.date_styles()
    time_style = styles[TIME] if dated.get(styles[TIME] or "") else str(package.add_style("cellXfs", _DATE_AND_TIME))
    styles = {name: None if style in dated else style for name, style in styles.items()} | {TIME: time_style}
    time_heading = xml.style(layout.header, columns[TIME])
    heading_styles = {name: xml.style(layout.header, column) or time_heading for name, column in columns.items()}
    xml.rows = {index: row for index, row in xml.rows.items() if index < layout.header}
    for name, column in columns.items():
        xml.set(layout.header, column, name, heading_styles[name])
    xml.unmerge(range(layout.header, len(layout.grid) + len(profiles)))
    losses = _losses(package, layout, xml)
    package.set_text(part, xml.xml())  # references are followed while the sheet is small
    losses += _follow(package, layout, saved, profiles, columns)
    xml = SheetXml(package.text(part))

    epoch = np.datetime64("1904-01-01" if package.counts_days_from_1904() else "1899-12-30")
    days = np.where(profiles.time >= FIRST_EXCEL_TIME, (profiles.time - epoch) / np.timedelta64(1, "D"), np.nan)
    numbers = {name: days if name == TIME else profiles.columns[name] for name in columns}
    opening, closing = xml.around((layout.header + len(profiles), max(columns.values())))
    data = io.BytesIO()
    data.write(encoded(opening))
    for start in range(0, len(profiles), _BLOCK_ROWS):
        steps = range(start, min(start + _BLOCK_ROWS, len(profiles)))
        rows = [str(layout.header + 2 + step) for step in steps]
        cells = [_cells(profiles, name, numbers[name], steps, rows, columns[name], styles[name]) for name in columns]
        lines = [f'<row r="{row}">{"".join(line)}</row>' for row, *line in zip(rows, *cells, strict=True)]
        data.write(encoded("".join(lines)))
        progress(steps.stop / len(profiles))
    data.write(encoded(closing))
    package.parts[part] = data.getvalue()
    return losses


def _losses(package: Package, layout: Layout, kept: SheetXml) -> list[str]:
    losses = []
    if package.parts[package.sheets[layout.title]].count(b"</f>") > kept.xml().count("</f>"):
        losses.append(f"The formulas in {layout.title} become values, as the profiles have changed.")
    if layout.skipped:
        rows = listed(str(row + 1) for row in sorted(layout.skipped))
        losses.append(f"The units, totals or remarks of {layout.title} are left out: row {rows}.")
    return losses


def _follow(
    package: Package, layout: Layout, saved: Profiles, profiles: Profiles, columns: dict[str, int]
) -> list[str]:
    """Make the user's formulas, and an Excel table over the profiles, fit the new rows and columns."""
    title, header = layout.title, layout.header
    names = {at: _name_now(name, saved, profiles) for name, at in layout.columns.items()}
    origins = {name: at for at, name in names.items()}
    losses = []
    unique = len({name.casefold() for name in columns}) == len(columns)
    tables = [t for t in tables_on(package.parts.__getitem__, package.sheets[title]) if t.bottom >= header]
    ours = next((table for table in tables if table.top == header and unique), None)
    for table in tables:
        losses += break_totals(package, title, table) if table is ours else drop_table(package, title, table)
    if layout.rows and (end := max(layout.skipped, default=0)) > (last := layout.rows[-1]):
        losses += follow_moves(package, title, Moves({last: last} | dict.fromkeys(range(last + 1, end + 1)), last))
    if names and layout.rows:
        lines = {at: columns.get(names.get(at, "")) for at in range(min(names), max(names) + 1)}
        for moves in (_row_moves(layout, saved, profiles), Moves(lines, max(columns.values()), 0, "columns", header)):
            losses += [] if moves.is_still else follow_moves(package, title, moves)
    if ours:
        table = as_plain_rows(package, ours, header + len(profiles))
        losses += set_columns(package, title, table, min(columns.values()), [(origins.get(n), n) for n in columns])
    return losses


def _name_now(name: str, saved: Profiles, profiles: Profiles) -> str:
    """A profile that is gone, while a new one has its values, was renamed."""
    if name == TIME or name in profiles.columns:
        return name
    new = (new for new in profiles.columns if new not in saved.columns)
    return next((n for n in new if np.array_equal(profiles.columns[n], saved.columns[name], equal_nan=True)), "")


def _row_moves(layout: Layout, saved: Profiles, profiles: Profiles) -> Moves:
    """Steps are known by their times if some were only added or deleted, and else by their order."""
    _, old, new = np.intersect1d(saved.time, profiles.time, return_indices=True)
    if len(old) < min(len(saved), len(profiles)):
        old = new = np.arange(min(len(saved), len(profiles)))
    lines: dict[int, int | None] = dict.fromkeys(range(layout.header + 1, layout.rows[-1] + 1))
    lines |= zip(np.array(layout.rows)[old].tolist(), (layout.header + 1 + new).tolist(), strict=True)
    return Moves(lines, layout.header + max(len(profiles), 1))


def _positions(layout: Layout, profiles: Profiles) -> dict[str, int]:
    """Left to right. The table starts where it did, and the time column stays put if it can."""
    left = min(layout.columns.values(), default=0)
    names = list(profiles.columns)
    names.insert(layout.columns.get(TIME, left) - left, TIME)
    return {name: column for column, name in enumerate(names, left)}


def _cells(
    profiles: Profiles, name: str, numbers: Floats, steps: range, rows: list[str], column: int, style: str | None
) -> list[str]:
    block = numbers[steps.start : steps.stop]
    opening, middle = f'<c r="{column_letters(column)}', f'" s="{style}"><v>' if style else '"><v>'
    cells = [f"{opening}{row}{middle}{value}</v></c>" for row, value in zip(rows, block.tolist(), strict=True)]
    for index in np.flatnonzero(~np.isfinite(block)).tolist():
        step = steps[index]
        text = profiles.bad_text.get((name, step))
        if name == TIME and not np.isnat(profiles.time[step]):
            text = str(profiles.time[step])
        elif np.isinf(block[index]):
            text = str(block[index])
        cells[index] = cell_xml(int(rows[index]) - 1, column, new_cell(text, style))
    return cells
