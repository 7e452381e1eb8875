"""The one interface of a fitted model, written once.

A kind of model supplies only what is particular to it, on the plain array ``data.z``: how it is fitted, its
one-step predictions, and its forecasts and simulated paths. Checking the input, empty ends, the calendar,
transforms, regressors' rows, dates and the empirical interval are all here or in ``Observations``.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from ..display import charts
from ..display.plots import Axes
from ..display.progress import silenced
from ..display.text import Result, Summary, number
from ..forecasts.forecast import Forecast, add_regression, dated_forecast, transform_back
from ..forecasts.intervals import KINDS, Multipliers, empirical, normal
from ..sample import criteria
from ..series.arguments import as_level, as_seed, one_of, whole
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.limits import MAX_SIMULATED
from ..series.observations import Future, Observations
from ..series.transform import undo_box_cox

Seed = int | np.random.Generator | None
# AR and MA coefficients are slow to estimate, and slow to change. So for an empirical interval a model that
# has any is estimated again only at an origin with this many times the values that it last had.
GROWTH = 1.25
EXACT = 1e-13  # errors this small, as a share of the values, are rounding


@dataclass(frozen=True, eq=False, repr=False)
class FittedModel(Result):
    """What every fitted model has, and what ``diagnose``, ``compare`` and ``rolling_origin`` take.

    See "A new kind of model" in the book.

    Attributes
    ----------
    data : Observations
        The series as the model sees it. ``data.z`` is the array that was fitted.
    usual_interval : str
        The kind of interval that ``forecast`` gives unless told. It is "empirical" where the library chose
        the model, or where the model's own formula is known to be too narrow, and otherwise "plug-in".

    Examples
    --------
    >>> y = ts.load("airline")
    >>> models = [ts.fit(y, (0, 1, 1), (0, 1, 1, 12)), ts.holt_winters(y), ts.decompose(y)]
    >>> [str(model.update([450]).forecast(1).mean.index[0]) for model in models]
    ['1961-02', '1961-02', '1961-02']
    """

    data: Observations
    usual_interval: str = field(default="plug-in", kw_only=True)
    _intervals: ClassVar[tuple[str, ...]] = ("plug-in", "empirical")

    # What each kind of model supplies.

    @property
    def name(self) -> str:
        """The model in a few words, such as ``"ARIMA(1,1,0) with drift"``."""
        raise NotImplementedError

    def _refit(self, data: Observations) -> Self:
        """The same kind of model, estimated in the same way from other data."""
        raise NotImplementedError

    def _predictions(self) -> np.ndarray:
        """Of each value of z from those before it. The first few may be left off."""
        raise NotImplementedError

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        """The forecasts of the h values after z, and their standard errors."""
        raise NotImplementedError

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        """Draws of the h values after z, one path a column."""
        raise NotImplementedError

    # What it may supply, if the default does not suit.

    def _shocks(self) -> np.ndarray:
        predictions = self._predictions()
        return self.data.z[-len(predictions) :] - predictions

    def _effect(self, x: np.ndarray) -> np.ndarray:
        """That of each row of regressors. The predictions, forecasts and paths above leave it out."""
        return np.zeros(len(x))

    def _multipliers(
        self, kind: str, future: Future, random: np.random.RandomState
    ) -> tuple[Multipliers, str]:
        """Of the standard errors, for a kind of interval among ``_intervals``, and a note on them."""
        if kind == "plug-in":
            return normal, ""
        earlier = self

        def forecast_from(end: int, h: int) -> tuple[np.ndarray, np.ndarray]:
            nonlocal earlier
            past = self.data.head(end)
            if not self.arma_count or not len(earlier.data.z) < end < GROWTH * len(earlier.data.z):
                earlier = self._quick_refit(past)
            mean, se = (earlier if earlier.data is past else earlier._extended(past))._project(h)
            return mean + earlier._effect(self.data.x[end : end + h]), se

        return empirical(self.data.z, future.steps.max(), forecast_from)

    def _extended(self, data: Observations) -> Self:
        """The same estimates, with a series that starts as this one does."""
        return replace(self, data=data)

    def _quick_refit(self, data: Observations) -> Self:
        """For the many fits behind an interval, a model may search less thoroughly."""
        return self._refit(data)

    def _annotated(self, forecast: Forecast, future: Future) -> Forecast:
        """The forecast of z less any regression, with whatever the model can add to it."""
        return forecast

    @property
    def warnings(self) -> list[str]:
        """Reasons not to take the fit at face value, in words. Section 9.7."""
        return []

    @property
    def arma_count(self) -> int:
        """How many estimates act as AR or MA coefficients, and cost ``diagnose`` a degree of freedom.

        Section 8.3.
        """
        return 0

    @property
    def standardised(self) -> pd.Series:
        """The residuals over their standard deviation, which is what ``diagnose`` tests."""
        return (self.residuals / np.sqrt(self._shock_variance())).rename("residual / sigma")

    def _shock_variance(self) -> float:
        return max(float(np.nanmean(self._shocks() ** 2)), rounding(self.data.z) ** 2)

    # The rest is the same for all.

    @property
    def y(self) -> pd.Series:
        """The series, in time order, with NaN at each time that has no value."""
        return self.data.y

    @property
    def fitted(self) -> pd.Series:
        """The model's prediction of each value from those before it, in the data's units. Section 8.1."""
        return self._in_data_units(self.data.dated(self._predictions(), self.y.name))

    def _in_data_units(self, z: pd.Series) -> pd.Series:
        """For values at the last times of y: put back the regressors' effect, and undo the transform."""
        if self.data.regressors is not None:
            z = z + self._effect(self.data.regressors.to_numpy()[-len(z) :])
        return undo_box_cox(z, self.data.power)

    @cached_property
    def residuals(self) -> pd.Series:
        """The estimated shocks, on the scale of any transform. Section 8.1."""
        return self.data.dated(self._shocks(), "residual")

    def forecast(
        self,
        h: int,
        level: float = 0.95,
        regressors: pd.DataFrame | None = None,
        bias_adjust: bool = False,
        *,
        interval: str | None = None,
        seed: Seed = 0,
        progress: bool = True,
    ) -> Forecast:
        """Forecast the h times after the series. Sections 4.5, 5.8 and 8.10.

        Parameters
        ----------
        h : int
            How many times to forecast.
        level : float
            The share of values that the interval is meant to hold.
        regressors : table, optional
            The future rows of a model's regressors, unless its own table ran on that far.
        bias_adjust : bool
            After a transform the forecast is the median. This asks for the mean, which is exact for logs and
            to second order for other powers.
        interval : str, optional
            "plug-in" treats the model and its estimates as true. "empirical" allows for a wrong model, by
            scaling to this series' rolling-origin errors. An ARIMA fit also has "bootstrap", which allows
            for estimation and for shocks that are not normal. The default is ``usual_interval``.
        seed : int, Generator or None
            For the bootstrap. None gives new draws each time.
        progress : bool
            Whether to show a bar if the interval takes more than a few seconds.

        Returns
        -------
        Forecast

        Examples
        --------
        >>> fit = ts.fit(ts.load("lake_huron"), (2, 0, 0))
        >>> fit.forecast(1, interval="bootstrap").upper.round(1).tolist()
        [11.3]
        """
        kind = one_of(self.usual_interval if interval is None else interval, "interval", KINDS)
        if kind not in self._intervals:
            raise InputError(f'This model ({self.name}) has no {kind} interval: use interval="empirical".')
        level, random = as_level(level), random_state(seed)
        bias_adjust = one_of(bias_adjust, "bias_adjust", (False, True))
        future = self.data.future(h, regressors)
        mean, se = self._project(int(future.steps.max()))
        with silenced(not one_of(progress, "progress", (True, False))):
            multipliers, note = self._multipliers(kind, future, random)
        z = self.data.transformed
        made = self._annotated(dated_forecast(z, future, mean, se, level, kind, multipliers, note), future)
        if self.data.regressors is not None:
            made = add_regression(made, self._effect(future.x), z)
        return made if self.data.power is None else transform_back(made, self.y, self.data.power, bias_adjust)

    def simulate(
        self, h: int, paths: int = 1000, seed: Seed = 0, regressors: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        """Draw possible futures. Like the plug-in interval, they take the model as true. Section 8.10.

        Parameters
        ----------
        h : int
            How many times each future covers.
        paths : int
            How many futures.
        seed : int, Generator or None
            The same number gives the same futures, and None new ones each time.
        regressors : table, optional
            As for ``forecast``.

        Returns
        -------
        DataFrame
            One future a column, in the data's units.

        Examples
        --------
        >>> fit = ts.fit(ts.load("airline"), (0, 1, 1), (0, 1, 1, 12), transform="log")
        >>> totals = fit.simulate(12).sum()
        >>> print(f"{(totals > 6500).mean():.1f}")
        0.2
        """
        future = self.data.future(h, regressors)
        reach = int(future.steps.max())
        count = whole(paths, "paths", 1, MAX_SIMULATED // reach)
        with np.errstate(over="ignore", invalid="ignore"):
            z = self._paths(reach, count, random_state(seed))[future.steps - 1]
        if not np.isfinite(z).all():
            raise InputError(
                f"The futures of this explosive model overflow before step {h}; ask for fewer steps."
            )
        z = undo_box_cox(z + self._effect(future.x)[:, None], self.data.power)
        return pd.DataFrame(z, future.times, pd.RangeIndex(count, name="path"))

    def update(self, new_values: SeriesLike | float, regressors: pd.DataFrame | None = None) -> Self:
        """The same model on a longer series. Nothing is estimated again. Section 4.3.

        Parameters
        ----------
        new_values : Series, list or number
            Values with dates go to those dates, and others take the next in turn.
        regressors : table, optional
            The new values' rows of a model's regressors, unless its own table ran on that far.

        Returns
        -------
        FittedModel
            With the same estimates, and the residuals, likelihood and forecasts of the longer series.

        Examples
        --------
        >>> fit = ts.fit(ts.load("lake_huron"), (1, 0, 0)).update([9.5, 9.1])
        >>> fit.forecast(1).mean.round(2).to_dict()
        {1975: 9.1}
        """
        return self._extended(self.data.followed_by(new_values, regressors))

    def refit(self, y: SeriesLike, regressors: pd.DataFrame | None = None) -> Self:
        """Estimate the same form of model from another series, as ``rolling_origin`` does. Section 5.9.

        Parameters
        ----------
        y : Series or array
            The other series. It gets the same transform and season, and given coefficients stay.
        regressors : table, optional
            By default, the rows of the model's own table at the times of y.

        Returns
        -------
        FittedModel

        Examples
        --------
        >>> lake = ts.load("lake_huron")
        >>> ts.fit(lake, (1, 0, 0)).refit(lake.loc[1923:]).coef.round(2).tolist()
        [0.75, 8.38]
        """
        return replace(self._refit(self.data.like(y, regressors)), usual_interval=self.usual_interval)

    def plot(self, ax: Axes | None = None) -> Any:
        """Draw the data and the model's predictions.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default, on a new figure.

        Returns
        -------
        Axes
        """
        return charts.over_data(ax, self.y, self.fitted, "one-step prediction", (None, None))

    def _report(self) -> Summary:
        """What is printed of the model, before any warnings."""
        return Summary(self.name, None, [f"sigma^2 = {number(self._shock_variance())}, n = {self.y.count()}"])

    def _summary(self) -> Summary:
        report = self._report()
        return report._replace(notes=[*report.notes, *(f"Warning: {text}" for text in self.warnings)])


@dataclass(frozen=True, eq=False, repr=False)
class LikelihoodModel(FittedModel):
    """A fitted model that has a likelihood, and so information criteria. Section 9.5."""

    @property
    def parameter_count(self) -> int:
        """The k of the criteria: how many numbers were estimated, counting the shocks' variance."""
        raise NotImplementedError

    @property
    def likelihood_of(self) -> str:
        """What the likelihood is of. Criteria can be compared only where this is the same."""
        return "the values themselves"

    def _log_densities(self) -> np.ndarray:
        """Each value's term in the log-likelihood, on the scale of any transform, or NaN if it has none."""
        raise NotImplementedError

    @cached_property
    def _terms(self) -> np.ndarray:
        """One for each row of y, so that times which share a place in z count as they do with no season."""
        terms = self._log_densities()
        places = self.data.places[~np.isnan(self.y.to_numpy())] - (len(self.data.z) - len(terms))
        terms = terms[places[places >= 0]]
        return terms[~np.isnan(terms)]

    @property
    def nobs(self) -> int:
        """How many values the likelihood is of."""
        return len(self._terms)

    @property
    def loglik(self) -> float:
        """The Gaussian log-likelihood, on the scale of any transform. Section 7.3."""
        return float(self._terms.sum())

    @property
    def aic(self) -> float:
        """-2 log L + 2k. Section 9.5, equation (9.4)."""
        return criteria.aic(self.loglik, self.parameter_count)

    @property
    def aicc(self) -> float:
        """-2 log L + 2kn / (n - k - 1), which is infinite when n <= k + 1. Section 9.5, equation (9.4)."""
        return criteria.aicc(self.loglik, self.parameter_count, self.nobs)

    @property
    def bic(self) -> float:
        """-2 log L + k log n. Section 9.5, equation (9.4)."""
        return criteria.bic(self.loglik, self.parameter_count, self.nobs)


def fits_exactly(model: FittedModel) -> bool:
    """Whether every prediction is right, but for rounding."""
    return not np.nanmax(np.abs(model.y - model.fitted)) > 1e-9 * (model.y.std() or model.y.abs().max())


def normal_terms(errors: np.ndarray, r: np.ndarray | float, least: float) -> np.ndarray:
    """The log densities of errors with variances sigma^2 r, at the best sigma that is not under ``least``."""
    sigma2 = max(np.nanmean(errors**2 / r), least**2)
    return -(np.log(2 * np.pi * sigma2 * r) + errors**2 / (sigma2 * r)) / 2


def rounding(z: np.ndarray) -> float:
    """The least standard deviation that a model of z is given, since an exact fit has no likelihood."""
    return EXACT * (float(np.nanmax(np.abs(z))) or 1.0)


def random_state(seed: Seed) -> np.random.RandomState:
    """NumPy promises that this generator's stream, unlike its newer ones', will never change."""
    seed = as_seed(seed)
    if isinstance(seed, np.random.Generator):
        seed = int(seed.integers(2**32))
    return np.random.RandomState(seed if seed is None or seed < 2**32 else divmod(seed, 2**32))
