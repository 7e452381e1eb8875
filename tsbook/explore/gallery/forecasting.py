"""Explorers of forecasts and their intervals."""

from typing import Any

import numpy as np
import pandas as pd

from ...display.text import decimals_for
from ...series.check import SeriesLike
from ...series.datasets import load
from ...series.transform import box_cox
from ...theory.model import ARIMA, is_causal, whole_ar
from ..controls import Choice, Shuffle, Slider, Switch
from ..limits import spanning
from ..model_explorer import DEFAULTS, checked_series, model_explorer, model_inputs, series_inputs
from ..panel import Panel, Scene
from ..phrases import CANCELLING, NOT_INVERTIBLE, Phrases
from ..quantities import Quantities
from ..widget import Explorer
from .parts import by_lag, by_time, coefficients, forecast_panel, time_window

FURTHEST = 40
FIRST_AND_LAST: Phrases = [
    "One step ahead the forecast is {first_forecast:u}, with standard error {first_se:u}.",
    ("!one_ahead", "At {horizon} steps it is {last_forecast:u}, with standard error {last_se:u}."),
    "The {percent}% interval there runs from {last_lower:u} to {last_upper:u}.",
]


def _far_from_the_mean(model: ARIMA) -> pd.Series:
    """A simulated series that ends high, so that its forecast has some way to go."""
    if not model.is_stationary:
        return model.simulate(max(60, 2 * len(whole_ar(model)))).rename("y")
    path = model.simulate(110, seed=4).to_numpy()
    end = 71 + path[70:].argmax()
    return pd.Series(path[end - 70 : end], pd.RangeIndex(1, 71), name="y")


def forecast(model: ARIMA | None = None, y: SeriesLike | None = None, **start: Any) -> Explorer:
    """A model's forecast and interval, beside its psi weights and its standard error at each horizon.

    The first two coefficients of each polynomial get sliders, as do phi_1 and theta_1 even if the model
    has none. Section 4.4.

    Parameters
    ----------
    model : ARIMA, optional
        By default, an AR(1) with phi = 0.8.
    y : Series or array_like, optional
        From 10 to 1,000 values. By default, a series simulated from the model.
    **start
        Where the controls start: the coefficients, ``sigma``, ``horizon``, ``level``, ``futures`` and
        ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> explorer = ts.explore.forecast(ts.ARIMA(phi=[0.57], mean=2.4, sigma2=0.2), ts.load("hormone"))
    >>> explorer.theta1 = 0.3
    >>> explorer.model.theta
    (0.3,)
    """
    series = None if y is None else checked_series(y)
    if model is None:
        model = (
            ARIMA([0.8]) if series is None else ARIMA([0.8], mean=series.mean(), sigma2=0.36 * series.var())
        )
    given = model_inputs(model)
    series = _far_from_the_mean(model) if series is None else series
    data = series_inputs(series) | given | {"lags": FURTHEST - 1}
    data |= time_window(data, 70, FURTHEST)

    reaches = {"phi1": 2 if "phi2" in given else 1.2, "phi2": 1, "theta1": 2 if "theta2" in given else 1.5}
    reaches |= {"theta2": 1, "Phi1": 1.2, "Theta1": 1.2}
    sigma, place = given["sigma"], decimals_for(given["sigma"], 2)
    step = 10.0**-place * (0.5 if sigma * 10.0**place < 20 else 1)
    controls = {
        **coefficients(given, **{n: r for n, r in reaches.items() if n in given or n in ("phi1", "theta1")}),
        "sigma": Slider(step * round(sigma / step / 4), 2 * sigma, step, sigma, label="σ"),
        "horizon": Slider(1, FURTHEST, 1, 30, label="Horizon"),
        "level": Slider(0.5, 0.99, 0.01, 0.95, label="Level"),
        "futures": Switch(label="Sample futures"),
        "seed": Shuffle(label="New futures", shows="futures"),
    }

    # The axes leave room round the starting model, and then hold still.
    first = model.forecast(series, FURTHEST if is_causal(model) else 10)
    data["decimals"] = int(np.clip(decimals_for(sigma, 3), 0, 20))
    data["value_limits"] = spanning(series.iloc[-70:], first.lower, first.upper, margin=0.22)
    psi_limits = spanning(model.psi(len(first.se)), -1, 1.6)
    scene = Scene(
        forecast_panel("Forecast", height=1.15)
        .rule(y="mean", style="faint", when="!unit_roots")
        .rule(y="limits", label="long-run interval")
        .line("future_times", "future_paths", colour="muted", style="faint", when="futures"),
        Panel("ψ weights", "lag", x_limits=(-1, FURTHEST), y_limits=psi_limits, width="half")
        .stems(0, "psi", colour="muted")
        .stems(0, "psi_used", colour="ma", label="within the horizon"),
        Panel(
            "Standard error",
            "steps ahead",
            x_limits=(0, FURTHEST + 1),
            y_limits=(0, 2.2 * first.se.max()),
            width="half",
        )
        .rule(y="sd", label="limit")
        .line(1, "se", colour="forecast")
        .points(1, "se", colour="forecast"),
        warning=[
            ("explosive", "Not stationary: an AR root is inside the unit circle, so the forecast explodes."),
            (
                "!causal !explosive",
                "Not stationary: an AR root is on the unit circle, so the fan has no limit.",
            ),
            *NOT_INVERTIBLE,
            CANCELLING,
        ],
        sentence=[
            *FIRST_AND_LAST,
            (
                "stationary",
                "In the long run the forecast tends to {mean:u} and its standard error to {sd:u}.",
            ),
        ],
    )
    description = "A series with its forecast and interval, the ψ weights, and the standard error by horizon."
    return model_explorer(scene, "Forecasting", description, controls, data, start)


