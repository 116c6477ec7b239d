"""The user's formulas, charts, rules and tables follow the rows that saving moves."""

import random
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table, TableFormula

from core.edits import delete, rename
from core.spreadsheet.formulas import rewritten
from core.workbook import load_case, prepare_save, read_case, write_case
from tests.builders import edited, small_profiles, two_site_case
from tests.workbook_files import clean_sheets, parts_of, replace_in_part, save_sheets, through_libreoffice


@pytest.mark.parametrize(
    "formula",
    [
        "Links[[#This Row],[H2 share]]*<E3>",
        "SUMIF('My data'!A:A,<E3>,'My data'!B1:B9)",
        '"E3"&<E3>&"it\'s ""E3"""&\'it\'\'s E3\'!E3',
        "LOG10(<E3>)+1E3+1.5E+3+E3_rate+Q3.total+_xlfn.STDEV.S(<$E$3>)",
        "SUM(<E3>:INDEX(E:E,9))+SUM(INDEX(E:E,1):<E3>)",
        "[1]Sheet!E3+'[1]My data'!E3+Other!E3:Other!E9+Jan:Dec!E3",
        "SUM(<E3>#)  +\n  @<E3>+{1,2;3,4}+IFERROR(<E3>,#N/A)+Gone!#REF!",
        "Links[[H2 share]:[E3]]+Links[a: E3]+<E3>%",
    ],
)
def test_only_references_to_the_sheet_are_changed(formula):
    def down(reference):
        return reference if reference.sheet else reference.shifted("rows", 1).placed("rows", 3)

    before = re.sub("[<>]", "", formula)
    assert rewritten(before, down) == re.sub("<(.*?)3>", r"\g<1>4", formula)


def workbook(tmp_path, mine=(), finish=None, below=()):
    """Corridors has Line, Cable and Pipe in rows 2 to 4, with lengths in E, and the user's own column G."""
    sheets = clean_sheets()
    shares = ["H2 share", 1, 2, 3]
    sheets["Corridors"] = [[*row, own] for row, own in zip(sheets["Corridors"], shares, strict=True)] + list(below)
    return save_sheets(tmp_path / "theirs.xlsx", sheets | {"Mine": [list(mine)]}, finish)


def save(path, change):
    """The workbook after the change, and the warnings, which must come while the file is as it was."""
    case, before = change(read_case(path).case), path.read_bytes()
    ready = prepare_save(case, path, keep_from=path)
    assert path.read_bytes() == before
    ready.write()
    assert read_case(path).case == case
    return openpyxl.load_workbook(path), ready.losses


def without(name):
    return lambda case: delete(case, [("Corridors", name)])


def one_more(case):
    return case.with_row("Corridors", case.tables["Corridors"][0] | {"name": "New"})


def in_order(*order):
    return lambda case: case.with_table("Corridors", [case.tables["Corridors"][index] for index in order])


@pytest.mark.parametrize(
    ("change", "before", "after", "warning"),
    [
        (without("Line"), "corridors!e3+SUM(Corridors!E2:E4)", "corridors!E2+SUM(Corridors!E2:E3)", None),
        (without("Line"), "SUM(Corridors!E3:E4,Corridors!4:4)", "SUM(Corridors!E2:E3,Corridors!3:3)", None),
        (without("Line"), "SUM(Corridors!E:E,Corridors!E2:E99)", "SUM(Corridors!E:E,Corridors!E2:E99)", None),
        (without("Line"), "Corridors!E2", "Corridors!#REF!", "used by Mine!A1, which will give #REF!"),
        (one_more, "SUM(Corridors!$A$1:$G$4,Corridors!E$2:E4)", "SUM(Corridors!$A$1:$G$5,Corridors!E$2:E4)", None),
        (in_order(2, 0, 1), "SUM(Corridors!E2:E3)", "SUM(Corridors!E3:E4)", None),
        (in_order(0, 2, 1), "SUM(Corridors!E2:E3)", "SUM(Corridors!E2:E3)", "Mine!A1 cannot follow"),
        (without("Line"), 'INDIRECT("Corridors!E3")', 'INDIRECT("Corridors!E3")', "Mine!A1 cannot follow"),
        (without("Line"), "SUM(Buses:Pipelines!E3)", "SUM(Buses:Pipelines!E3)", "Mine!A1 cannot follow"),
        (without("Line"), "Corridors!E3))", "Corridors!E3))", "Mine!A1 is not understood"),
    ],
)
def test_a_formula_follows_or_is_named_before_saving(tmp_path, change, before, after, warning):
    book, warnings = save(workbook(tmp_path, [f"={before}"]), change)
    assert book["Mine"]["A1"].value == f"={after}"
    assert [warning in text for text in warnings] == [True] * bool(warning)


