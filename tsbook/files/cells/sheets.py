"""The sheets of a workbook as rows of cells."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile

from ...series.errors import InputError, listed, shown
from . import ods, stored, xls, xlsx
from .cell import Row, kind
from .stored import Sheet

READERS = {"xlsx": xlsx.sheets, "xls": xls.sheets, "ods": ods.sheets}


def rows(data: bytes, form: str, sheet: str | None) -> list[Row]:
    """The named sheet, or else the only one that holds a table of numbers."""
    with _reading(form):
        return list(stored.rows(_choose(READERS[form](data), sheet).values()))


def every(data: bytes, form: str) -> dict[str, list[Row]]:
    """Each sheet that is not hidden, by its name."""
    with _reading(form):
        return {
            sheet.name: list(stored.rows(sheet.values())) for sheet in READERS[form](data) if sheet.visible
        }


@contextmanager
def _reading(form: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except (InputError, ImportError):
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, zlib, the XML or its reader
        raise InputError(
            f"The .{form} workbook is damaged: open it and save it again, as .xlsx or CSV."
        ) from error


def _choose(sheets: list[Sheet], name: str | None) -> Sheet:
    if not sheets:
        raise InputError("The file is a document with no sheets: save its table as CSV or .xlsx.")
    if name is not None:
        for sheet in sheets:
            if sheet.name == name:
                return sheet
        names = [sheet.name for sheet in sheets]
        raise InputError(f"There is no sheet {shown(name)}: choose from {listed(names)}.", "sheet", names)
    sheets = [sheet for sheet in sheets if sheet.visible] or sheets
    if len(sheets) == 1:
        return sheets[0]
    counts = [_numbers_at_top(sheet) for sheet in sheets]
    names = [sheet.name for sheet, count in zip(sheets, counts, strict=True) if count >= 3]
    if len(names) > 1:
        raise InputError(
            f"The sheets {listed(names)} all hold numbers: choose one, as with sheet={shown(names[0])}.",
            "sheet",
            names,
        )
    return sheets[counts.index(max(counts))]


def _numbers_at_top(sheet: Sheet) -> int:
    top = stored.rows(takewhile(lambda row: row[0] <= 100, sheet.values()))
    return sum(kind(cell) == "number" for row in top for cell in row.cells[:50])
