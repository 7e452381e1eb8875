"""What follows from the model and a series. ``y``, ``mean`` and ``sigma`` are computed unless given."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, special

from ...sample.correlation import sample_acf
from ...sample.periodogram import periodogram
from ...sample.randomness import ljung_box_sums
from ...theory.model import differencing_of, given, whole_ar
from ...theory.polynomials import apply_filter, recur
from ...theory.steps import partial_autocorrelations
from .draws import normal_draws

FUTURES = 8


def _root_mean_square(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _acf(series: np.ndarray, lags: int) -> np.ndarray:
    return sample_acf(series, min(lags, len(series) - 1))[1:]


def _periodogram(series: np.ndarray, span: int = 1) -> np.ndarray:
    size = np.abs(series).max()  # an explosive path is larger than the library accepts
    return size**2 * periodogram(series / size, span).estimate.to_numpy()


def _fourier(n: int) -> np.ndarray:
    return np.arange(1, n // 2 + 1) / n


def _path(q: Any) -> np.ndarray:
    """Factor by factor, so that an explosive one cancels its equal without rounding."""
    model = q.unit_model
    series = q.shocks
    for part in (model.replace(seasonal_phi=[], seasonal_theta=[]), model.replace(phi=[], theta=[])):
        excess = np.polynomial.polynomial.polysub(part.ma_polynomial, part.ar_polynomial)
        series = series + apply_filter(excess, part.ar_polynomial, series)
    return recur(q.delta, series + q.mean)


def _one_step(q: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each value's prediction from those before it, and its variance in units of sigma^2."""
    return given(q.unit_model.replace(mean=q.mean), q.y).predictions()


def _loglik(q: Any) -> float:
    errors, variances = q.y[-len(q.one_step) :] - q.one_step, q.fitted[1] * np.mean(q.residuals**2)
    return float(-0.5 * np.sum(np.log(2 * np.pi * variances) + errors**2 / variances))


def _p_values(q: Any) -> np.ndarray:
    statistics = ljung_box_sums(q.residuals, len(q.residual_acf))[q.free :]
    return special.chdtrc(np.arange(len(statistics)) + 1, statistics)


def _future_paths(q: Any) -> np.ndarray:
    """Each path draws its next value from the one-step law, given the series and the path so far."""
    model, paths = q.unit_model.replace(mean=q.mean), []
    # A prediction error is linear in the future values, so unit steps in them give the whole map.
    conditional = given(model, np.zeros(q.n + q.horizon))
    steps = np.vstack([np.zeros((q.n, q.horizon)), np.eye(q.horizon)])
    delta = differencing_of(model) if q.causal else whole_ar(model)
    errors, variances = conditional.predictor.innovations(
        apply_filter(delta, [1], steps.T).T[len(delta) - 1 :]
    )
    spread = q.sigma * np.sqrt(variances[-q.horizon :])
    for k in range(FUTURES):
        shocks = spread * normal_draws(q.seed + k + 1, q.horizon)
        paths += [
            q.y[-1],
            *(q.forecast + linalg.solve_triangular(errors[-q.horizon :], shocks, lower=True)),
            np.nan,
        ]
    return np.array(paths)


def _lags_outside(correlations: np.ndarray, band: float) -> str:
    return ", ".join(str(lag) for lag, value in enumerate(correlations, 1) if abs(value) > band) or "none"


def _score(q: Any) -> int:
    return sum(q.truths[int(seed) % len(q.truths)] == guess for seed, guess in q.answers.items())


