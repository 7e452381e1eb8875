"""Which columns of a table say when."""

import datetime
import re
from itertools import pairwise

import pandas as pd

from ..series.spelling import plain, split
from .cell import part_of_year
from .column import Column, role

CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)
_LARGEST = {"year": 2999, "quarter": 4, "month": 13, "week": 53, "day": 31, "day of year": 366}
_LARGEST |= {"hour": 24, "minute": 59}
_YEAR = r"(?:(?:y|yr|year)\.? ?)?(?P<year>[0-9]{1,3})"
_COUNTED = [
    re.compile(rf"{_YEAR}(?!\d)[-–/:._, ]*(?P<place>\w[\w .]*)", re.ASCII),
    re.compile(rf"(?P<place>[a-z][\w .]*?)[-–/:._, ]+{_YEAR}", re.ASCII),
]


def time_columns(columns: list[Column]) -> list[Column]:
    """The columns that give the time, from the year down to the minute. There may be none.

    Written dates say most, and row numbers least. The last column of numbers is kept for the values.
    """
    numeric = [c for c in columns if c.kind == "number"]
    parts = {role(c.name): c for c in reversed(numeric) if _is_part(c)}
    clock = [c for c in columns if c.kind == "text" and c.mostly(CLOCK.fullmatch)][:1]
    clock = clock or [parts[name] for name in ("hour", "minute") if name in parts and "hour" in parts]
    years = [c for c in numeric[:-1][:2] if holds_years(c) and _within(c, 2999)]
    year = parts.get("year") or next(iter(years), None)
    if dated := [c for c in columns if c.kind == "date" and (c.typed or c.mostly(split))]:
        # Beside the date of each value may stand the date of its release, which varies less.
        counts = {c: pd.Series(c.data[:5000]).nunique() for c in dated}
        best = max(dated, key=counts.__getitem__)
        if counts[best] > 1 or clock or not (year or parts):
            return [best, *clock] if counts[best] < len(best.lines[:5000]) else [best]
    if year:
        return _from_the_year_down(year, columns, parts, clock)
    counted = [c for c in columns[:3] if c not in numeric[-1:] and counted_years(c)]
    numbered = [c for c in numeric if len(numeric) > 1 and _holds_times(c, c in numeric[:-1][:2])]
    rows = [c for c in numeric[:-1][:1] if counts_rows(c, True)]
    return (counted or numbered or [c for c in clock if c.kind == "text"] or rows)[:1]


def _from_the_year_down(
    year: Column, columns: list[Column], parts: dict, clock: list[Column]
) -> list[Column]:
    worded = [c for c in columns if c.kind == "date" and c.mostly(part_of_year)]
    months = [c for c in worded if c.mostly(lambda text: (part_of_year(text) or "Q")[0] == "M")]
    named = [parts.get(name) for name in ("quarter", "week", "day of year")]
    # With no name to go by, a number is a season if it counts through the year, and a day if months repeat.
    spare = [c for c in columns if c.kind == "number"][:-1]
    spare = [c for c in spare if c is not year and role(c.name) not in ("day", "row") and _within(c, 53)]
    unnamed = [c for c in spare if columns.index(c) > columns.index(year) and _counts_within(c, year)][:1]
    season = next(filter(None, [*months, parts.get("month"), *worded, *named, *unnamed]), None)
    if season is None:
        return [year]
    days = [c for c in spare if c is not season and not c.name and _within(c, 31) and _repeat(year, season)]
    day = next(filter(None, [parts.get("day"), *days]), None)
    return [year, season, day, *clock] if day else [year, season]


def _counts_within(column: Column, year: Column) -> bool:
    """Whether a column counts through each year, as months, quarters and weeks do."""
    rows = pairwise(zip(year.numbers, column.numbers, strict=False))
    steps = [abs(b - a) for (this, a), (same, b) in rows if this == same]
    return len(set(column.numbers)) > 1 and sum(step in (0, 1, 3) for step in steps) >= 0.75 * len(steps) > 0


def _repeat(*columns: Column) -> bool:
    return len(set(zip(*(c.cells for c in columns), strict=True))) < len(columns[0].lines)


def _within(column: Column, largest: float) -> bool:
    """Whether the column holds whole numbers up to this, but for a slip or two."""
    values = column.numbers
    return sum(0 <= value <= largest and value.is_integer() for value in values) >= 0.75 * len(values) > 0


def _is_part(column: Column) -> bool:
    name = role(column.name)
    return name == "time" or name in _LARGEST and _within(column, _LARGEST[name])


