"""Saving over a user's workbook keeps what is theirs."""

from dataclasses import replace

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from core.edits import delete, rename
from core.workbook import load_case, prepare_save, read_case, write_case
from tests.builders import edited, small_profiles
from tests.workbook_files import clean_sheets, parts_of, replace_in_part, save_csv, save_parts, save_sheets

CORRIDORS_PART = "xl/worksheets/sheet6.xml"


@pytest.fixture
def path(tmp_path):
    """Corridors has a title, its header in row 2, and Line, Cable and Pipe in rows 3 to 5."""
    sheets = clean_sheets()
    own = [["Owner", "Miles"], ["north", "=E3/1.6"], ["east", "=E4/1.6"], ["south", "=E5/1.6"]]
    sheets["Corridors"] = [["Routes"], *(row + more for row, more in zip(sheets["Corridors"], own, strict=True))]
    sheets["Study"].append(["checked by", "QA"])
    sheets["Profiles"].insert(0, ["From the mast"])
    sheets["Sums"] = [["=SUM(Corridors!E3:E5)", "=Corridors!$E$4", '="E4"&E4', 5]]

    def finish(book):
        chart = BarChart()
        chart.add_data(Reference(book["Sums"], range_string="Sums!A1:D1"))
        book["Sums"].add_chart(chart)
        page = book["Corridors"]
        page["A4"].font = Font(italic=True)
        page["A4"].comment = Comment("Undersea", "QA")
        page["A5"].comment = Comment("Buried", "QA")
        page.add_table(Table(displayName="Routes", ref="A2:H5"))

    return save_sheets(tmp_path / "theirs.xlsx", sheets, finish)


def saved(case, path):
    write_case(case, path, keep_from=path)
    assert read_case(path).case == case
    return openpyxl.load_workbook(path)


def losses(case, path):
    return prepare_save(case, path.with_suffix(".xlsx"), keep_from=path).losses


def owners(book):
    return [(row[0], row[6]) for row in book["Corridors"].iter_rows(min_row=3, values_only=True) if row[0]]


def test_an_unchanged_case_changes_no_part(path):
    before = parts_of(path)
    saved(load_case(path), path)
    assert parts_of(path) == before
    assert losses(load_case(path), path) == []


def test_an_edit_touches_only_its_own_sheet(path):
    before = parts_of(path)
    book = saved(edited(load_case(path), "Corridors", "Cable", length_km=700.0, terrain_factor=1.2), path)
    assert {name for name, data in parts_of(path).items() if data != before[name]} == {
        CORRIDORS_PART,
        "xl/tables/table1.xml",  # it takes in the new column
        "xl/workbook.xml",
    }
    assert [cell.value for cell in book["Corridors"][4]][4:] == [700, None, "east", "=E4/1.6", 1.2]
    assert book["Corridors"]["I2"].value == "terrain_factor"
    assert book["Corridors"]["A1"].value == "Routes"


def test_own_cells_formats_notes_and_formulas_follow_rows_that_are_sorted_renamed_and_deleted(path):
    case = delete(load_case(path), [("Corridors", "Pipe")])
    case = edited(rename(case, "Corridors", 1, "Link"), "Corridors", "Link", length_km=1.0, technology="hvac")
    book = saved(case.with_table("Corridors", case.tables["Corridors"][::-1]), path)
    page = book["Corridors"]
    assert owners(book) == [("Link", "east"), ("Line", "north")]
    assert (page["H3"].value, page["H4"].value, page["G5"].value) == ("=E3/1.6", "=E4/1.6", None)
    assert page["A3"].font.italic and not page["A4"].font.italic
    assert [cell.comment and cell.comment.text for cell in page["A"]][2:4] == ["Undersea", None]
    assert [cell.value for cell in book["Sums"][1]] == ["=SUM(Corridors!E3:E4)", "=Corridors!$E$3", '="E4"&E4', 5]


def test_rows_that_swap_names_keep_their_own_cells_over_two_saves(path):
    case = load_case(path)
    for index, name in ((0, "spare"), (1, "Line"), (0, "Cable")):
        case = rename(case, "Corridors", index, name)
    for _ in range(2):
        case = edited(case, "Corridors", "Pipe", length_km=case.row("Corridors", "Pipe")["length_km"] + 1)
        assert owners(saved(case, path)) == [("Cable", "north"), ("Line", "east"), ("Pipe", "south")]