def test_a_formula_filled_along_another_sheet_follows_cell_by_cell(tmp_path):
    path = workbook(tmp_path, finish=lambda book: [book["Mine"].cell(n, 1, f"=Corridors!E{n + 1}") for n in (1, 2, 3)])
    for n, text in enumerate(('ref="A1:A3" si="0">Corridors!E2</f>', 'si="0"/>', 'si="0"/>'), 2):
        replace_in_part(path, "xl/worksheets/sheet9.xml", b"<f>Corridors!E%d</f>" % n, f'<f t="shared" {text}'.encode())
    book, _ = save(path, in_order(2, 0, 1))
    assert [cell.value for cell in book["Mine"]["A"]] == ["=Corridors!E3", "=Corridors!E4", "=Corridors!E2"]


def test_charts_names_and_rules_follow(tmp_path):
    def finish(book):
        chart = BarChart()
        chart.add_data(Reference(book["Corridors"], range_string="Corridors!E1:E4"), titles_from_data=True)
        chart.add_data(Reference(book["Corridors"], range_string="Corridors!E4:G4"), from_rows=True)
        book["Mine"].add_chart(chart)
        book.defined_names["Longest"] = DefinedName("Longest", attr_text="Corridors!$E$4")
        for area in ("E2", "E3:E4"):
            book["Corridors"].conditional_formatting.add(area, FormulaRule(formula=[f"{area[:2]}>$E$4"]))

    path = workbook(tmp_path, finish=finish)
    book, warnings = save(path, without("Line"))
    series = re.findall(r"!(.*?)</", parts_of(path)["xl/charts/chart1.xml"].decode())
    assert (series, warnings) == (["E1", "$E$2:$E$3", "$E$3:$G$3"], [])
    assert book.defined_names["Longest"].attr_text == "Corridors!$E$3"
    [rule] = book["Corridors"].conditional_formatting
    assert (str(rule.sqref), rule.rules[0].formula) == ("E2:E3", ["E2>$E$3"])


def test_our_drop_downs_outlive_the_first_row(tmp_path):
    write_case(two_site_case(), tmp_path / "ours.xlsx")
    rules = openpyxl.load_workbook(tmp_path / "ours.xlsx")["Corridors"].data_validations.dataValidation
    book, warnings = save(tmp_path / "ours.xlsx", lambda case: delete(case, [("Buses", "Hub"), ("Profiles", "wind")]))
    assert (book["Corridors"].data_validations.dataValidation, warnings) == (rules, [])


@pytest.mark.parametrize(("change", "rows"), [(without("Line"), 2), (in_order(2, 1, 0), 3), (one_more, 4)])
def test_a_spilled_formula_stays_at_the_top_and_fits_the_table(tmp_path, change, rows):
    def finish(book):
        book["Corridors"]["H1"], book["Corridors"]["H2"] = "Miles", ArrayFormula("H2:H4", "=E2:E4/1.6")
        book["Mine"]["B1"] = ArrayFormula("B1:B3", "=Corridors!A2:A4")

    book, warnings = save(workbook(tmp_path, ["=SUM(_xlfn.ANCHORARRAY(Corridors!H2))"], finish), change)
    beside, elsewhere = book["Corridors"]["H2"].value, book["Mine"]["B1"].value
    assert (beside.ref, beside.text) == (f"H2:H{rows + 1}", f"=E2:E{rows + 1}/1.6")
    assert (elsewhere.ref, elsewhere.text) == (f"B1:B{rows}", f"=Corridors!A2:A{rows + 1}")
    assert (book["Mine"]["A1"].value, warnings) == ("=SUM(_xlfn.ANCHORARRAY(Corridors!H2))", [])


