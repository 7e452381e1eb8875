"""From a file to a series: ``ts.read_series``."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..series.errors import InputError, shown
from . import across, choose, frames, times, values
from .cell import kind
from .column import Column, role
from .header import down_columns
from .limits import LIMITS
from .questions import in_full, question
from .sheets import Sheet, read_sheets, unjoined
from .spacing import evenly_spaced
from .text import MARKS, SPACED
from .timing import counts_rows, time_columns
from .wrapped import along_lines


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
    _check_arguments(**locals())
    marks = None if missing is None else [str(mark) for mark in np.ravel(np.array(missing, object))]
    reading = _Reading(
        column, time, rows or {}, frequency, dayfirst, date_format, decimal, marks, header, wrapped
    )
    if (frame := frames.as_frame(source)) is not None:
        return reading.series(reading.table_of_frame(frame))
    # Told that a line holds several values, the reader need not ask whether "112 118" is one.
    separators = [separator] if separator else [m for m in (*MARKS, *SPACED) if not (wrapped and m == "\n")]
    sheets = read_sheets(source, separators, encoding=encoding, member=member, sheet=sheet, decimal=decimal)
    return reading.series(reading.table_of_sheet(_one_sheet(sheets)))


def _check_arguments(**given: Any) -> None:
    options: dict[str, list[Any]] = {
        "decimal": [".", ","],
        "dayfirst": [True, False],
        "wrapped": [True, False],
    }
    options["frequency"] = ["year", "half", "quarter", "month", "week", "day"]
    rules: dict[str, tuple[Any, str]] = {
        **{
            name: (lambda v, o=o: np.isscalar(v) and v in o, f"one of {in_full(o)}")
            for name, o in options.items()
        },
        **dict.fromkeys(
            ["sheet", "member", "date_format", "encoding"], (lambda v: isinstance(v, str), "text")
        ),
        "separator": (
            lambda v: isinstance(v, str) and re.fullmatch(r'[^"\r]', v),
            'one character, such as ";"',
        ),
        "header": (
            lambda v: isinstance(v, int | np.integer) and 0 <= v <= LIMITS["lines"],
            "a line's number",
        ),
        "rows": (lambda v: isinstance(v, Mapping), 'like {"country": "Chile"}'),
    }
    for name, (is_right, expected) in rules.items():
        if given[name] is not None and not is_right(given[name]):
            raise InputError(f"{name} must be {expected}, not {shown(given[name])}.")


def _one_sheet(sheets: list[Sheet]) -> Sheet:
    """The only sheet that could hold a series. Of several, the one with the most dates is advised."""

    def size(sheet: Sheet) -> tuple[int, int]:
        top = sheet.rows[:200]
        numbers = sum(kind(cell) == "number" for row in top for cell in row.cells[:50])
        try:
            when = time_columns(_Reading(wrapped=False).table_of_sheet(sheet._replace(rows=top)))
        except InputError:
            when = []
        return len(set(zip(*(c.cells for c in when), strict=True))), numbers

    sizes = {sheet.name: size(sheet) for sheet in sheets} if len(sheets) > 1 else {}
    sheets = sorted(sheets, key=lambda sheet: sizes.get(sheet.name, ()), reverse=True)
    names = [
        sheet.name for sheet in sheets if sizes and sizes[sheet.name][0] != 1 and sizes[sheet.name][1] >= 3
    ]
    if len(names) > 1:
        raise question(f"The sheets {in_full(names)} all hold numbers", "sheet", names)
    return next(sheet for sheet in sheets if sheet.name in names or not names)


@dataclass
class _Reading:
    """One call of ``read_series``: what the user has settled, and what has been found so far."""

    column: Any = None
    time: Any = None
    rows: Mapping[str, Any] = field(default_factory=dict)
    frequency: str | None = None
    dayfirst: bool | None = None
    date_format: str | None = None
    decimal: str | None = None
    missing: list[str] | None = None
    header: int | bool | None = None
    wrapped: bool | None = None
    notes: list[str] = field(default_factory=list)
    sheet: Sheet = Sheet([])
    turned: bool = False  # time ran across, in a table that is padded out to a rectangle

    def table_of_sheet(self, sheet: Sheet) -> list[Column]:
        self.sheet = sheet
        parts = {"file": sheet.member, "sheet": sheet.name, "encoding": sheet.encoding.removeprefix("ascii")}
        self.notes += [f"The {part} is {name!r}." for part, name in parts.items() if name]
        if not self.wrapped and (columns := across.dates_across(sheet.rows)):
            return self._turned(columns, f"The dates run across line {columns[0].lines[0]}.")
        has_time = self.time is not None and self.time is not False
        is_table = self.header or self.column is not None or self.rows or has_time or self.wrapped is False
        rows = [row for row in sheet.rows if row.line > (self.header or 0)]
        if (self.wrapped or not is_table) and (columns := along_lines(rows, self.wrapped)):
            return self._turned(columns, "The values are one series, read along the lines.")
        return down_columns(sheet.rows, self.header, sheet.separator in SPACED)

    def table_of_frame(self, frame: pd.DataFrame) -> list[Column]:
        if frame.empty:
            raise InputError("The DataFrame is empty: check that it is the right one.")
        index, own = frames.columns_of(frame)
        if not index and (rows := frames.untidy_rows(own, self.header)):
            return self.table_of_sheet(unjoined(Sheet(rows)))
        if turned := frames.turned(frame, index + own):
            return self._turned(turned, "The dates are the names of the columns.")
        self.column, self.time = frames.number_of(frame, self.column), frames.number_of(frame, self.time)
        return frames.without_notes(index + own)

    def _turned(self, columns: list[Column], note: str) -> list[Column]:
        self.turned = True
        self.notes.append(note)
        return columns

    def series(self, columns: list[Column]) -> pd.Series:
        if self.column is None and self.time is None and (folded := across.seasons_across(columns)):
            columns = self._turned(
                folded, "Each month or quarter has its own place in the row or column of its year."
            )
        columns = choose.kept_rows(columns, self.rows)
        when = self._time_columns(columns)
        chosen = (
            choose.value_column(columns, when)
            if self.column is None
            else choose.find(columns, self.column, "column")
        )
        names = in_full(choose.labels([chosen], columns))
        self.notes.append(f"The values are {names}, on lines {min(chosen.lines)} to {max(chosen.lines)}.")
        y = self._dated(columns, when, chosen) if when else self._undated(columns, chosen)
        if self.turned:
            y = y.loc[y.first_valid_index() : y.last_valid_index()]
        if gaps := y.isna().sum():
            self.notes.append(f"{gaps:,} of the {len(y):,} values {'is' if gaps == 1 else 'are'} missing.")
        y = y.rename(chosen.name or None)
        y.attrs["read"] = self.notes
        return y

    def _time_columns(self, columns: list[Column]) -> list[Column]:
        if self.time is not None:
            names = self.time if isinstance(self.time, list | tuple) else [self.time]
            return [choose.find(columns, name, "time") for name in names if name is not False]
        found = time_columns(columns)
        if self.date_format and not any(c.kind == "date" for c in found):
            return [c for c in columns if c.kind in ("date", "text")][:1] or found or columns[:1]
        return found

    def _values(self, columns: list[Column], chosen: Column) -> np.ndarray:
        likely = values.likely_marks(columns, self.sheet.separator)
        found = values.floats(chosen, self.decimal, self.missing or [], likely, self.notes)
        if np.isnan(found).all():
            raise InputError(f"The column {shown(chosen.name)} has only missing values: choose another.")
        top = " ".join(
            " ".join(row.cells[:20]) for row in self.sheet.rows[:100] if row.line < chosen.lines[0]
        )
        declared = [float(code) for code in re.findall(r"(?i)missing\D{0,30}(-9+(?:\.9+)?)\b", top)]
        return (
            values.without_codes(found, values.CODES + declared, self.notes)
            if self.missing is None
            else found
        )

    def _undated(self, columns: list[Column], chosen: Column) -> pd.Series:
        for column in columns if self.time is None else []:
            times.check_no_unread_dates(column)
        self.notes.append("No dates are read, so the values are taken in order.")
        y = pd.Series(self._values(columns, chosen))
        written = {row.line for row in self.sheet.rows} | set(chosen.lines)
        blank = [line for line in range(chosen.lines[0], chosen.lines[-1]) if line not in written]
        if self.turned or not blank or set(np.diff(chosen.lines)) == {2}:  # double spacing
            return y
        if self.missing is None:
            doubt = (
                f"Line {blank[0]} is empty, and no dates show whether it is a missing value ('') or nothing"
            )
            raise question(doubt, "missing", ["", []])
        lines = sorted([*chosen.lines, *blank]) if "" in self.missing else chosen.lines
        return y.set_axis(chosen.lines).reindex(lines).reset_index(drop=True)

    def _dated(self, columns: list[Column], when: list[Column], chosen: Column) -> pd.Series:
        dates, names = times.joined(when), choose.labels(when, columns)
        likely = [c for c in columns if c not in when or c.kind == "date"]
        numbers_rows = self.time is None and role(dates.name) in ("", "row") and counts_rows(dates, True)
        if (
            numbers_rows
            and not self.turned
            and dates.numbers[0] < 1000
            and set(np.diff(dates.numbers)) != {1}
        ):
            doubt = f"The numbers from {dates.at(0)} do not rise by one, and could be times or labels of rows"
            raise question(doubt, "time", [False, names[0]])
        if kept := choose.one_frequency(dates, self.frequency):
            *columns, dates, chosen = (c.take(kept) for c in [*columns, dates, chosen])
        index = times.times_of(dates, self.dayfirst, self.date_format)
        self.notes += times.notes_on(dates, index, in_full(names))
        y = pd.Series(self._values(likely, chosen), index)
        choose.check_one_series(y, chosen, columns, self.rows)
        return evenly_spaced(y, dates)
