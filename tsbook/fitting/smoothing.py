"""Simple exponential smoothing."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from ..display import charts
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..series.arguments import real
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..theory.forecast import Forecast, as_horizon, with_intervals
from ..theory.model import ARIMA
from ..theory.polynomials import recur


def one_step_errors(y: np.ndarray, discount: float) -> np.ndarray:
    """e_t = y_t - level_(t-1), for t > 1. Putting in the level's own recursion gives::

        e_t = y_t - y_(t-1) + discount e_(t-1),    level_t = y_t - discount e_t

    Section 5.7, equation (5.7).
    """
    return recur([1, -discount], np.diff(y))


def best_discount(y: np.ndarray) -> float:
    """The discount in [0, 1] with the least squared errors."""
    size = np.abs(np.diff(y)).max()

    def cost(discount: float) -> float:
        return float(np.mean((one_step_errors(y, discount) / size) ** 2))

    # The sum of squares can have two minima, so a grid finds the right one first.
    near = min(np.linspace(0, 1, 21), key=cost)
    bounds = max(near - 0.05, 0), min(near + 0.05, 1)
    return min(near, scipy.optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-9}).x, key=cost)


@dataclass(frozen=True, eq=False, repr=False)
class Smoothing(Result):
    """A smoothed series. ``level`` at time t is the forecast of every later value.

    ``model`` is the IMA(1,1), with theta = -``discount``, for which these forecasts are the best.
    Section 5.7.
    """

    y: pd.Series
    discount: float
    level: pd.Series
    model: ARIMA

    @property
    def alpha(self) -> float:
        """The smoothing parameter: the weight on the newest value, 1 - ``discount``."""
        return 1 - self.discount

    @property
    def residuals(self) -> pd.Series:
        """The one-step errors."""
        return (self.y - self.level.shift()).iloc[1:].rename("residual")

    def forecast(self, h: int, level: float = 0.95) -> Forecast:
        """The last level, with the variance sigma^2 (1 + (h - 1) alpha^2). Section 5.7, equation (5.8)."""
        se = np.sqrt(self.model.sigma2 * (1 + np.arange(as_horizon(h)) * self.alpha**2))
        forecast = with_intervals(self.y, np.full(len(se), self.level.iloc[-1]), se, level, self.model)
        return replace(forecast, _shocks=self.residuals.to_numpy())

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the data and the level."""
        return charts.over_data(ax, self.y, self.level, "smoothed level", (None, 1.8))

    def _summary(self) -> Summary:
        notes = [
            f"last level = {number(self.level.iloc[-1], 6)}, mean square error = {number(self.model.sigma2)}"
        ]
        weights = f"alpha = {number(self.alpha)}, discount = {number(self.discount)}"
        return Summary("Exponential smoothing", None, [weights, *notes])


def exponential_smoothing(y: SeriesLike, discount: float | None = None) -> Smoothing:
    """Smooth with the weight alpha on the newest value, and the ``discount`` 1 - alpha on the past::

        level_t = alpha y_t + (1 - alpha) level_(t-1),    level_1 = y_1

    With no ``discount``, the one in [0, 1] that minimises the squared one-step errors is used.
    Section 5.7, equation (5.7).

    >>> ts.exponential_smoothing([4, 8, 2], 0.5).level.tolist()
    [4.0, 6.0, 4.0]
    """
    series = as_series(y, least=3)
    discount = real(best_discount(series.to_numpy()) if discount is None else discount, "discount")
    if not 0 <= discount <= 1:
        raise InputError(f"discount is the weight on the past and must lie from 0 to 1, not {discount:g}.")
    errors = one_step_errors(series.to_numpy(), discount)
    level = (series - discount * np.append(0, errors)).rename("level")
    return Smoothing(series, discount, level, ARIMA(theta=[-discount], d=1, sigma2=np.mean(errors**2)))
