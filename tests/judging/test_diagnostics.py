import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.frozen import SAMPLE as R

import tsbook as ts


def noise(n=400):
    return np.random.default_rng(5).normal(size=n)


def test_the_lake_residuals_give_brockwell_and_daviss_figures():
    checks = ts.diagnose(ts.fit(ts.load("lake_huron"), (1, 0, 1), mean="sample"), 22)
    rows = checks.table.loc[["ljung_box", "mcleod_li", "turning_points", "difference_sign", "jarque_bera"]]
    assert_allclose(rows["statistic"], [10.234, 16.548, 69, 50, 0.285], atol=2e-3)
    assert_allclose(rows["p_value"], [0.964, 0.788, 0.227, 0.602, 0.867], atol=1e-3)
    assert checks.ar_order == 0


@pytest.mark.parametrize("name", R["ar_order"])
def test_ar_order_agrees_with_exact_likelihoods_from_r(name):
    assert ts.diagnose(ts.load(name)).ar_order == R["ar_order"][name]


def test_white_noise_gets_ar_order_zero_as_often_as_the_summary_says():
    orders = np.array([ts.diagnose(y).ar_order for y in noise((400, 150))])
    assert 0.65 < np.mean(orders == 0) < 0.8


def test_p_values_by_lag():
    by_lag = ts.diagnose(np.diff(np.log(ts.load("gnp"))), 20, arma_count=2).ljung_box
    assert by_lag.index[0] == 3
    assert_allclose(by_lag.loc[12, ["statistic", "p_value"]], R["randomness"]["ljung_box"], rtol=1e-6)


def test_ljung_box_has_its_size_on_residuals_only_with_the_right_degrees_of_freedom():
    model, right, wrong = ts.ARIMA(phi=[0.5, -0.3]), [], []
    for y in model.simulate(200_000).to_numpy().reshape(1000, 200):
        past = np.column_stack([np.ones(198), y[1:-1], y[:-2]])
        residuals = y[2:] - past @ np.linalg.lstsq(past, y[2:])[0]
        right.append(ts.diagnose(residuals, 8, arma_count=2).ljung_box["p_value"].iloc[-1] < 0.05)
        wrong.append(ts.diagnose(residuals, 8).ljung_box["p_value"].iloc[-1] < 0.05)
    assert np.mean(wrong) < 0.03 < np.mean(right) < 0.07


@pytest.mark.parametrize(
    ("y", "words"),
    [
        (noise(), ["Consistent with white noise"]),
        (noise().cumsum(), ["Not white noise"]),
        (noise() ** 3, ["Jarque-Bera", "caution"]),
        (noise() * np.repeat([1, 3, 1, 3], 100), ["McLeod-Li", "caution"]),
    ],
)
def test_verdict_names_the_fault(y, words):
    assert all(word in ts.diagnose(y).verdict for word in words)


@given(st.lists(st.integers(-3, 3) | st.just(np.nan), max_size=30), st.sampled_from([1e-20, 1e20]))
def test_any_short_series_is_tested_alike_in_any_units(tail, unit):
    y = np.array([1, 0, 2, 5, 1, *tail])
    checks = ts.diagnose(y)
    assert checks.table["p_value"].between(0, 1).all()
    assert_allclose(ts.diagnose(y * unit).table, checks.table, atol=1e-7)
    assert checks.verdict.split(".")[0] in repr(checks)


def test_default_lags():
    assert [ts.diagnose(y).lags for y in (noise(), noise(40), ts.load("airline"))] == [20, 10, 24]
    assert ts.diagnose(noise(), arma_count=25).lags == 28


@pytest.mark.parametrize("histogram", [False, True])
def test_the_picture_draws_what_was_tested(histogram):
    checks = ts.diagnose(noise(), 12, arma_count=1)
    panels = checks.plot(histogram=histogram)
    assert len(panels) == len(panels[0].figure.axes) == 4 + histogram
    z = (noise() - noise().mean()) / noise().std()
    drawn = [z, checks.acf.iloc[1:], np.sort(z), checks.ljung_box["p_value"]]
    for ax, expected in zip(panels, drawn, strict=False):
        assert_allclose(ax.lines[-1].get_ydata(), expected)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"lags": 2, "arma_count": 2}, "at least 3 lags"), ({"lags": 400}, "400 observations")],
)
def test_refusals(options, cause):
    with pytest.raises(ts.InputError, match=cause):
        ts.diagnose(noise(), **options)
