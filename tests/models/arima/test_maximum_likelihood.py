import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense
from reference.frozen import FITS
from scipy import optimize

import tsbook as ts

LAKE, AIR = ts.load("lake_huron"), np.log(ts.load("airline"))
AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}


def without(y, *positions):
    """With gaps at positions counted from 1, as in fits.R."""
    return y.mask(np.isin(np.arange(1, len(y) + 1), positions))


CASES = {
    "lake_ar2": (LAKE, {"order": (2, 0, 0)}),
    "lake_arma": (LAKE, {"order": (1, 0, 1)}),
    "lake_trend": (LAKE, {"order": (2, 0, 0), "regressors": np.arange(1, 99)}),
    "lake_gaps": (without(LAKE, 1, 20, 21, 60, 98), {"order": (1, 0, 1)}),
    "sunspots_subset": (
        ts.load("sunspots"),
        {"order": (9, 0, 0), "fixed": {f"phi{j}": 0 for j in range(3, 9)}},
    ),
    "hormone_ma": (ts.load("hormone"), {"order": (0, 0, 2)}),
    "gnp_drift": (100 * np.log(ts.load("gnp")), {"order": (1, 1, 0)}),
    "varve": (np.log(ts.load("varve")), {"order": (1, 1, 1), "mean": False}),
    "population": (ts.load("us_population"), {"order": (1, 2, 0)}),
    "airline": (AIR, AIRLINE),
    "airline_ar": (AIR, {"order": (1, 1, 0), "seasonal_order": (1, 1, 0, 12)}),
    "airline_gaps": (without(AIR, 3, 14, 50, 51, 52, 100, 144), AIRLINE),
}


@pytest.mark.parametrize("name", CASES)
def test_fits_and_forecasts_match_r(name):
    (y, options), r = CASES[name], FITS["cases"][name]
    fit = ts.fit(y, **options)
    free, sigma = fit.se.notna().to_numpy(), np.sqrt(r["sigma2"])
    assert_allclose((fit.coef - r["coef"])[free] / r["se"], 0, atol=1e-3)
    assert_allclose(fit.se[free], r["se"], rtol=2e-3)
    assert_allclose([fit.loglik, fit.aic], [r["loglik"], r["aic"]], rtol=0, atol=1e-3)
    assert_allclose(fit.sigma2, r["sigma2"], rtol=1e-4)
    assert_allclose(fit.residuals.iloc[-10:], np.array(r["residuals"], float), rtol=0, atol=1e-3 * sigma)
    forecast = fit.forecast(14, regressors=np.arange(99, 113) if "regressors" in options else None)
    assert_allclose((forecast.mean - r["mean"]) / forecast.se, 0, atol=1e-3)
    assert_allclose(forecast.se, r["forecast_se"], rtol=5e-4)
    assert fit.converged
    assert fit.warnings == []


@settings(max_examples=25)
@given(dense.models(differences=1), st.sets(st.integers(6, 49), max_size=2))
def test_the_likelihood_is_the_dense_one_and_beats_the_truth(model, gaps):
    y = model.simulate(50).to_numpy(copy=True)
    y[list(gaps) if len(model.phi) + len(model.theta) < 3 else []] = np.nan
    fit = ts.fit(y, model.order, model.seasonal_order, mean=True)
    assert fit.loglik >= dense.loglik(model, y) - 1e-6
    # The dense autocovariances need the AR roots to keep clear of the unit circle.
    if (np.abs(fit.model.ar_roots) > 1.002).all():
        assert fit.loglik == pytest.approx(dense.loglik(fit.model, y), abs=1e-5)
    assert (np.abs(fit.model.ma_roots) > 1 - 1e-4).all()


