"""Formulas that fill several cells: spilled ones, and those entered with Ctrl+Shift+Enter."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import product
from xml.sax.saxutils import unescape

from core.spreadsheet.formulas import End, Reference, area_of, references_in
from core.spreadsheet.grid import Place, address
from core.spreadsheet.moves import Moves, ScatteredError
from core.spreadsheet.package import Package
from core.spreadsheet.sheet_xml import FORMULA, SheetXml, XmlCell, XmlRow, attributes_of


@dataclass
class Array:
    """Its first cell holds the formula, and the others only values."""

    cell: XmlCell
    element: str
    formula: str
    area: Reference

    @property
    def anchor(self) -> Place:
        return self.area.span("rows")[0], self.area.span("columns")[0]

    def places(self, rows: tuple[int, int] | None = None) -> list[Place]:
        (top, bottom), (left, right) = rows or self.area.span("rows"), self.area.span("columns")
        return list(product(range(top, bottom + 1), range(left, right + 1)))

    def lift(self) -> None:
        """Leave only its values on the sheet."""
        self.cell.content = self.cell.content.replace(self.element, "")

    def put(self, xml: SheetXml, top: int, bottom: int) -> None:
        left, right = self.area.span("columns")
        area = Reference(rows=(End(top, False), End(bottom, False)), columns=(End(left, False), End(right, False)))
        element = self.element.replace(f'ref="{attributes_of(self.element)["ref"]}"', f'ref="{area.area()}"', 1)
        spills = self.cell.attributes.pop("cm", None)
        cell = xml.rows.setdefault(top, XmlRow()).cells.setdefault(left, XmlCell())
        if cell.attributes.get("t") in ("s", "inlineStr"):
            cell.content = ""
            del cell.attributes["t"]
        cell.content = element + FORMULA.sub("", cell.content)
        cell.attributes |= {"cm": spills} if spills else {}


def arrays_in(xml: SheetXml) -> Iterator[Array]:
    for cell in [cell for row in xml.rows.values() for cell in row.cells.values() if " ref=" in cell.content]:
        if (found := FORMULA.search(cell.content)) and (area := attributes_of(found[1]).get("ref")):
            yield Array(cell, found[0], unescape(found[2] or ""), area_of(area))


def freeze_arrays(xml: SheetXml, places: Collection[Place]) -> list[str]:
    """Turn into values the formulas that spread over any of these places, and give their addresses."""
    frozen = [array for array in arrays_in(xml) if len(own := array.places()) > 1 and any(p in places for p in own)]
    for array in frozen:
        array.lift()
        array.cell.attributes.pop("cm", None)
    return [address(*array.anchor) for array in frozen]


def resize_arrays(package: Package, title: str, moves: Moves) -> list[str]:
    """A formula with a result for each row of a range grows and shrinks with it. Gives those that have no room."""
    blocked = []
    for home, part in package.sheets.items():
        if b't="array"' not in package.parts[part]:
            continue
        xml, changed = SheetXml(package.text(part)), False
        for array in arrays_in(xml):
            top, bottom = array.area.span("rows")
            beside = home == title and top <= moves.last and bottom >= moves.first  # it moves with the rows
            growth = 0 if beside or top == bottom else growth_of(array, home, title, moves)
            if not growth:
                continue
            margin = array.places((bottom + 1, bottom + growth) if growth > 0 else (bottom + growth + 1, bottom))
            cells = [cell for row, column in margin if (cell := xml.rows.get(row, XmlRow()).cells.get(column))]
            if growth > 0 and any(cell.content for cell in cells):
                blocked.append(f"{home}!{address(*array.anchor)}")
                continue
            for row, column in margin:
                xml.set(row, column, None, xml.style(row, column))
            array.put(xml, top, bottom + growth)
            changed = True
        if changed:
            package.set_text(part, xml.xml())
    return blocked


def growth_of(array: Array, home: str, title: str, moves: Moves) -> int | None:
    """The rows gained by a range of the table that is as tall as the result; None if the formula has no such range."""
    top, bottom = array.area.span("rows")
    for old in references_in(array.formula):
        if (old.sheet or home).casefold() == title.casefold() and old.rows and _height(old) == bottom - top:
            try:
                new = moves.followed(old)
            except ScatteredError:
                return 0
            return _height(new) - _height(old) if new else 0
    return None


def _height(area: Reference) -> int:
    top, bottom = area.span("rows")
    return bottom - top
