import dataclasses

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from reference import dense
from reference.frozen import FITS
from scipy import linalg

import tsbook as ts


def test_weights_and_correlations_match_r():
    model, r = ts.ARIMA([1, -0.5], [0.4, 0.3]), FITS["theory"]
    assert_allclose(model.psi(10), [1, *r["psi"]], atol=1e-8)
    assert_allclose(model.acf(10), r["acf"], atol=1e-8)
    assert_allclose(model.pacf(10), r["pacf"], atol=1e-8)


def test_weights_include_the_differencing():
    smoothing = ts.ARIMA(theta=[-0.7], d=1)
    assert_allclose(smoothing.psi(4), [1, 0.3, 0.3, 0.3, 0.3])
    assert_allclose(smoothing.pi(4), 0.3 * 0.7 ** np.arange(4))
    assert list(smoothing.pi(4).index) == [1, 2, 3, 4]
    assert list(ts.ARIMA(seasonal_d=1, period=2).psi(4)) == [1, 0, 1, 0, 1]


@given(dense.models(differences=2))
def test_psi_and_pi_undo_each_other(model):
    product = np.convolve(model.psi(12), [1, *-model.pi(12)])[:13]
    assert_allclose(product, np.eye(13)[0], atol=1e-6)


@given(dense.models(ma_size=1.5))
def test_autocovariances_are_the_transform_of_the_spectrum(model):
    expected = dense.autocovariances(model, 20)
    assert_allclose(model.acvf(19), expected, atol=1e-9 * expected[0])
    assert_allclose(model.spectrum(np.arange(2048) / 2048).mean(), expected[0], rtol=1e-9)


@given(dense.models(ma_size=1.5))
def test_the_invertible_twin_has_the_same_autocovariances(model):
    twin, expected = model.invertible(), dense.autocovariances(model, 12)
    assert_allclose(dense.autocovariances(twin, 12), expected, atol=1e-7 * expected[0])
    assert (np.abs(twin.ma_roots) > 1 - 1e-4).all()


@given(dense.models())
def test_the_recursions_factor_the_covariance_matrix(model):
    gamma = dense.autocovariances(model, 7)
    factor = linalg.cholesky(linalg.toeplitz(gamma), lower=True)
    levinson, innovations = ts.durbin_levinson(gamma), ts.innovations(gamma)
    assert_allclose(
        levinson.coefficients.loc[6], linalg.solve(linalg.toeplitz(gamma[:6]), gamma[1:]), atol=1e-6
    )
    assert_allclose(innovations.coefficients.loc[6], (factor[6] / np.diag(factor))[5::-1], atol=1e-6)
    assert_allclose([levinson.variances, innovations.variances], [np.diag(factor) ** 2] * 2, rtol=1e-6)


@pytest.mark.parametrize(
    ("phi", "stationary"), [([0.5, 0.49], True), ([0.5, 0.5], False), ([1.9, -0.95], True), ([0, -1], False)]
)
def test_the_stationary_triangle(phi, stationary):
    assert ts.ARIMA(phi).is_stationary == stationary
    assert ts.ARIMA(theta=np.negative(phi)).is_invertible == stationary


def test_roots_of_a_seasonal_model():
    roots = ts.ARIMA([0.8], seasonal_phi=[1 / 16], period=4).ar_roots
    assert_allclose(np.sort_complex(roots.round(12)), [-2, -2j, 2j, 1.25, 2])
    assert roots[0] == pytest.approx(1.25)


def test_the_transfer_function_keeps_its_digits_near_stacked_unit_roots():
    model = ts.ARIMA(phi=[1], d=2, seasonal_d=2, period=12)
    expected = (2 * np.sin(np.pi * 1e-4)) ** 6 * (2 * np.sin(12 * np.pi * 1e-4)) ** 4
    assert_allclose(model.transfer_function(1e-4), expected, rtol=1e-9)


def test_simulation_starts_in_the_stationary_law():
    model, rng = ts.ARIMA([0.9], [0.5], mean=3, sigma2=2), np.random.default_rng(1)
    paths = np.array([model.simulate(3, rng) for _ in range(1500)])
    assert_allclose(np.cov(paths.T), linalg.toeplitz(dense.autocovariances(model, 3)), rtol=0.12)
    assert_allclose(paths.mean(), 3, atol=0.4)
    assert model.simulate(5, seed=7).equals(model.simulate(5, seed=7))


def test_a_model_is_immutable_and_shows_as_its_equation():
    model = ts.ARIMA([0.5], [-0.4], d=1, mean=2, seasonal_theta=[0.3], period=12)
    assert str(model) == "(1 - 0.5 B)((1 - B) y_t - 2) = (1 - 0.4 B)(1 + 0.3 B^12) eps_t, sigma^2 = 1"
    assert model.intercept == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.d = 2


def test_a_long_equation_breaks_between_its_factors():
    model = ts.ARIMA([], [-0.9727, 0.3509], 1, seasonal_theta=[-0.7683], seasonal_d=1, period=4)
    lines = model._repr_latex_().splitlines()
    assert sum("B" in line for line in lines) == 3
    assert all(line.count("(") == line.count(")") for line in lines)


@pytest.mark.parametrize(("model", "cause"), [(ts.ARIMA([1.1]), "AR root"), (ts.ARIMA(d=1), "differencing")])
def test_there_is_no_acf_without_stationarity(model, cause):
    with pytest.raises(ts.InputError, match=cause):
        model.acf(3)


@pytest.mark.parametrize(
    ("model", "left"),
    [
        (ts.ARIMA(d=1), "(1 - B) y_t"),
        (ts.ARIMA(d=2), "(1 - B)^2 y_t"),
        (ts.ARIMA([0.5], d=2, mean=3), "(1 - 0.5 B)((1 - B)^2 y_t - 3)"),
        (ts.ARIMA(d=1, seasonal_d=2, period=4), "(1 - B)(1 - B^4)^2 y_t"),
    ],
)
def test_a_space_parts_the_series_from_its_differences(model, left):
    assert str(model).startswith(f"{left} = eps_t")


@pytest.mark.parametrize("d", [1, 2])
def test_the_space_is_there_whatever_the_series_is_called(d):
    y = ts.load("lake_huron")
    assert " log y_t = " in repr(ts.fit(y, (0, d, 0), mean=False, transform="log"))
    assert " eta_t = " in repr(ts.fit(y, (0, d, 0), mean=False, regressors=ts.pulse(y, 1900)))
