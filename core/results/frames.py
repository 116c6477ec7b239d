"""A plan as DataFrames."""

import pandas as pd

from core.plan import Plan
from core.results.tables import tables


def frames(plan: Plan) -> dict[str, pd.DataFrame]:
    """links, electrolysers, svcs, costs, periods, binding_limits, runners_up and series, of `plan.shown`.

    The rows of `costs` add up to the NPV. `series` is indexed by (period, time), with columns (sheet, item, quantity).
    """
    found = {
        name: pd.DataFrame(list(table.rows), columns=[column.name for column in table.columns])
        for name, table in tables(plan).items()
    }
    steps, series = plan.shown.steps, plan.shown.series
    periods = [steps.period_names[period] for period in steps.period]
    index = pd.MultiIndex.from_arrays([periods, steps.time], names=["period", "time"])
    columns = pd.MultiIndex.from_tuples(sorted(series), names=["sheet", "item", "quantity"])
    return found | {"series": pd.DataFrame(dict(series), index=index, columns=columns)}
