"""A column of dates written as text, or any other labels, as times.

Where a date has several layouts, as "01/02/2019" has, the whole column decides between them.
"""

import datetime
import re
import zoneinfo
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .calendar import Where, grid, label, nowhere
from .errors import InputError, shown
from .spelling import LAYOUTS, Parts, split, unit

WELL_KNOWN = [
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Sydney", "Pacific/Auckland"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
]
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]([01]\d|2[0-3]):\d\d(:\d\d)?)?", re.ASCII)


def parse(texts: Sequence[str], where: Where = nowhere, dayfirst: bool | None = None) -> pd.Index:
    """A column of dates as plain years, months, quarters or timestamps, in the order given.

    >>> parse(["01/11/2019", "01/12/2019", "01/01/2020"]).month.tolist()
    [11, 12, 1]
    """
    if len(texts) > 1000 and all(map(_ISO.fullmatch, texts)):  # the usual long file, ten times faster
        index = pd.to_datetime(list(texts), format="ISO8601", errors="coerce")
        if index.hasnans:
            raise _not_a_date(texts, int(index.isna().argmax()), where)
        return index
    cut = [split(text) for text in texts]
    parts = [part for part in cut if part]
    if len(parts) < len(cut):
        raise _not_a_date(texts, cut.index(None), where)
    for row, part in enumerate(parts):
        if unit(part) != unit(parts[0]):
            raise InputError(
                f"The date {shown(texts[row])}{where(row)} names a {unit(part)}, but {shown(texts[0])}"
                f"{where(0)} names a {unit(parts[0])}: keep dates of one kind."
            )
    readings = _readings(parts, texts, where, dayfirst)
    valid = {layout: index for layout, index in readings.items() if not index.hasnans}
    if not valid:
        best = min(readings.values(), key=lambda index: index.isna().sum())
        raise _not_a_date(texts, int(best.isna().argmax()), where)
    index = _settle(valid, texts, where)
    return index.astype(int) if index.dtype.kind == "f" else index


def _not_a_date(texts: Sequence[str], row: int, where: Where) -> InputError:
    return InputError(
        f"{shown(texts[row])}{where(row)} is not a date like the others: correct it, "
        'or give ts.read_series the spelling, such as date_format="%d/%m/%Y".'
    )


def _readings(
    parts: list[Parts], texts: Sequence[str], where: Where, dayfirst: bool | None
) -> dict[str, pd.Index]:
    """The column under each layout that it could have, with a missing date where one does not fit."""
    shapes = np.array([part.shape for part in parts])
    numbers = np.array([(*part.numbers, 0, 0, 0)[:4] for part in parts])
    choices = {shape: LAYOUTS[shape].split() for shape in dict.fromkeys(part.shape for part in parts)}
    layouts = max(choices.values(), key=len)
    if layouts[0] in ("Yq", "qY") and len(layouts) > 1 and len(choices) > 1:
        layouts = [layouts[1]]  # among named months, a number is a month
    if dayfirst is not None and layouts[0] in ("dmY", "dmy") and len(layouts) > 1:
        layouts = [layouts[0 if dayfirst else 1]]
    readings = {}
    for layout in layouts:
        fields = {letter: np.zeros(len(parts), int) for letter in "Yymdqwhe"}
        used = ""
        for shape, options in choices.items():
            own = next((option for option in options if option.lower() == layout.lower()), options[0])
            used += own
            for position, letter in enumerate(own):
                if letter != ".":
                    fields[letter][shapes == shape] = numbers[shapes == shape, position]
        if "y" in used:
            short = ~np.char.count(shapes, "Y").astype(bool)
            fields["Y"][short] = _with_century(fields["y"][short])
        readings[layout] = _assemble(fields, used, parts)
    if set(choices) & {"bn", "nb", "nn"} and len(parts) > 1:
        months = readings[layouts[0]].month
        days = months[0] == months[1] and (set(choices) != {"bn"} or months.nunique() > 1)
        if days or "nn" in choices and max(len(parts), numbers.max()) <= 12:
            raise InputError(
                f"Dates such as {shown(texts[0])}{where(0)} seem to have no year: add it, "
                'or give ts.read_series the spelling, such as date_format="%d-%b".'
            )
    return readings


def _with_century(years: np.ndarray) -> np.ndarray:
    """Two-digit years as one unbroken run that ends no more than ten years from now."""
    seen = np.unique(years)
    last = seen[np.diff(seen, append=seen[0] + 100).argmax()]
    latest = datetime.date.today().year + 10
    return latest - (latest - last) % 100 - (last - years) % 100


def _in_their_zone(wall: pd.DatetimeIndex, offsets: np.ndarray) -> pd.DatetimeIndex:
    """Times whose offsets change, in a zone whose clocks change with them, so that a daily season can follow.

    Any such zone will do, and the best known are tried first. If there is none, the times are given in UTC.
    """
    times = (wall - offsets.astype("m8[s]")).tz_localize("UTC")
    changes = np.flatnonzero(np.diff(offsets))[:50]
    rows = np.unique([0, *changes, *(changes + 1), len(times) - 1])
    zones = [*WELL_KNOWN, *sorted(zoneinfo.available_timezones())]
    fitting = (zone for zone in zones if times[rows].tz_convert(zone).tz_localize(None).equals(wall[rows]))
    return times.tz_convert(next(fitting, "UTC"))


