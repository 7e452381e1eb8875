"""Tables of regressors for ``fit``: a second series at some lags, an event, or a season.

Each table can run past the end of the series. ``fit`` and ``forecast`` pick the rows that they need by
time, so one table serves both. A seasonal column depends on the date alone, so a table that is made from
later dates continues one that was made from earlier ones.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..series.arguments import real, reals, whole
from ..series.calendar import future, label
from ..series.check import SeriesLike, as_series
from ..series.dates import as_times
from ..series.errors import InputError, shown
from ..series.holidays import closes
from ..series.limits import MAX_HORIZON, MAX_LAG, MAX_PERIOD, MAX_REGRESSOR_CELLS, MAX_REGRESSORS
from ..series.matching import is_dated, rows_at
from ..series.seasons import as_period, calendar_of, needed_period, open_steps, phases, season_count
from ..series.timetable import DAY
from ..theory.polynomials import apply_filter

MAX_FREQUENCIES = 500


def lagged(x: SeriesLike, lags: int | Sequence[int], decay: float = 0.0, name: str = "x") -> pd.DataFrame:
    """A column x_(t-k) for each lag k, at every time t at which all of them are known. Section 14.4.

    Parameters
    ----------
    x : Series or array
        The series that leads.
    lags : int or list of int
    decay : float
        With a decay delta, x_t is first replaced by x_t + delta x_(t-1) + delta^2 x_(t-2) + ..., as if x had
        always stood at its first value.
    name : str
        The start of each column's name.

    Returns
    -------
    DataFrame
        Its rows begin max(lags) steps after x does, so leave that many values off the start of the series
        that you fit. They end min(lags) steps after x does, which is how far you can forecast before x
        needs a forecast of its own.

    Examples
    --------
    >>> ts.lagged([5, 6, 7], [1, 2]).to_dict("index")
    {2: {'x lag 1': 6.0, 'x lag 2': 5.0}, 3: {'x lag 1': 7.0, 'x lag 2': 6.0}}
    """
    steps = [whole(lag, "A lag", 0, MAX_LAG) for lag in reals(lags, "lags")]
    if not steps or len(set(steps)) < len(steps):
        raise InputError(f"lags must list one or more different lags, such as [1, 2], not {shown(lags)}.")
    decay, first, last = _as_decay(decay), min(steps), max(steps)
    series = as_series(x, least=last - first + 1, missing=not decay, constant=True)
    values, times = series.to_numpy(), times_of(series.index, first, len(steps))
    if decay:
        values = apply_filter([1], [1, -decay], values - values[0]) + values[0] / (1 - decay)
    columns = {f"{name} lag {k}": values[last - k : len(times) - k] for k in steps}
    return pd.DataFrame(columns, times[last:])


def pulse(
    y: SeriesLike, at: Any, ahead: int = 0, decay: float = 0.0, name: str | None = None
) -> pd.DataFrame:
    """A column that is 1 at one time and 0 elsewhere. Section 14.6, equation (14.11).

    Parameters
    ----------
    y : Series or array
        The series whose times are wanted.
    at : label
        The time, such as 1899, "1983-02" or "2020Q2". Any date stands for the period that it falls in.
    ahead : int
        How many rows to add after y, for a forecast.
    decay : float
        With a decay delta, the pulse fades as 1, delta, delta^2, ...
    name : str, optional
        The column's. By default it is named for its kind and its time.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.pulse(ts.load("gdp"), "2020Q2", decay=0.5).loc["2020Q1":"2020Q4", "pulse 2020Q2"].tolist()
    [0.0, 1.0, 0.5, 0.25]
    """
    return _event(y, at, ahead, decay, name, "pulse")


def step(y: SeriesLike, at: Any, ahead: int = 0, decay: float = 0.0, name: str | None = None) -> pd.DataFrame:
    """A column that turns from 0 to 1 at one time. Section 14.6, equation (14.11).

    Parameters
    ----------
    y, at, ahead, name
        As for ``pulse``.
    decay : float
        With a decay delta, it climbs as 1, 1 + delta, 1 + delta + delta^2, ..., towards 1 / (1 - delta).

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> y = ts.load("road_casualties")
    >>> law = ts.step(y, "1983-02", ahead=12, name="law")
    >>> fit = ts.fit(y, (1, 0, 0), (0, 1, 1, 12), regressors=law)
    >>> len(fit.forecast(12).mean)
    12
    """
    return _event(y, at, ahead, decay, name, "step").cumsum()


def seasonal_indicators(y: SeriesLike, period: int | None = None, ahead: int = 0) -> pd.DataFrame:
    """A column of 0s and 1s for each season but the first. Section 14.8.

    Each coefficient is then that season's difference from the first: January, the first quarter, the first
    ISO week, Monday or midnight. Without dates it is the season of row 0.

    Parameters
    ----------
    y : Series, array or index
        The series, or just the times, for which rows are wanted.
    period : int, optional
        Observations in a season. By default it comes from the dates.
    ahead : int
        How many rows to add after y, for a forecast.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.seasonal_indicators(ts.load("beer_quarterly")).loc["1956Q3"].to_dict()
    {'season 2': 0.0, 'season 3': 1.0, 'season 4': 0.0}
    """
    index = index_of(y)
    period = as_period(index, whole(needed_period(index, period), "period", 2, MAX_PERIOD))
    index = _with_calendar(y, index, [period])
    times, others = times_of(index, ahead, period - 1), np.arange(2, period + 1)
    indicators = season_count(index, period)(times)[:, None] % period + 1 == others
    return pd.DataFrame(indicators, times, [f"season {j}" for j in others], float)


def fourier(
    y: SeriesLike, pairs: int | Sequence[int], period: float | Sequence[float] | None = None, ahead: int = 0
) -> pd.DataFrame:
    """cos(2 pi j t / s) and sin(2 pi j t / s) for j = 1, ..., ``pairs``. Section 14.8, equation (14.12).

    t is the place in the season, so 1 in January. Without dates it is 1 at row 0. For days and weeks, a
    period of about a year follows the true year. When 2j = s the sine is always zero, and is left out.

    Parameters
    ----------
    y : Series, array or index
        The series, or just the times, for which rows are wanted.
    pairs : int or list of int
        How many harmonics, for each period.
    period : float or list of float, optional
        The length s of each season, which need not be whole. By default it comes from the dates. A wave that
        two seasons share, as the seventh of a week is the first of a day, is given once.
    ahead : int
        How many rows to add after y, for a forecast.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> list(ts.fourier(ts.load("beer_quarterly"), 2))
    ['cos 1/4', 'sin 1/4', 'cos 2/4']
    """
    index, counts = index_of(y), reals(pairs, "pairs")
    if period is None:
        period = calendar_of(index).seasons[: len(counts)] or needed_period(index, None)
    periods = reals(period, "period")
    if len(counts) != len(periods) or not len(counts):
        raise InputError(
            f"Give a number of pairs for each period, as in pairs=[8, 10], period=[24, 168], not "
            f"{shown(pairs)} for {shown(periods.tolist())}."
        )
    if periods.min() < 2:
        raise InputError(f"period must be at least 2 observations, not {periods.min():g}.")
    index = _with_calendar(y, index, periods)
    harmonics: dict[float, tuple[int, float]] = {}
    for count, s in zip(counts, periods, strict=True):
        for j in range(whole(count, f"With period {s:g}, pairs", 1, min(int(s / 2), MAX_REGRESSORS // 2))):
            harmonics.setdefault(round((j + 1) / s, 12), (j + 1, s))
    times = times_of(index, ahead, 2 * len(harmonics))
    phase = {s: phases(index, times, s) for s in periods}
    return pd.DataFrame(waves({f"{j}/{s:g}": j * phase[s] for j, s in harmonics.values()}, harmonics), times)


def sinusoids(y: SeriesLike, frequencies: ArrayLike, *, ahead: int | None = None) -> pd.DataFrame:
    """The regressors cos(2 pi f t) and sin(2 pi f t). Section 10.1, equation (10.2). Section 11.4.

    t counts steps on the calendar, as for ``fourier``. At f = 1/2 the sine is always zero and is left out.

    Parameters
    ----------
    y : Series, array or index
        The series, or just the times, for which rows are wanted.
    frequencies : list of float
        In cycles per observation, up to 1/2.
    ahead : int, optional
        Asks instead for the rows of this many times after y, as a forecast needs.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.sinusoids([5, 7, 6, 8], [0.25], ahead=2).round(6) + 0
       cos 0.25  sin 0.25
    4       0.0       1.0
    5      -1.0       0.0
    """
    index = index_of(y)
    times = index if ahead is None else future(index, whole(ahead, "ahead", 1, MAX_HORIZON))
    f = as_frequencies(frequencies, index, len(times))
    return pd.DataFrame(waves({f"{each:.6g}": phases(index, times, 1 / each) for each in f}, f), times)


def waves(cycles: Mapping[str, np.ndarray], frequencies: Iterable[float]) -> dict[str, np.ndarray]:
    """A cosine and a sine for each named count of cycles."""
    columns = {}
    for (name, count), f in zip(cycles.items(), frequencies, strict=True):
        columns[f"cos {name}"] = np.cos(2 * np.pi * (count % 1))
        if f != 0.5:
            columns[f"sin {name}"] = np.sin(2 * np.pi * (count % 1))
    return columns


def as_frequencies(frequencies: ArrayLike, index: pd.Index, n: int) -> np.ndarray:
    """Checked, for n rows. On working days, harmonics of 1/7 are taken as those of the week of 5."""
    values = reals(frequencies, "frequencies")
    whole(len(values), "The number of frequencies", 1, min(MAX_FREQUENCIES, MAX_REGRESSOR_CELLS // n))
    if len(outside := values[(values <= 0) | (values > 0.5)]):
        raise InputError(
            f"A frequency is in cycles per observation, above 0 and at most 0.5, not {outside[0]:g}: "
            "for a period of 12, write 1 / 12."
        )
    if len({f"{f:.6g}" for f in values}) < len(values):
        raise InputError(f"A frequency is repeated in {values.tolist()}; give each once.")
    period = round(1 / values.min(), 6)
    return values * period / open_steps(calendar_of(index), period) if closes(index) else values


def _with_calendar(y: Any, index: pd.Index, periods: Iterable[float]) -> pd.Index:
    """A few bare dates may not show which weekdays or hours are closed, and a season's phase rests on it."""
    given, calendar = y if isinstance(y, pd.Index) else getattr(y, "index", None), calendar_of(index)
    unexplained = set(periods) - {*calendar.seasons, 365.25}
    if not isinstance(given, pd.DatetimeIndex) or given.freq or calendar.closes or not unexplained:
        return index
    enough = np.timedelta64(60, "h") if calendar.step is not None and calendar.step < DAY else 6 * DAY
    weekdays = given.day_name().str[:3].unique()
    if calendar.step == DAY and len(weekdays) in unexplained:  # just as many weekdays as the season has
        return pd.date_range(
            index[0], index[-1], freq=pd.offsets.CDay(weekmask=" ".join(weekdays)), name=index.name
        )
    if index[-1] - index[0] < enough:
        raise InputError(
            f"So few dates ({len(given)}) do not show where a season starts. Make one table from the whole "
            "series, with ahead= for its future rows."
        )
    return index


