"""The sheets of an OpenDocument spreadsheet, read by the standard library's XML parser.

A file stores a run of equal rows or cells once, with a count, and often ends a sheet with a million
empty rows. So runs are kept as runs, and only those that hold something are ever written out.
"""

import datetime
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from ...series.errors import InputError
from ..raw.sizes import check_shape
from ..raw.zips import open_part, open_workbook
from .stored import LOCKED, Sheet, Values, refuse_entity

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 " for name in ("office", "style", "table", "text")
)
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_SPACES = (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break")
_DEEPEST = 100  # a spreadsheet's elements nest about ten deep


class Run(NamedTuple):
    """Equal cells of a row, or equal rows of a sheet. The first place is 0."""

    start: int
    stop: int
    value: Any


def sheets(data: bytes) -> list[Sheet]:
    from xml.parsers import expat

    with open_workbook(data) as archive:
        for part in archive.infolist():
            if (
                part.filename == "META-INF/manifest.xml"
                and b"encryption-data" in open_part(archive, part).read()
            ):
                raise InputError(LOCKED)
        content, parser = _Content(), expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = content.characters, refuse_entity
        with open_part(archive, archive.getinfo("content.xml")) as file:
            while piece := file.read(2**20):
                parser.Parse(piece)
        parser.Parse(b"", True)
    return content.sheets


class _Content:
    """Gathers the sheets as the parser meets each element."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.open: list[tuple[str, dict[str, str]]] = []
        self.hidden_styles: set[str] = set()
        self.rows: list[Run] = []
        self.cells: list[Run] = []
        self.text: list[str] = []
        self.row = self.column = 0
        self.cell_depth = 0  # 0 outside a cell

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.open.append((tag, attributes))
        if len(self.open) > _DEEPEST:
            raise ValueError("the elements nest too deeply")
        if self.cell_depth:
            if tag in _SPACES or tag == _TEXT + "p":
                self.characters(" ")
        elif tag in _CELLS:
            self.cell_depth, self.text = len(self.open), []
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self.hidden_styles.add(self.open[-2][1][_STYLE + "name"])

    def characters(self, text: str) -> None:
        # A cell's own text is in its paragraphs. A comment or a drawing on it has paragraphs further down.
        if 0 < self.cell_depth < len(self.open) and self.open[self.cell_depth][0] == _TEXT + "p":
            self.text.append(text)

    def end(self, tag: str) -> None:
        attributes = self.open.pop()[1]
        if 0 < self.cell_depth <= len(self.open):
            return
        if tag in _CELLS:
            start, self.cell_depth = self.column, 0
            self.column += _count(attributes, "columns")
            if (value := _value(attributes, "".join(self.text).strip())) is not None:
                self.cells.append(Run(start, self.column, value))
        elif tag == _TABLE + "table-row":
            start = self.row
            self.row += _count(attributes, "rows")
            if self.cells:
                self.rows.append(Run(start, self.row, self.cells))
            self.cells, self.column = [], 0
        elif tag == _TABLE + "table":
            visible = attributes.get(_TABLE + "style-name") not in self.hidden_styles
            self.sheets.append(
                Sheet(attributes.get(_TABLE + "name", ""), visible, partial(_values, self.rows))
            )
            self.rows, self.row = [], 0


def _count(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _value(attributes: dict[str, str], shown: str) -> Any:
    """What a cell stores, which may have more digits than it shows."""
    if shown.startswith(("#", "Err:")) and shown.strip("#"):  # an error may be stored as the number 0
        return shown
    match attributes.get(_OFFICE + "value-type"):
        case "float" | "percentage" | "currency":
            return float(attributes[_OFFICE + "value"])
        case "date":
            return datetime.datetime.fromisoformat(attributes[_OFFICE + "date-value"])
        case "time":
            minutes, seconds = divmod(
                round(pd.Timedelta(attributes[_OFFICE + "time-value"]).total_seconds()), 60
            )
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return attributes.get(_OFFICE + "string-value") or shown or None


def _values(rows: list[Run]) -> Values:
    if rows:
        widths = [run.value[-1].stop for run in rows]
        cells = sum(width * (run.stop - run.start) for width, run in zip(widths, rows, strict=True))
        check_shape(lines=rows[-1].stop, columns=max(widths), cells=cells)
    for run in rows:
        values: list[Any] = []
        for start, stop, value in run.value:
            values += [None] * (start - len(values)) + [value] * (stop - start)
        yield from ((row + 1, values) for row in range(run.start, run.stop))
