"""Sliders and panels that several explorers use."""

import math
from typing import Any

import numpy as np

from ..controls import Slider
from ..model_explorer import COEFFICIENT
from ..panel import Panel
from ..text import SUBSCRIPTS

SYMBOLS = {"phi": "φ", "theta": "θ", "Phi": "Seasonal Φ", "Theta": "Seasonal Θ"}
# Labels that come with the series. They are looked up, never filled in, so a series' name stays text.
TIME_LABEL, VALUE_LABEL = {"ref": "time_label"}, {"ref": "value_label"}


def coefficients(start: dict[str, Any], **reaches: float) -> dict[str, Slider]:
    """A slider from -reach to reach for each coefficient, widened if its start lies beyond."""
    sliders = {}
    for name, reach in reaches.items():
        letter, lag = COEFFICIENT.findall(name)[0]
        value = start.get(name, 0.0)
        reach = max(reach, math.ceil(10 * abs(value) - 1e-9) / 10)
        label = SYMBOLS[letter] + (lag.translate(SUBSCRIPTS) if f"{letter}2" in reaches | start else "")
        colour = "ar" if letter.lower() == "phi" else "ma"
        sliders[name] = Slider(-reach, reach, 0.01, value, label=label, colour=colour)
    return sliders


def by_lag(title: str, width: str, lags: int = 20, y_limits: Any = (-1.1, 1.1), **options: Any) -> Panel:
    return Panel(title, "lag", x_limits=(0, lags + 0.7), y_limits=y_limits, width=width, **options)


def by_time(title: str, y_limits: Any = "value_limits", **options: Any) -> Panel:
    """A panel whose labels and limits come with the series."""
    return Panel(title, TIME_LABEL, VALUE_LABEL, x_limits="time_limits", y_limits=y_limits, **options)


def true_correlations(name: str, width: str, lags: int = 20, **options: Any) -> Panel:
    note = [("!stationary", "None: the series is not stationary")]
    return by_lag(name, width, lags, note=note, **options).stems(1, name.lower(), colour="forecast")


def roots(width: str, **options: Any) -> Panel:
    circle = np.exp(2j * np.pi * np.arange(73) / 72).round(3)
    limits: dict[str, Any] = {"x_limits": (-1.4, 1.4), "y_limits": (-1.4, 1.4)}
    return (
        Panel("Inverse roots", "real", "imaginary", width=width, equal_scales=True, **limits, **options)
        .region(circle.real, circle.imag)
        .rule(x=0, y=0, style="faint")
        .points("ar_real", "ar_imaginary", colour="ar", style="cross", label="AR")
        .points("ma_real", "ma_imaginary", colour="ma", style="ring", label="MA")
    )


def forecast_panel(title: str, **options: Any) -> Panel:
    """The latest values of a series, then its forecast and interval."""
    return (
        by_time(title, **options)
        .line("recent_time", "recent", label="data")
        .band("future_time", "lower", "upper", label="interval")
        .line("future_time", "forecast_path", colour="forecast", style="bold", label="forecast")
    )


def time_window(inputs: dict[str, Any], shown: int, ahead: int) -> dict[str, Any]:
    """The inputs that frame the last ``shown`` values and ``ahead`` more."""
    n, first, step = len(inputs["y"]), inputs["first_time"], inputs["time_step"]
    return {
        "shown": shown,
        "time_limits": [first + step * max(n - shown, 0), first + step * (n + ahead - 0.5)],
    }
