import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.frozen import TWO_SERIES as R

import tsbook as ts

LEAD, SALES = ts.load("sales_lead"), ts.load("sales")
X, Y = LEAD.diff(), SALES.diff()


def test_the_ccf_is_that_of_r():
    r = ts.ccf(X, Y, 8)
    assert list(r.index) == list(range(-8, 9))
    assert_allclose(r, R["ccf"], atol=1e-10)
    assert_allclose(r.band, 1.959964 / np.sqrt(149))


def test_gaps_are_treated_as_in_r():
    x, y = X.mask(X.index.isin([6, 7, 71])), Y.mask(Y.index.isin([7, 101]))
    assert_allclose(ts.ccf(x, y, 8), R["ccf_gaps"], atol=1e-10)
    assert ts.ccf(x, y, 8, prewhiten=True).idxmax() == 3


def test_prewhitening_is_that_of_r():
    white = ts.ccf(X, Y, 8, prewhiten=True)
    assert_allclose(white, R["ccf_by_ar"], atol=1e-10)
    assert_allclose(white.band, 1.959964 / np.sqrt(149 - R["ar_order"]))
    assert_allclose(ts.ccf(LEAD, SALES, 8, ts.ARIMA(theta=[-0.47], d=1)), R["ccf_by_ma"], atol=1e-10)


@given(st.integers(0, 1000), st.integers(-5, 5), st.sampled_from([1e-80, 1, -1e80]), st.booleans())
def test_a_delayed_copy_peaks_at_its_delay_in_any_units(seed, delay, unit, prewhiten):
    x = ts.ARIMA([0.5]).simulate(80, seed)
    y = unit * (x + 7).set_axis(x.index + delay)
    r = ts.ccf(x, y, 6, prewhiten)
    assert (r * np.sign(unit)).idxmax() == delay
    assert_allclose(r * np.sign(unit), ts.ccf(x, y / unit, 6, prewhiten), atol=1e-9)


def test_swapping_the_series_reverses_the_lags_and_one_series_gives_its_acf():
    assert_allclose(ts.ccf(X, Y, 8), ts.ccf(Y, X, 8).iloc[::-1])
    assert_allclose(ts.ccf(SALES, SALES, 8).loc[0:], ts.acf(SALES, 8))


def test_prewhitening_restores_the_band():
    model = ts.ARIMA([0.9])
    pairs = [(model.simulate(200, 2 * k), model.simulate(200, 2 * k + 1)) for k in range(60)]

    def outside(prewhiten):
        return np.mean([(r := ts.ccf(x, y, 10, prewhiten)).abs() > r.band for x, y in pairs])

    assert outside(False) > 0.35
    assert 0.03 < outside(True) < 0.07


def test_series_are_matched_by_time_and_arrays_by_position():
    gdp, gnp = ts.load("gdp"), ts.load("gnp")["1960Q1":]
    assert_allclose(ts.ccf(gdp, gnp, 4), ts.ccf(gdp[gnp.index].to_numpy(), gnp, 4))


@pytest.mark.parametrize(
    ("x", "y", "prewhiten", "cause"),
    [
        (ts.load("gdp"), ts.load("co2"), False, "several rows in y for the period of 1958Q2"),
        (ts.load("gdp"), SALES, False, "share a run of times"),
        (LEAD, SALES.iloc[::2], False, "same spacing"),
        (LEAD.to_numpy()[1:], SALES, False, "149 values and y has 150"),
        ([1, 2, None, None], [None, None, 1, 2], False, "there are 0"),
        (LEAD, pd.Series(np.arange(150), LEAD.index), ts.ARIMA(d=1), "y is constant after prewhitening"),
        (X, Y, ts.ARIMA(theta=[2]), "not invertible"),
        (X.mask(X.index == 9), Y, ts.ARIMA(theta=[0.5]), "cannot pass a gap"),
        ([1, 2, 4], [3, 1, 2], ts.ARIMA([0.5], d=1), "at least 4 observations"),
        (X, Y, "yes", "fit.model"),
    ],
)
def test_what_cannot_be_correlated_is_refused(x, y, prewhiten, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.ccf(x, y, prewhiten=prewhiten)
