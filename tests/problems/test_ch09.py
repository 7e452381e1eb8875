import re

import numpy as np
import pytest
from practice.solving import NUMBER, as_number, holds_for_every_seed, listed, row, stated
from scipy import linalg, signal, stats

import tsbook as ts


def choose_a_box_cox_power(p):
    """Transform a point on each side of each mean, and see which power leaves the most even gaps."""
    mean, sd = row(p, "Mean"), row(p, "Standard deviation")
    powers = np.arange(-8, 9) / 4
    gaps = [stats.boxcox(mean + sd / 10, power) - stats.boxcox(mean - sd / 10, power) for power in powers]
    unevenness = stats.variation(gaps, axis=1)
    assert np.sort(unevenness)[0] < np.sort(unevenness)[1] / 5
    return powers[unevenness.argmin()]


def weigh_adf_against_kpss(p):
    adf, kpss = row(p, "ADF") - stated(p, "are $#$ for"), row(p, "KPSS") - stated(p, "and # for KPSS")
    assert min(abs(adf)) > 0.2 and min(abs(kpss)) > 0.05
    (d, *others) = {list(adf < 0).index(True), list(kpss < 0).index(True)}
    return "The tests point to different values of $d$." if others else f"Both tests point to $d = {d}$."


def find_the_least_criterion(p):
    n, name = stated(p, "same # values"), re.search(r"Find the (\w+) of each", p.statement)[1]
    k = np.array([int(ar) + int(ma) + 2 for ar, ma in re.findall(r"ARMA\((\d),(\d)\)", p.statement)])
    aic = 2 * k - 2 * row(p, "Log-likelihood")
    values = {"AIC": aic, "AICc": aic + 2 * k * (k + 1) / (n - k - 1), "BIC": aic + k * (np.log(n) - 2)}[name]
    return min(values), round(min(values), 1)


def run_a_dickey_fuller_regression(p):
    """The autoregression in levels, and the t ratio for its coefficients' adding up to 1."""
    y, lags, trend = listed(p), int(stated(p, "with # lagged")), "straight line" in p.statement
    t = np.arange(lags + 1, len(y))
    x = np.column_stack([*(y[t - j] - y.mean() for j in range(1, lags + 2)), np.vander(t, 1 + trend)])
    coefficients, squares, *_ = linalg.lstsq(x, y[t] - y.mean())
    adding = np.arange(x.shape[1]) <= lags
    variance = squares / (len(t) - x.shape[1]) * adding @ linalg.inv(x.T @ x) @ adding
    ratio = (adding @ coefficients - 1) / np.sqrt(variance)
    test = ts.adf_test(y, lags=lags, trend=trend)
    assert test.rejects == ("not rejected" not in p.solution)
    return ratio, test.statistic


def is_sound(conclusion):
    numbers = [as_number(text) for text in re.findall(NUMBER, conclusion)]
    if "AICc" in conclusion:
        assert numbers[4] - numbers[0] > 4
        return numbers[2] == numbers[6]
    if "overdifferencing" in conclusion:
        nearest = min(abs(np.roots([1, numbers[4], numbers[6]]) - 1))
        assert not 0.03 < nearest < 0.3
        return nearest < 0.03
    if "logged" in conclusion:
        level = 0
        for _ in range(100):
            level = numbers[0] + numbers[1] * level
        return np.isclose(100 * np.expm1(level), numbers[-1], rtol=0.02)
    if "ADF" in conclusion:
        assert abs(numbers[1] + 3.43) > 0.5
        return numbers[1] < -3.43  # Fuller's table
    assert min(numbers) > 0.1
    return "better" not in conclusion


def find_the_faulty_conclusion(p):
    (faulty,) = [text for text in re.findall(r"\*\*[A-D]\.\*\* (.*)", p.statement) if not is_sound(text)]
    return faulty


def identify_a_seasonal_model(p):
    acf, pacf = (panel.marks[1].y for panel in p.figure)
    band, orders = 1.96 / stated(p, "leaves # values") ** 0.5, []
    for lag in (1, 12):
        assert min(abs(acf[lag - 1]), abs(pacf[lag - 1])) > 2 * band
        second = abs(np.array([acf[2 * lag - 1], pacf[2 * lag - 1]]))
        assert second.min() < 0.75 * band and second.max() > 1.75 * band
        orders.append(("(0,1,1)", "(1,1,0)")[second.argmin()])
    assert np.isclose(pacf[23], linalg.solve_toeplitz(np.r_[1, acf[:23]], acf[:24])[-1])
    return "ARIMA" + "".join(orders)


def build_a_model_in_full(p):
    r, partial, edge = row(p, "ACF"), row(p, "PACF"), 1.96 / np.sqrt(stated(p, "Its # differences"))
    implied = [linalg.solve_toeplitz(np.r_[1, r][:k], r[:k])[-1] for k in range(1, 5)]
    assert partial == pytest.approx(implied, abs=0.0051)
    (right,) = [m for m, c in {"ARIMA(0,1,1)": r, "ARIMA(1,1,0)": partial}.items() if max(abs(c[1:])) < edge]
    is_ma = (yield right) == "ARIMA(0,1,1)"
    value = yield min(np.roots([r[0], -1, r[0]]), key=abs) if is_ma else r[0]
    top, bottom = ([1, value], [1]) if is_ma else ([1], [1, -value])
    psi = signal.lfilter(top, bottom, np.eye(1, 200)[0])
    sigma2 = yield stated(p, "(0) = #") / (psi @ psi)
    before, last = stated(p, "y_{n-1} = #$ and $y_n = #")
    # An AR(1) carries on as it would after a lone shock of the size of its last value.
    forecast = yield last + psi[1:3].sum() * (stated(p, "residual is $#") if is_ma else last - before)
    yield forecast + 1.96 * np.sqrt(sigma2) * np.linalg.norm(np.cumsum(psi[:2]))


@pytest.mark.parametrize("name", ts.practice.names(9))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
