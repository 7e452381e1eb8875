"""Bootstrap and empirical intervals."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tsbook as ts

KINDS = ["bootstrap", "empirical"]
LAKE = ts.load("lake_huron")
NOISE = np.random.RandomState(0).standard_normal(400)


def multipliers(forecast):
    return forecast.table[["lower", "upper"]].sub(forecast.mean, axis=0).div(forecast.se, axis=0).to_numpy()


def test_the_bootstrap_of_a_mean_comes_near_students_interval():
    """For n normal values the exact multiplier of the ML sigma is t(n-1) sqrt((n+1)/(n-1))."""
    fit = ts.fit(stats.norm.ppf((np.arange(12) + 0.5) / 12), (0, 0, 0))
    found = [multipliers(fit.forecast(1, 0.8, interval="bootstrap", seed=seed))[0] for seed in range(6)]
    exact = stats.t.ppf(0.9, 11) * np.sqrt(13 / 11)  # 1.48, where the plug-in has 1.28
    assert_allclose(np.mean(found, axis=0), [-exact, exact], rtol=0.07)


def test_the_bootstrap_allows_for_an_estimated_drift():
    """A random walk's error h steps on has variance sigma^2 (h + h^2 / n)."""
    fit = ts.fit(NOISE[:101].cumsum(), (0, 1, 0))
    found = multipliers(fit.forecast(300, interval="bootstrap"))[-1]
    assert_allclose(found, [-1.96 * 2, 1.96 * 2], rtol=0.2)


def test_the_bootstrap_follows_skewed_shocks():
    shocks = np.random.RandomState(1).permutation(stats.expon.ppf((np.arange(400) + 0.5) / 400))
    found = multipliers(ts.fit(shocks, (1, 0, 0)).forecast(1, interval="bootstrap"))[0]
    assert_allclose(found, stats.expon.ppf([0.025, 0.975]) - 1, rtol=0.12)


def test_the_bootstrap_mends_the_coverage_of_a_short_persistent_series():
    model, chances = ts.ARIMA([0.9]), []
    for seed in range(20):
        y = model.simulate(30, seed)
        fit, truth = ts.fit(y, (1, 0, 0), method="burg"), model.forecast(y, 10).table.iloc[-1]
        ends = [fit.forecast(10, interval=kind).interval().iloc[-1] for kind in ("plug-in", "bootstrap")]
        chances.append(np.diff(stats.norm.cdf(ends, truth["mean"], truth["se"])))
    plug_in, bootstrap = np.mean(chances, axis=0)
    assert plug_in < 0.85 and bootstrap > 0.88


def test_the_bootstrap_doubts_an_ma_root_on_the_unit_circle():
    """Such a fit claims that every shock wears off, and so would its own refits."""
    model, chances = ts.ARIMA(theta=[-0.7], d=1), []
    for y in (model.simulate(40, seed) for seed in range(12)):
        if (fit := ts.fit(y, (0, 1, 1))).model.theta[0] < -0.999:
            truth = model.forecast(y, 10).table.iloc[-1]
            ends = fit.forecast(10, interval="bootstrap").interval().iloc[-1]
            chances.append(np.ptp(stats.norm.cdf(ends, truth["mean"], truth["se"])))
    assert len(chances) >= 3 and np.mean(chances) > 0.85


def test_the_empirical_interval_of_a_random_walk_by_hand():
    y = NOISE[:20].cumsum() + 40 * (np.arange(20) > 16)  # with a break, which counts as 5
    forecast = ts.fit(y, (0, 1, 0), mean=False).forecast(2, interval="empirical")
    for h in (1, 2):
        sizes = [
            abs(y[n + h - 1] - y[n - 1]) / np.sqrt(h * np.mean(np.diff(y[:n]) ** 2))
            for n in range(10, 21 - h)
        ]
        scale = np.mean([*np.minimum(sizes, 5), *[1.5] * 5])
        assert_allclose(multipliers(forecast)[h - 1], scale * stats.t.ppf([0.025, 0.975], 4))
    assert "10 earlier origins" in repr(forecast) and "95% empirical intervals" in repr(forecast)


