"""The answers in a table: with a row for each answer, or a row for each student."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tsbook.files.cell import Row
from tsbook.series.errors import InputError, listed, shown
from tsbook_tools.classroom.headings import IDS, WHO, naming_columns, question_label, role
from tsbook_tools.classroom.tables import Table, has_role, joined

_DECIMAL_COMMA = re.compile(r"(.*= *)?[-+−]?\d+,\d+([eE][-+]?\d+| ?%)?")


class Answer(NamedTuple):
    """As it was written. ``joined`` is what it would be if the comma after it were a decimal comma."""

    name: str
    ids: tuple[str, ...]
    question: str
    typed: str
    line: int
    joined: str = ""


def is_heading(cells: list[str]) -> bool:
    is_long = has_role("question")(cells) and has_role("answer")(cells)
    return has_role(*WHO)(cells) and (is_long or any(map(question_label, cells)))


def answers_in(table: Table, source: str, doubts: list[str]) -> Iterator[Answer]:
    """Whatever is assumed or passed over is added to ``doubts``."""
    heading, rows = _heading_and_rows(table, source, doubts)
    roles = [role(cell) for cell in heading]
    is_long = "question" in roles and "answer" in roles
    places = (
        [roles.index("answer")] if is_long else [p for p, cell in enumerate(heading) if question_label(cell)]
    )
    others = [p for p in range(len(heading)) if p not in places and roles[p] not in (*WHO, "question")]
    if unused := [heading[place] for place in others if any(row.cell(place) for row in rows)]:
        doubts.append(f"{source}: these columns were passed over: {listed(unused)}.")
    width = max(place for place, cell in enumerate(heading) if cell) + 1
    for row in rows:
        where = f"{source}, line {row.line}"
        # A decimal comma with no quotation marks cuts a number in two, and makes its row too long.
        is_too_long = any(row.cells[width:]) or (table.separator == "," and len(row.cells) > len(heading))
        pairs = {place: f"{row.cell(place)},{row.cell(place + 1)}" for place in places}
        pairs = {place: pair for place, pair in pairs.items() if _DECIMAL_COMMA.fullmatch(pair)}
        if pairs and is_too_long and is_long:
            ((place, pair),) = pairs.items()
            row, pairs = Row(row.line, [*row.cells[:place], pair, *row.cells[place + 2 :]]), {}
            doubts.append(
                f"{where} has more cells than the heading, and the answer was read as {shown(pair)}."
            )
        elif pairs and is_too_long:
            doubts.append(
                f"{where} has more cells than the heading, and is not marked. "
                f"If {shown(min(pairs.values()))} is one number, write it with a point."
            )
            continue
        elif extra := list(filter(None, row.cells[width:])):
            doubts.append(f"{where} has more cells than the heading, and {listed(extra)} was passed over.")
        elif is_long and pairs and places[0] + 1 in others and table.separator == ",":
            doubts.append(
                f"{where}: {shown(pairs[places[0]])} is taken for two cells, and not for one number."
            )
            pairs = {}
        name = joined(row, naming_columns(heading))
        ids = tuple(row.cell(place) for place, kind in enumerate(roles) if kind in IDS and row.cell(place))
        for place in places:
            question = row.cell(roles.index("question")) if is_long else heading[place]
            pair = pairs.get(place, "") if table.separator == "," else ""
            yield Answer(name, ids, question, row.cell(place), row.line, pair)


def _heading_and_rows(table: Table, source: str, doubts: list[str]) -> tuple[list[str], list[Row]]:
    if table.heading is None:
        first = table.rows[0].cells
        if len(first) < 3 or not question_label(first[1]) or any(first[3:]):
            raise InputError("It has no heading with the columns student, question and answer.")
        return ["student", "question", "answer"], table.rows
    heading = table.rows[table.heading].cells
    if above := [" ".join(row.cells).strip() for row in table.rows[: table.heading]]:
        doubts.append(f"{source}: what stands above the heading was passed over: {listed(above, 3)}.")
    # Of two tables, one pasted under the other, the second heading is no row.
    if not (rows := [row for row in table.rows[table.heading + 1 :] if row.cells != heading]):
        raise InputError("It has a heading, and no rows below it.")
    return heading, rows
