"""How the property panel groups a selection, and what an edit there does."""

from dataclasses import dataclass

from core import edits
from core.cases.case import Case, ItemKey
from core.cases.fields import Cell, Field
from core.cases.schema import SHEETS, Row
from core.places.geography import NODES
from gui.sheet_text import SHEET_TEXTS

Target = tuple[str, int]  # sheet, position
PLACE = ("latitude", "longitude")


@dataclass(frozen=True)
class Section:
    """Fields that are shown once, and set on all the targets together."""

    heading: str
    fields: tuple[Field, ...]
    targets: tuple[Target, ...]

    def rows(self, case: Case) -> list[Row]:
        return [case.tables[sheet][index] for sheet, index in self.targets]

    def edited(self, case: Case, field: Field, value: Cell | None) -> Case:
        """Raises InputError for a name that is empty or taken."""
        if field.kind == "name":
            return self._renamed(case, str(value or ""))
        for sheet, index in self.targets:
            case = case.with_cells(sheet, index, {field.name: value})
        return case

    def _renamed(self, case: Case, name: str) -> Case:
        keys = [(sheet, case.names(sheet)[index]) for sheet, index in self.targets]
        return edits.rename_together(case, keys, name)


def sections(case: Case, selection: tuple[ItemKey, ...]) -> list[Section]:
    """One for each sheet. The parts of a site share their name and place, which come first."""
    by_sheet = {sheet: targets for sheet in SHEETS if (targets := _targets(case, selection, sheet))}
    if not by_sheet:
        settings = tuple(field for field in SHEETS["Study"].values() if field.name != "format")
        return [Section("Study settings", settings, (("Study", 0),))]
    found = _site(case, [target for targets in by_sheet.values() for target in targets])
    shared = {field.name for section in found for field in section.fields}
    for sheet, targets in by_sheet.items():
        several, text = len(targets) > 1, SHEET_TEXTS[sheet]
        fields = (f for f in SHEETS[sheet].values() if f.name not in shared and not (several and f.kind == "name"))
        found.append(Section(f"{text.title} ({len(targets)})" if several else text.noun, tuple(fields), targets))
    return found


def _targets(case: Case, selection: tuple[ItemKey, ...], sheet: str) -> tuple[Target, ...]:
    wanted = [name for other, name in selection if other == sheet]
    first = {name: index for index, name in reversed(list(enumerate(case.names(sheet))))} if wanted else {}
    return tuple((sheet, first[name]) for name in wanted if name in first)


def _site(case: Case, targets: list[Target]) -> list[Section]:
    """The shared sections, if the selection is one bus and one junction, and all in it has one name."""
    fields = SHEETS["Buses"]
    name = Section("Site", (fields["name"],), tuple(targets))
    place = Section("", tuple(fields[column] for column in PLACE), tuple(t for t in targets if t[0] in NODES))
    if len(place.targets) != 2 or len({row.get("name") for row in name.rows(case)}) != 1:
        return []
    return [name, place]
