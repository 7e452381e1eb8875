"""GARCH against the published benchmark, a likelihood written as a plain loop, and closed forms."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize

import tsbook as ts
from tsbook.models.garch.recursion import likelihood

RETURNS = ts.load("dem_gbp")
FIT = ts.garch(RETURNS)


def by_loop(y, coef, p, ahead=0):
    """The log-likelihood, and the variances of the data and of the values ``ahead``."""
    (mean, omega), alpha, beta = coef[:2], coef[2 : 2 + p], coef[2 + p :]
    squares = [(value - mean) ** 2 for value in y]
    past_squares, past = [np.mean(squares)] * 5, [np.mean(squares)] * 5
    for t in range(len(y) + ahead):
        terms = [a * past_squares[-1 - j] for j, a in enumerate(alpha)]
        past.append(omega + sum(terms) + sum(b * past[-1 - j] for j, b in enumerate(beta)))
        past_squares.append(squares[t] if t < len(y) else past[-1])
    v = np.array(past[5:])
    return -np.sum(np.log(2 * np.pi * v[: len(y)]) + squares / v[: len(y)]) / 2, v


def test_the_benchmark_of_fiorentini_calzolari_and_panattoni():
    assert list(FIT.coef.index) == ["mean", "omega", "alpha1", "beta1"]
    assert FIT.coef.tolist() == approx([-0.00619041, 0.0107613, 0.153134, 0.805974], rel=2e-5)
    assert FIT.se.tolist() == approx([0.00846212, 0.00285271, 0.0265228, 0.0335527], rel=2e-5)
    assert FIT.robust_se.tolist() == approx([0.00918935, 0.00649319, 0.0535317, 0.0724614], rel=2e-5)
    assert FIT.loglik == approx(-1106.608, abs=1e-3)
    assert FIT.forecast(3).se.tolist() == approx([0.383396, 0.389542, 0.395347], rel=1e-5)  # R's fGarch
    assert not FIT.warnings


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(1, 3), st.integers(0, 3), st.integers(0, 1000))
def test_the_likelihood_and_its_gradient_are_those_of_the_loop(p, q, seed):
    random = np.random.RandomState(seed)
    y, coef = random.standard_t(5, 30), random.uniform(0.02, 0.3, 2 + p + q)
    terms, gradient = likelihood(y, coef, p)
    assert terms.sum() == approx(by_loop(y, coef, p)[0])
    steps = 1e-6 * np.eye(len(coef))
    slopes = [(by_loop(y, coef + step, p)[0] - by_loop(y, coef - step, p)[0]) / 2e-6 for step in steps]
    assert gradient == approx(slopes, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("order", [(1, 0), (3, 0), (1, 2), (2, 1)])
def test_other_orders_reach_a_maximum_and_forecast_by_the_recursion(order):
    y = RETURNS.to_numpy()[:300]
    fit = ts.garch(y, order)
    loglik, variances = by_loop(y, fit.coef.to_numpy(), order[0], ahead=5)
    assert fit.loglik == approx(loglik)
    assert [*fit.volatility**2, *fit.forecast(5).se ** 2] == approx(variances)
    bounds = [(None, None), (1e-6, None), *[(0, 1)] * sum(order)]
    further = optimize.minimize(lambda coef: -by_loop(y, coef, order[0])[0], fit.coef, bounds=bounds)
    assert -further.fun < fit.loglik + 1e-5


def test_variance_forecasts_decay_as_an_ar1s_forecasts_do():
    excess = FIT.forecast(400).se.to_numpy() ** 2 - FIT.long_run_variance
    assert excess == approx(excess[0] * 0.5 ** (np.arange(400) / FIT.half_life), abs=1e-7)


@pytest.mark.parametrize(("scale", "shift"), [(0.01, 0), (1e-40, 0), (1e40, 0), (1, 1e4)])
def test_units_change_nothing(scale, shift):
    fit, units = ts.garch(RETURNS * scale + shift), np.array([scale, scale**2, 1, 1])
    np.testing.assert_allclose((fit.coef - [shift, 0, 0, 0]) / units, FIT.coef, rtol=1e-4)
    np.testing.assert_allclose(fit.robust_se / units, FIT.robust_se, rtol=1e-4)
    assert fit.loglik == approx(FIT.loglik - len(RETURNS) * np.log(scale))


def test_the_mean_can_be_held_at_zero():
    fit = ts.garch(RETURNS + 0.2, mean=False)
    assert fit.coef["mean"] == 0 and np.isnan(fit.se["mean"]) and fit.se.iloc[1:].notna().all()
    assert fit.aic == approx(6 - 2 * by_loop(RETURNS + 0.2, fit.coef.to_numpy(), 1)[0])


def test_holidays_and_a_first_missing_return_are_skipped():
    days = pd.bdate_range("2015-01-01", periods=2000).delete(np.arange(25) * 70 + 9)
    fit = ts.garch(pd.Series([np.nan, *RETURNS], days))
    assert fit.coef.tolist() == approx(FIT.coef.tolist())
    assert fit.volatility.dropna().index.equals(days[1:])
    assert fit.forecast(1).se.to_dict() == approx({days[-1] + pd.offsets.BDay(): 0.383396}, rel=1e-5)


def test_diagnose_tests_the_standardised_residuals():
    checks = ts.diagnose(FIT)
    np.testing.assert_allclose(checks.standardised, (RETURNS - FIT.coef["mean"]) / FIT.volatility)
    assert (
        checks.table.loc["mcleod_li", "p_value"]
        > 0.05
        > ts.diagnose(RETURNS).table.loc["mcleod_li", "p_value"]
    )


def test_rolling_origin_refits_it():
    models = {"fit": ts.garch(RETURNS, (2, 0)), "function": lambda past: ts.garch(past, (2, 0))}
    table = ts.rolling_origin(RETURNS, models, step=200).table
    assert table.loc["fit"].tolist() == table.loc["function"].tolist()


@pytest.mark.parametrize(
    ("y", "warning"),
    [
        (ts.load("dax"), "returns, not prices"),
        (
            np.resize([3.0, 0.1, -3, -0.1], 200) + np.random.RandomState(0).normal(0, 0.1, 200),
            "no clustering",
        ),
        (np.random.RandomState(0).normal(size=300) * 1.02 ** np.arange(300), "no long-run variance"),
    ],
)
def test_a_doubtful_fit_says_why(y, warning):
    assert warning in repr(ts.garch(y))


def test_white_noise_is_given_its_own_variance_in_the_long_run():
    fits = [ts.garch(np.random.RandomState(seed).normal(size=300)) for seed in range(8)]
    flat = [fit for fit in fits if fit.coef["alpha1"] == 0]
    assert len(flat) >= 2
    for fit in flat:
        assert fit.persistence == 0 and fit.long_run_variance == approx(fit.y.var(ddof=0))


def test_the_result_shows_itself():
    assert "sigma_t^2 = 0.01076 + 0.1531 eps_(t-1)^2 + 0.806 sigma_(t-1)^2" in repr(FIT)
    assert r"0.1531\,\varepsilon_{t-1}^2" in FIT._repr_html_()
    np.testing.assert_allclose(FIT.plot().lines[1].get_ydata(), FIT.coef["mean"] + 1.96 * FIT.volatility)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"order": (1, 0, 1)}, r"such as \(1, 1\)"),
        ({"order": 1}, r"such as \(1, 1\)"),
        ({"order": [[1, 1]]}, r"such as \(1, 1\)"),
        ({"order": (0, 1)}, "number of alphas"),
        ({"order": (1, 21)}, "number of betas"),
        ({"y": RETURNS[:19]}, "at least 20 observations"),
        ({"y": FIT}, r"pass fit\.residuals"),
    ],
)
def test_a_bad_request_is_refused(options, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.garch(**{"y": RETURNS} | options)
