"""Deleting items, with all that cannot stand without them."""

from collections.abc import Iterable
from dataclasses import replace

from core.cases.case import Case, ItemKey
from core.cases.schema import PROFILES, Row, referred_sheet, split_names
from core.edits.naming import REFERENCES, name_of
from core.series.profiles import is_synthetic


def delete(case: Case, keys: Iterable[ItemKey]) -> Case:
    """Dependants go too, and so does a synthetic profile that has lost its last farm.

    Deleting a profile or an option deletes nothing else. A farm left without its profile, or a
    corridor without its only option, keeps the name for `check` to flag.
    """
    keys = set(keys)
    profiles_in_use = case.profiles_named()
    for sheet in {sheet for sheet, _ in keys} - {PROFILES, "Study"}:
        case = case.with_table(sheet, _without_first(case.tables[sheet], {name for s, name in keys if s == sheet}))
    gone = _absent(case, {key for key in keys if key[0] != PROFILES})
    while gone:
        case, orphans = _without_dependants(case, gone)
        gone = _absent(case, orphans)
    unused = set(filter(is_synthetic, profiles_in_use - case.profiles_named()))
    return _without_profiles(case, unused | {name for sheet, name in keys if sheet == PROFILES})


def _without_first(rows: Iterable[Row], names: set[str]) -> list[Row]:
    """Of rows with a doubled name, only the first goes."""
    kept = []
    for row in rows:
        if name_of(row) in names:
            names = names - {name_of(row)}
        else:
            kept.append(row)
    return kept


def _absent(case: Case, keys: set[ItemKey]) -> set[ItemKey]:
    return keys - {(sheet, name) for sheet in {sheet for sheet, _ in keys} for name in case.names(sheet)}


def _without_dependants(case: Case, gone: set[ItemKey]) -> tuple[Case, set[ItemKey]]:
    orphans = set()
    for sheet, rows in case.tables.items():
        kept = []
        for row in rows:
            survivor = _survivor(sheet, row, gone)
            if survivor is None:
                orphans.add((sheet, name_of(row)))
            else:
                kept.append(survivor)
        if tuple(kept) != rows:
            case = case.with_table(sheet, kept)
    return case, orphans


def _survivor(sheet: str, row: Row, gone: set[ItemKey]) -> Row | None:
    for field in REFERENCES[sheet]:
        target, cell = referred_sheet(field, row), row.get(field.name)
        if field.kind == "reference" and (target, cell) in gone:
            return None
        if field.kind == "references":
            left = tuple(name for name in split_names(cell) if (target, name) not in gone)
            if left and left != split_names(cell):  # an empty list would mean "all"
                row = {**row, field.name: ", ".join(left)}
    return row


def _without_profiles(case: Case, names: set[str]) -> Case:
    profiles = case.profiles
    if names.isdisjoint(profiles.columns):
        return case
    columns = {name: values for name, values in profiles.columns.items() if name not in names}
    bad_text = {cell: text for cell, text in profiles.bad_text.items() if cell[0] not in names}
    return replace(case, profiles=replace(profiles, columns=columns, bad_text=bad_text))
