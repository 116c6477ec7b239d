"""Saving a case. A workbook that exists is changed in place, so all else in it survives."""

from dataclasses import replace
from pathlib import Path

from core.cases.case import Case
from core.cases.problems import InputError
from core.cases.schema import PROFILES, SHEETS
from core.files.atomic import replacing
from core.series.profiles import TIME, Profiles
from core.spreadsheet.grid import Book, Grid, Progress, part_of
from core.spreadsheet.opening import open_book
from core.spreadsheet.package import Package, editable_package
from core.spreadsheet.plain import write_values
from core.spreadsheet.sheet_xml import SheetXml, blank_sheet
from core.version import FORMAT
from core.workbook.contents import Contents, named_sheets, read_contents, stated_format
from core.workbook.formats import columns_in, format_needed
from core.workbook.headings import column_named, sheet_named
from core.workbook.layout import Layout, find_layout
from core.workbook.own_sheets import own_sheet, update_own_sheets
from core.workbook.profile_writing import update_profiles
from core.workbook.sheets import add_case_sheets
from core.workbook.updating import update_table

SAVED_SUFFIXES = (".xlsx", ".xlsm")

Saved = tuple[Package, Book, Contents]  # one workbook: its parts, its cells, and the case in them


def write_case(
    case: Case, path: Path | str, keep_from: Path | str | None = None, progress: Progress | None = None
) -> None:
    """Write the case and its plans atomically, keeping whatever else the workbook `keep_from` holds.

    `losses_on_save(keep_from)` tells what cannot be kept.
    """
    if Path(path).suffix.lower() not in SAVED_SUFFIXES:
        raise InputError(f"Cannot write {path}: a case is saved as .xlsx or .xlsm.")
    with replacing(path) as temporary:
        kept = _kept_workbook(Path(keep_from), temporary, part_of(progress, 0, 0.3)) if keep_from else None
        package, book, saved = kept or _new_workbook(case, temporary)
        _update(package, book, saved, case, part_of(progress, 0.3, 0.85))
        update_own_sheets(package, book, case, saved.case())
        package.save(temporary)
    if progress:
        progress(1.0)


def write_template(path: Path | str) -> None:
    """A workbook with every sheet and column, and the paper's costs."""
    write_case(Case(), path)


def losses_on_save(path: Path | str) -> list[str]:
    """What this file holds that saving a case over it, or from it, may not keep."""
    path = Path(path)
    if not path.exists():
        return []
    try:
        saved = _contents(open_book(path))
    except InputError as error:
        return [f"Everything in it, as it cannot be read: {error}"]
    package = editable_package(path)
    if package is None:
        return ["Its formulas, formatting and charts. The values of your own sheets and columns are kept."]
    losses = []
    titles = {sheet: layout.title for sheet, layout in saved.layouts.items()}
    if PROFILES in titles:
        part = package.sheets[titles[PROFILES]]
        if b"</f>" in package.parts[part]:
            losses.append(f"The formulas in {titles[PROFILES]}, if you have changed the profiles: they become values.")
        if package.related(part, "table"):
            losses.append(f"The Excel table in {titles[PROFILES]}, if you have changed the profiles: it becomes cells.")
    if any(name.startswith("_xmlsignatures/") for name in package.parts):
        losses.append("Its digital signature.")
    return losses


def _contents(book: Book) -> Contents:
    version = stated_format(book)
    return read_contents(book, named_sheets(book, version), version)


def _opened(path: Path) -> Saved:
    book = open_book(path)
    return Package(path), book, _contents(book)


def _kept_workbook(source: Path, temporary: Path, progress: Progress) -> Saved | None:
    """None if there is nothing to keep. A source that has gone bad must not stop the user saving their work."""
    try:
        book = open_book(source, progress)
        saved = _contents(book)
    except InputError:
        return None
    if package := editable_package(source):
        return package, book, saved
    others = [title for title, grid in book.grids.items() if grid and not own_sheet(title, grid)]
    if len(others) == len(saved.layouts) and not any(layout.unknown for layout in saved.layouts.values()):
        return None
    write_values(book, temporary)
    return _opened(temporary)


def _new_workbook(case: Case, temporary: Path) -> Saved:
    """xlsxwriter gives the look. It is slow and drops a 17th digit, so the update that follows has the last word."""
    import xlsxwriter

    no_steps = Profiles(columns={name: values[:0] for name, values in case.profiles.columns.items()})
    with temporary.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        add_case_sheets(book, replace(case, profiles=no_steps))
    return _opened(temporary)


def _update(package: Package, book: Book, saved: Contents, case: Case, progress: Progress) -> None:
    before = saved.case()
    version = max(saved.version, format_needed(case), FORMAT if case.study.get("format") == FORMAT else 1)
    if version > saved.version:
        own = [title for title in package.sheets if sheet_named(title) and not sheet_named(title, saved.version)]
        layouts = [layout for layout in saved.layouts.values() if layout.sheet != PROFILES]
        own += [name for layout in layouts for name in layout.unknown.values() if column_named(layout.sheet, name)]
        if own:
            raise InputError(f"Format {version} needs the name '{own[0]}', which is yours in this workbook. Rename it.")
    case = case.with_cells("Study", 0, {"format": version})
    changed = [sheet for sheet in SHEETS if before.tables[sheet] != case.tables[sheet]]
    for sheet in changed:
        layout = saved.layouts.get(sheet) or _add_sheet(package, book, sheet, version)
        update_table(package, layout, book.grids[layout.title], saved.tables.get(sheet, ()), case)
    if before.profiles != case.profiles:
        changed.append(PROFILES)
        layout = saved.layouts.get(PROFILES) or _add_sheet(package, book, PROFILES, version)
        update_profiles(package, layout, case.profiles, progress)
    if changed:
        package.expire_formulas()


def _add_sheet(package: Package, book: Book, sheet: str, version: int) -> Layout:
    """Give headings to an empty sheet of this name, which is added if there is none."""
    grid: Grid = [[TIME] if sheet == PROFILES else list(columns_in(version)[sheet])]
    if sheet == "Study":
        grid = [["setting", "value"], *([name, ""] for name in columns_in(version)[sheet])]
    title = next((title for title in book.grids if sheet_named(title) == sheet), sheet)
    if title not in package.sheets:
        package.add_sheet(title, blank_sheet([max(15, *map(len, cells)) + 3 for cells in zip(*grid, strict=True)]))
    bold = package.add_style("fonts", '<font><b/><sz val="11"/><name val="Calibri"/></font>')
    style = package.add_style("cellXfs", f'<xf numFmtId="0" fontId="{bold}" fillId="0" borderId="0" applyFont="1"/>')
    xml = SheetXml(package.text(package.sheets[title]))
    xml.set_rows(grid, heading_style=str(style))
    package.set_text(package.sheets[title], xml.xml())
    book.grids[title] = grid
    if sheet == PROFILES:
        return Layout(sheet, title, grid, 0, columns={TIME: 0})
    return find_layout(sheet, title, grid, [], {}, version)
