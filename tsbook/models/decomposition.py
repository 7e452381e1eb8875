"""Classical decomposition into trend, cycle, season and error."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from ..display import charts, plots
from ..display.plots import Axes
from ..display.text import Summary, number, signed_sum
from ..sample.smoothing import as_window, centred_means, seasonal_indices
from ..series.arguments import one_of, whole
from ..series.calendar import label
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_PERIOD
from ..series.observations import Observations, observe
from ..series.plot import as_panels
from ..series.seasons import needed_period
from .curve import Curve, Regression, regression

# How each kind puts two parts together, and takes one out.
KINDS: dict[str, Any] = {"multiplicative": (np.multiply, np.divide), "additive": (np.add, np.subtract)}
DEGREES = {"moving-average": None, "linear": 1, "quadratic": 2}
AVERAGES: dict[str, Any] = {"mean": np.mean, "median": np.median}


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Curve):
    """y = trend x cycle x seasonal x error, or their sum. Each part is a Series on the data's dates.

    ``fitted`` is the trend and the season together, and the ``residuals`` are the adjusted series less the
    trend. A forecast carries the trend on and puts the season back; the cycle is not forecast. A moving
    average stops short of the end, so a line through the last two periods of the adjusted series takes its
    place. The plug-in interval is that line's or curve's own, with the seasonal indices taken as known.
    Section 12.3. Section 12.7, equation (12.10).

    Attributes
    ----------
    kind : str
        "multiplicative" or "additive".
    """

    kind: str
    _shape: str  # of the trend
    _average: str
    _window: int | None
    _indices: np.ndarray  # from the season of the first value on

    @property
    def name(self) -> str:
        return f"{self.kind.capitalize()} decomposition"

    @property
    def period(self) -> int:
        """How many observations make a season."""
        return self.data.period

    @property
    def indices(self) -> pd.Series:
        """The index of each month, quarter, weekday, hour or place in the period, numbered from 1."""
        return pd.Series(self._indices, pd.Index(self.data.seasons, name="season"), name="index").sort_index()

    @property
    def table(self) -> pd.DataFrame:
        """The estimates: a column of the ``indices``."""
        return self.indices.to_frame()

    @property
    def trend_coef(self) -> tuple[float, ...]:
        """c_0, c_1, ... of a trend c_0 + c_1 t + ..., with t = 1, ..., n. A moving average has none."""
        return tuple(map(float, self._regression.coef)) if DEGREES[self._shape] else ()

    @cached_property
    def components(self) -> pd.DataFrame:
        """The columns y, trend, cycle, seasonal, error and adjusted."""
        remove, y = KINDS[self.kind][1], self.y
        smooth, trend, seasonal = (
            self.data.dated(part, None).reindex(y.index)
            for part in (self._smooth(), self._trend(), self._season())
        )
        adjusted = remove(y, seasonal)
        parts = {"trend": trend, "cycle": remove(smooth, trend), "seasonal": seasonal}
        return pd.DataFrame({"y": y, **parts, "error": remove(adjusted, smooth), "adjusted": adjusted})

    @property
    def trend(self) -> pd.Series:
        """The fitted line or curve, or else the moving average, which includes the cycle."""
        return self.components["trend"]

    @property
    def cycle(self) -> pd.Series:
        """The moving average with the trend taken out."""
        return self.components["cycle"]

    @property
    def seasonal(self) -> pd.Series:
        """Each time's seasonal index."""
        return self.components["seasonal"]

    @property
    def adjusted(self) -> pd.Series:
        """The series with its season taken out."""
        return self.components["adjusted"]

    @property
    def error(self) -> pd.Series:
        """The adjusted series with the moving average taken out."""
        return self.components["error"]

    def _smooth(self) -> np.ndarray:
        return centred_means(self.data.z, self._window or self.period)

    def _season(self, h: int = 0) -> np.ndarray:
        return np.resize(self._indices, len(self.data.z) + h)

    def _powers(self, h: int = 0) -> np.ndarray:
        return _powers(len(self.data.z) + h, self._shape)

    def _trend(self) -> np.ndarray:
        return self._powers() @ self._regression.coef if DEGREES[self._shape] else self._smooth()

    def _refit(self, data: Observations) -> "Decomposition":
        return _decomposed(data, self.kind, self._shape, self._average, self._window)

    def _extended(self, data: Observations) -> Self:
        if DEGREES[self._shape]:
            return replace(self, data=data)
        # A moving average is no estimate. It follows the data, and so does the line that continues it.
        adjusted = KINDS[self.kind][1](data.z, np.resize(self._indices, len(data.z)))
        return replace(self, data=data, _regression=_trend_line(adjusted, self._shape, self.period))

    def _predictions(self) -> np.ndarray:
        return KINDS[self.kind][0](self._trend(), self._season())

    def _shocks(self) -> np.ndarray:
        return KINDS[self.kind][1](self.data.z, self._season()) - self._trend()

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        ahead, season = self._powers(h)[-h:], self._season(h)[-h:]
        mean, se = KINDS[self.kind][0](ahead @ self._regression.coef, season), self._regression.se(ahead)
        return mean, se * season if self.kind == "multiplicative" else se

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        ahead, line = self._powers(h)[-h:], self._regression
        adjusted = (ahead @ line.coef)[:, None] + line.errors(ahead, count, random)
        return KINDS[self.kind][0](adjusted, self._season(h)[-h:, None])

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:  # type: ignore[override]
        """Draw four panels: data and trend; the cycle or, with none, the adjusted series; season; error."""
        panels = as_panels(plots.figure(4, height=6.2, sharex=True) if axes is None else axes, 4)
        charts.over_data(panels[0], self.y, self.trend, "trend", (0.9, 1.8))
        parts = self.cycle if self.trend_coef else self.adjusted, self.seasonal, self.error
        for ax, part in zip(panels[1:], parts, strict=True):
            if part.name != "adjusted":
                ax.axhline(float(self.kind == "multiplicative"), color=plots.colours.muted, linewidth=0.8)
            plots.line(ax, part, linewidth=0.9)
        panels[0].set_ylabel(textwrap.fill(panels[0].get_ylabel(), 14))  # the panels are low
        for ax in panels[:-1]:
            ax.set_xlabel("")
        return panels

    def _report(self) -> Summary:
        terms = [number(c, 6) + power for c, power in zip(self.trend_coef, ("", " t", " t^2"), strict=False)]
        start = label(self.y.first_valid_index())
        trend = f"{' '.join(signed_sum(terms))}, with t = 1 at {start}" if terms else "a moving average"
        return Summary(f"{self.name}, period {self.period}", self.table, [f"The trend is {trend}."])