@pytest.mark.parametrize("seed", range(6))
def test_the_highest_of_several_maxima_is_found(seed):
    """White noise fitted as ARMA(1,1) has maxima all along the line of cancelling roots."""
    y = np.random.default_rng(seed).normal(size=40)
    lags = np.abs(np.subtract.outer(np.arange(40), np.arange(40)))

    def deviance(x):
        phi, theta = x
        first = (phi + theta) * (1 + phi * theta) / (1 - phi**2)
        covariance = np.where(
            lags, first * phi ** np.maximum(lags - 1, 0), 1 + (phi + theta) ** 2 / (1 - phi**2)
        )
        squares = y @ np.linalg.solve(covariance, y)
        return 40 * (np.log(2 * np.pi * squares / 40) + 1) + np.linalg.slogdet(covariance)[1]

    best = optimize.brute(deviance, [(-0.99, 0.99), (-1, 1)], Ns=35, full_output=True, finish=None)[1]
    assert ts.fit(y, (1, 0, 1), mean=False).loglik >= -best / 2 - 1e-6


@pytest.mark.parametrize("unit", [1e-100, 1e-7, -3, 1e12])
def test_units_and_level_change_nothing(unit):
    plain, scaled = ts.fit(LAKE, (2, 0, 1)), ts.fit((LAKE + 1000) * unit, (2, 0, 1))
    assert_allclose(scaled.coef[:3], plain.coef[:3], atol=1e-5)
    assert_allclose(scaled.se / [1, 1, 1, abs(unit)], plain.se, rtol=1e-3)
    assert scaled.loglik + 98 * np.log(abs(unit)) == pytest.approx(plain.loglik, abs=1e-6)


@pytest.mark.parametrize("unit", 1 + 1e-9 * np.arange(8))
def test_a_narrow_notch_is_found_whatever_the_rounding(unit):
    # R's arima reaches 726.62389 when it starts beside this maximum. The rival maximum is 3.7 lower.
    fit = ts.fit(np.log(ts.load("gnp")) * unit, (3, 1, 2))
    assert fit.loglik == pytest.approx(726.62389, abs=1e-4)


def test_a_fit_is_repeatable_and_can_be_pickled():
    fit = ts.fit(LAKE, (2, 0, 2))
    assert fit.coef.equals(ts.fit(LAKE, (2, 0, 2)).coef)
    assert repr(pickle.loads(pickle.dumps(fit))) == repr(fit)


def test_white_noise_has_the_textbook_estimates():
    fit = ts.fit(LAKE, (0, 0, 0))
    assert_allclose([fit.coef["mean"], fit.sigma2], [LAKE.mean(), LAKE.var(ddof=0)])
    assert_allclose(fit.se["mean"], LAKE.std(ddof=0) / np.sqrt(98))
    assert fit.aicc == pytest.approx(-2 * fit.loglik + 4 * 98 / 95)
    assert fit.bic == pytest.approx(-2 * fit.loglik + 2 * np.log(98))
    assert ts.fit(LAKE, (0, 1, 0), mean=False).sigma2 == pytest.approx((LAKE.diff() ** 2).mean())


def test_a_long_series_recovers_its_model():
    truth = ts.ARIMA([1.2, -0.5], [0.4], mean=3)
    fit = ts.fit(truth.simulate(30_000), (2, 0, 1))
    assert (np.abs(fit.coef - [1.2, -0.5, 0.4, 3]) < 3 * fit.se).all()


def test_confidence_intervals_cover_the_coefficients():
    truth, rng = ts.ARIMA([0.6], [0.4], mean=1), np.random.default_rng(0)
    fits = [ts.fit(truth.simulate(300, rng), (1, 0, 1)) for _ in range(200)]
    covered = np.mean([np.abs(fit.coef - [0.6, 0.4, 1]) < 1.96 * fit.se for fit in fits], axis=0)
    assert_allclose(covered, 0.95, atol=3 * np.sqrt(0.95 * 0.05 / 200))


def test_gaps_are_filled_with_their_conditional_means():
    y = without(AIR, 2, 30, 31, 144)
    fit = ts.fit(y, **AIRLINE)
    assert_allclose(fit.filled[y.isna()], dense.unseen(fit.model, y.to_numpy())[0], rtol=1e-8)
    assert fit.nobs == fit.residuals.count() == 144 - 13 - 4
    assert fit.filled[y.notna()].equals(y.dropna())


