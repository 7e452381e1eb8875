"""Holt-Winters smoothing on plain arrays: the recursion, its forecasts and its ARIMA twin.

A set of *values* is alpha, beta, gamma, phi, and then the starting state: the level, the slope, and the
season at each of the first s times. A form with no trend has beta = 0 and a slope of 0, an undamped one has
phi = 1, and one with no season has gamma = 0 and s = 1. So one recursion serves them all.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np


class Form(NamedTuple):
    """Which parts a model has, and whether its errors are "additive" or "relative" to the prediction."""

    trend: str | None
    season: str | None
    errors: str
    period: int

    @property
    def used(self) -> np.ndarray:
        """Which of the values belong to this form."""
        trend, season = bool(self.trend), bool(self.season)
        return np.array([True, trend, season, self.trend == "damped", True, trend, *[season] * self.period])


def smooth(y: np.ndarray, form: Form, values: np.ndarray) -> Iterator[tuple]:
    """Each time's prediction, and the level, slope and season after it. A column of values is one model.

    Section 13.1, equation (13.2). Section 13.2, equation (13.3). Section 13.3, equations (13.5) and (13.6).
    """
    alpha, beta, gamma, phi, level, slope, *seasons = values
    multiply = form.season == "multiplicative"
    for t, value in enumerate(y.tolist()):
        if form.trend:
            slope = phi * slope
            level = level + slope
        season = seasons[t % form.period]
        prediction = level * season if multiply else level + season
        error = 0.0 if math.isnan(value) else value - prediction
        if multiply:
            season, error = season + gamma * error / level, error / season
        elif form.season:
            season = season + gamma * error
        seasons[t % form.period] = season
        level = level + alpha * error
        if form.trend:
            slope = slope + beta * error
        yield prediction, level, slope, season


def project(form: Form, values: np.ndarray, sigma2: float, h: int) -> tuple[np.ndarray, np.ndarray]:
    """The next h forecasts, from the state in ``values``, and the variances of their errors.

    An error is a sum of psi weights times the one-step errors to come. With a multiplicative season that
    holds only to first order, once an error has had time to reach the forecast through the season.
    Section 13.2, equation (13.4). Section 13.4, equation (13.9).
    """
    alpha, beta, gamma, phi, level, slope, *seasons = values
    reach = np.cumsum(phi ** np.arange(1, h + 1))  # phi + ... + phi^j
    trend, season = level + reach * slope, np.resize(seasons, h)
    mean = trend * season if form.season == "multiplicative" else trend + season
    through_trend, through_season = alpha + beta * reach, gamma * (np.arange(1, h + 1) % form.period == 0)
    variance, one_step = np.zeros(h), np.zeros(h)
    for k in range(h):
        a, b = through_trend[:k][::-1], through_season[:k][::-1]
        if form.season == "multiplicative":
            a, b = a * season[k] / season[:k], b * trend[k] / trend[:k]
        inherited = (a + b) ** 2 @ one_step[:k]
        one_step[k] = sigma2 * (mean[k] ** 2 + inherited) if form.errors == "relative" else sigma2
        variance[k] = inherited + one_step[k]
    return mean, variance


def simulate(form: Form, values: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    """The series that each column of ``shocks`` would make, from the state in ``values``. Section 13.4."""
    alpha, beta, gamma, phi, level, slope, *seasons = values
    multiply, paths = form.season == "multiplicative", np.empty_like(shocks)
    for t, shock in enumerate(shocks):
        slope = phi * slope
        level, season = level + slope, seasons[t % form.period]
        prediction = level * season if multiply else level + season
        error = shock * prediction if form.errors == "relative" else shock
        paths[t] = prediction + error
        seasons[t % form.period] = season + gamma * (error / level if multiply else error)
        error = error / season if multiply else error
        level, slope = level + alpha * error, slope + beta * error
    return paths


def arima_twin(form: Form, values: np.ndarray) -> np.ndarray:
    """theta(B) in (1 - phi B)(1 - B^s) y_t = theta(B) eps_t, which holds for the additive forms.

    With no trend, the first factor is absent. Section 13.5, equation (13.10).
    """
    alpha, beta, gamma, phi = values[:4]
    damp, total = np.array([1, -phi] if form.trend else [1]), np.ones(form.period)
    seasonal = np.convolve([1, -1], total)
    theta = np.convolve(damp, seasonal)
    theta[1:] += alpha * np.convolve(damp, total)
    theta[1 : form.period + 1] += beta * phi * total
    theta[form.period :] += gamma * damp
    return theta


def forgets(form: Form, values: np.ndarray) -> bool:
    """Whether the twin has no root clearly inside the unit circle, which would make old errors grow."""
    return bool(np.abs(np.roots(arima_twin(form, values))).max() < 1.001)
