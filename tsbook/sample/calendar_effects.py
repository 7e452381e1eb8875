"""Regressors for what the calendar does to a total: trading days, leap years, Easter and other holidays.

Each is a number for every day, added up over the days that a time stands for.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ..series.arguments import one_of, whole
from ..series.calendar import future, months_apart
from ..series.check import SeriesLike
from ..series.dates import as_times
from ..series.errors import InputError, shown
from ..series.matching import is_dated
from ..series.seasons import calendar_of, local_time
from ..series.timetable import DAY, MONDAY, WEEK
from .regressors import index_of, times_of

WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"]
Daily = Callable[[pd.DatetimeIndex], dict[str, Any]]  # from days to each column's number for each


def trading_days(y: SeriesLike, ahead: int = 0, *, each: bool = False) -> pd.DataFrame:
    """How a month's or a quarter's mix of weekdays differs from that of whole weeks. Section 16.4.

    Parameters
    ----------
    y : Series or index
        With dates.
    ahead : int
        How many rows to add after y, for a forecast.
    each : bool
        By default there is one column: Mondays to Fridays, less 5/2 times Saturdays and Sundays. True gives
        six: the number of each other day, less the number of Sundays.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.trading_days(pd.period_range("2026-01", "2026-03", freq="M"))["trading days"].tolist()
    [-0.5, 0.0, -0.5]
    """

    def daily(days: pd.DatetimeIndex) -> dict[str, Any]:
        weekday = days.day_of_week
        if one_of(each, "each", (False, True)):
            return {name: 1.0 * (weekday == k) - (weekday == 6) for k, name in enumerate(WEEKDAYS)}
        return {"trading days": np.where(weekday < 5, 1, -2.5)}

    return _totals(y, ahead, daily)


def leap_year(y: SeriesLike, ahead: int = 0) -> pd.DataFrame:
    """A column that is 1 for a time that holds a 29 February, and otherwise 0. Section 16.4.

    Parameters
    ----------
    y : Series or index
        With dates.
    ahead : int
        How many rows to add after y, for a forecast.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.leap_year(pd.period_range("2023Q4", "2024Q2", freq="Q"))["leap year"].tolist()
    [0.0, 1.0, 0.0]
    """
    return _totals(y, ahead, lambda days: {"leap year": (days.month == 2) & (days.day == 29)})


def easter(y: SeriesLike, ahead: int = 0, *, before: int = 2, after: int = 1) -> pd.DataFrame:
    """The share of the Western Easter holiday that falls in each time. Section 16.4.

    Parameters
    ----------
    y : Series or index
        With dates.
    ahead : int
        How many rows to add after y, for a forecast.
    before, after : int
        How many days on each side of Easter Sunday count too. By default they run from Good Friday to Monday.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> ts.easter(pd.period_range("2024-03", "2024-05", freq="M"))["Easter"].tolist()
    [0.75, 0.25, 0.0]
    """

    def daily(days: pd.DatetimeIndex) -> dict[str, Any]:
        sundays = [pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in days.year.unique()]
        return {"Easter": _near(days, pd.DatetimeIndex(sundays), before, after) / (before + after + 1)}

    return _totals(y, ahead, daily)


def holidays(
    y: SeriesLike,
    dates: Iterable[Any],
    ahead: int = 0,
    *,
    before: int = 0,
    after: int = 0,
    name: str = "holiday",
) -> pd.DataFrame:
    """How many of some given days fall in each time. Every hour of such a day gets 1. Section 16.4.

    Parameters
    ----------
    y : Series or index
        With dates. A week is taken to run from the Monday to the Sunday round its label.
    dates : list of dates
        The holidays, past and future, such as ``["2024-02-10", "2025-01-29"]``.
    ahead : int
        How many rows to add after y, for a forecast.
    before, after : int
        How many days on each side of a date count too.
    name : str
        The column's.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> months = pd.period_range("2025-01", "2025-03", freq="M")
    >>> ts.holidays(months, ["2025-01-29"], after=6)["holiday"].tolist()
    [3.0, 4.0, 0.0]
    """
    listed = list(dates) if isinstance(dates, Iterable) and not isinstance(dates, str | dict) else [dates]
    days = pd.Index(listed, object, tupleize_cols=False)
    with suppress(OverflowError):  # pandas 2, on a huge number
        days = as_times(days)
    if not is_dated(days) or days.hasnans or isinstance(days, pd.PeriodIndex) and days.freqstr != "D":
        raise InputError(f'dates must be days, as in ["2024-02-10", "2025-01-29"], not {shown(dates)}.')
    return _totals(
        y, ahead, lambda every: {str(name): _near(every, local_time(days).normalize(), before, after)}
    )


def _near(days: pd.DatetimeIndex, dates: pd.DatetimeIndex, before: int, after: int) -> np.ndarray:
    offsets = np.arange(-whole(before, "before", 0, 60), whole(after, "after", 0, 60) + 1)
    return days.isin((dates.to_numpy()[:, None] + offsets * DAY).ravel())


def _totals(y: SeriesLike, ahead: int, daily: Daily) -> pd.DataFrame:
    index = index_of(y)
    if not is_dated(index):
        raise InputError("This needs the series' dates: give it an index of months, quarters, weeks or days.")
    times = times_of(index, ahead, 1)
    first, end = _spans(index, times)
    days = pd.DatetimeIndex(np.arange(first.min(), end.max()).astype("M8[s]"))
    table = pd.DataFrame(daily(days), dtype=float)
    sums = np.pad(table.cumsum().to_numpy(), ((1, 0), (0, 0)))
    totals = sums[(end - first.min()) // DAY] - sums[(first - first.min()) // DAY]
    return pd.DataFrame(totals.round(12) + 0.0, times, table.columns)


def _spans(index: pd.Index, times: pd.Index) -> tuple[np.ndarray, np.ndarray]:
    """The first day that each time stands for, and the day after its last."""
    days = local_time(times).to_numpy().astype("M8[D]")
    if step := months_apart(index):
        months = days.astype("M8[M]")
        if not isinstance(times, pd.PeriodIndex):  # a date stands for the calendar's own quarter or year
            months -= months.astype(int) % (step if 12 % step == 0 else 1)
        return months.astype("M8[D]"), (months + step).astype("M8[D]")
    length = calendar_of(index).step
    if length is None:  # twice a month
        return days, np.append(days[1:], local_time(future(times, 1)).to_numpy().astype("M8[D]"))
    if length >= WEEK and not isinstance(times, pd.PeriodIndex):
        days = days - (days - MONDAY) % WEEK
    return days, days + max(length // DAY, 1)