def test_a_spill_with_no_room_and_one_over_our_cells_are_named(tmp_path):
    def finish(book):
        book["Mine"]["B1"], book["Mine"]["B4"] = ArrayFormula("B1:B3", "=Corridors!A2:A4"), "mine"

    path = workbook(tmp_path, finish=finish)
    book, [warning] = save(path, one_more)
    assert "Mine!B1 will not match" in warning and book["Mine"]["B4"].value == "mine"
    replace_in_part(path, "xl/worksheets/sheet6.xml", b"<v>600.5", b'<f t="array" ref="E2:E4">Mine!C1:C3</f><v>600.5')
    book, warnings = save(path, lambda case: edited(case, "Corridors", "Cable", length_km=7.0))
    assert warnings == ["The array formula in Corridors!E2 becomes values."]
    assert [cell.value for cell in book["Corridors"]["E"]][1:4] == [600.5, 7, 605]


def with_total_row(book):
    book["Corridors"].add_table(Table(displayName="Links", ref="A1:G5", totalsRowCount=1))


@pytest.mark.parametrize(("change", "last"), [(without("Line"), 3), (one_more, 5), (in_order(), 2)])
def test_a_total_row_is_no_item_and_stays_below_the_items(tmp_path, change, last):
    below = [["All of them", None, None, None, "=SUBTOTAL(109,E2:E4)"], [], ["Source: the survey of 2039"]]
    path = workbook(tmp_path, ["=Corridors!E5"], with_total_row, below)
    assert load_case(path).names("Corridors") == ["Line", "Cable", "Pipe"]
    book, warnings = save(path, change)
    page = book["Corridors"]
    assert (page.tables["Links"].ref, warnings) == (f"A1:G{last + 1}", [])
    assert (page[f"E{last + 1}"].value, book["Mine"]["A1"].value) == (
        f"=SUBTOTAL(109,E2:E{last})",
        f"=Corridors!E{last + 1}",
    )
    assert page[f"A{last + 3}"].value.startswith("Source")


def test_an_emptied_table_takes_items_again(tmp_path):
    path = workbook(tmp_path, [], with_total_row, [["Total", None, None, None, "=SUM(E2:E4)"]])
    full = load_case(path)
    save(path, in_order())
    page = save(path, lambda _: full)[0]["Corridors"]
    assert (page.tables["Links"].ref, page["E5"].value) == ("A1:G5", "=SUM(E2:E4)")


def test_a_typed_total_is_no_item_but_a_site_may_be_called_total(tmp_path):
    path = workbook(
        tmp_path, below=[["Total", None, None, None, 1830.5]], finish=lambda book: book["Buses"].append(["Total"])
    )
    assert (load_case(path).names("Corridors")[-1], load_case(path).names("Buses")[-1]) == ("Pipe", "Total")


def test_typed_sums_and_means_are_no_junction_and_no_step(tmp_path):
    sheets = clean_sheets()
    sheets["Junctions"] += [["Total", 19.5, 3.23]]
    sheets["Profiles"] += [["Total", 1.625], ["Mean", 0.40625]]
    case = load_case(save_sheets(tmp_path / "case.xlsx", sheets))
    assert (case.names("Junctions"), len(case.profiles)) == (["Hub", "Port"], 4)
    sheets["Junctions"][-1] = ["Total", 10, 3.23]
    assert load_case(save_sheets(tmp_path / "case.xlsx", sheets)).names("Junctions")[-1] == "Total"


def test_a_table_takes_in_a_new_column(tmp_path):
    path = workbook(tmp_path, finish=lambda book: book["Corridors"].add_table(Table(displayName="Links", ref="A1:G4")))
    table = save(path, lambda case: edited(case, "Corridors", "Pipe", terrain_factor=2.0))[0]["Corridors"].tables[
        "Links"
    ]
    assert (table.ref, table.autoFilter.ref, table.column_names[-2:]) == (
        "A1:H4",
        "A1:H4",
        ["H2 share", "terrain_factor"],
    )


