"""The references in a formula. openpyxl's tokenizer tells them from text, functions and the columns of tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, NamedTuple

from core.spreadsheet.grid import column_letters, place_of

Axis = Literal["rows", "columns"]

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[1-9]\d*"
_CELL = _COLUMN + _ROW
_REFERENCE = re.compile(
    rf"""(?P<sheet>(?:'(?:[^']|'')+'|(?:(?!{_CELL}:)[^:!'@(]+:)?[^:!'@(]+)!)?
    (?:(?P<area>{_CELL}(?::(?P=sheet)?{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[])
    |(?P<name>[^:\[@]*\[.*](?=$|:)|[^:@]+))""",
    re.VERBOSE | re.DOTALL,
)
_END = re.compile(rf"({_COLUMN})?({_ROW})?")
_SPILL_MARK = re.compile(r"(?<=\d)#(?![A-Z])")  # the tokenizer knows # only in an error's name


class FormulaError(ValueError):
    """The formula cannot be split into its parts."""


class End(NamedTuple):
    at: int  # from 0
    fixed: bool  # by a $


@dataclass(frozen=True)
class Reference:
    """A cell has one end on each axis, and a range two. Whole columns have no rows, and a name has neither."""

    sheet: str = ""
    rows: tuple[End, ...] = ()
    columns: tuple[End, ...] = ()
    name: str = ""  # a defined name, or a table with its brackets
    leads: str = ""  # the function whose first argument it is; ANCHORARRAY for A1#

    def ends(self, axis: Axis) -> tuple[End, ...]:
        return self.rows if axis == "rows" else self.columns

    def span(self, axis: Axis) -> tuple[int, int]:
        positions = [end.at for end in self.ends(axis)]
        return min(positions), max(positions)

    def placed(self, axis: Axis, *positions: int) -> "Reference":
        ends = tuple(End(at, end.fixed) for end, at in zip(self.ends(axis), positions, strict=False))
        return replace(self, rows=ends) if axis == "rows" else replace(self, columns=ends)

    def shifted(self, axis: Axis, by: int) -> "Reference":
        """As when its formula is copied: an end that is fixed stays."""
        return self.placed(axis, *(at if fixed else max(at + by, 0) for at, fixed in self.ends(axis)))

    def area(self) -> str:
        columns = ("$" * fixed + column_letters(at) for at, fixed in self.columns)
        rows = ("$" * fixed + str(at + 1) for at, fixed in self.rows)
        return ":".join(map("".join, zip_longest(columns, rows, fillvalue="")))


def area_of(text: str) -> Reference:
    """A1, $A$1:B2, A:B or 1:2."""
    ends = [found.groups("") for part in text.upper().split(":") if (found := _END.fullmatch(part))]
    return Reference(
        rows=tuple(End(int(row.lstrip("$")) - 1, row[0] == "$") for _, row in ends if row),
        columns=tuple(End(place_of(column + "1")[1], column[0] == "$") for column, _ in ends if column),
    )


def rewritten(formula: str, change: Callable[[Reference], Reference | None]) -> str:
    """The formula, which has no leading =, with each reference changed. None makes it #REF!. Raises FormulaError."""
    pieces, done = [], 0
    for found, old in _references(formula):
        new = change(old)
        if new == old:
            continue
        prefix = found["sheet"] or ""
        if new and new.sheet != old.sheet:
            prefix = "'" + new.sheet.replace("'", "''") + "'!"
        if new is None and prefix.startswith("'"):  # LibreOffice cannot parse 'My data'!#REF!
            prefix = ""
        pieces += [formula[done : found.start()], prefix, (new.name or new.area()) if new else "#REF!"]
        done = found.end() + (new is None and formula.startswith("#", found.end()))
    return "".join(pieces) + formula[done:]


def references_in(formula: str) -> list[Reference]:
    """None are found in a formula that cannot be split."""
    try:
        return [reference for _, reference in _references(formula)]
    except FormulaError:
        return []


def _references(formula: str) -> Iterator[tuple[re.Match[str], Reference]]:
    from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

    plain = _SPILL_MARK.sub(" ", formula).translate(str.maketrans("\r\n\t", "   "))
    try:
        tokens = [token for token in Tokenizer("=" + plain).items if token.type != Token.WSPACE]
    except (TokenizerError, IndexError) as error:
        raise FormulaError(formula) from error
    end, function = 0, ""
    for token in tokens:
        start = plain.index(token.value, end)
        end = start + len(token.value)
        opens = token.type == Token.FUNC and token.subtype == Token.OPEN
        if token.subtype == Token.RANGE or opens:  # a function may end a range, as in A1:INDEX(
            for found in _REFERENCE.finditer(formula, start, end):
                if not found[0].endswith("("):
                    yield found, _reference(found, "ANCHORARRAY" if formula.startswith("#", end) else function)
        function = re.split("[.:]", token.value[:-1])[-1].upper() if opens else ""


def _reference(found: re.Match[str], leads: str) -> Reference:
    prefix = found["sheet"] or ""
    sheet = prefix[1:-2].replace("''", "'") if prefix.startswith("'") else prefix[:-1]
    area = area_of(found["area"].replace(prefix, "")) if found["area"] else Reference(name=found["name"])
    return replace(area, sheet=sheet, leads=leads)
