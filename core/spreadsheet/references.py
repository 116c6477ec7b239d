"""Moving a table's rows, and making all that refers to its cells follow them."""

import re
from collections.abc import Mapping
from dataclasses import replace
from html import unescape
from xml.sax.saxutils import escape

from core.spreadsheet.arrays import arrays_in, growth_of, resize_arrays
from core.spreadsheet.formulas import FormulaError, Reference, area_of, rewritten
from core.spreadsheet.grid import Place, address
from core.spreadsheet.moves import Moves, ScatteredError
from core.spreadsheet.package import Package
from core.spreadsheet.sheet_xml import SheetXml, quoted_attribute
from core.spreadsheet.sites import Site, edit_formulas, edit_references, element_text, listed

_RULE = r"<((?:x14:)?(?:conditionalFormatting|dataValidation|sparkline))(?:\s[^>]*)?(?:(?<!/)>.*?</\1>|/>)"
_RULE_AREAS = re.compile(r'(\bsqref="|<xm:sqref>)([^"<]*)')
_EMPTIED = (
    r"<x14:sparklineGroup\b(?:(?!</x14:sparklineGroup>).)*<x14:sparklines>\s*</x14:sparklines>\s*</x14:sparklineGroup>",
    r"<(hyperlinks|(?:x14:)?(?:dataValidations|conditionalFormattings|sparklineGroups))\b[^>]*(?<!/)>\s*</\1>",
    r"<ext\s[^>]*(?<!/)>\s*</ext>",
)


def move_rows(package: Package, title: str, moves: Moves) -> list[str]:
    """Each row goes whole, with its formats and notes. Gives what could not be kept."""
    astray = resize_arrays(package, title, moves)
    xml = SheetXml(package.text(package.sheets[title]))
    arrays = list(arrays_in(xml))
    for array in arrays:
        array.lift()
    vacated = {row: xml.rows.pop(row) for row in list(xml.rows) if moves.line(row) != row}
    xml.rows |= {new: cells for row, cells in vacated.items() if (new := moves.line(row)) is not None}
    anchors = {}
    for array in arrays:  # one that runs down the table keeps its formula in its top cell, whichever row that is now
        top, bottom = array.area.span("rows")
        if area := _followed_or_kept(array.area, moves):
            array.put(xml, *area.span("rows"))
            anchors[array.anchor] = area.span("rows")[0]
        beside = top < bottom and top <= moves.last and bottom >= moves.first
        if beside and growth_of(array, title, title, moves) is None:
            astray.append(f"{title}!{address(*array.anchor)}")
    package.set_text(package.sheets[title], xml.xml())
    losses = [f"The results of the array formula in {listed(astray)} will not match the rows of {title}."]
    return losses * bool(astray) + follow_moves(package, title, moves, anchors)


def follow_moves(package: Package, title: str, moves: Moves, anchors: Mapping[Place, int] | None = None) -> list[str]:
    """Gives what could not be kept. `anchors` has the new row of each spilled formula."""
    stuck = []
    order = [name.casefold() for name in package.sheets]

    def followed(old: Reference, site: Site) -> Reference | None:
        ends, sheets = old.ends(moves.axis), (old.sheet or site.home).casefold().split(":")
        if not ends or not set(sheets) <= set(order):
            return old
        first, last = sorted(order.index(sheet) for sheet in (sheets[0], sheets[-1]))
        if title.casefold() not in order[first : last + 1]:
            return old
        if site.floating and (not all(end.fixed for end in ends) or (old.leads == "OFFSET" and len(ends) == 1)):
            return old  # OFFSET($A$2, …) starts a list, whichever item comes first
        if old.leads == "ANCHORARRAY" and anchors and old.rows and old.columns:
            row = anchors.get((old.rows[0].at, old.columns[0].at))
            return None if row is None else old.placed("rows", row)
        try:
            new = moves.followed(old)
        except ScatteredError:
            new, first = None, -1
        if first != last and new != old:  # no one range can say it
            stuck.append(site.label)
            return old
        return new

    def note_indirect(formula: str, site: Site) -> str:
        if "INDIRECT(" in formula.upper() and (site.home == title or title.casefold() in formula.casefold()):
            stuck.append(site.label)
        return formula

    _follow_areas(package, package.sheets[title], moves)  # first, so that a rule that is gone is not named
    losses = edit_references(package, title, title, followed)
    if not moves.keeps_places:
        edit_formulas(package, note_indirect)
        if moves.axis == "rows":
            _move_notes_and_links(package, package.sheets[title], moves)
    _drop_emptied(package, package.sheets[title])
    loss = (
        f"The {moves.axis} of {title} have moved in a way that {listed(stuck)} cannot follow, so other cells are used."
    )
    return losses + [loss] * bool(stuck)


