"""Tables of names and answers, read by the first stage of `tsbook.files` and written for a spreadsheet."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from tsbook.files.cell import Row, clean
from tsbook.files.sheets import read_sheets
from tsbook.series.errors import InputError
from tsbook_tools.classroom.headings import role

_TOP = 30  # rows in which a heading is looked for
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d+)?(e-?\d+)?")
_FORMULA = tuple("=+-@＝＋－＠")
_FIGURES = re.compile(r"(?=.*\d)[\d .,:/%()+-]+([eE][-+]?\d+)?")
# Whether some cells are a table's heading.
IsHeading = Callable[[list[str]], bool]


class Table(NamedTuple):
    """The rows that hold anything. ``heading`` is the place of theirs among them, if they have one."""

    sheet: str
    rows: list[Row]
    heading: int | None
    separator: str = ""
    guessed_encoding: str = ""


def has_role(*roles: str) -> IsHeading:
    return lambda cells: any(role(cell) in roles for cell in cells)


def joined(row: Row, places: Sequence[int]) -> str:
    return " ".join(filter(None, map(row.cell, places)))


def read_tables(source: Path | bytes, is_heading: IsHeading, encoding: str | None = None) -> list[Table]:
    """A text file's table, or that of each sheet of a workbook that holds anything."""
    try:
        sheets = read_sheets(source, encoding=encoding)
    except InputError as error:
        if error.argument == "member":
            raise InputError("The archive holds several files: unpack it first.") from None
        raise
    tables = []
    for sheet in sheets:
        rows = [row for row in sheet.rows if any(row.cells)]
        heading = next((place for place, row in enumerate(rows[:_TOP]) if is_heading(row.cells)), None)
        is_sure = encoding or sheet.encoding.lower().startswith(("utf", "ascii"))
        tables.append(Table(sheet.name, rows, heading, sheet.separator, "" if is_sure else sheet.encoding))
    return tables


def as_text(cell: str) -> str:
    """An apostrophe stops a spreadsheet from running the cell, or from making a date or number of it.

    >>> [as_text(cell) for cell in ("=1+1", "007", "3/4", "-0.5", "Zoë")]
    ["'=1+1", "'007", "'3/4", '-0.5', 'Zoë']
    """
    is_changed = _FIGURES.fullmatch(cell.strip()) or clean(cell) != cell.strip()
    return f"'{cell}" if is_changed and not _NUMBER.fullmatch(cell) else never_run(cell)


def never_run(cell: str) -> str:
    return f"'{cell}" if cell.strip().startswith(_FORMULA) and not _NUMBER.fullmatch(cell) else cell


def write_table(file: Path, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    # Excel takes a file for UTF-8 only if it has the byte-order mark.
    with file.open("w", encoding="utf-8-sig", newline="") as lines:
        table = csv.writer(lines)
        table.writerow(heading)
        table.writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
