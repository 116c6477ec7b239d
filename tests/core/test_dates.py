"""The date rules that the case reader and the profile reader share."""

import datetime as dt

import pytest

from core.spreadsheet.dates import day_comes_first, read_stamp
from core.workbook.dates import read_times


@pytest.mark.parametrize(
    ("dates", "day_first"),
    [
        ("01/02 13/02", True),
        ("02/01 02/13", False),
        ("01/02 02/02 03/02 01/08 02/08 03/08", True),
        ("02/01 02/02 02/03 08/01 08/02 08/03", False),
        ("01/02", None),
        ("01/02 01/03 01/07", None),
    ],
)
def test_the_order_needs_an_impossible_date_or_a_run_of_days(dates, day_first):
    by_day, by_month, *_ = zip(*(read_stamp(f"{date}/2040") for date in dates.split()), strict=True)
    assert day_comes_first(by_day, by_month) is day_first


def test_a_time_just_short_of_midnight_and_excel_s_day_number_are_midnight():
    times, unread = read_times([dt.datetime(2039, 12, 31, 23, 59, 59, 997000), 51136, "51135.99999999"])
    assert (times.tolist(), unread) == ([dt.datetime(2040, 1, 1)] * 3, {})