def _arima_case(series: pd.Series) -> dict[str, Any]:
    case = series_inputs(series)
    case |= time_window(case, 100, 60)
    recent = series.iloc[-100:]
    rise = 60 * series.diff().mean()
    case["value_limits"] = spanning(recent, recent.iloc[-1] + rise, margin=0.45)
    case["se_limits"] = [0, float(f"{12 * series.diff().std():.3g}")]
    return case | ({} if case["period"] > 1 else {"D": 0, "Theta1": 0})


def arima_forecast(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """How differencing and drift shape a long forecast.

    The drift is the sample mean of the differenced series, and sigma comes from the residuals. Section 5.6.

    Parameters
    ----------
    y : Series or array_like, optional
        From 10 to 1,000 values. By default, a choice of four real series.
    **start
        Where the controls start: ``series``, ``d``, ``D``, ``drift``, ``phi1``, ``theta1``, ``Theta1``
        and ``horizon``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.arima_forecast(series="airline", D=1, drift=False).model.seasonal_order
    (0, 1, 1, 12)
    """
    if y is None:
        offered = {"usd_gbp": load("usd_gbp"), "airline": box_cox(load("airline"), 0)}
        offered |= {"gnp": box_cox(load("gnp"), 0), "lake_huron": load("lake_huron")}
    else:
        offered = {"y": checked_series(y)}
    controls = {
        **coefficients({}, phi1=1, theta1=1, Theta1=1),
        "horizon": Slider(1, 60, 1, 36, label="Horizon"),
        "series": Choice(list(offered), label="Series"),
        "d": Choice([0, 1, 2], 1),
        "D": Choice([0, 1]),
        "drift": Switch(True, label="Drift or mean"),
    }
    scene = Scene(
        forecast_panel("Forecast and 95% interval", height=1.3),
        Panel("Standard error", "steps ahead", x_limits=(0, 61), y_limits="se_limits", height=0.55)
        .line(1, "se", colour="forecast")
        .points(1, "se", colour="forecast"),
        sentence=FIRST_AND_LAST,
    )
    description = "A real series with a long forecast and its interval, and the standard error by horizon."
    cases = [_arima_case(series) for series in offered.values()]
    return model_explorer(scene, "ARIMA forecasts", description, controls, {}, start, ("series", cases))


def smoothing(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """Exponential smoothing, the forecast of the IMA(1,1) model with theta = alpha - 1::

        next forecast = alpha y_t + (1 - alpha) (last forecast)

    Section 5.7.

    Parameters
    ----------
    y : Series or array_like, optional
        From 10 to 1,000 values. By default, the log of ``varve``.
    **start
        Where the controls start: ``lambda_``, the discount 1 - alpha.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.smoothing(lambda_=0.77).model.theta
    (-0.77,)
    """
    series = box_cox(load("varve"), 0) if y is None else checked_series(y)
    data = series_inputs(series) | {"d": 1, "mean": 0, "horizon": 12}
    slider = Slider(0, 0.98, 0.01, 0.4, label="Discount 1 − α", colour="ma")
    first = Quantities(DEFAULTS | data | {"lambda_": slider.start})
    limits = spanning(series.iloc[-100:], first.lower, first.upper, margin=0.1)
    data |= time_window(data, 100, 12) | {"value_limits": limits}
    grid = np.arange(99) / 100
    errors = np.array([Quantities(DEFAULTS | data | {"lambda_": value}).smoothing_error for value in grid])
    scene = Scene(
        by_time("Smoothing", height=1.1)
        .line("recent_time", "recent", style="faint", label="data")
        .line("smoothed_time", "smoothed", colour="forecast", style="bold", label="forecast")
        .band("future_time", "lower", "upper", label="95% interval")
        .line("ahead_time", "forecast", colour="forecast", style="bold"),
        by_lag("Weights on the past", "half", y_limits=(0, 1.05)).stems(1, "pi", colour="ar"),
        Panel("One-step error", "discount", "root mean square", x_limits=(0, 1), width="half")
        .line(grid, errors, colour="muted")
        .points("lambda_", "smoothing_error", colour="ma"),
        warning=NOT_INVERTIBLE,
        sentence=[
            "The newest value has {newest_share:0}% of the weight,",
            "and the one-step error is {smoothing_error:u}.",
            "The forecast is {first_forecast:u} at every horizon. Its standard error grows from {first_se:u}",
            "to {last_se:u} in {horizon} steps.",
        ],
    )
    description = (
        "A series, its exponentially smoothed forecast, the weights on past values and the error by discount."
    )
    return model_explorer(scene, "Exponential smoothing", description, {"lambda_": slider}, data, start)