def _event(y: SeriesLike, at: Any, ahead: int, decay: float, name: str | None, kind: str) -> pd.DataFrame:
    """A fading pulse, in a column that is by default named for its kind and its time."""
    times = times_of(index := index_of(y), ahead, 1)
    impulse = is_at(at, times if ahead else index)
    if impulse.sum() != 1:
        raise InputError(
            f"at must name one of the times from {label(times[0])} to {label(times[-1])}, not {shown(at)}."
        )
    column = f"{kind} {label(times[impulse][0])}" if name is None else str(name)
    return pd.DataFrame({column: apply_filter([1], [1, -_as_decay(decay)], impulse)}, times)


def is_at(at: Any, times: pd.Index) -> np.ndarray:
    """Which of the times a label names: all that fall in it, or the one whose period it falls in."""
    found = np.zeros(len(times), bool)
    with suppress(KeyError, TypeError, ValueError, OverflowError, pd.errors.InvalidIndexError):
        found[times.get_loc(shown(at) if is_dated(times) and isinstance(at, int | np.integer) else at)] = True
    if not found.any() and (np.isscalar(at) or hasattr(at, "year")):
        with suppress(InputError, OverflowError):
            # Text that is no date comes back as a row number, without the name.
            if (named := as_times(pd.Index([at], name="at"))).name:
                return rows_at(named, times, "at") >= 0
    return found


