"""A fitted model."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ..display import charts
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..sample import criteria
from ..series.arguments import one_of, whole
from ..series.check import SeriesLike
from ..series.limits import MAX_SIMULATED
from ..series.transform import undo_box_cox
from ..theory.conditional import Conditional
from ..theory.forecast import Forecast, as_horizon
from ..theory.futures import simulated_errors
from ..theory.model import ARIMA
from ..theory.simulation import random_state
from . import forecasting
from .cautions import root_cautions
from .intervals import KINDS, widened
from .methods import METHODS, check_reach
from .printing import described, printed_table
from .problem import Estimate, Problem
from .refitting import Refitter
from .residuals import at_estimate
from .updating import lengthened


class Recipe(NamedTuple):
    """How a fit was made: what it takes to set it beside another, or to make it again from other values."""

    problem: Problem
    method: str
    long_order: int | None


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """A model with the estimates, criteria and residuals behind it.

    ``coef`` holds phi, theta, Phi, Theta, the mean and then the regressors, with labels such as ``phi1``.
    ``loglik`` is the exact Gaussian log-likelihood of the ``nobs`` differenced values at those coefficients,
    with sigma^2 = S/n, whatever the method. ``residuals`` are the one-step errors, each scaled so that all
    have variance sigma^2. After a transform these are all on the transformed scale. Section 7.4.

    >>> fit = ts.fit(ts.load("lake_huron"), (2, 0, 0))
    >>> fit.se.round(3).to_dict()
    {'phi1': 0.098, 'phi2': 0.101, 'mean': 0.332}
    """

    model: ARIMA
    method: str
    coef: pd.Series
    loglik: float
    nobs: int
    residuals: pd.Series
    converged: bool
    _problem: Problem = field(kw_only=True)
    _covariance: Callable[[], np.ndarray] = field(kw_only=True)
    _long_order: int | None = field(kw_only=True)

    @property
    def name(self) -> str:
        """Such as ``"ARIMA(1,1,0) with drift"``."""
        problem = self._problem
        extras = []
        if problem.mean:
            extras.append("drift" if self.model.d + self.model.seasonal_d == 1 else "mean")
        if problem.regressors is not None:
            extras.append("regressors")
        if problem.fixed:
            extras.append(f"{len(problem.fixed)} fixed")
        return f"{problem.name} with {', '.join(extras)}" if extras else problem.name

    @property
    def sigma2(self) -> float:
        """The shocks' variance: S/n, but Yule-Walker, Burg, moments and least squares give their own."""
        return self.model.sigma2

    @property
    def arma_count(self) -> int:
        """How many AR and MA coefficients were estimated. Section 8.3."""
        return int(self._problem.free[: self._problem.size].sum())

    @property
    def aic(self) -> float:
        """-2 log L + 2k, where k counts the estimated coefficients and sigma^2.

        Section 9.5, equation (9.4).
        """
        return criteria.aic(self.loglik, self._problem.count)

    @property
    def aicc(self) -> float:
        """-2 log L + 2kn / (n - k - 1), which is infinite when n <= k + 1. Section 9.5, equation (9.4)."""
        return criteria.aicc(self.loglik, self._problem.count, self.nobs)

    @property
    def bic(self) -> float:
        """-2 log L + k log n. Section 9.5, equation (9.4)."""
        return criteria.bic(self.loglik, self._problem.count, self.nobs)

    @property
    def covariance(self) -> pd.DataFrame:
        """The large-sample covariance of the estimated coefficients. Section 7.5."""
        labels = self.coef.index[self._problem.free]
        return pd.DataFrame(self._covariance_matrix, labels, labels)

    @cached_property
    def _covariance_matrix(self) -> np.ndarray:
        return self._covariance()

    @property
    def se(self) -> pd.Series:
        """Standard errors, labelled like ``coef``. A fixed coefficient or a subtracted mean has NaN.

        Section 7.5.
        """
        values = np.full(len(self.coef), np.nan)
        values[self._problem.free] = np.sqrt(np.diag(self._covariance_matrix))
        return pd.Series(values, self.coef.index, name="se")

    @property
    def table(self) -> pd.DataFrame:
        """The columns estimate, se, z and p_value. Section 7.5."""
        z = self.coef / self.se
        return pd.DataFrame(
            {"estimate": self.coef, "se": self.se, "z": z, "p_value": 2 * special.ndtr(-z.abs())}
        )

    @property
    def warnings(self) -> list[str]:
        """Reasons not to take the fit at face value, in words. Section 9.7."""
        found = [] if self.converged else ["The search did not converge. Try a smaller model."]
        found += root_cautions(self.model)
        if np.isnan(self._covariance_matrix).any():
            found.append("There are no standard errors: the data do not pin these coefficients down.")
        return found

    @property
    def errors(self) -> pd.Series:
        """The series that follows ``model``: the data, after any transform, less the regressors' effect.

        Section 7.8.
        """
        return self._problem.z - forecasting.effect(self.coef, self._problem.regressors)

    @property
    def fitted(self) -> pd.Series:
        """The prediction of each value from those before it, in the data's units. Section 8.1."""
        predictions = Conditional(self.model, self.errors.to_numpy()).predictions()[0]
        index = self._problem.y.index[-len(predictions) :]
        return self._in_data_units(pd.Series(predictions, index)).loc[index]

    @property
    def filled(self) -> pd.Series:
        """The data, with each missing value replaced by its prediction from all the others. Section 7.9."""
        values = Conditional(self.model, self.errors.to_numpy()).smoothed()[0]
        return self._problem.y.fillna(self._in_data_units(pd.Series(values, self._problem.y.index)))

    def _in_data_units(self, errors: pd.Series) -> pd.Series:
        problem = self._problem
        z = errors + forecasting.effect(self.coef, problem.regressors)
        return (z if problem.power is None else undo_box_cox(z, problem.power)).rename(problem.y.name)

    def forecast(
        self,
        h: int,
        level: float = 0.95,
        regressors: pd.DataFrame | None = None,
        bias_adjust: bool = False,
        *,
        interval: str = "plug-in",
        seed: int | None = 0,
        progress: bool = True,
    ) -> Forecast:
        """Forecast h steps. The three kinds of ``interval`` share one forecast and one ``se``.

        ``"plug-in"`` treats the estimates as true and the shocks as normal. ``"bootstrap"`` allows for
        estimation and for other shocks, by refitting series made from the residuals with this ``seed``.
        ``"empirical"`` allows for a wrong model too, by scaling to this series' rolling-origin errors. Either
        shows its ``progress`` if it lasts more than a few seconds.

        A model with regressors needs their h future rows. After a transform the forecast is the median;
        ``bias_adjust`` asks for the mean, exact for logs and to second order for other powers.
        Sections 4.5, 5.8 and 8.10.

        >>> fit = ts.fit(ts.load("lake_huron"), (2, 0, 0))
        >>> fit.forecast(1, interval="bootstrap").upper.round(1).tolist()
        [11.3]
        """
        problem, kind, random = self._problem, one_of(interval, "interval", KINDS), random_state(seed)
        progress = one_of(progress, "progress", [True, False])
        if (days := forecasting.holidays_ahead(problem, regressors, h)) is not None:
            every = self.forecast(
                len(days), level, days.fillna(0), bias_adjust, interval=kind, seed=seed, progress=progress
            )
            return forecasting.open_days(every, days.notna().all(axis=1).to_numpy())
        forecast = self.model.forecast(self.errors, h, level)
        rows = forecasting.future_rows(problem, regressors, forecast.mean.index)
        if kind != "plug-in":
            refit = Refitter(*self._recipe_(), rows, len(forecast.mean))
            forecast = widened(forecast, kind, refit, self.coef, self.residuals, random, progress)
        forecast = forecasting.add_regression(forecast, problem, self.coef, rows)
        if problem.power is None:
            return forecast
        return forecasting.transform_back(forecast, problem.y, problem.power, bias_adjust)

    def simulate(
        self, h: int, paths: int = 1000, seed: int | None = 0, regressors: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        """Futures in the data's units, one a column. Like the plug-in interval, they take the model as true.

        Section 8.10.

        >>> fit = ts.fit(ts.load("airline"), (0, 1, 1), (0, 1, 1, 12), transform="log")
        >>> totals = fit.simulate(12).sum()
        >>> print(f"{(totals > 6500).mean():.1f}")
        0.2
        """
        count = whole(paths, "paths", 1, MAX_SIMULATED // (h := as_horizon(h)))
        if (days := forecasting.holidays_ahead(self._problem, regressors, h)) is not None:
            return self.simulate(len(days), count, seed, days.fillna(0))[days.notna().all(axis=1)]
        forecast = self.forecast(h, regressors=regressors)
        centre, power = (forecast.transformed or forecast).mean, self._problem.power
        errors = simulated_errors(self.model, self.errors.to_numpy(), h, count, random_state(seed))
        z = pd.DataFrame(errors, centre.index, pd.RangeIndex(count, name="path")).add(centre, axis=0)
        return z if power is None else undo_box_cox(z, power)

    def update(self, new_values: SeriesLike | float, regressors: pd.DataFrame | None = None) -> Fit:
        """The same model on the series with ``new_values``, and any ``regressors`` for them, on its end.

        Nothing is estimated again: ``coef``, ``se`` and ``sigma2`` stay. The residuals, likelihood and
        forecasts are those of the longer series.

        Section 4.3.

        >>> fit = ts.fit(ts.load("lake_huron"), (1, 0, 0)).update([9.5, 9.1])
        >>> fit.forecast(1).mean.round(2).to_dict()
        {1975: 9.1}
        """
        problem, held = lengthened(self._problem, new_values, regressors, self.coef, self.method)
        check_reach(problem, self.method)
        residuals, loglik, _ = at_estimate(
            held, Estimate(held.known[: held.size], np.empty(0), self._covariance), self.method
        )
        return replace(self, loglik=loglik, nobs=held.nobs, residuals=residuals, _problem=problem)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the data and the one-step predictions."""
        return charts.over_data(ax, self._problem.y, self.fitted, "one-step prediction", (None, None))

    def _recipe_(self) -> Recipe:
        return Recipe(self._problem, self.method, self._long_order)

    def _summary(self) -> Summary:
        notes, latex = described(self._problem, self.model)
        notes.append(f"sigma^2 = {number(self.sigma2)}, n = {self.nobs}")
        if math.isfinite(self.loglik):
            notes[-1] += f", log-likelihood = {self.loglik:.2f}"
            notes.append(f"AIC = {self.aic:.2f}, AICc = {self.aicc:.2f}, BIC = {self.bic:.2f}")
        notes += [f"Warning: {warning}" for warning in self.warnings]
        return Summary(f"{self.name}, by {METHODS[self.method]}", printed_table(self.table), notes, latex)
