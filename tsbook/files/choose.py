"""Which columns and rows of a table hold the one series that is wanted."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..series.errors import InputError, shown
from ..series.spelling import split, unit
from .column import Column, role
from .options import Options
from .questions import in_full, question
from .timing import counts_rows, restates_time, steady_step, time_columns


def labels(some: list[Column], columns: list[Column]) -> list[str | int]:
    """How to ask for each column: by its name if that is its own, or else by its number."""
    names, numbers = Counter(c.name for c in columns), {c: c.number or j for j, c in enumerate(columns, 1)}
    return [c.name if 0 < len(c.name) <= 200 and names[c.name] == 1 else numbers[c] for c in some]


def find(columns: list[Column], wanted: Any, argument: str) -> Column:
    if isinstance(wanted, int | np.integer) and not isinstance(wanted, bool) and 1 <= wanted <= len(columns):
        return next((c for c in columns if c.number == wanted), columns[wanted - 1])
    name = " ".join(wanted.split()) if isinstance(wanted, str) else shown(wanted)
    found = [c for c in columns if c.name == name] or [c for c in columns if c.name.lower() == name.lower()]
    found = found or [c for c in columns if name in c.other_names]
    if len(found) == 1:
        return found[0]
    cause = "names several columns" if found else "is not a column of the file"
    choices = labels(found or [c for c in columns if c.kind != "missing"], columns)
    raise InputError(f"{shown(wanted)}, given as {argument}, {cause}: choose from {in_full(choices)}.")


def kept_rows(columns: list[Column], rows: Mapping[str, Any]) -> list[Column]:
    for name, value in rows.items():
        cells, wanted = find(columns, name, "rows").cells, str(value).split()
        kept = [i for i, cell in enumerate(cells) if cell.split() == wanted]
        if not kept:
            choices = in_full([cell[:200] for cell in dict.fromkeys(cells)])
            raise InputError(f"No row has {shown(value)} under {shown(name)}: choose from {choices}.")
        columns = [c.take(kept) for c in columns]
    return columns


def when(columns: list[Column], options: Options) -> list[Column]:
    """The columns of the times, as given or as found."""
    if options.time is not None:
        names = options.time if isinstance(options.time, list | tuple) else [options.time]
        return [find(columns, name, "time") for name in names if name is not False]
    found = time_columns(columns)
    if options.date_format and not any(c.kind == "date" for c in found):
        return [c for c in columns if c.kind in ("date", "text")][:1] or found or columns[:1]
    # A table that was sorted or filtered before it was saved keeps its old row numbers.
    numbered = len(found) == 1 and role(found[0].name) in ("", "row") and counts_rows(found[0], True)
    if numbered and found[0].numbers[0] < 1000 and set(np.diff(found[0].numbers)) - {1}:
        doubt = f"The numbers from {found[0].at(0)} do not rise by one, and could be times or labels of rows"
        raise question(doubt, "time", [False, *labels(found, columns)])
    return found


def value_column(columns: list[Column], when: list[Column], wanted: Any) -> Column:
    if wanted is not None:
        return find(columns, wanted, "column")
    found = [c for c in columns if c.kind == "number" and c not in when]
    # Row numbers, parts of the date and constant codes are passed over while something else remains.
    first = next((c for c in columns if c.kind != "missing"), None)
    found = [c for c in found if not restates_time(c, c is first)] or found
    valued = [c for c in found if c.name.lower() in ("value", "obs_value")]
    if len(valued) == 1 and all(len(set(c.cells)) == 1 for c in found if c not in valued):
        found = valued
    if len(found) == 1:
        return found[0]
    if not found:
        rest = [c for c in columns if c not in when and c.kind != "missing"]
        example = f", only cells such as {rest[-1].at(0)}" if rest else ""
        raise InputError(f"The file has no column of values{example}: check the file.")
    choices = labels(found, columns)
    doubt = f"The file has several columns of values, {in_full(choices)}"
    if not when and steady_step(found[0]):
        doubt = f"If the first column of numbers holds times, give time={choices[0]!r}. {doubt}"
    raise question(doubt, "column", choices)


def one_frequency(dates: Column, frequency: str | None) -> list[int] | None:
    """The rows to keep where, say, months are followed by their years' totals. None keeps them all."""
    if frequency is None and (dates.typed or dates.kind != "date" or len(dates.lines) > 20_000):
        return None
    units = [unit(parts) if parts else "" for parts in map(split, dates.cells)]
    found = [name for name, _ in Counter(units).most_common() if name]
    if frequency is None and len(found) > 1:
        usual, odd = (f"{dates.at(units.index(name))} is a {name}" for name in found[:2])
        raise question(f"{odd}, but {usual}. Correct it, or keep one kind", "frequency", found)
    if frequency is not None and frequency not in found:
        raise InputError(f"No date in the file is written as a {frequency}: leave out frequency=.")
    return [i for i, name in enumerate(units) if name in (frequency, "")] if frequency else None


def check_one_series(y: pd.Series, chosen: Column, columns: list[Column], rows: Mapping[str, Any]) -> None:
    """Where dates repeat because several series are stacked, name the column that tells them apart."""
    repeated = y.index.duplicated()
    if repeated.sum() < 2:
        return
    filled = np.flatnonzero(y.notna())
    for column in sorted(columns, key=lambda c: c.kind != "text"):
        if column is chosen or column.kind == "date" or role(column.name) == "value":
            continue
        groups = list(dict.fromkeys(" ".join(column.cells[row].split()) for row in filled))
        parted = pd.MultiIndex.from_arrays([y.index, column.cells]).duplicated().sum()
        if (
            1 < len(groups) <= len(y) / 2
            and parted <= repeated.sum() - len(y) / 4
            and max(map(len, groups)) <= 200
        ):
            label = labels([column], columns)[0]
            doubt = f"The times repeat, as the file has a series for each of {in_full(groups)}"
            raise question(doubt, "rows", [{**rows, label: group} for group in groups])
