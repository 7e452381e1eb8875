"""Months and quarters of years that are only counted: 1-01, 1-02, ... 3-12."""

import re
from itertools import pairwise

from ...series.spelling import part_of_year, plain, split
from .column import Column, role

YEAR = r"(?:(?:y|yr|year)\.? ?)?([0-9]{1,3})"
_YEAR_FIRST = re.compile(rf"{YEAR}(?!\d)[-–/:._, ]*(\w[\w .]*)", re.ASCII)
_YEAR_LAST = re.compile(rf"([a-z][\w .]*?)[-–/:._, ]+{YEAR}", re.ASCII)


def _cut(text: str) -> tuple[int, str, str] | None:
    """The year, "M" or "Q" if the text says which, and the place in the year."""
    text = plain(text[:30])
    if found := _YEAR_FIRST.fullmatch(text):
        year, place = found.groups()
        if place.isdecimal():
            return int(year), "", place
        if part := part_of_year(place):
            return int(year), part[0], str(part[1])
    if (found := _YEAR_LAST.fullmatch(text)) and (part := part_of_year(found[1])):
        return int(found[2]), part[0], str(part[1])
    return None


def reading(column: Column) -> tuple[int, list[int | None]] | None:
    """The length of a year, and each row's count of steps from year 0, if the column reads that way.

    >>> reading(Column("", ["1-11", "1-12", "2-01"], [1, 2, 3]))
    (12, [22, 23, 24])
    """
    top = column.cells[:20]
    if 2 * sum(_cut(text) is None for text in top) >= len(top):
        return None
    # A spreadsheet writes January 2001 as 1-Jan, so a named month needs "Year 1" to be counted.
    if any(parts and "b" in parts.shape for parts in map(split, top)):
        return None
    cut = [_cut(text) for text in column.cells]
    years, letters, places = zip(*filter(None, cut), strict=True)
    if min(years) > 1 and any(split(text) or re.match(r"\d\d", text) for text in (top[0], top[-1])):
        return None  # more likely the last two digits of real years
    # A spreadsheet that holds October as 1.10 writes it as 1.1.
    width = 2 if column.kind == "number" and any(place[0] == "0" for place in places) else 0
    numbers = [int(place.ljust(width, "0")) for place in places]
    ends = [a for (a, _), (y, z) in zip(pairwise(numbers), pairwise(years), strict=True) if z > y]
    ends += [b for (_, b), (y, z) in zip(pairwise(numbers), pairwise(years), strict=True) if z < y]
    said = {"M": 12, "Q": 4, "month": 12, "quarter": 4}.get(max(letters) or role(column.name) or "")
    period = said or max(ends, default=0)
    if period not in (4, 12) or column.kind == "number" and not ends:
        return None
    counts = (period * y + n - 1 if 1 <= n <= period else None for y, n in zip(years, numbers, strict=True))
    steps = [next(counts) if found else None for found in cut]
    known = [step for step in dict.fromkeys(steps) if step is not None]
    in_a_row = sum(abs(b - a) == 1 for a, b in pairwise(known))
    return (period, steps) if in_a_row > 0.6 * (len(known) - 1) > 0 else None
