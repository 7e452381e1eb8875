"""How often to difference."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary
from ..series.check import SeriesLike, as_series
from ..series.seasons import as_period
from ..series.summer_time import check_daily_season
from ..theory.polynomials import difference
from .strength import seasonal_strength
from .unit_roots import KPSS, kpss_statistic, standardised

STRONG_SEASON = 0.64
NOT_STATIONARY = KPSS[False][0.05]


@dataclass(frozen=True, eq=False, repr=False)
class Differences(Result):
    """The suggested ``d`` and ``seasonal_d``, which also unpack as a pair, and the evidence for them.

    ``strength`` is the seasonal strength, or NaN if it was not measured. ``kpss`` holds the statistic
    after 0, 1, ... ordinary differences. Section 9.2.
    """

    y: pd.Series
    d: int
    seasonal_d: int
    period: int
    strength: float
    kpss: tuple[float, ...]

    def __iter__(self) -> Iterator[int]:
        return iter((self.d, self.seasonal_d))

    @property
    def differenced(self) -> pd.Series:
        """(1 - B)^d (1 - B^s)^D y_t."""
        w = difference(self.y.to_numpy(), self.d, self.seasonal_d, self.period)
        return pd.Series(w, self.y.index[len(self.y) - len(w) :], name=self.y.name)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series after the suggested differences, about its mean."""
        ax, w = ax or plots.figure(), self.differenced
        ax.axhline(w.mean(), color=plots.colours.muted, linewidth=0.8)
        plots.line(ax, w.rename("differenced series") if self.d + self.seasonal_d else w)
        ax.set_title(f"After differencing with {self._orders}", loc="left", fontsize="medium")
        return ax

    @property
    def _orders(self) -> str:
        return f"d = {self.d}" + (
            f", D = {self.seasonal_d} (period {self.period})" if self.period > 1 else ""
        )

    def _summary(self) -> Summary:
        rows = {} if np.isnan(self.strength) else {"seasonal strength": (self.strength, STRONG_SEASON)}
        rows |= {f"KPSS with d = {d}": (value, NOT_STATIONARY) for d, value in enumerate(self.kpss)}
        table = pd.DataFrame(list(rows.values()), list(rows), ["value", "difference if above"])
        short = self.period > 1 and np.isnan(self.strength)
        notes = ["The season was not measured: that takes more than two full periods."] if short else []
        return Summary(f"Suggested differences: {self._orders}", table if rows else None, notes)


def differences_needed(y: SeriesLike, period: int | None = None) -> Differences:
    """Choose D and then d, by the rules of R's ``auto.arima``.

    D = 1 if the season explains more than 0.64 of the detrended variance. Then d rises, to 2 at most, while
    a KPSS test with 3 sqrt(n) / 13 lags rejects at 5%. ``period`` comes from the dates unless it is given.
    Sections 9.2 and 9.8.

    >>> d, seasonal_d = ts.differences_needed(np.log(ts.load("airline")))
    >>> d, seasonal_d
    (1, 1)
    """
    series = as_series(y, least=3, missing=True, constant=True)
    period = as_period(series.index, period)
    check_daily_season(series.index, period)
    x = standardised(series.to_numpy())
    strength = seasonal_strength(x, period) if 1 < period < series.count() / 2 else np.nan
    seasonal_d = int(strength > STRONG_SEASON)
    w = difference(x, 0, seasonal_d, period)
    w = w[~np.isnan(w)]
    statistics: list[float] = []
    while len(statistics) < 2 and len(w) > 2 and np.ptp(w) > 1e-10:
        statistics.append(kpss_statistic(w, int(3 * np.sqrt(len(w)) / 13)))
        if statistics[-1] <= NOT_STATIONARY:
            break
        w = np.diff(w)
    d = sum(statistic > NOT_STATIONARY for statistic in statistics)
    return Differences(series, d, seasonal_d, period, strength, tuple(statistics))
