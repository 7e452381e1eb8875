"""Dated values as an evenly spaced series. ``as_series`` knows the calendar; this adds the file's lines."""

import numpy as np
import pandas as pd

from ..series.check import as_series
from ..series.errors import InputError
from .column import Column
from .questions import question


def evenly_spaced(y: pd.Series, dates: Column) -> pd.Series:
    """``y`` oldest first, with skipped dates as missing values. ``dates`` has the same rows."""
    y = y.rename_axis(dates.name or "time")  # whole numbers with no name would be taken for row labels
    filled = np.flatnonzero(y.notna())
    whole = _regular(y)
    own = whole if len(filled) == len(y) else _regular(y.iloc[filled])
    if whole is None and own is None:
        raise _uneven(y.iloc[filled], dates.take(filled.tolist()))
    _check_no_stray(y.index[filled], dates.take(filled.tolist()) if len(filled) < len(y) else dates)
    if own is None or whole is not None and _keeps_the_beat(whole, own, y):
        return _coarsest(whole)
    # The empty rows are strays, such as dividend days, except for those that continue the series.
    first, last = y.index[filled].min(), y.index[filled].max()
    ordered = y.sort_index()
    for outside in (ordered[ordered.index < first].iloc[::-1], ordered[ordered.index > last]):
        for row in range(min(len(outside), 12)):
            longer = _regular(pd.concat([y.iloc[filled], outside.iloc[[row]]]))
            if longer is not None and len(longer) == len(own) + 1 and set(own.index) <= set(longer.index):
                own, filled = longer, np.append(filled, np.flatnonzero(y.index == outside.index[row])[0])
    return _coarsest(own)


def _regular(y: pd.Series) -> pd.Series | None:
    try:
        return as_series(y, least=1, missing=True, constant=True) if y.index.is_unique else None
    except InputError:
        return None


def _keeps_the_beat(whole: pd.Series, own: pd.Series, y: pd.Series) -> bool:
    """Whether the empty rows are missing values: they bring no gaps, and do not outnumber the steps."""
    span = len(whole.loc[whole.first_valid_index() : whole.last_valid_index()])
    bring_gaps = len(whole) - len(y) > len(own) - y.count()
    outnumber = span >= 2 * len(own) - 1 and y.count() >= 5
    return span <= len(own) or not (bring_gaps or outnumber)


def _counts(times: pd.Index) -> np.ndarray:
    return np.asarray(getattr(times, "asi8", times), float)


def _uneven(y: pd.Series, dates: Column) -> InputError:
    order = np.argsort(_counts(y.index), kind="stable")
    steps = np.diff(_counts(y.index)[order])
    if not steps.all():
        a, b = (dates.at(row) for row in order[steps.argmin() :][:2])
        return InputError(f"The same time is given by {a} and {b}: correct it, or keep one value for each.")
    # The step to name is one far too long, or else the furthest from a whole number of the usual step.
    sizes = steps / np.median(steps) if len(steps) else steps
    oddness = np.where(sizes > 20, sizes, np.abs(sizes - np.maximum(sizes.round(), 1)))
    ends = " to ".join(dates.at(row) for row in order[np.argmax([*oddness, -1]) :][:2])
    doubt = f"The times are not evenly spaced, or skip more than the limit, as from {ends}"
    return question(f"{doubt}. Correct the date, or take the rows in order", "time", [False])


def _check_no_stray(times: pd.Index, dates: Column) -> None:
    """Refuse a lone date that is out of order and outside the span of the rest: it is a slip."""
    counts = _counts(times)
    if times.is_monotonic_increasing or times.is_monotonic_decreasing or len(times) < 6:
        return
    for row in (int(counts.argmin()), int(counts.argmax())):
        rest = np.delete(counts, row)
        steps = np.diff(rest)
        if steps.min() * steps.max() > 0 and np.abs(rest - counts[row]).min() > 1.5 * abs(np.median(steps)):
            raise InputError(
                f"The date {dates.at(row)} is out of order and apart from all the others: "
                "correct it, or sort the rows if it is right."
            )


def _coarsest(y: pd.Series) -> pd.Series:
    """Dates whole months apart as months, quarters or plain years, in an index named for what it counts."""
    index = y.index
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        is_years = index.dtype.kind == "i" and 1000 <= index[0] < 3000
        return y.rename_axis("year" if is_years else index.name)
    # Days, since the timestamps of pandas 2 reach back only to 1677.
    periods = index if isinstance(index, pd.PeriodIndex) else index.tz_localize(None).to_period("D")
    starts = periods.asfreq("D", "start")
    months, *others = np.unique(np.diff(12 * starts.year + starts.month)).tolist() or [0]
    four_weekly = (starts[-1] - starts[0]).n < 30.4 * months * (len(y) - 1) - 4.5
    if others or not months or four_weekly:
        return y.rename_axis("date")
    if months % 12 == 0:
        return y.set_axis(pd.RangeIndex(index[0].year, index[-1].year + 1, months // 12, name="year"))
    name = "quarter" if months == 3 else "month"
    return y.set_axis(starts.asfreq(name[0].upper()).rename(name))
