"""The model that plays the truth in a bootstrap, against a search of the dense likelihood."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from reference import dense

import tsbook as ts
from tsbook.models.arima.bootstrap import most_persistent


def played_truth(fit):
    problem, values = fit.problem, fit.coef.to_numpy(copy=True)
    values[: problem.size] = most_persistent(problem, values[: problem.size])
    return problem.model(values)


def profile(model, y):
    """The log-likelihood at the best sigma^2, from log L = a - n/2 log(sigma^2) - S / (2 sigma^2)."""
    n = y.count() - model.d - model.seasonal_d * model.period
    one, two = (dense.loglik(model.replace(sigma2=sigma2), y) for sigma2 in (1, 2))
    squares = 4 * (two - one) + 2 * n * np.log(2)
    return one + squares / 2 - n / 2 * (np.log(squares / n) + 1)


def persistence(model, n):
    return np.log(np.sum(np.asarray(model.psi(n - 1)) ** 2))


@pytest.mark.parametrize(
    ("model", "order", "gaps"),
    [
        (ts.ARIMA([0.7]), (1, 0, 0), []),
        (ts.ARIMA([-0.7]), (1, 0, 0), [5, 6]),
        (ts.ARIMA(theta=[-1], d=1), (0, 1, 1), []),
        (ts.ARIMA([0.5], [0.3], d=1), (1, 1, 1), []),
    ],
)
def test_no_model_that_the_data_allow_is_much_more_persistent(model, order, gaps):
    y = model.simulate(40, 1)
    y.iloc[gaps] = np.nan
    fit = ts.fit(y, order, mean=False)
    found, p = played_truth(fit), order[0]
    assert 1.1 < fit.loglik - profile(found, y) <= 1.354
    moves = itertools.product(np.linspace(-0.3, 0.3, 13), repeat=len(fit.coef))
    rivals = [(fit.coef.to_numpy() + move).clip(-0.99, 0.99) for move in moves]
    for rival in (model.replace(phi=row[:p], theta=row[p:]) for row in rivals):
        if persistence(rival, 40) > persistence(found, 40) + 0.1:
            assert profile(rival, y) < fit.loglik - 1.353


@settings(max_examples=15)
@given(dense.models(differences=1))
def test_the_model_is_plausible_stationary_and_no_less_persistent(model):
    y = model.replace(mean=0, sigma2=1).simulate(50)
    seasonal = (len(model.seasonal_phi), model.seasonal_d, len(model.seasonal_theta), model.period)
    order = (len(model.phi), model.d, len(model.theta))
    fit = ts.fit(y, order, seasonal, mean=False)
    found = played_truth(fit)
    assert found.replace(d=0, seasonal_d=0).is_stationary
    assert persistence(found, 50) >= persistence(fit.model, 50) - 1e-3
    held = dict(
        zip(fit.coef.index, found.phi + found.theta + found.seasonal_phi + found.seasonal_theta, strict=True)
    )
    assert ts.fit(y, order, seasonal, mean=False, fixed=held).loglik > fit.loglik - 1.36


def test_fixed_and_explosive_coefficients_stay():
    lake = ts.fit(ts.load("lake_huron"), (3, 0, 0), fixed={"phi2": -0.2})
    assert played_truth(lake).phi[1] == -0.2 and sum(played_truth(lake).phi) > sum(lake.model.phi) + 0.03
    growth = ts.fit(1.1 ** np.arange(40) + np.resize([0.1, -0.1], 40), (1, 0, 0), method="css", mean=False)
    assert played_truth(growth).phi == growth.model.phi and growth.model.phi[0] > 1
