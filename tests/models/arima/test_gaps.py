"""Missing values: both ways of computing the likelihood, against full matrices and against each other."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense

import tsbook as ts
from tsbook.models.arima import likelihood
from tsbook.models.arima.problem import FittingProblem, Specification
from tsbook.series.observations import observe
from tsbook.theory import predictor
from tsbook.theory.model import given as given_values

AIR = np.log(ts.load("airline").to_numpy())
AIRLINE = (0, 1, 1), (0, 1, 1, 12)
PATTERNS = {
    "scattered": [20, 57, 90, 131],
    "early": [0, 4, 12],
    "the same month": [2, 14, 26, 38],
    "a run": range(50, 80),
    "both ends": [0, 1, 2, 141, 142, 143],
    "half": np.random.RandomState(0).choice(144, 72, replace=False),
}


def without(y, positions):
    return np.where(np.isin(np.arange(len(y)), list(positions)), np.nan, y)


@st.composite
def gappy(draw, n):
    """A model and a series from it, with single gaps anywhere and one run of them."""
    model = draw(dense.models(differences=2))
    start, length = draw(st.integers(0, n - 1)), draw(st.integers(1, 8))
    gaps = draw(st.sets(st.integers(0, n - 1), max_size=4)) | set(range(start, start + length))
    return model, without(model.simulate(n).to_numpy(), gaps)


@settings(max_examples=60)
@given(gappy(50), st.booleans())
def test_both_methods_give_the_dense_likelihood_ratio(case, with_regressor):
    model, y = case
    x = np.random.RandomState(1).normal(size=50) if with_regressor else None
    problem = FittingProblem(
        Specification(model.order, model.seasonal_order[:3], True),
        observe(y, model.period, None, x, closing=False),
    )
    arma = np.array([*model.phi, *model.theta, *model.seasonal_phi, *model.seasonal_theta])
    rows = np.array([arma, 0 * arma])
    for method in (likelihood.whiten, likelihood.whiten_with_indicators)[: 2 if problem.gaps else 1]:
        whitened = method(problem, rows)
        expected = []
        for row, linear, residuals in zip(rows, *whitened.regress(), strict=True):
            coef = problem.coefficients(row, linear)
            fitted = problem.model(coef, residuals @ residuals / problem.nobs * problem.scale**2)
            expected.append(dense.loglik(fitted, y - coef[-1] * x if with_regressor else y))
        found = -problem.nobs / 2 * np.log((whitened.scaled_residuals() ** 2).sum(axis=1))
        assert np.diff(found) == pytest.approx(np.diff(expected), abs=1e-6)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_both_methods_give_the_same_fit(pattern, monkeypatch):
    y, x = without(AIR, PATTERNS[pattern]), pd.DataFrame({"step": np.arange(144) > 100})
    quick = ts.fit(y, *AIRLINE, regressors=x)
    assert (
        likelihood.indicator_count(quick.problem)
        == pd.Series(y).interpolate(limit_area="inside").count() - pd.Series(y).count()
    )
    assert quick.loglik == pytest.approx(dense.loglik(quick.model, quick.regression_errors), abs=1e-7)
    monkeypatch.setattr(likelihood, "SHORT", 0)
    monkeypatch.setattr(likelihood, "FEW", 0)
    plain = ts.fit(y, *AIRLINE, regressors=x)
    # Each search stops within 1e-6 of the maximum, and so within sqrt(2e-6) standard errors.
    assert quick.loglik == pytest.approx(plain.loglik, abs=1e-6)
    assert_allclose((quick.coef - plain.coef) / plain.se, 0, atol=np.sqrt(2e-6))
    assert_allclose(quick.se, plain.se, rtol=1e-4)


def test_a_long_run_of_gaps_after_two_differences_keeps_its_standard_errors():
    y = ts.ARIMA([0.5], [0.4], d=2).simulate(100).to_numpy()
    short, padded = (ts.fit(np.append(y, np.full(count, np.nan)), (1, 2, 1)) for count in (0, 100))
    assert_allclose(padded.coef, short.coef, atol=1e-5)
    assert_allclose(padded.se, short.se, rtol=1e-4)
    assert padded.loglik == pytest.approx(short.loglik)


def test_select_with_gaps_finds_the_airline_model():
    best = ts.select(without(AIR, PATTERNS["scattered"]), period=12).best
    assert best.name == "ARIMA(0,1,1)(0,1,1)[12]"
    assert best.loglik == pytest.approx(dense.loglik(best.model, best.regression_errors), abs=1e-7)


@settings(max_examples=40)
@given(gappy(150))
def test_predicting_by_stretches_changes_nothing(case):
    model, y = case
    y = np.append(y, np.full(20, np.nan))
    means, variances = given_values(model, y).predictions()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(predictor, "STRETCH", 1)
        by_stretches = given_values(model, y).predictions()
    assert_allclose((by_stretches[0] - means) / np.sqrt(variances), 0, atol=1e-6)
    assert_allclose(by_stretches[1], variances, rtol=1e-7)


def test_a_stretch_waits_for_a_season_that_is_long_unseen(monkeypatch):
    model = ts.ARIMA([0.5], seasonal_theta=[-0.4], seasonal_d=1, period=4)
    y = without(model.simulate(120).to_numpy(), range(1, 90, 4))
    monkeypatch.setattr(predictor, "STRETCH", 1)
    forecast, (mean, se) = model.forecast(y, 4), dense.unseen(model, np.append(y, np.full(4, np.nan)))
    assert_allclose(forecast.mean, mean[-4:])
    assert_allclose(forecast.se, se[-4:])


def test_a_long_forecast_holds_only_a_few_copies_of_the_series():
    model = ts.ARIMA(theta=[-0.4], d=1, seasonal_theta=[-0.6], seasonal_d=1, period=12)
    y = without(model.simulate(200_000).to_numpy(), [3, 70_000])
    tracemalloc.start()
    try:
        model.forecast(y, 10)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 25 * y.nbytes


@pytest.mark.parametrize("seasonal", [(0, 1, 1), (1, 0, 0), (1, 1, 1)])
def test_working_in_blocks_gives_the_likelihood_that_the_predictor_does(seasonal):
    y = ts.ARIMA([0.5], seasonal_theta=[-0.6], seasonal_d=1, period=33).simulate(250).to_numpy()
    data = observe(without(y, [3, *range(40, 250, 7), *range(100, 110)]), 33)
    problem = FittingProblem(Specification((1, 0, 0), seasonal, True), data)
    assert likelihood.indicator_count(problem) >= likelihood.WIDE
    rows = np.array([[0.5, -0.6, 0.3], [-0.2, 0.4, 0.1], [0.9, 0.1, -0.8]])[:, : problem.size]
    blocks, plain = (
        method(problem, rows) for method in (likelihood.whiten_with_indicators, likelihood.whiten)
    )
    squares = [(each.scaled_residuals() ** 2).sum(axis=1) for each in (blocks, plain)]
    assert_allclose(squares[0] / squares[0][0], squares[1] / squares[1][0], rtol=1e-9)
    assert_allclose(blocks.regress()[0], plain.regress()[0], atol=1e-9)