def test_a_new_row_inherits_nothing_and_sums_and_tables_grow(path):
    case = load_case(path)
    new = [case.row("Corridors", "Line") | {"name": name, "length_km": 5.0} for name in ("A", "B")]
    book = saved(case.with_table("Corridors", [new[0], *case.tables["Corridors"][1:], new[1]]), path)
    assert owners(book) == [("A", None), ("Cable", "east"), ("Pipe", "south"), ("B", None)]
    assert book["Sums"]["A1"].value == "=SUM(Corridors!E3:E6)"
    assert book["Corridors"].tables["Routes"].ref == "A2:H6"


def test_a_filled_down_formula_outlives_its_first_row(path):
    replace_in_part(path, CORRIDORS_PART, b"<f>E3/1.6</f>", b'<f t="shared" ref="H3:H4" si="0">E3/1.6</f>')
    replace_in_part(path, CORRIDORS_PART, b"<f>E4/1.6</f>", b'<f t="shared" si="0"/>')
    assert saved(delete(load_case(path), [("Corridors", "Line")]), path)["Corridors"]["H3"].value == "=E3/1.6"


def test_a_formula_in_our_column_stays_until_its_value_is_edited(path):
    replace_in_part(path, CORRIDORS_PART, b"<v>603</v>", b"<f>E3+2.5</f><v>603</v>")
    case = edited(load_case(path), "Corridors", "Cable", max_count=3)
    assert saved(case, path)["Corridors"]["E4"].value == "=E3+2.5"
    assert saved(edited(case, "Corridors", "Cable", length_km=7.0), path)["Corridors"]["E4"].value == 7


def test_new_settings_sheets_and_profiles_are_added(path):
    case = edited(load_case(path), "Study", "", lifetime_years=30)
    case = case.with_row("Periods", {"name": "All", "first_year": 1, "last_year": 9}).with_table("HVDC", [])
    book = saved(replace(case, profiles=small_profiles()), path)
    assert list(book["Study"].values)[-2:] == [("checked by", "QA"), ("lifetime_years", 30)]
    assert book.sheetnames[-3:] == ["Sums", "HVDC", "Periods"]
    assert book["Profiles"]["A1"].value == "From the mast"


def test_merged_cells_are_split_when_their_rows_differ(tmp_path):
    path = save_sheets(tmp_path / "merged.xlsx", clean_sheets(), lambda book: book["Corridors"].merge_cells("E2:E4"))
    book = saved(edited(load_case(path), "Corridors", "Line", length_km=1.0), path)
    assert [cell.value for cell in book["Corridors"]["E"]] == ["length_km", 1, 600.5, 600.5]


def test_macros_stay_in_an_xlsm_and_leave_an_xlsx(path):
    kind = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
    link = f'<Relationship Id="m" Type="{kind}" Target="v.bin"/>'.encode()
    replace_in_part(path, "xl/_rels/workbook.xml.rels", b"</Relationships>", link + b"</Relationships>")
    macros = save_parts(path.with_suffix(".xlsm"), parts_of(path) | {"xl/v.bin": b"macros"})
    for target in (macros, path):
        ready = prepare_save(edited(load_case(macros), "Study", "", name="New"), target, keep_from=macros)
        assert ["macros" in loss for loss in ready.losses] == [True] * (target is path)
        ready.write()
        parts = parts_of(target)
        assert ("xl/v.bin" in parts) == (b"macroEnabled" in parts["[Content_Types].xml"]) == (target is macros)


def test_other_formats_keep_their_values_and_say_what_is_lost(tmp_path):
    sheets = clean_sheets() | {"Notes": [["=kept as text"]]}
    sheets["Buses"] = [row + [own] for row, own in zip(sheets["Buses"], ("Owner", "north", "east"), strict=True)]
    for title, rows in sheets.items():
        save_csv(tmp_path / f"{title}.csv", rows)
    case = rename(load_case(tmp_path), "Buses", 0, "Inland")
    write_case(case, tmp_path / "case.xlsx", keep_from=tmp_path)
    book = openpyxl.load_workbook(tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx") == case
    assert (book["Buses"]["D2"].value, book["Notes"]["A1"].data_type) == ("north", "s")
    assert losses(case, tmp_path) == []  # text files have no formulas to lose
    replace_in_part(tmp_path / "case.xlsx", "xl/styles.xml", b"<cellXfs", b"<<cellXfs")
    assert "formulas, formatting and charts" in losses(case, tmp_path / "case.xlsx")[0]


def test_formulas_in_profiles_and_an_unreadable_file_are_losses(path):
    case = load_case(path)
    replace_in_part(path, "xl/worksheets/sheet8.xml", b"<v>0.5</v>", b"<f>B3*4</f><v>0.5</v>")
    assert losses(case, path) == []
    assert "formulas in Profiles" in losses(replace(case, profiles=small_profiles()), path)[0]
    path.write_bytes(b"spoilt")
    assert "cannot be read" in losses(case, path)[0]
    saved(case, path)
