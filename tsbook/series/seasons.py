"""The length of a series' season, and each time's place in it."""

import numpy as np
import pandas as pd

from .arguments import whole
from .calendar import season_length
from .errors import InputError
from .limits import MAX_PERIOD
from .summer_time import check_daily_season


def period_of(index: pd.Index, period: float | None) -> float:
    """The ``period`` that the user gave, unchecked, or else the one that the dates imply."""
    length = season_length(index) if period is None else period
    if period is None and length == 1:
        raise InputError("The series' index shows no season; give its length, as in period=12 for months.")
    check_daily_season(index, length)
    return length


def season_numbers(index: pd.Index, period: int) -> np.ndarray:
    """Each time's place in the period, from 1: its month or quarter if it has one."""
    first = 1
    dated = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    if dated and (index[1].month - index[0].month) % 12 * period == 12 and period == season_length(index):
        first = {12: index[0].month, 4: index[0].quarter}.get(period, 1)
    return (np.arange(len(index)) + first - 1) % period + 1


def as_period(index: pd.Index, period: int | None) -> int:
    """The ``period`` that the user gave, checked, or else the one that the dates imply, which may be 1."""
    return season_length(index) if period is None else whole(period, "period", 1, MAX_PERIOD)