def test_a_new_row_gets_the_formula_of_a_calculated_column(tmp_path):
    def finish(book):
        table = Table(displayName="Links", ref="A1:G4")
        table._initialise_columns()
        for column, heading in zip(table.tableColumns, book["Corridors"][1], strict=True):
            column.name = heading.value
        table.tableColumns[6].calculatedColumnFormula = TableFormula(attr_text="E2/SUM(Links[length_km])")
        book["Corridors"].add_table(table)

    book, _ = save(workbook(tmp_path, finish=finish), one_more)
    assert [cell.value for cell in book["Corridors"]["G"]][3:] == [3, "=E5/SUM(Links[length_km])"]


def test_no_formula_uses_a_total_of_profiles_that_is_left_out(tmp_path):
    def finish(book):
        book["Profiles"].append(["Total", "=SUM(B2:B5)"])
        book["Profiles"].add_table(Table(displayName="Weather", ref="A1:B6", totalsRowCount=1))

    path = workbook(tmp_path, ["=Weather[[#Totals],[wind]]", "=Profiles!B6", "=SUM(Profiles!B2:B5)"], finish)
    book, warnings = save(path, lambda case: replace(case, profiles=small_profiles()))
    assert [cell.value for cell in book["Mine"][1]] == ["=#REF!", "=Profiles!#REF!", "=SUM(Profiles!B2:B13)"]
    assert "Mine!A1" in str(warnings) and "Mine!B1" in str(warnings)


def test_cells_beside_a_deleted_row_are_named(tmp_path):
    _, [warning] = save(workbook(tmp_path, finish=lambda book: book["Corridors"].cell(2, 10, "rate")), without("Line"))
    assert "Corridors!J2" in warning


def profiles_workbook(tmp_path, formulas):
    def finish(book):
        for row, cells in enumerate([("solar", "sea"), *[(0.25, 0.75)] * 4], 1):
            book["Profiles"][f"C{row}"], book["Profiles"][f"D{row}"] = cells
        book["Profiles"].add_table(Table(displayName="Weather", ref="A1:D5"))

    return workbook(tmp_path, formulas, finish)


def test_the_table_over_profiles_is_kept_and_formulas_follow_its_columns(tmp_path):
    formulas = ["=SUM(Weather[wind])", "=SUM(Weather[sea])", "=SUM(Profiles!D2:D5)", "=SUM(Weather[solar])"]
    path = profiles_workbook(tmp_path, formulas)
    book, [warning] = save(path, lambda case: delete(rename(case, "Profiles", 2, "sea #1"), [("Profiles", "solar")]))
    expected = ["=SUM(Weather[wind])", "=SUM(Weather[sea '#1])", "=SUM(Profiles!C2:C5)", "=SUM(#REF!)"]
    assert [cell.value for cell in book["Mine"][1]] == expected and "Mine!D1" in warning
    year = small_profiles()
    book, warnings = save(
        path, lambda case: replace(case, profiles=replace(year, columns={"sea #1": np.ones(12), **year.columns}))
    )
    table = book["Profiles"].tables["Weather"]
    assert (table.ref, table.column_names) == ("A1:D13", ["time", "sea #1", "wind", "solar"])
    assert (book["Mine"]["C1"].value, warnings) == ("=SUM(Profiles!B2:B13)", [])


def test_no_formula_names_a_table_that_had_to_go(tmp_path):
    path = profiles_workbook(tmp_path, ["=SUM(Weather[wind])+ROWS(Weather)"])
    book, warnings = save(path, lambda case: rename(case, "Profiles", 1, "WIND"))  # Excel ignores a column's case
    assert (book["Mine"]["A1"].value, len(book["Profiles"].tables)) == ("=SUM(#REF!)+ROWS(#REF!)", 0)
    assert "Weather on Profiles becomes plain cells" in warnings[0] and "Mine!A1" in warnings[1]


