import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense
from reference.frozen import FITS

import tsbook as ts

LAKE = ts.load("lake_huron")


# The worked examples of the course, to the four decimals at which they are printed.
@pytest.mark.parametrize(
    ("name", "order", "method", "m", "expected"),
    [
        ("dow_jones", (1, 1, 0), "yule-walker", None, [0.4219, 0.1479]),
        ("dow_jones", (0, 1, 2), "innovations", 17, [0.4269, 0.2704, 0.1470]),
        ("lake_huron", (2, 0, 0), "yule-walker", None, [1.0538, -0.2668, 0.4920]),
        ("lake_huron", (2, 0, 0), "burg", None, [1.0449, -0.2456, 0.4706]),
        ("lake_huron", (1, 0, 1), "innovations", 17, [0.7234, 0.3596, 0.4757]),
        ("lake_huron", (1, 0, 1), "hannan-rissanen", 22, [0.6961, 0.3788, 0.4774]),
    ],
)
def test_published_estimates(name, order, method, m, expected):
    fit = ts.fit(ts.load(name), order, mean="sample", method=method, long_order=m)
    assert_allclose([*fit.coef.drop("mean"), fit.sigma2], expected, atol=1e-4, rtol=0)


def test_autoregressions_match_r():
    walker = ts.fit(LAKE, (3, 0, 0), method="yule-walker")
    assert_allclose(walker.model.phi, FITS["yule_walker"]["phi"], rtol=1e-7)
    assert_allclose(walker.se[:3], FITS["yule_walker"]["se"], rtol=1e-7)
    assert_allclose(ts.fit(LAKE, (3, 0, 0), method="burg").model.phi, FITS["burg"], rtol=1e-7)


@pytest.mark.parametrize(
    ("name", "y", "orders"),
    [
        ("lake_css", LAKE, [(1, 0, 1)]),
        ("airline_css", np.log(ts.load("airline")), [(0, 1, 1), (0, 1, 1, 12)]),
    ],
)
def test_conditional_least_squares_matches_r(name, y, orders):
    fit, r = ts.fit(y, *orders, method="css"), FITS["cases"][name]
    assert_allclose((fit.coef - r["coef"]) / r["se"], 0, atol=1e-3)
    assert_allclose(fit.sigma2, r["sigma2"], rtol=1e-6)
    # R scales the information by all n values, though only n - p errors are summed.
    assert_allclose(fit.se * np.sqrt(1 - orders[0][0] / fit.nobs), r["se"], rtol=2e-3)


def test_least_squares_can_give_an_explosive_model_and_says_so():
    y = ts.load("us_population")
    fit = ts.fit(y, (1, 0, 0), method="css")
    assert_allclose(
        [fit.coef["phi1"], fit.model.intercept], np.polyfit(y.iloc[:-1], y.iloc[1:], 1), rtol=1e-5
    )
    assert np.isnan(fit.loglik)
    assert "not stationary" in repr(fit)


@pytest.mark.parametrize("seed", range(8))
def test_least_squares_stays_invertible(seed):
    """Beyond theta = -1 the drift can cancel the exploding errors, which makes a false minimum."""
    y = np.random.default_rng(seed).normal(size=30)
    assert -1 <= ts.fit(y, (0, 1, 1), method="css").coef["theta1"] < -0.5


def test_an_estimate_that_is_neither_stationary_nor_invertible_has_residuals_of_the_data_s_size():
    y = ts.load("gnp")
    fit = ts.fit(y, (2, 0, 2), method="hannan-rissanen")
    assert not fit.model.is_stationary and not fit.model.is_invertible
    assert fit.residuals.abs().max() < y.std()


def test_moments_match_the_first_autocorrelation_or_say_why_not():
    y = ts.load("gnp").pct_change().dropna()
    assert_allclose(ts.fit(y, (0, 0, 1), method="moments").model.acvf(1), ts.acvf(y, 1))
    with pytest.raises(ts.InputError, match="0.8319"):
        ts.fit(LAKE, (0, 0, 1), method="moments")


@given(dense.models(), st.integers(0, 6))
def test_yule_walker_is_stationary_and_matches_the_autocovariances(model, p):
    y = model.simulate(40)
    fit = ts.fit(y, (p, 0, 0), method="yule-walker")
    assert_allclose(fit.model.acvf(p), ts.acvf(y, p), atol=1e-7 * y.var())
    assert ts.fit(y, (p, 0, 0), method="burg").model.is_stationary


@pytest.mark.parametrize(
    ("method", "truth"),
    [
        ("moments", ts.ARIMA(theta=[0.3])),
        ("innovations", ts.ARIMA(theta=[0.6, 0.3])),
        ("innovations", ts.ARIMA([0.5], [0.6])),
        ("hannan-rissanen", ts.ARIMA([0.5], [0.6])),
        ("burg", ts.ARIMA([1.0, -0.5])),
    ],
)
def test_standard_errors_match_the_spread_of_simulated_estimates(method, truth):
    rng, options = np.random.default_rng(0), {"long_order": 12} if method[0] in "ih" else {}
    fits = [ts.fit(truth.simulate(2000, rng), truth.order, method=method, **options) for _ in range(300)]
    spread = np.std([fit.coef for fit in fits], axis=0)
    assert_allclose(np.mean([fit.se for fit in fits[:10]], axis=0), spread, rtol=3 / np.sqrt(2 * 300))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"order": (1, 0, 1), "method": "burg"}, "MA terms"),
        ({"order": (1, 0, 1), "method": "moments"}, r"MA\(1\)"),
        ({"order": (1, 0, 0), "seasonal_order": (1, 0, 0, 4), "method": "innovations"}, "seasonal"),
        ({"order": (1, 0, 0), "long_order": 5}, "long_order"),
        ({"order": (1, 0, 1), "method": "hannan-rissanen", "long_order": 97}, "long_order"),
    ],
)
def test_a_method_refuses_what_it_cannot_fit(options, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.fit(LAKE, **options)
