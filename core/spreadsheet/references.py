"""Making formulas, notes and links follow the rows that they refer to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import unescape

from core.spreadsheet.package import Package

_FORMULA = r"(<(f|definedName)\b[^>]*(?<!/)>)([^<]*)(?=</\2>)"
_REFERENCE = re.compile(
    r"""(?P<text>"[^"]*"|&quot;.*?&quot;)
    |(?<![\w.$!:\]])(?:(?P<sheet>(?:'|&apos;).+?(?:'|&apos;)|[\w.]+)!)?
    (?P<left>\$?[A-Z]{1,3}\$?)(?P<top>\d+)(?::(?P<right>\$?[A-Z]{1,3}\$?)(?P<bottom>\d+))?(?![\w(\[!])""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Moves:
    """What became of a table's rows, counted from 0."""

    rows: Mapping[int, int | None]  # old: new, or None if deleted
    last_row: int  # of the table now


def follow_moves(package: Package, sheet: str, moves: Moves) -> None:
    """A reference to one row goes with it, and a range over the whole table grows with it."""
    first, last = min(moves.rows), max(moves.rows)

    def followed(found: re.Match[str], home: str) -> str:
        named = unescape(found["sheet"]).strip("'").replace("''", "'") if found["sheet"] else home
        if found["text"] or named != sheet:
            return found[0]
        top = int(found["top"]) - 1
        bottom = int(found["bottom"]) - 1 if found["bottom"] else top
        prefix = f"{found['sheet']}!" if found["sheet"] else ""
        if top == bottom:
            moved = moves.rows.get(top, top)
            if moved is None:
                return f"{prefix}#REF!"
            top = bottom = moved
        elif top <= first and bottom == last:
            bottom = max(last, moves.last_row)
        return f"{prefix}{found['left']}{top + 1}" + (f":{found['right']}{bottom + 1}" if found["right"] else "")

    def follow_in(part: str, home: str) -> None:
        package.substitute(part, _FORMULA, lambda f: f[1] + _REFERENCE.sub(lambda found: followed(found, home), f[3]))

    follow_in(package.workbook, "")
    for home, part in package.sheets.items():
        if b"</f>" in package.parts[part]:
            follow_in(part, home)

    def followed_area(tag: re.Match[str]) -> str:
        area = _REFERENCE.sub(lambda found: followed(found, sheet), tag[2])
        return tag[0] if "#REF!" in area else tag[1] + area

    # An array formula names its own cell; an Excel table and a filter name the rows that they cover.
    own = package.sheets[sheet]
    for part in (own, *package.related(own, "table").values()):
        package.substitute(part, r'(<(?:f|table|autoFilter)\s[^>]*?\bref=")([^"]*)', followed_area)
    if any(row != new for row, new in moves.rows.items()):
        _move_notes_and_links(package, own, moves)


def _move_notes_and_links(package: Package, sheet_part: str, moves: Moves) -> None:
    def moved(element: re.Match[str], row_pattern: str, first_row: int) -> str:
        """The element with its row changed, or nothing if the row is gone."""
        found = re.search(row_pattern, element[0])
        if not found:
            return element[0]
        row = int(found[1]) - first_row
        new = moves.rows.get(row, row)
        return "" if new is None else f"{element[0][: found.start(1)]}{new + first_row}{element[0][found.end(1) :]}"

    notes = package.related(sheet_part, "comments") | package.related(sheet_part, "threadedComment")
    for part in (sheet_part, *notes.values()):
        element = r"<(comment|threadedComment|hyperlink)\s[^>]*?(/>|>.*?</\1>)"
        package.substitute(part, element, lambda found: moved(found, r'\bref="[A-Z]+(\d+)"', 1))
    package.substitute(sheet_part, r"<hyperlinks>\s*</hyperlinks>", lambda _: "")
    for part in package.related(sheet_part, "vmlDrawing").values():  # the boxes that show the notes
        package.substitute(part, r"<(\w+:shape)\s.*?</\1>", lambda found: moved(found, r":Row>(\d+)<", 0))
