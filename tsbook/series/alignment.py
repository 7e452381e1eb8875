"""Regressors brought into line with a series, by name and by date, and checked for repeats."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .arguments import as_floats
from .calendar import future, grid, is_regular, label
from .dates import as_times
from .errors import InputError, listed, shown
from .holidays import LONGEST_HOLIDAY, closes
from .limits import MAX_LENGTH, MAX_REGRESSORS
from .matching import is_dated, is_unlabelled, rows_at
from .seasons import calendar_of
from .timetable import DAY

NEAR = 25  # the longest lag, about a month of working days, at which a holiday is looked for


def with_regressors(y: pd.Series, regressors: Any, beside: Any = None) -> tuple[pd.Series, pd.DataFrame]:
    """A checked series, and its regressors as floats on the same index.

    A regressor may be missing wherever y is. It may also start late or end early, as one that is lagged
    or differenced does, and y then comes back missing at those times too. So it does where the lag
    has moved a holiday. ``beside`` is the series as the user gave it, so that rows without dates follow it
    when it has to be sorted.

    >>> with_regressors(pd.Series([5.0, 6.0, 8.0]), {"lagged": [None, 1, 2]})[0].tolist()
    [nan, 6.0, 8.0]
    """
    table = as_regressors(regressors, y.index, beside, y.notna().to_numpy())
    known = table.notna().to_numpy()
    before, after = ~np.maximum.accumulate(known), ~np.maximum.accumulate(known[::-1])[::-1]
    outside = ((before | after) & known.any(axis=0)).any(axis=1)
    if not known.all() and closes(y.index):
        inner = ~known & ~outside[:, None]
        outside |= np.any([_moved_holidays(y.isna().to_numpy(), gaps) for gaps in inner.T], axis=0)
    y = y.mask(outside) if outside.any() else y
    _refuse_gaps(
        table[y.notna().to_numpy()],
        "fill it in, or leave those times out of the fit with y.where(regressors.notna().all(axis=1))",
    )
    return y, table


def _moved_holidays(shut: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """A regressor's ``gaps`` if one lag explains them all, and otherwise none.

    ``x.shift(k)`` is missing k days after each holiday, and ``x.diff()`` one day after. So take the first
    gap that is not itself a holiday, and try its distance from each holiday as the lag.
    """
    holidays, others = np.flatnonzero(shut), np.flatnonzero(gaps & ~shut)
    lags = others[0] - holidays if len(others) else []
    return gaps & any(np.isin(others - lag, holidays).all() for lag in lags if abs(lag) <= NEAR)


def future_regressors(
    regressors: Any, past: pd.Index, times: pd.Index, names: list[str]
) -> tuple[pd.DataFrame, np.ndarray]:
    """The columns ``names`` at the ``times`` after ``past``, and how many times precede each of their rows.

    On working days, a date that a dated table passes over is a holiday, and later rows make up the number.

    >>> table = {"note": "sale", "b": [2], "a": [1]}
    >>> future_regressors(table, pd.RangeIndex(7), pd.RangeIndex(7, 8), ["a", "b"])[0]
         a    b
    7  1.0  2.0
    """
    table, h, ahead = named_columns(regressors, names), len(times), np.arange(len(times))
    if is_dated(table.index) and closes(past):
        calendar = calendar_of(past)
        longest = LONGEST_HOLIDAY * (1 if calendar.step == DAY else max(calendar.seasons[:1], default=1))
        days = future(past, 2 * h + longest)
        found = np.flatnonzero(rows_at(table.dropna(how="all").index, days, "the regressors") >= 0)[:h]
        if len(found) == h and np.diff(found, prepend=-1).max() <= longest + 1:
            times, ahead = days[found], found
    rows = as_regressors(table, times)
    _refuse_gaps(rows, "a forecast needs every future value, so fill it in")
    return rows, ahead


def named_columns(regressors: Any, names: list[str]) -> pd.DataFrame:
    """The columns ``names`` of any kind of table, in that order. What the others hold is never looked at."""
    table = as_table(regressors, names)
    if not set(names) <= set(_names(table)):
        table = _renamed(table, names, isinstance(regressors, pd.DataFrame | Mapping))
    found = _names(table)
    if absent := [name for name in names if name not in found]:
        raise InputError(
            f"The future regressors must have the columns {listed(names, 6)}, and {shown(absent[0])} is not "
            f"among {listed(found, 6) or 'them'}: use the fit's names, or an array with its columns in order."
        )
    _refuse_repeats([name for name in found if name in names])
    return table.iloc[:, [found.index(name) for name in names]].set_axis(names, axis=1)


def _renamed(table: pd.DataFrame, names: list[str], headed: bool) -> pd.DataFrame:
    """A table whose names run down the side, or which has none, with ``names`` across the top."""
    worded = table.index.dtype.kind == "O" and not isinstance(table.index, pd.PeriodIndex)
    if worded and set(names) <= set(map(str, table.index)):  # such as one row of a DataFrame
        return table.T.reset_index(drop=True) if table.shape[1] == 1 else table.T
    unnamed = isinstance(table.columns, pd.RangeIndex) and not headed
    if unnamed and table.shape == (len(names), 1) and is_unlabelled(table.index):
        table = table.T
    # A lone regressor that was fitted with no name cannot be mistaken for another.
    return (
        table.set_axis(names, axis=1)
        if table.shape[1] == len(names) and (unnamed or names == ["x1"])
        else table
    )


def as_regressors(
    regressors: Any, index: pd.Index, beside: Any = None, needed: np.ndarray | None = None
) -> pd.DataFrame:
    """Floats with text column names and a row for each time in ``index``, which is NaN if there was none.

    Rows with dates are matched by date, and rows without by position. Only the ``needed`` times, by
    default all, must have a row.
    """
    table = as_table(regressors)
    names = _names(table)
    if not 0 < len(names) <= MAX_REGRESSORS:
        raise InputError(f"regressors must have from 1 to {MAX_REGRESSORS} columns, not {len(names):,}.")
    _refuse_repeats(names)
    columns = [as_floats(table.iloc[:, j], f"The regressor {shown(name)}") for j, name in enumerate(names)]
    times, needed = table.index, np.ones(len(index), bool) if needed is None else needed
    if is_unlabelled(times) and isinstance(beside, pd.Series | pd.DataFrame) and len(beside) == len(times):
        rows = _rows_beside(beside.index, index)
    else:
        rows = _matching_rows(as_times(times), index, needed)
    if (lacking := (rows < 0) & needed).any():
        fitting = len(index), len(index if beside is None else beside)
        span = f"run from {label(times.min())} to {label(times.max())} and " if len(times) else ""
        raise InputError(
            f"The regressors are not aligned with the series, for they {span}have no row for "
            f"{label(index[lacking.argmax()])}: give them a row for each time from {label(index[0])} to "
            f"{label(index[-1])}"
            + (", or match by position with regressors.to_numpy()." if len(times) in fitting else ".")
        )
    # Row -1, which stands for none, is the last.
    return pd.DataFrame(
        np.vstack([np.column_stack(columns), np.full(len(names), np.nan)])[rows], index, names
    )


def as_table(regressors: Any, wanted: list[str] | None = None) -> pd.DataFrame:
    """Any kind of table as a DataFrame with the same names. Columns not ``wanted`` may be left out."""
    if isinstance(regressors, pd.DataFrame):
        return regressors
    try:
        if len(regressors) <= MAX_LENGTH and not isinstance(regressors, set | frozenset):
            columns = _columns(regressors)
            if columns is None:
                return pd.DataFrame(regressors)
            if wanted and set(wanted) <= set(map(str, columns)):
                columns = {name: column for name, column in columns.items() if str(name) in wanted}
            return pd.DataFrame([columns] if all(map(np.isscalar, columns.values())) else columns)
    except (ValueError, TypeError):
        pass
    raise InputError(
        "regressors must be a table with a row for each time and columns of equal length, "
        f"not {shown(regressors)}."
    )


def _columns(table: Any) -> dict[Any, Any] | None:
    """The columns by name, where the table keeps them so: a dict, a structured array, polars or Arrow."""
    if isinstance(table, Mapping):
        return dict(table)
    if isinstance(table, np.ndarray):
        return {name: table[name] for name in table.dtype.names} if table.dtype.names else None
    if (names := getattr(table, "column_names", getattr(table, "columns", None))) is not None:
        return {name: np.asarray(table[name]) for name in names}
    if not isinstance(table, pd.Series) and getattr(table, "name", None):
        return {table.name: np.asarray(table)}
    return None


def _names(table: pd.DataFrame) -> list[str]:
    return [f"x{name + 1}" if isinstance(table.columns, pd.RangeIndex) else str(name) for name in table]


def _refuse_repeats(names: list[str]) -> None:
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"Two regressors are called {shown(twice)}: give each its own name.")


def _refuse_gaps(table: pd.DataFrame, remedy: str) -> None:
    if len(gaps := np.argwhere(table.isna().to_numpy())):
        time, name = table.index[gaps[0, 0]], table.columns[gaps[0, 1]]
        raise InputError(f"The regressor {shown(name)} has a missing value at {label(time)}: {remedy}.")


def _rows_beside(given: pd.Index, index: pd.Index) -> np.ndarray:
    """Which row of the series, as it was given, went to each time in ``index``."""
    times = as_times(given)
    if len(times) == len(index) and is_regular(times):
        return np.arange(len(times))
    tidy, places = grid(times)
    return rows_at(tidy[places], index, "the series")


def _matching_rows(times: pd.Index, index: pd.Index, needed: np.ndarray) -> np.ndarray:
    """Which row of the regressors belongs to each time in ``index``, or -1."""
    dated = is_dated(times)
    if is_unlabelled(times) or dated and is_unlabelled(index):
        if len(times) != len(index):
            raise InputError(
                f"The regressors have {len(times):,} rows, but need {len(index):,}: "
                f"one for each time from {label(index[0])} to {label(index[-1])}."
            )
        return np.arange(len(index))
    rows = rows_at(times, index, "the regressors")
    if (rows[needed] < 0).any() and dated and len(times) > 1 and not is_regular(times):
        # The series' own dates may have been tidied, as when a weekend moves a pay day.
        with contextlib.suppress(InputError):
            tidy, places = grid(times)
            rows = np.where(rows < 0, rows_at(tidy[places], index, "the regressors"), rows)
    return rows
