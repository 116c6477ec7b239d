import json

import pytest

from cli.app import main
from tests.workbook_files import clean_sheets, save_sheets


def test_a_sound_case_is_ready(tmp_path, capsys):
    assert main(["check", str(save_sheets(tmp_path / "case.xlsx", clean_sheets()))]) == 0
    assert capsys.readouterr().out.endswith("case.xlsx: ready to solve.\n")


def test_every_error_is_listed_at_once_with_its_cell(tmp_path, capsys):
    sheets = clean_sheets()
    sheets["Renewables"][1][1:3] = "Nowhere", "lots"
    sheets["Electrolysers"][1][3] = 70
    sheets["Junctions"][1][1] = 2
    sheets["Corridors"][2][0] = "Line"
    path = str(save_sheets(tmp_path / "case.xlsx", sheets))
    cells = {"Renewables!B2", "Renewables!C2", "Electrolysers!D2", "Junctions!B2", "Corridors!A3"}

    assert main(["check", path]) == 2
    lines = capsys.readouterr().out.splitlines()
    assert {line.split()[1].rstrip(":") for line in lines if line.startswith("error")} == cells
    assert lines[-1] == "case.xlsx: 5 errors."

    assert main(["check", path, "--json"]) == 2
    result = json.loads(capsys.readouterr().out)
    assert (result["ok"], result["errors"]) == (False, 5)
    assert {f"{p['sheet']}!{p['cell']}" for p in result["problems"] if p["severity"] == "error"} == cells


def test_a_file_that_is_no_workbook_is_one_problem(tmp_path, capsys):
    (tmp_path / "case.xlsx").write_bytes(b"hello")
    assert main(["check", str(tmp_path / "case.xlsx"), "--json"]) == 2
    [problem] = json.loads(capsys.readouterr().out)["problems"]
    assert "not a workbook" in problem["message"]


def test_a_misspelt_command_is_named_rather_than_what_follows_it(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["chekc", "case.xlsx", "--json"])
    assert "'chekc' is neither a file nor a command" in capsys.readouterr().err
