"""A DataFrame as the rows that it would have in a file: its names on line 1, and then its values."""

import re
from collections import Counter
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from ...series.calendar import label
from ..raw.sizes import check_shape
from . import stored
from .cell import Row, Stamp


def as_frame(source: Any) -> pd.DataFrame | None:
    """The source as a pandas DataFrame, or None if it is a file."""
    if isinstance(source, pd.Series):
        return source.to_frame("" if source.name is None else source.name)
    if type(source).__module__.startswith("polars.dataframe"):
        check_shape(lines=source.height + 1, cells=source.height * source.width)
        return pd.DataFrame(source.to_dict(as_series=False))
    return source if isinstance(source, pd.DataFrame) else None


def rows(frame: pd.DataFrame) -> list[Row]:
    levels = _levels(frame.index)
    width = len(levels) + frame.shape[1]
    check_shape(lines=len(frame) + 1, columns=width, cells=width * len(frame))
    columns = [*map(_values, levels), *(_values(values) for _, values in frame.items())]
    if width == 1:  # where an empty line would leave a doubt
        columns = [["NA" if value is None else value for value in columns[0]]]
    header = [_name(level.name) for level in levels] + _names(frame)
    header = header if any(header) else []
    return list(stored.rows(enumerate(chain([header], zip(*columns, strict=True)), 1)))


def has_header(frame: pd.DataFrame) -> bool:
    """Whether the names are the table's own. pandas takes a file's title for names, and makes up the rest."""
    return any(_names(frame)) and not (frame.shape[1] > 1 and not any(_names(frame)[1:]))


def column_name(frame: pd.DataFrame, wanted: Any) -> Any:
    """The name on line 1 of a column asked for by its label, or else by its number counted from 1."""
    if isinstance(wanted, list):
        return [column_name(frame, one) for one in wanted]
    if isinstance(wanted, bool) or not isinstance(wanted, int | np.integer | str | tuple):
        return wanted
    labels, names = frame.columns.tolist(), _names(frame)
    if labels.count(wanted) == 1:
        place = labels.index(wanted)
    elif isinstance(wanted, int | np.integer) and 1 <= wanted <= len(labels):
        place = int(wanted) - 1
    elif isinstance(frame.columns, pd.MultiIndex) and [key[0] for key in labels].count(wanted) == 1:
        place = [key[0] for key in labels].index(wanted)
    else:
        return wanted
    return names[place] if has_header(frame) and names[place] else len(_levels(frame.index)) + place + 1


def _levels(index: pd.Index) -> list[pd.Index]:
    """The index as columns. Nameless whole numbers only label the rows, unless they could be years."""
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not index.min() >= 1000:
        return []
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _name(key: Any) -> str:
    if isinstance(key, tuple):
        return " ".join(filter(None, map(_name, key)))
    if key is None or re.fullmatch(r"Unnamed: \d+(_level_\d+)?", str(key)):
        return ""
    return " ".join(label(key).split())


def _names(frame: pd.DataFrame) -> list[str]:
    """A repeated name is numbered, as pandas does it, so that each column can be asked for by name."""
    names, seen = [], Counter[str]()
    for name in map(_name, frame.columns):
        names.append(f"{name}.{seen[name]}" if name and seen[name] else name)
        seen[name] += 1
    return names


def _values(values: pd.Series | pd.Index) -> list[Any]:
    timed = isinstance(values.dtype, pd.PeriodDtype) or values.dtype.kind in "Mm"
    write = _stamp if timed else _plain
    return [None if gap else write(value) for value, gap in zip(values.tolist(), values.isna(), strict=True)]


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.number) else value


def _stamp(time: Any) -> Stamp:
    if isinstance(time, pd.Period) and not time.freqstr.startswith(("M", "Q", "Y")):
        time = time.start_time
    stamp = Stamp(label(str(time).removeprefix("0 days ")))
    stamp.time = time
    return stamp
