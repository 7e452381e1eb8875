"""Simple exponential smoothing."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
import scipy

from ..display import charts
from ..display.plots import Axes
from ..display.text import Summary, number
from ..forecasts.forecast import Forecast
from ..series.arguments import real
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.observations import Future, Observations, observe
from ..theory.explain import explain
from ..theory.model import ARIMA, given
from ..theory.polynomials import recur
from .base import LikelihoodModel, normal_terms, rounding


def one_step_errors(y: np.ndarray, discount: float) -> np.ndarray:
    """e_t = y_t - level_(t-1), for t > 1. Putting in the level's own recursion gives::

        e_t = y_t - y_(t-1) + discount e_(t-1),    level_t = y_t - discount e_t

    Section 5.7, equation (5.7).
    """
    return recur([1, -discount], np.diff(y))


def best_discount(y: np.ndarray) -> float:
    """The discount in [0, 1] with the least squared errors."""
    size = np.abs(np.diff(y)).max() or 1.0

    def cost(discount: float) -> float:
        return float(np.mean((one_step_errors(y, discount) / size) ** 2))

    # The sum of squares can have two minima, so a grid finds the right one first.
    near = min(np.linspace(0, 1, 21), key=cost)
    bounds = max(near - 0.05, 0), min(near + 0.05, 1)
    return min(near, scipy.optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-9}).x, key=cost)


@dataclass(frozen=True, eq=False, repr=False)
class Smoothing(LikelihoodModel):
    """A smoothed series. Section 5.7.

    Attributes
    ----------
    discount : float
        The weight on the past.
    model : ARIMA
        The IMA(1,1), with theta = -``discount``, for which these forecasts are the best.
    """

    discount: float
    model: ARIMA
    _given: float | None  # the discount, if it was not estimated

    name = "Exponential smoothing"
    likelihood_of = "the values after the first, which is taken as the starting level"

    def __post_init__(self) -> None:
        _check_unbroken(self.data)

    @property
    def alpha(self) -> float:
        """The smoothing parameter: the weight on the newest value, 1 - ``discount``."""
        return 1 - self.discount

    @property
    def level(self) -> pd.Series:
        """The smoothed series. Its value at time t is the forecast of every later one."""
        return self._in_data_units(self.data.dated(self._levels(), "level"))

    @property
    def arma_count(self) -> int:
        return int(self._given is None)

    @property
    def parameter_count(self) -> int:
        return self.arma_count + 1

    def _levels(self) -> np.ndarray:
        return self.data.z - self.discount * np.append(0, one_step_errors(self.data.z, self.discount))

    def _refit(self, data: Observations) -> "Smoothing":
        return _smoothed(data, self._given)

    def _predictions(self) -> np.ndarray:
        return self._levels()[:-1]

    def _log_densities(self) -> np.ndarray:
        return normal_terms(self._shocks(), 1, rounding(self.data.z))

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        """The last level, with the variance sigma^2 (1 + (h - 1) alpha^2). Section 5.7, equation (5.8)."""
        return np.full(h, self._levels()[-1]), np.sqrt(self.model.sigma2 * (1 + np.arange(h) * self.alpha**2))

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        shocks = random.normal(0, np.sqrt(self.model.sigma2), (h, count))
        return self._levels()[-1] + self.discount * shocks + self.alpha * shocks.cumsum(axis=0)

    def _annotated(self, forecast: Forecast, future: Future) -> Forecast:
        working = partial(explain, given(self.model, self.data.z), future.steps, shocks=self._shocks())
        return replace(forecast, model=self.model, _explain=working)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the data and the level, on ``ax`` or a new figure. Returns the axes."""
        return charts.over_data(ax, self.y, self.level, "smoothed level", (None, 1.8))

    def _report(self) -> Summary:
        last = number(self.level.dropna().iloc[-1], 6)
        notes = [
            f"alpha = {number(self.alpha)}, discount = {number(self.discount)}",
            f"last level = {last}, mean square error = {number(self.model.sigma2)}",
        ]
        return Summary(self.name, None, notes)


def exponential_smoothing(y: SeriesLike, discount: float | None = None) -> Smoothing:
    """Smooth with the weight alpha on the newest value, and the ``discount`` 1 - alpha on the past::

        level_t = alpha y_t + (1 - alpha) level_(t-1),    level_1 = y_1

    Section 5.7, equation (5.7).

    Parameters
    ----------
    y : Series or array
        A series with no gaps but holidays, which are stepped over.
    discount : float, optional
        From 0 to 1. By default, the one that minimises the squared one-step errors.

    Returns
    -------
    Smoothing

    Examples
    --------
    >>> ts.exponential_smoothing([4, 8, 2], 0.5).level.tolist()
    [4.0, 6.0, 4.0]
    """
    data = observe(y, least=3, step_over=True)
    if discount is not None and not 0 <= (discount := real(discount, "discount")) <= 1:
        raise InputError(f"discount is the weight on the past and must lie from 0 to 1, not {discount:g}.")
    return _smoothed(data, discount)


def _smoothed(data: Observations, fixed: float | None) -> Smoothing:
    _check_unbroken(data)
    discount = float(best_discount(data.z)) if fixed is None else fixed
    sigma2 = max(np.mean(one_step_errors(data.z, discount) ** 2), rounding(data.z) ** 2)
    return Smoothing(data, discount, ARIMA(theta=[-discount], d=1, sigma2=sigma2), fixed)


def _check_unbroken(data: Observations) -> None:
    if len(data.z) < 3 or np.isnan(data.z).any():
        as_series(data.y, least=3)  # which names the gaps, and says how to fill them
