"""Layouts in which time runs across the page, turned so that it runs down."""

import re
from itertools import pairwise

from ..series.errors import InputError, shown
from ..series.spelling import split
from .body import is_comment
from .cell import Row, kind, number, part_of_year
from .column import Column, role
from .limits import check_limits
from .timing import holds_years

_YEAR = re.compile(r"([12]\d{3})(?:(?P<straddles>[-/–]\d\d(?:\d\d)?)|\.0|\D*)|(?i:y|yr|year)?\.? ?(\d{1,3})")


def dates_across(rows: list[Row]) -> list[Column] | None:
    """A row of dates, and below it a row for each series."""
    rows = [row for row in rows if not is_comment(row) or row.cells[0].startswith("# of ")]
    for i, (row, below) in enumerate(pairwise(rows[:50])):
        places = date_places(row.cells, below.cells)
        # A row of data can look like a row of years, but has its like above it.
        if places and not (i and {kind(rows[i - 1].cell(j)) for j in places[:3]} <= {"number", "date"}):
            series = [row for row in rows[i + 1 :] if any(number(row.cell(j)) for j in places)]
            check_limits(columns=len(series), cells=len(series) * len(places))
            names = row_names([[row.cell(j) for row in series] for j in range(places[0])], len(series))
            pairs = zip(["time", *names], [row, *series], strict=True)
            columns = [Column(name, [r.cell(j) for j in places], [r.line] * len(places)) for name, r in pairs]
            return columns if series else None
        if sum(kind(text) == "number" for text in row.cells[:50]) > 2:
            break
    return None


def date_places(header: list[str], below: list[str]) -> list[int]:
    """The places of a header's dates, with any mistyped one between them. Empty if time runs down instead."""
    places = [j for j, text in enumerate(header) if split(text)]
    if len(places) < (2 if part_of_year(below[0]) else 3):
        return []
    labels, dates = header[: places[0]], [header[j] for j in places]
    dated_rows = any(split(b) and (role(a) or kind(b) == "date") for a, b in zip(labels, below, strict=False))
    is_data = {"number", "date"} & set(map(kind, labels)) or "date" in map(kind, below[places[0] :][:3])
    if dated_rows or is_data or not _are_times(dates, labels[-1] if labels else None):
        return []
    return [j for j in range(places[0], places[-1] + 1) if header[j]]


def _are_times(texts: list[str], label: str | None) -> bool:
    """Dates must mostly differ. Years must be in order, and consecutive unless the row's label suits them."""
    if all(kind(text) == "date" for text in texts[-3:]):
        return 2 * len(set(texts)) > len(texts)
    years = [int(text[:4]) if re.match(r"\d{4}( |$)", text) else 0 for text in texts]
    steps = {b - a for a, b in pairwise(years)}
    longest = 10 if label is not None and role(label) != "value" and min(years) >= 1750 else 1
    return min(steps) * max(steps) > 0 and max(map(abs, steps)) <= longest and 1500 < years[0] < 2200


def row_names(labels: list[list[str]], count: int) -> list[str]:
    """A row is named by the first of its labels that tells it from the others, or else by all of them."""
    names = next((column for column in labels if len(set(column)) == count and all(column)), None)
    return [
        " ".join(name.split()) for name in names or [" ".join(c[i] for c in labels) for i in range(count)]
    ]


def seasons_across(columns: list[Column]) -> list[Column] | None:
    """A row a year and a column a month or quarter, as a column of dates and one of values."""
    seasons = _seasons(columns)
    others = [c for c in columns if c not in seasons] if seasons else []
    years = next(
        (c for c in others if c.mostly(_YEAR.fullmatch) and re.search(r"\d{4}|^\D*1$", c.cells[0])), None
    )
    if years is None:
        return None
    order = [place for _, place in seasons.values()]
    late = order[0] > 1 and all(b == a % len(order) + 1 for a, b in pairwise(order))
    dates = []
    for row, year in enumerate(map(_YEAR.fullmatch, years.cells)):
        if year is None:
            raise InputError(f"{years.at(row)} is not a year: correct it, or remove the row.")
        if late != bool(year["straddles"]):
            raise InputError(
                f"The year {years.at(row)} starts with {shown(next(iter(seasons)).name)}, so its calendar "
                "years are unclear: write 2019/20 for a year that starts after January, and 2019 otherwise."
            )
        first = int(year[1] or year[3])
        dates += [
            f"{first + (late and place < order[0])} {letter}{place}" for letter, place in seasons.values()
        ]
    rows = [row for row in range(len(years.lines)) for _ in seasons]
    values = [column.cells[row] for row in range(len(years.lines)) for column in seasons]
    lines = [column.lines[row] for row in range(len(years.lines)) for column in seasons]
    labels = [c.take(rows) for c in others if c.kind == "text" and c is not years]
    return [Column("time", dates, lines), Column("", values, lines), *labels]


def _seasons(columns: list[Column]) -> dict[Column, tuple[str, int]]:
    """The columns of the months, or else of the quarters. Totals and averages are left out."""
    initials = "".join(column.name for column in columns[1:13]).upper()
    nameless = len(columns) == 13 and not initials and all(c.kind == "number" for c in columns)
    if initials == "JFMAMJJASOND" or nameless and holds_years(columns[0]) and len(set(columns[0].cells)) > 1:
        return {column: ("M", month) for month, column in enumerate(columns[1:13], 1)}
    for letter, count in (("M", 12), ("Q", 4)):
        found = {c: part for c in columns if (part := part_of_year(c.name)) and part[0] == letter}
        if not found and len(columns) - count in (1, 2):
            found = {c: (letter, int(c.name)) for c in columns if c.name.isdecimal() and len(c.name) < 3}
        if sorted(place for _, place in found.values()) == list(range(1, count + 1)):
            return found
    return {}
