"""The times that the chosen columns give."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd

from ...series.calendar import grid
from ...series.dates import as_times, parse
from ...series.errors import InputError, shown
from ...series.spelling import part_of_year, split
from ..cells.cell import is_missing, number
from ..table import counted
from ..table.column import Column, role
from ..table.timing import CLOCK, first_numbers, holds_dotted_months, mostly, stamps_of


def joined(parts: list[Column]) -> Column:
    """One column of dates from a column for each part."""
    first = parts[0]
    if len(parts) == 1:
        return first
    # A year or a day is often written once, at the head of its rows.
    texts = [text.removesuffix(".0") for text in first.cells]
    for row in range(1, len(texts)):
        texts[row] = texts[row] or texts[row - 1]
    for part in parts[1:]:
        name = role(part.name) if part.kind == "number" else None
        mark = {"quarter": " Q", "week": " W", "month": " M", "minute": ":"}.get(name or "", " ")
        last_hour = name == "hour" and part is parts[-1]
        cells = [
            text.removesuffix(".0").zfill(2 * (name == "minute")) + ":00" * last_hour for text in part.cells
        ]
        if not all(part.cells):
            raise InputError(f"The date{part.where(part.cells.index(''))} has a part missing: fill it in.")
        texts = [f"{text}{mark}{cell}" for text, cell in zip(texts, cells, strict=True)]
        if name == "day of year":
            days = pd.to_datetime(pd.Series(texts), format="%Y %j", errors="coerce").dt.strftime("%Y-%m-%d")
            texts = days.fillna(pd.Series(texts)).tolist()
    return Column("", texts, first.lines)


def index(column: Column, dayfirst: bool | None, date_format: str | None) -> pd.Index:
    """The times in the order of the rows."""
    for row, text in enumerate(column.cells):
        if is_missing(text):
            raise InputError(f"The value{column.where(row)} has no date: give it one, or remove the row.")
    if stamps := stamps_of(column):
        return pd.Index(stamps)
    if date_format is None and (reading := counted.reading(column)):
        return _counted_times(column, *reading)
    if date_format is None and all(map(CLOCK.fullmatch, column.cells)):
        times = parse([f"2000-01-01 {text}" for text in column.cells], column.where)
        return times - pd.Timestamp("2000-01-01")
    if date_format is None and column.kind == "number" and first_numbers(column):
        return _numeric_times(column)
    return parse(column.cells, column.where, dayfirst, date_format)


def _counted_times(column: Column, period: int, steps: list[int | None]) -> pd.PeriodIndex:
    """Periods of the years 1, 2 and 3, which keep the season and claim no real date."""
    if None in steps:
        row = steps.index(None)
        raise InputError(
            f"{shown(column.cells[row])}{column.where(row)} is not a date like the others: correct it."
        )
    return pd.PeriodIndex.from_ordinals(np.array(steps) - 1970 * period, freq="M" if period == 12 else "Q")


def _numeric_times(column: Column) -> pd.Index:
    texts = [text.replace(",", ".") for text in column.cells]
    if all(re.fullmatch(r"[12]\d{3}\.(0[1-9]|1[0-2]|[1-9])", text) for text in texts):
        # A spreadsheet that holds October as 2019.10 writes it as 2019.1.
        padded = any(text[5] == "0" for text in texts)
        return parse([text.ljust(7, "0") if padded else text for text in texts], column.where)
    if role(column.name) == "week" and re.fullmatch(r"(19|20)\d{4}", texts[0]):
        return parse([f"{text[:4]}-W{text[4:]}" for text in texts], column.where)
    compact = re.fullmatch(r"(1[6-9]|2[01])\d{4}(\d\d){0,4}", texts[0]) and mostly(column, split)
    if compact or holds_dotted_months(column):
        return parse(texts, column.where)
    values = []
    for row, text in enumerate(texts):
        found = number(text)
        if found is None or found.point is None or found.unit and not split(text):
            raise InputError(f"{shown(column.cells[row])}{column.where(row)} is not a time: correct it.")
        values.append(found.point)
    times = np.array(values)
    if role(column.name) in ("time", "month", "day", "week", "quarter") and column.name.lower() != "t":
        low, high = times.min(), times.max()
        if low > 10_000 and high < 80_000 and column.name.lower() != "time":  # a spreadsheet's count of days
            return pd.to_datetime(times, unit="D", origin="1899-12-30").round("s")
        for unit, scale in (("s", 1), ("ms", 1e3)):  # seconds since 1970
            if low > 1e8 * scale and high < 5e9 * scale:
                return pd.to_datetime(times, unit=unit)
    if (times % 1 == 0).all() and np.abs(times).max() < 2**53:
        return as_times(
            pd.Index(times.astype(int), name=None if role(column.name) == "row" else column.name or None)
        )
    return pd.Index(times)


def check_no_stray(times: pd.Index, column: Column) -> None:
    """Refuse a lone date that is out of order and outside the span of the rest: it is a slip."""
    if times.is_monotonic_increasing or times.is_monotonic_decreasing or len(times) < 6:
        return
    places = grid(times, column.where)[1]
    for row in (int(places.argmin()), int(places.argmax())):
        rest = np.delete(places, row)
        if len(set(np.sign(np.diff(rest)))) == 1 and np.abs(rest - places[row]).min() > 1:
            raise InputError(
                f"The date {shown(column.cells[row])}{column.where(row)} is out of order and apart from all "
                "the others: correct it, or sort the rows if it is right."
            )


def check_no_unread_dates(columns: list[Column]) -> None:
    """With no dates found, rows are taken in order, which is unsafe if some column holds dates after all."""
    for column in columns:
        cells = column.cells[:200]
        seasons = [part_of_year(text) or ("", 0) for text in cells] if column.kind == "date" else []
        for row, ((letter, a), (_, b)) in enumerate(pairwise(seasons), 1):
            if b != a % (4 if letter == "Q" else 12) + 1:
                raise InputError(
                    f"{shown(cells[row])}{column.where(row)} has no year and does not follow "
                    f"{shown(cells[row - 1])}: add the years, or give time=False to take the rows in order.",
                    "time",
                    [False],
                )
        if column.kind != "text" or len(set(cells)) <= len(cells) / 2:
            continue
        digits = [re.findall(r"[0-9]{1,9}", text) for text in cells]
        shapes = Counter(map(len, digits))
        counting = shapes[1] == len(cells) and all(int(b[0]) == int(a[0]) + 1 for a, b in pairwise(digits))
        if shapes[0] < len(cells) / 2 and not counting:
            raise InputError(
                f"{shown(cells[0])}{column.where(0)} is not a date in a known spelling: give the spelling, "
                'as with date_format="%d/%m/%Y", or time=False to take the rows in order.',
                "time",
                [False],
            )
