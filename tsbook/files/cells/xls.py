"""The sheets of an .xls workbook, from Excel 2003 or earlier, read by xlrd."""

import io
from functools import partial
from graphlib import TopologicalSorter
from typing import Any

from ...series.errors import InputError
from ..raw.formats import COMPOUND
from ..raw.sizes import check_shape
from .stored import LOCKED, Sheet, Values


def sheets(data: bytes) -> list[Sheet]:
    import xlrd

    log = io.StringIO()  # or xlrd prints its remarks
    if data.startswith(COMPOUND):
        container = xlrd.compdoc.CompDoc(data, logfile=log)
        streams = {entry.name.lower() for entry in container.dirlist}
        if "encryptedpackage" in streams:  # an .xlsx with a password is kept in the old container
            raise InputError(LOCKED)
        if not streams & {"workbook", "book"}:
            return []
        # xlrd would follow a damaged chain of small sectors round in a circle until memory ran out.
        TopologicalSorter({sector: [after] for sector, after in enumerate(container.SSAT)}).prepare()
    try:
        book = xlrd.open_workbook(file_contents=data, logfile=log, on_demand=True, ragged_rows=True)
    except xlrd.XLRDError as error:
        raise (InputError(LOCKED) if "encrypted" in str(error) else error) from None
    found, cells = [], 0
    for sheet in book:  # which loads them one by one
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        check_shape(cells=cells)
        found.append(Sheet(sheet.name, not sheet.visibility, partial(_values, sheet)))
    return found


def _values(sheet: Any) -> Values:
    for row in range(sheet.nrows):
        yield row + 1, [_value(cell, sheet.book.datemode) for cell in sheet.row(row)]


def _value(cell: Any, epoch: int) -> Any:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_EMPTY | xlrd.XL_CELL_BLANK:
            return None
        case xlrd.XL_CELL_DATE if 0 <= cell.value < 2_900_000:  # days, up to the year 9999
            time = xlrd.xldate_as_datetime(cell.value, epoch)
            return time.time() if cell.value < 1 else time
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    return cell.value
