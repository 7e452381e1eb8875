"""Reads a class list."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from tsbook.files.cell import Row
from tsbook.series.errors import InputError, listed, shown
from tsbook_tools.classroom.headings import IDS, WHO, is_canvas, naming_columns, plain, role
from tsbook_tools.classroom.limits import MAX_NAME, MAX_STUDENTS
from tsbook_tools.classroom.names import ClassIndex, Student, exact, tidy
from tsbook_tools.classroom.tables import Table, has_role, joined, read_tables

MOST_JOINED = 3  # columns of a list with no heading
LAST_OF_HEADING = "Points Possible"  # in Canvas's gradebook, whose heading runs over two or three lines


def read_class_list(
    file: Path, columns: Sequence[str] = (), encoding: str | None = None
) -> tuple[list[Student], list[str]]:
    """The students, and notes on whatever was assumed. ``columns`` are headings, or numbers from 1."""
    named = {plain(column) for column in columns if not column.isdecimal()}
    is_heading = (lambda cells: named <= set(map(plain, cells))) if named else has_role(*WHO)
    try:
        tables = read_tables(file, is_heading, encoding)
        table = next((table for table in tables if table.heading is not None), tables[0])
        students, notes = _students(table if named else _without_a_false_heading(table), columns)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    if others := [other.sheet for other in tables if other is not table]:
        notes.append(f"The names are from the sheet {shown(table.sheet)}, and none from {listed(others)}.")
    if table.guessed_encoding:
        notes.append(
            f"{file.name} is not Unicode, and was read as {table.guessed_encoding}. "
            'If any name looks wrong, save it as "CSV UTF-8", or give --encoding, such as cp1251.'
        )
    return students, notes


def checked(names: Sequence[str], places: Sequence[str]) -> tuple[list[str], list[str]]:
    """Names that can each be given a sheet, with notes. ``places`` says where each was found."""
    check_size(len(names))
    found = defaultdict(list)
    for name, place in zip(names, places, strict=True):
        if not exact(name):
            raise InputError(f"There is no name at {place}: fill it in, or remove it.")
        if "\n" in name.strip() or len(name) > MAX_NAME:
            raise InputError(
                f"The name {shown(name)} at {place} has a line break, or over {MAX_NAME} characters: "
                "shorten it, or look for a quotation mark that is not closed."
            )
        found[exact(name)].append(place)
    if repeats := [f"{shown(name)} at {' and '.join(at[:5])}" for name, at in found.items() if len(at) > 1]:
        raise InputError(
            f"A name is repeated: {'; '.join(repeats[:10])}. Remove the repeat, or if there are two such "
            "students, add an initial or a number to tell them apart."
        )
    students = [tidy(name) for name in names]
    notes = [
        f"{listed(alike)} are taken for different students, so their answers must spell them exactly."
        for alike in ClassIndex(Student(name, {}) for name in students).lookalikes()
    ]
    return students, notes


def check_size(students: int) -> None:
    if students > MAX_STUDENTS:
        raise InputError(f"The class is over the limit of {MAX_STUDENTS:,} students: divide it into groups.")


def _without_a_false_heading(table: Table) -> Table:
    """A list with no heading may have a column of roles, which says "Student" beside many a name."""
    if table.heading is None:
        return table
    heading = table.rows[table.heading].cells
    chosen = naming_columns(heading)
    word = joined(table.rows[table.heading], chosen)
    recurs = any(row.cells != heading and joined(row, chosen) == word for row in table.rows)
    return table._replace(heading=None) if recurs else table


def _students(table: Table, columns: Sequence[str]) -> tuple[list[Student], list[str]]:
    heading = [] if table.heading is None else table.rows[table.heading].cells
    rows = table.rows if table.heading is None else table.rows[table.heading + 1 :]
    rows = [row for row in rows if row.cells != heading]  # of two lists, one pasted under the other
    top = [row.cells[0] for row in rows[:2]]
    rows = rows[top.index(LAST_OF_HEADING) + 1 :] if LAST_OF_HEADING in top else rows
    notes = []
    if is_canvas(heading) and (tests := [row for row in rows if _is_test_student(row, heading)]):
        notes.append(f"Line {tests[0].line} is Canvas's test student, who is left out.")
        rows = [row for row in rows if row not in tests]
    if not rows:
        raise InputError("The list has a heading and no students: put one name on each line below it.")
    check_size(len(rows))
    if table.heading:
        above = [" ".join(row.cells).strip() for row in table.rows[: table.heading]]
        notes.append(f"What stands above the heading is not taken for a student: {listed(above)}.")
    if columns:
        chosen = [_place(column, heading, table.rows) for column in columns]
    elif not (chosen := naming_columns(heading)):
        chosen = sorted({place for row in rows for place, cell in enumerate(row.cells) if cell})
        if len(chosen) > MOST_JOINED:
            raise InputError(
                f"No column is headed student or name. The first line is {listed(rows[0].cells)}: "
                "say which holds the names, by its heading or its number, as in --column 2."
            )
        notes.append(
            f"No heading was found, so the first student is {shown(joined(rows[0], chosen))}. "
            "If that is a heading, give it after --column."
        )
    names = [joined(row, chosen) for row in rows]
    if heading and (wide := [row for row in rows if any(row.cells[len(heading) :])]):
        notes.append(
            f"Line {wide[0].line} has more cells than the heading, and was read as "
            f"{shown(joined(wide[0], chosen))}. A name with a comma needs quotation marks."
        )
    roles = [role(cell) for cell in heading]
    spare = [
        place for kind in IDS for place in range(len(roles)) if roles[place] == kind and place not in chosen
    ]
    counts = Counter(map(exact, names))
    for place, (row, name) in enumerate(zip(rows, names, strict=True)):
        number = next(filter(None, map(row.cell, spare)), "")
        if number and (not name or counts[exact(name)] > 1):
            names[place] = f"{name} ({number})" if name else number
            cause = "a name that is repeated" if name else "no name"
            notes.append(f"Line {row.line} has {cause}, so that student is {shown(names[place])}.")
    names, more = checked(names, [f"line {row.line}" for row in rows])
    # The columns that say who a student is. Canvas wants all of its own back, as far as Section.
    kept = [place for place, kind in enumerate(roles) if kind in (*WHO, *IDS) or place in chosen]
    kept = list(range(heading.index("Section") + 1)) if is_canvas(heading) else kept
    details = [{heading[place]: row.cell(place) for place in kept} for row in rows]
    return list(map(Student, names, details)), notes + more


def _is_test_student(row: Row, heading: list[str]) -> bool:
    """She has no SIS User ID, and either her name in English or a login of 40 hexadecimal digits."""
    cells = dict(zip(heading, row.cells, strict=False))
    is_named = sorted(re.findall(r"\w+", joined(row, naming_columns(heading)))) == ["Student", "Test"]
    has_login = re.fullmatch("[0-9a-f]{40}", cells.get("SIS Login ID", ""))
    return not cells.get("SIS User ID") and bool(is_named or has_login)


def _place(column: str, heading: list[str], rows: list[Row]) -> int:
    if column.isdecimal() and 1 <= int(column) <= max(len(row.cells) for row in rows):
        return int(column) - 1
    if plain(column) in (headings := list(map(plain, heading))):
        return headings.index(plain(column))
    raise InputError(
        f"There is no column {shown(column)}. The first line is {listed(heading or rows[0].cells)}: "
        "give a heading, or a number counted from 1."
    )
