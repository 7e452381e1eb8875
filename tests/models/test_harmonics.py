import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.frozen import SAMPLE as R

import tsbook as ts


def test_agrees_with_r():
    result, expected = ts.harmonic_regression(np.log(ts.load("airline")), [1 / 12, 0.5], 2), R["harmonic"]
    for name in ("coef", "se", "r_squared"):
        assert_allclose(getattr(result, name), expected[name], rtol=1e-8)
    assert_allclose(result.forecast(3).mean, expected["forecast"])
    assert str(result.forecast(3).mean.index[0]) == "1961-01"
    assert_allclose(result.plot().lines[1].get_ydata(), result.fitted)
    assert "amplitude" in repr(result)


@given(st.floats(0.05, 0.45), st.floats(0.1, 9), st.floats(-3, 3))
def test_recovers_a_sinusoid_across_gaps(f, amplitude, phase):
    wave = 4 + amplitude * np.cos(2 * np.pi * f * np.arange(1, 41) + phase)
    result = ts.harmonic_regression(np.where(np.arange(40) % 7 == 3, np.nan, wave), f)
    assert_allclose(result.table[["amplitude", "phase"]].iloc[0], [amplitude, phase], atol=1e-9)
    assert_allclose(result.fitted, wave, atol=1e-9)


def test_future_regressors_continue_the_past_ones():
    y, f = ts.load("cafe"), [0.348, 0.432]
    joined = pd.concat([ts.sinusoids(y.iloc[:-5], f), ts.sinusoids(y.iloc[:-5], f, ahead=5)])
    pd.testing.assert_frame_equal(joined, ts.sinusoids(y, f))


@pytest.mark.parametrize(
    ("frequencies", "cause"),
    [([12], "1 / 12"), ([0], "above 0"), ([0.1, 0.1], "repeated"), ([1e-9], "apart"), ([], "frequencies")],
)
def test_bad_frequencies(frequencies, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.harmonic_regression(ts.load("lake_huron"), frequencies)