def generated(draw, lengths):
    """A formula over the rows of Corridors, and its value for the lengths that are left, by name."""
    names = list(lengths)
    sheet, mark = draw.choice(["Corridors!", "'Corridors'!"]), draw.choice(["", "$"])
    one, end = draw.randrange(len(names)), len(names) + 1
    cell, column = f"{sheet}{mark}E{mark}{one + 2}", f"{sheet}{mark}E{mark}2:{mark}E{mark}{end}"

    def its(left):
        return left[names[one]]

    return draw.choice(
        [
            (cell, its),
            (f"SUMIF('My data'!A:A,{cell},'My data'!B1:B99)", lambda left: 2 * its(left)),
            (f'LEN("E3 it\'s")+LOG10(1E3)*{cell}', lambda left: 7 + 3 * its(left)),
            (f"SUM({sheet}E{one + 2}:G{one + 2})", lambda left: its(left) + 1),
            (f"SUM({sheet}{one + 2}:{one + 2})", lambda left: its(left) + 1 + 3 * its(left)),
            (f"{sheet}H{one + 2}", lambda left: 3 * its(left)),
            (f"SUM({column})/ROWS({column})", lambda left: np.mean(list(left.values()))),
            (f"SUM({sheet}E1:INDEX({column},ROWS({column})))", lambda left: sum(left.values())),
            (f"SUM(Links[length_km])+{sheet}E{end + 1}", lambda left: 2 * sum(left.values())),
            (f'VLOOKUP("{names[one]}",{sheet}A2:E{end},5,0)', its),
            ("'My data'!B3", lambda left: 2 * lengths[names[2]]),
        ]
    )


def scrambled(folder, seed):
    """A workbook with generated formulas, saved after random deletions, additions and sorting; and their values."""
    draw = random.Random(seed)
    lengths = {f"route {n}": float(km) for n, km in enumerate(draw.sample(range(100, 999), draw.randint(3, 8)))}
    formulas = [generated(draw, lengths) for _ in range(40)]
    own = "=Links[[#This Row],[H2 share]]*E{0}+SUMIF('My data'!A:A,E{0},'My data'!B1:B99)"
    end = len(lengths) + 1
    sheets = clean_sheets() | {
        "Corridors": [
            [*clean_sheets()["Corridors"][0], "H2 share", "mine"],
            *(
                [name, "hvac", "Hub", "Port", km, None, 1, own.format(n)]
                for n, (name, km) in enumerate(lengths.items(), 2)
            ),
            ["Total", None, None, None, f"=SUM(E2:E{end})"],
        ],
        "My data": [[km, 2 * km] for km in lengths.values()],
        "Mine": [[f"=IFERROR({text},-1)"] for text, _ in formulas],
    }
    table = Table(displayName="Links", ref=f"A1:H{end + 1}", totalsRowCount=1)
    path = save_sheets(folder / f"{seed}.xlsx", sheets, lambda book: book["Corridors"].add_table(table))
    case = load_case(path)
    for turn in range(2):
        rows = list(case.tables["Corridors"])
        rows = draw.sample(rows, len(rows) - draw.randint(0, 1))
        for n in range(draw.randint(0, 2)):
            rows.insert(draw.randint(0, len(rows)), rows[0] | {"name": f"new {turn}{n}", "length_km": 1000.0 + n})
        case = case.with_table("Corridors", rows)
        write_case(case, path, keep_from=path)
    left = {row["name"]: row["length_km"] for row in case.tables["Corridors"]}

    def expected(value):
        try:
            return value(left)
        except KeyError:
            return -1

    return path, [expected(value) for _, value in formulas]


def test_generated_formulas_give_the_right_values_when_libreoffice_recalculates(tmp_path):
    paths, values = zip(*(scrambled(tmp_path, seed) for seed in range(6)), strict=True)
    for path, expected in zip(through_libreoffice(tmp_path / "again", "xlsx", *paths), values, strict=True):
        found = [cell.value for cell in openpyxl.load_workbook(path, data_only=True)["Mine"]["A"]]
        assert found == pytest.approx(expected), path.name
