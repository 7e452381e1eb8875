import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

import tsbook as ts

F = np.linspace(0, 0.5, 49)
weights = st.lists(st.integers(-9, 9), min_size=1, max_size=8).filter(any)


@given(weights, st.floats(-0.9, 0.9))
def test_gain_and_cosine_series_agree_with_scipy(w, pole):
    expected = np.abs(signal.freqz(w, [1, -pole], 2 * np.pi * F)[1]) ** 2
    assert_allclose(ts.squared_gain(w, F, [1, -pole]), expected, atol=1e-8)
    series = ts.cosine_series(w, [1, -pole])
    above, below = (
        np.cos(2 * np.pi * np.outer(F, a.index)) @ a for a in (series.numerator, series.denominator)
    )
    assert_allclose(above / below, expected, atol=1e-8)


def test_a_model_stands_for_its_whitening_filter():
    model = ts.ARIMA(phi=[0.5], d=1, seasonal_d=1, seasonal_theta=[-0.8], period=12)
    c1, c12 = np.cos(2 * np.pi * F), np.cos(24 * np.pi * F)
    expected = (1.25 - c1) * (2 - 2 * c1) * (2 - 2 * c12) / (1.64 - 1.6 * c12)
    series = ts.cosine_series(model)
    assert_allclose(series(F), expected, atol=1e-10)
    assert repr(series) == (
        "T(f) = [(1.25 - 1 cos 2 pi f) (2 - 2 cos 2 pi f) (2 - 2 cos 24 pi f)] / [1.64 - 1.6 cos 24 pi f]"
    )
    f, drawn = series.plot().lines[-1].get_data()
    assert_allclose(drawn, model.transfer_function(f), atol=1e-10)


def test_latex():
    assert r"\frac{1}{1.25 + 1 \cos 2\pi f}" in ts.cosine_series([1], [1, 0.5])._repr_latex_()


@pytest.mark.parametrize("bad", [[], [0, 0], np.ones(5000)])
def test_bad_weights(bad):
    with pytest.raises(ts.InputError, match="denominator"):
        ts.squared_gain([1], 0.1, bad)


def test_several_unit_roots_keep_their_digits_near_frequency_zero():
    model, f = ts.ARIMA(d=2, seasonal_d=2, period=4), np.array([1e-6, 1e-5, 1e-4])
    expected = (2 * np.sin(np.pi * f)) ** 4 * (2 * np.sin(4 * np.pi * f)) ** 4
    assert_allclose(ts.squared_gain(model, f), expected, rtol=1e-9)
    assert_allclose(model.transfer_function(f), expected, rtol=1e-9)
