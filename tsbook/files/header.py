"""The plain layout: a series runs down each column, under a header or none."""

import re
from collections import Counter

from ..series.errors import InputError, shown
from .body import find_body, is_comment
from .cell import Row, kind, number, part_of_year, spread
from .column import Column, role
from .limits import check_limits
from .questions import question

_PROSE = re.compile(r"[.:]$|\b(the|of|from|in|is|are|and|to|for|by|with|per)\b", re.IGNORECASE)


def down_columns(rows: list[Row], header: int | bool | None, spaced: bool) -> list[Column]:
    """The table's columns. ``spaced`` says that spaces separate the cells, so that none can be empty."""
    body, key = find_body([row for row in rows if row.line > (header or 0) and not is_comment(row)])
    above = [row for row in rows[:1000] if row.line < body[0].line and any(row.cells)][-30:]
    if header is None and _has_number_for_name(body):
        above, body = body[:1], body[1:]
    body = _without_notes(body) if spaced else body
    widest = max(body, key=_width)
    width, lines = _width(widest), [row.line for row in body]
    check_limits(f"With the {width:,} cells of line {widest.line}, the file", cells=width * len(body))
    named = _header(above, body, key, spaced) if header is None else _line(rows, header)
    names = _names(_uncommented(named), body, width, spaced) if named else [""] * width
    if named and not role(names[key]):  # the dates may be named on a row of their own
        names[key] = next((row.cell(key) for row in above if role(row.cell(key)) == "time"), names[key])
    others = [row for row in above if _width(row) == width and not is_comment(row)]
    return [
        Column(name, [row.cell(j) for row in body], lines, [row.cells[j] for row in others])
        for j, name in enumerate(names)
    ]


def _width(row: Row) -> int:
    return len(row.cells)


def _line(rows: list[Row], header: int) -> Row | None:
    named = next((row for row in rows if row.line == header), None)
    if header and named is None:
        raise InputError(f"Line {header}, which header= gives, is empty: count the lines from 1.")
    return named


def _has_number_for_name(body: list[Row]) -> bool:
    """A name such as "2019 sales" is like a number with a unit, and pandas calls a nameless column 0."""
    if len(body) < 2 or _width(body[0]) > 1:
        return False
    top, below = number(body[0].cells[0]), number(body[1].cells[0])
    rest = [row.cells[0] for row in body[1:] if row.cells[0]]
    if body[0] != Row(1, ["0"]) or len(rest) < 2 or not all("." in text for text in rest):
        return bool(top and below and len(top.unit) > 2 and not below.unit)
    if not any(text.endswith(".0") for text in rest):
        raise question("The '0' on line 1 could be a value or the column's name", "header", [False, 1])
    return True


def _without_notes(body: list[Row]) -> list[Row]:
    """Spaced rows without the words, such as "Provisional", that follow the last column on some."""
    # Climate indices open with their first and last years, and close with the code for a missing value.
    if len(body) > 3 and _width(body[1]) > 2 and body[0].cells == [body[1].cells[0], body[-2].cells[0]]:
        body = body[1:-1]
    figures = [[j for j, cell in enumerate(row.cells) if kind(cell) != "text"] for row in spread(body, 200)]
    ends = Counter(max(places, default=0) for places in figures)
    width = max(ends, key=lambda end: (ends[end], end)) + 1
    if len({_width(row) for row in body}) > 1:
        body = [Row(row.line, row.cells[:width]) if kind(row.cell(width)) == "text" else row for row in body]
    widest = max(body, key=_width)
    for row in body[:-1]:
        if 1 < _width(row) < _width(widest) > 2:
            raise InputError(
                f"Line {row.line} has {_width(row)} cells and line {widest.line} has {_width(widest)}, and "
                "spaces do not show which is empty: write NA for a missing value, or save the table as CSV."
            )
    return body


def _header(above: list[Row], body: list[Row], key: int, spaced: bool) -> Row | None:
    """Of the rows above the body, the one that names the most columns; of several, the likeliest."""
    used = {j for row in spread(body, 50) for j, text in enumerate(row.cells) if text}
    rows = [row for row in above if _may_be_header(row, body[0], len(used), spaced)]

    def merit(row: Row) -> tuple[object, ...]:
        cells = _uncommented(row)
        names = [text for j, text in enumerate(cells) if text and j in used and j != key]
        label = cells[key] if key < len(cells) else ""
        # A header's corner is often blank. Rows of units and codes come below it, and titles above.
        place = row.line if label else 10**7 - row.line
        return not is_comment(row), len(names), bool(role(label)) or label == "Title", len(set(names)), place

    return max(rows[-1:] if len(used) == 1 else rows, key=merit, default=None)


def _may_be_header(row: Row, first: Row, columns: int, spaced: bool) -> bool:
    cells = _uncommented(row) or [""]
    is_prose = _PROSE.search(" ".join(cells)) is not None
    if is_comment(row):  # it needs a name for each column, and more than chance would give a sentence
        has_names = bool(role(cells[0])) or not spaced and " " not in "".join(cells)
        return len(cells) == _width(first) > 1 and has_names and not is_prose
    if spaced and columns > 2 and is_prose and not role(cells[0]):
        return False
    # One name is a title, except in R's tables, which have no name above their row labels.
    is_from_r = columns == 2 and len(cells) == 1 and row.line + 1 == first.line
    return columns == 1 or any(cells[1:]) or is_from_r


def _uncommented(row: Row) -> list[str]:
    if not is_comment(row) or row.cells[0] == "#" and _width(row) == 2:
        return row.cells
    start = row.cells[0].lstrip("#/% ")
    return [start, *row.cells[1:]] if start else row.cells[1:]


def _names(cells: list[str], body: list[Row], width: int, spaced: bool) -> list[str]:
    """A name for each column, from a header that may have more cells than the rows or fewer."""
    names = [" ".join(name.split()) for name in cells]
    extra = width - len(names)
    if spaced and extra > 0 and len(words := " ".join(names).split()) == width:
        return words
    if spaced and extra < 0:  # a name has several words, and only with two columns is it clear which
        return [*names[: width - 1], " ".join(names[width - 1 :])] if width <= 2 else [""] * width
    if extra > 0 and all(row.cell(width - 1) and kind(row.cells[-1]) != "text" for row in body[:-1][:50]):
        counts_rows = [row.cells[0] for row in body[:2]] == ["1", "2"]
        if extra == 1 and (counts_rows or part_of_year(names[0]) or role(names[0]) in ("", "value")):
            return ["", *names]
        if spaced and role(names[0]):  # a date of several words
            return [""] * (extra + 1) + names[1:]
        if spaced:
            return [""] * width
    for row in body if extra > 0 else []:
        if any(number(text) for text in row.cells[len(names) :]):
            raise InputError(
                f"Line {row.line} has {_width(row)} cells, {shown(','.join(row.cells))}, but the header "
                f"has {len(names)}: put quotation marks round any number that holds a comma."
            )
    return (names + [""] * extra)[:width]
