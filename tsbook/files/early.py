"""Quick looks at a long text, which refuse it before the slow work of splitting every line."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from ..series.errors import InputError, shown
from ..series.spelling import split
from .cells.cell import Row, kind
from .cells.text import ONE_COLUMN, SPACED, rows
from .raw.sizes import MAX_CELLS, check_shape
from .series import times
from .table import cut, timing

_PIECE = 2**20  # characters looked at together, to use little memory


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines, each with the number of its first line."""
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield line, text[start:end]
        start, line = end, line + text.count("\n", start, end)


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(rows(line, separator), Row(0, [])).cells
    except InputError:  # the full reading will say why, and on which line
        return []


def check_cells(text: str, separator: str) -> None:
    """Refuse a table with too many cells, or one that a long row would fill out to too many."""
    spaced, cells = separator in SPACED, 0
    for start in range(0, len(text), _PIECE):
        piece = text[start : start + _PIECE]
        cells += len(piece.split()) if spaced else piece.count(separator)
        check_shape(cells=cells)
    if separator == ONE_COLUMN:
        return
    length = text.count("\n") - text.count("\n\n")
    for first, piece in _pieces(text):
        lines = piece.split("\n")
        widest = max(lines, key=len if spaced else lambda line: line.count(separator))
        row = _cells(widest, separator)
        if len(row) * length > MAX_CELLS and "text" not in map(kind, row[:2]):
            raise InputError(
                f"Line {first + lines.index(widest)} has {len(row):,} cells, which takes {length:,} lines "
                f"over the limit of {MAX_CELLS:,} cells: correct it, or save just the part that you need."
            )


def check_years(text: str, separator: str) -> None:
    """Refuse a date so many years from the first that the rows could never fill the time between."""
    length = text.count("\n")
    if length < 10_000:
        return
    try:
        head = list(islice(rows(text[:100_000], separator), 200))[:-1]
        columns = cut.columns(head, None, separator in SPACED)
        when = timing.find(columns)
        index = times.index(times.joined(when), None, None) if when else None
    except InputError:  # the start alone does not settle how to read the file
        return
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 50 or not index.is_unique:
        return
    # A series may have as many gaps as rows, and weekends may come on top of those.
    reach = 3 * length * (np.abs(index[1:] - index[:-1]).min() / pd.Timedelta(days=365)) + 1
    place, start = columns.index(when[0]), when[0].lines[0]
    groups = re.findall("[0-9]+", " ".join(c.cells[0] for c in columns[: place + 1]))
    if str(index[0].year) not in groups:
        return
    before = r"[0-9]+[^0-9\n]+" * groups.index(str(index[0].year))
    year = re.compile(rf"\n[^0-9\n]*{before}([0-9]{{4}})(?![0-9])")
    for first, piece in _pieces(text):
        far = {y for y in set(year.findall("\n" + piece)) if abs(int(y) - index[0].year) > reach}
        suspects = (
            (line, _cells(content, separator))
            for line, content in enumerate(piece.split("\n") if far else [], first)
            if line > start and (found := year.match("\n" + content)) and found[1] in far
        )
        for line, cells in islice(suspects, 20):
            date = cells[place] if len(cells) == len(columns) else ""
            if any(y in date for y in far) and split(date) and "number" in map(kind, cells[place + 1 :]):
                raise InputError(
                    f"The jump from {shown(when[0].cells[0])} on line {start} to {shown(date)} on line "
                    f"{line} leaves more missing values than the limit for {length:,} lines: correct the "
                    "date, or take the values in order without their dates, with time=False.",
                    "time",
                    [False],
                )
