"""Rows with no value that fall between the evenly spaced ones, as dividend days do among prices."""

import contextlib

import numpy as np
import pandas as pd

from ...series.calendar import grid
from ...series.errors import InputError

_FEWEST = 5  # values that must share a longer step before a table's own step is overruled
_REACH = 12  # empty rows tried at each end; further ones are dropped


def on_the_beat(times: pd.Index, filled: np.ndarray) -> list[int] | None:
    """The rows to keep, where the rows that are ``filled`` have a step of their own. None keeps them all."""
    kept = np.flatnonzero(filled).tolist()
    if len(kept) in (0, 1, len(times)):
        return None
    try:
        places = grid(times)[1]
    except InputError:
        return _with_ends(times, kept)
    try:
        own = len(grid(times[filled])[0])
    except InputError:
        return None
    first, last = places[filled].min(), places[filled].max()
    span = last - first + 1
    skipped = span - np.count_nonzero((first <= places) & (places <= last))
    # The empty rows are strays if they bring gaps of their own, or outnumber the steps between the values.
    strays = skipped > own - len(kept) or span >= 2 * own - 1 and len(kept) >= _FEWEST
    return _with_ends(times, kept) if span > own and strays else None


def _with_ends(times: pd.Index, kept: list[int]) -> list[int]:
    """Add the empty rows that continue the series at either end, which are missing values and not strays."""
    try:
        index = grid(times[kept])[0]
    except InputError:  # the calendar will say why, with the line
        return kept
    ends = times[kept].min(), times[kept].max()
    order = times.argsort()
    before, after = order[times[order] < ends[0]][::-1], order[times[order] > ends[1]]
    for row in [*before[:_REACH], *after[:_REACH]]:
        with contextlib.suppress(InputError):
            longer = grid(times[[*kept, row]])[0]
            one_more = type(longer) is type(index) and len(longer) == len(index) + 1
            if one_more and index.isin(longer).all() and times[row] in longer[[0, -1]]:
                kept, index = [*kept, int(row)], longer
    return sorted(kept)
