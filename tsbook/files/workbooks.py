"""The sheets of an .xlsx, .xls or .ods workbook, read by python-calamine.

calamine fills out each sheet to a rectangle, and ends the process if memory runs out. A few hundred
bytes can stand for gigabytes, so the size of each kind of workbook is first found from its raw parts.
"""

import io
import re
import struct
import zipfile
from typing import Any

from ..series.errors import InputError, shown
from .cell import Row, as_cell
from .limits import check_limits
from .questions import in_full, question
from .source import open_part, open_zip

# An .xlsx cell that holds anything, with its column and row if it states them.
_FILLED = re.compile(rb"<(?:\w+:)?c\b(?:[^<>]*? r=.([A-Z]{1,9})(\d+))?[^<>]*(?<!/)>")
# One that has a formula, and neither a value nor the empty text that a formula may give.
_UNSAVED = re.compile(rb'<c (r="\w+")(?![^>]*t="str")[^<]*<f\b[^<]*(?:</f>)?\s*(?:<v ?/>|<v></v>)?\s*</c>')


def sheets_of(data: bytes, wanted: str | None) -> dict[str, list[Row]]:
    """The rows of the ``wanted`` sheet, or of each that is not hidden, by its name."""
    import python_calamine as calamine

    try:
        book = calamine.load_workbook(io.BytesIO(_checked(data)))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        if wanted is not None and wanted not in names:
            raise question(f"There is no sheet {shown(wanted)} among {in_full(names)}", "sheet", names)
        visible = [sheet.name for sheet in sheets if sheet.visible == calamine.SheetVisibleEnum.Visible]
        names = visible or names if wanted is None else [wanted]
        return {name: _rows(book.get_sheet_by_name(name, load_merged_cells=False)) for name in names}
    except calamine.PasswordError:
        raise InputError("The workbook has a password: open it, and save it without one.") from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        raise InputError(
            "The workbook is damaged, has a password, or is another kind of document: "
            "open it, and save its table as .xlsx or CSV."
        ) from error


def _rows(sheet: Any) -> list[Row]:
    lines, columns = (last + 1 for last in sheet.end or (0, 0))
    check_limits(lines=lines, cells=lines * columns)
    rows = []
    for line, values in enumerate(sheet.to_python(skip_empty_area=False, preserve_errors=True), 1):
        cells = [as_cell(getattr(value, "value", value)) for value in values]  # an error has its text there
        if any(cells):
            rows.append(Row(line, cells))
    return rows


def _checked(data: bytes) -> bytes:
    """The workbook, if it is within the limits, with the error #UNSAVED! for a formula that has no value."""
    if not data.startswith(b"PK"):
        sizes = re.findall(rb"\x00\x02\x0e\x00..\0\0(..[\0\1]\0).\0(.[\0\1])\0\0", data, re.DOTALL)
        check_limits(cells=sum(struct.unpack("<I", n)[0] * struct.unpack("<H", m)[0] for n, m in sizes))
        return data  # an .xls, each of whose sheets states its rows and columns in one record
    archive = open_zip(data)
    check_limits("The workbook, once unpacked,", MB=sum(part.file_size for part in archive.infolist()) / 1e6)
    parts = {part.filename: open_part(archive, part).read(part.file_size) for part in archive.infolist()}
    if "xl/workbook.bin" in parts:
        raise InputError("The file is an .xlsb workbook: save it as .xlsx or CSV.")
    if "content.xml" in parts:
        _check_ods(parts["content.xml"])
        return data
    _check_xlsx(parts)
    with zipfile.ZipFile(marked := io.BytesIO(), "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, _UNSAVED.sub(rb'<c \1 t="e"><v>#UNSAVED!</v></c>', part))
    return marked.getvalue()


def _check_xlsx(parts: dict[str, bytes]) -> None:
    texts = [len(text) for text in re.split(rb"<(?:\w+:)?si\b", parts.get("xl/sharedStrings.xml", b""))[1:]]
    for xml in parts.values():
        check_limits(cells=xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b"<c/"))
        line = lines = columns = 0
        for row in re.split(rb"<(?:\w+:)?row\b", xml)[1:]:
            line = int(stated[1]) if (stated := re.match(rb"[^>]* r=.(\d+)", row)) else line + 1
            for place, (letters, digits) in enumerate(_FILLED.findall(row), 1):
                column = sum(26**k * (letter - 64) for k, letter in enumerate(letters[::-1]))
                lines, columns = max(lines, int(digits or line)), max(columns, column or place)
        check_limits(lines=lines, cells=lines * columns)
        # Text that is stored once may fill many cells, and is copied for each.
        uses = re.finditer(rb't="s"[^<]*<[\w:]+>(\d+)', xml)
        check_limits("The text in the cells", MB=sum(texts[int(use[1])] for use in uses) / 1e6)


def _check_ods(xml: bytes) -> None:
    """A run of equal rows or cells is stored once, with a count. Empty runs at the ends cost nothing."""
    cells = text = line = column = lines = columns = height = 0
    for tag in re.finditer(
        rb"<table:(table|table-row|(?:covered-)?table-cell)[ />][^<]*(<text:p>[^<]*)?", xml
    ):
        repeat = re.search(rb"""-repeated=["'](\d+)""", tag[0])
        count = int(repeat[1]) if repeat else 1
        if tag[1] == b"table":
            cells, line, lines, columns = cells + lines * columns, 0, 0, 0
        elif tag[1] == b"table-row":
            line, column, height = line + count, 0, count
        else:
            column += count
            if b"value" in tag[0]:
                lines, columns = line, max(columns, column)
                text += (height * count - 1) * len(tag[0]) * (b"string" in tag[0])
                check_limits(lines=lines, columns=columns, cells=cells + lines * columns, MB=text / 1e6)