def steady_step(column: Column) -> float:
    """The step by which the numbers mostly move, as times do and measurements do not, or else 0."""
    steps = sorted((b - a for a, b in pairwise(column.numbers) if b != a), key=abs) or [0]
    usual = steps[(len(steps) - 1) // 2]
    near = sum(abs(step - usual) <= 0.15 * abs(usual) for step in steps)
    return abs(usual) if near >= (0.5 if min(steps) * max(steps) > 0 else 0.65) * len(steps) else 0


def holds_years(column: Column) -> bool:
    """Whether numbers are years. Sales can rise steadily too, so the name must not be against it."""
    values = column.numbers
    if not values or not 1000 <= sorted(values)[len(values) // 2] < 3000:
        return False
    roles = {role(word) for word in re.findall(r"[^\W\d_]+", column.name)}
    step, recent = steady_step(column), 1750 <= values[0] <= datetime.date.today().year + 10
    if "value" in roles:
        return False
    if roles & {"year", "time"} or column.name.lower() == "y" and recent:
        return step > 0
    if column.name:
        return recent and 0 < step <= 1 or step == 1 and values[0] >= 1500 and len(values) >= 12
    return 0 < step <= 1 or recent and (step > 0 or len(set(values)) == 1)


def _holds_times(column: Column, leads: bool) -> bool:
    name = role(column.name)
    if name not in ("", "row", "value") and (name == "time" or steady_step(column) or column.mostly(split)):
        return True
    if name == "value" or not column.numbers or not 1 < column.numbers[0] < 1e14:
        return False
    compact = leads and min(column.numbers) > 160_000 and steady_step(column) and column.mostly(split)
    return bool(compact) or leads and holds_years(column) or holds_dotted_months(column)


def holds_dotted_months(column: Column) -> bool:
    """Whether 11.2019 and 12.2019 are months. Rates such as 1.2019 keep to one or two whole parts."""
    varied = max(column.numbers, default=13) < 13 and len({value // 1 for value in column.numbers}) > 2
    return varied and column.mostly(re.compile(r"(0?[1-9]|1[0-2])\.(19|20)\d\d").fullmatch)


def counts_rows(column: Column, first: bool) -> bool:
    values = column.numbers if role(column.name) != "value" else []
    if not values or not all(value.is_integer() for value in values) or len(set(values)) < len(values):
        return False
    ones = sum(abs(b - a) == 1 for a, b in pairwise(values))
    if role(column.name) == "row" or first and column.name in ("", "#") and 2 * ones >= max(len(values), 4):
        return True
    from_the_start = values[0] in (0, 1) and values[-1] - values[0] == ones == len(values) - 1
    return from_the_start and (first or not column.name)


def restates_time(column: Column, first: bool) -> bool:
    """Whether a column only numbers the rows or repeats the date, unlike a measurement called "Day"."""
    if _is_part(column) and (len(set(column.numbers)) == 1 or steady_step(column) or column.mostly(split)):
        return True
    return counts_rows(column, first) or holds_years(column) and steady_step(column) < 1


def counted_years(column: Column) -> tuple[int, list[int | None]] | None:
    """The length of a year and each row's steps from year 0, for years that are only counted.

    >>> counted_years(Column("", ["1-11", "1-12", "2-01"], [1, 2, 3]))
    (12, [22, 23, 24])
    """
    # A spreadsheet writes January 2001 as 1-Jan, so a named month needs "Year 1" to be counted.
    if not column.mostly(_cut) or any(parts and "b" in parts.shape for parts in map(split, column.sample)):
        return None
    cut = [_cut(text) for text in column.cells]
    years, letters, places = zip(*filter(None, cut), strict=True)
    if min(years) > 1 and any(split(text) or re.match(r"\d\d", text) for text in column.sample[:20]):
        return None  # more likely the last two digits of real years
    # A spreadsheet that holds October as 1.10 writes it as 1.1.
    width = 2 if column.kind == "number" and any(place[0] == "0" for place in places) else 0
    pairs = [(year, int(place.ljust(width, "0"))) for year, place in zip(years, places, strict=True)]
    ends = [min(a, b)[1] for a, b in pairwise(pairs) if a[0] != b[0]]
    said = {"M": 12, "Q": 4, "month": 12, "quarter": 4}.get(max(letters) or role(column.name))
    period = said or max(ends, default=0)
    known = list(dict.fromkeys(period * year + place for year, place in pairs))
    in_a_row = sum(abs(b - a) == 1 for a, b in pairwise(known)) > 0.6 * (len(known) - 1) > 0
    if period not in (4, 12) or not in_a_row or column.kind == "number" and not ends:
        return None
    steps = (period * year + place - 1 if 1 <= place <= period else None for year, place in pairs)
    return period, [next(steps) if found else None for found in cut]


def _cut(text: str) -> tuple[int, str, str] | None:
    """A counted date's year, "M" or "Q" if the text says which, and its place in the year."""
    for found in filter(None, (pattern.fullmatch(plain(text[:30])) for pattern in _COUNTED)):
        part = ("", found["place"]) if found["place"].isdecimal() else part_of_year(found["place"])
        if part:
            return int(found["year"]), part[0], str(part[1])
    return None
