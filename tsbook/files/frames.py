"""A DataFrame as columns. Its numbers and times keep their own arrays, and its names are line 1."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..series.errors import InputError
from . import layouts
from .across import date_places, row_names
from .body import find_body
from .cell import Row, as_cell
from .column import Column
from .limits import check_limits
from .options import Options
from .sheets import Sheet, unjoined
from .timing import holds_years


def as_frame(source: Any) -> pd.DataFrame | None:
    """The source as a pandas DataFrame, or None if it is a file."""
    if isinstance(source, pd.Series):
        source = source.to_frame(source.name or "")
    is_polars = type(source).__module__.startswith("polars.dataframe")
    if not is_polars and not isinstance(source, pd.DataFrame):
        return None
    check_limits(lines=len(source) + 1, columns=source.shape[1], cells=len(source) * source.shape[1])
    return pd.DataFrame({column.name: column.to_numpy() for column in source}) if is_polars else source


def table_of(frame: pd.DataFrame, options: Options) -> tuple[layouts.Table, Options]:
    """The table, and the options with any of the frame's own labels put as numbers of columns."""
    if frame.empty:
        raise InputError("The DataFrame is empty: check that it is the right one.")
    index, own = _columns_of(frame)
    # Where pandas took a file's title for the names, all is still text, and is read as the file would be.
    is_title = not any(c.name for c in own[1:]) and not any(c.typed for c in own[:2])
    if not index and (is_title or options.header not in (None, 1)):
        lines = enumerate(zip(*([c.name, *c.cells] for c in own), strict=True), 1)
        sheet = unjoined(Sheet([Row(line, list(cells)) for line, cells in lines if any(cells)]))
        return layouts.table_of(sheet, options), options
    if turned := _turned(frame, index + own):
        return layouts.Table(turned, ["The dates are the names of the columns."]), options
    numbered = options._replace(
        column=_number_of(frame, options.column), time=_number_of(frame, options.time)
    )
    return layouts.Table(_without_notes(index + own)), numbered


def _columns_of(frame: pd.DataFrame) -> tuple[list[Column], list[Column]]:
    """The columns of the index, and the others. Nameless whole numbers are row labels, unless years."""
    lines = range(2, len(frame) + 2)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    index = [_column(level.name, level, lines) for level in levels]
    labels_rows = frame.index.name is None and frame.index.dtype.kind in "iu"
    in_order = frame.index.is_monotonic_increasing or frame.index.is_monotonic_decreasing
    if labels_rows and not (in_order and holds_years(index[0])):
        index = []
    own = [_column(label, values, lines) for label, values in frame.items()]
    numbered = [replace(column, number=j) for j, column in enumerate(own + index, 1)]
    return numbered[len(own) :], numbered[: len(own)]


def _number_of(frame: pd.DataFrame, wanted: Any) -> Any:
    """The number of the column with this label, which may be a number or a tuple. Otherwise ``wanted``."""
    if isinstance(wanted, list):
        return [_number_of(frame, one) for one in wanted]
    is_label = isinstance(wanted, int | np.integer | tuple) and not isinstance(wanted, bool)
    return list(frame).index(wanted) + 1 if is_label and list(frame).count(wanted) == 1 else wanted


def _column(label: Any, values: pd.Series | pd.Index, lines: Sequence[int]) -> Column:
    parts = [as_cell(part) for part in (label if isinstance(label, tuple) else [label]) if part is not None]
    parts = [" ".join(part.split()) for part in parts if not re.fullmatch(r"Unnamed: \d+(_level_\d+)?", part)]
    typed = values.dtype.kind in "iufMm" or isinstance(values.dtype, pd.PeriodDtype)
    data = values.array if typed else Column("", values.array, lines).cells
    return Column(" ".join(filter(None, parts)), data, lines, parts)


def _turned(frame: pd.DataFrame, columns: list[Column]) -> list[Column] | None:
    """The columns of a frame whose names are dates. ``columns`` are those of its index and then its own."""
    places = date_places([c.name for c in columns], [c.take([0]).cells[0] for c in columns[:20]])
    if not places:
        return None
    check_limits(columns=len(frame))
    values = frame.iloc[:, np.array(places) - (len(columns) - frame.shape[1])].T
    names = row_names([c.cells for c in columns[: places[0]]], len(frame))
    series = [_column(name, values.iloc[:, i], [i + 2] * len(places)) for i, name in enumerate(names)]
    return [Column("time", [columns[j].name for j in places], [1] * len(places)), *series]


def _without_notes(columns: list[Column]) -> list[Column]:
    """Without the rows of units, totals and footnotes that pandas keeps at the ends of a file's table."""
    count = len(columns[0].lines)
    ends = sorted({*range(min(count, 40)), *range(max(count - 40, 0), count)})
    if len(columns) == 1 or columns[0].typed or all(c.take(ends).kind != "number" for c in columns[:20]):
        return columns
    cells = zip(ends, *(c.take(ends).cells for c in columns[:20]), strict=True)
    body, _ = find_body([Row(place, row) for place, *row in cells])
    kept = list(range(body[0].line, body[-1].line + 1))
    return columns if len(kept) == count else [c.take(kept) for c in columns]
