"""The first stage of reading, which the lecturer's kit shares: any file as rows of cells."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..series.errors import InputError
from . import text, workbooks
from .cell import Row, kind
from .source import contents, format_of, unpacked


class Sheet(NamedTuple):
    """The rows that hold anything, and how they were found. What does not apply to the file is empty."""

    rows: list[Row]
    name: str = ""
    separator: str = ""
    encoding: str = ""
    member: str = ""


def read_sheets(
    source: Any,
    separators: Sequence[str] = text.MARKS,
    *,
    encoding: str | None = None,
    member: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> list[Sheet]:
    r"""A text file as one sheet, or the visible sheets of a workbook that hold anything.

    An unclosed quotation mark is refused. No row of text is filled out or cut, so a ragged one can be seen.
    A spreadsheet's error is its text, and so is a formula with no saved value: see ``cell.is_error``.

    >>> read_sheets(b"name;mark\nNg, Zoe;7,5")[0].rows[1]
    Row(line=2, cells=['Ng, Zoe', '7,5'])
    """
    data = contents(source)
    data, member = unpacked(data, member) if isinstance(data, bytes) else (data, "")
    try:
        if isinstance(data, bytes) and format_of(data) == "workbook":
            found = [Sheet(rows, name) for name, rows in workbooks.sheets_of(data, sheet).items()]
        else:
            encoding = encoding or text.encoding_of(data) if isinstance(data, bytes) else None
            found = [_from_lines(text.lines_of(data, encoding), separators, decimal)]
    except (ConnectionError, ModuleNotFoundError) as error:  # the page fetches each reader on its first use
        raise InputError(f"The reader for this kind of file could not be loaded: {error}") from error
    found = [unjoined(one)._replace(encoding=encoding or "", member=member) for one in found if one.rows]
    if not found:
        raise InputError("The file is empty, or a document with no table: check that it is the right one.")
    return found


def _from_lines(lines: list[str], separators: Sequence[str], decimal: str | None = None) -> Sheet:
    if declared := re.fullmatch(r'"?sep=([^"\w])"?[,;\t]*', lines[0]):  # Excel's own hint
        lines[0], separators = "", separators if len(separators) == 1 else [declared[1]]
    separator = text.separator_of(lines, separators, decimal)
    return Sheet(text.rows_of(lines, separator), separator=separator)


def unjoined(sheet: Sheet) -> Sheet:
    """Excel leaves each line of a CSV file whole in one cell when it expects another separator."""
    top = [row.cells[0][:200] for row in sheet.rows[:200]]
    joined = sum(kind(cell) == "text" and bool(re.search(r"[;\t]|,\S|\d, ", cell)) for cell in top)
    if joined <= 0.6 * len(top) or any(any(row.cells[1:]) for row in sheet.rows):
        return sheet
    cells = {row.line: row.cells[0] for row in sheet.rows}
    lines = [cells.get(line, "") for line in range(1, max(cells) + 1)]
    return _from_lines(lines, text.MARKS)._replace(name=sheet.name)
