import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import dense

import tsbook as ts
from tsbook.theory.model import given as given_values
from tsbook.theory.model import whole_ar
from tsbook.theory.prediction import forecasts


def test_ar1_in_closed_form():
    forecast, h = ts.ARIMA([0.6], mean=5, sigma2=4).forecast([1, 2, 8], 6, level=0.8), np.arange(1, 7)
    assert_allclose(forecast.mean, 5 + 3 * 0.6**h)
    assert_allclose(forecast.se, 2 * np.sqrt((1 - 0.36**h) / 0.64))
    assert_allclose(forecast.upper - forecast.mean, 1.2815515655 * forecast.se)
    assert list(forecast.mean.index) == [3, 4, 5, 6, 7, 8]


def test_an_explosive_model_runs_on_from_its_last_value():
    forecast = ts.ARIMA([1.5]).forecast(np.ones(3000), 3)
    assert_allclose(forecast.mean, [1.5, 2.25, 3.375])
    assert_allclose(forecast.se**2, np.cumsum([1, 1.5**2, 1.5**4]))
    with pytest.raises(ts.InputError, match="overflow"):
        ts.ARIMA([1.5]).forecast([1], 5000)


@given(dense.models(differences=2, ma_size=1.3), st.integers(14, 30), st.sets(st.integers(0, 13), max_size=2))
def test_forecasts_are_the_conditional_gaussian_ones(model, n, gaps):
    y = np.random.default_rng(n).normal(size=n)
    y[list(gaps)] = np.nan
    mean, se = dense.unseen(model, np.append(y, [np.nan] * 5))
    forecast = model.forecast(y, 5)
    assert_allclose(forecast.mean, mean[-5:], rtol=1e-5, atol=1e-5)
    assert_allclose(forecast.se, se[-5:], rtol=1e-5)


def test_a_history_shorter_than_the_order():
    model = ts.ARIMA([0.5, 0.2, -0.3], [0.4])
    assert_allclose(model.forecast([2.0], 3).mean, 2 * model.acf(3)[1:])


def test_intervals_cover_what_they_claim():
    model, rng = ts.ARIMA([0.7], [0.5], d=1, mean=0.3, sigma2=2), np.random.default_rng(0)
    inside = []
    for _ in range(500):
        y = model.simulate(12, rng)
        forecast = model.forecast(y[:6], 6, level=0.8)
        inside.append((forecast.lower < y[6:]) & (y[6:] < forecast.upper))
    assert_allclose(np.mean(inside, axis=0), 0.8, atol=3 * math.sqrt(0.8 * 0.2 / 500))


@pytest.mark.parametrize("transform", [None, "log", 0.5, -0.5])
def test_an_interval_at_another_level_is_that_of_a_fresh_forecast(transform):
    y, x = ts.load("lake_huron"), np.arange(102.0)
    fit = ts.fit(y, (1, 0, 0), regressors=x[:98], transform=transform)
    forecast, fresh = (fit.forecast(4, level, x[98:], bias_adjust=True) for level in (0.95, 0.6))
    pd.testing.assert_frame_equal(forecast.interval(0.6), fresh.table[["lower", "upper"]])
    pd.testing.assert_frame_equal(forecast.interval(), forecast.table[["lower", "upper"]])


def test_a_fan_has_one_band_for_each_level():
    forecast = ts.ARIMA(d=1).forecast([0, 0], 4)
    ax = forecast.plot(levels=[0.95, 0.5])
    tops = [band.get_paths()[0].vertices[:, 1].max() for band in ax.collections]
    assert_allclose(tops, [2 * 0.67449, 2 * 1.95996], rtol=1e-5)
    assert ax.get_legend().get_texts()[-1].get_text() == "50%, 95% intervals"
    with pytest.raises(ts.InputError, match="write 0.8 for"):
        forecast.plot(levels=[80, 95])


def test_only_an_arima_forecast_has_arithmetic():
    with pytest.raises(ts.InputError, match="ARIMA"):
        ts.decompose(ts.load("airline")).forecast(2, interval="plug-in").explain()


def test_the_recursion_gives_the_forecasts_worked_by_hand_in_chapter_4():
    made = forecasts(2, np.array([0.6, 0.2]), np.array([0.5, 0.4]), [11, 12], [-1, 2], 3)
    assert_allclose(made, [12, 12.4, 11.84])


@given(dense.models(differences=2, ma_size=1.3), st.integers(20, 40))
def test_the_recursion_from_expected_shocks_gives_the_exact_forecasts(model, n):
    y = model.simulate(n).to_numpy(copy=True)
    y[-2] = np.nan
    values, shocks = given_values(model, y).smoothed()
    made = forecasts(model.intercept, -whole_ar(model)[1:], model.ma_polynomial[1:], values, shocks, 6)
    assert_allclose(made, model.forecast(y, 6).mean, rtol=1e-7, atol=1e-7)


def worked(forecast):
    """For each line of arithmetic: what a calculator gives, and the result printed beside it."""
    text = re.sub(r"\\(begin|end)\{aligned\}|\\vphantom\S*", "", forecast.explain(4))
    text = re.sub(r"\\\\\s*&\\quad \{\}", "", text)
    for row in text.split("\\\\"):
        sides = row.split("=")[1:]
        if sides and re.fullmatch(r"\s*-?[\d.]+\s*", sides[-1]):
            sum_ = (
                sides[0].replace(r"\times", "*").replace(r"\cdot", "*").replace("^", "**").replace("\\", "")
            )
            sum_ = re.sub(r"(\d) \(", r"\1 * (", sum_.translate(str.maketrans("{}[]", "()()")))
            yield eval(sum_.strip(), {"sqrt": math.sqrt, "exp": math.exp}), sides[-1].strip()


def assert_adds_up(forecast):
    lines = list(worked(forecast))
    for value, printed in lines:
        assert abs(value - float(printed)) <= 0.5000001 * 10.0 ** -len(printed.partition(".")[2])
    shown = forecast._summary().table
    assert set(shown["mean"]) <= {printed for _, printed in lines}
    return {printed for _, printed in lines}


@given(dense.models(differences=2, ma_size=1.3), st.integers(8, 30))
def test_the_explanation_adds_up_to_the_printed_table(model, n):
    forecast = model.forecast(model.simulate(n), 4)
    assert set(forecast._summary().table["se"]) <= assert_adds_up(forecast)


@pytest.mark.parametrize("transform", [None, "log", 0.5, -0.5])
@pytest.mark.parametrize("bias_adjust", [False, True])
def test_the_explanation_adds_up_with_regressors_transforms_and_gaps(transform, bias_adjust):
    y, x = ts.load("lake_huron"), pd.DataFrame({"t": np.arange(102.0)})
    y.iloc[-2] = np.nan
    fit = ts.fit(y, (1, 0, 1), regressors=x[:98], transform=transform, fixed={"phi1": 0.7, "theta1": 0.3})
    assert_adds_up(fit.forecast(4, regressors=x[98:].reset_index(drop=True), bias_adjust=bias_adjust))


def test_the_explanation_of_exponential_smoothing_adds_up():
    assert_adds_up(ts.exponential_smoothing([3, 5, 4, 8], 0.9).forecast(4))
