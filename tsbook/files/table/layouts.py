"""Tables in which time runs across the page, turned so that it runs down."""

import re
from itertools import pairwise

from ...series.errors import InputError, shown
from ...series.spelling import Parts, part_of_year, split
from ..cells.cell import Row, kind, number
from ..raw.sizes import check_shape
from .column import Column, cell, is_comment
from .counted import YEAR

_TWO_YEARS = re.compile(r"[12]\d{3}[-/–]\d\d(\d\d)?")
_COUNTED = re.compile(YEAR, re.IGNORECASE)


def dates_across(rows: list[Row]) -> list[Column] | None:
    """The columns of a table that has a row of dates, and below it a row for each series."""
    rows = [row for row in rows if any(row.cells) and not is_comment(row)]
    if len(rows) == 1 and len(rows[0].cells) > 3 and {*map(kind, rows[0].cells)} <= {"number", "missing"}:
        return [Column("", rows[0].cells, [rows[0].line] * len(rows[0].cells))]  # values alone
    for i, row in enumerate(rows[:50]):
        places = [j for j, text in enumerate(row.cells) if split(text)]
        below = rows[i + 1 : i + 2]
        least = 2 if below and part_of_year(below[0].cells[0]) else 3
        if len(places) >= least and _are_times([row.cells[j] for j in places]):
            # A row of data can look like a row of years, but is labelled by a time or has its like above.
            above = [kind(cell(rows[i - 1], j)) for j in places[:3]] if i else ["text"]
            labels = {kind(text) for text in row.cells[: places[0]]}
            if labels & {"number", "date"} or set(above) <= {"number", "date"}:
                continue
            if below and any(kind(cell(below[0], j)) == "date" for j in places[:3]):
                continue
            # A mistyped date between the first and the last is kept, to be reported.
            places = [j for j in range(places[0], places[-1] + 1) if row.cells[j]]
            return _turned(row, rows[i + 1 :], places)
        if sum(kind(text) == "number" for text in row.cells[:50]) > 2:
            break
    return None


def _are_times(texts: list[str]) -> bool:
    if all(kind(text) == "date" for text in texts[-3:]):
        return len(set(texts)) > len(texts) / 2
    years = [int(text[:4]) for text in texts if text[:4].isdecimal() and (len(text) == 4 or text[4] == " ")]
    steps = [b - a for a, b in pairwise(years)]
    if len(years) < len(texts) or not 1500 < min(years) <= max(years) < 2200:
        return False
    return all(0 < step <= 10 for step in steps) or all(-10 <= step < 0 for step in steps)


def _turned(header: Row, rows: list[Row], places: list[int]) -> list[Column] | None:
    rows = [row for row in rows if any(number(text) for text in row.cells[places[0] : places[-1] + 1])]
    if not rows:
        return None
    check_shape(columns=len(rows), cells=len(rows) * len(places))
    # A row is named by the first of its labels that tells it from the others, or else by all of them.
    labels = [[cell(row, j) for row in rows] for j in range(places[0])]
    names = next((column for column in labels if len(set(column)) == len(rows) and all(column)), None)
    names = names or [" ".join(filter(None, row.cells[: places[0]])) for row in rows]
    return [
        Column(name, [cell(row, j) for j in places], [row.line] * len(places))
        for name, row in zip(["time", *names], [header, *rows], strict=True)
    ]


def seasons_across(columns: list[Column]) -> list[Column] | None:
    """A table with a row a year and a column a month or quarter, as one column of dates and one of values."""
    seasons = _seasons(columns)
    years = next((c for c in columns if c not in seasons and _holds_years(c)), None)
    counted = years is None and columns[0] not in seasons and _counts_years(columns[0])
    years = columns[0] if counted else years
    if not seasons or years is None:
        return None
    order = list(seasons.values())
    late = order[0][1] > 1 and all(b == a % len(order) + 1 for (_, a), (_, b) in pairwise(order))
    dates, values, lines = [], [], []
    for i, text in enumerate(years.cells):
        straddles = _TWO_YEARS.fullmatch(text)
        parts = split(text[:4] if straddles else text.removesuffix(".0"))
        if counted:
            parts = Parts("Y", (int(found[1]),)) if (found := _COUNTED.fullmatch(text)) else None
        if not parts or parts.shape != "Y":
            raise InputError(f"{shown(text)}{years.where(i)} is not a year: correct it, or remove the row.")
        if late != bool(straddles):
            raise InputError(
                f"The year {shown(text)}{years.where(i)} starts with {shown(next(iter(seasons)).name)}, so "
                "its calendar years are unclear: write 2019/20 for a year that starts after January, "
                "and 2019 for one that does not."
            )
        for column, (letter, place) in seasons.items():
            dates.append(f"{parts.numbers[0] + (late and place < order[0][1])} {letter}{place}")
            values.append(column.cells[i])
            lines.append(column.lines[i])
    labels = [c for c in columns if c.kind == "text" and c not in seasons and c is not years]
    repeated = [i for i in range(len(years.cells)) for _ in seasons]
    return [Column("time", dates, lines), Column("", values, lines), *(c.take(repeated) for c in labels)]


def _holds_years(column: Column) -> bool:
    years = [text for text in column.cells[:20] if re.match(r"[12]\d{3}(\.0|\D*|[-/–]\d\d(\d\d)?)$", text)]
    return 2 * len(years) > len(column.cells[:20])


def _counts_years(column: Column) -> bool:
    counts = [int(found[1]) for found in map(_COUNTED.fullmatch, column.cells[:20]) if found]
    return len(counts) > 1 and counts == list(range(1, len(counts) + 1))


def _seasons(columns: list[Column]) -> dict[Column, tuple[str, int]]:
    """The columns of the months, or else of the quarters. Totals and averages are left out."""
    names = [column.name for column in columns[1:13]]
    unnamed = len(columns) == 13 and not any(names) and all(c.kind == "number" for c in columns)
    unnamed = unnamed and _are_times(list(columns[0].cells))
    if "".join(names).upper() == "JFMAMJJASOND" or unnamed:
        return {column: ("M", month) for month, column in enumerate(columns[1:13], 1)}
    for letter, count in (("M", 12), ("Q", 4)):
        found = {c: part for c in columns if (part := part_of_year(c.name)) and part[0] == letter}
        if not found and len(columns) - count in (1, 2):
            found = {c: (letter, int(c.name)) for c in columns if c.name.isdecimal() and len(c.name) < 3}
        if sorted(place for _, place in found.values()) == list(range(1, count + 1)):
            return found
    return {}
