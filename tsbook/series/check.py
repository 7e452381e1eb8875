"""The one check of a series, behind every public function that takes one."""

import os
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from .arguments import as_floats
from .calendar import is_regular, label, regular
from .dates import as_times
from .errors import InputError, listed, shown
from .holidays import open_times, unbroken
from .limits import MAX_MAGNITUDE

SeriesLike: TypeAlias = pd.Series | pd.DataFrame | np.ndarray | Sequence[float]


def as_series(y: SeriesLike, *, least: int = 2, missing: bool = False, constant: bool = False) -> pd.Series:
    """A copy of ``y`` as floats on a regular index, with at least ``least`` observed values.

    ``missing`` and ``constant`` say whether the caller can work with gaps and with a constant series.
    One that cannot work with gaps gets the series less its missing ends and its holidays.

    >>> as_series([3, None, 5], missing=True).to_dict()
    {0: 3.0, 1: nan, 2: 5.0}
    """
    if isinstance(y, str | os.PathLike):
        raise InputError(
            f"The series must be numbers, not the text {shown(str(y))}: "
            "ts.read_series reads a file, and ts.load one of the book's series."
        )
    if isinstance(y, pd.DataFrame):
        if y.shape[1] != 1:
            names = f" ({listed(y.columns)})" if y.shape[1] else ""
            raise InputError(
                f"The table has {y.shape[1]} columns{names}: choose one, as in table[name], "
                "or let ts.read_series(table) find its dates."
            )
        y = y.iloc[:, 0]
    values = as_floats(y, "The series")
    if isinstance(y, pd.Series):
        series = pd.Series(values, as_times(y.index).view(), name=y.name, copy=False)
        if not is_regular(series.index):
            _check_row_labels(y.index, series.index)
            series = regular(series)
        series = open_times(series) if series.hasnans else series
    else:
        name = getattr(y, "name", None)  # polars has named columns too
        series = pd.Series(values, name=name if isinstance(name, str) and name else None, copy=False)

    series = series if missing else unbroken(series)
    values = series.to_numpy()
    gaps = np.isnan(values)
    observed = values[~gaps]
    if len(observed) < least:
        has = f"has only {len(observed)}" if len(observed) else "is empty"
        has = "has only missing values" if len(values) and not len(observed) else has
        noun = "observation" if least == 1 else "observations"
        raise InputError(f"This needs at least {least:,} {noun}, and the series {has}: give a longer one.")
    if not missing and len(observed) < len(values):
        count, first = int(gaps.sum()), label(series.index[gaps.argmax()])
        which = (
            f"a missing value at {first}" if count == 1 else f"{count:,} missing values, the first at {first}"
        )
        # A random walk fills a gap along a straight line, even where the series has no row for it.
        raise InputError(
            f"The series has {which}, and this needs every value: "
            "use a stretch with no gaps, or fill them, as with ts.fit(y, (0, 1, 0), mean=False).filled."
        )
    if not constant and len(observed):
        spread = observed.max() - observed.min()
        if spread == 0:
            raise InputError(
                f"The series is constant (every value is {observed[0]:g}), so there is nothing to model: "
                "check that it is the column you meant."
            )
        if spread < 1 / MAX_MAGNITUDE:
            raise InputError(f"The series varies by only {spread:.3g}: multiply it up to larger units.")
    return series


def _check_row_labels(given: pd.Index, times: pd.Index) -> None:
    """An unnamed integer index is row labels. Where taking it as times would move the rows, ask."""
    if given.name is None and given.dtype.kind in "iu" and times.dtype.kind in "iu":
        steps = np.unique(np.diff(times.to_numpy(np.int64)))
        if len(steps) > 1 or (steps <= 0).any():
            raise InputError(
                f"The index ({listed(given, 4)}) could be times, or the row labels that sorting or filtering "
                "a table leaves. To take the values in their present order, pass y.to_numpy(). If the labels "
                'are times, say so with y.rename_axis("time").'
            )
