"""How often to difference."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary
from ..series.check import SeriesLike
from ..series.observations import Observations, observe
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

    d: int
    seasonal_d: int
    period: int
    strength: float
    kpss: tuple[float, ...]
    _data: Observations

    @property
    def y(self) -> pd.Series:
        """The series."""
        return self._data.y

    def __iter__(self) -> Iterator[int]:
        return iter((self.d, self.seasonal_d))

    @property
    def differenced(self) -> pd.Series:
        """(1 - B)^d (1 - B^s)^D y_t."""
        return self._data.dated(difference(self._data.z, self.d, self.seasonal_d, self.period), self.y.name)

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

    Parameters
    ----------
    y : Series or array
    period : int, optional
        The season's length. 1 means that there is none.

    Returns
    -------
    Differences
        It unpacks as d and D.

    Examples
    --------
    >>> d, seasonal_d = ts.differences_needed(np.log(ts.load("airline")))
    >>> d, seasonal_d
    (1, 1)
    """
    data = observe(y, period, least=3, constant=True)
    strength, seasonal_d = seasonal_differences(data.z, data.period)
    statistics, d = plain_differences(difference(data.z, 0, seasonal_d, data.period), data.z)
    return Differences(d, seasonal_d, data.period, strength, statistics, data)


def seasonal_differences(y: np.ndarray, period: int) -> tuple[float, int]:
    """The season's strength, or NaN if the series is too short to show it, and D."""
    measurable = 1 < period < np.count_nonzero(~np.isnan(y)) / 2
    strength = seasonal_strength(standardised(y), period) if measurable else np.nan
    return strength, int(strength > STRONG_SEASON)


def plain_differences(w: np.ndarray, y: np.ndarray) -> tuple[tuple[float, ...], int]:
    """The KPSS statistic of w, the seasonal differences of y, after each further difference, and d."""
    w = w[~np.isnan(w)] / (np.nanmax(y) - np.nanmin(y) or 1.0)
    statistics: list[float] = []
    while len(statistics) < 2 and len(w) > 2 and np.ptp(w) > 1e-10:
        statistics.append(kpss_statistic(standardised(w), int(3 * np.sqrt(len(w)) / 13)))
        if statistics[-1] <= NOT_STATIONARY:
            break
        w = np.diff(w)
    return tuple(statistics), sum(statistic > NOT_STATIONARY for statistic in statistics)
