"""Changing the cells of a worksheet's XML, and leaving the rest as it is."""

import datetime as dt
import math
import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from html import unescape
from xml.sax.saxutils import escape

from core.files import limits
from core.spreadsheet.formulas import FormulaError, rewritten
from core.spreadsheet.grid import Grid, Place, address, place_of
from core.spreadsheet.package import MAIN

_ROW = re.compile(r"<row\b([^>]*?)(?:/>|>(.*?)</row>)", re.DOTALL)
_CELL = re.compile(r"<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_ATTRIBUTE = re.compile(r"""([\w:]+)=(?:"([^"]*)"|'([^']*)')""")
FORMULA = re.compile(r"<f\b([^>]*?)(?:/>|>(.*?)</f>)", re.DOTALL)
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


@dataclass
class XmlCell:
    attributes: dict[str, str] = field(default_factory=dict)
    content: str = ""


@dataclass
class XmlRow:
    attributes: dict[str, str] = field(default_factory=dict)
    cells: dict[int, XmlCell] = field(default_factory=dict)


def attributes_of(text: str) -> dict[str, str]:
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(text)}


def _spelt(attributes: Mapping[str, str]) -> str:
    return "".join(f' {name}="{value}"' for name, value in attributes.items())


def quoted_attribute(text: str) -> str:
    return escape(text, {'"': "&quot;"})


def storable(text: str) -> str:
    """The text cut to what a cell holds, with the characters that XML lacks spelt as Excel spells them."""
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", limits.fitted(_SURROGATE.sub("\ufffd", text)))


def new_cell(value: object, style: str | None = None) -> XmlCell:
    """A number keeps every digit, and text is never a formula."""
    attributes = {"s": style} if style else {}
    if value is None or value == "":
        return XmlCell(attributes)
    if isinstance(value, bool):
        return XmlCell(attributes | {"t": "b"}, f"<v>{value:d}</v>")
    if isinstance(value, int | float) and math.isfinite(value):
        return XmlCell(attributes, f"<v>{value}</v>")
    text = storable(value.isoformat(" ") if isinstance(value, dt.datetime) else str(value))
    return XmlCell(attributes | {"t": "inlineStr"}, f'<is><t xml:space="preserve">{escape(text)}</t></is>')


def cell_xml(row: int, column: int, cell: XmlCell) -> str:
    return f'<c r="{address(row, column)}"{_spelt(cell.attributes)}>{cell.content}</c>'


def blank_sheet(widths: list[float]) -> str:
    """An empty worksheet with its first row frozen."""
    columns = "".join(
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>' for n, width in enumerate(widths, 1)
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="{MAIN}"><sheetViews>'
        '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols><sheetData/></worksheet>"
    )


def copied_formula(formula: str, origin: Place, to: Place) -> str:
    try:
        return rewritten(
            formula, lambda old: old.shifted("rows", to[0] - origin[0]).shifted("columns", to[1] - origin[1])
        )
    except FormulaError:
        return formula


class SheetXml:
    def __init__(self, xml: str, last_row: int | None = None) -> None:
        """Rows after `last_row` are dropped."""
        start, end = xml.index("<sheetData"), xml.rfind("</sheetData>")
        self.head = xml[:start]
        self.tail = xml[xml.index(">", max(start, end)) + 1 :]
        self.rows: dict[int, XmlRow] = {}
        self._column_styles = [attributes_of(text) for text in re.findall(r"<col\s([^>]*)>", self.head)]
        index = -1
        for found in _ROW.finditer(xml, start, max(start, end)):
            row = XmlRow(attributes_of(found[1]))
            index, column = int(row.attributes.pop("r", index + 2)) - 1, -1
            if last_row is not None and index > last_row:
                break
            row.attributes.pop("spans", None)
            self.rows.setdefault(index, row)
            for attributes, content in _CELL.findall(found[2] or ""):
                cell = XmlCell(attributes_of(attributes), content)
                at, column = place_of(cell.attributes.pop("r")) if "r" in cell.attributes else (index, column + 1)
                self.rows.setdefault(at, XmlRow()).cells[column] = cell
        self._unshare_formulas()

    def _unshare_formulas(self) -> None:
        """Excel stores a filled-down formula once, in its first cell, which may be moved or overwritten here."""
        sharing = [
            ((index, column), cell, attributes_of(found[1]).get("si"), found)
            for index, row in self.rows.items()
            for column, cell in row.cells.items()
            if (found := FORMULA.search(cell.content)) and 't="shared"' in found[1]
        ]
        firsts = {key: (unescape(found[2]), at) for at, _, key, found in sharing if found[2]}
        for at, cell, key, found in sharing:
            formula = f"<f>{escape(copied_formula(*firsts[key], at))}</f>" if key in firsts else ""
            cell.content = cell.content.replace(found[0], formula)

    def style(self, row: int, column: int) -> str | None:
        """The cell's own style, or else its column's."""
        cell = self.rows.get(row, XmlRow()).cells.get(column)
        if cell is not None:
            return cell.attributes.get("s")
        styles = (col.get("style") for col in self._column_styles if int(col["min"]) <= column + 1 <= int(col["max"]))
        return next(styles, None)

    def set(self, row: int, column: int, value: object, style: str | None) -> None:
        self.rows.setdefault(row, XmlRow()).cells[column] = new_cell(value, style)

    def set_rows(self, grid: Grid, heading_style: str | None = None) -> None:
        for row, cells in enumerate(grid):
            for column, value in enumerate(cells):
                self.set(row, column, value, None if row else heading_style)

    def unmerge(self, rows: Container[int], columns: Container[int] | None = None) -> None:
        """Split the merged cells that start in these rows, and in these columns or else in any."""

        def kept(merge: re.Match[str]) -> str:
            row, column = place_of(merge[1])
            return "" if row in rows and (columns is None or column in columns) else merge[0]

        tail = re.sub(r'<mergeCell ref="(\w+):\w+"\s*/>', kept, self.tail)
        tail = re.sub(r"<mergeCells\b[^>]*>", "<mergeCells>", tail)
        self.tail = re.sub(r"<mergeCells>\s*</mergeCells>", "", tail)

    def xml(self) -> str:
        return "".join(self.around((0, 0)))

    def around(self, last_cell: Place) -> tuple[str, str]:
        """The XML before and after further rows, which go below these and end at `last_cell`."""
        pieces = []
        for index, row in sorted(self.rows.items()):
            cells = "".join(cell_xml(index, column, row.cells[column]) for column in sorted(row.cells))
            pieces.append(f'<row r="{index + 1}"{_spelt(row.attributes)}>{cells}</row>')
            last_cell = max(last_cell[0], index), max([last_cell[1], *row.cells])
        head = re.sub(r"<dimension\s[^>]*/>", f'<dimension ref="A1:{address(*last_cell)}"/>', self.head)
        return "".join([head, "<sheetData>", *pieces]), "</sheetData>" + self.tail
