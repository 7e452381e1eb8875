"""Two series on the same times."""

from typing import Any

import numpy as np
import pandas as pd

from .check import SeriesLike, as_series
from .errors import InputError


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
        places = second.index.get_indexer(first.index)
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
