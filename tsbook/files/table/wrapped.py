"""One series written several values to a line, as the files of old textbooks have it."""

import re
from itertools import pairwise

import numpy as np

from ...series.errors import InputError
from ..cells.cell import Row, Stored, is_mistyped, kind, number
from ..raw.sizes import check_shape
from . import timing
from .column import Column, cell, is_comment, spread
from .extent import NEAR_NUMBER

_PLACE = re.compile(r"\[(\d{1,7})\]")  # with which R starts each line of a vector
_TOUCHING = re.compile(r"-?\d*\.\d+(-\d*\.\d+)+")  # in fixed widths a minus sign can fill the space


def unwrapped(rows: list[Row], wrapped: bool | None) -> list[Column] | None:
    """The values in reading order, after their times if the lines are labelled. None for a plain table."""
    rows = [row for row in rows if any(row.cells) and not is_comment(row)]
    first = next((i for i, row in enumerate(rows[:1000]) if _is_values(row)), None)
    if first is None:
        if wrapped:
            raise InputError("No line of the file holds numbers alone: leave out wrapped=.")
        return None
    last = next(i for i in reversed(range(len(rows))) if _is_values(rows[i]))
    top = _squared(rows[first : min(first + 200, last + 1)])
    width = max(len(row.cells) for row in top)
    named = first > 0 and width - 1 <= sum(map(bool, rows[first - 1].cells)) <= width
    short = len(_squared([rows[first], rows[last]])[1].cells) < width
    if not wrapped and not _may_be_wrapped(top, named, short):
        return None

    block = _squared(rows[first : last + 1])
    step = _label_step(block)
    values = [row.cells[bool(step) :] for row in block]
    if values[0] == [str(sum(map(len, values[1:])))] and width > 1:  # the count of what follows
        block, values = block[1:], values[1:]
    if not wrapped and (named or not _is_settled(values, step)):
        raise _doubt(block, values)
    cells = [text for row in values for text in row]
    lines = [line.line for line, row in zip(block, values, strict=True) for _ in row]
    series = Column("", cells, lines)
    return [Column("time", _times(block, values, step), lines), series] if step else [series]


def _squared(rows: list[Row]) -> list[Row]:
    """The rows without their empty margins. Any other empty cell is a missing value, unless it comes last."""
    filled = [[j for j, text in enumerate(row.cells) if text] for row in rows]
    left, right = min(places[0] for places in filled), max(places[-1] for places in filled) + 1
    check_shape(cells=(right - left) * len(rows))
    squared = []
    for row, places in zip(rows, filled, strict=True):
        stop = places[-1] + 1 if row is rows[-1] else right
        if not isinstance(row.cells[places[0]], Stored):  # a workbook leaves out a row's last empty cells
            stop = min(stop, len(row.cells))
        squared.append(Row(row.line, [part for j in range(left, stop) for part in _apart(cell(row, j))]))
    return squared


def _apart(text: str) -> list[str]:
    return re.findall(r"-?[^-]+", text) if _TOUCHING.fullmatch(text) else [text]


def _is_values(row: Row) -> bool:
    """Whether a line is numbers alone, but for a slip that will be reported with its line."""
    cells = [part for text in row.cells[:50] for part in _apart(text) if not _PLACE.fullmatch(text)]
    kinds = [k for text in cells if (k := kind(text)) != "text" or not is_mistyped(text)]
    numbers, words = kinds.count("number"), kinds.count("text")
    if "date" in kinds or words > 1:
        return False
    if words:
        return numbers > 3 and kinds[0] == "number"
    return numbers > 0 or len(cells) == 1 and NEAR_NUMBER.fullmatch(cells[0]) is not None


