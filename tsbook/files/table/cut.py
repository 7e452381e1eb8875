"""The table inside a file: its header and its body, without titles, comments and footnotes."""

from itertools import pairwise

from ...series.errors import InputError, shown
from ...series.spelling import part_of_year
from ..cells.cell import Row, is_mistyped, kind, number
from ..raw.sizes import check_shape
from .column import Column, cell, is_comment, role, spread
from .extent import extent, is_summary, key_column, starts_alike


def columns(rows: list[Row], header: int | bool | None, aligned: bool) -> list[Column]:
    """Cut the body out of the rows. ``aligned`` says that spaces separate cells, so none can be empty."""
    named = next((row for row in rows if row.line == header), None) if header else None
    if header and named is None:
        raise InputError(f"header={header} names a line that the file does not have: count lines from 1.")
    rows = [row for row in rows if row.cells and (named is None or row.line > named.line)]
    data = [row for row in rows if not is_comment(row) and (any(row.cells) or row.cells == [""])]
    key, dated = key_column(data)
    first, last = extent(data, key, dated)
    if header is None and _has_number_for_name(data[first : last + 1]):
        named, first = data[first], first + 1
    if header is None and named is None:
        above = [row for row in rows if row.line < data[first].line and any(row.cells)]
        named = _header(above[-30:], data[first : last + 1], key)
    body = _body(data[first : last + 1], named, key)
    width = max(len(row.cells) for row in body)
    check_shape(cells=width * len(body))
    if aligned:
        if named and len(body) > 1 and part_of_year(named.cells[-1]) and body[0].cells < body[1].cells:
            year, *late = body[0].cells  # R prints a first year that starts late against the right margin
            body[0] = Row(body[0].line, [year, *[""] * (width - 1 - len(late)), *late])
        _check_aligned(body, width)
    names = _names(named, body, width, aligned)
    lines = [row.line for row in body]
    return [Column(name, [cell(row, j) for row in body], lines) for j, name in enumerate(names)]


def _has_number_for_name(body: list[Row]) -> bool:
    """A name such as "2019 sales" is like a number with a unit, and pandas calls a nameless column 0."""
    if len(body) > 1 and len(body[0].cells) == 1:
        top, below = number(body[0].cells[0]), number(body[1].cells[0])
        if top and below and len(top.unit) > 2 and not below.unit:
            return True
    if len(body) < 3 or body[0].cells != ["0"] or body[0].line != 1:
        return False
    rest = [row.cells[0] for row in body[1:] if row.cells[0]]
    if not all("." in text for text in rest):
        return False
    if any(text.endswith(".0") for text in rest):
        return True
    raise InputError(
        "The '0' on line 1 could be a value or the column's name: give header=False or header=1.",
        "header",
        [False, 1],
    )


def _header(above: list[Row], body: list[Row], key: int) -> Row | None:
    """Of the rows above the body, the one that names the most columns; of several, the likeliest."""
    used = {j for row in spread(body, 50) for j, text in enumerate(row.cells) if text}

    def merit(row: Row) -> tuple[int, bool, int, int]:
        cells = _uncommented(row)
        names = [text for j, text in enumerate(cells) if text and j in used and j != key]
        label = cells[key] if key < len(cells) else ""
        if len(used) == 1:
            return 0, False, 0, row.line
        if not any(cells[1:]):  # a title
            names = []
        return len(names), role(label) is not None or label == "Title", len(set(names)), row.line

    # A comment is a header only where it has a word for each column.
    width = len(body[0].cells)
    above = [row for row in above if not is_comment(row) or len(_uncommented(row)) == width > 1]
    above = [row for row in above if not is_comment(row)] or above[-1:]
    best = max(above, key=merit, default=None)
    if best is None or len(used) > 1 and merit(best)[0] == 0:
        # R leaves out the name above the row labels, so one name can head two columns.
        lone = best is not None and best.line + 1 == body[0].line and len(best.cells) == 1 == len(used) - 1
        return best if lone else None
    return Row(best.line, _uncommented(best))


def _uncommented(row: Row) -> list[str]:
    if not is_comment(row) or row.cells[0] == "#" and len(row.cells) == 2:
        return row.cells
    start = row.cells[0].lstrip("#/ ")
    return [start, *row.cells[1:]] if start else row.cells[1:]


def _body(rows: list[Row], header: Row | None, key: int) -> list[Row]:
    """Drop what a long table has between its rows: the header again, subtotals and headings."""
    one_column = all(not any(row.cells[:key] + row.cells[key + 1 :]) for row in spread(rows, 50))

    def is_data(row: Row) -> bool:
        text = cell(row, key)
        if header and row.cells == header.cells and row.line != header.line and not number(text):
            return False
        if text[:1].isdigit() or one_column or kind(text) != "text" and text:
            return True
        if is_summary(row):
            return False
        filled = [text for text in row.cells if text]
        if len(filled) > 1 or any(kind(text) != "text" or is_mistyped(text) for text in filled):
            return True
        return bool(filled) and starts_alike(row, rows[0], key)

    return [row for row in rows if is_data(row)] or rows


def _check_aligned(body: list[Row], width: int) -> None:
    for row in body[:-1]:
        if width > 2 and 1 < len(row.cells) < width:
            full = next(row.line for row in body if len(row.cells) == width)
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells and line {full} has {width}, and spaces do not "
                "show which is empty: write NA for a missing value, or save the table as CSV."
            )


def _names(header: Row | None, body: list[Row], width: int, aligned: bool) -> list[str]:
    if header is None:
        return [""] * width
    names = [" ".join(name.split()) for name in header.cells]
    if aligned and len(names) < width == len(" ".join(names).split()):
        return " ".join(names).split()
    if aligned and len(names) > width:  # a name of several words
        return [*names[: width - 1], " ".join(names[width - 1 :])] if width <= 2 else [""] * width
    extra = width - len(names)
    if extra > 0 and all(len(row.cells) == width and row.cells[-1] for row in body[:-1]):
        if extra == 1 and (role(names[0]) is None or part_of_year(names[0]) or _counts_rows(body)):
            return ["", *names]
        if aligned:  # a date of several words
            return [""] * (extra + 1) + names[1:]
    for row in body if extra > 0 else []:
        if any(number(text) for text in row.cells[len(names) :]):
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells, {shown(','.join(row.cells))}, but the header "
                f"has {len(names)}: put quotation marks round any number that holds a comma."
            )
    return (names + [""] * extra)[:width]


def _counts_rows(body: list[Row]) -> bool:
    labels = [row.cells[0] for row in body]
    return (
        all(text.isdecimal() and len(text) < 9 for text in labels)
        and labels[0] == "1"
        and all(int(a) < int(b) for a, b in pairwise(labels))
    )
