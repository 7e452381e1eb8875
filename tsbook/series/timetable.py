"""Times that repeat without being evenly spaced: opening hours, and two dates a month.

pandas has no frequency for most of these. So the index has none, and its timetable is read from its times.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .limits import MAX_LENGTH

DAY, WEEK = np.timedelta64(1, "D"), np.timedelta64(7, "D")
MONDAY = np.datetime64("1970-01-05")
# One for each of the common rules on when the clocks change.
ZONES = ["Europe/London", "America/New_York", "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem"]


def in_utc(times: pd.DatetimeIndex) -> bool:
    """Whether the times are in UTC, or have no zone and so might be."""
    return times.tz is None or str(times.tz).upper() in ("UTC", "ETC/UTC", "TZUTC()")


def wall_clock(times: pd.DatetimeIndex, zone: str | None) -> pd.DatetimeIndex:
    """What the clocks of a zone showed, by default those of the times' own."""
    if zone is not None:
        times = (times.tz_localize("UTC") if times.tz is None else times).tz_convert(zone)
    return times.tz_localize(None)


class OpeningHours(NamedTuple):
    """The same ``slots`` each week, counted from Monday midnight on the clock of ``zone``."""

    slots: np.ndarray
    season: int
    zone: str | None = None  # None is the index's own

    def between(self, times: pd.DatetimeIndex, extra: int = 0) -> pd.DatetimeIndex:
        """Every slot from the first of ``times`` to the last, and at least ``extra`` more."""
        wall = wall_clock(times, self.zone).to_numpy()
        first = _monday(wall[0])
        weeks = (wall[-1] - first) // WEEK + extra // len(self.slots) + 3
        every = (first + WEEK * np.arange(weeks)[:, None] + self.slots).ravel()
        result = pd.DatetimeIndex(every[every >= wall[0]], name=times.name).as_unit(times.unit)
        if zone := self.zone or times.tz:
            result = result.tz_localize(zone, np.ones(len(result), bool), "NaT").dropna().tz_convert(times.tz)
        return result[: result.searchsorted(times[-1], "right") + extra]

    def number(self, times: pd.DatetimeIndex) -> np.ndarray:
        """How many slots have passed since a Monday long ago."""
        weeks, rest = np.divmod(wall_clock(times, self.zone).to_numpy() - MONDAY, WEEK)
        return weeks * len(self.slots) + self.slots.searchsorted(rest, "right") - 1


