"""Explorers of spectra and filters."""

from typing import Any

import pandas as pd

from ...series.check import SeriesLike
from ...series.datasets import load
from ...series.transform import box_cox
from ..controls import Choice, Shuffle, Slider, Switch
from ..limits import spanning
from ..model_explorer import DEFAULTS, SIMULATED, checked_series, model_explorer, series_inputs
from ..panel import Panel, Scene
from ..phrases import CANCELLING, NOT_INVERTIBLE
from ..quantities import Quantities
from ..widget import Explorer
from .parts import TIME_LABEL, coefficients, time_window

LEAST = 40  # values, so that the widest span fits


def _by_frequency(title: str, y_label: str, y_limits: Any, **options: Any) -> Panel:
    x_label = "frequency" if "width" in options else "frequency (cycles per observation)"
    return Panel(title, x_label, y_label, x_limits=(0, 0.5), y_limits=y_limits, log_y=True, **options)


def _case(series: pd.Series, below: float) -> dict[str, Any]:
    """The series, on an axis that reaches from ``below`` times its lowest smoothed ordinate."""
    case = series_inputs(series)
    q = Quantities(DEFAULTS | case | {"span": 9})
    top = 5 * q.periodogram.max()
    limits = max(below * q.smooth_periodogram.min(), 1e-12 * top), top
    return case | {"power_limits": [float(f"{limit:.2g}") for limit in limits]}


def spectrum(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """An ARMA(2,1) spectrum over the periodogram of a real or a simulated series.

    For real data, sigma^2 comes from the model's residuals. Section 10.6.

    Parameters
    ----------
    y : Series or array_like, optional
        From 40 to 1,000 values. By default, ``sunspots``.
    **start
        Where the controls start: ``phi1``, ``phi2``, ``theta1``, ``span``, ``series`` and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.spectrum(series="simulated", phi1=0.5, phi2=0).model.spectrum(0).round(6).item()
    4.0
    """
    name, series = ("sunspots", load("sunspots")) if y is None else ("y", checked_series(y, LEAST))
    cases = [_case(series, 0.02) | {"seed": 0}, SIMULATED | {"n": 300, "power_limits": [1e-3, 1e3]}]
    controls = {
        **coefficients({"phi1": 0.8, "phi2": -0.4}, phi1=2, phi2=1, theta1=1.5),
        "span": Slider(1, 31, 2, 5, label="Span", colour="data"),
        "series": Choice([name, "simulated"], label="Series"),
        "seed": Shuffle(label="New sample"),
    }
    scene = Scene(
        _by_frequency("Spectrum", "power (log scale)", "power_limits", height=1.4)
        .points("fourier", "periodogram", colour="muted", label="periodogram")
        .line("fourier", "smooth_periodogram", label="smoothed")
        .line("frequency", "spectrum", colour="forecast", style="bold", label="model"),
        Panel("The series", TIME_LABEL, x_limits="time_limits", y_limits="value_limits", height=0.5).line(
            "time", "y"
        ),
        warning=[
            (
                "!causal",
                "Not stationary: there is no spectrum, and the curve is only what the formula gives.",
            ),
            *NOT_INVERTIBLE,
            CANCELLING,
        ],
        sentence=[
            ("peak", "The model's spectrum peaks at frequency {peak:3}, a period of {peak_period:1}."),
            ("!peak !flat", "The model's spectrum is highest at frequency 0."),
            ("flat", "The model's spectrum is flat."),
            "The shocks have variance {variance:2}.",
            "A span of {span} averages over a band {bandwidth:3} wide.",
        ],
    )
    cases[0] |= time_window(cases[0], len(series), 0) | {"value_limits": spanning(series)}
    cases[1] |= {"time_label": "time", "value_limits": [-10, 10]}
    description = "A model's spectrum over a raw and a smoothed periodogram, on a log scale, and the series."
    return model_explorer(scene, "The spectrum", description, controls, {}, start, ("series", cases))


def flatten(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """Fitting as flattening: a series' spectrum, the model's transfer function, and the residuals' spectrum.

    Flatness is the geometric mean of the smoothed spectrum over its arithmetic mean. Section 11.4.

    Parameters
    ----------
    y : Series or array_like, optional
        From 40 to 1,000 values. By default, a choice of the logs of ``cafe`` and ``airline``.
    **start
        Where the controls start: ``d``, ``D``, ``theta1``, ``Theta1`` and ``series``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.flatten(d=True, D=True, theta1=-0.4, Theta1=-0.6).model.seasonal_order
    (0, 1, 1, 12)
    """
    if y is None:
        offered = {name: box_cox(load(name), 0) for name in ("cafe", "airline")}
    else:
        offered = {"y": checked_series(y, LEAST)}
    cases = [_case(series, 0.01) for series in offered.values()]
    cases = [case | ({} if case["period"] > 1 else {"D": False, "Theta1": 0}) for case in cases]
    for case in cases:
        case["harmonics"] = [k / case["period"] for k in range(1, case["period"] // 2 + 1)]
    controls = {
        **coefficients({}, theta1=1, Theta1=1),
        "d": Switch(label="Difference"),
        "D": Switch(label="Seasonal difference"),
        "series": Choice(list(offered), label="Series"),
    }
    scene = Scene(
        _by_frequency("Before: the series", "power", "power_limits", width="half")
        .rule(x="harmonics", style="faint")
        .points("fourier", "periodogram", colour="muted")
        .line("fourier", "smooth_periodogram"),
        _by_frequency("× transfer function", "squared gain", (1e-4, 1e2), width="half")
        .rule(x="harmonics", style="faint")
        .rule(y=1)
        .line("frequency", "transfer", colour="forecast", style="bold"),
        _by_frequency("= After: the residuals", "power", "power_limits", height=1.1)
        .rule(x="harmonics", style="faint")
        .points("residual_fourier", "residual_periodogram", colour="muted", label="periodogram")
        .line("residual_fourier", "residual_spectrum", label="smoothed")
        .rule(y="residual_variance", colour="forecast", label="white noise"),
        warning=NOT_INVERTIBLE,
        sentence="The residuals have standard deviation {sigma:u}. Their spectrum has flatness {flatness:2}, "
        "where white noise scores about 0.93.",
    )
    description = "The spectrum of a series, a model's transfer function, and the spectrum of the residuals."
    return model_explorer(
        scene, "Flattening a spectrum", description, controls, {"span": 7}, start, ("series", cases)
    )
