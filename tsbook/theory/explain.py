"""A forecast as arithmetic that a student can check.

Taking conditional expectations through the model's equation gives, exactly and for any length of series,

    y_hat(n+h) = c + a_1 y_hat(n+h-1) + ... + theta_h eps_hat(n) + ... + theta_q eps_hat(n+h-q)

where the a_j include the differencing and a hat is an expectation given the data. The error's variance
is sigma^2 (1 + psi_1^2 + ...), plus a term u_h when the data leave the past shocks or values uncertain.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..display.formulas import Numbers, bracket, enough_digits, equal_rows, square_root, worked_sum
from ..display.text import Latex, aligned, number, rounded, signed_sum, tex
from ..forecasts.forecast import Forecast, printed_decimals
from ..series.errors import InputError
from ..series.transform import undo_box_cox
from .prediction import Conditional, error_variance, forecasts
from .weights import psi_weights

# The symbols that are not in the model's own equation: how to spot each, and what to say of it.
KEY = [
    ("= c", "c", "is the intercept"),
    (" a_{", "a_j", "is from the whole AR side"),
    (" b_{", "b_j", "is from the whole MA side"),
    (r"\hat\varepsilon", r"\hat\varepsilon_t", "is a shock, given the data"),
    (" u_{", "u_h", "allows for the unseen past"),
    (r"\eta_", r"\eta_t", "is the regression error"),
    ("y^*", "y^*_t", "is the transformed series"),
]


class Stage(NamedTuple):
    """A forecast on one scale, and the decimal places to which it is printed."""

    mean: np.ndarray
    se: np.ndarray
    decimals: int


def _stage(forecast: Forecast) -> Stage:
    return Stage(forecast.mean.to_numpy(), forecast.se.to_numpy(), printed_decimals(forecast))


def explain(
    model: Conditional, ahead: np.ndarray, forecast: Forecast, steps: int, shocks: np.ndarray | None = None
) -> Latex:
    """The working of the ARIMA part, then of any regression, and then of any transform undone.

    ``ahead`` says how many steps each forecast is past the last value of ``model.y``. The past ``shocks``
    are by default those to be expected from that series.
    """
    if (np.diff(ahead[:steps]) != 1).any():
        raise InputError(
            "These forecasts pass over a holiday or a change of the clocks, so one does not follow from the "
            f"last: ask for steps={int(np.argmax(np.diff(ahead) != 1)) + 1}."
        )
    scaled = forecast.transformed or forecast
    arima = _stage(scaled.regression_errors or scaled)
    with_regression = _stage(scaled) if scaled.regression_errors else None
    transformed_back, power = _stage(forecast) if forecast.transformed else None, forecast.power
    outer = "y^*" if transformed_back else "y"
    inner = r"\eta" if with_regression else outer
    ar, ma, intercept = np.convolve(model.ar, model.delta), model.ma, model.mean * model.ar.sum()
    # A history shorter than the model's memory has its earlier values estimated like any other gap.
    before, empty = max(len(ar) - 1 - len(model.y), 0), ahead[0] - 1
    seen = np.concatenate([np.full(before, np.nan), model.y, np.full(empty + steps, np.nan)])
    history = model.y
    if shocks is None or empty:
        history, shocks = (each[:-steps] for each in replace(model, y=seen).smoothed())
    values = np.append(history, forecasts(intercept, -ar[1:], ma[1:], history, shocks, steps))
    psi, rows = psi_weights(ar, ma, steps), []
    for h in range(1, steps + 1):
        now = h - steps - 1  # time n + h, counted from the end
        symbols, numbers = (["c"], [[intercept]]) if intercept else ([], [])
        for lag in np.flatnonzero(ar)[1:].tolist():
            name = rf"\hat {inner}" if np.isnan(seen[now - lag]) else inner
            letter = r"\phi" if len(ar) == model.order[0] + 1 else "a"
            symbols.append(f"{letter}_{{{lag}}} {name}_{{{_time(h - lag)}}}")
            numbers.append([-ar[lag], values[now - lag]])
        for lag in (h + np.flatnonzero(ma[h:])).tolist():
            letter = r"\theta" if len(ma) == model.order[2] + 1 else "b"
            symbols.append(rf"{letter}_{{{lag}}} \hat\varepsilon_{{{_time(h - lag)}}}")
            numbers.append([ma[lag], shocks[h - lag - 1]])
        rows += _sum(_hat(inner, h), symbols, numbers, arima, h)
        rows += _standard_error(arima, model.sigma2, psi[1:h], h)
        if with_regression:
            parts = [[with_regression.mean[h - 1] - arima.mean[h - 1]], [arima.mean[h - 1]]]
            rows += _sum(_hat(outer, h), [rf"x_{{n+{h}}}'\beta", _hat(inner, h)], parts, with_regression, h)
        if transformed_back:
            rows += _transformed_back(transformed_back, with_regression or arima, power or 0.0, h)
        rows[-1] += r" \vphantom{\Big|_{\big|}}"
    source = " ".join(rows)
    rows += [rf"{symbol} &\text{{ {words}.}}" for mark, symbol, words in KEY if mark in source]
    return Latex(aligned(rows))


def _time(offset: int) -> str:
    return f"n{offset:+d}" if offset else "n"


def _hat(symbol: str, h: int) -> str:
    return rf"\hat {symbol}_{{n+{h}}}"


def _sum(name: str, symbols: list[str], numbers: Numbers, forecast: Stage, h: int) -> list[str]:
    return worked_sum(name, symbols, numbers, forecast.mean[h - 1], forecast.decimals)


def _standard_error(forecast: Stage, sigma2: float, psi: np.ndarray, h: int) -> list[str]:
    se, decimals = forecast.se[h - 1], forecast.decimals
    result, lags = rounded(se, decimals), np.flatnonzero(psi) + 1
    from_future = error_variance(sigma2, psi)
    from_past = [se**2 - from_future] if rounded(math.sqrt(from_future), decimals) != result else []

    def work(numbers: Numbers) -> float:
        return math.sqrt(numbers[0][0] * (1 + sum(weight**2 for weight in numbers[1])) + sum(numbers[2]))

    def root(scale: str, squares: list[str], extra: list[str]) -> list[str]:
        terms = [f"{scale} (1", *squares[:-1], f"{squares[-1]})"] if squares else [scale]
        return square_root(signed_sum(terms + extra))

    (scale,), weights, extra = enough_digits(
        [[sigma2], list(psi[lags - 1]), from_past], work, result, decimals
    )
    symbolic = root(r"\sigma^2", [rf"\psi_{{{lag}}}^2" for lag in lags], [f"u_{{{h}}}" for _ in extra])
    numeric = root(scale, [f"{bracket(weight)}^2" for weight in weights], extra)
    return equal_rows(rf"\mathrm{{se}}_{{{h}}}", symbolic, [*numeric, f"= {tex(result)}"])


def _transformed_back(forecast: Stage, scaled: Stage, power: float, h: int) -> list[str]:
    decimals = forecast.decimals
    result, z = rounded(forecast.mean[h - 1], decimals), scaled.mean[h - 1]

    def median(value: float) -> float:
        return float(undo_box_cox(np.float64(value), power))

    # The ratio of mean to median is a factor of its own when the bias was adjusted.
    ratio = [forecast.mean[h - 1] / median(z)] if rounded(median(z), decimals) != result else []
    (value,), factors = enough_digits(
        [[z], ratio], lambda x: median(x[0][0]) * math.prod(x[1]), result, decimals
    )
    shown = tex(number(power, 15))
    undone = (
        rf"(1 + {bracket(shown)} \times {bracket(value)})^{{1/{bracket(shown)}}}"
        if power
        else rf"\exp({value})"
    )
    return equal_rows(
        _hat("y", h), [undone, *(rf"\times {factor}" for factor in factors), f"= {tex(result)}"]
    )
