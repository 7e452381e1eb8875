"""Intervals for decompositions and harmonic regressions."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tsbook as ts

AIRLINE = ts.load("airline")


def test_a_harmonic_regressions_own_interval_is_that_of_rs_lm():
    """predict(lm(y ~ t + cos(pi * t / 6) + sin(pi * t / 6)), interval = "prediction"), for 145 and 146."""
    fit = ts.harmonic_regression(AIRLINE, [1 / 12], degree=1)
    forecast = fit.forecast(2, interval="plug-in")
    assert_allclose(forecast.interval(), [[360.8230, 493.0075], [372.2295, 504.5186]], rtol=1e-6)


@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_a_decompositions_own_interval_is_that_of_its_trend_line(kind):
    parts, t = ts.decompose(AIRLINE, kind=kind), np.arange(24)
    line = stats.linregress(t, parts.adjusted.iloc[-24:])
    spread = np.sum((t - t.mean()) ** 2)
    se = line.stderr * np.sqrt(spread * (1 + 1 / 24) + (26 - t.mean()) ** 2)
    half = stats.t.ppf(0.9, 22) * se * (parts.indices[3] if kind == "multiplicative" else 1)
    forecast = parts.forecast(3, 0.8, interval="plug-in")
    assert_allclose(forecast.interval().iloc[2], forecast.mean.iloc[2] + [-half, half])


@pytest.mark.parametrize(
    "method",
    [
        lambda y: ts.decompose(y, 4, "additive", "linear"),
        lambda y: ts.harmonic_regression(y, [0.25, 0.5], degree=1),
    ],
)
def test_the_empirical_interval_allows_for_a_trend_of_the_wrong_shape(method):
    y = np.arange(108.0) ** 2 / 100 + np.tile([3, 0, -1, -2], 27) + ts.ARIMA().simulate(108).to_numpy()
    y[5] = np.nan
    fitted = method(y[:100])
    own, empirical = fitted.forecast(8, interval="plug-in"), fitted.forecast(8)
    assert (own.upper < y[100:]).all() and (y[100:] < empirical.upper).all()
    pd.testing.assert_series_equal(empirical.mean, own.mean)


def test_two_bare_periods_get_the_stated_fallback():
    forecast = ts.decompose(AIRLINE.iloc[:24]).forecast(3, 0.9)
    assert "fewer than 5 past errors" in forecast.note
    assert_allclose((forecast.upper - forecast.mean) / forecast.se, 1.5 * stats.t.ppf(0.95, 4))
