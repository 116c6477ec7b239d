import json

import pytest

from cli.app import main
from tests.trace_files import LAYOUTS, plain, rows, write


def run(capsys, *arguments):
    code = main(["profile", *map(str, arguments)])
    return code, *capsys.readouterr()


def test_json_gives_the_files_own_figures_per_unit(tmp_path, capsys):
    code, out, _ = run(capsys, write(tmp_path, plain(values=[0.5, 1.1, 0.2], step_hours=0.5)), "--json")
    result = json.loads(out)
    (series,) = result["series"]
    assert (code, result["layout"], result["steps"], result["step_hours"]) == (0, "Plain table", 3, 0.5)
    assert (result["start"], series["name"]) == ("2023-03-13T00:00:00", "wind")
    assert (series["mean"], series["max"], series["capacity_factor"]) == pytest.approx((0.6, 1.1, 1.7 / 3))


def test_power_with_no_nameplate_needs_a_capacity(tmp_path, capsys):
    path = write(tmp_path, LAYOUTS["RTS-GMLC"])
    code, _, err = run(capsys, path)
    assert code == 2 and "--capacity-mw 92" in err
    code, out, _ = run(capsys, path, "--capacity-mw", 100)
    assert code == 0 and "46.00%" in out and "capacity of 100 MW" in out
    assert [run(capsys, path, "--capacity-mw", bad)[0] for bad in (0, "nan", 10)] == [2, 2, 2]


def test_a_series_too_large_for_the_capacity_is_left_out_with_a_warning(tmp_path, capsys):
    path = write(tmp_path, plain(values=["5,50", "10,90"], header="time,small (MW),large (MW)"))
    _, out, err = run(capsys, path, "--capacity-mw", 10, "--json")
    assert [series["name"] for series in json.loads(out)["series"]] == [
        "small (MW)"
    ] and "'large (MW)' reaches 90" in err
    _, out, _ = run(capsys, path, "--capacity-mw", 100, "--series", "large (MW)", "--json")
    assert [series["max"] for series in json.loads(out)["series"]] == [0.9]


def test_ambiguous_dates_name_the_option_that_settles_them(tmp_path, capsys):
    path = write(tmp_path, ["time,wind", *rows(lambda t, v: f"01/02/2023 {t:%H:%M},{v}", values=[0.1, 0.2])])
    code, _, err = run(capsys, path)
    assert code == 2 and "--dates day-first" in err
    assert json.loads(run(capsys, path, "--dates", "month-first", "--json")[1])["start"].startswith("2023-01-02")


def test_the_flags_describe_a_file_that_is_not_understood(tmp_path, capsys):
    path = write(tmp_path, ["Our export", "wo,wann,was", *rows(lambda t, v: f"A,{t:%H|%d|%m|%Y},{v * 2000}")])
    code, _, err = run(capsys, path)
    assert code == 2 and "--time-columns" in err
    flags = ["--header-row", 2, "--time-columns", "B", "--date-format", "hh|DD|MM|YYYY", "--key-column", "wo"]
    code, _, err = run(capsys, path, *flags)
    assert code == 2 and '--series "A"' in err
    _, out, _ = run(capsys, path, *flags, "--value-column", "was", "--unit", "kW", "--capacity-mw", 2, "--json")
    assert [(each["name"], each["max"]) for each in json.loads(out)["series"]] == [("A", pytest.approx(0.92))]


def test_weather_given_as_output_names_the_flag_that_makes_output_of_it(tmp_path, capsys):
    code, _, err = run(capsys, write(tmp_path, plain(header="time,cloud_cover (%)")))
    assert code == 2 and "holds weather" in err and "--make" in err


def test_a_missing_file_is_bad_input(tmp_path, capsys):
    code, _, err = run(capsys, tmp_path / "absent.csv")
    assert code == 2 and "absent.csv" in err


def test_a_column_with_no_values_is_named(tmp_path, capsys):
    path = tmp_path / "farms.csv"
    path.write_text("time,wind,solar\n2040-01-01 00:00,0.5,\n2040-01-01 01:00,0.6,\n", encoding="utf-8")
    assert main(["profile", str(path)]) == 0
    assert "hold no values: 'solar'" in capsys.readouterr().out
