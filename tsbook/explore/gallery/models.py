"""Explorers of a known model: its path, correlations, roots and weights."""

from typing import Any

import numpy as np

from ...series.arguments import whole
from ..controls import Shuffle, Slider, Switch
from ..model_explorer import SIMULATED, model_explorer
from ..panel import Panel, Scene
from ..widget import Explorer
from .parts import by_lag, coefficients, roots, true_correlations


def sample_acf(**start: Any) -> Explorer:
    """An AR(1) path of length n, and its sample ACF beside the true one, phi^k. Section 1.5.

    Parameters
    ----------
    **start
        Where the controls start: ``phi1``, ``n`` and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.sample_acf(phi1=-0.5, n=100).model
    ARIMA(phi=[-0.5])
    """
    controls = {
        **coefficients({"phi1": 0.7}, phi1=1),
        "n": Slider(20, 400, 10, 200, label="Length n"),
        "seed": Shuffle(label="New sample"),
    }
    scene = Scene(
        Panel("One sample path", "time", "y", x_limits=(0, 400), y_limits=(-9, 9), height=0.85)
        .rule(y=0, style="faint")
        .line("time", "y"),
        by_lag("Autocorrelation", "full")
        .zero_band("band", label="±1.96/√n")
        .stems(1, "sample_acf", label="sample")
        .points(1, "acf", colour="forecast", style="ring", label="true"),
        warning=[("!causal", "Not stationary: shocks never die away, and there is no true ACF to estimate.")],
        sentence=[
            ("causal", "At lag 1 the sample autocorrelation is {r1:2} and the true one is {rho1:2}."),
            ("!causal", "At lag 1 the sample autocorrelation is {r1:2}."),
            "The band for white noise is ±{band:2}, and the sample ACF leaves it at {outside} of the lags.",
        ],
    )
    description = "A simulated AR(1) series, and below it the sample autocorrelations beside the true ones."
    return model_explorer(scene, "Sample and true ACF", description, controls, SIMULATED, start)


def _triangle() -> Panel:
    phi1 = np.linspace(-2, 2, 41)
    limits: dict[str, Any] = {"x_limits": (-2.25, 2.25), "y_limits": (-1.25, 1.25)}
    return (
        Panel("Drag the point", "φ₁", "φ₂", width="half", height=1.1, drag=("phi1", "phi2"), **limits)
        .region([-2, 0, 2, -2], [-1, 1, -1, -1], label="stationary")
        .region(phi1.round(1), (-(phi1**2) / 4).round(4))
        .text(0, 0.3, "real", colour="forecast")
        .text(-0.4, -0.75, "complex", colour="forecast")
    )


def arma(**start: Any) -> Explorer:
    """An ARMA(2,2) model: its place in the AR(2) triangle, inverse roots, path, ACF and PACF. Section 2.4.

    Parameters
    ----------
    **start
        Where the controls start: ``phi1``, ``phi2``, ``theta1``, ``theta2`` and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.arma(phi1=0.5, phi2=0.3).model.is_stationary
    True
    """
    controls = coefficients({"phi1": 1.0, "phi2": -0.5}, phi1=2.2, phi2=1.2, theta1=2, theta2=1.2)
    scene = Scene(
        _triangle(),
        roots("half", height=1.1),
        Panel(
            "A path, from the same shocks throughout",
            "time",
            "y",
            y_limits=(-10, 10),
            x_limits=(0, 150),
            height=0.6,
        )
        .rule(y=0, style="faint")
        .line("time", "y"),
        true_correlations("ACF", "half", height=0.8),
        true_correlations("PACF", "half", height=0.8),
        sentence=[
            ("!has_ar !has_ma", "This is white noise."),
            ("cycle", "The inverse AR roots are complex, with modulus {ar_radius:2} and period {cycle:1}."),
            ("has_ar !cycle", "The inverse AR roots are real, and the largest has modulus {ar_radius:2}."),
            ("has_ma", "The largest inverse MA root has modulus {ma_radius:2}."),
            ("stationary", "The lag-1 autocorrelation is {rho1:2}, and the standard deviation is {sd:2}."),
        ],
    )
    description = (
        "An ARMA model's point in the AR(2) triangle, its inverse roots, a path, the ACF and the PACF."
    )
    return model_explorer(
        scene, "ARMA models", description, controls | {"seed": Shuffle()}, SIMULATED | {"n": 150}, start
    )


