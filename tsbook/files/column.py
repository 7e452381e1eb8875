"""A column: its cells, the line that each came from, and what its name says."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ..series.errors import shown
from ..series.spelling import plain
from .cell import as_cell, is_missing, kind, spread

_ROLES = {
    "year": "year years yr yyyy jahr annee an ano anno jaar ar rok ev yil год рік 年 年份 年度 연도",
    "quarter": "quarter qtr quartal trimestre kwartaal kvartal",
    "month": "month mon mo mm monat mois mes mese maand manad miesiac месяц 月 月份",
    "week": "week wk yearweek yyyyww woche kw semaine semana",
    "day": "day dd dy tag jour dia giorno dag",
    "day of year": "doy dayofyear yday",
    "hour": "hour hr hh stunde heure hora",
    "minute": "minute",
    "time": "time t date datum fecha datetime timestamp period periode periodo zeit timeperiod refdate "
    "observationdate decimal decimaldate decimalyear yearmonth yyyymm yyyymmdd ds census",
    "row": "index idx id obs observation row rownames no nr unnamed",
    "value": "value obsvalue sales price count total amount units quantity revenue cost visitors level "
    "output orders customers passengers score height weight",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}


def role(name: str) -> str:
    """What a name says that its column counts, such as "year", "month", "time", "row" or "value", if any."""
    return _ROLE_OF.get("".join(filter(str.isalpha, plain(name[:40]))), "")


@dataclass(frozen=True, eq=False)
class Column:
    """``data`` is a list of cells, or a DataFrame's own array of numbers or times, which needs no reading."""

    name: str
    data: Any
    lines: Sequence[int]
    other_names: Sequence[str] = ()  # from further rows of a header
    number: int = 0  # by which it is asked for, where that is not its place: a frame's index comes first

    def at(self, row: int) -> str:
        """A cell and its line, for a message."""
        return f"{shown(str(_cells(self.data[row : row + 1])[0]))} on line {self.lines[row]}"

    def take(self, rows: Sequence[int]) -> "Column":
        data = self.data[rows] if self.typed else [self.data[i] for i in rows]
        return replace(self, data=data, lines=[self.lines[i] for i in rows])

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(text)) for text in self.sample) > len(self.sample)

    @property
    def typed(self) -> bool:
        return not isinstance(self.data, list)

    @cached_property
    def cells(self) -> list[str]:
        return _cells(self.data)

    @cached_property
    def sample(self) -> list[str]:
        """Some of the cells that are not missing, from first to last."""
        some = [cell for cell in _cells(spread(self.data, 60)) if not is_missing(cell)]
        return some or list(spread([cell for cell in dict.fromkeys(self.cells) if not is_missing(cell)], 60))

    @cached_property
    def kind(self) -> str:
        """What most of the cells hold. A column that is a third numbers is one of numbers, with faults."""
        if self.typed:
            return (
                "missing" if self.data.isna().all() else "number" if self.data.dtype.kind in "iuf" else "date"
            )
        counts = Counter(map(kind, self.sample))
        if counts["date"] > max(counts["text"], counts["number"] / 4):
            return "date"
        return "missing" if not counts else "number" if 2 * counts["number"] >= counts["text"] else "text"

    @cached_property
    def numbers(self) -> list[float]:
        """The first numbers, if nearly all of the cells there are plain numbers."""
        if self.typed:
            return self.data[:500].dropna().to_numpy(float).tolist() if self.kind == "number" else []
        cells = [text.replace(",", ".") for text in self.data[:500] if text]
        numbers = [float(text) for text in cells if re.fullmatch(r"-?[0-9]{1,18}(\.[0-9]+)?", text)]
        return numbers if len(numbers) >= 0.75 * len(cells) else []


def _cells(data: Any) -> list[str]:
    return (
        data
        if isinstance(data, list)
        else ["" if pd.isna(value) else as_cell(value) for value in data.tolist()]
    )