class TwiceMonthly(NamedTuple):
    """The same two ``days`` of each month, where 31 is the last."""

    days: tuple[int, int]
    season: int = 24

    def between(self, times: pd.DatetimeIndex, extra: int = 0) -> pd.DatetimeIndex:
        """Every such day from the one nearest the first of ``times`` to the last, and ``extra`` more."""
        wall = times.tz_localize(None)
        months = wall.to_numpy().astype("M8[M]")
        every = np.add.outer(np.arange(months[0] - 1, months[-1] + extra // 2 + 3), [0, 0])
        dates = _day_of(every, np.array(self.days)).ravel()
        result = pd.DatetimeIndex(dates, name=times.name).as_unit(times.unit) + (
            wall[0] - wall[0].normalize()
        )
        first, last = result.get_indexer(wall[[0, -1]], "nearest")
        result = result[first : last + 1 + extra]
        return result.tz_localize(times.tz, np.ones(len(result), bool), "shift_forward")

    def number(self, times: pd.DatetimeIndex) -> np.ndarray:
        """How many half months have passed since a January long ago."""
        return np.asarray(24 * times.year + 2 * (times.month - 1) + (times.day > sum(self.days) / 2), int)


def timetable(times: pd.DatetimeIndex) -> OpeningHours | TwiceMonthly | None:
    """The timetable that increasing times have as their frequency, or of which they fill most."""
    freq = times.freq
    if isinstance(freq, pd.offsets.SemiMonthBegin | pd.offsets.SemiMonthEnd) and freq.n == 1:
        starts = isinstance(freq, pd.offsets.SemiMonthBegin)
        return TwiceMonthly((1, freq.day_of_month) if starts else (freq.day_of_month, 31))
    if isinstance(freq, pd.offsets.BDay) and freq.n == 1:
        days = np.flatnonzero(freq.calendar.weekmask) if isinstance(freq, pd.offsets.CDay) else np.arange(5)
        return OpeningHours(days * DAY, len(days))
    if isinstance(freq, pd.offsets.BusinessHour):
        return opening_hours(pd.date_range(times[0], periods=600, freq=freq))
    if freq is not None:
        return None
    return (twice_monthly(times) or opening_hours(times)) if len(times) >= 4 else None


def twice_monthly(times: pd.DatetimeIndex) -> TwiceMonthly | None:
    """A weekend or a holiday may move a date by a few days, as it does a pay day."""
    days = times.tz_localize(None).to_numpy().astype("M8[D]")
    if not 12 * DAY <= np.median(np.diff(days)) <= 19 * DAY:
        return None
    choices = np.arange(31, 0, -1)  # the last of the month first, so that it wins a tie with the 30th
    often = (_day_of(days.astype("M8[M]")[:, None], choices) == days[:, None]).sum(axis=0)
    one = choices[often.argmax()]
    other = choices[np.where(np.abs(np.abs(choices - one) - 15) <= 5, often, -1).argmax()]
    found = TwiceMonthly((min(one, other), max(one, other)))
    every = found.between(times)
    places = every.get_indexer(times, "nearest")
    moved = np.abs(every.tz_localize(None).to_numpy().astype("M8[D]")[places] - days)
    kept = np.mean(moved == 0 * DAY) >= (0.55 if len(times) >= 12 else 0.8)
    return found if kept and moved.max() <= 4 * DAY and (np.diff(places) > 0).all() else None


def opening_hours(times: pd.DatetimeIndex) -> OpeningHours | None:
    """Hours that are stored in UTC move with summer time, so the clocks of a few zones are tried too."""
    found = _hours_in(times, None)
    if in_utc(times) and (found is None or len(times) < 0.97 * len(found.between(times))):
        zone = min(
            [None, *ZONES], key=lambda zone: len(np.unique(_time_of_day(wall_clock(times, zone).to_numpy())))
        )
        return _hours_in(times, zone) if zone else found
    return found


def _hours_in(times: pd.DatetimeIndex, zone: str | None) -> OpeningHours | None:
    wall = wall_clock(times, zone).to_numpy()
    days, span = np.unique(wall.astype("M8[D]")), (wall[-1] - wall[0]) / DAY
    clock, often = np.unique(_time_of_day(wall), return_counts=True)
    if len(clock) < 2 or len(wall) < 1.5 * len(clock) or often.min() < len(days) / 8:
        return None
    worked = np.unique(days - _monday(days))
    if span < 21 and worked.max() < 5 * DAY:  # too short to tell a holiday from a day that is always off
        worked = np.arange(5) * DAY
    elif span < 6:
        worked = np.arange(7) * DAY
    slots, seen = np.add.outer(worked, clock).ravel(), np.unique(wall - _monday(wall))
    # If some days are shorter than others, only the week repeats.
    uneven = span >= 21 and len(seen) < 0.99 * len(slots)
    found = OpeningHours(seen, len(seen), zone) if uneven else OpeningHours(slots, len(clock), zone)
    if (span - 7) / 7 * len(found.slots) > min(2 * len(wall), MAX_LENGTH):
        return None
    every = found.between(times)
    return found if len(wall) >= 0.6 * len(every) and times.isin(every).all() else None


def stray(times: pd.DatetimeIndex) -> int | None:
    """The first time that alone, or with a few like it, keeps the rest from being opening hours."""
    wall = times.tz_localize(None).to_numpy()
    _, which, often = np.unique(_time_of_day(wall), return_inverse=True, return_counts=True)
    rare = often[which] < often.max() / 8
    return int(rare.argmax()) if 0 < rare.mean() < 0.05 and opening_hours(times[~rare]) else None


def _time_of_day(wall: np.ndarray) -> np.ndarray:
    return wall - wall.astype("M8[D]")


def _monday(wall: np.ndarray) -> np.ndarray:
    days = wall.astype("M8[D]")
    return days - (days - MONDAY) % WEEK


def _day_of(months: np.ndarray, day: np.ndarray) -> np.ndarray:
    return np.minimum(months.astype("M8[D]") + (day - 1), (months + 1).astype("M8[D]") - 1)
