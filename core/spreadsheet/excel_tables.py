"""Excel's tables. One must name its columns just as their headings do, or Excel asks to repair the file."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from html import unescape
from xml.sax.saxutils import escape

from core.spreadsheet.formulas import Reference, area_of
from core.spreadsheet.grid import address
from core.spreadsheet.package import Package, Read, related_parts
from core.spreadsheet.sheet_xml import (
    SheetXml,
    XmlCell,
    XmlRow,
    attributes_of,
    copied_formula,
    quoted_attribute,
    storable,
)
from core.spreadsheet.sites import Site, edit_references, element_text

_COLUMN = re.compile(r"<tableColumn\s([^>]*?)(?:/>|>.*?</tableColumn>)", re.DOTALL)
_BRACKETED = re.compile(r"\[(@?)((?:'.|[^\[\]'])*)]", re.DOTALL)
_TOTALS = r'\stotalsRow(?:Count|Label|Function)="[^"]*"|<(totalsRowFormula|calculatedColumnFormula)\b.*?</\1>'


@dataclass(frozen=True)
class ExcelTable:
    part: str
    name: str
    top: int
    bottom: int  # its Total Row, if it has one
    columns: Mapping[int, str]  # by position on the sheet
    has_totals: bool


def tables_on(read: Read, sheet_part: str) -> Iterator[ExcelTable]:
    for part in related_parts(read, sheet_part, "table").values():
        try:
            text = read(part).decode("utf-8", "surrogateescape")
        except KeyError:
            continue
        opening = re.search(r"<(?:\w+:)?table\s[^>]*", text)
        details = attributes_of(opening[0]) if opening else {}
        area = area_of(details.get("ref", ""))
        if area.rows and area.columns:
            names = (_plain(attributes_of(column).get("name", "")) for column in _COLUMN.findall(text))
            columns = dict(enumerate(names, area.span("columns")[0]))
            totals = details.get("totalsRowCount", "0") != "0"
            yield ExcelTable(part, details.get("displayName", ""), *area.span("rows"), columns, totals)


def set_columns(
    package: Package, title: str, table: ExcelTable, left: int, columns: Sequence[tuple[int | None, str]]
) -> list[str]:
    """Give the table these columns, each with its old position if it had one. Gives what could not be kept."""
    text = package.text(table.part)
    old: dict[int | None, str] = dict(zip(table.columns, (found[0] for found in _COLUMN.finditer(text)), strict=True))
    first_id = 1 + max(map(int, re.findall(r'<tableColumn\s[^>]*?\bid="(\d+)"', text)), default=0)
    elements = [
        _named(old.get(at, f'<tableColumn id="{number}" name=""/>'), name)
        for number, (at, name) in enumerate(columns, first_id)
    ]
    listing = f'<tableColumns count="{len(elements)}">{"".join(elements)}</tableColumns>'
    package.substitute(table.part, r"<tableColumns\b.*</tableColumns>", lambda _: listing)
    _set_area(package, table, left, left + len(columns) - 1)
    kept = dict(columns)
    return _follow_names(package, title, table, {name: kept.get(at) for at, name in table.columns.items()})


def as_plain_rows(package: Package, table: ExcelTable, bottom: int) -> ExcelTable:
    """The table down to this row, with no Total Row, filter or formulas. `set_columns` must follow."""
    package.substitute(table.part, _TOTALS, lambda _: "")
    package.substitute(table.part, r"<(filterColumn|sortState)\s[^>]*?(/>|>.*?</\1>)", lambda _: "")
    return replace(table, bottom=max(bottom, table.top + 1), has_totals=False)


def break_totals(package: Package, title: str, table: ExcelTable) -> list[str]:
    """Before a Total Row is dropped. Gives what could not be kept."""

    def followed(reference: Reference, _: Site) -> Reference | None:
        name, _bracket, rest = reference.name.casefold().partition("[")
        return None if name == table.name.casefold() and "#totals" in rest and "#data" not in rest else reference

    return edit_references(package, table.name, title, followed) if table.has_totals else []


def fill_formulas(package: Package, table: ExcelTable, xml: SheetXml, rows: Iterable[int], but: Container[int]) -> None:
    """Give new rows the formula of each calculated column, as Excel would."""
    rows = [row for row in rows if table.top < row <= table.bottom]
    for column, element in zip(table.columns, _COLUMN.finditer(package.text(table.part)), strict=True):
        found = re.search(element_text("calculatedColumnFormula"), element[0])
        if found and column not in but and "array=" not in found[1]:
            for row in rows:
                formula = copied_formula(unescape(found[2]), (table.top + 1, column), (row, column))
                style = xml.style(row - 1, column) if row > table.top + 1 else None
                cell = XmlCell({"s": style} if style else {}, f"<f>{escape(formula)}</f>")
                xml.rows.setdefault(row, XmlRow()).cells[column] = cell


def drop_table(package: Package, title: str, table: ExcelTable) -> list[str]:
    """Gives what could not be kept."""
    losses = _follow_names(package, title, table, None)
    sheet = package.sheets[title]
    for key in package.drop_related(sheet, "table", table.part):
        package.substitute(sheet, rf'<tablePart\s[^>]*:id="{re.escape(key)}"[^>]*/>', lambda _: "")
    package.substitute(
        sheet, r"<tableParts\b[^>]*>(\s*</tableParts>)?", lambda found: "" if found[1] else "<tableParts>"
    )
    return [f"The Excel table {table.name} on {title} becomes plain cells.", *losses]


def _named(element: str, name: str) -> str:
    spelt = quoted_attribute(storable(name).replace("\n", "_x000a_"))
    return re.sub(r'(?<=\s)name="[^"]*"', lambda _: f'name="{spelt}"', element, count=1)


def _plain(stored: str) -> str:
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), unescape(stored))


def _set_area(package: Package, table: ExcelTable, left: int, right: int) -> None:
    def area(found: re.Match[str]) -> str:
        bottom = table.bottom - (table.has_totals and found[2] == "autoFilter")
        return f"{found[1]}{address(table.top, left)}:{address(bottom, right)}"

    package.substitute(table.part, r'(<(table|autoFilter)\s[^>]*?\bref=")[^"]*', area)


def _follow_names(package: Package, title: str, table: ExcelTable, names: Mapping[str, str | None] | None) -> list[str]:
    """`names` gives each column's new name, or None if it is gone. With no names, the table is gone."""
    changed = {old.casefold(): new for old, new in (names or {}).items() if new != old}

    def followed(reference: Reference, _: Site) -> Reference | None:
        name, bracket, rest = reference.name.partition("[")
        if name.casefold() != table.name.casefold():
            return reference
        used = [_column_in(found) for found in _BRACKETED.finditer(bracket + rest)]
        if names is None or any(changed.get(column, column) is None for column in used):
            return None
        return replace(reference, name=name + _BRACKETED.sub(renamed, bracket + rest))

    def renamed(found: re.Match[str]) -> str:
        new = changed.get(_column_in(found))
        if not new:
            return found[0]
        escaped = re.sub(r"([\[\]#'])", r"'\1", new)
        return f"[@[{escaped}]]" if found[1] else f"[{escaped}]"

    return edit_references(package, table.name, title, followed) if changed or names is None else []


def _column_in(found: re.Match[str]) -> str:
    return re.sub("'(.)", r"\1", found[2]).casefold()
