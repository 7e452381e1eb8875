"""Finding one series' times among another's. A label stands for the period that it falls in."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from .arguments import as_floats
from .calendar import future, label, months_apart, regular
from .check import SeriesLike, as_series
from .dates import as_times
from .errors import InputError
from .limits import FEW_GAPS
from .seasons import calendar_of, local_time
from .timetable import DAY, WEEK


def is_dated(index: pd.Index) -> bool:
    return isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)


def is_unlabelled(index: pd.Index) -> bool:
    """Whether the index is the 0, 1, ... that pandas gives to values that have none."""
    return index.dtype.kind == "i" and index.name is None and index.equals(pd.RangeIndex(len(index)))


def rows_at(times: pd.Index, index: pd.Index, whose: str) -> np.ndarray:
    """For each time of a regular ``index``, its place among ``times``, or -1.

    A time that is not there as it stands is looked for by its period, so that a month is the same whether
    it is dated at its start, at its end, or as a period.

    >>> months = pd.period_range("2020-01", "2020-03", freq="M")
    >>> rows_at(pd.to_datetime(["2020-02-29", "2020-01-31"]), months, "x")
    array([ 1,  0, -1])
    """
    if times.dtype.kind == index.dtype.kind == "f":
        times, index = (each.map(lambda time: float(f"{time:.12g}")) for each in (times, index))
    rows = _places(times, index, whose)
    if len(index) > 2 and is_dated(times) and not times.equals(index):
        _refuse_finer(times, index, whose)
    if (rows >= 0).all() or not (unit := _unit(index, times)):
        return rows
    periods = _periods(times, unit)
    alone = np.flatnonzero(~periods.duplicated(keep=False))
    found = np.append(alone, -1)[_places(periods[alone], _periods(index, unit), whose)]
    return np.where(rows < 0, found, rows)


def _refuse_finer(times: pd.Index, index: pd.Index, whose: str) -> None:
    """No one day of a daily table stands for its month, even if the month is dated on that day."""
    unit = None
    with suppress(InputError):  # a few future times need not show their calendar
        unit = _unit(index, index)
    if unit and (wanted := _periods(index, unit)).is_unique:
        periods = _periods(times, unit)
        shared = wanted.isin(periods[periods.duplicated()])
        if shared.sum() > wanted.isin(periods).sum() / 2:  # summer time alone can put two rows in a day
            raise InputError(
                f"There are several rows in {whose} for the period of {label(index[shared.argmax()])}: total "
                'or average them over the periods of the series, as with .resample("MS").mean() for months.'
            )


def _places(times: pd.Index, index: pd.Index, whose: str) -> np.ndarray:
    if not times.is_unique:
        again = label(times[times.duplicated()][0])
        raise InputError(f"There is more than one row for {again} in {whose}: keep one for each time.")
    return times.get_indexer(index)


def _unit(index: pd.Index, times: pd.Index) -> Any:
    """The period for which a label stands, if both kinds of label can be put in periods."""
    years = [
        each.dtype.kind == "i" and len(each) and 1000 <= each.min() <= each.max() < 3000
        for each in (index, times)
    ]
    if not all(is_dated(each) or are_years for each, are_years in zip((index, times), years, strict=True)):
        return None
    if any(years):
        return "Y"
    if isinstance(times, pd.PeriodIndex) and not isinstance(index, pd.PeriodIndex):
        return times.freq.base
    if isinstance(index, pd.PeriodIndex):
        return index.freq.base
    if months := months_apart(index):
        return {3: "Q", 12: "Y"}.get(months, "M")
    step = calendar_of(index).step
    return None if step is not None and step < DAY else "W" if step is not None and step >= WEEK else "D"


def _periods(times: pd.Index, unit: Any) -> pd.PeriodIndex:
    if isinstance(times, pd.PeriodIndex):
        return times.asfreq(unit)
    if is_dated(times):
        return local_time(times).to_period(unit)
    return pd.PeriodIndex.from_ordinals(np.asarray(times) - 1970, freq="Y")


def paired(x: SeriesLike, y: SeriesLike) -> tuple[pd.Series, pd.Series]:
    """Two pandas Series are matched by time, over the times that they share; anything else by position."""
    first, second = as_series(x, missing=True), as_series(y, missing=True)
    dated: list[Any] = [given for given in (x, y) if isinstance(given, pd.Series | pd.DataFrame)]
    if len(dated) == 1 and len(x) == len(y):  # values with no dates take those of the other's rows
        times = dated[0].index
        first, second = (
            series if given is dated[0] else as_series(series.set_axis(times), missing=True)
            for given, series in ((x, first), (y, second))
        )
    if len(dated) == 2:
        places = rows_at(second.index, first.index, "y")
        shared = np.flatnonzero(places >= 0)
        if len(shared) < 2 or np.any(np.diff([shared, places[shared]]) != 1):
            raise InputError(
                "x and y must share a run of times, at the same spacing: give them the same kind of dates, "
                "or pass x.to_numpy() to match their values by position."
            )
        first, second = first.iloc[shared], second.iloc[places[shared]]
    if len(first) != len(second):
        raise InputError(
            f"x has {len(first):,} values and y has {len(second):,}: cut them to the same times, "
            "or pass two pandas Series, which are matched by time."
        )
    return first, second


def appended(y: pd.Series, new: Any, next_times: Callable[[int], pd.Index]) -> pd.Series:
    """A checked series and then ``new``. Values with times keep them, and the others take the next in turn.

    >>> y = pd.Series([5.0, 6.0], range(2001, 2003))
    >>> appended(y, pd.Series([8], [2004]), lambda h: future(y.index, h)).to_dict()
    {2001: 5.0, 2002: 6.0, 2003: nan, 2004: 8.0}
    """
    if isinstance(new, pd.DataFrame) and new.shape[1] == 1:
        new = new.iloc[:, 0]
    values = as_floats([new] if np.isscalar(new) else new, "new_values")
    if not len(values):
        raise InputError("new_values is empty: pass at least one value.")
    times = as_times(new.index) if isinstance(new, pd.Series) and not is_unlabelled(new.index) else None
    if times is None or is_unlabelled(y.index) and times.dtype.kind != "i":
        return pd.concat([y, pd.Series(values, next_times(len(values)))]).pipe(_checked, y)
    # The new values may fill empty rows at the end of the series, and may pass over some times.
    last = y.index.get_loc(y.last_valid_index())
    ahead = future(y.index[: last + 1], len(y) - last + 2 * len(values) + FEW_GAPS)
    rows = rows_at(times, ahead, "new_values")
    if not np.isin(np.flatnonzero(~np.isnan(values)), rows).all() or (rows < 0).all():
        raise InputError(
            f"The series ends at {label(y.index[last])}, and the new values start at {label(times.min())}. "
            "Pass only the next ones, with times of the same kind, or new_values.to_numpy() to add them "
            "in turn."
        )
    later = pd.Series(np.append(values, np.nan)[rows], ahead).iloc[: np.flatnonzero(rows >= 0)[-1] + 1]
    return pd.concat([y.iloc[: last + 1], later]).pipe(_checked, y)


def _checked(longer: pd.Series, y: pd.Series) -> pd.Series:
    return regular(longer.rename(y.name).rename_axis(y.index.name))
