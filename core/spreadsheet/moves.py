"""What became of a table's rows, or of its columns, and so of a range over them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from core.spreadsheet.formulas import Axis, Reference

_LAST = {"rows": 1_048_575, "columns": 16_383}


class ScatteredError(Exception):
    """The lines of a range are no longer next to each other."""


@dataclass(frozen=True)
class Moves:
    """A line is a row or a column, counted from 0."""

    lines: Mapping[int, int | None]  # for every line of the table: where it is now, or None if it is deleted
    new_last: int  # the table's last line now
    shift: int = 0  # of all that lies beyond the table
    axis: Axis = "rows"
    top: int = 0  # cells above this row stay where they are

    @cached_property
    def first(self) -> int:
        return min(self.lines)

    @cached_property
    def last(self) -> int:
        return max(self.lines)

    @cached_property
    def keeps_places(self) -> bool:
        """Whether the table has at most grown, into free lines."""
        return not self.shift and all(old == new for old, new in self.lines.items())

    @property
    def is_still(self) -> bool:
        return self.keeps_places and self.new_last == self.last

    @cached_property
    def _origins(self) -> dict[int | None, int]:
        return {new: old for old, new in self.lines.items()}

    def line(self, old: int) -> int | None:
        if self.last < old < _LAST[self.axis]:
            return min(old + self.shift, _LAST[self.axis])
        return self.lines.get(old, old)

    def followed(self, area: Reference) -> Reference | None:
        """One line is followed, and a range over the whole table stays so. None if it is gone. May raise."""
        ends = area.ends(self.axis)
        if not ends or (area.rows and area.span("rows")[1] < self.top):
            return area
        low, high = area.span(self.axis)
        across = area.ends("columns" if self.axis == "rows" else "rows")
        one_line = len(ends) == 1 or (low == high and len({end.at for end in across}) != 1)
        running = ends[0].fixed and not ends[-1].fixed  # as in a running total, $E$2:E5
        if low <= self.first and high >= self.last and not one_line and not (running and high == self.last):
            beyond = self.line(high) if high > self.last else None
            return area.placed(self.axis, low, max(self.new_last, beyond or 0))
        inside = range(max(low, self.first), min(high, self.last) + 1)
        kept = [new for old in {low, high, *inside} if (new := self.line(old)) is not None]
        if not kept:
            return None
        now = range(max(min(kept), self.first), min(max(kept), self.new_last) + 1)
        if any(not low <= self._origins.get(line, low) <= high for line in now):
            raise ScatteredError
        return area.placed(self.axis, min(kept), max(kept))