def test_a_short_series_gets_a_stated_fallback_or_a_remedy_that_works():
    fit = ts.fit([3, 5, 4, 8], (1, 0, 0))
    with pytest.raises(ts.InputError, match='at least 10 residuals.*interval="empirical"'):
        fit.forecast(3, interval="bootstrap")
    forecast = fit.forecast(3, interval="empirical")
    assert "fewer than 5 past errors" in repr(forecast)
    assert multipliers(forecast)[-1, 1] == pytest.approx(1.5 * stats.t.ppf(0.975, 4))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "method", ["css", "yule-walker", "burg", "innovations", "hannan-rissanen", "moments"]
)
def test_every_estimator_has_every_kind(method, kind):
    order = (1, 0, 0) if method in ("yule-walker", "burg") else (0, 0, 1)
    fit = ts.fit(NOISE[1:] + 0.4 * NOISE[:-1], order, method=method)
    forecast = fit.forecast(3, interval=kind)
    pd.testing.assert_frame_equal(forecast.table[["mean", "se"]], fit.forecast(3).table[["mean", "se"]])
    # The model is nearly right, so the bootstrap is near 1.96, and the other near 0.9 times t's 2.78.
    assert_allclose(np.abs(multipliers(forecast)), 1.96 if kind == "bootstrap" else 2.5, rtol=0.2)


@pytest.mark.parametrize("kind", KINDS)
def test_seasons_regressors_a_transform_and_gaps_together(kind):
    y, x = ts.load("beer_quarterly").iloc[:60], pd.DataFrame({"step": np.arange(64) > 40}, dtype=float)
    y.iloc[[0, 20, 58]] = np.nan
    shape = {"order": (0, 1, 1), "seasonal_order": (0, 1, 0, 4), "regressors": x[:60], "transform": "log"}
    ahead = {"regressors": x[60:].to_numpy(), "bias_adjust": True}
    fit = ts.fit(y, **shape)
    forecast = fit.forecast(4, 0.9, interval=kind, **ahead)
    assert forecast.mean.equals(fit.forecast(4, **ahead).mean)
    assert forecast.explain() == fit.forecast(4, **ahead).explain()
    assert (np.abs(np.abs(multipliers(forecast.transformed)) - 2) < 0.8).all()
    # Units change nothing, and one forecast holds the intervals at every level.
    other = pickle.loads(pickle.dumps(ts.fit(1000 * y, **shape).forecast(4, 0.5, interval=kind, **ahead)))
    assert_allclose(other.interval(0.9), 1000 * forecast.interval(), rtol=1e-4)


def test_the_bootstrap_allows_for_a_regressor_carried_far_beyond_the_data():
    x = np.append(NOISE[100:200], 30)
    forecast = ts.fit(NOISE[:100], (0, 0, 0), regressors=x[:100]).forecast(
        1, 0.8, x[100:], interval="bootstrap"
    )
    leverage = 0.01 + (30 - x[:100].mean()) ** 2 / (100 * x[:100].var())
    assert_allclose(np.abs(multipliers(forecast)), 1.28 * np.sqrt(1 + leverage), rtol=0.25)


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_and_not_the_horizon_settles_an_interval(kind):
    fit = ts.fit(LAKE, (1, 0, 0), method="burg")
    short, long, other = (fit.forecast(h, interval=kind, seed=seed) for h, seed in [(2, 5), (6, 5), (2, 6)])
    assert_allclose(short.table, long.table[:2], rtol=1e-12)
    assert short.table.equals(other.table) == (kind == "empirical")


def test_rolling_origin_scores_the_intervals():
    """The interval is y +- 1.2816. Of the steps 0.5, 3 and -2, two miss, by 1.7184 and 0.7184."""
    table = ts.rolling_origin([0, 1, 1.5, 4.5, 2.5], ts.ARIMA(d=1), first=2, level=0.8).table
    assert_allclose(
        table.loc["model", ["coverage", "interval_score"]], [1 / 3, 2.5631 + 24.369 / 3], rtol=1e-4
    )
    assert np.isnan(table.loc["naive", "interval_score"])


def test_rolling_origin_takes_a_kind_of_interval():
    fit = ts.fit(LAKE.iloc[:-1], (1, 0, 0))
    lower, upper = fit.forecast(1, interval="empirical").interval().iloc[0]
    table = ts.rolling_origin(LAKE, {"AR": fit}, first=97, interval="empirical").table
    assert table.loc["AR", "interval_score"] == pytest.approx(upper - lower)


def test_a_full_search_tries_every_order_and_finds_the_best():
    beer = ts.load("beer_quarterly").iloc[:40]
    assert len(ts.select(beer, d=0, seasonal_d=1, max_order=0, stepwise=False).table) == 3 * 3 * 2
    chosen = ts.select(LAKE, d=0, max_order=2, stepwise=False)
    assert len(chosen.table) == 3 * 3 * 2 and chosen.best.name == "ARIMA(1,0,1) with mean"
    with pytest.raises(ts.InputError, match="limit is 2,000"):
        ts.select(LAKE, max_order=50, stepwise=False)
