"""Tables of regressors for ``fit``: a second series at some lags, an event, or a season.

Each table can run past the end of the series. ``fit`` and ``forecast`` pick the rows that they need by
time, so one table serves both.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..series.arguments import real, reals, whole
from ..series.calendar import future, label
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError, shown
from ..series.limits import MAX_HORIZON, MAX_LAG, MAX_PERIOD, MAX_REGRESSOR_CELLS, MAX_REGRESSORS
from ..series.seasons import period_of, season_numbers
from ..theory.polynomials import apply_filter


def lagged(x: SeriesLike, lags: int | Sequence[int], decay: float = 0.0, name: str = "x") -> pd.DataFrame:
    """A column x_(t-k) for each k in ``lags``, at every time t at which all of them are known.

    The rows begin max(lags) steps after x does, so leave that many values off the start of the series
    that you fit. They end min(lags) steps after x does, which is how far you can forecast before x needs
    a forecast of its own. With a ``decay`` delta, x_t is first replaced by x_t + delta x_(t-1) +
    delta^2 x_(t-2) + ..., as if x had always stood at its first value. Section 14.4.

    >>> ts.lagged([5, 6, 7], [1, 2]).to_dict("index")
    {2: {'x lag 1': 6.0, 'x lag 2': 5.0}, 3: {'x lag 1': 7.0, 'x lag 2': 6.0}}
    """
    steps = [whole(lag, "A lag", 0, MAX_LAG) for lag in reals(lags, "lags")]
    if not steps or len(set(steps)) < len(steps):
        raise InputError(f"lags must list one or more different lags, such as [1, 2], not {shown(lags)}.")
    decay, first, last = _as_decay(decay), min(steps), max(steps)
    series = as_series(x, least=last - first + 1, missing=not decay, constant=True)
    values, times = series.to_numpy(), _times(series, first, len(steps))
    if decay:
        values = apply_filter([1], [1, -decay], values - values[0]) + values[0] / (1 - decay)
    columns = {f"{name} lag {k}": values[last - k : len(times) - k] for k in steps}
    return pd.DataFrame(columns, times[last:])


def pulse(
    y: SeriesLike, at: Any, ahead: int = 0, decay: float = 0.0, name: str | None = None
) -> pd.DataFrame:
    """A column that is 1 at the time ``at`` and 0 elsewhere, for the times of ``y`` and ``ahead`` more.

    With a ``decay`` delta, it fades as 1, delta, delta^2, ... Section 14.6, equation (14.11).

    >>> ts.pulse(ts.load("gdp"), "2020Q2", decay=0.5).loc["2020Q1":"2020Q4", "pulse 2020Q2"].tolist()
    [0.0, 1.0, 0.5, 0.25]
    """
    return _event(y, at, ahead, decay, name, "pulse")


def step(y: SeriesLike, at: Any, ahead: int = 0, decay: float = 0.0, name: str | None = None) -> pd.DataFrame:
    """A column that turns from 0 to 1 at the time ``at``, for the times of ``y`` and ``ahead`` more.

    With a ``decay`` delta, it climbs as 1, 1 + delta, 1 + delta + delta^2, ..., towards 1 / (1 - delta).
    Section 14.6, equation (14.11).

    >>> y = ts.load("road_casualties")
    >>> law = ts.step(y, "1983-02", ahead=12, name="law")
    >>> fit = ts.fit(y, (1, 0, 0), (0, 1, 1, 12), regressors=law)
    >>> len(fit.forecast(12, regressors=law).mean)
    12
    """
    return _event(y, at, ahead, decay, name, "step").cumsum()


def seasonal_indicators(y: SeriesLike, period: int | None = None, ahead: int = 0) -> pd.DataFrame:
    """A column of 0s and 1s for each season but the first, for the times of ``y`` and ``ahead`` more.

    Each coefficient is then that season's difference from the first, which is January or the first quarter
    if ``y`` has dates, and otherwise the season in which ``y`` starts. Section 14.8.

    >>> ts.seasonal_indicators(ts.load("beer_quarterly")).loc["1956Q3"].to_dict()
    {'season 2': 0.0, 'season 3': 1.0, 'season 4': 0.0}
    """
    series = as_series(y, missing=True, constant=True)
    period = whole(period_of(series.index, period), "period", 2, MAX_PERIOD)
    times, others = _times(series, ahead, period - 1), np.arange(2, period + 1)
    indicators = season_numbers(times, period)[:, None] == others
    return pd.DataFrame(indicators, times, [f"season {j}" for j in others], float)


def fourier(y: SeriesLike, pairs: int, period: float | None = None, ahead: int = 0) -> pd.DataFrame:
    """cos(2 pi j t / s) and sin(2 pi j t / s) for j = 1, ..., ``pairs``, where t = 1 at the start of ``y``.

    The rows are the times of ``y`` and ``ahead`` more. The ``period`` s need not be whole: a year is 52.18
    weeks. When 2j = s the sine is zero at every time, and is left out. Section 14.8, equation (14.12).

    >>> list(ts.fourier(ts.load("beer_quarterly"), 2))
    ['cos 1/4', 'sin 1/4', 'cos 2/4']
    """
    series = as_series(y, missing=True, constant=True)
    period = real(period_of(series.index, period), "period")
    if period < 2:
        raise InputError(f"period must be at least 2 observations, not {period:g}.")
    pairs = whole(pairs, f"With period {period:g}, pairs", 1, min(int(period / 2), MAX_REGRESSORS // 2))
    times, columns = _times(series, ahead, 2 * pairs), {}
    for j in range(1, pairs + 1):
        angle = 2 * np.pi * (j * np.arange(1, len(times) + 1) % period) / period
        columns[f"cos {j}/{period:g}"] = np.cos(angle)
        if 2 * j < period:
            columns[f"sin {j}/{period:g}"] = np.sin(angle)
    return pd.DataFrame(columns, times)


def _event(y: SeriesLike, at: Any, ahead: int, decay: float, name: str | None, kind: str) -> pd.DataFrame:
    """A fading pulse, in a column that is by default named for its kind and its time."""
    times = _times(as_series(y, missing=True, constant=True), ahead, 1)
    if isinstance(at, int | np.integer) and isinstance(times, pd.PeriodIndex | pd.DatetimeIndex):
        at = shown(at)  # a year
    try:
        places = np.ravel(np.arange(len(times))[times.get_loc(at)])
    except (KeyError, TypeError, ValueError, OverflowError, pd.errors.InvalidIndexError):
        places = np.empty(0, int)
    if len(places) != 1:
        raise InputError(
            f"at must name one of the times from {label(times[0])} to {label(times[-1])}, not {shown(at)}."
        )
    impulse = np.arange(len(times)) == places[0]
    column = f"{kind} {label(times[places[0]])}" if name is None else str(name)
    return pd.DataFrame({column: apply_filter([1], [1, -_as_decay(decay)], impulse)}, times)


def _times(series: pd.Series, ahead: int, columns: int) -> pd.Index:
    """The series' times and those that follow. Their name tells ``fit`` to match rows by them."""
    ahead = whole(ahead, "ahead", 0, MAX_HORIZON)
    if columns > MAX_REGRESSORS or columns * len(series) > MAX_REGRESSOR_CELLS:
        raise InputError(
            f"That makes {columns:,} regressors of {len(series):,} rows, and the limits are {MAX_REGRESSORS} "
            f"regressors and {MAX_REGRESSOR_CELLS:,} cells: use fewer lags, or a few pairs from ts.fourier."
        )
    times = series.index.append(future(series.index, ahead)) if ahead else series.index
    return times.rename(times.name or "time")


def _as_decay(decay: float) -> float:
    if not -1 < (decay := real(decay, "decay")) < 1:
        raise InputError(f"decay must lie between -1 and 1, or the effect never settles; it is {decay:g}.")
    return decay