def index_of(y: Any) -> pd.Index:
    """The regular times of a series, which may all be empty, or of an index."""
    if isinstance(y, pd.Index) or isinstance(y, pd.Series) and len(y) and y.isna().all():
        y = pd.Series(0.0, y if isinstance(y, pd.Index) else y.index)
    return as_series(y, least=1, missing=True, constant=True).index


def times_of(index: pd.Index, ahead: int, columns: int) -> pd.Index:
    """The series' times and those that follow. Their name tells ``fit`` to match rows by them."""
    ahead = whole(ahead, "ahead", 0, MAX_HORIZON)
    if columns > MAX_REGRESSORS or columns * len(index) > MAX_REGRESSOR_CELLS:
        raise InputError(
            f"That makes {columns:,} regressors of {len(index):,} rows, and the limits are {MAX_REGRESSORS} "
            f"regressors and {MAX_REGRESSOR_CELLS:,} cells: use fewer lags, or a few pairs from ts.fourier."
        )
    times = index.append(future(index, ahead)) if ahead else index
    return times.rename(times.name or "time")


def _as_decay(decay: float) -> float:
    if not -1 < (decay := real(decay, "decay")) < 1:
        raise InputError(f"decay must lie between -1 and 1, or the effect never settles; it is {decay:g}.")
    return decay
