"""Comparisons are fair: the same origins, the same period, and the kind of interval that was asked for."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense

import tsbook as ts
from tsbook.theory.model import given as given_values

BEER = ts.load("beer_quarterly")[-40:]


def fails_before(count):
    def forecaster(past):
        if len(past) < count:
            raise ValueError("too short")
        return [past.iloc[-1]]

    return forecaster


def test_methods_are_scored_on_the_origins_that_they_share():
    scores = ts.rolling_origin(BEER, {"late": fails_before(36), "never": fails_before(99)}, first=20)
    assert_allclose(scores.table.loc[["late", "naive"], "mae"], BEER.diff()[36:].abs().mean())
    assert scores.table.loc["never"].isna().all() and len(scores.skipped) == 16 + 20


def test_the_scores_by_horizon_are_those_of_each_step():
    scores = ts.rolling_origin(BEER, {"walk": ts.ARIMA(d=1, sigma2=900)}, 2, first=30)
    errors, half = BEER.diff(2)[31:], 1.959964 * 30 * np.sqrt(2)
    miss, unit = (errors.abs() - half).clip(0), BEER[:30].diff(4).abs().mean()
    expected = [np.sqrt((errors**2).mean()), errors.abs().mean(), errors.abs().mean() / unit]
    assert_allclose(
        scores.by_horizon.loc["walk", 2], [*expected, (miss == 0).mean(), 2 * half + 40 * miss.mean()]
    )
    assert scores.rmse.loc[2, "walk"] == scores.by_horizon.loc[("walk", 2), "rmse"]


@pytest.mark.parametrize(
    "function", [partial(ts.holt_winters, trend=None), partial(ts.select, max_order=0), ts.decompose]
)
def test_every_function_that_asks_for_the_period_gets_it(function):
    dated, bare = (
        ts.rolling_origin(y, function, 2, first=38, period=period, interval="plug-in").table
        for y, period in [(BEER, None), (BEER.to_numpy(), 4)]
    )
    assert_allclose(bare, dated)


def test_there_is_a_benchmark_for_each_season_and_it_follows_the_clock():
    times = pd.date_range("2024-03-10", periods=24 * 24, freq="h", tz="Europe/London")
    y = pd.Series(times.hour**2 + 100.0 * times.day_of_week, times)
    table = ts.rolling_origin(y, lambda past, h: np.zeros(h), 30, step=7).table
    assert table.loc["seasonal naive, 168", "mae"] == 0 < table.loc["seasonal naive", "mae"]


@settings(max_examples=30)
@given(dense.models(differences=1), st.sampled_from([0, 0.02, 0.3]))
def test_the_past_that_a_forecast_leaves_out_changes_nothing(model, share):
    y = model.simulate(3000).to_numpy(copy=True)
    y[30:][np.random.RandomState(0).uniform(size=2970) < share] = np.nan
    mean, se = given_values(model, y).ahead(5)
    means, variances = given_values(model, np.append(y, [np.nan] * 5)).predictions()
    assert_allclose((mean - means[-5:]) / se, 0, atol=1e-6)
    assert_allclose(se**2, variances[-5:], rtol=1e-8)


@pytest.mark.parametrize("shown", [True, False])
def test_one_bar_shows_the_progress_if_it_is_asked_for(shown, monkeypatch, capsys):
    monkeypatch.setattr("tsbook.display.progress.PATIENCE", 0)
    ts.rolling_origin(BEER, partial(ts.select, max_order=0), first=38, progress=shown)
    printed = capsys.readouterr().err
    assert ("origins" in printed) == shown and "models" not in printed and "steps" not in printed
