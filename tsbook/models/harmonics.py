"""Regression on sinusoids."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import charts
from ..display.plots import Axes
from ..display.text import Summary, number
from ..sample.regressors import as_frequencies, waves
from ..series.arguments import whole
from ..series.check import SeriesLike, as_series
from ..series.observations import Observations, observe
from ..series.seasons import calendar_of
from .base import LikelihoodModel, normal_terms, rounding
from .curve import Curve, regression


@dataclass(frozen=True, eq=False, repr=False)
class HarmonicRegression(Curve, LikelihoodModel):
    """Sinusoids and a polynomial trend, fitted by least squares. Section 10.1.

    Attributes
    ----------
    frequencies : array
        In cycles per observation.
    degree : int
        That of the trend.
    """

    frequencies: np.ndarray
    degree: int

    name = "Harmonic regression"

    @property
    def coef(self) -> pd.Series:
        """The trend's coefficients, and then those of each cosine and sine."""
        return pd.Series(self._regression.coef, list(_design(self.frequencies, self.degree, 1)), name="coef")

    @property
    def se(self) -> pd.Series:
        """Their standard errors, which hold only if the errors are white noise."""
        fit = self._regression
        return pd.Series(fit.s * np.linalg.norm(fit.root, axis=1), self.coef.index, name="se")

    @property
    def r_squared(self) -> float:
        """The share of the variance that the fit explains."""
        return float(1 - np.nanvar(self._shocks()) / np.nanvar(self.data.z))

    @property
    def table(self) -> pd.DataFrame:
        """By frequency: a cos(2 pi f t) + b sin(2 pi f t) = amplitude cos(2 pi f t + phase), in radians."""
        f, coef = self.frequencies, self.coef
        a, b = (np.array([coef.get(f"{wave} {each:.6g}", 0.0) for each in f]) for wave in ("cos", "sin"))
        columns = {
            "period": 1 / f,
            "cos": a,
            "sin": b,
            "amplitude": np.hypot(a, b),
            "phase": np.arctan2(-b, a),
        }
        return pd.DataFrame(columns, pd.Index(f, name="frequency"))

    @property
    def parameter_count(self) -> int:
        return len(self._regression.coef) + 1

    def _rows(self, h: int = 0) -> np.ndarray:
        """The regressors at the times of z, and at h more."""
        return _design(self.frequencies, self.degree, len(self.data.z) + h).to_numpy()

    def _refit(self, data: Observations) -> "HarmonicRegression":
        return _fitted(data, self.frequencies, self.degree)

    def _predictions(self) -> np.ndarray:
        return self._rows() @ self._regression.coef

    def _log_densities(self) -> np.ndarray:
        return normal_terms(self._shocks(), 1, rounding(self.data.z))

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        ahead = self._rows(h)[-h:]
        return ahead @ self._regression.coef, self._regression.se(ahead)

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        return self._project(h)[0][:, None] + self._regression.errors(self._rows(h)[-h:], count, random)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fitted curve over the data, on ``ax`` or a new figure. Returns the axes."""
        return charts.over_data(ax, self.y, self.fitted, "fitted", (0.9, 1.8))

    def _report(self) -> Summary:
        trend = ", ".join(
            f"{name} {number(value)}" for name, value in self.coef.iloc[: self.degree + 1].items()
        )
        notes = [f"Other coefficients: {trend}.", f"R-squared {number(self.r_squared)}."]
        return Summary(self.name, self.table.rename(index=number), notes)


def harmonic_regression(y: SeriesLike, frequencies: ArrayLike, degree: int = 0) -> HarmonicRegression:
    """Fit sinusoids of known frequencies, and a polynomial trend, by least squares::

        y_t = c_0 + c_1 t + ... + sum_f (a_f cos(2 pi f t) + b_f sin(2 pi f t)) + error,    t = 1, ..., n

    Section 10.1, equation (10.2).

    Parameters
    ----------
    y : Series or array
        The series. t is 1 at its first observed value.
    frequencies : list of float
        In cycles per observation, up to 1/2. If one is that of a day, a week or a year, t follows the
        calendar, so that the waves keep their phase across summer time and years of 53 weeks.
    degree : int
        That of the trend, from 0 to 3.

    Returns
    -------
    HarmonicRegression

    Examples
    --------
    >>> y = 10 + 2 * np.cos(2 * np.pi * np.arange(1, 25) / 12 + 0.5)
    >>> ts.harmonic_regression(y, [1 / 12]).table[["amplitude", "phase"]].round(6).to_numpy().tolist()
    [[2.0, 0.5]]
    """
    series, degree = as_series(y, missing=True), whole(degree, "degree", 0, 3)
    f = as_frequencies(frequencies, series.index, len(series))
    periods = [period for period in calendar_of(series.index).seasons if np.isclose(f * period, 1).any()]
    return _fitted(observe(series, min(periods, default=1), closing=False), f, degree)


def _fitted(data: Observations, frequencies: np.ndarray, degree: int) -> HarmonicRegression:
    x = _design(frequencies, degree, len(data.z)).to_numpy()
    fit = regression(x, data.z, "use fewer frequencies, further from each other and from 0")
    return HarmonicRegression(data, fit, frequencies, degree)


def _design(frequencies: np.ndarray, degree: int, n: int) -> pd.DataFrame:
    t = np.arange(1.0, n + 1)
    trend = {name: t**power for power, name in enumerate(["constant", "t", "t^2", "t^3"][: degree + 1])}
    return pd.DataFrame(trend | waves({f"{f:.6g}": f * t for f in frequencies}, frequencies))
