import numpy as np
import pytest

from core.cases.examples import EXAMPLES, load_example
from core.check import check
from core.series.profiles import is_synthetic
from scripts.make_examples import BUILDERS


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_is_clean_and_is_what_its_script_makes(key):
    case, made = load_example(key), BUILDERS[key]()
    assert not [problem for problem in check(case) if problem.severity != "note"]
    assert (len(case.profiles), case.profiles.step_hours()) == (1344, 0.5)
    assert all(map(is_synthetic, case.profiles.columns))
    assert all(case.tables[sheet] == rows for sheet, rows in made.tables.items())
    assert np.array_equal(case.profiles.time, made.profiles.time)
    for name, values in made.profiles.columns.items():
        assert case.profiles.columns[name] == pytest.approx(values, abs=1.1e-4)