SERIES_QUANTITIES: dict[str, Callable[[Any], Any]] = {
    # The path starts at rest and reuses its shocks, so that it deforms smoothly and exists for any phi.
    "shocks": lambda q: q.sigma * normal_draws(q.seed, q.n),
    "y": _path,
    "n": lambda q: len(q.y),
    "time": lambda q: q.first_time + q.time_step * np.arange(q.n),
    "recent": lambda q: q.y[-q.shown :],
    "recent_time": lambda q: q.time[-q.shown :],
    "w": lambda q: np.convolve(q.y, q.delta, "valid"),
    "drift": lambda q: q.unit_roots <= 1,
    "mean": lambda q: q.w.mean() if q.drift else 0.0,
    "time_limits": lambda q: np.array([0, q.n]),
    "path_limits": lambda q: np.array([-1.1, 1.1]) * np.abs(q.y).max(),
    "wander_limits": lambda q: np.array([-10, 10]) * 4**q.unit_roots,
    # The series alone
    "sample_acf": lambda q: _acf(q.y, q.lags),
    "sample_pacf": lambda q: partial_autocorrelations(np.append(1, q.sample_acf)),
    "r1": lambda q: q.sample_acf[0],
    "band": lambda q: 1.96 / np.sqrt(q.n),
    "outside": lambda q: np.sum(np.abs(q.sample_acf) > q.band),
    "acf_lags": lambda q: _lags_outside(q.sample_acf, q.band),
    "pacf_lags": lambda q: _lags_outside(q.sample_pacf, q.band),
    # Residuals
    "fitted": _one_step,
    "one_step": lambda q: q.fitted[0],
    "residuals": lambda q: (q.y[-len(q.one_step) :] - q.one_step) / np.sqrt(q.fitted[1]),
    "residual_time": lambda q: q.time[-len(q.residuals) :],
    "sigma": lambda q: _root_mean_square(q.residuals),
    "residual_variance": lambda q: np.mean(q.residuals**2),
    "loglik": lambda q: _loglik(q) if q.causal else None,
    "shortfall": lambda q: max(0, q.best_loglik - q.loglik) if q.causal else None,
    "plausible": lambda q: q.causal and 2 * q.shortfall < special.chdtri(2, 0.05),
    "residual_acf": lambda q: _acf(q.residuals, q.lags),
    "residual_band": lambda q: 1.96 / np.sqrt(len(q.residuals)),
    "residuals_outside": lambda q: np.sum(np.abs(q.residual_acf) > q.residual_band),
    "p_values": _p_values,
    "last_p_value": lambda q: q.p_values[-1],
    "tiny_p_value": lambda q: q.last_p_value < 0.001,
    "passing": lambda q: np.where(q.p_values < 0.05, np.nan, q.p_values),
    "failing": lambda q: np.where(q.p_values < 0.05, q.p_values, np.nan),
    "failures": lambda q: np.sum(q.p_values < 0.05),
    # Forecasts
    "z": lambda q: special.ndtri((1 + q.level) / 2),
    "percent": lambda q: 100 * q.level,
    "ahead": lambda q: q.unit_model.replace(mean=q.mean, sigma2=q.sigma**2).forecast(q.y, q.horizon, q.level),
    "forecast": lambda q: q.ahead.mean.to_numpy(),
    "se": lambda q: q.ahead.se.to_numpy(),
    "future_time": lambda q: q.time[-1] + q.time_step * np.arange(q.horizon + 1),
    "ahead_time": lambda q: q.future_time[1:],
    "forecast_path": lambda q: np.append(q.y[-1], q.forecast),
    "lower": lambda q: np.append(q.y[-1], q.ahead.lower),
    "upper": lambda q: np.append(q.y[-1], q.ahead.upper),
    "limits": lambda q: q.mean + np.array([-1, 1]) * q.z * q.sd if q.stationary else None,
    "first_forecast": lambda q: q.forecast[0],
    "first_se": lambda q: q.se[0],
    "last_forecast": lambda q: q.forecast[-1],
    "last_se": lambda q: q.se[-1],
    "last_lower": lambda q: q.lower[-1],
    "last_upper": lambda q: q.upper[-1],
    "one_ahead": lambda q: q.horizon == 1,
    "psi_used": lambda q: q.psi[: q.horizon],
    "future_times": lambda q: np.tile(np.append(q.future_time, np.nan), FUTURES),
    "future_paths": _future_paths,
    # Exponential smoothing: smoothed[t] is the forecast made on seeing y[t].
    "smoothed": lambda q: pd.Series(q.y).ewm(alpha=1 - q.lambda_, adjust=False).mean().to_numpy(),
    "smoothed_time": lambda q: q.time + q.time_step,
    "smoothing_error": lambda q: _root_mean_square(q.y[1:] - q.smoothed[:-1]),
    "newest_share": lambda q: 100 * (1 - q.lambda_),
    # The shocks as recovered from y_t and `terms` earlier values, with the pi weights.
    "pi_used": lambda q: q.pi[: q.terms],
    "recovered": lambda q: apply_filter(np.append(1, -q.pi_used), [1], q.y),
    "recovery_error": lambda q: _root_mean_square(q.recovered - q.shocks),
    # Spectra
    "fourier": lambda q: _fourier(q.n),
    "periodogram": lambda q: _periodogram(q.y),
    "smooth_periodogram": lambda q: _periodogram(q.y, q.span),
    "bandwidth": lambda q: q.span / q.n,
    "residual_fourier": lambda q: _fourier(len(q.residuals)),
    "residual_periodogram": lambda q: _periodogram(q.residuals),
    "residual_spectrum": lambda q: _periodogram(q.residuals, q.span),
    "flatness": lambda q: np.exp(np.log(q.residual_spectrum).mean()) / q.residual_spectrum.mean(),
    # The quiz
    "guess": lambda q: q.answers.get(str(q.seed)),
    "correct": lambda q: q.guess == q.truth,
    "asked": lambda q: len(q.answers),
    "score": _score,
}
