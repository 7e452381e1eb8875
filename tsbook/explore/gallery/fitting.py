"""Explorers of fitting an ARMA(1,1) model: by its likelihood, and by its residuals."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...models.arima.fit import fit
from ...models.arima.likelihood import whiten
from ...models.arima.problem import FittingProblem, Specification
from ...series.check import SeriesLike
from ...series.datasets import load
from ...series.errors import InputError
from ...series.observations import observe
from ...series.transform import box_cox
from ..controls import Choice
from ..limits import spanning
from ..model_explorer import checked_series, model_explorer, series_inputs
from ..panel import Panel, Scene
from ..phrases import CANCELLING, NOT_INVERTIBLE
from ..widget import Explorer
from .parts import by_lag, by_time, coefficients, time_window

LEAST = 30
EDGE = 0.995  # the likelihood is drawn this near to the unit circle
# Each estimator's label, mark and colour, and the length of its long model on Lake Huron.
ESTIMATORS = {
    "innovations": ("innovations", "triangle", "accent", 17),
    "hannan-rissanen": ("Hannan-Rissanen", "square", "accent", 22),
    "css": ("least squares", "ring", "data", None),
    "ml": ("maximum likelihood", "cross", "data", None),
}


def _surface(series: np.ndarray, *limits: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """phi, theta and the log-likelihood, on a grid within the limits."""
    phi, theta = np.meshgrid(*(np.linspace(max(low, -EDGE), min(high, EDGE), 61) for low, high in limits))
    problem = FittingProblem(Specification((1, 0, 1), mean="sample"), observe(series))
    residuals = whiten(problem, np.column_stack([phi.ravel(), theta.ravel()])).scaled_residuals()
    variance = problem.scale**2 * np.mean(residuals**2, axis=1)
    return phi, theta, -len(series) / 2 * (np.log(2 * np.pi * variance) + 1).reshape(phi.shape)


def _outline(phi: np.ndarray, theta: np.ndarray, loglik: np.ndarray, level: float) -> np.ndarray:
    """The x and y of the polygons that enclose where the surface is above a level."""
    (path,) = Figure().subplots().contourf(phi, theta, loglik, [level, level + 1e6]).get_paths()
    pieces = [np.vstack([polygon, [np.nan, np.nan]]) for polygon in path.to_polygons()]
    return np.vstack([np.empty((0, 2)), *pieces]).T.round(4)


def likelihood(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """A point to move over the ARMA(1,1) log-likelihood, on which four estimators are marked.

    The mean is the sample mean, and sigma^2 is at its best value S/n for each point. Section 7.3.

    Parameters
    ----------
    y : Series or array_like, optional
        From 30 to 1,000 values. By default, ``lake_huron``.
    **start
        Where the controls start: ``phi1`` and ``theta1``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.likelihood(phi1=0.74, theta1=0.32).sentence[:31]
    'The log-likelihood is −103.26, '
    """
    series = load("lake_huron") if y is None else checked_series(y, LEAST)
    values = series.to_numpy()  # with no dates, a fit steps over the holidays as the picture does
    best = fit(values, (1, 0, 1), mean="sample")
    marks = {}
    for method, (label, style, colour, long_order) in ESTIMATORS.items():
        with suppress(InputError):  # a preliminary estimator may fail on a reader's series
            found = fit(
                values, (1, 0, 1), mean="sample", method=method, long_order=long_order if y is None else None
            )
            marks[label] = (round(found.model.phi[0], 4), round(found.model.theta[0], 4), style, colour)

    square = (-1.0, 1.0)
    whole_surface = _surface(values, square, square)
    high = whole_surface[2] > whole_surface[2].max() - 3
    near = [
        spanning(axis[high], margin=0.2) if high.sum() > 4 else spanning(axis[high] - 0.06, axis[high] + 0.06)
        for axis in whole_surface[:2]
    ]
    near_surface = _surface(values, *near)
    options: dict[str, Any] = {"width": "half", "height": 1.55, "drag": ("phi1", "theta1")}
    far = Panel("Drag the point", "φ", "θ", x_limits=square, y_limits=square, **options)
    close = Panel("Near the top", "φ", "θ", x_limits=near[0], y_limits=near[1], **options)
    for drop in (80.0, 40, 20, 10, 3):
        far.region(
            *_outline(*whole_surface, best.loglik - drop),
            label="3, 10, 20, 40, 80 below the top" * (drop == 3),
        )
    far.points(*marks["maximum likelihood"][:2], style="cross")
    for drop in (3, 2, 1, 0.5):
        close.region(*_outline(*near_surface, best.loglik - drop))
    for label, (phi, theta, style, colour) in marks.items():
        close.points(phi, theta, style=style, colour=colour, label=label)

    scene = Scene(
        far,
        close,
        by_time("One-step predictions", spanning(series, margin=0.15), height=0.7)
        .line("time", "y", label="data")
        .line("residual_time", "one_step", colour="forecast", label="predicted"),
        warning=[
            ("!causal", "Not stationary: the exact likelihood does not exist here."),
            *NOT_INVERTIBLE,
            CANCELLING,
        ],
        sentence=[
            ("causal", "The log-likelihood is {loglik:2}, which is {shortfall:2} below the top."),
            "The estimate of σ is {sigma:u}.",
            ("plausible", "The point is inside the 95% confidence region."),
            ("causal !plausible", "The point is outside the 95% confidence region."),
        ],
    )
    data = series_inputs(series) | {"best_loglik": best.loglik}
    data |= time_window(data, len(series), 0)
    estimates = "; ".join(f"{label} ({phi:.2f}, {theta:.2f})" for label, (phi, theta, *_) in marks.items())
    description = f"Contours of the log-likelihood over φ and θ, with these estimates marked: {estimates}."
    controls = coefficients({"phi1": 0.3, "theta1": -0.2}, phi1=1, theta1=1)
    return model_explorer(scene, "The likelihood surface", description, controls, data, start)


def fit_by_hand(y: SeriesLike | None = None, **start: Any) -> Explorer:
    """Move phi and theta of an ARMA(1,1) until the residuals pass.

    The mean is the sample mean. The Ljung-Box test at lag k has k - 2 degrees of freedom. Section 8.4.

    Parameters
    ----------
    y : Series or array_like, optional
        From 30 to 1,000 values. By default, a choice of three real series.
    **start
        Where the controls start: ``phi1``, ``theta1`` and ``series``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> "passes at every lag" in ts.explore.fit_by_hand(phi1=0.74, theta1=0.32).sentence
    True
    """
    if y is None:
        growth = {name: box_cox(load(name), 0).diff().dropna() for name in ("varve", "gnp")}
        offered = {"lake_huron": load("lake_huron"), **growth}
    else:
        offered = {"y": checked_series(y, LEAST)}
    cases, units = [], {"lake_huron": "feet", "varve": "change in log", "gnp": "change in log"}
    for name, series in offered.items():
        case = series_inputs(series)
        reach = 1.3 * (series - series.mean()).abs().max()
        case |= time_window(case, len(series), 0) | {"value_limits": spanning(-reach, reach)}
        cases.append(case | {"value_label": units.get(name, "residual")})
    controls = {**coefficients({}, phi1=1, theta1=1), "series": Choice(list(offered), label="Series")}
    lags = 22
    scene = Scene(
        by_time("Residuals", height=0.8).rule(y=0, style="faint").line("residual_time", "residuals"),
        by_lag("Residual ACF", "half", lags, (-1, 1), height=1.1)
        .zero_band("residual_band")
        .stems(1, "residual_acf"),
        by_lag("Ljung-Box p-values", "half", lags, (-0.05, 1.05), height=1.1)
        .rule(y=0.05)
        .points(3, "passing", colour="forecast", label="pass")
        .points(3, "failing", colour="ar", style="square", label="fail"),
        sentence=[
            ("failures", "Ljung-Box fails at {failures} of the 20 lags tested."),
            ("!failures", "Ljung-Box passes at every lag."),
            ("tiny_p_value", "At lag {lags} its p-value is below 0.001."),
            ("!tiny_p_value", "At lag {lags} its p-value is {last_p_value:3}."),
            "The residual ACF is outside its band at {residuals_outside} of {lags} lags,",
            "and the residuals have standard deviation {sigma:u}.",
        ],
    )
    description = "The residuals of an ARMA(1,1) model, their ACF, and the Ljung-Box p-value at each lag."
    return model_explorer(
        scene, "Fit by hand", description, controls, {"lags": lags, "free": 2}, start, ("series", cases)
    )
