"""Simulated futures, and a fit that is given newer values."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense

import tsbook as ts
from tsbook.theory.model import given as given_values
from tsbook.theory.simulation import arma_series

AIRLINE, LAKE = ts.load("airline"), ts.load("lake_huron")
SHAPE = (0, 1, 1), (0, 1, 1, 12)


@given(dense.models(differences=0, ma_size=1.3), st.integers(1, 20))
def test_series_made_from_unit_shocks_have_the_models_covariances(model, n):
    weights = arma_series(model.ar_polynomial, model.ma_polynomial, np.eye(n))
    gamma = model.replace(sigma2=1).acvf(n).to_numpy()
    expected = gamma[np.abs(np.subtract.outer(range(n), range(n)))]
    assert_allclose(weights.T @ weights, expected, atol=1e-7 * gamma[0])


def test_futures_of_a_random_walk_have_its_means_and_covariances():
    fit = ts.fit(ts.ARIMA(d=1, mean=2).simulate(1000), (0, 1, 0))
    paths, h = fit.simulate(4, 20_000), np.arange(1, 5)
    assert paths.shape == (4, 20_000) and list(paths.index) == [1000, 1001, 1002, 1003]
    assert_allclose(
        paths.mean(axis=1), fit.regression_errors.iloc[-1] + h * fit.coef["mean"], rtol=0, atol=0.05
    )
    assert_allclose(np.cov(paths), fit.sigma2 * np.minimum.outer(h, h), rtol=0.05)


@pytest.mark.parametrize("gaps", [[], [14], [1, 11, 13]])
def test_futures_allow_for_what_a_short_series_with_gaps_leaves_unknown(gaps):
    model, y = ts.ARIMA([0.5], [-0.95], 1, seasonal_theta=[-0.9], seasonal_d=1, period=4), np.ones(15)
    y[gaps] = np.nan
    paths = given_values(model, y).futures(6, 20_000, np.random.RandomState(1))
    assert_allclose(paths.std(axis=1), dense.unseen(model, np.append(y, [np.nan] * 6))[1][-6:], rtol=0.02)


def test_futures_are_in_the_datas_units_and_repeat_with_their_seed():
    x = np.sqrt(np.arange(147.0))
    fit = ts.fit(AIRLINE, *SHAPE, regressors=x[:144], transform="log")
    paths, forecast = fit.simulate(3, 4000, regressors=x[144:]), fit.forecast(3, 0.8, x[144:])
    quantiles = paths.quantile([0.1, 0.5, 0.9], axis=1).T
    assert_allclose(quantiles, forecast.table[["lower", "mean", "upper"]], rtol=0.005)
    assert paths.equals(fit.simulate(3, 4000, 0, x[144:]))
    assert not paths.equals(fit.simulate(3, 4000, 1, x[144:]))


def test_too_many_futures_are_refused():
    with pytest.raises(ts.InputError, match="paths .* 2,000"):
        ts.fit(LAKE, (1, 0, 0)).simulate(10_000, 2001)


def test_an_update_keeps_the_estimates_and_forecasts_from_the_new_end():
    fit = ts.fit(LAKE.iloc[:90], (1, 0, 0))
    (phi, mean), longer = fit.coef, fit.update(LAKE.iloc[90:])
    assert (longer.model, longer.name, longer.nobs, fit.nobs) == (fit.model, fit.name, 98, 90)
    pd.testing.assert_frame_equal(longer.table, fit.table)
    assert longer.forecast(1).mean.to_dict() == pytest.approx({1973: mean + phi * (LAKE.iloc[-1] - mean)})
    x = LAKE.to_numpy() - mean
    residuals = np.append(np.sqrt(1 - phi**2) * x[0], x[1:] - phi * x[:-1])
    assert_allclose(longer.residuals, residuals, atol=1e-12)
    loglik = -49 * (np.log(2 * np.pi * np.mean(residuals**2)) + 1) + np.log(1 - phi**2) / 2
    assert longer.aic == pytest.approx(-2 * loglik + 6)


@pytest.mark.parametrize("method", ["ml", "css"])
def test_new_values_may_come_in_any_form(method):
    fit, new = ts.fit(AIRLINE.iloc[:142], *SHAPE, method=method, transform="log"), AIRLINE.iloc[142:]
    expected = np.exp(fit.model.forecast(np.log(AIRLINE), 2).mean)
    forms = [new, new[::-1], new.to_timestamp(), new.to_frame(), new.tolist(), new.reset_index(drop=True)]
    for longer in [*map(fit.update, forms), fit.update(390).update(new.iloc[1:])]:
        pd.testing.assert_series_equal(longer.forecast(2).mean, expected)


def test_a_skipped_date_is_a_gap_and_regressors_follow_their_dates():
    x = pd.DataFrame({"t": np.arange(99.0) ** 0.5}, range(1875, 1974))
    fit = ts.fit(LAKE.iloc[:90], (2, 0, 0), regressors=x)
    longer = fit.update(LAKE.iloc[90:].drop(1971), x.drop(1971))
    held = ts.fit(LAKE.drop(1971), (2, 0, 0), regressors=x, fixed=fit.coef)
    assert np.isnan(longer.residuals[1971])
    assert_allclose(longer.forecast(1, regressors=x).mean, held.forecast(1, regressors=x).mean)
    with pytest.raises(ts.InputError, match="regressors="):
        ts.fit(LAKE, (1, 0, 0), regressors=x.loc[:1972]).update([9.0])


@pytest.mark.parametrize("method", ["ml", "burg"])
def test_an_update_steps_over_a_market_holiday(method):
    days = pd.bdate_range("2023-01-02", periods=100, tz="Europe/London").delete([20, 94])
    y = pd.Series(LAKE.to_numpy(), days)
    fit = ts.fit(y.iloc[:90], (1, 0, 0), method=method)
    forecast = fit.update(y.iloc[90:]).forecast(1).mean
    assert forecast.index[0] == days[-1] + pd.offsets.BDay()
    assert_allclose(forecast, fit.model.forecast(LAKE, 1).mean)


@pytest.mark.parametrize(
    "new, cause",
    [
        (LAKE.iloc[-2:], "ends at 1972, and the new values start at 1971"),
        (AIRLINE.iloc[:2], "same kind"),
        ([], "empty"),
        (["high"], "text 'high'"),
    ],
)
def test_bad_new_values_are_refused(new, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.fit(LAKE, (1, 0, 0)).update(new)


def test_an_update_may_have_a_gap_whatever_the_estimator():
    fit = ts.fit(LAKE, (1, 0, 0), method="burg")
    phi, mean = fit.coef
    assert fit.update([np.nan, 9]).fitted[1974] == pytest.approx(mean + phi**2 * (LAKE.iloc[-1] - mean))


def test_new_values_fill_the_empty_rows_at_the_end():
    fit = ts.fit(LAKE.mask(LAKE.index > 1970), (1, 0, 0))
    pd.testing.assert_series_equal(fit.update(LAKE.loc[1971:]).y, LAKE, check_index_type=False)
