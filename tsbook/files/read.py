"""From a file to a series: ``ts.read_series``."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..series.arguments import one_of, whole
from ..series.errors import InputError, shown
from . import early
from .cells import frames, sheets, text
from .cells.cell import Row
from .cells.separator import with_separator
from .raw.formats import format_of
from .raw.sizes import MAX_LINES
from .raw.source import contents
from .series import build, choose, times, values
from .table import cut, layouts
from .table.wrapped import unwrapped


def read_series(
    source: Any,
    column: str | int | None = None,
    *,
    time: str | int | Sequence[str | int] | bool | None = None,
    rows: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    frequency: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header: int | bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    wrapped: bool | None = None,
) -> pd.Series:
    r"""A series from a file or a DataFrame, oldest first, with a skipped date as a missing value.

    ``source`` is a path, an open file, bytes, an upload or a DataFrame. The file may be CSV or other text,
    .xlsx, .xls or .ods, alone or in a .zip or .gz. The layout is worked out from the file.
    Where the file leaves a doubt, an ``InputError`` names the argument that settles it:

    - ``column``: the values' column, by its name or its number counted from 1.
    - ``time``: the dates' column, or a list from the year down, or ``False`` to take the rows in order.
    - ``rows``: which of several stacked series to keep, such as ``{"country": "Chile"}``.
    - ``sheet``: the name of a workbook's sheet. ``member`` is the name of a file in an archive.
    - ``wrapped``: whether one series runs along the lines, several values to a line.
    - ``frequency``: "year", "quarter" or "month", where a file has rows of each.
    - ``dayfirst``: whether 01/02/2024 is in February. ``date_format`` spells out any date, as "%d/%m/%y".
    - ``decimal``: the decimal mark, "." or ",".
    - ``missing``: further marks for a missing value, such as ``-1``.
    - ``header``: the line that names the columns, or ``False`` for none.
    - ``separator`` and ``encoding``: such as ";" and "cp1250".

    See "Untidy files" in the book.

    >>> y = ts.read_series(b"Monat;Umsatz\nNov 2023;1.204,5\nDez 2023;987,0\nFeb 2024;1.100,2")
    >>> str(y.index[0]), y.tolist()
    ('2023-11', [1204.5, 987.0, nan, 1100.2])
    """
    one_of(decimal, "decimal", [None, ".", ","])
    one_of(dayfirst, "dayfirst", [None, True, False])
    one_of(wrapped, "wrapped", [None, True, False])
    one_of(frequency, "frequency", [None, "year", "half", "quarter", "month", "week", "day"])
    texts = {"sheet": sheet, "member": member, "date_format": date_format, "encoding": encoding}
    for name, value in texts.items():
        if not isinstance(value, str | None):
            raise InputError(f"{name} must be text, not {shown(value)}.")
    if separator is not None and (
        not isinstance(separator, str) or len(separator) != 1 or separator in '"\r'
    ):
        raise InputError(f'separator must be one character, such as ";", not {shown(separator)}.')
    if not isinstance(header, bool | None):
        header = whole(header, "header, the number of a line,", 1, MAX_LINES)
    marks = None if missing is None else [str(mark) for mark in np.ravel(np.array(missing, object))]

    settled = any(given is not None for given in (time, rows, frequency, date_format, header))

    def split_text(content: str, separator: str | None) -> tuple[list[Row], str]:
        content, separator = with_separator(content, separator, decimal, wrapped)
        early.check_cells(content, separator)
        if not settled:
            early.check_years(content, separator)
        return list(text.rows(content, separator)), separator

    # Bytes, and then cells.
    if (frame := frames.as_frame(source)) is not None:
        lines, separator = frames.rows(frame), "\t"
        column, time = frames.column_name(frame, column), frames.column_name(frame, time)
        header = 1 if header is None and frames.has_header(frame) else header
    elif isinstance(data := contents(source, member), bytes) and (form := format_of(data)) != "text":
        lines, separator = sheets.rows(data, form, sheet), "\t"
    else:
        lines, separator = split_text(text.decode(data, encoding), separator)
    if inner := text.packed(lines):
        lines, separator = split_text(inner, None)
    if not any(any(line.cells) for line in lines):
        raise InputError("The file is empty: check that it is the right one, and that it was saved.")

    # The table.
    turned = None if wrapped else layouts.dates_across(lines)
    as_table = (
        turned or header or column is not None or rows is not None or time is not None and time is not False
    )
    if wrapped or wrapped is None and not as_table:
        turned = unwrapped([line for line in lines if line.line > (header or 0)], wrapped)
    columns = turned or cut.columns(lines, header, separator in text.SPACED)
    stacked = layouts.seasons_across(columns) if column is None and time is None else None
    columns = choose.keep(stacked or columns, rows)

    # The series.
    when = choose.time_columns(columns, time, date_format)
    chosen = choose.value_column(columns, when, column)
    likely = values.likely_marks([c for c in columns if c not in when or c.kind == "date"], separator)
    if when:
        index, dates, chosen = build.dated_rows(
            columns, times.joined(when), chosen, frequency, dayfirst, date_format, marks
        )
        y = build.on_calendar(values.floats(chosen, decimal, marks, likely), index, dates)
    else:
        if time is None:
            times.check_no_unread_dates(columns)
        chosen = chosen if turned else build.with_blank_lines(chosen, lines, marks)
        y = pd.Series(values.floats(chosen, decimal, marks, likely))
    if y.isna().all():
        name = f" {shown(chosen.name)}" if chosen.name else ""
        raise InputError(f"The column{name} has only missing values: choose another with column=.")
    if turned or stacked:  # such tables are padded out to a rectangle
        y = y.loc[y.first_valid_index() : y.last_valid_index()]
    return y.rename(chosen.name or None)
