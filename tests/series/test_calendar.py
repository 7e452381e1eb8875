"""Any index is made regular, and then continued. pandas' own ranges give the expected times."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsbook as ts
from tsbook.series.calendar import future
from tsbook.series.check import as_series
from tsbook.series.seasons import season_length


def dates(start, freq, **options):
    return pd.date_range(start, periods=66, freq=freq, **options)


CALENDARS = {
    "years": (pd.Index(np.arange(1900, 1966), name="year"), 1),
    "censuses": (pd.Index(np.arange(1300, 1960, 10), name="year"), 1),
    "tenths": (pd.Index(np.arange(66) / 10), 1),
    "months": (pd.period_range("2019-03", periods=66, freq="M"), 12),
    "every other month": (pd.period_range("2019-03", periods=132, freq="M")[::2], 6),
    "two-month periods": (pd.period_range("2019-03", periods=66, freq="2M"), 6),
    "fiscal quarters": (pd.period_range("2019Q2", periods=66, freq="Q-MAR"), 4),
    "year periods": (pd.period_range("1950", periods=66, freq="Y"), 1),
    "week periods": (pd.period_range("2019-01-01", periods=66, freq="W"), 52),
    "day periods": (pd.period_range("2019-01-01", periods=66, freq="D"), 7),
    "hour periods": (pd.period_range("2019-01-01", periods=66, freq="h"), 24),
    "month starts": (dates("2019-01-01", "MS"), 12),
    "month ends": (dates("2019-01-31", "ME"), 12),
    "last working days": (dates("2019-01-31", "BME"), 12),
    "mid-months": (dates("2019-01-15", pd.DateOffset(months=1)), 12),
    "quarter ends": (dates("2019-03-31", "QE"), 4),
    "year starts": (dates("1950-01-01", "YS"), 1),
    "weeks": (dates("2019-01-04", "W-FRI"), 52),
    "four weeks": (dates("2019-01-04", "28D"), 13),
    "days": (dates("2020-02-01", "D"), 7),
    "days at nine": (dates("2020-02-01 09:00", "D"), 7),
    "working days": (dates("2019-01-02", "B"), 5),
    "six-day weeks": (dates("2019-01-02", pd.offsets.CDay(weekmask="Mon Tue Wed Thu Fri Sat")), 6),
    "hours": (dates("2019-01-01", "h"), 24),
    "quarter hours": (dates("2019-01-01", "15min"), 96),
    "hours over a clock change": (dates("2019-10-26", "h", tz="Europe/Berlin"), 24),
    "days over a clock change": (dates("2019-03-01", "D", tz="America/New_York"), 7),
    "trading days in a zone": (dates("2019-03-01", "B", tz="America/New_York"), 5),
    "durations": (pd.timedelta_range(0, periods=66, freq="30min"), 48),
}


def assert_same_times(found, expected):
    if expected.dtype == float:
        np.testing.assert_allclose(found, expected, atol=1e-12)
    else:
        assert list(found) == list(expected)


@pytest.mark.parametrize("name", CALENDARS)
def test_an_index_is_continued_and_knows_its_season(name):
    index, season = CALENDARS[name]
    for given_index in (index[:60], pd.Index(list(index[:60]))):
        y = as_series(pd.Series(np.arange(60.0), given_index))
        assert_same_times(ts.ARIMA(phi=[0.5]).forecast(y, 6).mean.index, index[60:])
        assert season_length(y.index) == season


@given(st.sampled_from(list(CALENDARS)), st.sets(st.integers(1, 58), max_size=5), st.randoms())
def test_shuffled_rows_are_sorted_and_skipped_times_are_missing(name, skipped, random):
    index = CALENDARS[name][0]
    rows = [row for row in range(60) if row not in skipped]
    random.shuffle(rows)
    y = as_series(pd.Series(rows, index[rows]), missing=True)
    np.testing.assert_array_equal(y, [np.nan if row in skipped else row for row in range(60)])
    assert_same_times(y.index, index[:60])
    assert_same_times(future(y.index, 6), index[60:])


@pytest.mark.parametrize(
    "labels, following",
    [
        (["2019-10", "2019-11", "2019-12"], "2020-01"),
        (["2019 Q2", "2019 Q3", "2019 Q4"], "2020Q1"),
        (["2017", "2018", "2019"], "2020"),
        (["29/12/2019", "30/12/2019", "31/12/2019"], "2020-01-01 00:00:00"),
        ([datetime.date(2019, month, 1) for month in (10, 11, 12)], "2020-01-01 00:00:00"),
        ([201911, 201912, 202001], "2020-02"),
        ([2019.75, 2019.833, 2019.917], "2020-01"),
        ([2019.25, 2019.5, 2019.75], "2020Q1"),
        (pd.to_datetime(["2018-02-28", "2018-03-29", "2018-04-30"]), "2018-05"),
        (["a", "b", "c"], "3"),
    ],
)
def test_other_labels_are_continued(labels, following):
    y = as_series(pd.Series([1, 2, 4], labels))
    assert str(future(y.index, 1)[0]) == following


def test_reversed_row_numbers_keep_the_new_order_and_named_years_are_sorted():
    assert as_series(pd.Series([1, 2, 4])[::-1]).tolist() == [4, 2, 1]
    assert as_series(pd.Series([1, 2, 4], pd.Index([2021, 2020, 2019], name="year"))).tolist() == [4, 2, 1]


@pytest.mark.parametrize(
    ("labels", "as_times"),
    [([2021, 2020, 2019], [4, 2, 1]), ([0, 1, 3], [1, 2, np.nan, 4]), ([5, 7, 8], [1, np.nan, 2, 4])],
)
def test_row_labels_that_would_move_the_rows_are_a_question(labels, as_times):
    y = pd.Series([1, 2, 4], labels)
    with pytest.raises(ts.InputError, match="row labels"):
        as_series(y, missing=True)
    np.testing.assert_array_equal(as_series(y.rename_axis("time"), missing=True), as_times)


def test_a_weekly_figure_moved_by_a_holiday_keeps_its_week():
    fridays = pd.date_range("2019-03-01", periods=12, freq="W-FRI")
    moved = fridays.where(fridays != "2019-04-19", pd.Timestamp("2019-04-18"))
    assert list(as_series(pd.Series(range(12), moved)).index) == list(fridays)


@pytest.mark.parametrize(
    "labels, cause",
    [
        ([2001, 2002, 2002], "2002 appears more than once"),
        ([2001, 2002, 20030], "from 2002 to 20030"),
        ([0, 1, 10**17], "missing values in all"),
        ([0.5, 1.0, np.inf], "infinite"),
        (pd.to_datetime(["2019-01-01", None, "2019-01-03"]), "number 2 has no date"),
        (pd.to_datetime(["2019-01-01 10:00", "2019-01-01 10:47", "2019-01-01 13:01"]), "not evenly spaced"),
        (["2019-01", "2019-02", "total"], "'total' is not a date"),
        (["01/02/2019", "01/03/2019", "01/04/2019"], "could be 2019-02-01 or 2019-01-02"),
        (pd.MultiIndex.from_product([[2019], [1, 2, 3]]), "2 levels"),
    ],
)
def test_a_faulty_index_is_refused(labels, cause):
    with pytest.raises(ts.InputError, match=cause):
        as_series(
            pd.Series([1, 2, 4], pd.Index(labels, name="t") if isinstance(labels, list) else labels),
            missing=True,
        )


def test_one_time_off_the_beat_does_not_halve_the_step():
    with pytest.raises(ts.InputError, match="1990 to 1995"):
        as_series(pd.Series(range(11), [*range(1900, 2000, 10), 1995]).rename_axis("year"), missing=True)


def test_a_horizon_past_the_last_date_is_refused():
    with pytest.raises(ts.InputError, match="shorten the horizon"):
        future(pd.date_range("2000", periods=3, freq="YS"), 9000)
