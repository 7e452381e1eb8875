"""Tables of names and answers, read by the stages of `files/` and written for a spreadsheet."""

import codecs
import csv
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from tsbook.files.cells import sheets, text
from tsbook.files.cells.cell import Row
from tsbook.files.cells.separator import with_separator
from tsbook.files.raw.formats import format_of
from tsbook.files.raw.source import contents
from tsbook.series.errors import InputError
from tsbook_tools.classroom.headings import role

_SEPARATORS = ("\t", ";", "|", ",")
_TOP = 30  # rows in which a heading is looked for
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d+)?(e-?\d+)?")
_NOT_KEPT = re.compile(r"[=+\-@'＝＋－＠].*|(?=.*\d)[\d .,:/%()eE+-]+", re.DOTALL)
# Whether some cells are a table's heading.
IsHeading = Callable[[list[str]], bool]


class Table(NamedTuple):
    """The rows that hold anything. ``heading`` is the place of theirs among them, if they have one."""

    sheet: str
    rows: list[Row]
    heading: int | None
    separator: str = ""
    guessed_encoding: bool = False


def has_role(*roles: str) -> IsHeading:
    return lambda cells: any(role(cell) in roles for cell in cells)


def read_tables(file: Path, is_heading: IsHeading, encoding: str | None = None) -> list[Table]:
    """A text file's table, or that of each sheet of a workbook that holds anything."""
    try:
        data = contents(file, None)
    except InputError as error:
        if error.argument == "member":
            raise InputError("The archive holds several files: unpack it first.") from None
        raise
    assert isinstance(data, bytes)
    if (form := format_of(data)) != "text":
        found = [_table(name, rows, is_heading) for name, rows in sheets.every(data, form).items()]
    else:
        content = text.decode(data, encoding)
        guessed = not encoding and not content.isascii() and _is_legacy(data)
        found = [_split(content, is_heading)._replace(guessed_encoding=guessed)]
    if not (tables := [_unpacked(table, is_heading) for table in found if table.rows]):
        raise InputError("The file is empty: check that it is the right one, and that it was saved.")
    return tables


def _is_legacy(data: bytes) -> bool:
    is_wide = b"\0" in data or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return not is_wide and data.decode(errors="ignore").encode() != data


def _table(sheet: str, rows: Iterable[Row], is_heading: IsHeading, separator: str = "") -> Table:
    filled = [row for row in rows if any(row.cells)]
    heading = next((place for place, row in enumerate(filled[:_TOP]) if is_heading(row.cells)), None)
    return Table(sheet, filled, heading, separator)


def _split(content: str, is_heading: IsHeading) -> Table:
    """The separator is the one that cuts the heading into most cells, or else one that cuts every line."""
    content, declared = with_separator(content, "\n" if "sep=" not in content[:6] else None, None, None)
    separators = _SEPARATORS if declared == text.ONE_COLUMN else (declared,)
    lines = content.lstrip("\n").split("\n", 200)[:200]
    best, most = text.ONE_COLUMN, (False, 0)
    for separator in separators:
        rows = [row for line in lines for row in text.rows(line, separator)]
        trial = _table("", rows, is_heading)
        if trial.heading is not None:
            width = len(trial.rows[trial.heading].cells)
        else:
            width = min((len(row.cells) for row in trial.rows), default=0)
        # "Ng, Zoë" is one name, where no heading says otherwise: a spreadsheet puts no space after a comma.
        is_a_name = trial.heading is None and separator == "," and width == 2 and ", " in lines[0]
        if width > 1 and not is_a_name and (trial.heading is not None, width) > most:
            best, most = separator, (trial.heading is not None, width)
    if best == text.ONE_COLUMN:  # one column still has the quotation marks of CSV
        return _table("", text.rows(content, "\x1f"), is_heading, best)
    return _table("", text.rows(content, best), is_heading, best)


def _unpacked(table: Table, is_heading: IsHeading) -> Table:
    """Excel leaves each line of a CSV file whole in one cell when it expects another separator."""
    if table.heading is not None or any(any(row.cells[1:]) for row in table.rows):
        return table
    lines = {row.line: row.cells[0] for row in table.rows}
    inner = _split("\n".join(lines.get(line, "") for line in range(1, max(lines) + 1)), is_heading)
    keep = {"sheet": table.sheet, "guessed_encoding": table.guessed_encoding}
    return table if inner.heading is None else inner._replace(**keep)  # type: ignore[arg-type]


def as_text(cell: str) -> str:
    """An apostrophe stops a spreadsheet from running the cell, or from making a date or number of it.

    >>> [as_text(cell) for cell in ("=1+1", "007", "3/4", "-0.5", "Zoë")]
    ["'=1+1", "'007", "'3/4", '-0.5', 'Zoë']
    """
    return f"'{cell}" if _NOT_KEPT.fullmatch(cell.strip()) and not _NUMBER.fullmatch(cell) else cell


def write_table(file: Path, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    # Excel takes a file for UTF-8 only if it has the byte-order mark.
    with file.open("w", encoding="utf-8-sig", newline="") as lines:
        table = csv.writer(lines)
        table.writerow(heading)
        table.writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
