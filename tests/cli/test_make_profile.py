import json

import pytest

from cli.app import main
from tests import weather_files as files


@pytest.fixture
def path(tmp_path):
    (tmp_path / "power.csv").write_text(files.nasa(files.hours(days=3)))
    return str(tmp_path / "power.csv")


def test_a_profile_is_made_from_weather_with_its_source(path, capsys):
    assert main(["profile", path, "--make", "wind", "--capacity-factor-percent", "40", "--json"]) == 0
    reading = json.loads(capsys.readouterr().out)
    assert (reading["layout"], reading["steps"], reading["utc_offset_hours"]) == ("NASA POWER", 72, 0)
    assert reading["series"][0]["mean"] == pytest.approx(0.4, abs=0.001)
    assert "cells some 50 km wide" in " ".join(reading["notes"])
    assert main(["profile", path, "--make", "solar", "--mount", "tracking"]) == 0
    assert "Single-axis trackers" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "add --make wind or --make solar"),
        (["--tilt-deg", "20"], "--tilt-deg needs --make"),
        (["--make", "wind", "--tilt-deg", "20"], "--tilt-deg is not for --make wind"),
        (["--make", "solar", "--latitude", "20"], "together"),
        (["--make", "wind", "--losses-percent", "nan"], "Losses: "),
    ],
)
def test_a_flag_that_cannot_work_is_named(path, capsys, flags, message):
    assert main(["profile", path, *flags]) == 2
    assert message in capsys.readouterr().err
