"""From a file to a series: ``ts.read_series``."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..series.errors import shown
from . import choose, frames, layouts, times
from .column import Column
from .layouts import Table
from .options import Options, checked_options
from .questions import question
from .sheets import read_sheets
from .spacing import evenly_spaced
from .text import MARKS, ONE_COLUMN, SPACED
from .values import values_of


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

    The layout is worked out from the file. Where the file leaves a doubt, an ``InputError`` names
    the argument that settles it. See "Untidy files" in the book.

    Parameters
    ----------
    source : path, open file, bytes, upload or DataFrame
        CSV or other text, .xlsx, .xls or .ods, alone or in a .zip or .gz.
    column : str or int, optional
        The values' column, by its name or its number counted from 1.
    time : str, int, list or False, optional
        The dates' column, or a list from the year down. ``False`` takes the rows in order.
    rows : dict, optional
        Which of several stacked series to keep, such as ``{"country": "Chile"}``.
    sheet, member : str, optional
        The name of a workbook's sheet, and of a file in an archive.
    frequency : {"year", "half", "quarter", "month", "week", "day"}, optional
        The rows to keep, where a file has several kinds.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    date_format : str, optional
        The spelling of the dates, such as ``"%d/%m/%y"``.
    decimal : {".", ","}, optional
        The decimal mark.
    missing : str, float or list, optional
        Further marks for a missing value, such as ``-1``.
    header : int or False, optional
        The line that names the columns, or ``False`` for none.
    separator, encoding : str, optional
        Such as ``";"`` and ``"cp1250"``.
    wrapped : bool, optional
        Whether one series runs along the lines, several values to a line.

    Returns
    -------
    pandas.Series
        The values. Its ``attrs["read"]`` is a list of sentences that say what was read, and how.

    Examples
    --------
    >>> y = ts.read_series(b"Monat;Umsatz\nNov 2023;1.204,5\nDez 2023;987,0\nFeb 2024;1.100,2")
    >>> str(y.index[0]), y.tolist()
    ('2023-11', [1204.5, 987.0, nan, 1100.2])
    """
    options, notes = checked_options(locals()), []
    if (frame := frames.as_frame(source)) is not None:
        table, options = frames.table_of(frame, options)
    else:
        # Told that a line holds several values, the reader need not ask whether "112 118" is one.
        marks = [separator] if separator else [m for m in (*MARKS, *SPACED) if m != ONE_COLUMN or not wrapped]
        sheets = read_sheets(source, marks, encoding=encoding, member=member, sheet=sheet, decimal=decimal)
        found = layouts.one_sheet(sheets)
        facts = {"file": found.member, "sheet": found.name, "encoding": found.encoding.removeprefix("ascii")}
        notes = [f"The {part} is {name!r}." for part, name in facts.items() if name]
        table = layouts.table_of(found, options)
    return _series(layouts.folded(table, options), options, notes)


def _series(table: Table, options: Options, notes: list[str]) -> pd.Series:
    """Each step adds to ``notes`` what it has taken the file to mean."""
    table = table._replace(columns=choose.kept_rows(table.columns, options.rows or {}))
    when = choose.when(table.columns, options)
    chosen = choose.value_column(table.columns, when, options.column)
    lines = f"on lines {min(chosen.lines)} to {max(chosen.lines)}"
    notes += [*table.layout, f"The values are {_named([chosen], table)}{lines}."]
    y = _dated(table, when, chosen, options, notes) if when else _undated(table, chosen, options, notes)
    if table.layout:  # such tables are padded out to a rectangle
        y = y.loc[y.first_valid_index() : y.last_valid_index()]
    if gaps := y.isna().sum():
        notes.append(f"{gaps:,} of the {len(y):,} values {'is' if gaps == 1 else 'are'} missing.")
    y = y.rename(chosen.name or None)
    y.attrs["read"] = notes
    return y


def _named(columns: list[Column], table: Table) -> str:
    """Where some columns are, for a note. A table that has been turned has no columns of the file's own."""
    names = " and ".join(map(shown, choose.labels(columns, table.columns)))
    if table.layout:
        return f"those of {names}, " if columns[0].name not in ("", "time") else ""
    return f"in column{'s' * (len(columns) > 1)} {names}, "


def _dated(table: Table, when: list[Column], chosen: Column, options: Options, notes: list[str]) -> pd.Series:
    columns, dates = table.columns, times.joined(when)
    if kept := choose.one_frequency(dates, options.frequency):
        *columns, dates, chosen = (column.take(kept) for column in [*columns, dates, chosen])
    index = times.times_of(dates, options.dayfirst, options.date_format)
    notes += times.notes_on(dates, index, _named(when, table))
    # A date such as 2019.5 says nothing of the values' decimal mark.
    others = [column for column in table.columns if column not in when or column.kind == "date"]
    y = pd.Series(values_of(chosen, table._replace(columns=others), options, notes), index)
    choose.check_one_series(y, chosen, columns, options.rows or {})
    return evenly_spaced(y, dates)


def _undated(table: Table, chosen: Column, options: Options, notes: list[str]) -> pd.Series:
    for column in table.columns if options.time is None else []:
        times.check_no_unread_dates(column)
    notes.append("No dates are read, so the values are taken in order.")
    y = pd.Series(values_of(chosen, table, options, notes))
    written = {row.line for row in table.rows} | set(chosen.lines)
    blank = sorted(set(range(chosen.lines[0], chosen.lines[-1])) - written)
    double_spaced = set(np.diff(chosen.lines)) == {2}
    if table.layout or not table.rows or not blank or double_spaced:
        return y
    if options.missing is None:
        doubt = f"Line {blank[0]} is empty, and no dates show whether that is a missing value or nothing"
        raise question(doubt, "missing", ["", []])
    lines = sorted([*chosen.lines, *blank]) if "" in options.missing else chosen.lines
    return y.set_axis(chosen.lines).reindex(lines).reset_index(drop=True)
