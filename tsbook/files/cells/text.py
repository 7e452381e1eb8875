"""A text file as rows of cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator

from ...series.errors import InputError, shown
from ..raw.sizes import MAX_COLUMNS, check_shape
from .cell import Row, kind

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
ONE_COLUMN, WIDE_SPACES, SPACES = "\n", "  ", " "
SPACED = (SPACES, WIDE_SPACES)
_FIELDS = {
    SPACES: re.compile(r'"([^"]*)"|([^ \t]+)'),
    WIDE_SPACES: re.compile(r'"([^"]*)"|([^ \t]+(?: [^ \t"]+)*)'),
}
_PADDING = " \t\xa0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff\x1a\x0c"


def decode(data: bytes | str, encoding: str | None) -> str:
    """The text, with plain line endings. Bytes that are not Unicode are taken as Western Windows."""
    if isinstance(data, bytes):
        encoding = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
        start = data[:1000]
        if not encoding and start.count(0) > len(start) / 4:
            encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
        try:
            data = data.decode(encoding or "utf-8")
        except LookupError:
            raise InputError(f'There is no encoding {shown(encoding)}: name one such as "cp1250".') from None
        except ValueError:
            if encoding:
                raise InputError(
                    f"The file is not text in {encoding}: save it as CSV in UTF-8, or name its encoding."
                ) from None
            data = bytes(data).decode("cp1252", "replace")  # type: ignore[arg-type]
    if "\0" in data:
        raise InputError("The file is not text or a workbook: save the table as CSV or .xlsx.")
    if re.match(r'\ufeff?\s*(<(!doctype|html|\?xml|table)|\[?\s*\{\s*")', data[:200], re.IGNORECASE):
        raise InputError(
            "The file is a web page, XML or JSON, whatever its name says: "
            "download the table as CSV, or open the file in a spreadsheet and save it as .xlsx."
        )
    check_shape(lines=max(data.count("\n"), data.count("\r")))
    return data.removeprefix("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def packed(found: list[Row]) -> str | None:
    """The text of a CSV file whose lines sit whole in one column, as when Excel expects another separator."""
    sample = [row.cells for row in found[:200] if any(row.cells)]
    lone = [cells[0] for cells in sample if not any(cells[1:]) and kind(cells[0]) == "text"]
    if sum(bool(re.search(r"\d.*[,;\t]|[,;\t].*\d", cell[:200])) for cell in lone) <= 0.6 * len(sample):
        return None
    if any(any(row.cells[1:]) for row in found):
        return None
    lines = {row.line: row.cells[0] for row in found if row.cells}
    return "\n".join(lines.get(line, "") for line in range(1, found[-1].line + 1))


def clean(cell: str) -> str:
    """A cell without padding, or the marks that make a spreadsheet keep it as text."""
    cell = cell.strip(_PADDING)
    return cell[1:].strip("\"'") if cell.startswith(('="', "'")) else cell


def rows(text: str, separator: str) -> Iterator[Row]:
    """The rows of the text. A blank line is a row with no cells."""
    if separator == ONE_COLUMN or separator in SPACED:
        for line, content in enumerate(io.StringIO(text), 1):
            content = content.strip(_PADDING + "\n")
            if separator == ONE_COLUMN:
                yield Row(line, [clean(content.removeprefix('"').removesuffix('"'))] if content else [])
                continue
            if len(content) > 2 * MAX_COLUMNS:
                check_shape(columns=len(content.split(maxsplit=MAX_COLUMNS)))
            fields = _FIELDS[SPACES if content.startswith("#") else separator].findall(content)
            yield Row(line, [clean(quoted or bare) for quoted, bare in fields])
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quoted title may run over several lines, but not over lines of data.
            inside = "".join(cells).split("\n")[1:] if reader.line_num > line else []
            if any(kind(clean(part.split(separator)[0])) in ("number", "date") for part in inside) and (
                len(inside) > 2 or any(separator in part for part in inside)
            ):
                raise csv.Error
            if len(cells) > MAX_COLUMNS:
                check_shape(columns=len(cells))
            yield Row(line, [clean(cell) for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Line {line} has a quotation mark that is not closed, or an overlong cell: correct that line."
        ) from None