def _label_step(block: list[Row]) -> int:
    """By how much the first cells rise, if they label their lines: by 1, or by the number of values."""
    labels = [row.cells[0].strip("[]") for row in block]
    count = len(block[0].cells) - 1
    if all(_PLACE.fullmatch(row.cells[0]) for row in block):
        return count
    if count < 2 or len(block) < 3 or not all(re.fullmatch("[0-9]{1,7}", label) for label in labels):
        return 0
    steps = {int(b) - int(a) for a, b in pairwise(labels)}
    if steps not in ({1}, {count}):
        return 0
    # A few values can rise evenly by chance, but are then of a size with the rest.
    rest = [_size(text) for row in block[:6] for text in row.cells[1:]]
    alike = min(rest) - 1 <= int(labels[0]) <= max(rest) + 1
    return 0 if alike and len(block) < 6 else steps.pop()


def _may_be_wrapped(top: list[Row], named: bool, short: bool) -> bool:
    """Whether the first lines leave room for doubt that this is a table, with a series in each column."""
    width = max(len(row.cells) for row in top)
    if _PLACE.fullmatch(top[0].cells[0]):
        return True
    if sum(len(row.cells) > 1 for row in top) < len(top) / 2 or len(top) < 2:
        return False
    if 2 * sum(map(_is_values, spread(top, 20))) <= len(spread(top, 20)):
        return False
    # A title can have as many words as a line has values, and only a short last line suggests that it does.
    if named and (width < 5 or not short):
        return False
    if step := _label_step(top):
        return not named and (step > 1 and width > 3 or width == 5)
    lines = [row.line for row in top]
    times = timing.find([Column("", [cell(row, j) for row in top], lines) for j in range(min(width, 50))])
    return not (times and _counts_time(times[0]))


def _counts_time(column: Column) -> bool:
    """Whether a column moves as times do. A few values with a trend can look like years at first sight."""
    values = [found.point for found in map(number, column.cells) if found and found.point is not None]
    if len(values) < 2 or min(values) > 150_000:  # dates, or dates with no punctuation
        return True
    steps = np.abs(np.diff(values))
    return bool(
        np.median(steps) <= 1 or len(steps) > 1 and np.median(steps) == steps.min() and min(values) > 1500
    )


def _is_settled(values: list[list[str]], step: int) -> bool:
    *full, end = values
    if step > 1 or not full:
        return True
    if step or any(len(row) != len(full[0]) for row in full) or len(end) >= len(full[0]):
        return False
    if len(full[0]) > 3 or len(full) < 3:
        return True
    # Two or three series side by side, one of them a value short, give themselves away by their sizes.
    columns = [[_size(text) for text in column] for column in zip(*full[:200], strict=True)]
    return max(map(min, columns)) <= min(map(max, columns))


def _size(text: str) -> float:
    found = number(text)
    return (found.point or found.comma or 0) if found else 0


def _doubt(block: list[Row], values: list[list[str]]) -> InputError:
    counts = [len(row) for row in values]
    odd = next((i for i, count in enumerate(counts) if count != counts[0]), None)
    shape = f"Each line has {counts[0]} values"
    if odd is not None:
        shape = f"Line {block[0].line} has {counts[0]} and line {block[odd].line} has {counts[odd]} values"
    return InputError(
        f"{shape}, which could be one series that runs along the lines or several columns: "
        "give wrapped=True for one series, or choose a column, as with column=2.",
        "wrapped",
        [True, False],
    )


def _times(block: list[Row], values: list[list[str]], step: int) -> list[str]:
    """A time for each value. A year with four or twelve values gives quarters or months."""
    labels = [int(row.cells[0].strip("[]")) for row in block]
    if step > 1:
        return [str(label + j) for label, row in zip(labels, values, strict=True) for j in range(len(row))]
    most = max(map(len, values))
    for line, row in zip(block[:-1], values, strict=False):
        if len(row) < most:
            raise InputError(
                f"Line {line.line} has {len(row)} values and others have {most}: "
                "write NA for each missing one."
            )
    if letter := {4: "Q", 12: "M"}.get(most):
        pairs = zip(labels, values, strict=True)
        return [f"{label} {letter}{j}" for label, row in pairs for j in range(1, len(row) + 1)]
    return [str(place) for place in range(1, sum(map(len, values)) + 1)]
