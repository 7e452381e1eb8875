"""The times that the chosen columns give, in the order of the rows."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from ..series.dates import parse
from ..series.errors import InputError, shown
from ..series.spelling import split
from .cell import is_missing, number, part_of_year
from .column import Column, role
from .questions import question
from .timing import CLOCK, counted_years, holds_dotted_months


def joined(parts: list[Column]) -> Column:
    """One column of dates from a column for each part."""
    if len(parts) == 1:
        return parts[0]
    # A year or a day is often written once, at the head of its rows.
    texts = list(parts[0].cells)
    for row in range(1, len(texts)):
        texts[row] = texts[row] or texts[row - 1]
    for part in parts[1:]:
        if "" in part.cells:
            raise InputError(f"The date on line {part.lines[part.cells.index('')]} lacks a part: fill it in.")
        name = role(part.name) if part.kind == "number" else ""
        forms = {"quarter": "{} Q{}", "week": "{} W{}", "month": "{} M{}", "minute": "{}:{:0>2}"}
        form = "{} {}:00" if name == "hour" and part is parts[-1] else forms.get(name, "{} {}")
        texts = [
            form.format(*(t.removesuffix(".0") for t in two)) for two in zip(texts, part.cells, strict=True)
        ]
        if name == "day of year":
            texts = list(_spelt(Column("", texts, part.lines), "%Y %j").strftime("%Y-%m-%d"))
    return Column("", texts, parts[0].lines)


def times_of(column: Column, dayfirst: bool | None, date_format: str | None) -> pd.Index:
    undated = column.data.isna() if column.typed else [is_missing(text) for text in column.cells]
    if np.any(undated):
        line = column.lines[int(np.argmax(undated))]
        raise InputError(f"The value on line {line} has no date: give it one, or remove the row.")
    if column.typed and column.kind == "date":
        times = pd.Index(column.data)
        is_short = isinstance(times, pd.PeriodIndex) and not times.freqstr.startswith(("M", "Q", "Y"))
        return times.to_timestamp() if is_short else times
    if date_format is not None:
        return _spelt(column, date_format)
    if counted := counted_years(column):
        period, steps = counted
        if None in steps:
            raise InputError(f"{column.at(steps.index(None))} is not a date like the others: correct it.")
        return pd.PeriodIndex.from_ordinals(
            np.array(steps) - 1970 * period, freq="M" if period == 12 else "Q"
        )
    if all(map(CLOCK.fullmatch, column.cells)):
        return _parsed(column, [f"2000-01-01 {text}" for text in column.cells]) - pd.Timestamp("2000")
    return _from_numbers(column) if column.numbers else _parsed(column, column.cells, dayfirst)


def notes_on(dates: Column, times: pd.Index, place: str) -> list[str]:
    """What was read as the times, and which way round, if they could be read either way."""
    first = str(times[0]).removesuffix(" 00:00:00")
    notes = [f"The times are {place}written like {dates.at(0)}, which is {first}."]
    if isinstance(times, pd.DatetimeIndex) and not dates.typed:
        row = int(np.argmax(times.day != times.month))
        if (parts := split(dates.cells[row])) and parts.shape in ("nnY", "nnn"):
            order = {times[row].day: "day", times[row].month: "month"}.get(parts.numbers[0], "year")
            notes.append(f"The dates have the {order} first.")
    return notes + ["The rows are put in order, oldest first."] * (not times.is_monotonic_increasing)


def _parsed(column: Column, texts: list[str], dayfirst: bool | None = None) -> pd.Index:
    return parse(texts, lambda row: f" on line {column.lines[row]}", dayfirst)


def _spelt(column: Column, spelling: str) -> pd.DatetimeIndex:
    try:
        times = pd.to_datetime(column.cells, format=spelling, errors="coerce", utc="%z" in spelling)
    except (ValueError, re.error):
        raise InputError(f'{shown(spelling)} is not a date_format, such as "%d/%m/%Y".') from None
    if times.hasnans:
        raise InputError(f"{column.at(times.isna().argmax())} is not spelt as {shown(spelling)}: correct it.")
    return times


def _from_numbers(column: Column) -> pd.Index:
    texts, name = [text.replace(",", ".") for text in column.cells], role(column.name)
    if all(re.fullmatch(r"[12]\d{3}\.(0[1-9]|1[0-2]|[1-9])", text) for text in texts):
        # A spreadsheet that holds October as 2019.10 writes it as 2019.1.
        padded = any(text[5] == "0" for text in texts)
        return _parsed(column, [text.ljust(7 * padded, "0") for text in texts])
    if name == "week" and re.fullmatch(r"(19|20)\d{4}", texts[0]):
        return _parsed(column, [f"{text[:4]}-W{text[4:]}" for text in texts])
    compact = re.fullmatch(r"(1[6-9]|2[01])\d{4}(\d\d){0,4}", texts[0]) and column.mostly(split)
    if compact or holds_dotted_months(column):
        return _parsed(column, texts)
    found = [n.point if (n := number(text)) and (not n.unit or split(text)) else None for text in texts]
    if None in found:
        raise InputError(f"{column.at(found.index(None))} is not a time: correct it.")
    times = np.array(found)
    if name in ("time", "month", "day", "week", "quarter") and column.name.lower() != "t":
        if 10_000 < times.min() <= times.max() < 80_000 and column.name.lower() != "time":
            return pd.to_datetime(times, unit="D", origin="1899-12-30").round("s")  # a spreadsheet's days
        for unit, scale in (("s", 1), ("ms", 1e3)):  # since 1970
            if 1e8 * scale < times.min() <= times.max() < 5e9 * scale:
                return pd.to_datetime(times, unit=unit)
    return pd.Index(
        times.astype(np.int64) if np.abs(times).max() < 2**53 and not (times % 1).any() else times
    )


def check_no_unread_dates(column: Column) -> None:
    """With no dates found, rows are taken in order, which is unsafe if a column holds dates after all."""
    cells = column.cells[:200] if column.kind in ("date", "text") else []
    seasons = [part_of_year(text) for text in cells]
    if any(seasons) and column.kind == "date":
        for row, (a, b) in enumerate(pairwise(seasons), 1):
            if not (a and b and b[1] == a[1] % (4 if a[0] == "Q" else 12) + 1):
                doubt = f"{column.at(row)} has no year, and does not follow the row above"
                raise question(f"{doubt}. Add the years, or take the rows in order", "time", [False])
        return
    digits = [re.findall(r"[0-9]{1,9}", text) for text in cells]
    counting = all(len(a) == len(b) == 1 and int(b[0]) == int(a[0]) + 1 for a, b in pairwise(digits))
    if 2 * min(len(set(cells)), sum(map(bool, digits))) > len(cells) and not counting:
        doubt = (
            f'{column.at(0)} is not a date in a known spelling. Spell it out, as with date_format="%d/%m/%Y"'
        )
        raise question(f"{doubt}, or take the rows in order", "time", [False])
