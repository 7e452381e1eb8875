"""A column: its cells, the line that each came from, and what its name says."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...series.spelling import plain
from ..cells.cell import Row, is_missing, kind

_ROLES = {
    "year": "year yr yyyy jahr annee an ano anno jaar ar rok",
    "quarter": "quarter qtr quartal trimestre kwartaal kvartal",
    "month": "month mon mo mm monat mois mes mese maand manad",
    "week": "week wk yearweek yyyyww woche kw semaine semana",
    "day": "day dd dy tag jour dia giorno dag",
    "day of year": "doy dayofyear yday",
    "hour": "hour hr hh stunde heure hora",
    "minute": "minute",
    "time": "time t date datum fecha datetime timestamp period periode periodo zeit timeperiod refdate "
    "observationdate decimal decimaldate decimalyear yearmonth yyyymm yyyymmdd ds",
    "row": "index idx id obs observation row rownames no nr unnamed",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}


@dataclass(frozen=True, eq=False)
class Column:
    """A column's cells, and the line that each came from. The name is empty if the file gives none."""

    name: str
    cells: Sequence[str]
    lines: Sequence[int]

    def where(self, row: int) -> str:
        return f" on line {self.lines[row]}"

    def take(self, rows: Sequence[int]) -> "Column":
        return Column(self.name, [self.cells[i] for i in rows], [self.lines[i] for i in rows])

    @cached_property
    def kind(self) -> str:
        """What most of the cells hold. A column that is a third numbers is one of numbers, with faults."""
        counts = Counter(map(kind, spread([cell for cell in self.cells if not is_missing(cell)], 60)))
        if not counts:
            return "missing"
        if counts["date"] > max(counts["text"], counts["number"] / 4):
            return "date"
        return "number" if 2 * counts["number"] >= counts["text"] else "text"


def role(name: str) -> str | None:
    """What a column's name says that it counts, such as "year", "month", "time" or "row"."""
    return _ROLE_OF.get("".join(filter(str.isalpha, plain(name[:40]))))


def spread(items: Sequence, count: int) -> Sequence:
    """A sample of about ``count`` items, from first to last."""
    return items[:: len(items) // count + 1]


def is_comment(row: Row) -> bool:
    return bool(row.cells) and row.cells[0].startswith(("#", "//")) and not is_missing(row.cells[0])


def cell(row: Row, j: int) -> str:
    return row.cells[j] if j < len(row.cells) else ""
