"""Regular time indexes: making them and continuing them.

Each kind of time is first counted in its own unit (years, months, working days, seconds). The
step is then what divides every interval, and a time that the steps pass over is a gap. Opening
hours and twice-monthly dates have no one step, and count as regular once they fill their timetable.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..display.timeline import period_starts
from .errors import InputError
from .limits import FEW_GAPS, MAX_LENGTH
from .spacing import Grid, Spread, clock_grid, date_grid, keeps_its_freq
from .timetable import stray, timetable

# Says where row i came from, such as " on line 12", for messages.
Where = Callable[[int], str]


def nowhere(row: int) -> str:
    return ""


def label(time: object) -> str:
    """A time as a person writes it."""
    return str(time).removesuffix(" 00:00:00")


def regular(y: pd.Series, where: Where = nowhere) -> pd.Series:
    """``y`` in time order on an evenly spaced index, with a skipped date as a missing value.

    >>> regular(pd.Series([3.0, 1.0, 2.0], [2020, 2005, 2010])).to_dict()
    {2005: 1.0, 2010: 2.0, 2015: nan, 2020: 3.0}
    """
    if is_regular(y.index):
        return y
    index, places = grid(y.index, where)
    values = np.full(len(index), np.nan)
    values[places] = y.to_numpy()
    return pd.Series(values, index, name=y.name, copy=False)


def is_regular(index: pd.Index) -> bool:
    """A quick test, true of the indexes that need no work."""
    if isinstance(index, pd.RangeIndex):
        return index.step > 0
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return index.freq is not None and index.freq.n > 0 and keeps_its_freq(index)
    if isinstance(index, pd.PeriodIndex):
        counts = index.asi8
        return bool((counts[1:] - counts[:-1] == 1).all())
    return len(index) == 0


def grid(index: pd.Index, where: Where = nowhere) -> Grid:
    """The evenly spaced index that holds these times, and the place of each on it."""
    if index.hasnans:
        row = int(index.isna().argmax())
        raise InputError(f"Value number {row + 1}{where(row)} has no date: give it one, or drop the row.")
    if not index.is_unique:
        again = int(index.duplicated().argmax())
        first = int(np.argmax(index == index[again]))
        lines = f",{where(first)} and{where(again)}" if where(again) else ""
        raise InputError(
            f"The time {label(index[again])} appears more than once{lines}: "
            "correct the date, or keep one value for each time."
        )
    order = index.argsort()
    times = index[order]
    undated = "y.to_numpy()" if where is nowhere else "time=False"
    remedy = f"correct the date, or take the values in order without their dates, with {undated}"

    def describe(i: int) -> str:
        i = min(i, len(times) - 1)  # a timetable is tried with its skipped times put in
        return f"{label(times[i])}{where(int(order[i]))}"

    def spread(counts: np.ndarray) -> tuple[int, np.ndarray]:
        return _spread(counts, describe, remedy)

    if isinstance(times, pd.PeriodIndex):
        result, places = _periods(times, spread)
    elif isinstance(times, pd.DatetimeIndex):
        try:
            result, places = date_grid(times, spread)
        except InputError:
            if (odd := stray(times)) is None:
                raise
            raise InputError(
                f"The time {describe(odd)} is outside the hours that the others keep: {remedy}.",
                "time",
                [False],
            ) from None
    elif isinstance(times, pd.TimedeltaIndex):
        result, places = clock_grid(times, spread)
    else:
        result, places = _numbers(times.to_numpy(), spread)
    return result.rename(index.name), places[np.argsort(order)]


def _spread(counts: np.ndarray, describe: Callable[[int], str], remedy: str) -> tuple[int, np.ndarray]:
    """The step between increasing whole numbers, and how many steps each is from the first."""
    n = len(counts)
    if n < 2:
        return 1, np.zeros(n, int)
    if int(counts[-1]) - int(counts[0]) >= 2**63:
        raise InputError(f"The times {describe(0)} and {describe(n - 1)} are too far apart: correct them.")
    intervals = np.diff(counts)
    step = int(np.gcd.reduce(intervals))
    places = (counts - counts[0]) // step
    gaps = int(places[-1]) + 1 - n
    sizes, often = np.unique(intervals, return_counts=True)
    usual = sizes[often.argmax()]
    uneven = intervals % usual != 0
    # One time off the beat of all the others would otherwise halve the step.
    off_beat = uneven.any() and often.max() >= max(0.8 * (n - 1), 4)
    if gaps <= max(n, FEW_GAPS) and n + gaps <= MAX_LENGTH and not off_beat:
        return step, places
    if uneven.any() and intervals.max() < 100 * float(usual):
        i = int(uneven.argmax())
        raise InputError(
            f"The times are not evenly spaced, as from {describe(i)} to {describe(i + 1)}: {remedy}.",
            "time",
            [False],
        )
    i = int(intervals.argmax())
    raise InputError(
        f"The jump from {describe(i)} to {describe(i + 1)} leaves {gaps:,} missing values in all, "
        f"past the limit for {n:,} rows: {remedy}.",
        "time",
        [False],
    )


def _numbers(times: np.ndarray, spread: Spread) -> Grid:
    if not np.abs(times.astype(float)).max() < 2**62:
        raise InputError("The index has a time that is infinite or too large: use the values without it.")
    if (times % 1 == 0).all():
        step, places = spread(times.astype(np.int64))
        return pd.RangeIndex(int(times[0]), int(times[-1]) + 1, step), places
    # R writes February 1949 as 1949.083, and other programs mark the middle of the month.
    for shift in (0, 0.5):
        months = np.round(12 * times - shift)
        close = np.abs(12 * times - shift - months).max() < 0.07
        if close and times[0] >= 1000 and times[-1] < 3000 and (np.diff(months) > 0).all():
            periods = pd.PeriodIndex.from_ordinals(months.astype(int) - 12 * 1970, freq="M")
            index, places = _periods(periods, spread)
            return coarsest(index), places
    if len(times) == 1:
        return pd.Index(times), np.zeros(1, int)
    steps = np.diff(times) / np.diff(times).min()
    exact = np.abs(steps - steps.round()).max() < 0.01
    ticks = np.cumsum(np.minimum(steps if exact else 1e4 * steps, 1e11).round())
    _, places = spread(np.append(0, ticks).astype(np.int64))
    return pd.Index(np.linspace(times[0], times[-1], places[-1] + 1)), places


def _periods(times: pd.PeriodIndex, spread: Spread) -> Grid:
    if times.freqstr == "D":
        dates, places = date_grid(period_starts(times), spread)
        daily = isinstance(dates, pd.DatetimeIndex) and dates.freqstr == "D"
        return (dates.to_period() if daily else dates), places
    try:
        step, places = spread(times.asi8)
    except InputError:
        if not times.freqstr.endswith(("h", "min")):
            raise
        return date_grid(period_starts(times), spread)  # they may be opening hours
    ordinals = times.asi8[0] + step * np.arange(places[-1] + 1)
    return pd.PeriodIndex.from_ordinals(ordinals, freq=times.freq), places


def months_apart(index: pd.Index) -> int:
    """The step of a regular index in months, or 0 if it does not go by months."""
    if len(index) == 0 or not isinstance(index, pd.PeriodIndex | pd.DatetimeIndex):
        return 0
    name = type(index.freq).__name__
    if "Semi" in name or not any(word in name for word in ("Month", "Quarter", "Year", "DateOffset")):
        return 0
    a, b = first_step(index)
    return 12 * (b.year - a.year) + b.month - a.month


def first_step(index: pd.Index) -> pd.Index:
    """The first two times of a regular index, even if it holds only one."""
    return index[:2] if len(index) > 1 else index.append(future(index, 1))


def coarsest(index: pd.Index) -> pd.Index:
    """Regular dates a month, a quarter or a year apart as months, quarters or plain years."""
    months = months_apart(index) if len(index) > 1 else 0
    if months == 0:
        return index
    if months % 12 == 0:
        return pd.RangeIndex(index[0].year, index[-1].year + 1, months // 12, name=index.name)
    unit = "Q" if months == 3 else "M"
    return (
        index.asfreq(unit) if isinstance(index, pd.PeriodIndex) else index.tz_localize(None).to_period(unit)
    )


def future(index: pd.Index, h: int) -> pd.Index:
    """The ``h`` times that follow a regular index.

    >>> future(pd.RangeIndex(1970, 2000, 10), 2).tolist()
    [2000, 2010]
    """
    if not is_regular(index):
        index = grid(index)[0]
    ahead = np.arange(1, h + 1)
    if isinstance(index, pd.RangeIndex):
        last, step = index[-1], index.step
        return pd.RangeIndex(last + step, last + step * (h + 1), step, name=index.name)
    if isinstance(index, pd.PeriodIndex):
        step = index.asi8[1] - index.asi8[0] if len(index) > 1 else index.freq.n
        return pd.PeriodIndex.from_ordinals(index.asi8[-1] + step * ahead, freq=index.freq, name=index.name)
    if len(index) == 1 and getattr(index, "freq", None) is None:
        raise InputError(f"The one time {label(index[0])} does not say what comes next: give two or more.")
    if not isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return pd.Index(index[-1] + (index[-1] - index[0]) / (len(index) - 1) * ahead, name=index.name)
    make = pd.date_range if isinstance(index, pd.DatetimeIndex) else pd.timedelta_range
    try:
        if index.freq is None and (found := timetable(index)):
            times = found.between(index[-1:], h)[1:]
        else:
            times = make(index[-1], periods=h + 1, freq=index.freq, name=index.name, unit=index.unit)[1:]
        if len(times) == h and getattr(times[-1], "year", 0) <= 9999:
            return times
    except (OverflowError, ValueError, NotImplementedError):
        pass
    raise InputError(
        f"pandas has no dates for {h:,} steps after {label(index[-1])}: "
        "shorten the horizon, or use the values without their dates."
    )
