"""Scores, against arithmetic done by hand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsbook as ts

MONTHS = pd.period_range("2020-01", periods=17, freq="M")
Y = pd.Series(
    [*range(12), 2, 5, 6, 20, 9], MONTHS, float
)  # the seasonal naive errors of the past are 2 and 4
FORECAST = ts.ARIMA(d=1).forecast(Y[:14], 3, 0.8)  # 5, within 1.28155 sqrt(h) either way
HALF = 1.2815516 * np.sqrt([1, 2, 3])
EXPECTED = [np.sqrt(242 / 3), 20 / 3, 20 / 9, 1 / 3, (2 * HALF.sum() + 10 * (19 - HALF[1:].sum())) / 3]


@pytest.mark.parametrize(
    "actual", [Y, Y[14:], Y[::-1], Y.to_timestamp(how="end"), [6, 20, 9], pd.Series([6, 20, 9])]
)
def test_a_forecast_is_scored_by_date(actual):
    score = FORECAST.score(actual)
    assert list(score.index) == ["rmse", "mae", "mase", "coverage", "interval_score"]
    assert_allclose(score, EXPECTED, rtol=1e-6)


def test_only_the_times_that_have_come_are_scored():
    assert FORECAST.score(Y[:15])[["mae", "coverage"]].tolist() == [1, 1]
    assert FORECAST.score(Y.drop(MONTHS[15]))["mae"] == 2.5


def test_a_saved_table_gets_the_same_scores(tmp_path):
    FORECAST.table.to_csv(path := tmp_path / "forecast.csv")
    FORECAST.table[::-1].rename(columns=str.title).to_csv(other := tmp_path / "other.csv", sep=";")
    for table in (path, other, pd.read_csv(path), pd.read_csv(path, index_col=0), FORECAST.table):
        assert_allclose(ts.score(table, Y, 0.8), EXPECTED, rtol=1e-6)
    assert ts.score(FORECAST.table[["mean"]], Y[14:]).dropna().index.tolist() == ["rmse", "mae"]


@pytest.mark.parametrize(
    ("actual", "cause"), [(Y[:14], "none of those times"), (Y.to_numpy(), "17 values for 3")]
)
def test_values_that_cannot_be_matched_are_refused(actual, cause):
    with pytest.raises(ts.InputError, match=cause):
        FORECAST.score(actual)


@pytest.mark.parametrize(
    "times",
    [
        pd.period_range("2010Q1", periods=17, freq="Q-MAR"),
        pd.date_range("2024", periods=17, freq="h", tz="Asia/Tokyo"),
    ],
)
def test_a_saved_table_keeps_its_fiscal_year_or_zone(times, tmp_path):
    y = Y.set_axis(times)
    ts.ARIMA(d=1).forecast(y[:14], 3).table.to_csv(tmp_path / "forecast.csv")
    assert ts.score(tmp_path / "forecast.csv", y)["mae"] == pytest.approx(20 / 3)


def test_months_are_not_scored_against_days():
    with pytest.raises(ts.InputError, match="same periods"):
        ts.ARIMA(d=1).forecast(Y.to_timestamp()[:14], 3).score(Y.to_timestamp().asfreq("D").ffill())
