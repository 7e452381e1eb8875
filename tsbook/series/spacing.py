"""How dates are spaced: by the clock, by days, weeks or months, or by a timetable."""

import contextlib
from collections.abc import Callable

import numpy as np
import pandas as pd

from .errors import InputError
from .timetable import DAY, ZONES, in_utc, opening_hours, timetable, wall_clock

# An evenly spaced index, and the place on it of each of the times that it was made from.
Grid = tuple[pd.Index, np.ndarray]
# Takes increasing whole numbers to their step, and to how many steps each is from the first, or refuses them.
Spread = Callable[[np.ndarray], tuple[int, np.ndarray]]

# The zones in which midnight falls on the day before in UTC, in summer or all year.
EAST = ["Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Adelaide", *ZONES[2:]]
_DAY_NAMES = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def keeps_its_freq(index: pd.DatetimeIndex | pd.TimedeltaIndex) -> bool:
    """pandas 2 can leave a ``freq`` on times that no longer have it, as after ``where`` or ``tz_convert``."""
    if not pd.__version__.startswith("2.") or len(index) < 2:
        return True
    if isinstance(index.freq, pd.offsets.Tick) and (np.diff(index.values) == pd.Timedelta(index.freq)).all():
        return True
    if isinstance(index, pd.TimedeltaIndex):
        return False
    wall = index.tz_localize(None)
    return wall.equals(pd.date_range(wall[0], periods=len(wall), freq=index.freq, unit=wall.unit))


def date_grid(times: pd.DatetimeIndex, spread: Spread) -> Grid:
    """The grid of increasing dates: their timetable's if they keep to one, or else an even one."""
    try:
        even = _even(local_midnights(times), spread)
    except InputError:
        if (found := timetable(times)) is None:
            raise
    else:
        # Hours that are missing every day are closed. Too few days, or many other gaps, leave that in doubt.
        gappy = len(times) < 0.97 * len(even[0]) and times[-1] - times[0] > 2.5 * DAY.astype("m8[h]")
        if not (found := opening_hours(times) if gappy else None) or len(times) < 0.85 * len(
            found.between(times)
        ):
            return even
    index = found.between(times)
    places = index.get_indexer(times, "nearest")
    # A timetable that never closes is an even grid after all.
    with contextlib.suppress(InputError):
        filled, moved = _even(index, spread)
        if len(index) >= 0.97 * len(filled):
            return filled, moved[places]
    return index, places


def local_midnights(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Times in UTC that are all midnight in a zone with summer time, on its dates. Others stay as they are.

    >>> stored = pd.to_datetime(["2023-03-26 00:00", "2023-03-26 23:00", "2023-03-27 23:00"])
    >>> local_midnights(stored).day.tolist()
    [26, 27, 28]
    """
    own = times.tz_localize(None)
    if not in_utc(times) or len(times) < 3 or (own - own.normalize()).nunique() != 2:
        return times
    for zone in EAST:
        if (wall := wall_clock(times, zone)).is_normalized:
            return wall if times.tz is None else times.tz_convert(zone)
    return times


def clock_grid(times: pd.DatetimeIndex | pd.TimedeltaIndex, spread: Spread) -> Grid:
    step, places = spread(times.asi8)
    make = pd.date_range if isinstance(times, pd.DatetimeIndex) else pd.timedelta_range
    return make(
        times[0], periods=places[-1] + 1, freq=pd.Timedelta(step, times.unit), unit=times.unit
    ), places


def _even(times: pd.DatetimeIndex, spread: Spread) -> Grid:
    if len(times) == 1:
        return times, np.zeros(1, int)
    # Days and months go by the wall clock, so a change to summer time is no irregularity.
    wall = times.tz_localize(None)
    days = wall.to_numpy().astype("M8[D]")
    same_hour = np.ptp((wall - wall.normalize()).asi8) == 0
    if not same_hour and (np.ptp(np.diff(times.asi8)) == 0 or (days[1:] == days[:-1]).any()):
        return clock_grid(times, spread)
    start = wall[0] if same_hour else wall[0].normalize()
    index, places = _months(days, start, spread) or _weeks(days, start, spread) or _days(days, start, spread)
    if times.tz is None or isinstance(index, pd.PeriodIndex):
        return index, places
    try:
        return pd.date_range(index[0], periods=len(index), freq=index.freq, tz=times.tz), places
    except Exception:  # the hour is skipped or repeated on some day; which error says so varies with pandas
        return index, places


def _months(days: np.ndarray, start: pd.Timestamp, spread: Spread) -> Grid | None:
    months = days.astype("M8[M]")
    intervals = np.diff(days).astype(int)
    if (months[1:] == months[:-1]).any():
        return None
    first, last = months.astype("M8[D]"), (months + 1).astype("M8[D]") - 1
    anchors = {
        pd.offsets.MonthBegin: first,
        pd.offsets.MonthEnd: last,
        pd.offsets.BMonthBegin: np.busday_offset(first, 0, "forward"),
        pd.offsets.BMonthEnd: np.busday_offset(last, 0, "backward"),
    }
    anchor = next((offset for offset, dates in anchors.items() if (dates == days).all()), None)
    same_day = np.ptp(days - first).astype(int) == 0
    on_a_beat = (intervals % intervals.min() == 0).all() and intervals.min() < 89
    if not (anchor or same_day) and (on_a_beat or np.median(intervals) < 28):
        return None
    if len(days) == 2 and intervals[0] < 28:
        return None
    step, places = spread(months.astype(np.int64))
    if anchor or (same_day and start.day <= 28):
        offset = anchor(step) if anchor else pd.DateOffset(months=step)
        return pd.date_range(start, periods=places[-1] + 1, freq=offset), places
    # The day wanders, as the last trading day does, so only the month can be continued.
    return pd.period_range(start, periods=step * places[-1] + 1, freq="M")[::step], places


def _weeks(days: np.ndarray, start: pd.Timestamp, spread: Spread) -> Grid | None:
    counts = days.astype(np.int64)
    often = np.bincount(counts % 7)
    # A holiday moves the odd weekly figure by a day or two.
    shifts = (often.argmax() - counts + 3) % 7 - 3
    weeks = (counts + shifts) // 7
    if often.max() < 0.75 * len(days) or np.abs(shifts).max() > 2 or (np.diff(weeks) == 0).any():
        return None
    step, places = spread(weeks)
    start += pd.Timedelta(days=int(shifts[0]))
    offset = pd.offsets.Week(step, weekday=start.weekday())
    return pd.date_range(start, periods=places[-1] + 1, freq=offset), places


def _days(days: np.ndarray, start: pd.Timestamp, spread: Spread) -> Grid:
    counts = days.astype(np.int64)
    worked = np.bincount((counts + 3) % 7, minlength=7) > 0  # day 0 was a Thursday
    offset, weekdays = None, np.arange(7) < 5
    if len(days) >= 20 and not worked.all() and (worked != weekdays).any():
        offset = pd.offsets.CDay(weekmask=" ".join(np.array(_DAY_NAMES)[worked]))
    elif np.diff(counts).min() == 1 and not worked[5:].any() and np.ptp((counts + 3) // 7) > 0:
        worked, offset = weekdays, pd.offsets.BDay()
    step, places = spread(np.busday_count(days[0], days, worked.tolist()) if offset else counts)
    return pd.date_range(start, periods=places[-1] + 1, freq=offset or pd.offsets.Day(step)), places
