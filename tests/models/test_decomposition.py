import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference.frozen import SAMPLE as R

import tsbook as ts


@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
@pytest.mark.parametrize("name", ["airline", "beer_quarterly"])
def test_agrees_with_r(name, kind):
    result, expected = ts.decompose(ts.load(name), kind=kind), R["decompose"][name][kind]
    assert_allclose(result.indices, expected["indices"])
    assert_allclose(result.trend.iloc[:20], np.array(expected["trend"], float))
    assert_allclose(result.error.iloc[-20:], np.array(expected["error"], float))


@given(st.integers(2, 13))
def test_a_moving_average_keeps_a_line_and_removes_its_own_period(window):
    t = np.arange(40.0)
    smooth = ts.moving_average(2 * t + np.cos(2 * np.pi * t / window + 1), window).dropna()
    assert len(smooth) == 40 - 2 * (window // 2)
    assert_allclose(smooth, 2.0 * smooth.index)


@given(
    st.integers(2, 9),
    st.integers(0, 8),
    st.sampled_from([("moving-average", 0), ("linear", 0), ("quadratic", 0.1)]),
)
def test_an_exact_pattern_is_forecast_exactly(period, spare, case):
    t = np.arange(1, 3 * period + spare + 12)
    y = 5 + 2 * t + case[1] * t**2 + (t % period) ** 2
    assert_allclose(ts.decompose(y[:-11], period, "additive", case[0]).forecast(11).mean, y[-11:])


@pytest.mark.parametrize("trend", ["moving-average", "linear", "quadratic"])
def test_the_parts_multiply_to_the_series(trend):
    y = ts.load("wine")
    y.iloc[50] = np.nan
    parts = ts.decompose(y, trend=trend, average="median")
    product = (parts.fitted * parts.cycle * parts.error).dropna()
    assert len(product) == len(y) - 12 - 13
    assert_allclose(product, y[product.index])
    assert parts.indices.mean() == pytest.approx(1)


def test_the_trend_is_the_regression_of_the_adjusted_series():
    y, indices = ts.load("airline"), R["decompose"]["airline"]["multiplicative"]["indices"]
    line = np.polyfit(np.arange(1, 145), y / np.tile(indices, 12), 1)
    parts = ts.decompose(y, trend="linear")
    assert_allclose(parts.trend_coef, line[::-1])
    assert_allclose(parts.forecast(2).mean, np.polyval(line, [145, 146]) * indices[:2])
    assert "t = 1 at 1949-01" in repr(parts)


def test_medians_ignore_an_outlier():
    y = np.tile([1.0, -1, 3, -3], 8)
    y[13] = 500
    assert_allclose(ts.decompose(y, 4, "additive", average="median").indices, [1, -1, 3, -3])


def test_indices_follow_the_calendar_whatever_the_first_month():
    wine = ts.load("wine").iloc[4:]
    assert [ts.decompose(y).indices.idxmax() for y in (wine, wine.to_timestamp())] == [12, 12]


def test_plot_shows_the_cycle_only_when_there_is_one():
    for trend, second in (("linear", "cycle"), ("moving-average", "adjusted")):
        panels = ts.decompose(ts.load("airline"), trend=trend).plot()
        assert [ax.get_ylabel() for ax in panels[1:]] == [second, "seasonal", "error"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ts.decompose(ts.load("lake_huron")), "period=12"),
        (lambda: ts.decompose(ts.load("airline").iloc[:23]), "two full periods"),
        (lambda: ts.decompose(ts.load("airline") - 200), "additive"),
        (lambda: ts.decompose(1.2 ** np.arange(40), 4, trend="linear"), "linear trend is -"),
        (lambda: ts.decompose(ts.load("airline"), window=141), "shorter window"),
        (lambda: ts.decompose(ts.load("airline")).plot(ts.figure()), "4 panels"),
        (lambda: ts.moving_average([1, 2, 3, 4], 4), "window"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ts.InputError, match=cause):
        call()
