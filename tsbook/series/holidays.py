"""Times at which there is nothing to observe: empty ends, nights and weekends, and holidays.

A holiday is a missing value. A method that can leave a value out does so. A method that needs an unbroken
run steps over it, so that Tuesday follows Friday.
"""

import contextlib

import numpy as np
import pandas as pd

from .calendar import future, regular
from .errors import InputError
from .seasons import calendar_of, season_length

LONGEST_HOLIDAY = 10  # working days in a row; a longer run of missing values is a gap


def trimmed(y: pd.Series) -> pd.Series:
    """From the first value that was observed to the last."""
    seen = np.flatnonzero(~np.isnan(y.to_numpy()))
    return y if len(seen) in (0, len(y)) else y.iloc[seen[0] : seen[-1] + 1]


def closes(index: pd.Index) -> bool:
    """Whether a regular index is of working days or opening hours, and so can have holidays."""
    return isinstance(index, pd.DatetimeIndex) and calendar_of(index).closes


def open_times(y: pd.Series) -> pd.Series:
    """A regular series in which blank nights or weekends are treated like nights or weekends with no rows."""
    if not isinstance(y.index, pd.DatetimeIndex):
        return y
    span = trimmed(y)
    if span.count() < 0.97 * len(span) and len(span) >= 2 * season_length(y.index):
        with contextlib.suppress(InputError):
            rows = regular(span.dropna())
            if len(rows) < 0.97 * len(span) and closes(rows.index):
                later = future(rows.index, len(y.loc[rows.index[-1] :]))
                return regular(rows.reindex(rows.index.append(later[later <= y.index[-1]])))
    return y


def unbroken(y: pd.Series) -> pd.Series:
    """A regular series without its empty ends and its holidays. With any other gap, only the ends go.

    >>> week = pd.Series([None, 1, None, 3, 4], pd.bdate_range("2023-07-03", periods=5))
    >>> unbroken(week).index.day.tolist()
    [4, 6, 7]
    """
    y = trimmed(y)
    if not y.hasnans or not y.count() or not closes(y.index):
        return y
    rows, days = y.dropna(), y.index.tz_localize(None).normalize()
    open_on = days[y.notna()].unique()
    if np.diff(days.unique().get_indexer(open_on)).max(initial=0) > LONGEST_HOLIDAY + 1:
        return y
    if not isinstance(y.index.freq, pd.offsets.BDay):
        return rows
    # A frequency that knows the holidays keeps the days unbroken wherever they go next.
    known = [*(y.index.freq.holidays or ()), *days.difference(open_on)]
    week = y.index.freq.weekmask or "Mon Tue Wed Thu Fri"
    return rows.set_axis(pd.DatetimeIndex(rows.index, freq=pd.offsets.CDay(weekmask=week, holidays=known)))
