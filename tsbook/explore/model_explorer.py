"""Explorers whose numbers the page computes from a model, as the controls move."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..display.text import decimals_for
from ..series.arguments import whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.seasons import season_length
from ..theory.model import ARIMA
from .controls import Control, Slider, as_control, describe_controls, started
from .engines import scene_of
from .limits import fill_limits
from .panel import Scene, Spec, as_json, describe_scene, time_axis
from .phrases import BOUNDARIES, as_phrases, equation
from .widget import Explorer

# Within these sizes a redraw takes a fraction of a frame.
MAX_LENGTH = 1_000
MAX_LAG = 60
FIELDS = {"phi": "phi", "theta": "theta", "Phi": "seasonal_phi", "Theta": "seasonal_theta"}
COEFFICIENT = re.compile(r"(phi|theta|Phi|Theta)([1-9]\d?)")
SIMULATED = {"n": 200, "mean": 0, "sigma": 1}
DEFAULTS = {
    "d": 0,
    "D": 0,
    "period": 1,
    "seed": 0,
    "lags": 20,
    "horizon": 20,
    "level": 0.95,
    "span": 1,
    "terms": 10,
    "free": 0,
    "shown": MAX_LENGTH,
    "first_time": 1,
    "time_step": 1,
    "decimals": 2,
}
# The least and most that each input which counts something may be.
COUNTS = {
    "n": (10, MAX_LENGTH),
    "lags": (1, 100),
    "horizon": (1, 100),
    "span": (1, 99),
    "terms": (0, 100),
    "free": (0, 99),
    "d": (0, 2),
    "D": (0, 2),
    "period": (1, MAX_LAG),
    "seed": (0, 10**9),
}


def from_model(
    scene: Scene,
    model: ARIMA | None = None,
    y: SeriesLike | None = None,
    *,
    title: str = "Explorer",
    description: str = "",
    **controls: Any,
) -> Explorer:
    """An explorer of your own, which the page computes from a model as the controls move.

    See "Many sliders on one model" in the book.

    Parameters
    ----------
    scene : Scene
        Its layers and words name quantities such as "acf", "psi", "spectrum" and "forecast".
    model : ARIMA, optional
        Gives each input that no control sets.
    y : Series or array_like, optional
        From 10 to 1,000 values. By default, a simulated series.
    title, description : str, optional
        The explorer's name, and what it shows, for readers who cannot see it.
    **controls : Slider, Choice, Switch or float
        Each is named for the input that it sets, such as ``phi1``, ``Theta1``, ``sigma``, ``n`` or
        ``horizon``. A plain number fixes the input.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> panel = ts.explore.Panel("ACF", "lag", y_limits=(-1, 1)).stems(1, "acf")
    >>> scene = ts.explore.Scene(panel, sentence="At lag 1 it is {rho1:2}.")
    >>> ts.explore.from_model(scene, theta1=ts.explore.Slider(-2, 2, 0.01, 0.5)).sentence
    'At lag 1 it is 0.40.'
    """
    if not isinstance(scene, Scene):
        raise InputError(
            f"from_model needs a Scene, not {scene!r:.60}. Wrap your panels in ts.explore.Scene."
        )
    data = SIMULATED if y is None else series_inputs(checked_series(y))
    if model is not None:
        data = data | model_inputs(model)
    fixed = {
        name: v for name, v in controls.items() if isinstance(v, int | float) and not isinstance(v, bool)
    }
    moving = {name: as_control(given, name) for name, given in controls.items() if name not in fixed}
    for name, given in (moving | fixed).items():
        _check_input(name, _extremes(given), simulated=y is None)
    period = (DEFAULTS | data | moving | fixed)["period"]
    if min(_extremes(period)) == 1 and (seasonal := [name for name in controls if name.istitle()]):
        raise InputError(f"{seasonal[0]} is seasonal, so give the length of the season too, as in period=12.")
    # A control for theta3 needs theta1 and theta2 to exist.
    for letter, lag in [match.groups() for name in controls if (match := COEFFICIENT.fullmatch(name))]:
        data = {f"{letter}{k}": 0 for k in range(1, int(lag))} | data
    return model_explorer(scene, title, description, moving, data | fixed)


def _extremes(given: Control | float) -> list[Any]:
    """Enough values of a control or a fixed number to show whether all its values are sound."""
    if isinstance(given, Slider):
        return [given.low, given.low + given.step, given.high]
    return list(getattr(given, "options", [0, 1])) if isinstance(given, Control) else [given]


def _check_input(name: str, values: Sequence[Any], simulated: bool) -> None:
    known = [*COUNTS, "mean", "sigma", "level", "drift", "lambda_"]
    if (name not in known and not COEFFICIENT.fullmatch(name)) or (name == "n" and not simulated):
        raise InputError(
            f"This explorer has no input called {name!r}. Use phi1, theta1, Phi1 and so on, or one of "
            f"{', '.join(known)}; n is for a simulated series."
        )
    for value in values:
        if name in COUNTS:
            whole(value, name, *COUNTS[name])
        if (
            isinstance(value, str)
            or (name == "span" and value % 2 == 0)
            or (name in ("sigma", "level") and value <= 0)
            or (name == "level" and value >= 1)
        ):
            raise InputError(
                f"{name} cannot be {value!r}. Inputs are numbers, span is odd, sigma is positive, and level "
                "lies between 0 and 1."
            )


def checked_series(y: SeriesLike, least: int = 10) -> pd.Series:
    series = as_series(y, least=least)
    if len(series) > MAX_LENGTH:
        raise InputError(
            f"An explorer takes at most {MAX_LENGTH:,} values, and this series has {len(series):,}. "
            f"Pass the latest, y[-{MAX_LENGTH}:]."
        )
    if np.abs(np.diff(series, 2)).max() <= 1e-12 * np.ptp(series):
        raise InputError("The series is a straight line, with nothing random to explore. Pass another.")
    return series


def series_inputs(y: pd.Series) -> Spec:
    """The values, with what the page needs to put them on a time axis and to round its results."""
    times, time_label = time_axis(y.index)
    period = season_length(y.index)
    return {
        "y": y.tolist(),
        "first_time": float(times[0]),
        "time_step": float(times[-1] - times[0]) / (len(y) - 1),
        "time_label": time_label,
        "value_label": "value" if y.name is None else str(y.name),
        "period": period if period <= min(MAX_LAG, len(y) // 3) else 1,
        "decimals": int(np.clip(decimals_for(np.abs(np.diff(y)).mean(), 3), 0, 20)),
    }


def model_inputs(model: ARIMA) -> Spec:
    if not isinstance(model, ARIMA):
        raise InputError(
            f"model must be a ts.ARIMA, not a {type(model).__name__}. From a fit, pass fit.model."
        )
    coefficients = {
        f"{letter}{lag}": value
        for letter, field in FIELDS.items()
        for lag, value in enumerate(getattr(model, field), 1)
    }
    season = {"period": model.period} if model.period > 1 else {}
    scale = {"mean": model.mean, "sigma": float(np.sqrt(model.sigma2))}
    return {**coefficients, "d": model.d, "D": model.seasonal_d, **season, **scale}


def _check_longest_lag(inputs: Spec) -> None:
    """Refuse inputs that some setting of their controls would make too long for the page or the series."""
    p, q, P, Q = (sum(f"{letter}{lag}" in inputs for lag in range(1, 100)) for letter in FIELDS)
    d, D, period = (max(_extremes(inputs[name])) for name in ("d", "D", "period"))
    ar_lag = p + d + period * (P + D)
    if (lag := max(ar_lag, q + period * Q)) > MAX_LAG:
        raise InputError(
            f"This model reaches back {lag} steps, and an explorer's limit is {MAX_LAG}. Use a shorter one."
        )
    n = len(inputs["y"]) if "y" in inputs else min(_extremes(inputs["n"]))
    if n < ar_lag + 3:
        raise InputError(f"This model needs at least {ar_lag + 3} values, and the series has {n}. Pass more.")


def model_explorer(
    scene: Scene,
    title: str,
    description: str,
    controls: Mapping[str, Any],
    data: Spec,
    start: Mapping[str, Any] | None = None,
    cases: tuple[str | None, Sequence[Spec]] = (None, ()),
) -> Explorer:
    """The explorer that computes a scene from the fixed inputs in ``data`` and those that the controls set.

    ``cases`` names a control, and lists the further inputs that each of its values brings.
    """
    controls = started(controls, start or {})
    data = DEFAULTS | data
    _check_longest_lag(data | (cases[1][0] if cases[1] else {}) | controls)
    described = describe_scene(scene)
    described["equation"] = scene.equation or equation(data, controls)
    described["warning"] = scene.warning or BOUNDARIES
    for holder in [described, *described["panels"]]:
        for key in holder.keys() & {"equation", "warning", "sentence", "note"}:
            holder[key] = as_phrases(holder[key])
    spec = as_json(
        {
            "engine": "model",
            "title": str(title),
            "description": description,
            "controls": describe_controls(controls),
            "data": data,
            "case_control": cases[0],
            "cases": cases[1],
            "scene": described,
        }
    )
    first = scene_of(spec, {name: control.start for name, control in controls.items()})
    for panel, drawn in zip(spec["scene"]["panels"], first["panels"], strict=True):
        if not all(isinstance(controls.get(name), Slider) for name in panel["drag"] or []):
            raise InputError(f"drag must name two of the explorer's sliders, not {panel['drag']}.")
        fill_limits([panel], [drawn])
    return Explorer(spec, controls)
