"""The theta method: exponential smoothing with half the drift of a straight line.

This file is also the book's example of a kind of model. It says how the method is fitted, and what it
predicts, and ``FittedModel`` does the rest.
"""

from dataclasses import dataclass

import numpy as np

from ..display.text import Summary, number
from ..sample.correlation import sample_acf
from ..sample.smoothing import centred_means, seasonal_indices
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.observations import Observations, observe
from ..theory.gaps import fill_gaps
from ..theory.polynomials import recur
from .base import FittedModel, rounding


@dataclass(frozen=True, eq=False, repr=False)
class Theta(FittedModel):
    """A series forecast by the theta method. Section 16.7.

    Attributes
    ----------
    alpha : float
        The smoothing parameter.
    drift : float
        Half the slope of the line through the seasonally adjusted series.
    start : float
        The level before the first value.
    sigma2 : float
        The variance of the adjusted series' one-step errors.
    factors, shifts : array
        The season, from that of the first value on: y = factor x adjusted + shift.
    """

    alpha: float
    drift: float
    start: float
    sigma2: float
    factors: np.ndarray
    shifts: np.ndarray

    name = "Theta method"
    arma_count = 1

    def _refit(self, data: Observations) -> "Theta":
        return fit_theta(data)

    def _predictions(self) -> np.ndarray:
        return self._with_season(self._levels()[:-1], 0)

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        steps, n = np.arange(h), len(self.data.z)
        se = np.sqrt(self.sigma2 * (1 + steps * self.alpha**2))
        return self._with_season(self._levels()[-1] + self.drift * steps, n), se * np.resize(
            self.factors, n + h
        )[n:]

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        shocks = random.normal(0, np.sqrt(self.sigma2), (count, h))
        errors = (1 - self.alpha) * shocks + self.alpha * shocks.cumsum(axis=1)
        return self._with_season(self._levels()[-1] + self.drift * np.arange(h) + errors, len(self.data.z)).T

    def _levels(self) -> np.ndarray:
        """The forecast of each adjusted value from those before it, and then of the next."""
        y = adjusted(self.data.z, self.factors, self.shifts)
        return smoothed(y, self.alpha, self.start, self.drift)

    def _with_season(self, values: np.ndarray, first: int) -> np.ndarray:
        places = (first + np.arange(values.shape[-1])) % len(self.factors)
        return self.factors[places] * values + self.shifts[places]

    def _report(self) -> Summary:
        season = "a multiplicative" if self.factors.std() else "an additive" if self.shifts.any() else "no"
        note = f"alpha = {number(self.alpha)}, drift = {number(self.drift)}, with {season} season"
        return Summary(self.name, None, [note])


def theta_method(y: SeriesLike, period: int | None = None, *, transform: str | float | None = None) -> Theta:
    """Forecast by smoothing with a drift, after taking out any season::

        forecast_(t+1) = forecast_t + alpha (y_t - forecast_t) + b / 2

    Here b is the slope of the least-squares line, and alpha is that of smoothing with no drift. The season
    is taken out by classical decomposition, if the autocorrelation at its lag is significant at 10%. This is
    the method of Assimakopoulos and Nikolopoulos (2000), in the form of Hyndman and Billah (2003). Its
    formula for the interval is known to be too narrow, so the usual interval is the empirical one.
    Section 16.7.

    Parameters
    ----------
    y : Series or array
        The series. A gap is bridged by a straight line through the adjusted values.
    period : int, optional
        The season's length. By default it comes from the dates.
    transform : "log" or float, optional
        As for ``fit``.

    Returns
    -------
    Theta

    Examples
    --------
    >>> ts.theta_method(ts.load("airline")).forecast(3).mean.round().tolist()
    [440.0, 428.0, 490.0]
    """
    return fit_theta(observe(y, period, transform, least=3, constant=True))


def fit_theta(data: Observations) -> Theta:
    seen = ~np.isnan(data.z)
    if seen.sum() < 3:
        raise InputError(f"The theta method needs at least 3 observations, not {seen.sum()}: give more.")
    factors, shifts = season_of(data.z, data.period)
    y = adjusted(data.z, factors, shifts)
    drift = np.polyfit(np.flatnonzero(seen), y[seen], 1)[0] / 2
    alpha, start = best_smoothing(y, seen)
    errors = (y - smoothed(y, alpha, start, drift)[:-1])[seen]
    sigma2 = max(errors @ errors / (len(errors) - 2), rounding(y) ** 2)
    return Theta(data, alpha, drift, start, sigma2, factors, shifts, usual_interval="empirical")


def smoothed(y: np.ndarray, alpha: float, start: float, drift: float = 0.0) -> np.ndarray:
    """The forecasts of y_1, ..., y_(n+1)."""
    return recur([1, alpha - 1], np.append(start, alpha * y + drift))


def best_smoothing(y: np.ndarray, seen: np.ndarray) -> tuple[float, float]:
    """The alpha and the starting level with the least squared errors. The errors are linear in the start."""

    def at_best_start(alpha: float) -> tuple[float, float, float]:
        errors, effect = (y - smoothed(y, alpha, y[0])[:-1])[seen], ((1 - alpha) ** np.arange(len(y)))[seen]
        move = errors @ effect / (effect @ effect)
        return float(np.sum((errors - move * effect) ** 2)), alpha, y[0] + move

    alpha = 0.5
    for reach in (0.5, 0.1, 0.02, 0.004):  # a grid, made finer three times round its best point
        _, alpha, start = min(map(at_best_start, np.linspace(alpha - reach, alpha + reach, 11).clip(1e-4, 1)))
    return float(alpha), float(start)


def season_of(y: np.ndarray, period: int) -> tuple[np.ndarray, np.ndarray]:
    """The factors and shifts. A season is multiplicative unless a value is zero or negative."""
    y, factors, shifts = fill_gaps(y), np.ones(period), np.zeros(period)
    if period == 1 or len(y) <= 2 * period or not np.ptp(y):
        return factors, shifts
    r = sample_acf(y, period)
    if abs(r[-1]) < 1.645 * np.sqrt((1 + 2 * np.sum(r[1:-1] ** 2)) / len(y)):  # Bartlett's standard error
        return factors, shifts
    if y.min() > 0:
        factors = seasonal_indices(y / centred_means(y, period), period)
        return factors / factors.mean(), shifts
    shifts = seasonal_indices(y - centred_means(y, period), period)
    return factors, shifts - shifts.mean()


def adjusted(y: np.ndarray, factors: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    return fill_gaps((y - np.resize(shifts, len(y))) / np.resize(factors, len(y)))
