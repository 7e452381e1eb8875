"""Holt-Winters against R's ``ets``, against its ARIMA twins, and against simulation."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import tsbook as ts

ETS = json.loads((Path(__file__).parents[1] / "reference" / "beyond.json").read_text())
each_r_fit = pytest.mark.parametrize("r", ETS, ids=lambda r: f"{r['series']}-{r['model']}")
BEER = ts.load("beer_quarterly")[-60:]


def like_r(r, **values):
    errors, trend, season = r["model"]
    return ts.holt_winters(
        ts.load(r["series"]),
        "damped" if r["damped"] else {"N": None, "A": "additive"}[trend],
        {"N": None, "A": "additive", "M": "multiplicative"}[season],
        errors={"A": "additive", "M": "relative"}[errors],
        **values,
    )


@each_r_fit
def test_rs_values_give_rs_forecasts(r):
    fit = like_r(r, **r["gains"], start=r["start"])
    n, forecast = len(fit.y), fit.forecast(len(r["mean"]))
    assert fit.fitted.iloc[-5:].tolist() == approx(r["fitted"], rel=1e-9)
    # R leaves out the likelihood's constant, and has estimated what is given here.
    assert fit.loglik == approx(r["loglik"] + n / 2 * (np.log(n / (2 * np.pi)) - 1), abs=1e-6)
    assert fit.sigma2 * n / (n - r["count"]) == approx(r["sigma2"], rel=1e-8)
    assert forecast.mean.tolist() == approx(r["unshocked"], rel=1e-9)


# In two forms, forecast 8.20 departs from its own recursion. With a season and no trend it counts gamma one
# step early, and with a multiplicative season it leaves phi out of the first step.
# Twins and simulation check those.
@pytest.mark.parametrize(
    "r", [r for r in ETS if r["model"] != "ANA" and not (r["damped"] and r["model"] == "MAM")]
)
def test_rs_values_give_rs_intervals(r):
    fit = like_r(r, **r["gains"], start=r["start"])
    fit = replace(fit, _tried=[fit._tried[0]._replace(sigma2=r["sigma2"])])
    made = fit.forecast(len(r["mean"])).table[["mean", "upper"]].to_numpy()
    expected = np.transpose([r["mean"], r["upper"]])
    # Past one period of a multiplicative season, R adds terms of second order.
    exact = fit.period if fit.season == "multiplicative" else len(made)
    np.testing.assert_allclose(made[:exact], expected[:exact], rtol=1e-8)
    np.testing.assert_allclose(made, expected, rtol=1e-3)


@each_r_fit
def test_with_rs_gains_the_start_is_at_least_as_likely_as_rs(r):
    assert like_r(r, **r["gains"]).loglik > like_r(r, **r["gains"], start=r["start"]).loglik - 0.05


@pytest.mark.parametrize(("theta", "trend"), [([-0.6], None), ([-1.2, 0.35], "additive")])
def test_the_gains_are_the_twins_exact_maximum_likelihood_estimates(theta, trend):
    y = ts.ARIMA(theta=theta, d=len(theta)).simulate(70, seed=3)
    twin, arima = ts.holt_winters(y, trend, None).arima, ts.fit(y, (0, len(theta), len(theta)), mean=False)
    assert twin.order == arima.model.order
    assert twin.theta == approx(arima.model.theta, abs=1e-3)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.sampled_from([None, "additive", "damped"]),
    st.sampled_from([None, "additive"]),
    *[st.floats(0.3, 0.6), st.floats(0.05, 0.15), st.floats(0.25, 0.4), st.floats(0.8, 0.98)],
)
def test_the_twin_forecasts_alike(trend, season, alpha, beta, gamma, phi):
    gains = {"beta": trend and beta, "gamma": season and gamma, "phi": phi if trend == "damped" else None}
    y = ts.load("beer_quarterly")
    fit = ts.holt_winters(y, trend, season, alpha=alpha, **gains)
    np.testing.assert_allclose(fit.forecast(9).table, fit.arima.forecast(y, 9).table, rtol=1e-4)


def test_relative_errors_and_a_multiplicative_season_have_no_twin():
    assert ts.holt_winters(BEER, None, "multiplicative").arima is None
    assert ts.holt_winters(BEER, None, None, errors="relative").arima is None


@pytest.mark.parametrize("errors", ["additive", "relative"])
def test_a_multiplicative_seasons_standard_errors_match_simulated_futures(errors):
    fit = ts.holt_winters(
        BEER, "damped", "multiplicative", errors=errors, alpha=0.4, beta=0.1, gamma=0.3, phi=0.9
    )
    (level, slope), seasons = fit.components.iloc[-1, :2], list(fit.components["season"].iloc[-4:])
    futures = []
    for shock in np.random.RandomState(0).normal(0, np.sqrt(fit.sigma2), (13, 40_000)):
        base, season = level + 0.9 * slope, seasons[-4]
        e = shock * (base * season if errors == "relative" else 1)
        futures.append(base * season + e)
        level, slope = base + 0.4 * e / season, 0.9 * slope + 0.1 * e / season
        seasons.append(season + 0.3 * e / base)
    assert fit.forecast(13).se.tolist() == approx(np.std(futures, axis=1), rel=0.02)


def test_the_form_is_chosen_by_aicc():
    t, noise = np.arange(80), np.random.RandomState(1).normal(size=80)
    wave = np.resize([1.0, -2, 3, -2], 80)
    forms = {
        (None, None): noise - np.polyval(np.polyfit(t, noise, 1), t),  # a chance slope can win by AICc
        ("additive", None): t - 20 + noise,
        (None, "additive"): wave + noise,
        ("additive", "multiplicative"): (20 + 3 * t) * (1 + wave / 10 + noise / 50),
    }
    for form, y in forms.items():
        fit = ts.holt_winters(y, period=4)
        assert (fit.trend, fit.season) == form
        k = fit.candidates["k"].iloc[0]
        assert fit.aicc == approx(fit.candidates["aicc"].min())
        assert fit.aicc == approx(-2 * fit.loglik + 2 * k * 80 / (79 - k))


def test_an_automatic_undamped_slope_is_constant_unless_the_evidence_is_decisive():
    t, noise = np.arange(400), np.random.RandomState(2).normal(size=400)
    drift, curve = (ts.holt_winters(y - 50) for y in ((1 + noise[:60]).cumsum(), t + t**2 / 4000 + 2 * noise))
    assert (drift.trend, drift.coef["beta"], drift.arma_count) == ("additive", 0, 1)
    assert drift.refit(t**2 + noise).coef["beta"] == 0
    assert (curve.trend, curve.arma_count) == ("additive", 2)
    assert curve.components["slope"].iloc[-1] == approx(1.2, abs=0.05)  # the mean slope is 1.1
    assert ts.holt_winters(drift.y, beta=0.1).coef["beta"] == 0.1


@pytest.mark.parametrize("scale", [1e-40, 1e6, 1e40])
def test_units_change_nothing(scale):
    fit, scaled = ts.holt_winters(BEER), ts.holt_winters(BEER * scale)
    assert scaled.name == fit.name
    np.testing.assert_allclose(scaled.forecast(8).table / scale, fit.forecast(8).table, rtol=1e-4)


def test_an_additive_form_ignores_the_origin():
    fit, moved = (ts.holt_winters(BEER + shift, "damped", "additive") for shift in (0, -1e5))
    assert (moved.forecast(8).mean + 1e5).tolist() == approx(fit.forecast(8).mean.tolist(), rel=1e-3)


def test_a_missing_value_corrects_nothing_and_widens_the_forecast_after_it():
    values = {"alpha": 0.5, "beta": 0.25, "start": [9, 1]}
    fit = ts.holt_winters([12, None, 17, 18, None], "additive", None, **values)
    assert fit.fitted.tolist()[:3] == [10, 12.5, 14]
    without = ts.holt_winters([12, None, 17, 18], "additive", None, **values)
    np.testing.assert_allclose(fit.forecast(2).table, without.forecast(3).table[1:])
    gappy = BEER.drop(BEER.index[[1, 20, 21]])
    expected = ts.holt_winters(BEER).forecast(4).mean
    assert ts.holt_winters(gappy).forecast(4).mean.tolist() == approx(expected.tolist(), rel=0.02)


def test_an_exact_pattern_is_continued_with_a_warning():
    for y, expected in [(range(1, 21), [21, 22, 23]), ([1, 5, 3, 2] * 6, [1, 5, 3])]:
        fit = ts.holt_winters(y, period=4)
        assert fit.forecast(3).mean.tolist() == approx(expected)
        assert "exactly" in fit.warnings[-1]


def test_a_long_season_starts_from_its_decomposition():
    wave = 10 * np.sin(2 * np.pi * np.arange(208) / 52)
    y = wave + np.random.RandomState(0).normal(size=208)
    fit = ts.holt_winters(pd.Series(y, pd.date_range("2020-01-05", periods=208, freq="W")))
    assert (fit.season, fit.period) == ("additive", 52)
    assert np.abs(fit.forecast(52).mean - wave[:52]).mean() < 0.7


def test_a_given_value_is_kept_and_bounds_the_others():
    fit = ts.holt_winters(BEER, beta=0.3, gamma=0.5)
    assert fit.coef[["beta", "gamma"]].tolist() == [0.3, 0.5]
    assert 0.3 <= fit.coef["alpha"] <= 0.5


def test_gains_that_never_forget_are_pointed_out():
    fit = ts.holt_winters(ts.load("wine"), "additive", "additive", alpha=0.3, beta=0.3, gamma=0.7)
    assert not fit.arima.is_invertible and "grow" in fit.warnings[0]


def test_rolling_origin_refits_the_same_form():
    fit = ts.holt_winters(BEER, None, "additive", gamma=0.2)
    models = {"fit": fit, "function": lambda past: ts.holt_winters(past, None, "additive", gamma=0.2)}
    errors = ts.rolling_origin(BEER, models, 2, step=6).errors
    pd.testing.assert_frame_equal(errors["fit"], errors["function"])


def test_diagnose_takes_off_a_degree_of_freedom_for_each_estimated_gain():
    fit = ts.holt_winters(BEER, "additive", "multiplicative", beta=0.01)
    expected = ts.diagnose(fit.residuals, 10, arma_count=2).table.loc["ljung_box"]
    assert ts.diagnose(fit, 10).table.loc["ljung_box"].tolist() == approx(expected.tolist())


def test_the_result_shows_itself():
    fit = ts.holt_winters(BEER.rename("<b>$x$"), "damped", "additive")
    assert repr(fit).startswith("Holt-Winters: damped trend, additive season, additive errors\nalpha = ")
    assert "phi = " in fit._repr_html_()
    assert [ax.get_ylabel() for ax in fit.plot()] == [r"<b>\$x\$", "slope", "season"]
    assert len(ts.holt_winters(BEER, None, None).plot()) == 1


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (BEER, {"trend": "linear"}, "trend must be one of .*'damped'"),
        (BEER.to_numpy(), {"season": "additive"}, "period=12"),
        (BEER[:7], {"season": "additive"}, "two full periods"),
        (
            BEER[:16].mask(np.arange(16) % 4 == 1).mask(np.arange(16) % 5 == 2),
            {"season": "additive"},
            "in season 1",
        ),
        (BEER - 400, {"season": "multiplicative"}, 'positive values.*season="additive"'),
        (BEER - 400, {"errors": "relative"}, 'positive values.*errors="additive"'),
        (BEER, {"alpha": 30}, "alpha must lie from 0 to 1"),
        (BEER, {"trend": "additive", "phi": 0.9}, 'needs trend="damped"'),
        (BEER.to_numpy(), {"gamma": 0.1}, "period=12"),
        (BEER, {"start": [400]}, "name it"),
        (BEER, {"trend": None, "season": "additive", "start": [400]}, "the level, then 4 seasons"),
        (BEER, {"trend": None, "season": None, "errors": "relative", "start": [-1]}, "fall to zero"),
        ([1, 3, 2, 5], {}, "at least 5 observations"),
        (np.arange(10_001), {}, "limit for Holt-Winters is 10,000"),
    ],
)
def test_a_bad_request_is_refused(y, options, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.holt_winters(y, **options)


@pytest.mark.parametrize("seed", range(20, 32))
def test_a_summer_trade_is_forecast_within_its_range(seed):
    wave = 100 * np.sin(2 * np.pi * np.arange(72) / 12)
    y = np.maximum(1, np.round(wave + np.random.RandomState(seed).normal(0, 10, 72)))
    mean = ts.holt_winters(y, period=12).forecast(12, interval="plug-in").mean
    assert np.abs(mean - np.maximum(1, wave[:12])).max() < 20


@pytest.mark.parametrize(("period", "seed"), [(52, 0), (52, 1), (52, 2), (168, 3), (365, 4)])
def test_a_long_smooth_season_is_found_in_three_periods(period, seed):
    wave = 5 * np.sin(2 * np.pi * np.arange(4 * period) / period)
    fit = ts.holt_winters(
        100 + wave[:-period] + np.random.RandomState(seed).normal(size=3 * period), period=period
    )
    assert np.abs(fit.forecast(period, interval="plug-in").mean - 100 - wave[-period:]).mean() < 0.6


def test_a_long_season_keeps_a_sharp_peak_and_noise_gets_none():
    noise, peak = np.random.RandomState(0).normal(size=208), 30.0 * (np.arange(208) % 52 == 50)
    assert ts.holt_winters(noise + peak, period=52).forecast(52, interval="plug-in").mean.max() == approx(
        30, abs=2
    )
    assert ts.holt_winters(noise, period=52).season is None


def test_a_transform_is_undone_in_the_forecast():
    plain, logged = (
        ts.holt_winters(np.log(BEER), None, "additive"),
        ts.holt_winters(BEER, None, "additive", transform="log"),
    )
    np.testing.assert_allclose(logged.forecast(5).interval(), np.exp(plain.forecast(5).interval()))
    np.testing.assert_allclose(logged.fitted, np.exp(plain.fitted))