def test_fitted_values_are_one_step_forecasts():
    fit = ts.fit(np.exp(AIR), **AIRLINE, transform="log")
    expected = dense.unseen(fit.model, np.append(AIR.iloc[:20], np.nan))[0]
    assert_allclose(fit.fitted[AIR.index[20]], np.exp(expected[0]))
    assert fit.fitted.index.equals(fit.residuals.index)


@pytest.mark.parametrize(("power", "rtol"), [(0, 1e-9), (0.5, 1e-9), (-0.3, 1e-3)])
def test_transformed_forecasts_come_back_in_the_units_of_the_data(power, rtol):
    fit = ts.fit(np.exp(AIR), **AIRLINE, transform=power)
    median, mean = fit.forecast(6), fit.forecast(6, bias_adjust=True)
    scaled = ts.fit(ts.box_cox(np.exp(AIR), power), **AIRLINE).forecast(6)
    for part in ("mean", "lower", "upper"):
        assert_allclose(ts.box_cox(getattr(median, part), power), getattr(scaled, part))
    nodes, weights = np.polynomial.hermite_e.hermegauss(9)
    z = scaled.mean.iloc[-1] + scaled.se.iloc[-1] * nodes
    expected = np.average((1 + power * z) ** (1 / power) if power else np.exp(z), weights=weights)
    assert mean.mean.iloc[-1] == pytest.approx(expected, rel=rtol)


def test_fixing_every_coefficient_evaluates_the_likelihood():
    fit = ts.fit(LAKE, (1, 0, 1), fixed={"phi1": 0.5, "theta1": 2.0, "mean": 9})
    assert list(fit.coef) == [0.5, 2.0, 9]
    assert fit.loglik == pytest.approx(dense.loglik(fit.model, LAKE))
    assert fit.arma_count == 0


def test_a_fixed_coefficient_may_lie_outside_the_usual_starts():
    fit = ts.fit(ts.load("sunspots"), (2, 0, 0), fixed={"phi1": 1.39})
    assert fit.coef["phi2"] == pytest.approx(ts.fit(ts.load("sunspots"), (2, 0, 0)).coef["phi2"], abs=2e-3)
    with pytest.raises(ts.InputError, match="stationary"):
        ts.fit(LAKE, (1, 0, 0), fixed={"phi1": 1.2})


def test_future_regressors_are_matched_by_name():
    x = pd.DataFrame({"t": np.arange(100.0), "step": np.arange(100) > 40})
    fit = ts.fit(LAKE, (1, 0, 0), regressors=x[:98])
    future = x[98:].reset_index(drop=True)
    swapped = fit.forecast(2, regressors=future[["step", "t"]])
    assert_allclose(
        swapped.mean - swapped.regression_errors.mean, fit.coef["t"] * np.array([98, 99]) + fit.coef["step"]
    )
    for wrong in (None, future[["t"]]):
        with pytest.raises(ts.InputError, match="step"):
            fit.forecast(2, regressors=wrong)


@pytest.mark.parametrize(
    ("y", "order", "warning"),
    [
        (ts.ARIMA().simulate(200), (0, 1, 1), "overdifferenced"),
        (np.log(ts.load("gnp")), (1, 0, 0), "another difference"),
        (ts.ARIMA().simulate(500), (1, 0, 1), "nearly cancel"),
    ],
)
def test_the_summary_warns_in_plain_words(y, order, warning):
    assert warning in repr(ts.fit(y, order))


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr("tsbook.models.search.MOST_STEPS", 1)
    fit = ts.fit(LAKE, (2, 0, 0))
    assert not fit.converged
    assert "did not converge" in repr(fit)


@pytest.mark.parametrize(
    "y", [np.arange(50.0), np.tile([1.0, -1], 25), np.sin(np.arange(80.0)), 1.1 ** np.arange(90.0)]
)
@pytest.mark.parametrize("order", [(1, 0, 0), (2, 0, 2), (3, 1, 1)])
def test_a_series_with_no_noise_gives_a_warning_or_a_plain_refusal(y, order):
    try:
        fit = ts.fit(y, order)
    except ts.InputError as error:
        assert "constant" in str(error) or "exactly" in str(error)
    else:
        assert np.isfinite(fit.forecast(3).table).all(axis=None)
        assert fit.warnings or fit.sigma2 > 1e-3
