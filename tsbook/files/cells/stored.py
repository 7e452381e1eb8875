"""Values that are stored with their type, as in a workbook or a DataFrame, written as cells."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ...series.calendar import label
from ..raw.sizes import check_shape, check_size
from .cell import Row, Stamp, Stored
from .text import clean

# The values of each row, with its number. None is an empty cell, and an empty row may be left out.
Values = Iterable[tuple[int, Sequence[Any]]]
LOCKED = "The workbook has a password: open it, and save it without one."


def refuse_entity(*declaration: Any) -> None:
    raise ValueError("no spreadsheet defines XML entities, which could expand past the limit")


class Sheet(NamedTuple):
    name: str
    visible: bool
    values: Callable[[], Values]


def rows(values: Values) -> Iterator[Row]:
    """The rows that hold anything. Text that is stored once may fill many cells, and counts for each."""
    cells = characters = 0
    for line, row in values:
        cells += len(row)
        check_shape(lines=line, columns=len(row), cells=cells)
        if row.count(None) < len(row):
            characters += sum(len(value) for value in row if isinstance(value, str))
            check_size(characters, "The text in the cells")
            yield Row(line, [_text(value) for value in row])


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, Stamp):
        return value
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))  # or 201901 would not look like a month
    if isinstance(value, datetime.datetime):
        # Times are stored as fractions of a day, so filling down leaves 02:59:59.997 for 03:00.
        value = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
        return label(value)
    return clean(str(value))
