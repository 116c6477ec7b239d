"""Bringing one table of a saved workbook up to date, in place. Cells that have not changed are not touched."""

from typing import Any

from core.cases.case import Case
from core.cases.cells import clean_text, goes_two_ways, parse_cell
from core.cases.fields import Cell, Field
from core.cases.schema import SHEETS, Row
from core.spreadsheet.grid import Grid
from core.spreadsheet.package import Package
from core.spreadsheet.references import Moves, follow_moves
from core.spreadsheet.sheet_xml import SheetXml
from core.workbook.layout import Layout, is_filled
from core.workbook.lineage import sources
from core.workbook.sheets import stored


def update_table(package: Package, layout: Layout, unmerged: Grid, saved: tuple[Row, ...], case: Case) -> None:
    """`saved` are the rows that `layout` holds now, and `unmerged` is its grid as the file has it."""
    rows, fields = case.tables[layout.sheet], SHEETS[layout.sheet]
    part = package.sheets[layout.title]
    xml = SheetXml(package.text(part))
    grid = layout.grid if layout.on_its_side else unmerged
    origins = sources(case, layout.sheet, saved[: len(layout.rows)])
    dated = package.date_styles()  # in which a number would read back as a date
    places = _places(layout, len(rows))
    moves = _move_rows(xml, layout, places, origins)
    _add_headings(xml, layout, [name for name in fields if any(name in row for row in rows)])
    for index, row in enumerate(rows):
        old = origins.get(index)
        for name, column in layout.columns.items():
            raw = "" if old is None or column >= len(grid[0]) else grid[layout.rows[old]][column]
            was = None if old is None else saved[old].get(name)
            if not _still_holds(fields[name], raw, was, row.get(name)):
                place = layout.place(places[index], column)
                like = layout.place(places[index - 1], column) if old is None and index else place
                style = xml.style(*like)
                xml.set(*place, stored(fields[name], row.get(name)), None if style in dated else style)
    package.set_text(part, xml.xml())
    if moves:
        follow_moves(package, layout.title, moves)


def _still_holds(field: Field, raw: Any, was: Cell | None, value: Cell | None) -> bool:
    """Text such as 1,500 is always rewritten, as the cells that showed how to read it may have changed."""
    if value != was or (
        field.kind in ("number", "integer") and isinstance(raw, str) and goes_two_ways(clean_text(raw))
    ):
        return False
    return value is None or parse_cell(field, raw) is not None


def _places(layout: Layout, count: int) -> list[int]:
    """Items take the rows that items had, and then the free rows below."""
    places = layout.rows[:count]
    row = max([layout.header, *(layout.rows or layout.skipped[:1])])
    while len(places) < count:
        row += 1
        if row >= len(layout.grid) or not any(map(is_filled, layout.grid[row])):
            places.append(row)
    return places


def _move_rows(xml: SheetXml, layout: Layout, places: list[int], origins: dict[int, int]) -> Moves | None:
    """Take each item's whole row, with the user's own cells and formats, to its new place."""
    if layout.on_its_side or not layout.rows:
        return None
    still = places == layout.rows and all(new == old for new, old in origins.items())
    xml.unmerge({*layout.rows, *places}, layout.columns.values() if still else None)
    moved: dict[int, int | None] = dict.fromkeys(layout.rows)
    moved |= {layout.rows[old]: places[new] for new, old in origins.items()}
    lifted = {row: xml.rows.pop(row) for row in layout.rows if row in xml.rows}
    xml.rows |= {place: lifted[row] for row, place in moved.items() if place is not None and row in lifted}
    return Moves(moved, max(places, default=layout.header))


def _add_headings(xml: SheetXml, layout: Layout, needed: list[str]) -> None:
    """Columns that the sheet lacks go after all that it has, and look like the last of ours."""
    style = xml.style(*layout.place(layout.header, max(layout.columns.values(), default=0)))
    used = [column for row in layout.grid for column, cell in enumerate(row) if cell != ""]
    missing = [name for name in needed if name not in layout.columns]
    for column, name in enumerate(missing, max(used, default=-1) + 1):
        layout.columns[name] = column
        xml.set(*layout.place(layout.header, column), name, style)
