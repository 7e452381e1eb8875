"""From a sheet to a table in which time runs down. Each layout offers a reading, or declines."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..series.errors import InputError
from .across import dates_across, seasons_across
from .cell import Row, kind
from .column import Column
from .header import down_columns
from .options import Options
from .questions import in_full, question
from .sheets import Sheet
from .text import SPACED
from .timing import time_columns
from .wrapped import along_lines

# Sheets that describe the data. They are advised last, but an "Index" could also be one of prices.
_ABOUT = re.compile(
    r"(index|(table of )?contents|summary|structure|notes|read ?me|metadata)\b", re.IGNORECASE
)


class Table(NamedTuple):
    """``layout`` has a sentence for each turn that time took. With none, it ran down from the start."""

    columns: list[Column]
    layout: Sequence[str] = ()
    rows: Sequence[Row] = ()  # of the sheet, with its titles and notes
    separator: str = ""


def table_of(sheet: Sheet, options: Options) -> Table:
    """No two rules offer a reading of the same rows. Only wrapped lines can also be plain columns."""
    names_time = options.time is not None and options.time is not False
    is_table = options.header or options.column is not None or options.rows or names_time
    wrapped = False if options.wrapped is None and is_table else options.wrapped
    below = [row for row in sheet.rows if row.line > (options.header or 0)]
    offers = {
        "The dates run across the page.": not wrapped and dates_across(sheet.rows),
        "The values are one series, read along the lines.": wrapped is not False
        and along_lines(below, wrapped),
    }
    for layout, columns in offers.items():
        if columns:
            return Table(columns, [layout], sheet.rows, sheet.separator)
    columns = down_columns(sheet.rows, options.header, sheet.separator in SPACED)
    return Table(columns, [], sheet.rows, sheet.separator)


def folded(table: Table, options: Options) -> Table:
    """A table of years by months as one column, unless the user has chosen among its columns."""
    if options.column is None and options.time is None and (columns := seasons_across(table.columns)):
        return table._replace(
            columns=columns, layout=[*table.layout, "The table is one of years by seasons."]
        )
    return table


def one_sheet(sheets: list[Sheet]) -> Sheet:
    """The only sheet that could hold a series. Of several, the one with the most dates is advised."""
    if len(sheets) == 1:
        return sheets[0]
    sized = [(*_size(sheet), sheet) for sheet in sheets]
    ranked = sorted(sized, key=lambda one: (not _ABOUT.match(one[2].name), *one[:2]), reverse=True)
    offers = [sheet for dates, numbers, sheet in ranked if dates != 1 and numbers >= 3]
    if len(offers) > 1:
        names = [sheet.name for sheet in offers]
        raise question(f"The sheets {in_full(names)} all hold numbers", "sheet", names)
    return offers[0] if offers else max(sized, key=lambda one: one[1])[2]


def _size(sheet: Sheet) -> tuple[int, int]:
    """How many different dates, and how many numbers, the top of a sheet has."""
    top, options = sheet._replace(rows=sheet.rows[:200]), Options(wrapped=False)
    try:
        when = time_columns(folded(table_of(top, options), options).columns)
    except InputError:  # the sheet is still offered, and will then say what is wrong with it
        when = []
    numbers = sum(kind(cell) == "number" for row in top.rows for cell in row.cells[:50])
    return len(set(zip(*(c.cells for c in when), strict=True))), numbers
