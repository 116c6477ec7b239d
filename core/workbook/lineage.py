"""Which row of a saved table each row of the edited one came from, so that the user's own cells stay with it."""

from collections import defaultdict
from collections.abc import Sequence

from core.cases.case import Case
from core.cases.schema import Row


def sources(case: Case, sheet: str, saved: Sequence[Row]) -> dict[int, int]:
    """By position in the case's table, the position in `saved`. A new row has none."""
    if sheet == "Study":
        return {0: 0} if saved else {}
    rows = case.tables[sheet]
    by_name = defaultdict(list)
    for old, row in enumerate(saved):
        by_name[row.get("name")].append(old)
    # A row may be in the file under any name that it has had. Where that leaves a choice, the most alike wins.
    pairs = []
    for new, row in enumerate(rows):
        names = (row.get("name"), *case.former_names.get((sheet, str(row.get("name", ""))), ()))
        for age, name in enumerate(names):
            pairs += [
                (_differences(row, saved[old]), age, abs(new - old), new, old) for old in by_name[name or None][:20]
            ]
    found: dict[int, int] = {}
    taken = set()
    for *_, new, old in sorted(pairs):
        if new not in found and old not in taken:
            found[new] = old
            taken.add(old)
    # A rename may have left no record. A row in the same place that differs only by name is the same row.
    for new, (row, old_row) in enumerate(zip(rows, saved, strict=False)):
        if new not in found and new not in taken and len(row) > 1 and not _differences(row, old_row):
            found[new] = new
    return found


def _differences(row: Row, other: Row) -> int:
    return sum(row.get(column) != other.get(column) for column in {*row, *other} if column != "name")
