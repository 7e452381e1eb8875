"""Which columns of a table say when."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...series.spelling import part_of_year, split
from ..cells.cell import Stamp
from . import counted
from .column import Column, role, spread

_RANGES = {"quarter": 4, "month": 12, "week": 53, "day": 31, "day of year": 366, "hour": 24, "minute": 59}
CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)
_MONTH_DOT_YEAR = re.compile(r"(0?[1-9]|1[0-2])\.(19|20)\d\d")


def first_numbers(column: Column) -> list[float]:
    """The first numbers of a column, if nearly all of its cells there are plain numbers."""
    cells = [text for text in column.cells[:500] if text]
    plain = [
        float(text.replace(",", ".")) for text in cells if re.fullmatch(r"-?[0-9]{1,18}([.,][0-9]+)?", text)
    ]
    return plain if len(plain) >= 0.75 * len(cells) else []


def _within(column: Column, low: float, high: float) -> bool:
    """Whether the column holds whole numbers in this range, but for a slip or two."""
    values = first_numbers(column)
    return bool(values) and sum(low <= v <= high and v % 1 == 0 for v in values) >= 0.75 * len(values)


def _is_steady(values: list[float]) -> bool:
    """Whether the numbers mostly move by one step, as times do and measurements do not."""
    steps = [b - a for a, b in pairwise(values) if b != a]
    if not steps:
        return False
    usual = sorted(steps, key=abs)[(len(steps) - 1) // 2]
    one_way = min(steps) > 0 or max(steps) < 0
    near = sum(abs(step - usual) <= 0.15 * abs(usual) for step in steps)
    return near >= (0.5 if one_way else 0.65) * len(steps)


def counts_rows(column: Column, first: bool) -> bool:
    values = first_numbers(column)
    if not values or any(value % 1 for value in values):
        return False
    by_ones = 2 * sum(abs(b - a) == 1 for a, b in pairwise(values)) >= len(values)
    if role(column.name) == "row" or first and column.name in ("", "#") and by_ones:
        return len(set(values)) == len(values)
    return (
        (first or not column.name)
        and values[0] in (0, 1)
        and values == list(np.arange(len(values)) + values[0])
    )


def _is_calendar(column: Column) -> bool:
    """Whether a column of numbers is, by its name and its contents, a part of the date."""
    name = role(column.name)
    if name == "year":
        return _within(column, 1, 2999)
    return _within(column, 0, _RANGES[name]) if name in _RANGES else name == "time"


def repeats_the_date(column: Column) -> bool:
    """Whether a column beside the dates is a part of them, and not a measurement called "Day" or "Time"."""
    values = first_numbers(column)
    return _is_calendar(column) and (len(set(values)) == 1 or _is_steady(values) or mostly(column, split))


def mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = [text for text in spread(column.cells, 50) if text]
    return 2 * sum(bool(test(text)) for text in cells) > len(cells)


def find(columns: list[Column]) -> list[Column]:
    """The columns that give the time, from the year down to the minute. There may be none."""
    dated = [c for c in columns if c.kind == "date" and mostly(c, split) or stamps_of(c)]
    clock = [c for c in columns if mostly(c, CLOCK.fullmatch)][:1]
    named = {role(c.name): c for c in reversed(columns) if c.kind == "number" and _is_calendar(c)}
    clock = clock or [named[name] for name in ("hour", "minute") if name in named and "hour" in named]
    numeric = [c for c in columns if c.kind == "number"]
    year = named.get("year") or next((c for c in numeric[:-1][:2] if _holds_years(c)), None)
    seasons = [c for c in columns if c.kind == "date" and mostly(c, part_of_year)]
    if dated:
        # Beside the date of each value may stand the date of its release, which varies less.
        best = max(dated, key=lambda c: len(set(c.cells)))
        if len(set(best.cells)) > 1 or len(best.cells) == 1 or clock or not (year or named):
            return [best, *clock] if len(set(best.cells)) < len(best.cells) else [best]
    if year:
        months = [c for c in seasons if mostly(c, lambda text: (part_of_year(text) or "Q")[0] == "M")]
        season = next(iter(months), None) or named.get("month") or next(iter(seasons), None)
        season = season or named.get("quarter") or named.get("week") or named.get("day of year")
        after = numeric[numeric.index(year) + 1 : -1]
        repeats = len(set(year.cells)) < len(year.cells)
        if season is None and repeats and after and _within(after[0], 1, 53) and role(after[0].name) != "day":
            season = after[0]
        if season is None:
            return [year]
        day = named.get("day")
        if day is None and not season.name:  # with no header, a day stands beside its month
            unused = [c for c in numeric[:-1] if c not in (year, season) and _within(c, 1, 31)]
            twice = len(set(zip(year.cells, season.cells, strict=True))) < len(year.cells)
            day = unused[0] if unused and twice else None
        return [year, season, day, *clock] if day else [year, season]
    for column in columns[:3] if len(columns) > 1 else []:
        if (column.kind != "number" or column in numeric[:-1]) and counted.reading(column):
            return [column]
    for column in numeric if len(numeric) > 1 else []:
        values = first_numbers(column)
        if role(column.name) not in (None, "row") and (_is_steady(values) or mostly(column, split)):
            return [column]
        if role(column.name) == "time" or holds_dotted_months(column):
            return [column]
        fractional = min(values, default=0) > 1500 and max(values) < min(2200, min(values) + len(values))
        compact = min(values, default=0) > 150_000 and mostly(column, split)
        if column in numeric[:-1][:2] and (fractional or compact) and _is_steady(values):
            return [column]
    if clock and clock[0].kind == "text":
        return clock
    return [numeric[0]] if len(numeric) > 1 and counts_rows(numeric[0], True) else []


def holds_dotted_months(column: Column) -> bool:
    """Whether 11.2019 and 12.2019 are months. Rates such as 1.2019 keep to one or two whole parts."""
    return mostly(column, _MONTH_DOT_YEAR.fullmatch) and len({int(v) for v in first_numbers(column)}) > 2


def _holds_years(column: Column) -> bool:
    values = first_numbers(column)
    if not _within(column, 1000, 2999):
        return False
    one_year = len(set(values)) == 1 and not column.name and 1900 < values[0] < 2100
    return one_year or _is_steady(values) and (not column.name or min(values) > 1500 and max(values) < 2200)


def stamps_of(column: Column) -> list[object]:
    """The times of a DataFrame's column that needs no reading."""
    if not all(isinstance(cell, Stamp) for cell in column.cells):
        return []
    return [cell.time for cell in column.cells if isinstance(cell, Stamp)]
