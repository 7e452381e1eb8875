"""Outliers: the statistic against a dense regression, planted events, clean series and two real ones."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import tsbook as ts
from tsbook.judging.outliers import statistics

DELTAS = {"additive": 0, "level shift": 1, "transient": 0.7}


def test_the_statistic_is_that_of_a_regression_on_the_pattern_and_the_other_regressors():
    random = np.random.RandomState(0)
    x, others = 0.6 ** np.arange(30), np.linalg.qr(random.normal(size=(29, 2)))[0]
    e = random.normal(size=29)
    e -= others @ (others.T @ e)
    found = statistics(np.insert(e, 11, np.nan), x, np.insert(others, 11, 0, axis=0).T)
    for T, pattern in enumerate(np.delete(np.tril(linalg.toeplitz(x)), 11, axis=0).T):
        design = np.column_stack([pattern, others])
        assert found[T] == pytest.approx(
            np.linalg.lstsq(design, e)[0][0] / np.linalg.inv(design.T @ design)[0, 0] ** 0.5
        )


@pytest.mark.parametrize("kind", DELTAS)
@pytest.mark.parametrize(
    ("model", "shape"),
    [
        (ts.ARIMA([0.6]), [(1, 0, 0)]),
        (
            ts.ARIMA(theta=[-0.5], d=1, seasonal_theta=[-0.6], seasonal_d=1, period=4),
            [(0, 1, 1), (0, 1, 1, 4)],
        ),
    ],
)
def test_a_planted_event_is_found_and_its_regressor_runs_on(kind, model, shape):
    effect = np.append(np.zeros(80), -12.0 * DELTAS[kind] ** np.arange(24))
    y = (model.simulate(100, 3) + effect[:100]).mask(lambda y: y.index == 40)
    found = ts.outliers(ts.fit(y, *shape))
    assert found.table["kind"].to_dict() == {80: kind} and found.table["size"][80] == pytest.approx(
        -12, abs=2
    )
    assert_allclose(-12 * found.regressors(ahead=4).iloc[:, 0], effect, atol=1e-12)
    refit = ts.fit(y, *shape, regressors=found.regressors(ahead=4))
    assert refit.coef.iloc[-1] == pytest.approx(found.table["size"][80], abs=1e-3) and len(
        refit.forecast(4).mean
    )
    assert np.abs(found.adjusted - (y - effect[:100])).max() < 2
    assert (found.cleaned != y).sum() == 1 + (kind == "additive")  # the gap is unequal to itself


def test_a_clean_series_rarely_gets_any():
    found = [ts.outliers(ts.fit(ts.ARIMA([0.6]).simulate(80, seed), (1, 0, 0))) for seed in range(60)]
    assert sum(len(each.table) > 0 for each in found) <= 5
    clean = next(each for each in found if each.table.empty)
    assert clean.regressors() is None and "No outlier" in repr(clean) and len(clean.plot().lines) == 1


@pytest.mark.parametrize("order", [(0, 0, 0), (1, 0, 1)])
def test_the_nile_falls_by_the_difference_of_its_two_means_even_if_the_model_masks_that(order):
    nile = ts.load("nile")
    table = ts.outliers(ts.fit(nile, order)).table
    assert table["kind"].to_dict() == {1899: "level shift"}
    assert table["size"][1899] == pytest.approx(nile.loc[1899:].mean() - nile.loc[:1898].mean(), abs=2)


def test_diagnose_leads_with_a_gross_outlier_and_names_its_time():
    fit = ts.fit(ts.load("gold").loc[650:900], (0, 1, 1))
    assert ts.outliers(fit).table["t"].abs().idxmax() == ts.diagnose(fit).gross.index[0] == 770
    assert "outlier" in ts.diagnose(fit).verdict.partition(".")[0] and "770" in repr(ts.diagnose(fit))
    assert ts.diagnose(ts.fit(ts.load("lake_huron"), (2, 0, 0))).gross.empty


def test_sizes_are_on_the_scale_of_the_transform_and_the_series_comes_back_in_its_units():
    y = ts.load("airline")
    found = ts.outliers(
        ts.fit(y.mask(y.index == pd.Period("1955-06"), 3 * y), (0, 1, 1), (0, 1, 1, 12), transform="log")
    )
    assert found.table["size"]["1955-06"] == pytest.approx(np.log(3), abs=0.05)
    assert_allclose(found.cleaned, y, rtol=0.05)