def invertibility(**start: Any) -> Explorer:
    """An MA(1) model and its twin, its pi weights, and the shocks that those weights recover. Section 3.2.

    Parameters
    ----------
    **start
        Where the controls start: ``theta1``, ``terms`` (past values used) and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.invertibility(theta1=2).model.invertible().theta
    (0.5,)
    """
    controls = {
        **coefficients({"theta1": 0.7}, theta1=2),
        "terms": Slider(0, 20, 1, 5, label="Past values used"),
        "seed": Shuffle(),
    }
    theta = np.linspace(-4, 4, 161).round(2)
    scene = Scene(
        Panel("Two models, one ρ₁", "θ", "ρ₁", x_limits=(-4, 4), y_limits=(-0.6, 0.6), width="half")
        .region([-1, 1, 1, -1], [-1, -1, 1, 1], label="invertible")
        .line(theta, (theta / (1 + theta**2)).round(4), colour="forecast")
        .rule(y="rho1")
        .points("theta1", "rho1", colour="ma", label="θ")
        .points("twin_theta", "rho1", colour="accent", style="ring", label="1/θ"),
        by_lag("π weights", "half", y_limits=(-3, 3))
        .stems(1, "pi", colour="muted")
        .stems(1, "pi_used", colour="ar", label="used"),
        Panel("Shocks", "time", "ε", x_limits=(0, 61), y_limits=(-6, 6))
        .line("time", "recovered", colour="ar", label="recovered from y")
        .points("time", "shocks", label="true"),
        warning=[
            ("has_twin", "Not invertible: the π weights grow, and more past values make the recovery worse."),
            (
                "!invertible !has_twin",
                "Not invertible: the π weights never die away, and nor does the error.",
            ),
        ],
        sentence=[
            (
                "theta1",
                "The twin has θ = {twin_theta:2} and σ² = {twin_variance:2}; both give ρ₁ = {rho1:3}.",
            ),
            ("!theta1", "This is white noise, which has no twin."),
            "The recovered shocks miss the true ones by {recovery_error:2} (root mean square).",
        ],
    )
    description = (
        "An MA(1) model and its twin on the curve of ρ₁, the π weights, and true and recovered shocks."
    )
    return model_explorer(scene, "Invertibility", description, controls, SIMULATED | {"n": 60}, start)


def playground(period: int = 12, **start: Any) -> Explorer:
    """Every panel on one seasonal ARIMA model: path, forecast, roots, ACF, PACF, weights and spectrum.

    See "Playground" in the book.

    Parameters
    ----------
    period : int, default 12
        The length of the season, from 2 to 12.
    **start
        Where the controls start: ``phi1``, ``phi2``, ``theta1``, ``theta2``, ``Phi1``, ``Theta1``,
        ``d``, ``D`` and ``seed``.

    Returns
    -------
    Explorer

    Examples
    --------
    >>> ts.explore.playground(period=4, D=True).model.seasonal_order
    (1, 1, 1, 4)
    """
    period = whole(period, "period", 2, 12)
    controls = {
        **coefficients({"phi1": 0.6, "theta1": 0.3}, phi1=2, phi2=1, theta1=2, theta2=1, Phi1=1, Theta1=1),
        "d": Switch(label="Difference"),
        "D": Switch(label="Seasonal difference"),
        "seed": Shuffle(),
    }
    lags = 26
    scene = Scene(
        Panel("A path and its forecast", "time", "y", x_limits=(0, 145), y_limits="wander_limits", height=0.8)
        .line("time", "y")
        .band("future_time", "lower", "upper", label="95% interval")
        .line("future_time", "forecast_path", colour="forecast", style="bold"),
        true_correlations("ACF", "third", lags),
        true_correlations("PACF", "third", lags),
        roots("third"),
        by_lag("ψ weights", "third", lags, (-2, 3)).stems(0, "psi", colour="ma"),
        by_lag("π weights", "third", lags, (-2, 3)).stems(1, "pi", colour="ar"),
        Panel(
            "Spectrum", "frequency", x_limits=(0, 0.5), y_limits=(1e-3, 1e3), log_y=True, width="third"
        ).line("frequency", "spectrum", colour="forecast", style="bold"),
        sentence=[
            ("stationary", "The standard deviation is {sd:2}, and the lag-1 autocorrelation is {rho1:2}."),
            ("unit_roots", "A series that needs differencing has no ACF, and a pole in its spectrum."),
            "At {horizon} steps ahead the forecast is {last_forecast:2} with standard error {last_se:2}.",
        ],
    )
    description = (
        "A seasonal ARIMA model's path and forecast, ACF, PACF, inverse roots, weights and spectrum."
    )
    data = SIMULATED | {"n": 120, "horizon": 24, "lags": lags, "period": period}
    return model_explorer(scene, "Playground", description, controls, data, start)
