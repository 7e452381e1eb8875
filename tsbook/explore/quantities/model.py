"""What follows from the model alone. None means that the quantity does not exist for this model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...theory.model import ARIMA, differencing_of, is_causal

CLEAR_OF_THE_CIRCLE = 1e-6  # further than rounding moves a repeated root
FREQUENCIES = np.arange(241) / 480 + 1e-4


def build_model(q: Any, trim: bool = True) -> ARIMA:
    """The model with mean 0 and variance 1. ``trim`` drops the zeros at the end of each polynomial."""

    def coefficients(letter: str) -> list[float]:
        values: list[float] = []
        while (name := f"{letter}{len(values) + 1}") in q.inputs:
            values.append(q.inputs[name])
        if letter == "theta" and "lambda_" in q.inputs:
            values.append(-q.lambda_)
        return np.trim_zeros(values, "b") if trim else values

    model = ARIMA(coefficients("phi"), coefficients("theta"), int(q.d))
    phi, theta = coefficients("Phi"), coefficients("Theta")
    if not (q.D or any(phi + theta) or (q.seasonal and phi + theta)):
        return model
    return model.replace(seasonal_phi=phi, seasonal_theta=theta, seasonal_d=int(q.D), period=q.period)


def _series_symbol(q: Any) -> str:
    factors = [("(1\u00a0−\u00a0B)", q.d), (f"(1\u00a0−\u00a0B^({q.period}))", q.D)]
    powers = [text + (f"^({count})" if count > 1 else "") for text, count in factors if count]
    return "".join(powers) + ("\u2009y_(t)" if powers else "y_(t)")


def _cycle(q: Any) -> float | None:
    pair = len(q.ar_roots) == 2 and abs(q.ar_imaginary[0]) > CLEAR_OF_THE_CIRCLE
    return 2 * np.pi / abs(np.angle(q.ar_roots[0])) if pair else None


def _peak(q: Any) -> float | None:
    """The highest point of the grid, and then of two finer grids round it."""

    def highest(gains: np.ndarray) -> np.ndarray:
        return gains <= gains.min() * (1 + 1e-9)

    coarse = highest(q.transfer)
    if coarse.all():
        return None
    k = coarse.argmax()
    if k in (0, 240):
        return k / 480
    peak = q.frequency[k]
    for steps in (9_600, 192_000):
        near = peak + np.arange(-20, 21) / steps
        top = near[highest(q.unit_model.transfer_function(near))]
        peak = (top[0] + top[-1]) / 2
    return peak


MODEL_QUANTITIES: dict[str, Callable[[Any], Any]] = {
    "unit_model": build_model,
    "seasonal": lambda q: q.period > 1,
    "series_symbol": _series_symbol,
    "ar": lambda q: q.unit_model.ar_polynomial,
    "ma": lambda q: q.unit_model.ma_polynomial,
    "delta": lambda q: differencing_of(q.unit_model),
    "ar_roots": lambda q: 1 / q.unit_model.ar_roots,
    "ma_roots": lambda q: 1 / q.unit_model.ma_roots,
    "ar_real": lambda q: q.ar_roots.real,
    "ar_imaginary": lambda q: q.ar_roots.imag,
    "ma_real": lambda q: q.ma_roots.real,
    "ma_imaginary": lambda q: q.ma_roots.imag,
    "ar_radius": lambda q: np.abs(q.ar_roots).max(initial=0),
    "ma_radius": lambda q: np.abs(q.ma_roots).max(initial=0),
    "cycle": _cycle,
    "has_ar": lambda q: len(q.ar) > 1,
    "has_ma": lambda q: len(q.ma) > 1,
    "unit_roots": lambda q: int(q.d) + int(q.D),
    "causal": lambda q: is_causal(q.unit_model),
    "explosive": lambda q: q.ar_radius > 1 + CLEAR_OF_THE_CIRCLE,
    "stationary": lambda q: q.unit_model.is_stationary,
    "invertible": lambda q: q.unit_model.is_invertible,
    "has_twin": lambda q: q.ma_radius > 1 + CLEAR_OF_THE_CIRCLE,
    "cancelling": lambda q: (np.abs(np.subtract.outer(q.ar_roots, q.ma_roots)) < 0.0015).any(),
    "psi": lambda q: q.unit_model.psi(q.lags).to_numpy(),
    "pi": lambda q: q.unit_model.pi(q.lags).to_numpy(),
    "gamma": lambda q: q.unit_model.acvf(q.lags).to_numpy() if q.stationary else None,
    "sd": lambda q: q.sigma * np.sqrt(q.gamma[0]) if q.stationary else None,
    "acf": lambda q: q.unit_model.acf(q.lags).to_numpy()[1:] if q.stationary else None,
    "pacf": lambda q: q.unit_model.pacf(q.lags).to_numpy() if q.stationary else None,
    "rho1": lambda q: q.acf[0] if q.stationary else None,
    "variance": lambda q: q.sigma**2,
    "twin_theta": lambda q: 1 / q.theta1 if q.theta1 else None,
    "twin_variance": lambda q: (q.sigma * q.theta1) ** 2,
    "frequency": lambda q: FREQUENCIES,
    "transfer": lambda q: q.unit_model.transfer_function(q.frequency),
    "spectrum": lambda q: q.sigma**2 / q.transfer,
    "flat": lambda q: q.peak is None,
    "peak": _peak,
    "peak_period": lambda q: 1 / q.peak if q.peak else None,
}
