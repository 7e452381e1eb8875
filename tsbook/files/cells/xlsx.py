"""The sheets of an .xlsx workbook, read by openpyxl."""

import io
from functools import partial
from typing import Any

from ..raw.sizes import check_shape
from ..raw.zips import open_part, open_workbook
from .stored import Sheet, Values, refuse_entity


def sheets(data: bytes) -> list[Sheet]:
    import openpyxl

    _check_limits(data)
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    return [Sheet(s.title, s.sheet_state == "visible", partial(_values, s)) for s in book.worksheets]


def _check_limits(data: bytes) -> None:
    """Apply the limits before any XML is parsed."""
    with open_workbook(data) as archive:
        cells = 0
        for part in archive.infolist():
            with open_part(archive, part) as file:
                while piece := file.read(2**20):
                    cells += piece.count(b"<c ") + piece.count(b"<c>") + piece.count(b"<c/")
                    if b"<!ENTITY" in piece:
                        refuse_entity()
        check_shape(cells=cells)


def _values(sheet: Any) -> Values:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    return enumerate(sheet.iter_rows(values_only=True), 1)
