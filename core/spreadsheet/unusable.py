"""Formulas that have no value or gave an error. Calamine reads both as empty, which would pass for a default."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import iterparse
from zipfile import ZipFile

from core.files import limits
from core.spreadsheet.grid import FEW_CELLS, Place, Span, Unusable, limit_cells, place_of

_CHUNK = 1 << 20
_NO_VALUE = re.compile(rb"</(?:\w+:)?f>(?!<v>[^<])")
_ADDRESS = re.compile(rb'(?:c r="|dimension ref="\w+:)([A-Z]{1,3})(\d+)"')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _chunks(archive: ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as stream:
        tail = b""
        while chunk := stream.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-32:]


def in_xlsx(archive: ZipFile, part: str, sheet: str, awaits_calculation: bool) -> dict[Place, Unusable]:
    """A workbook that `awaits_calculation` may hold 0 in place of each formula's value."""
    suspect, values = False, 0
    for chunk in _chunks(archive, part):
        values += chunk.count(b"</v>")
        limit_cells(sheet, values)
        formulas = b"f>" in chunk and (awaits_calculation or _NO_VALUE.search(chunk) is not None)
        suspect = suspect or formulas or b't="e"' in chunk
    if not suspect:
        return {}
    found: dict[Place, Unusable] = {}
    zeros: dict[Place, Unusable] = {}
    for place, kind, formula, value in _xlsx_cells(archive, part):
        if kind == "e":
            found[place] = Unusable(value or "#N/A")
        elif formula is not None and not value and kind not in ("str", "inlineStr"):
            found[place] = Unusable(f"={formula}")
        elif formula is not None and value == "0":
            zeros[place] = Unusable(f"={formula}")
        elif formula is not None:
            awaits_calculation = False
    return found | zeros if awaits_calculation else found


def extent(archive: ZipFile, part: str) -> tuple[int, int]:
    """The cells that a sheet spans, and those that it fills. Calamine would take memory for all that it spans."""
    size = archive.getinfo(part).file_size
    start = next(_chunks(archive, part), b"")
    found = _ADDRESS.findall(start if size <= _CHUNK else start[:4000])  # a large sheet states its size first
    columns = [place_of(f"{letters.decode()}1")[1] + 1 for letters in {letters for letters, _ in found}]
    span = max(columns, default=0) * max((int(row) for _, row in found), default=0)
    if span <= min(max(FEW_CELLS, size), limits.CELLS):
        return span, span
    height = width = filled = 0  # the far cells may only be formatted
    for (row, column), kind, formula, value in _xlsx_cells(archive, part):
        if value or formula or kind == "inlineStr":
            height, width, filled = max(height, row + 1), max(width, column + 1), filled + 1
    return height * width, filled


def _xlsx_cells(archive: ZipFile, part: str) -> Iterator[tuple[Place, str, str | None, str | None]]:
    """Each cell's place, type, formula and value."""
    row = -1
    with archive.open(part) as stream:
        for _, element in iterparse(stream):
            if element.tag.endswith("}row"):
                namespace = element.tag.removesuffix("row")
                row, column = int(element.get("r", row + 2)) - 1, -1
                for cell in element.iter(f"{namespace}c"):
                    column = place_of(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                    yield (
                        (row, column),
                        cell.get("t", "n"),
                        cell.findtext(f"{namespace}f"),
                        cell.findtext(f"{namespace}v"),
                    )
                element.clear()


def in_ods(archive: ZipFile) -> tuple[dict[str, dict[Place, Unusable]], dict[str, list[Span]]]:
    """By sheet, the unusable cells, and the cells merged over several rows, which calamine does not give either."""
    found: dict[str, dict[Place, Unusable]] = {}
    merged: dict[str, list[Span]] = {}
    signs = (b":formula=", b"rows-spanned")
    if not any(sign in chunk for chunk in _chunks(archive, "content.xml") for sign in signs):
        return found, merged
    sheet, row = "", 0
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                sheet, row = element.get(f"{_TABLE}name", ""), 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                column = 0
                for cell in element:
                    formula = cell.get(f"{_TABLE}formula")
                    if cell.get(_CALC_TYPE) == "error":
                        found.setdefault(sheet, {})[row, column] = Unusable("".join(cell.itertext()).strip() or "#N/A")
                    elif formula and cell.get(_OFFICE_TYPE) is None and not len(cell):
                        found.setdefault(sheet, {})[row, column] = Unusable("=" + formula.partition("=")[2])
                    if (rows := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                        merged.setdefault(sheet, []).append(((row, column), (row + rows - 1, column)))
                    column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
                element.clear()
    return found, merged
