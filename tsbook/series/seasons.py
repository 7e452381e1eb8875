"""One rule for time: with dates, a value's place in its season comes from its date.

That is the hour of the local day, the weekday, the week of the year or the month, and never the number of
the row. So the rule holds across summer time, holidays and years of 53 weeks, and for any later dates.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..display.timeline import period_starts
from .arguments import whole
from .calendar import first_step, grid, is_regular, months_apart
from .errors import InputError
from .limits import MAX_PERIOD
from .timetable import DAY, MONDAY, WEEK, OpeningHours, timetable

Count = Callable[[pd.Index], np.ndarray]  # from times to whole numbers that rise by one with each step
YEAR = 365.2425  # days


class Calendar(NamedTuple):
    """What the times of a regular index imply."""

    number: Count  # a season starts where the number is a multiple of its length
    seasons: tuple[int, ...] = ()  # their lengths in observations, the shortest first
    step: np.timedelta64 | None = None  # the shortest interval, unless the times go by months
    closes: bool = False  # whether it passes over nights or weekends, and so can have holidays


def calendar_of(index: pd.Index) -> Calendar:
    """The calendar of a regular index.

    >>> calendar_of(pd.bdate_range("2024-01-01", periods=30)).seasons
    (5,)
    """
    index = index if is_regular(index) else grid(index)[0]
    if isinstance(index, pd.RangeIndex):
        # Row labels start at 0, and times that somebody has named start at 1.
        return Calendar(partial(_numbers, index.step, index.name is not None))
    if months := months_apart(index):
        return Calendar(partial(_months, months), (12 // months,) if months < 12 and not 12 % months else ())
    if isinstance(index, pd.DatetimeIndex) and (found := timetable(index)):
        if not isinstance(found, OpeningHours):
            return Calendar(found.number, (24,))
        intervals = np.diff(found.slots, append=found.slots[0] + WEEK)
        seasons = _within_limit(found.season, len(found.slots))
        return Calendar(found.number, seasons, intervals.min(), intervals.min() < intervals.max())
    if len(index) == 1 and getattr(index, "freq", None) is None:
        return Calendar(partial(_numbers, 1, 0) if index.dtype.kind == "f" else partial(_steps, DAY))
    start, end = first_step(index)
    if index.dtype.kind == "f":
        return Calendar(partial(_numbers, end - start, 0))
    step = (end.start_time - start.start_time if isinstance(start, pd.Period) else end - start).to_numpy()
    if step >= 0.95 * DAY.astype("m8[h]"):  # the day on which the clocks change has 23 or 25 hours
        days = round(step / DAY)
        seasons = {1: (7, 365), 7: (52,), 14: (26,), 28: (13,)}.get(days, ())
        return Calendar(partial(_steps, days * DAY), seasons, days * DAY)
    hour, minute = np.timedelta64(1, "h"), np.timedelta64(1, "m")
    day, week, *shorter = (0 if cycle % step else int(cycle // step) for cycle in (DAY, WEEK, hour, minute))
    return Calendar(partial(_steps, step), _within_limit(day, week) or _within_limit(*shorter)[:1], step)


def _within_limit(*lengths: int) -> tuple[int, ...]:
    return tuple(length for length in dict.fromkeys(lengths) if 1 < length <= MAX_PERIOD)


def local_time(times: pd.Index) -> pd.DatetimeIndex:
    """What the local clock shows at each time, or at the start of each period."""
    return period_starts(times) if isinstance(times, pd.PeriodIndex) else times.tz_localize(None)


def _numbers(step: float, first: int, times: pd.Index) -> np.ndarray:
    return np.floor(np.asarray(times) / step + 1e-6).astype(int) - first


def _months(step: int, times: pd.Index) -> np.ndarray:
    if isinstance(times, pd.PeriodIndex) and times.freqstr.startswith("Q") and step == 3:
        return times.asi8  # a fiscal year's first quarter need not start in January
    return np.asarray(12 * (times.year - 1970) + times.month - 1, int) // step


def _steps(step: np.timedelta64, times: pd.Index) -> np.ndarray:
    elapsed = times.to_numpy() if times.dtype.kind == "m" else local_time(times).to_numpy() - MONDAY
    return elapsed // step


def season_length(index: pd.Index) -> int:
    """Observations in the shortest season of a regular index (12 for months), or 1 if it has none."""
    return (*calendar_of(index).seasons, 1)[0] if len(index) else 1


def as_period(index: pd.Index, period: int | None) -> int:
    """The ``period`` that the user gave, checked, or else the one that the dates imply, which may be 1."""
    if period is None:
        return season_length(index)
    period = whole(period, "period", 1, MAX_PERIOD)
    if period == 1 or _is_a_year(calendar := calendar_of(index), period):
        return period
    return int(open_steps(calendar, period))


def needed_period(index: pd.Index, period: float | None) -> float:
    """The same for a method that must have a season. A given ``period`` is not checked, and may be 52.18."""
    if period is None and season_length(index) == 1:
        raise InputError("The series' index shows no season; give its length, as in period=12 for months.")
    return season_length(index) if period is None else period


def open_steps(calendar: Calendar, period: float) -> float:
    """How many open times a period holds, if it is a day, a week or a year counted with the closed ones.

    So on working days 7 gives 5, and 365.25 gives 260.9. Any other period is taken to count open times.
    """
    if not (calendar.closes and calendar.seasons and calendar.step is not None):
        return period
    day, week = float(DAY / calendar.step), calendar.seasons[-1]
    if _is_a_year(calendar, period):
        return YEAR * week / 7
    return {day: calendar.seasons[0], 7 * day: week}.get(period, period)


def _is_a_year(calendar: Calendar, period: float) -> bool:
    """Whether so many days or weeks are meant as a year, which is not a whole number of either."""
    days = 0 if calendar.step is None else calendar.step / DAY
    return days in (1, 7, 14, 28) and 364 + (days == 1) <= period * days < 366


def phases(index: pd.Index, times: pd.Index, period: float) -> np.ndarray:
    """How far through a season each of ``times`` is, on the calendar of ``index``. January is at 1/12."""
    calendar = calendar_of(index)
    if times.dtype.kind != "m" and _is_a_year(calendar, period):
        return (local_time(times).to_numpy() - np.datetime64("1970-01-01")) / DAY / YEAR % 1
    # A whole day or week goes by the clock, closed times and all.
    if calendar.step is not None and open_steps(calendar, period) != period:
        return (_steps(calendar.step, times) + 1) % period / period
    return (calendar.number(times) + 1) % period / period


def season_count(index: pd.Index, period: int, values: np.ndarray | None = None) -> Count:
    """Numbers the times so that those a season apart differ by ``period``, and each season starts at 0.

    The hour that is repeated in autumn, a 53rd week and 29 February share their number with a neighbour.

    A week's label may be its first day or its last, so dates alone do not say which weeks of different
    years belong together. By default they are ISO weeks. Given the series' ``values``, the year is cut at
    whichever day makes its weeks most alike, which keeps the week of a fixed holiday in one place.
    """
    calendar = calendar_of(index)
    if index.dtype.kind == "m" or not _is_a_year(calendar, period):
        return calendar.number
    if period != 52:
        return partial(_parts_of_years, period, 0)
    cuts: list[Count] = [_iso_weeks, *(partial(_parts_of_years, 52, shift) for shift in range(7))]
    if values is None:
        return cuts[0]
    y = pd.Series(values)
    detrended = y - y.rolling(53, center=True, min_periods=1).mean()

    def unexplained(cut: Count) -> float:
        return round((detrended - detrended.groupby(cut(index) % 52).transform("mean")).var() / y.var(), 9)

    return min(cuts, key=unexplained) if y.var() > 0 else cuts[0]


def _iso_weeks(times: pd.Index) -> np.ndarray:
    dates = local_time(times).isocalendar()
    return 52 * dates["year"].to_numpy(int) + dates["week"].to_numpy(int) - 1


def _parts_of_years(parts: int, shift: int, times: pd.Index) -> np.ndarray:
    dates = local_time(times) - shift * DAY
    day = dates.day_of_year - 1 - (dates.is_leap_year & (dates.day_of_year > 59))
    return parts * np.asarray(dates.year, int) + np.asarray(day) // (365 // parts)
