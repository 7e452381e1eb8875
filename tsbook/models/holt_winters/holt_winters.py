"""``ts.holt_winters``, and the ``HoltWinters`` that it returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...display import plots
from ...display.plots import Axes
from ...display.text import Summary, number
from ...series.check import SeriesLike
from ...series.errors import InputError
from ...series.limits import MAX_SMOOTHED
from ...series.observations import Observations, observe
from ...series.plot import as_panels
from ...series.transform import transform_name
from ...theory.model import ARIMA
from ..base import LikelihoodModel, normal_terms
from .choice import GAINS, ranked
from .estimation import FittedForm, least_sigma
from .recursion import Form, arima_twin, forgets, project, simulate, smooth


def holt_winters(
    y: SeriesLike,
    trend: str | None = "auto",
    season: str | None = "auto",
    period: int | None = None,
    *,
    errors: str | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    phi: float | None = None,
    start: Sequence[float] | pd.Series | None = None,
    transform: str | float | None = None,
) -> HoltWinters:
    """Smooth a level, a slope and a season. With an additive season, each error e_t corrects them so::

        e_t      = y_t - (level_(t-1) + phi slope_(t-1) + season_(t-s))
        level_t  = level_(t-1) + phi slope_(t-1) + alpha e_t
        slope_t  = phi slope_(t-1) + beta e_t
        season_t = season_(t-s) + gamma e_t

    Whatever is "auto" is chosen by AICc, and the forecast then has an empirical interval. The letters are
    those of R's ``ets``. Sections 13.1, 13.2, 13.3 and 13.7.

    Parameters
    ----------
    y : Series or array
        The series. A missing value leaves the state uncorrected.
    trend : {"auto", None, "additive", "damped"}
        "additive" has phi = 1. With "auto" it has beta = 0, unless estimating beta lowers AICc by over 10.
    season : {"auto", None, "additive", "multiplicative"}
    period : int, optional
        The season's length s. By default it comes from the dates.
    errors : {"additive", "relative"}, optional
        Relative errors have a spread in proportion to the prediction. By default the kind is chosen with the
        form. If you name both trend and season, errors are relative only for a multiplicative season.
    alpha, beta, gamma, phi : float, optional
        Those not given are estimated, within 0 <= beta <= alpha <= 1 - gamma and 0.8 <= phi <= 0.98.
    start : list of float, optional
        The level, any slope, and any season at the first s times. By default it is estimated.
    transform : "log" or float, optional
        The log, or a Box-Cox power. The state is on that scale, and forecasts are in the data's units.

    Returns
    -------
    HoltWinters

    Examples
    --------
    >>> fit = ts.holt_winters([12, 13, 17], "additive", None, alpha=0.5, beta=0.25, start=[9, 1])
    >>> fit.fitted.tolist(), fit.forecast(2).mean.tolist()
    ([10.0, 12.5, 14.375], [17.96875, 20.25])
    """
    automatic = any(isinstance(part, str) and part == "auto" for part in (trend, season))
    data = observe(y, 1 if season is None else period, transform, least=3, constant=automatic)
    given = dict(zip([*GAINS, "start"], [alpha, beta, gamma, phi, start], strict=True))
    return _fitted(data, (trend, season, errors), given, "empirical" if automatic else "plug-in")


def _fitted(
    data: Observations, asked: tuple, given: dict[str, Any], interval: str = "plug-in"
) -> HoltWinters:
    if len(data.z) > MAX_SMOOTHED:
        rows = np.count_nonzero(~np.isnan(data.z[-MAX_SMOOTHED:]))  # y may skip dates
        raise InputError(
            f"The series has {len(data.z):,} values, and the limit for Holt-Winters is {MAX_SMOOTHED:,}: "
            f"use the latest, as in y[-{rows}:]."
        )
    tried, given = ranked(data, asked, given)
    return HoltWinters(
        data if tried[0].form.season else data.without_season(), tried, given, usual_interval=interval
    )


@dataclass(frozen=True, eq=False, repr=False)
class HoltWinters(LikelihoodModel):
    """A series smoothed into a level, a slope and a season. Sections 13.3 and 13.4.

    Its ``residuals`` are the one-step errors, divided by the predictions if the errors are relative.

    Examples
    --------
    >>> fit = ts.holt_winters(ts.load("airline"), "additive", "multiplicative")
    >>> fit.name, list(fit.components)
    ('additive trend, multiplicative season, relative errors', ['level', 'slope', 'season'])
    """

    _tried: list[FittedForm]  # the chosen form first
    _given: dict[str, Any]  # the arguments that give it again, once the form is named

    likelihood_of = "the values, given a starting state that was fitted to them"

    @property
    def _form(self) -> Form:
        return self._tried[0].form

    @property
    def _values(self) -> np.ndarray:
        return self._tried[0].values

    @property
    def name(self) -> str:
        return f"{self.trend or 'no'} trend, {self.season or 'no'} season, {self.error_kind} errors"

    @property
    def trend(self) -> str | None:
        """None, "additive" or "damped"."""
        return self._form.trend

    @property
    def season(self) -> str | None:
        """None, "additive" or "multiplicative"."""
        return self._form.season

    @property
    def error_kind(self) -> str:
        """Either "additive" or "relative"."""
        return self._form.errors

    @property
    def period(self) -> int:
        """The season's length, or 1."""
        return self._form.period

    @property
    def coef(self) -> pd.Series:
        """Those of alpha, beta, gamma and phi that the form has."""
        return pd.Series(self._values[:4], GAINS, name="estimate")[self._form.used[:4]]

    @property
    def table(self) -> pd.DataFrame:
        """The estimates: a column of ``coef``."""
        return self.coef.to_frame()

    @property
    def start(self) -> pd.Series:
        """The state before the first value."""
        labels = ["level", "slope", *(f"season{j + 1}" for j in range(self.period))]
        return pd.Series(self._values[4:], labels, name="start")[self._form.used[4:]]

    @property
    def components(self) -> pd.DataFrame:
        """The state after each value: the level, and any slope and season."""
        kept = zip(["level", "slope", "season"], self._run[1:], self._form.used[4:], strict=False)
        return pd.DataFrame({name: self.data.dated(state, name) for name, state, used in kept if used})

    @property
    def sigma2(self) -> float:
        """The residuals' sum of squares, over n less the number of estimates."""
        return self._tried[0].sigma2

    @property
    def candidates(self) -> pd.DataFrame:
        """The k, loglik and aicc of the best forms, the chosen one first. Section 13.7.

        k counts the smoothing parameters, any damping, the start and sigma^2.
        """
        rows = [
            (*(part or "none" for part in each.form[:3]), each.estimated + 1, each.loglik, each.aicc)
            for each in self._tried
        ]
        return pd.DataFrame(rows, columns=["trend", "season", "errors", "k", "loglik", "aicc"])

    @property
    def arima(self) -> ARIMA | None:
        """The ARIMA model with the same forecasts. Relative errors or a multiplicative season have none.

        Section 13.5.
        """
        if self.error_kind == "relative" or self.season == "multiplicative":
            return None
        phi = float(self._values[3])
        return ARIMA(
            phi=[phi] if phi < 1 else [],
            theta=arima_twin(self._form, self._values)[1:].round(8).tolist(),
            d=(self.trend is not None and phi == 1) + (self.season is None),
            sigma2=self.sigma2,
            seasonal_d=int(self.season is not None),
            period=self.period,
        )

    @property
    def warnings(self) -> list[str]:
        found = []
        if not self._tried[0].converged:
            found.append("The search did not converge. Try a form with fewer parts.")
        if not forgets(self._form, self._values):
            found.append("With these values old errors grow instead of fading. Lower beta or gamma.")
        if self.sigma2 <= 1e4 * least_sigma(self.data.z, self._form) ** 2:
            found.append("This form fits the series exactly, so the intervals have no width.")
        return found

    @property
    def arma_count(self) -> int:
        return sum(self._given[name] is None for name in self.coef.index)

    @property
    def parameter_count(self) -> int:
        return self._tried[0].estimated + 1

    @cached_property
    def _run(self) -> np.ndarray:
        """Rows of the predictions, and of the level, slope and season after each value."""
        return np.transpose([*smooth(self.data.z, self._form, self._values)])

    def _now(self) -> np.ndarray:
        """The values, with the state after the last observation in place of the start."""
        _, levels, slopes, seasons = self._run
        latest = [*self._values[6:], *seasons][-self.period :]
        return np.array([*self._values[:4], levels[-1], slopes[-1], *latest])

    def _predictions(self) -> np.ndarray:
        return self._run[0]

    def _sizes(self) -> np.ndarray | float:
        return self._run[0] if self.error_kind == "relative" else 1.0

    def _shocks(self) -> np.ndarray:
        return (self.data.z - self._run[0]) / self._sizes()

    def _shock_variance(self) -> float:
        return self.sigma2

    def _log_densities(self) -> np.ndarray:
        least = least_sigma(self.data.z, self._form)
        return normal_terms(self.data.z - self._run[0], self._sizes() ** 2, least)

    @np.errstate(all="ignore")
    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = project(self._form, self._now(), self.sigma2, h)
        return mean, np.sqrt(variance)

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        return simulate(self._form, self._now(), random.normal(0, np.sqrt(self.sigma2), (h, count)))

    def _refit(self, data: Observations) -> HoltWinters:
        return _fitted(data, self._form[:3], self._given)

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:  # type: ignore[override]
        """Draw the data and the level, and below them any slope and season. Returns the panels."""
        count = self.components.shape[1]
        if axes is None:
            heights = [1.8, 1, 1][:count]
            axes = plots.figure(count, height=1.8 + 1.1 * count, sharex=True, height_ratios=heights)
        axes = as_panels(axes, count)
        plots.line(axes[0], self.data.transformed, linewidth=0.9, label="data")
        for ax, (name, part) in zip(axes, self.components.items(), strict=True):
            plots.line(ax, part, plots.colours.forecast, label=name)
            ax.label_outer()
        plots.legend(axes[0])
        return axes

    def _report(self) -> Summary:
        level, slope = self._now()[4:6]
        notes = [
            ", ".join(f"{name} = {number(round(value, 4))}" for name, value in self.coef.items()),
            f"last level = {number(level, 6)}" + f", last slope = {number(slope, 3)}" * bool(self.trend),
            f"sigma^2 = {number(self.sigma2)}, n = {self.nobs}, log-likelihood = {self.loglik:.2f}",
            f"AICc = {self.aicc:.2f}" + ", the least of the forms kept" * (len(self._tried) > 1),
        ]
        if self.data.power is not None:
            notes.append(f"These are for the series after {transform_name(self.data.power)}.")
        return Summary(f"Holt-Winters: {self.name}", None, notes)
