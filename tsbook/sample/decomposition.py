"""Classical decomposition into trend, cycle, season and error."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from ..display import charts, plots
from ..display.plots import Axes
from ..display.text import Result, Summary, number, signed_sum
from ..series.arguments import one_of, whole
from ..series.calendar import future
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_PERIOD
from ..series.plot import as_panels
from ..series.seasons import period_of, season_numbers
from ..theory.forecast import Forecast, as_horizon
from .extrapolation import Extrapolation, curve_forecast, prediction_se
from .smoothing import moving_average, seasonal_indices

# How each kind puts two parts together, and takes one out.
KINDS: dict[str, Any] = {"multiplicative": (np.multiply, np.divide), "additive": (np.add, np.subtract)}
DEGREES = {"moving-average": None, "linear": 1, "quadratic": 2}
AVERAGES: dict[str, Any] = {"mean": np.mean, "median": np.median}


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Result):
    """y = trend x cycle x seasonal x error, or their sum. Each part is a Series on the data's dates.

    ``indices`` holds the seasonal index of each month, quarter or place in the period, and ``adjusted``
    is y without them. ``trend_coef`` holds c_0, c_1, ... of a trend c_0 + c_1 t + ..., with t = 1, ..., n.
    A moving-average trend has no coefficients and includes the cycle, so ``cycle`` is then 1, or 0.
    Section 12.3.
    """

    y: pd.Series
    trend: pd.Series
    cycle: pd.Series
    seasonal: pd.Series
    error: pd.Series
    adjusted: pd.Series
    indices: pd.Series
    trend_coef: tuple[float, ...]
    kind: str
    period: int
    _options: dict[str, Any] = field(default_factory=dict)  # the other arguments of decompose

    @property
    def table(self) -> pd.DataFrame:
        """The columns y, trend, cycle, seasonal, error and adjusted."""
        names = ("y", "trend", "cycle", "seasonal", "error", "adjusted")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    @property
    def fitted(self) -> pd.Series:
        """Trend and season together."""
        return KINDS[self.kind][0](self.trend, self.seasonal).rename("fitted")

    def forecast(
        self, h: int, level: float | None = None, *, interval: str | None = None
    ) -> pd.Series | Forecast:
        """The trend carried h steps on, with the season put back. The cycle is not forecast.

        A moving average stops short of the end, so a line through the last two periods of the
        adjusted series takes its place.

        With a ``level`` or an ``interval`` the result is a Forecast, and not a Series. The interval is
        ``"empirical"``, scaled to rolling-origin errors, unless you ask for the regression's own
        ``"plug-in"`` one, which holds only if the errors are white noise. Section 12.7, equation (12.10).
        """
        h = as_horizon(h)
        if level is None and interval is None:
            return pd.Series(_carried(self, h)[0], future(self.y.index, h), name="forecast")

        def again(past: np.ndarray, steps: int) -> Extrapolation:
            return _extrapolate(decompose(past, self.period, self.kind, **self._options), steps)

        return curve_forecast(self.y, _extrapolate(self, h), again, level, interval)

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
        """Draw four panels: data and trend; the cycle or, with none, the adjusted series; season; error."""
        panels = as_panels(plots.figure(4, height=6.2, sharex=True) if axes is None else axes, 4)
        charts.over_data(panels[0], self.y, self.trend, "trend", (0.9, 1.8))
        parts = self.cycle if self.trend_coef else self.adjusted, self.seasonal, self.error
        for ax, part in zip(panels[1:], parts, strict=True):
            if part is not self.adjusted:
                ax.axhline(float(self.kind == "multiplicative"), color=plots.colours.muted, linewidth=0.8)
            plots.line(ax, part, linewidth=0.9)
        panels[0].set_ylabel(textwrap.fill(panels[0].get_ylabel(), 14))  # the panels are low
        for ax in panels[:-1]:
            ax.set_xlabel("")
        return panels

    def _summary(self) -> Summary:
        terms = [number(c, 6) + power for c, power in zip(self.trend_coef, ("", " t", " t^2"), strict=False)]
        trend = (
            f"{' '.join(signed_sum(terms))}, with t = 1 at {self.y.index[0]}" if terms else "a moving average"
        )
        title = f"{self.kind.capitalize()} decomposition, period {self.period}"
        return Summary(title, self.indices.to_frame(), [f"The trend is {trend}."])


def decompose(
    y: SeriesLike,
    period: int | None = None,
    kind: str = "multiplicative",
    trend: str = "moving-average",
    average: str = "mean",
    window: int | None = None,
) -> Decomposition:
    """Take a seasonal series apart. For ``kind="additive"``, read each ratio as a difference.

    1. A centred moving average m_t, over one period or a given ``window``, is trend times cycle.
    2. A season's index is the ``average``, "mean" or "median", of its ratios y_t / m_t. The indices are
       then scaled to average 1 (additive: shifted to average 0), and y_t / index is the adjusted series.
    3. A "linear" or "quadratic" ``trend`` is fitted to the adjusted series, and the cycle is m_t / trend.
    4. The error is adjusted / m_t.

    The defaults agree with R's ``decompose(y, "multiplicative")``.
    Section 12.3. Section 12.4, equation (12.6). Section 12.5, equation (12.8). Section 12.7.

    >>> ts.decompose(ts.load("airline")).indices.loc[[7, 11]].round(3).tolist()
    [1.227, 0.801]
    """
    series = as_series(y, missing=True)
    remove = KINDS[one_of(kind, "kind", list(KINDS))][1]
    degree = DEGREES[one_of(trend, "trend", list(DEGREES))]
    period = _as_period(period, series)
    _check_positive(series, kind, "the series", 'use kind="additive"')
    smooth = moving_average(series, period if window is None else window)
    seasons = season_numbers(series.index, period)
    averaging = AVERAGES[one_of(average, "average", list(AVERAGES))]
    found = seasonal_indices(remove(series, smooth).to_numpy(), period, averaging)
    indices = pd.Series(found, seasons[:period]).sort_index()
    if indices.isna().any():
        raise InputError(
            f"The moving average exists at no time in season {indices.isna().idxmax()}, so that season has "
            "no index. Fill the gaps, or choose a shorter window."
        )
    indices = remove(indices, indices.mean()).rename("index").rename_axis("season")
    seasonal = pd.Series(indices.to_numpy()[seasons - 1], series.index)
    adjusted = remove(series, seasonal)
    line = smooth
    coef: tuple[float, ...] = ()
    if degree:
        curve = _fit(adjusted, degree, len(series))
        coef = tuple(map(float, curve.convert().coef))
        line = pd.Series(curve(np.arange(len(series)) + 1), series.index)
        _check_positive(
            line, kind, f"the {trend} trend", "choose another trend, or decompose the logs additively"
        )
    parts = {"trend": line, "cycle": remove(smooth, line), "seasonal": seasonal}
    parts |= {"error": remove(adjusted, smooth), "adjusted": adjusted}
    named = {name: part.rename(name) for name, part in parts.items()}
    options = {"trend": trend, "average": average, "window": window}
    return Decomposition(
        series, **named, indices=indices, trend_coef=coef, kind=kind, period=period, _options=options
    )


def _carried(parts: Decomposition, h: int) -> tuple[np.ndarray, Polynomial, np.ndarray]:
    """The next h values, and the trend and seasonal indices that make them."""
    curve = Polynomial(parts.trend_coef) if parts.trend_coef else _fit(parts.adjusted, 1, 2 * parts.period)
    season = np.resize(parts.seasonal.to_numpy()[-parts.period :], h)
    return KINDS[parts.kind][0](curve(len(parts.y) + np.arange(1, h + 1)), season), curve, season


def _extrapolate(parts: Decomposition, h: int) -> Extrapolation:
    """The standard errors are those of the trend's regression, and take the seasonal indices as known."""
    (mean, curve, season), n = _carried(parts, h), len(parts.y)
    seen = np.flatnonzero(parts.adjusted.notna())[0 if parts.trend_coef else -2 * parts.period :]
    x = np.vander(np.arange(-n, h, dtype=float), curve.degree() + 1)
    se, spare = prediction_se(x[seen], parts.adjusted.to_numpy()[seen] - curve(seen + 1), x[n:])
    return Extrapolation(mean, se * season if parts.kind == "multiplicative" else se, spare)


def _as_period(period: int | None, y: pd.Series) -> int:
    period = whole(period_of(y.index, period), "period", 2, MAX_PERIOD)
    if len(y) < 2 * period:
        raise InputError(
            f"A decomposition needs two full periods, {2 * period} observations, and the series has "
            f"{len(y)}. Pass a longer series, or a shorter period."
        )
    return period


def _check_positive(part: pd.Series, kind: str, name: str, remedy: str) -> None:
    if kind == "multiplicative" and part.min() <= 0:
        raise InputError(
            f"A multiplicative decomposition needs positive values, but {name} is {part.min():.4g} at "
            f"{part.idxmin()}; {remedy}."
        )


def _fit(y: pd.Series, degree: int, last: int) -> Polynomial:
    """The least-squares polynomial in t = 1, ..., n through the last observed values."""
    seen = np.flatnonzero(y.notna())[-last:]
    return Polynomial.fit(seen + 1, y.to_numpy()[seen], degree)