def _assemble(fields: dict[str, np.ndarray], used: str, parts: list[Parts]) -> pd.Index:
    year = fields["Y"]
    good = year > 0
    if "d" in used:
        month, day = fields["m"], fields["d"]
        months = (12 * (year - 1970) + month - 1).astype("M8[M]")
        days = months.astype("M8[D]") + (day - 1)
        good &= (month >= 1) & (month <= 12) & (days.astype("M8[M]") == months)
        seconds = np.array([part.seconds for part in parts])
        times = pd.DatetimeIndex(days + (1e6 * seconds).round().astype("m8[us]")).where(good)
        offsets = np.array([part.offset or 0 for part in parts])
        # Hours with their offsets run on through a change to summer time; days keep their own dates.
        if np.ptp(offsets) and np.ptp(seconds):
            return _in_their_zone(times, offsets)
        return times
    if "w" in used:
        fourth = (year - 1970).astype("M8[Y]").astype("M8[D]") + 3  # ISO week 1 holds 4 January
        mondays = fourth - (fourth.astype(int) + 3) % 7 + 7 * (fields["w"] - 1)
        good &= (mondays + 3).astype("M8[Y]") == fourth.astype("M8[Y]")
        return pd.DatetimeIndex(mondays.astype("M8[us]")).where(good)
    for letter, count, size, frequency in (("m", 12, 1, "M"), ("q", 4, 1, "Q"), ("h", 2, 6, "M")):
        if letter in used:
            good &= (fields[letter] >= 1) & (fields[letter] <= count)
            ordinals = size * (count * (year - 1970) + fields[letter] - 1)
            return pd.PeriodIndex.from_ordinals(ordinals, freq=frequency).where(good)
    if "e" in used:
        good &= fields["e"] % 100 == (year + 1) % 100
    return pd.Index(np.where(good, year, np.nan))


def _settle(readings: dict[str, pd.Index], texts: Sequence[str], where: Where) -> pd.Index:
    """The one reading under which the dates are evenly spaced."""
    first = next(iter(readings.values()))
    if all(index.equals(first) for index in readings.values()):
        return first
    gaps = {}
    for layout, index in readings.items():
        try:
            gaps[layout] = len(grid(index)[0]) - len(index)
        except InputError:
            continue
    if not gaps:
        # The calendar will name the fault, and does so best under the reading that is most in order.
        return min(readings.values(), key=_disorder)
    if not any("d" in layout for layout in gaps):
        if "Ye" in gaps:
            return readings["Ye"]
        # 2019-1 to 2019-4 and then 2020-1 are quarters, but 2019-01 and 2019年1月 are months.
        if any(re.search(r"(?<!\d)0\d(?!\d)|[月월]", text) for text in texts) and {"Ym", "mY"} & set(
            readings
        ):
            return readings.get("Ym", readings.get("mY"))
        return readings[min(gaps, key=gaps.__getitem__)]
    if "ymd" in gaps and len(gaps) > 1 and "-" not in texts[0]:
        del gaps["ymd"]
    if re.match(r"\d+\.\d+\.", texts[0]):  # nobody writes the month first with full stops
        gaps = {layout: count for layout, count in gaps.items() if layout[0] != "m"} or gaps
    # A reading with no gaps beats one in which most of the dates are missing.
    slack = max(len(texts) // 4, 4)
    layouts = [layout for layout in gaps if gaps[layout] <= min(gaps.values()) + slack]
    close = [readings[layout] for layout in layouts]
    other = next((index for index in close if not index.equals(close[0])), None)
    if other is None:
        return close[0]
    row = int(np.argmax(close[0] != other))
    choices = [layout[0] == "d" for layout in layouts if layout != "ymd"]
    remedies = ['date_format="%y-%m-%d"'] * ("ymd" in layouts) + [f"dayfirst={choice}" for choice in choices]
    raise InputError(
        f"The date {shown(texts[row])}{where(row)} could be {label(close[0][row])} or {label(other[row])}, "
        f"and the other dates do not settle it: give ts.read_series {' or '.join(remedies)}.",
        "dayfirst",
        choices,
    )


def _disorder(index: pd.Index) -> float:
    """The share of the intervals that are far from the usual one."""
    steps = np.diff(index.asi8 if hasattr(index, "asi8") else index.to_numpy()).astype(float)
    return float(np.mean(np.abs(steps - np.median(steps)) > 0.2 * abs(np.median(steps))))


def as_times(index: pd.Index) -> pd.Index:
    """Any pandas index as numbers, periods or timestamps. Labels that are not times become 0, 1, ..."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return index
    if index.dtype == np.int64 and len(index):
        times = index.to_numpy()
        if times[-1] < 100001 and (times[1:] - times[:-1] == 1).all():
            return pd.RangeIndex(times[0], times[-1] + 1, name=index.name)
    if isinstance(index, pd.MultiIndex):
        raise InputError(
            f"The series has an index of {index.nlevels} levels: give it one level of dates, "
            "or use the values alone, y.to_numpy()."
        )
    if index.dtype.kind not in "iuf":
        index = pd.Index(index.tolist(), name=index.name, tupleize_cols=False)
        if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
            return index
    if index.dtype.kind in "iuf":
        if index.hasnans or len(index) == 0:
            return index
        # Reversing or sorting a table shuffles its row numbers, and then the new order is what is meant.
        years = index.min() >= 1000 and index.max() < 3000
        shuffled = index.dtype.kind != "f" and not index.is_monotonic_increasing
        if shuffled and index.name is None and not years:
            return pd.RangeIndex(len(index))
        if index.dtype.kind == "f" or not 100001 <= index.min() <= index.max() <= 29991231:
            return index
        try:  # 201901 and 20190131
            return parse([str(time) for time in index]).rename(index.name)
        except InputError:
            return index
    texts = [str(time) for time in index]
    if all(text.isascii() and text.isdigit() and len(text) < 18 for text in texts):
        return as_times(pd.Index([int(text) for text in texts], dtype=int, name=index.name))
    if not any(map(split, texts[:20])):
        return pd.RangeIndex(len(index))
    return parse(texts).rename(index.name)
