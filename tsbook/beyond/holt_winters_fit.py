"""``ts.holt_winters``: checks the input, chooses a form, and presents the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary, number
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_SMOOTHED
from ..series.plot import as_panels
from ..series.summer_time import check_daily_season
from ..theory.forecast import Forecast, as_horizon, with_intervals
from ..theory.model import ARIMA
from .holt_winters import Form, arima_twin, forgets, project, smooth
from .holt_winters_forms import GAINS, ranked
from .holt_winters_search import EXACT, Estimate


@dataclass(frozen=True, eq=False, repr=False)
class HoltWinters(Result):
    """A series smoothed into a level, a slope and a season.

    ``coef`` holds those of alpha, beta, gamma and phi that the form has. ``start`` is the state before the
    first value, and ``components`` the state after each. ``fitted`` holds the one-step predictions.
    ``residuals`` are their errors, divided by the predictions if ``errors`` is "relative". ``sigma2`` is
    their sum of squares over n less the number of estimates. Section 13.3.

    >>> fit = ts.holt_winters(ts.load("airline"), "additive", "multiplicative")
    >>> fit.name, list(fit.components)
    ('additive trend, multiplicative season, relative errors', ['level', 'slope', 'season'])
    """

    y: pd.Series
    trend: str | None
    season: str | None
    errors: str
    period: int
    coef: pd.Series
    start: pd.Series
    components: pd.DataFrame
    fitted: pd.Series
    residuals: pd.Series
    sigma2: float
    loglik: float
    aicc: float
    _tried: list[Estimate] = field(kw_only=True)
    _request: dict[str, Any] = field(kw_only=True)

    @property
    def name(self) -> str:
        """The form, in words."""
        return _name(self._tried[0].form)

    @property
    def table(self) -> pd.DataFrame:
        """The k, loglik and aicc of the best four forms. k counts the gains, the start and sigma^2.

        Section 13.7.
        """
        rows = [
            (*(part or "none" for part in each.form[:3]), each.estimated + 1, each.loglik, each.aicc)
            for each in self._tried
        ]
        return pd.DataFrame(rows, columns=["trend", "season", "errors", "k", "loglik", "aicc"])

    @property
    def standardised(self) -> pd.Series:
        """The residuals over sigma, which ``diagnose`` tests."""
        return (self.residuals / np.sqrt(self.sigma2)).rename("residual / sigma")

    @property
    def arma_count(self) -> int:
        """How many of ``coef`` were estimated: the degrees of freedom that ``diagnose`` takes off."""
        return sum(self._request[name] is None for name in self.coef.index)

    @property
    def arima(self) -> ARIMA | None:
        """The ARIMA model with the same forecasts. Relative errors or a multiplicative season have none.

        Section 13.5.
        """
        if self.errors == "relative" or self.season == "multiplicative":
            return None
        phi = float(self.coef.get("phi", 1))
        return ARIMA(
            phi=[phi] if phi < 1 else [],
            theta=arima_twin(*self._tried[0][:2])[1:].round(8).tolist(),
            d=(self.trend is not None and phi == 1) + (self.season is None),
            sigma2=self.sigma2,
            seasonal_d=int(self.season is not None),
            period=self.period,
        )

    @property
    def warnings(self) -> list[str]:
        """Reasons not to take the fit at face value, in words."""
        form, values = self._tried[0][:2]
        found = (
            [] if self._tried[0].converged else ["The search did not converge. Try a form with fewer parts."]
        )
        if not forgets(form, values):
            found.append("With these values old errors grow instead of fading. Lower beta or gamma.")
        if self.sigma2 <= 1e4 * _least_sigma2(self.y, self.errors):
            found.append("This form fits the series exactly, so the intervals have no width.")
        return found

    def forecast(self, h: int, level: float = 0.95) -> Forecast:
        """Forecast h steps, with normal intervals that treat the estimates as the true values.

        Section 13.4.
        """
        form, values = self._tried[0][:2]
        # Values missing from the end are forecast too, so that their uncertainty counts.
        h, skipped = as_horizon(h), int(self.y.notna().to_numpy()[::-1].argmax())
        _, levels, slopes, seasons = np.transpose(
            [*smooth(self.y.to_numpy()[: len(self.y) - skipped], form, values)]
        )
        state = [levels[-1], slopes[-1], *[*values[6:], *seasons][-self.period :]]
        with np.errstate(all="ignore"):
            mean, variance = project(form, np.array([*values[:4], *state]), self.sigma2, skipped + h)
        if not np.isfinite(mean + variance).all():
            raise InputError(f"These forecasts' variances overflow before step {h}; ask for fewer steps.")
        return with_intervals(self.y, mean[skipped:], np.sqrt(variance[skipped:]), level)

    def refit(self, y: SeriesLike) -> HoltWinters:
        """Fit the same form to another series, as ``rolling_origin`` does. Given or held values stay.

        Section 13.8.
        """
        return holt_winters(y, self.trend, self.season, self.period, errors=self.errors, **self._request)

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
        """Draw the data and the level, and below them any slope and season. Returns the panels."""
        count = self.components.shape[1]
        if axes is None:
            heights = [1.8, 1, 1][:count]
            axes = plots.figure(count, height=1.8 + 1.1 * count, sharex=True, height_ratios=heights)
        axes = as_panels(axes, count)
        plots.line(axes[0], self.y, linewidth=0.9, label="data")
        for ax, (name, part) in zip(axes, self.components.items(), strict=True):
            plots.line(ax, part, plots.colours.forecast, label=name)
            ax.label_outer()
        plots.legend(axes[0])
        return axes

    def _summary(self) -> Summary:
        last = self.components.iloc[-1].drop("season", errors="ignore")
        notes = [
            ", ".join(f"{name} = {number(round(value, 4))}" for name, value in self.coef.items()),
            ", ".join(
                f"last {name} = {number(value, 6 if name == 'level' else 3)}" for name, value in last.items()
            ),
            f"sigma^2 = {number(self.sigma2)}, n = {self.y.count()}, log-likelihood = {self.loglik:.2f}",
            f"AICc = {self.aicc:.2f}" + ", the least of the forms tried" * (len(self._tried) > 1),
        ]
        notes += [f"Warning: {warning}" for warning in self.warnings]
        return Summary(f"Holt-Winters: {self.name}", None, notes)


def _name(form: Form) -> str:
    return f"{form.trend or 'no'} trend, {form.season or 'no'} season, {form.errors} errors"


def _least_sigma2(y: pd.Series, errors: str) -> float:
    return (EXACT * y.std() / (y.mean() if errors == "relative" else 1)) ** 2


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
) -> HoltWinters:
    """Smooth a level, a slope and a season. With an additive season, each error e_t corrects them so::

        e_t      = y_t - (level_(t-1) + phi slope_(t-1) + season_(t-s))
        level_t  = level_(t-1) + phi slope_(t-1) + alpha e_t
        slope_t  = phi slope_(t-1) + beta e_t
        season_t = season_(t-s) + gamma e_t

    ``trend`` is None, "additive" (phi = 1) or "damped". ``season`` is None, "additive" or "multiplicative".
    ``period`` is s, by default read from the dates. ``errors`` is "additive", or "relative" if their spread
    is proportional to the prediction. Whatever is "auto" is chosen by AICc, and then so is the kind of
    errors, unless you give it. If you name both trend and season, errors are relative only for a
    multiplicative season.
    With ``trend="auto"`` an undamped trend has beta = 0, unless estimating beta lowers AICc by over 10.

    Whatever you do not give is estimated, within 0 <= beta <= alpha <= 1 - gamma and 0.8 <= phi <= 0.98.
    The letters are those of R's ``ets``. ``start`` lists the level, any slope, and any season at the first s
    times. A missing value leaves the state uncorrected, which makes the likelihood approximate.
    Sections 13.1, 13.2, 13.3 and 13.7.

    >>> fit = ts.holt_winters([12, 13, 17], "additive", None, alpha=0.5, beta=0.25, start=[9, 1])
    >>> fit.fitted.tolist(), fit.forecast(2).mean.tolist()
    ([10.0, 12.5, 14.375], [17.96875, 20.25])
    """
    series = as_series(y, least=3, missing=True)
    if len(series) > MAX_SMOOTHED:
        raise InputError(
            f"The series has {len(series):,} values, and the limit for Holt-Winters is {MAX_SMOOTHED:,}: "
            f"use the latest, as in y[-{series.iloc[-MAX_SMOOTHED:].count()}:]."  # y may skip dates
        )
    request = dict(zip([*GAINS, "start"], [alpha, beta, gamma, phi, start], strict=True))
    tried, request = ranked(series, trend, season, errors, period, request)
    if not tried:
        raise InputError(
            "The predictions fall to zero or overflow in this form: "
            'try errors="additive" with an additive season, or other values.'
        )
    check_daily_season(series.index, tried[0][0].period)
    return _assemble(series, tried, request)


def _assemble(y: pd.Series, tried: list[Estimate], request: dict[str, Any]) -> HoltWinters:
    form, values, count, n, loglik, _ = tried[0]
    labels = [*GAINS, "level", "slope", *(f"season{j + 1}" for j in range(form.period))]
    named = pd.Series(values, labels)[form.used]
    predictions, *states = np.transpose([*smooth(y.to_numpy(), form, values)])
    kept = zip(["level", "slope", "season"], states, form.used[4:], strict=False)
    residuals = (y.to_numpy() - predictions) / (predictions if form.errors == "relative" else 1)
    gains = int(form.used[:4].sum())
    return HoltWinters(
        y,
        *form,
        named.iloc[:gains].rename("estimate"),
        named.iloc[gains:].rename("start"),
        pd.DataFrame({name: state for name, state, used in kept if used}, y.index),
        pd.Series(predictions, y.index, name=y.name),
        pd.Series(residuals, y.index, name="residual"),
        max(float(np.nansum(residuals**2)) / (n - count), _least_sigma2(y, form.errors)),
        loglik,
        tried[0].aicc,
        _tried=tried,
        _request=request,
    )
