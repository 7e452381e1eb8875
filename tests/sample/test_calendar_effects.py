"""Calendar regressors and seasonal plots, against Python's own calendar."""

import calendar

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tsbook as ts


@given(st.integers(1900, 2100), st.integers(1, 12), st.sampled_from(["periods", "starts", "ends"]))
def test_trading_days_and_leap_years_are_counted_however_a_month_is_dated(year, month, dated):
    months = pd.period_range(end=f"{year}-{month}", periods=5, freq="M")[:-1]
    times = {
        "periods": months,
        "starts": months.to_timestamp(),
        "ends": months.to_timestamp(how="end").normalize(),
    }[dated]
    counts = np.count_nonzero(calendar.monthcalendar(year, month), axis=0)
    assert_allclose(ts.trading_days(times, 1, each=True).iloc[-1], counts[:6] - counts[6])
    assert ts.trading_days(times, 1).iloc[-1, 0] == counts[:5].sum() - 2.5 * counts[5:].sum()
    assert ts.leap_year(times, 1).iloc[-1, 0] == (counts.sum() == 29)


def test_a_quarter_is_the_sum_of_its_months_and_easter_moves_between_two():
    months, quarters = (
        pd.period_range("2016-01", "2018-12", freq="M"),
        pd.date_range("2016-03-31", periods=12, freq="QE"),
    )
    assert_allclose(
        ts.trading_days(months).to_numpy().reshape(-1, 3).sum(axis=1), ts.trading_days(quarters).iloc[:, 0]
    )
    # Easter Sunday was on 27 March 2016, 16 April 2017 and 1 April 2018.
    assert ts.easter(quarters)["Easter"].tolist() == [1, 0, 0, 0, 0, 1, 0, 0, 0.5, 0.5, 0, 0]


def test_a_holiday_marks_its_hours_its_day_and_its_week():
    hours = pd.date_range("2024-03-30", periods=72, freq="h", tz="Europe/London")
    assert ts.holidays(hours, ["2024-03-31"])["holiday"].tolist() == (hours.day == 31).tolist()
    for freq, label in [("D", "2024-12-25"), ("W-SUN", "2024-12-29"), ("W-MON", "2024-12-23")]:
        marked = ts.holidays(pd.date_range("2024-11-01", "2025-01-31", freq=freq), "25 Dec 2024")["holiday"]
        assert marked[label] == marked.sum() == 1


def test_fourier_terms_for_a_day_and_a_week_go_together_either_way():
    y = ts.load("electricity")[:400]
    both = ts.fourier(y, [2, 8])
    apart = pd.concat([ts.fourier(y, 2, 24), ts.fourier(y, 8, 168)], axis=1)
    assert (both.shape[1], apart.shape[1]) == (18, 20)
    assert ts.fit(y, (1, 0, 0), regressors=apart).aicc == pytest.approx(
        ts.fit(y, (1, 0, 0), regressors=both).aicc
    )


def test_the_plots_put_each_value_in_its_season():
    y = ts.load("airline")["1949-03":"1951-06"]
    ax = ts.seasonal_plot(y)
    assert_allclose(ax.lines[0].get_ydata(), [np.nan, np.nan, *y["1949"]])
    assert [label.get_text() for label in ax.get_xticklabels()][:3] == ["Jan", "Feb", "Mar"]
    assert_allclose(ts.subseries_plot(y).lines[3].get_ydata(), y[y.index.month == 4])
    assert_allclose(ts.lag_plot(y, [12])[0].lines[1].get_xydata(), np.column_stack([y[:-12], y[12:]]))
    week = ts.seasonal_plot(ts.load("electricity"), 168)
    assert [(x, text.get_text()) for x, text in zip(week.get_xticks(), week.get_xticklabels(), strict=True)][
        5
    ] == (120, "Sat")
