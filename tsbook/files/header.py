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
    # Climate indices open with their first and last years, and close with the code for a missing value.
    if (
        spaced
        and len(body) > 3
        and body[0].cells == [body[1].cells[0], body[-2].cells[0]]
        and _width(body[1]) > 2
    ):
        body = body[1:-1]
    body = _without_notes(body) if spaced else body
    width = max(len(row.cells) for row in body)
    check_limits(
        f"With the {width:,} cells of line {max(body, key=_width).line}, the file", cells=width * len(body)
    )
    named = _header(above, body, key, spaced) if header is None else _line(rows, header)
    names = _names(_uncommented(named), body, width, spaced) if named else [""] * width
    if named and not role(names[key]):  # the dates may be named on a row of their own
        names[key] = next((row.cell(key) for row in above if role(row.cell(key)) == "time"), names[key])
    lines, others = (
        [row.line for row in body],
        [row for row in above if _width(row) == width and not is_comment(row)],
    )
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
    sample = spread(body, 200)
    ends = Counter(
        max((j for j, c in enumerate(row.cells) if kind(c) != "text"), default=0) for row in sample
    )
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

    def may_be_header(row: Row) -> bool:
        cells = _uncommented(row)
        if is_comment(row):  # it needs a name for each column, and more than chance would give a sentence
            has_names = role(cells[0]) or not spaced and " " not in "".join(cells) if cells else False
            return (
                len(cells) == _width(body[0]) > 1 and bool(has_names) and not _PROSE.search(" ".join(cells))
            )
        if spaced and len(used) > 2 and not role(cells[0]) and _PROSE.search(" ".join(cells)):
            return False
        # One name is a title, except in R's tables, which have no name above their row labels.
        return (
            len(used) == 1
            or any(cells[1:])
            or len(used) == 2 == _width(row) + 1 == body[0].line - row.line + 1
        )

    def merit(row: Row) -> tuple[object, ...]:
        cells = _uncommented(row)
        names = [text for j, text in enumerate(cells) if text and j in used and j != key]
        label = cells[key] if key < len(cells) else ""
        # A header's corner is often blank. Rows of units and codes come below it, and titles above.
        place = row.line if label else 10**7 - row.line
        if len(used) == 1:
            return (row.line,)
        return not is_comment(row), len(names), bool(role(label)) or label == "Title", len(set(names)), place

    return max(filter(may_be_header, above), key=merit, default=None)


def _uncommented(row: Row) -> list[str]:
    if not is_comment(row) or row.cells[0] == "#" and _width(row) == 2:
        return row.cells
    start = row.cells[0].lstrip("#/ ")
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
        if spaced:  # a date of several words
            return [""] * (extra + 1) + names[1:]
    for row in body if extra > 0 else []:
        if any(number(text) for text in row.cells[len(names) :]):
            raise InputError(
                f"Line {row.line} has {_width(row)} cells, {shown(','.join(row.cells))}, but the header "
                f"has {len(names)}: put quotation marks round any number that holds a comma."
            )
    return (names + [""] * extra)[:width]
