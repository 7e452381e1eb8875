"""Opening hours, two dates a month, holidays and summer time. pandas' own ranges give the expected times."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import tsbook as ts
from tsbook.series.calendar import future
from tsbook.series.check import as_series
from tsbook.series.seasons import season_length


def opening(first, last, step, days=5, start="2024-02-19", zone=None):
    """Six weeks, over the day on which New York's clocks change."""
    every = pd.date_range(start, periods=pd.Timedelta(days=42) // pd.Timedelta(step), freq=step)
    every = every[every.indexer_between_time(first, last)]
    return every[every.day_of_week < days].tz_localize(zone)


def monthly(*days):
    months = pd.period_range("2019-01", periods=40, freq="M")
    return pd.DatetimeIndex(
        [m.start_time.replace(day=min(day, m.days_in_month)) for m in months for day in days]
    )


EXCHANGE, OFFICE = (
    opening("09:30", "15:30", "30min", zone="America/New_York"),
    opening("09:00", "16:00", "1h"),
)
SHOP = opening("09:00", "16:00", "1h", 6)
TIMETABLES = {
    "1st and 15th": (pd.date_range("2019", periods=80, freq="SMS"), 24),
    "15th and last": (pd.date_range("2019", periods=80, freq="SME"), 24),
    "1st and 16th": (monthly(1, 16), 24),
    "5th and 20th": (monthly(5, 20), 24),
    "15th and 30th": (monthly(15, 30), 24),
    "business hours": (pd.date_range("2024-01-03 13:00", periods=200, freq="bh"), 8),
    "an exchange": (EXCHANGE, 13),
    "an exchange in UTC": (EXCHANGE.tz_convert("UTC"), 13),
    "fourteen hours": (opening("08:00", "21:00", "1h", 7), 14),
    "a lunch break": (OFFICE[OFFICE.hour != 12], 7),
    "every day": (opening("10:00", "17:00", "1h", 7), 8),
    "short Saturdays": (SHOP[(SHOP.day_of_week < 5) | (SHOP.hour < 13)], 44),
    "six-hourly by the local clock": (opening("00:00", "23:00", "6h", 7, zone="America/New_York"), 4),
}


@pytest.mark.parametrize("name", TIMETABLES)
def test_a_timetable_is_continued_and_knows_its_season(name):
    index, season = TIMETABLES[name]
    past, values = index[:-20], np.arange(len(index) - 20.0)
    text = pd.Series(values, past, name="x").rename_axis("time").to_csv().encode()
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        read = ts.read_series(text)
    for y in (as_series(pd.Series(values, past)), as_series(pd.Series(values, list(past))), as_series(read)):
        assert_array_equal(y, values)
        found = ts.ARIMA([0.5]).forecast(y, 20).mean.index
        assert list(found.tz_localize("UTC") if index.tz and not found.tz else found) == list(index[-20:])
        assert season_length(y.index) == season


@given(st.sampled_from(list(TIMETABLES)), st.sets(st.integers(1, 58), max_size=5), st.randoms())
def test_a_time_skipped_from_a_timetable_is_missing(name, skipped, random):
    index = TIMETABLES[name][0]
    rows = [row for row in range(len(index) - 6) if row not in skipped]
    random.shuffle(rows)
    y = as_series(pd.Series(rows, index[rows]), missing=True)
    assert_array_equal(y, [np.nan if row in skipped else row for row in range(len(index) - 6)])
    assert list(y.index.append(future(y.index, 6))) == list(index)
    assert as_series(y, missing=True).equals(y)


@pytest.mark.parametrize("freq", ["SMS", "SME"])
def test_a_pay_day_moved_by_a_weekend_keeps_its_place(freq):
    due = pd.date_range("2019-06", periods=60, freq=freq)
    paid = due.map(pd.offsets.BDay().rollback)
    assert list(as_series(pd.Series(range(60), paid)).index) == list(due)


def test_a_time_outside_the_opening_hours_is_named():
    with pytest.raises(ts.InputError, match="2024-02-21 03:00:00 is outside the hours"):
        ts.acf(pd.Series(range(len(OFFICE) + 1), OFFICE.insert(0, pd.Timestamp("2024-02-21 03:00"))))


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Berlin", "Australia/Sydney", "America/Chicago"])
@pytest.mark.parametrize("freq", ["D", "B", "W-MON", "MS"])
def test_local_midnights_in_utc_keep_their_dates(zone, freq):
    local = pd.date_range("2022-03-01", periods=63, freq=freq, tz=zone)
    y = pd.Series(np.arange(60.0), local[:60].tz_convert("UTC"))
    read = ts.read_series(y.to_csv().encode())
    for found in (as_series(y, missing=True), as_series(y.tz_localize(None), missing=True), read):
        assert_array_equal(found, y)
        ahead = future(found.index, 3)
        assert list((ahead.to_timestamp() if freq == "MS" and found is read else ahead).date) == list(
            local[60:].date
        )


@pytest.mark.parametrize(
    ("zone", "start"),
    [("Europe/Paris", "2023-03-22"), ("America/Toronto", "2023-11-01"), ("America/St_Johns", "2023-03-08")],
)
def test_a_file_whose_offsets_change_follows_the_local_clock(zone, start):
    hours = pd.date_range(start, periods=240, freq="h", tz=zone)
    y = ts.read_series(pd.Series(10.0 + 5 * (hours.hour == 8), hours).to_csv().encode())
    assert list(y.index) == list(hours) and list(y.index.hour) == list(hours.hour)
    assert ts.decompose(y, kind="additive").indices[9] == pytest.approx(5 * 23 / 24, abs=0.01)


DAYS = pd.bdate_range("2023-01-03", periods=124).delete([9, 34, 68, 104])
WALK = 100 + np.random.RandomState(1).standard_normal(224).cumsum()
OPEN = OFFICE[(OFFICE.day != 23) & (OFFICE.day != 11)]
LONG_DAYS = opening("08:00", "21:00", "1h", 7)[:224]


@pytest.mark.parametrize(
    "y",
    [
        pd.Series(WALK[:120], DAYS),
        pd.Series(WALK[:120], DAYS.tz_localize("America/New_York")),
        pd.Series(WALK[:120], DAYS.to_period("D")),
        pd.Series(WALK[:120], DAYS).asfreq("B"),
        pd.Series(WALK[:120], DAYS).asfreq("D"),
        pd.Series(WALK, OPEN),
        pd.Series(WALK, LONG_DAYS),
    ],
)
def test_a_method_that_needs_an_unbroken_run_steps_over_holidays(y):
    rows = y.dropna().to_numpy()
    assert ts.adf_test(y).statistic == ts.adf_test(rows).statistic
    assert_array_equal(ts.exponential_smoothing(y).level.dropna(), ts.exponential_smoothing(rows).level)
    assert_allclose(ts.fit(y, (1, 1, 0), method="burg").coef, ts.fit(rows, (1, 1, 0), method="burg").coef)


def test_the_likelihood_leaves_a_holiday_out():
    y = pd.Series(WALK[:120], DAYS)
    spans = np.busday_count(DAYS[:-1].to_numpy("M8[D]"), DAYS[1:].to_numpy("M8[D]"))
    assert ts.fit(y, (0, 1, 0), mean=False).sigma2 == pytest.approx(np.mean(np.diff(y) ** 2 / spans))


@pytest.mark.parametrize(
    "y",
    [
        pd.Series(WALK[:120], DAYS).drop(DAYS[40:51]),
        pd.Series(WALK, pd.date_range("2023", periods=224)).drop("2023-02-03"),
        pd.Series(WALK[:40], pd.date_range("2023-01-02", periods=40, freq="h")).drop("2023-01-02 20:00"),
    ],
)
def test_any_other_gap_is_no_holiday(y):
    with pytest.raises(ts.InputError, match="missing value"):
        ts.adf_test(y)


def test_the_pacf_of_prices_on_trading_days():
    days = pd.bdate_range("2023-01-03", periods=233).delete([9, 34, 68, 104, 119, 130, 174, 200, 210])
    assert_allclose(ts.pacf(pd.Series(WALK, days), 60), ts.pacf(WALK, 60))
    assert_allclose(ts.pacf(pd.Series(WALK, OPEN), 200), ts.pacf(WALK, 200))
