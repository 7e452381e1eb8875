"""What a model expects of a series' unseen values and shocks, given the values that were seen.

``forecasts`` is the book's recursion, which needs the past shocks. ``Conditional`` goes back to the
definition, and so reaches the same forecasts, exactly, for a series of any length and with gaps anywhere.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..series.errors import InputError
from .gaps import Gaps, fill_gaps
from .polynomials import recur
from .predictor import Predictor
from .simulation import arma_series

LEAST_MEMORY = 300  # observations
BATCH = 200  # paths simulated together; the predictor's work grows with the square of this


def forecasts(
    c: float, phi: np.ndarray, theta: np.ndarray, y: np.ndarray, eps: np.ndarray, h: int
) -> np.ndarray:
    """The next h forecasts, from values y and shocks eps that both end at time n::

        y_hat(n+h) = c + sum_j phi_j y_hat(n+h-j) + sum_(j >= h) theta_j eps(n+h-j)

    Up to time n, y_hat is y. phi includes any differencing. Section 4.3, equation (4.4).
    """
    ar_lags, ma_lags = np.arange(1, len(phi) + 1), np.arange(1, len(theta) + 1)
    y_hat, eps = np.append(y, np.zeros(h)), np.append(eps, np.zeros(h))  # a future shock is expected to be 0
    for t in range(-h, 0):  # the times n + 1, ..., n + h, counted from the end
        y_hat[t] = c + phi @ y_hat[t - ar_lags] + theta @ eps[t - ma_lags]
    return y_hat[-h:]


def error_variance(sigma2: float, psi: np.ndarray) -> float:
    """sigma^2 (1 + psi_1^2 + ... + psi_(h-1)^2), from psi_1, ..., psi_(h-1): what the shocks to come add.

    Section 4.4, equation (4.7).
    """
    return sigma2 * (1 + psi @ psi)


@dataclass(frozen=True, eq=False)
class Conditional:
    """The model ar(B) (delta(B) y_t - mean) = ma(B) eps_t, and a series y with NaN for each unseen value."""

    ar: np.ndarray  # stationary
    ma: np.ndarray
    delta: np.ndarray
    mean: float
    sigma2: float
    order: tuple[int, int, int]
    period: int
    y: np.ndarray

    @cached_property
    def predictor(self) -> Predictor:
        missing, lost = np.isnan(self.y), len(self.delta) - 1
        if (seen := np.count_nonzero(~missing)) < lost:
            raise InputError(
                f"This model needs at least {lost} observations to start from, and the series has "
                f"{seen}. Pass a longer history."
            )
        return Predictor(self.ar, self.ma, Gaps(missing, self.delta))

    def _differences(self) -> tuple[np.ndarray, np.ndarray]:
        """The series with any numbers in its gaps, and its differences less their mean."""
        filled = fill_gaps(self.y)
        return filled, np.convolve(filled, self.delta, "valid") - self.mean

    def predictions(self) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of each value but the first d + sD, given those seen before it.

        Section 4.1, equation (4.1).
        """
        filled, w = self._differences()
        errors, variances = self.predictor.innovations(w)
        return filled[-len(errors) :] - errors, self.sigma2 * variances

    def smoothed(self) -> tuple[np.ndarray, np.ndarray]:
        """The expected values and shocks given all that was seen. Both arrays end at the last time.

        Section 7.9.
        """
        values, w = self._differences()
        corrections, shocks = self.predictor.smooth(w)
        values[self.predictor.gaps.times] += corrections
        return values, shocks

    @np.errstate(over="ignore", invalid="ignore")
    def ahead(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        """The next h forecasts and their standard errors, which an overflow leaves infinite or NaN."""
        try:
            values, variances = self._with_future(h).predictions()
        except RuntimeError:  # how the factorisation reports it
            values = variances = np.full(h, np.nan)
        return values[-h:], np.sqrt(variances[-h:])

    def futures(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        """Gaussian paths of the next h values, one a column.

        The forecast errors' law depends on which values were seen, and not on what they were. So simulate a
        series with the same gaps, forecast it, and keep the errors.
        """
        predictor, errors = self._with_future(h).predictor, np.empty((h, count))
        for first in range(0, count, BATCH):
            shocks = random.standard_normal((min(BATCH, count - first), predictor.gaps.size))
            w = arma_series(self.ar, self.ma, shocks)
            errors[:, first : first + BATCH] = predictor.innovations(w.T)[0][-h:]
        return self.ahead(h)[0][:, None] + np.sqrt(self.sigma2) * errors

    def _with_future(self, h: int) -> Conditional:
        return replace(self, y=np.append(self.y[self.first_needed() :], np.full(h, np.nan)))

    def first_needed(self) -> int:
        """Where the past that a forecast needs begins. Older values would change it by less than rounding.

        A value's weight fades as the coefficients of 1 / ma(B) do. With a root on the unit circle they never
        fade, and the whole past is needed.
        """
        n, lags = len(self.y), len(self.ar) + len(self.delta) + len(self.ma)
        memory = LEAST_MEMORY + 3 * lags
        while memory < n and not np.abs(recur(self.ma, np.eye(1, memory)[0])[-lags:]).max() < 1e-13:
            memory *= 2
        # With gaps, go back until every place in the season has been seen as often as it would be without.
        length = memory
        while length < n:
            seen = np.flatnonzero(~np.isnan(self.y[-length:]))
            if np.bincount(seen % self.period, minlength=self.period).min() >= memory // self.period:
                return n - length
            length *= 2
        return 0
