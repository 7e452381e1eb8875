"""Which columns and rows of a table hold the one series that is wanted."""

from collections import Counter
from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ...series.calendar import label
from ...series.errors import InputError, listed, shown
from ...series.spelling import split, unit
from ..cells.cell import is_missing
from ..table import timing
from ..table.column import Column


def _labels(some: list[Column], columns: list[Column]) -> list[str | int]:
    """How the user can ask for each column: by its name if that is its own, or else by its number."""
    names = Counter(c.name for c in columns)
    numbers = {c: j for j, c in enumerate(columns, 1)}
    return [c.name if c.name and names[c.name] == 1 else numbers[c] for c in some]


def _find(columns: list[Column], wanted: Any, argument: str) -> Column:
    if isinstance(wanted, int | np.integer) and not isinstance(wanted, bool) and 1 <= wanted <= len(columns):
        return columns[wanted - 1]
    name = " ".join(wanted.split()) if isinstance(wanted, str) else shown(wanted)
    found = [c for c in columns if c.name == name] or [c for c in columns if c.name.lower() == name.lower()]
    if len(found) == 1:
        return found[0]
    labels = _labels(found or columns, columns)
    cause = "names several columns" if found else "is not a column of the file"
    raise InputError(f"{argument}={shown(wanted)} {cause}: choose from {listed(labels)}.")


def keep(columns: list[Column], rows: Mapping[str, Any] | None) -> list[Column]:
    if not isinstance(rows, Mapping | None):
        raise InputError(f'rows must be like {{"country": "Chile"}}, not {shown(rows)}.')
    for name, value in (rows or {}).items():
        cells = _find(columns, name, "rows").cells
        kept = [i for i, cell in enumerate(cells) if cell == str(value)]
        if not kept:
            options = listed(list(dict.fromkeys(cells)))
            raise InputError(f"No row has {shown(value)} under {shown(name)}: choose from {options}.")
        columns = [c.take(kept) for c in columns]
    return columns


def time_columns(columns: list[Column], time: Any, date_format: str | None) -> list[Column]:
    if time is False:
        return []
    if time is not None:
        return [_find(columns, name, "time") for name in (time if isinstance(time, list | tuple) else [time])]
    found = timing.find(columns)
    if date_format and not any(c.kind == "date" for c in found):
        return [c for c in columns if c.kind == "text"][:1] or found or columns[:1]
    return found


def value_column(columns: list[Column], when: list[Column], wanted: Any) -> Column:
    if wanted is not None:
        return _find(columns, wanted, "column")
    found = [c for c in columns if c.kind == "number" and c not in when]
    # Row numbers, parts of the date and constant codes are passed over while something else remains.
    first = next(c for c in columns if any(c.cells))
    found = [
        c for c in found if not timing.repeats_the_date(c) and not timing.counts_rows(c, c is first)
    ] or found
    varied = [c for c in found if len({cell for cell in c.cells if not is_missing(cell)}) > 1]
    if len(varied) == 1 and varied[0].name.lower() in ("value", "obs_value"):
        found = varied
    if len(found) == 1:
        return found[0]
    if not found:
        rest = [c for c in columns if c not in when and c.kind != "missing"]
        example = f", only cells such as {shown(rest[-1].cells[0])}{rest[-1].where(0)}" if rest else ""
        raise InputError(f"The file has no column of values beside its dates{example}: check the file.")
    labels = _labels(found, columns)
    raise InputError(
        f"The file has several columns of values, {listed(labels)}: "
        f"choose one, as with column={shown(labels[0])}.",
        "column",
        labels,
    )


def one_frequency(dates: Column, frequency: str | None) -> list[int] | None:
    """The rows to keep where, say, months are followed by their years' totals. None keeps them all."""
    if frequency is None and (dates.kind != "date" or len(dates.cells) > 20_000):
        return None
    units = [unit(parts) if parts else None for parts in map(split, dates.cells)]
    found = [name for name in dict.fromkeys(units) if name]
    if frequency is None and len(found) > 1:
        found.sort(key=units.count, reverse=True)
        a, b = units.index(found[0]), units.index(found[1])
        raise InputError(
            f"{shown(dates.cells[b])}{dates.where(b)} is a {found[1]}, but {shown(dates.cells[a])}"
            f'{dates.where(a)} is a {found[0]}: correct it, or keep one kind with frequency="{found[0]}".',
            "frequency",
            found,
        )
    if frequency is not None and frequency not in found:
        raise InputError(f"No date in the file is written as a {frequency}: leave out frequency=.")
    return [i for i, name in enumerate(units) if name in (frequency, None)] if frequency else None


def check_one_series(index: pd.Index, dates: Column, columns: list[Column], filled: np.ndarray) -> None:
    """Where dates repeat because several series are stacked, name the column that tells them apart."""
    repeated = index.duplicated()
    if repeated.sum() < 2:
        return
    again = int(repeated.argmax())
    first = int(np.argmax(index == index[again]))
    for column in columns:
        groups = list(dict.fromkeys(column.cells))
        if (
            column.kind == "text"
            and column.cells[first] != column.cells[again]
            and 2 * len(groups) <= len(index)
            and len(set(compress(column.cells, filled))) != 1
        ):
            name = _labels([column], columns)[0]
            raise InputError(
                f"The time {label(index[again])} appears{dates.where(first)} and{dates.where(again)}, as the "
                f"file has a series for each of {listed(groups)}: choose one, as with "
                f"rows={{{shown(name)}: {shown(groups[0])}}}.",
                "rows",
                [{name: group} for group in groups],
            )