def decompose(
    y: SeriesLike,
    period: int | None = None,
    kind: str = "multiplicative",
    trend: str = "moving-average",
    average: str = "mean",
    window: int | None = None,
) -> Decomposition:
    """Take a seasonal series apart. For an additive one, read each ratio as a difference.

    1. A centred moving average m_t is trend times cycle.
    2. A season's index is the average of its ratios y_t / m_t. The indices are then scaled to average 1
       (additive: shifted to average 0), and y_t / index is the adjusted series.
    3. A line or a quadratic may be fitted to the adjusted series as the trend. The cycle is m_t / trend.
    4. The error is adjusted / m_t.

    The defaults agree with R's ``decompose(y, "multiplicative")``.
    Section 12.3. Section 12.4, equation (12.6). Section 12.5, equation (12.8). Section 12.7.

    Parameters
    ----------
    y : Series or array
        At least two periods of it.
    period : int, optional
        Observations in a season. By default it comes from the dates.
    kind : {"multiplicative", "additive"}
    trend : {"moving-average", "linear", "quadratic"}
    average : {"mean", "median"}
        That of each season's ratios.
    window : int, optional
        That of the moving average. By default it is one period.

    Returns
    -------
    Decomposition

    Examples
    --------
    >>> ts.decompose(ts.load("airline")).indices.loc[[7, 11]].round(3).tolist()
    [1.227, 0.801]
    """
    series = as_series(y, missing=True)
    period = whole(needed_period(series.index, period), "period", 2, MAX_PERIOD)
    kind, average = one_of(kind, "kind", list(KINDS)), one_of(average, "average", list(AVERAGES))
    return _decomposed(observe(series, period), kind, one_of(trend, "trend", list(DEGREES)), average, window)


def _decomposed(data: Observations, kind: str, shape: str, average: str, window: int | None) -> Decomposition:
    y, s, remove = data.z, data.period, KINDS[kind][1]
    if len(y) < 2 * s:
        raise InputError(
            f"A decomposition needs two full periods, {2 * s} observations, and the series has "
            f"{len(y)}. Pass a longer series, or a shorter period."
        )
    _check_positive(data, y, kind, "the series", 'use kind="additive"')
    window = None if window is None else as_window(window, len(y))
    indices = seasonal_indices(remove(y, centred_means(y, window or s)), s, AVERAGES[average])
    if np.isnan(indices).any():
        raise InputError(
            f"The moving average exists at no time in season {data.seasons[np.isnan(indices)].min()}, "
            "so that season has no index. Fill the gaps, or choose a shorter window."
        )
    indices = remove(indices, indices.mean())
    line = _trend_line(remove(y, np.resize(indices, len(y))), shape, s)
    if DEGREES[shape]:
        remedy = "choose another trend, or decompose the logs additively"
        _check_positive(data, _powers(len(y), shape) @ line.coef, kind, f"the {shape} trend", remedy)
    return Decomposition(data, line, kind, shape, average, window, indices)


def _powers(n: int, shape: str) -> np.ndarray:
    return np.vander(np.arange(1.0, n + 1), (DEGREES[shape] or 1) + 1, increasing=True)


def _trend_line(adjusted: np.ndarray, shape: str, period: int) -> Regression:
    """The trend's regression, or for a moving average that of a line through the last two periods."""
    used = np.flatnonzero(~np.isnan(adjusted))[0 if DEGREES[shape] else -2 * period :]
    return regression(_powers(len(adjusted), shape)[used], adjusted[used], "pass a longer series")


def _check_positive(data: Observations, part: np.ndarray, kind: str, name: str, remedy: str) -> None:
    if kind == "multiplicative" and np.nanmin(part) <= 0:
        raise InputError(
            f"A multiplicative decomposition needs positive values, but {name} is {np.nanmin(part):.4g} at "
            f"{label(data.dated(part, None).idxmin())}; {remedy}."
        )
