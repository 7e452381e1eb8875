"""A series with newer values put on its end."""

from typing import Any

import numpy as np
import pandas as pd

from .arguments import as_floats
from .calendar import future, label
from .check import as_series
from .dates import as_times
from .errors import InputError


def appended(y: pd.Series, new: Any) -> pd.Series:
    """A checked series and then ``new``. Values with times keep them, and the others take the next in turn.

    >>> appended(pd.Series([5.0, 6.0], [2001, 2002]), pd.Series([8], [2004])).to_dict()
    {2001: 5.0, 2002: 6.0, 2003: nan, 2004: 8.0}
    """
    if isinstance(new, pd.DataFrame) and new.shape[1] == 1:
        new = new.iloc[:, 0]
    values = as_floats([new] if np.isscalar(new) else new, "new_values")
    if not len(values):
        raise InputError("new_values is empty: pass at least one value.")
    counted = not isinstance(new, pd.Series) or _is_count(new.index)
    times = None if counted else as_times(new.index)
    if times is None or _is_count(y.index) and times.dtype.kind != "i":
        times = future(y.index, len(values))
    elif isinstance(y.index, pd.PeriodIndex) and isinstance(times, pd.DatetimeIndex):
        times = times.tz_localize(None).to_period(y.index.freq.base)
    try:
        follows = (times > y.index[-1]).all()
    except (TypeError, ValueError):  # times of another kind
        follows = False
    if not follows:
        raise InputError(
            f"The series ends at {label(y.index[-1])}, and the new values start at {label(times.min())}. "
            "Pass only later ones, with times of the same kind, or new_values.to_numpy() to add them in turn."
        )
    if isinstance(times, pd.DatetimeIndex) and times.tz:
        times = times.tz_convert(y.index.tz)
    return as_series(
        pd.concat([y, pd.Series(values, times.rename(y.index.name))]).rename(y.name), missing=True
    )


def _is_count(index: pd.Index) -> bool:
    return index.equals(pd.RangeIndex(len(index)))