def rename_sheet(package: Package, old: str, new: str) -> list[str]:
    """Gives what could not be kept."""

    def followed(reference: Reference, _: Site) -> Reference:
        sheets = (new if sheet.casefold() == old.casefold() else sheet for sheet in reference.sheet.split(":"))
        return replace(reference, sheet=":".join(sheets))

    def renamed(found: re.Match[str]) -> str:
        return found[1] + quoted_attribute(new) if unescape(found[2]) == old else found[0]

    losses = edit_references(package, old, old, followed)
    package.substitute(package.workbook, r'(<sheet\s[^>]*?\bname=")([^"]*)', renamed)
    package.sheets = {new if title == old else title: part for title, part in package.sheets.items()}
    return losses


def _followed_or_kept(area: Reference, moves: Moves) -> Reference | None:
    try:
        return moves.followed(area)
    except ScatteredError:
        return area


def _follow_areas(package: Package, part: str, moves: Moves) -> None:
    """Tables, filters, merged cells and rules name the cells that they cover."""

    def covering(found: re.Match[str]) -> str:
        area = _followed_or_kept(area_of(found[2]), moves)
        return found[1] + area.area() if area else found[0]

    def rule(found: re.Match[str]) -> str:
        named = _RULE_AREAS.search(found[0])
        old = [area_of(text) for text in named[2].split()] if named else []
        new = [area for each in old if (area := _followed_or_kept(each, moves))]
        if new == old or not new:
            return found[0] if new == old else ""
        element = _RULE_AREAS.sub(lambda areas: areas[1] + " ".join(area.area() for area in new), found[0])
        if "sparkline" in found[1] or not (old[0].ends(moves.axis) and new[0].ends(moves.axis)):
            return element
        by = new[0].span(moves.axis)[0] - old[0].span(moves.axis)[0]  # its formulas are written for its first cell
        return re.sub(element_text("f|formula[12]?"), lambda text: _shifted(text, moves, by), element)

    tags = r'(<(?:table|autoFilter|sortState|sortCondition|mergeCell)\s[^>]*?\bref=")([^"]*)'
    for each in (part, *package.related(part, "table").values()):
        package.substitute(each, tags, covering)
    package.substitute(part, _RULE, rule)


def _shifted(text: re.Match[str], moves: Moves, by: int) -> str:
    try:
        return text[1] + escape(rewritten(unescape(text[2]), lambda reference: reference.shifted(moves.axis, by)))
    except FormulaError:
        return text[0]


def _move_notes_and_links(package: Package, sheet_part: str, moves: Moves) -> None:
    def moved(element: re.Match[str], row_pattern: str, first_row: int) -> str:
        """The element with its row changed, or nothing if the row is gone."""
        found = re.search(row_pattern, element[0])
        if not found:
            return element[0]
        new = moves.line(int(found[1]) - first_row)
        return "" if new is None else f"{element[0][: found.start(1)]}{new + first_row}{element[0][found.end(1) :]}"

    notes = package.related(sheet_part, "comments") | package.related(sheet_part, "threadedComment")
    for part in (sheet_part, *notes.values()):
        element = r"<(comment|threadedComment|hyperlink)\s[^>]*?(/>|>.*?</\1>)"
        package.substitute(part, element, lambda found: moved(found, r'\bref="[A-Z]+(\d+)"', 1))
    for part in package.related(sheet_part, "vmlDrawing").values():  # the boxes that show the notes
        package.substitute(part, r"<(\w+:shape)\s.*?</\1>", lambda found: moved(found, r":Row>(\d+)<", 0))


def _drop_emptied(package: Package, part: str) -> None:
    """Excel asks to repair a list with nothing in it, or with a wrong count."""
    for pattern in _EMPTIED:
        package.substitute(part, pattern, lambda _: "")
    package.substitute(part, r'(<(?:x14:)?dataValidations\b[^>]*?) count="\d+"', lambda found: found[1])
