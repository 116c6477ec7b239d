from dataclasses import replace

import pytest

from core.workbook import load_case
from core.workbook.importing import TableImport
from tests.builders import edited, two_site_case
from tests.workbook_files import clean_sheets, save_csv, save_sheets

QUOTE = [["Name", "Diameter (m)", "Price", "efficiency"], ["0.5 m", 0.5, 2.0, None], ["0.7 m", 0.7, 2.2, 0.9]]


def effects(preview):
    return [(change.effect, change.item, change.column) for change in preview.changes]


@pytest.fixture
def quote(tmp_path):
    return TableImport(
        two_site_case(), [save_sheets(tmp_path / "quote.xlsx", {"Cover": [["Dear all"]], "Offer": QUOTE})]
    )


def test_a_suppliers_sheet_is_known_by_its_headings_and_its_odd_column_can_be_matched(quote):
    assert (quote.sheets, quote.mode) == ({"Pipelines": "Offer"}, "merge")
    assert [(p.severity, p.cell) for p in quote.preview().problems] == [("error", "A3"), ("warning", "C1")]
    quote.match("Offer", 2, "cost_musd_per_km")
    preview = quote.preview()
    assert preview.problems == []
    assert effects(preview) == [("changed", "0.5 m", "cost_musd_per_km"), ("added", "0.7 m", "")]
    assert preview.case.row("Pipelines", "0.5 m")["efficiency"] == 0.95
    assert preview.case.with_table("Pipelines", quote.case.tables["Pipelines"]) == quote.case


def test_replacing_a_table_removes_its_other_rows_and_shows_what_that_breaks(quote):
    quote.case, quote.mode = edited(quote.case, "Corridors", "Hub-Port pipeline", options="0.9 m"), "replace"
    preview = quote.preview()
    assert [item for effect, item, _ in effects(preview) if effect == "removed"] == ["0.9 m", "1.2 m"]
    assert any("Unknown option '0.9 m'" in problem.message for problem in preview.problems)


def test_a_sheet_that_is_left_out_changes_nothing(quote):
    quote.read_as("Offer", None)
    assert quote.preview().case == quote.case


def test_an_empty_cell_takes_the_default_and_a_missing_column_changes_nothing(tmp_path):
    case = edited(two_site_case(), "Electrolysers", "Hub", efficiency=0.6, max_mw=50.0)
    path = save_csv(tmp_path / "Electrolysers.csv", [["name", "efficiency"], ["Hub", ""]])
    preview = TableImport(case, [path]).preview()
    assert [(c.effect, c.before, c.after) for c in preview.changes] == [("defaulted", "0.6", "0.7")]
    assert preview.case.row("Electrolysers", "Hub")["max_mw"] == 50


def test_several_csv_files_make_a_whole_case(tmp_path):
    paths = [save_csv(tmp_path / f"export {n}.csv", rows) for n, rows in enumerate(clean_sheets().values())]
    choices = TableImport(two_site_case(), paths)
    assert choices.sheet_of("export 1") is None  # names and places could be buses or junctions
    choices.read_as("export 1", "Buses")
    choices.mode = "whole"
    assert choices.preview().case == load_case(save_sheets(tmp_path / "clean.xlsx", clean_sheets()))


def test_profiles_join_the_others_only_on_the_same_times(tmp_path):
    case = two_site_case(3)
    rows = [["time", "gust"], *([str(time), 0.5] for time in case.profiles.time)]
    joined = TableImport(case, [save_csv(tmp_path / "same.csv", rows)]).preview()
    assert list(joined.case.profiles.columns) == ["wind", "solar", "gust"]
    assert replace(joined.case, profiles=case.profiles) == case
    refused = TableImport(case, [save_csv(tmp_path / "shorter.csv", rows[:-1])]).preview()
    assert refused.case == case
    assert "left out" in refused.problems[0].message
