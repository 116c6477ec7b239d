"""Writing the Profiles sheet's XML directly: it is nearly all of a large case, and autosave writes it often."""

import io
import re

import numpy as np

from core.series.profiles import TIME, Floats, Profiles
from core.spreadsheet.grid import Progress, column_letters
from core.spreadsheet.package import Package, encoded
from core.spreadsheet.sheet_xml import SheetXml, cell_xml, new_cell
from core.workbook.layout import Layout
from core.workbook.sheets import FIRST_EXCEL_TIME

_BLOCK_ROWS = 500
_DATE_AND_TIME = '<xf numFmtId="22" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'


def update_profiles(package: Package, layout: Layout, profiles: Profiles, progress: Progress) -> None:
    """Rewrite the header and all below it."""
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
    package.drop_related(part, "table")  # Excel asks to repair a table whose headings have changed
    xml.tail = re.sub(r"<tableParts\b.*</tableParts>", "", xml.tail, flags=re.DOTALL)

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
