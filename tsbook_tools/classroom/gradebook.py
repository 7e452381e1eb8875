"""The marks in the shape of the class list, which is the shape that its course system imports."""

import csv
from collections.abc import Sequence
from pathlib import Path

from tsbook.series.errors import listed
from tsbook_tools.classroom.headings import is_canvas
from tsbook_tools.classroom.marking import Marking
from tsbook_tools.classroom.names import ClassIndex, Student
from tsbook_tools.classroom.tables import never_run


def write_gradebook(file: Path, marking: Marking, class_list: Sequence[Student] = ()) -> list[str]:
    """``class_list`` replaces the one that the sheets were set from. Returns notes on who is left out."""
    students = [script.sheet.student for script in marking.scripts]
    index = ClassIndex(students)
    rows = {student.name: student.details for student in students if not class_list}
    notes = []
    for student in class_list:
        if (name := index.find(student.name, student.ids)) and name not in rows:
            rows[name] = student.details
        else:
            notes.append(f"{listed([student.name])} is in the class list, and has no sheet.")
    heading = list(next(filter(None, rows.values()), ["student"]))
    if len(heading) == 1:  # a list of names alone, to which one that was typed can be added
        rows = {student.name: rows.get(student.name) or {heading[0]: student.name} for student in students}
    # Moodle refuses the whole file if it cannot place one row, so a student without these columns has none.
    rows = {name: row for name, row in rows.items() if set(heading) <= set(row)}
    if absent := [student.name for student in students if student.name not in rows]:
        notes.append(f"It has no row for {listed(absent, 50)}. Give a class list that has, with --students.")
    lines = [[*heading, marking.title]]
    if is_canvas(heading):
        lines.append(["    Points Possible", *[""] * (len(heading) - 1), str(marking.out_of)])
    for script in marking.scripts:
        if row := rows.get(script.sheet.student.name):
            lines.append([*(row[column] for column in heading), f"{script.mark:g}"])
    # It is for an importer, so it has no byte-order mark, and an ID such as 00123 gets no apostrophe.
    with file.open("w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows(map(never_run, line) for line in lines)
    return notes
