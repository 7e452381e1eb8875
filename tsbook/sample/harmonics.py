"""Regression on sinusoids."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import charts
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..series.arguments import reals, whole
from ..series.calendar import future
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_HORIZON
from ..series.summer_time import check_daily_season
from ..theory.forecast import Forecast, as_horizon
from .extrapolation import Extrapolation, curve_forecast, least_squares, prediction_se

MAX_FREQUENCIES = 500
MAX_CELLS = 50_000_000  # times by frequencies


def sinusoids(y: SeriesLike, frequencies: ArrayLike, *, ahead: int | None = None) -> pd.DataFrame:
    """The regressors cos(2 pi f t) and sin(2 pi f t) at the times t = 1, ..., n of ``y``.

    With ``ahead=h`` they are for the h times after ``y``, as a forecast needs. At f = 1/2 the sine is
    always zero and is left out. Section 10.1, equation (10.2). Section 11.4.

    >>> ts.sinusoids([5, 7, 6, 8], [0.25], ahead=2).round(6) + 0
       cos 0.25  sin 0.25
    4       0.0       1.0
    5      -1.0       0.0
    """
    index = as_series(y, least=1, missing=True, constant=True).index
    t = np.arange(1, len(index) + 1)
    if ahead is not None:
        index = future(index, whole(ahead, "ahead", 1, MAX_HORIZON))
        t = t[-1] + np.arange(1, len(index) + 1)
    columns = {}
    for f in _as_frequencies(frequencies, len(t)):
        check_daily_season(index, 1 / f)
        columns[f"cos {f:.6g}"] = np.cos(2 * np.pi * f * t)
        if f < 0.5:
            columns[f"sin {f:.6g}"] = np.sin(2 * np.pi * f * t)
    return pd.DataFrame(columns, index)


def _as_frequencies(frequencies: ArrayLike, n: int) -> np.ndarray:
    values = reals(frequencies, "frequencies")
    whole(len(values), "The number of frequencies", 1, min(MAX_FREQUENCIES, MAX_CELLS // n))
    if len(outside := values[(values <= 0) | (values > 0.5)]):
        raise InputError(
            f"A frequency is in cycles per observation, above 0 and at most 0.5, not {outside[0]:g}: "
            "for a period of 12, write 1 / 12."
        )
    if len({f"{f:.6g}" for f in values}) < len(values):
        raise InputError(f"A frequency is repeated in {values.tolist()}; give each once.")
    return values


@dataclass(frozen=True, eq=False, repr=False)
class HarmonicRegression(Result):
    """Sinusoids fitted by least squares. The standard errors ``se`` hold only if the errors are white.

    Section 10.1.
    """

    y: pd.Series
    frequencies: np.ndarray
    degree: int
    coef: pd.Series
    se: pd.Series
    fitted: pd.Series

    @property
    def residuals(self) -> pd.Series:
        """The data less the fitted values."""
        return (self.y - self.fitted).rename("residual")

    @property
    def r_squared(self) -> float:
        """The share of the variance that the fit explains."""
        return float(1 - self.residuals.var() / self.y.var())

    @property
    def table(self) -> pd.DataFrame:
        """By frequency: a cos(2 pi f t) + b sin(2 pi f t) = amplitude cos(2 pi f t + phase), in radians."""
        f = self.frequencies
        a, b = (np.array([self.coef.get(f"{wave} {each:.6g}", 0.0) for each in f]) for wave in ("cos", "sin"))
        columns = {
            "period": 1 / f,
            "cos": a,
            "sin": b,
            "amplitude": np.hypot(a, b),
            "phase": np.arctan2(-b, a),
        }
        return pd.DataFrame(columns, pd.Index(f, name="frequency"))

    def forecast(
        self, h: int, level: float | None = None, *, interval: str | None = None
    ) -> pd.Series | Forecast:
        """The fitted curve at the next h times.

        With a ``level`` or an ``interval`` the result is a Forecast, and not a Series. The interval is
        ``"empirical"``, scaled to rolling-origin errors, unless you ask for the regression's own
        ``"plug-in"`` one, which holds only if the errors are white noise.
        """
        h = as_horizon(h)
        if level is None and interval is None:
            return (_design(self.y, self.frequencies, self.degree, h) @ self.coef).rename("forecast")

        def again(past: np.ndarray, steps: int) -> Extrapolation:
            return _extrapolate(harmonic_regression(past, self.frequencies, self.degree), steps)

        return curve_forecast(self.y, _extrapolate(self, h), again, level, interval)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fitted curve over the data."""
        return charts.over_data(ax, self.y, self.fitted, "fitted", (0.9, 1.8))

    def _summary(self) -> Summary:
        trend = ", ".join(
            f"{name} {number(value)}" for name, value in self.coef.iloc[: self.degree + 1].items()
        )
        notes = [f"Other coefficients: {trend}.", f"R-squared {number(self.r_squared)}."]
        return Summary("Harmonic regression", self.table.rename(index=number), notes)


def harmonic_regression(y: SeriesLike, frequencies: ArrayLike, degree: int = 0) -> HarmonicRegression:
    """Fit sinusoids of known frequencies, and a polynomial trend of this ``degree``, by least squares::

        y_t = c_0 + c_1 t + ... + sum_f (a_f cos(2 pi f t) + b_f sin(2 pi f t)) + error,    t = 1, ..., n

    Section 10.1, equation (10.2).

    >>> y = 10 + 2 * np.cos(2 * np.pi * np.arange(1, 25) / 12 + 0.5)
    >>> ts.harmonic_regression(y, [1 / 12]).table[["amplitude", "phase"]].round(6).to_numpy().tolist()
    [[2.0, 0.5]]
    """
    series, degree = as_series(y, missing=True), whole(degree, "degree", 0, 3)
    f, seen = _as_frequencies(frequencies, len(series)), series.notna().to_numpy()
    design = _design(series, f, degree)
    x = design.to_numpy()[seen]
    if (found := least_squares(x, series.to_numpy()[seen], np.abs(design.to_numpy()).max(axis=0))) is None:
        raise InputError(
            f"These {len(x)} observations cannot tell {x.shape[1]} coefficients apart; use fewer "
            "frequencies, further from each other and from 0."
        )
    coef = pd.Series(found[0], design.columns, name="coef")
    se = pd.Series(found[1], design.columns, name="se")
    return HarmonicRegression(series, f, degree, coef, se, (design @ coef).rename("fitted"))


def _extrapolate(fit: HarmonicRegression, h: int) -> Extrapolation:
    past, ahead = (_design(fit.y, fit.frequencies, fit.degree, steps).to_numpy() for steps in (None, h))
    seen = fit.y.notna().to_numpy()
    return Extrapolation(
        ahead @ fit.coef.to_numpy(), *prediction_se(past[seen], fit.residuals.to_numpy()[seen], ahead)
    )


def _design(y: pd.Series, frequencies: np.ndarray, degree: int, ahead: int | None = None) -> pd.DataFrame:
    waves = sinusoids(y, frequencies, ahead=ahead)
    t = np.arange(1.0, len(waves) + 1) + (len(y) if ahead else 0)
    names = ["constant", "t", "t^2", "t^3"][: degree + 1]
    return pd.DataFrame(np.vander(t, degree + 1, increasing=True), waves.index, names).join(waves)
