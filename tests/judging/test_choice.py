import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from reference.frozen import FITS
from scipy import stats

import tsbook as ts

LAKE, AIR = ts.load("lake_huron"), ts.load("airline")


def test_compare_gives_the_published_aicc():
    ranked = ts.compare(
        {
            name: ts.fit(LAKE, order, mean="sample")
            for name, order in {"AR": (2, 0, 0), "ARMA": (1, 0, 1)}.items()
        }
    )
    assert list(ranked.table.index) == ["ARMA", "AR"]
    assert_allclose(ranked.table["aicc"], [212.77, 213.54], atol=0.005, rtol=0)
    assert ranked.best.model.order == (1, 0, 1)
    assert [label.get_text() for label in ranked.plot().get_yticklabels()] == ["ARMA", "AR"]


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (LAKE, {"order": (1, 1, 0)}, "differencing"),
        (LAKE, {"transform": "log"}, "transforms"),
        (LAKE[1:], {}, "series"),
    ],
)
def test_likelihoods_of_different_data_are_not_compared(y, options, cause):
    fits = [ts.fit(LAKE, (2, 0, 0)), ts.fit(y, **{"order": (1, 0, 0), **options})]
    with pytest.raises(ts.InputError, match=cause):
        ts.compare(fits)
    with pytest.raises(ts.InputError, match=cause):
        ts.likelihood_ratio(*fits)


def test_the_likelihood_ratio_for_a_trend_matches_r():
    trend = ts.fit(LAKE, (2, 0, 0), regressors=np.arange(98))
    test = ts.likelihood_ratio(trend, ts.fit(LAKE, (2, 0, 0)))
    expected = 2 * (FITS["cases"]["lake_trend"]["loglik"] - FITS["cases"]["lake_ar2"]["loglik"])
    assert_allclose(
        [test.statistic, test.df, test.p_value], [expected, 1, stats.chi2.sf(expected, 1)], rtol=1e-5
    )
    assert "is rejected" in repr(test)


@pytest.mark.parametrize(
    ("smaller", "larger", "outcome"),
    [
        ({"order": (3, 0, 0), "fixed": {"phi2": 0.1}}, {"order": (3, 0, 0)}, 1),
        ({"order": (1, 0, 0), "mean": False}, {"order": (1, 0, 2)}, 3),
        ({"order": (1, 0, 0)}, {"order": (3, 0, 0), "fixed": {"phi2": 0}}, 1),
        ({"order": (1, 0, 0)}, {"order": (3, 0, 0), "fixed": {"phi2": 0.1}}, "not nested"),
        ({"order": (1, 0, 0)}, {"order": (0, 0, 2)}, "not nested"),
        ({"order": (1, 0, 0)}, {"order": (1, 0, 0)}, "not nested"),
        ({"order": (1, 0, 1)}, {"order": (2, 0, 2)}, "cancelling"),
        ({"order": (1, 0, 0), "method": "burg"}, {"order": (2, 0, 0)}, "ml"),
    ],
)
def test_only_nested_models_are_tested(smaller, larger, outcome):
    fits = ts.fit(LAKE, **smaller), ts.fit(LAKE, **larger)
    if isinstance(outcome, int):
        assert ts.likelihood_ratio(*fits).df == outcome
    else:
        with pytest.raises(ts.InputError, match=outcome):
            ts.likelihood_ratio(*fits)


def test_the_likelihood_ratio_test_has_its_size():
    model, rng = ts.ARIMA([0.5]), np.random.default_rng(0)
    series = (model.simulate(150, rng) for _ in range(300))
    p = [ts.likelihood_ratio(ts.fit(y, (1, 0, 0)), ts.fit(y, (2, 0, 0))).p_value for y in series]
    assert stats.kstest(p, "uniform").pvalue > 0.01


def test_ar_order_gives_the_published_choice():
    choice = ts.ar_order(LAKE)
    assert choice.table.index[0] == "AR(2)"
    assert choice.best.aicc == pytest.approx(213.57, abs=0.005)


def test_select_explains_every_candidate():
    search = ts.select(LAKE, progress=False)
    table = search.table
    assert table.index[0] == search.best.name
    assert set(table["note"]) == {"chosen", "larger AICc", "MA root near the unit circle"}
    assert (table.loc[table["note"] == "larger AICc", "aicc"] > search.best.aicc).all()


@pytest.mark.parametrize(
    "truth", [ts.ARIMA([1.0, -0.6], mean=5), ts.ARIMA(theta=[0.6], d=1, mean=1), ts.ARIMA(d=2)]
)
def test_select_finds_a_simulated_model(truth):
    assert ts.select(truth.simulate(600), criterion="bic", progress=False).best.model.order == truth.order


def test_select_takes_gaps_regressors_and_very_short_series():
    x = pd.DataFrame({"t": np.arange(98.0)})
    best = ts.select(LAKE.mask(LAKE.index == 1900), regressors=x, max_order=1, progress=False).best
    assert best.coef["t"] < 0
    assert best.nobs == 97 - best.model.d
    short = ts.select([3, 1, 4, 1, 5], period=4, progress=False)
    assert short.best.model.order == (0, 0, 0)
    assert short.table["note"].str.contains("observations").any()


def test_a_long_search_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr("tsbook.display.progress.PATIENCE", 0)
    ts.select(LAKE, max_order=0)
    assert "models" in capsys.readouterr().err


def test_rolling_origin_scores_by_hand():
    y = np.array([1.0, 5, 2, 7, 4, 8, 3])
    scores = ts.rolling_origin(y, {"mean": lambda past: ts.fit(past, (0, 0, 0))}, h=2, first=4, period=2)
    assert_allclose(scores.errors["mean"], [[0.25, 4.25], [4.2, -0.8]])
    assert_allclose(scores.errors["naive"], [[-3, 1], [4, -1]])
    assert_allclose(scores.errors["seasonal naive"], [[2, 1], [1, -1]])
    assert_allclose(scores.table.loc["naive", ["rmse", "mae", "mase"]], [np.sqrt(27 / 4), 2.25, 1.5])
    assert_allclose(scores.rmse["naive"], [np.sqrt(12.5), 1])
    assert scores.table.loc["mean", "coverage"] == 0.75  # 8 lies just above 3.8 + 1.96 x 2.135


def test_a_fit_is_estimated_afresh_and_never_sees_the_future():
    x = pd.DataFrame({"t": np.arange(98.0)})
    scores = ts.rolling_origin(
        LAKE, {"a": ts.fit(LAKE, (1, 0, 0), regressors=x, transform="log")}, 2, first=96
    )
    honest = ts.fit(LAKE.iloc[:96], (1, 0, 0), regressors=x[:96], transform="log").forecast(
        2, regressors=[96, 97]
    )
    assert_allclose(scores.errors["a"].loc[1970], LAKE.iloc[96:] - honest.mean)


def test_exponential_smoothing_matches_r():
    smooth, r = ts.exponential_smoothing(np.log(ts.load("varve"))), FITS["smoothing"]
    assert (smooth.alpha, smooth.discount) == pytest.approx((r["alpha"], 1 - r["alpha"]), abs=1e-4)
    assert (smooth.residuals**2).sum() == pytest.approx(r["sse"], rel=1e-7)
    forecast = smooth.forecast(3)
    assert_allclose(forecast.mean, r["level"], rtol=1e-4)
    assert_allclose(forecast.se**2, r["sse"] / 633 * (1 + np.arange(3) * r["alpha"] ** 2), rtol=1e-4)
