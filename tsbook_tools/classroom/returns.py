"""Gathers what a class hands in, from tables, notebooks and folders of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tsbook.series.errors import InputError, listed, shown
from tsbook_tools.classroom.class_list import joined
from tsbook_tools.classroom.folders import HANDOUT, MARKED, PRIVATE
from tsbook_tools.classroom.headings import WHO, naming_columns, question_number, role
from tsbook_tools.classroom.key import Assignment
from tsbook_tools.classroom.notebook import read_notebook
from tsbook_tools.classroom.tables import Table, has_role, read_tables


class Entry(NamedTuple):
    """One answer as it was written. ``source`` is its file, and ``line`` its line in a table."""

    student: str
    question: str
    answer: str
    source: str
    line: int = 0

    @property
    def where(self) -> str:
        return f"{self.source}, line {self.line}" if self.line else self.source


@dataclass
class Returns:
    """``unread`` says what gave no entries and why. ``doubts`` says what was read on an assumption."""

    entries: list[Entry] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def gather(paths: Sequence[Path], assignment: Assignment, encoding: str | None = None) -> Returns:
    """In the order given, and within a folder by name. One bad file does not hold up the others."""
    if absent := [path for path in paths if not path.exists()]:
        raise InputError(f"There is no file or folder {absent[0]}: check the spelling.")
    returns = Returns()
    owners = {sheet.code: sheet.student for sheet in assignment.sheets}
    found = [file for path in paths for file in _files(path, returns)]
    # A file that is given twice is read at its later place, which is how one of two versions is chosen.
    for file in reversed({file.resolve(): file for file in reversed(found)}.values()):
        try:
            if _is_notebook(file):
                returns.entries += _from_notebook(file, owners)
                continue
            for table in read_tables(file, _is_heading, encoding):
                source = f"{file}, sheet {shown(table.sheet)}" if table.sheet else str(file)
                try:
                    returns.entries += _from_table(table, source, returns.doubts)
                except InputError as error:
                    returns.unread.append(f"{source}: {error}")
        except (InputError, OSError) as error:
            returns.unread.append(f"{file}: {error}")
    return returns


def _files(path: Path, returns: Returns) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    for part in sorted(path.iterdir()):
        # What Jupyter, Excel, macOS and Windows leave in a folder.
        if part.name.startswith((".", "~$")) or part.name in ("__MACOSX", "Thumbs.db", "desktop.ini"):
            continue
        if part.is_dir() and (part.is_symlink() or part.name in (HANDOUT, PRIVATE, MARKED)):
            returns.unread.append(f"{part}: It is a link, or the assignment's own: name it to have it read.")
        elif part.is_dir() or part.is_file():
            yield from _files(part, returns)
        else:
            returns.unread.append(f"{part}: It is not an ordinary file.")


def _is_notebook(file: Path) -> bool:
    """A browser may add .txt or .json to a notebook's name."""
    return ".ipynb" in file.name.lower() or file.suffix.lower() == ".json"


def _from_notebook(file: Path, owners: dict[str, str]) -> list[Entry]:
    returned = read_notebook(file)
    students = [owners[code] for code in returned.codes if code in owners]
    if len(students) > 1:
        raise InputError(f"It has the sheet codes of both {listed(students)}: find out whose work it is.")
    if not students:
        named = f" It names {shown(returned.student)}." if returned.student else ""
        raise InputError(f"Its sheet code is missing, or is of another assignment.{named}")
    if not returned.answers:
        raise InputError(f"It is the notebook of {shown(students[0])}, but has no line like answer_1 = ...")
    return [Entry(students[0], str(number), typed, str(file)) for number, typed in returned.answers]


def _is_heading(cells: list[str]) -> bool:
    is_long = has_role("question")(cells) and has_role("answer")(cells)
    return has_role(*WHO)(cells) and (is_long or any(question_number(cell) for cell in cells))


def _from_table(table: Table, source: str, doubts: list[str]) -> list[Entry]:
    """A row for each answer, or a row for each student with a column for each question."""
    if table.heading is not None:
        heading, rows = table.rows[table.heading].cells, table.rows[table.heading + 1 :]
        if above := [" ".join(row.cells).strip() for row in table.rows[: table.heading]]:
            doubts.append(f"{source}: what stands above the heading was passed over: {listed(above, 3)}.")
    elif len(first := table.rows[0].cells) >= 3 and question_number(first[1]) and not any(first[3:]):
        heading, rows = ["student", "question", "answer"], table.rows
    else:
        raise InputError("It has no heading with the columns student, question and answer.")
    roles, who = [role(cell) for cell in heading], naming_columns(heading)
    is_long = "question" in roles and "answer" in roles
    read = [roles.index("question"), roles.index("answer")] if is_long else []
    read = read or [place for place, name in enumerate(heading) if question_number(name)]
    others = [place for place in range(len(heading)) if place not in read and roles[place] not in WHO]
    if unused := [heading[place] for place in others if any(joined(row, [place]) for row in rows)]:
        doubts.append(f"{source}: these columns were passed over: {listed(unused)}.")
    entries = []
    for row in rows:
        cells = row.cells + [""] * (len(heading) - len(row.cells))
        if row.cells == heading:  # two tables, one pasted under the other
            continue
        if extra := list(filter(None, cells[len(heading) :])):
            if is_long and roles[-1] == "answer" and table.separator == "," and extra[0][:1].isdigit():
                cells[len(heading) - 1] = ",".join([cells[len(heading) - 1], *extra])
                outcome = f"the answer was read as {shown(cells[len(heading) - 1])}"
            else:
                outcome = f"{listed(extra)} was passed over"
            doubts.append(f"{source}, line {row.line} has more cells than the heading, and {outcome}.")
        if is_long:
            answers = [(cells[read[0]], cells[read[1]])]
        else:
            answers = [(heading[place], cells[place]) for place in read]
        entries += [Entry(joined(row, who), asked, answer, source, row.line) for asked, answer in answers]
    if not entries:
        raise InputError("It has a heading, and no rows below it.")
    return entries
