"""The layout of old textbooks' files: one series, several values to a line."""

import re
from itertools import pairwise
from statistics import median

from ..series.errors import InputError
from ..series.spelling import split
from .across import date_places
from .body import NEAR_NUMBER, is_comment
from .cell import Row, kind, number
from .column import Column
from .limits import check_limits
from .questions import question
from .timing import time_columns

_PLACE = re.compile(r"\[\d{1,7}\]")  # with which R starts each line of a vector


def along_lines(rows: list[Row], wrapped: bool | None) -> list[Column] | None:
    """The values in reading order, after their times if the lines are labelled. None for a plain table."""
    rows = [row for row in rows if any(row.cells) and not is_comment(row)]
    first = next((i for i, row in enumerate(rows[:1000]) if _is_values(row)), None)
    if first is None:
        if wrapped:
            raise InputError("No line of the file holds numbers alone: leave out wrapped=.")
        return None
    last = next(i for i in reversed(range(len(rows))) if _is_values(rows[i]))
    above = sum(map(bool, rows[first - 1].cells)) if first else -1
    top = _trimmed([*rows[first:last][:200], rows[last]])
    if not wrapped and _is_table(top, above):
        return None
    block = _trimmed(rows[first : last + 1])
    rest = sum(len(row.cells) for row in block[1:])
    if block[0].cells == [str(rest)] and rest >= len(block):  # the first line counts the values
        block = block[1:]
    step = _label_step(block)
    values = [row.cells[bool(step) :] for row in block]
    if not wrapped and not _is_settled(values, step, above):
        doubt = f"From line {block[0].line}, the values could be one series along the lines, or columns"
        raise question(doubt, "wrapped", [True, False])
    lines = [row.line for row, cells in zip(block, values, strict=True) for _ in cells]
    series = Column("", [text for cells in values for text in cells], lines)
    return [Column("time", _times(block, step), lines), series] if step else [series]


def _is_values(row: Row) -> bool:
    """Whether a line is numbers alone, but for a slip that will be reported with its line."""
    cells = [text for text in row.cells[:50] if not _PLACE.fullmatch(text)]
    kinds = ["number" if NEAR_NUMBER.fullmatch(text) and not split(text) else kind(text) for text in cells]
    stray_word = kinds.count("text") == 1 and kinds[0] == "number" and kinds.count("number") > 3
    return "number" in kinds and "date" not in kinds and ("text" not in kinds or stray_word)


def _trimmed(rows: list[Row]) -> list[Row]:
    """The rows without their empty margins. Any other empty cell is a missing value, unless it comes last."""
    filled = [[j for j, text in enumerate(row.cells) if text] for row in rows]
    left, right = min(places[0] for places in filled), max(places[-1] for places in filled) + 1
    check_limits(cells=(right - left) * len(rows))
    trimmed = [Row(row.line, row.cells[left:right]) for row in rows[:-1]]
    return [*trimmed, Row(rows[-1].line, rows[-1].cells[left : filled[-1][-1] + 1])]


def _is_table(top: list[Row], above: int) -> bool:
    """Whether the lines are plainly columns. ``above`` is the number of cells in the line above them."""
    width = max(len(row.cells) for row in top)
    if _PLACE.fullmatch(top[0].cells[0]):
        return False
    if len(top) == 1:
        return width < 4 or above == width
    if 2 * sum(len(row.cells) > 1 and _is_values(row) for row in top) < len(top):
        return True
    step = _label_step(top)
    # A title can have as many words as a line has values, and only a short last line suggests that it does.
    has_header = above in (width - 1, width) and (width < 5 or len(top[-1].cells) == width or step > 0)
    if has_header or date_places(top[0].cells, top[1].cells):
        return True
    if step:
        return width != 5 and (step == 1 or width <= 3)  # a year and four values may be quarters
    lines = [row.line for row in top]
    when = time_columns([Column("", [row.cell(j) for row in top], lines) for j in range(min(width, 50))])
    # A few values with a trend can look like years, but do not move by one fixed step.
    times = when[0].numbers if when else []
    steps = sorted(abs(b - a) for a, b in pairwise(times[:200]))
    if not steps or min(times) > 150_000:  # dates, or dates with no punctuation
        return bool(when)
    if median(times) < 1000:  # row numbers
        return set(steps) == {1}
    return median(steps) <= 1 or len(steps) > 1 and median(steps) == steps[0]


def _label_step(block: list[Row]) -> int:
    """By how much the first cells rise, if they label their lines: by 1, or by the number of values."""
    labels, count = [row.cells[0] for row in block], len(block[0].cells) - 1
    if all(map(_PLACE.fullmatch, labels)):
        return count
    if count < 2 or len(block) < 3 or not all(re.fullmatch("[0-9]{1,7}", label) for label in labels):
        return 0
    steps = {int(b) - int(a) for a, b in pairwise(labels)}
    # A few values can rise evenly by chance, but are then of a size with the rest.
    rest = [_size(text) for row in block[:6] for text in row.cells[1:]]
    by_chance = len(block) < 6 and min(rest) - 1 <= int(labels[0]) <= max(rest) + 1
    return steps.pop() if steps in ({1}, {count}) and not by_chance else 0


def _is_settled(values: list[list[str]], step: int, above: int) -> bool:
    """Whether the labels count the values, or lines with no header are full until a short last one."""
    *full, end = values
    if step > 1 or not full:
        return True
    width = len(full[0])
    if step or above in (width - 1, width) or any(len(row) != width for row in full) or len(end) >= width:
        return False
    if width > 3 or len(full) < 3:
        return True
    # Two or three series side by side, one of them a value short, give themselves away by their sizes.
    columns = [[_size(text) for text in column] for column in zip(*full[:200], strict=True)]
    return max(map(min, columns)) <= min(map(max, columns))


def _size(text: str) -> float:
    found = number(text)
    return (found.point or found.comma or 0) if found else 0


def _times(block: list[Row], step: int) -> list[str]:
    """A time for each value. A year with four or twelve values gives quarters or months."""
    places = [(int(row.cells[0].strip("[]")), j) for row in block for j in range(len(row.cells) - 1)]
    if step > 1:
        return [str(label + j) for label, j in places]
    most = max(len(row.cells) for row in block)
    if short := next((row for row in block[:-1] if len(row.cells) < most), None):
        raise InputError(f"Line {short.line} has fewer values than others: write NA for each missing one.")
    letter = {4: "Q", 12: "M"}.get(most - 1)
    return [f"{label} {letter}{j + 1}" if letter else str(k) for k, (label, j) in enumerate(places, 1)]
