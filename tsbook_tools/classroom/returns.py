"""Gathers what a class hands in, from tables and notebooks, and finds out whose each answer is."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tsbook.series.errors import InputError, listed, shown
from tsbook_tools.classroom.answer_tables import answers_in, is_heading
from tsbook_tools.classroom.key import Assignment
from tsbook_tools.classroom.names import ClassIndex
from tsbook_tools.classroom.notebook import read_notebook
from tsbook_tools.classroom.tables import read_tables
from tsbook_tools.classroom.uploads import File, files_in


class Entry(NamedTuple):
    """One answer of a known student. ``source`` is its file, and ``line`` its line in a table."""

    student: str
    question: str
    answer: str
    source: str
    line: int = 0
    joined: str = ""  # with the next cell, where the comma between them may have been a decimal comma

    @property
    def where(self) -> str:
        return f"{self.source}, line {self.line}" if self.line else self.source


class Returns:
    """Files are read in the order given, and one bad file does not hold up the others.

    ``unread`` says what gave no entries, ``strangers`` whose answers could not be placed, and ``doubts`` what
    was read on an assumption. ``uploads`` has each student's files from a course system.
    """

    def __init__(self, paths: Sequence[Path], assignment: Assignment, encoding: str | None = None) -> None:
        if absent := [path for path in paths if not path.exists()]:
            raise InputError(f"There is no file or folder {absent[0]}: check the spelling.")
        self.entries: list[Entry] = []
        self.unread: list[str] = []
        self.strangers: list[str] = []
        self.doubts: list[str] = []
        self.uploads: dict[str, list[File]] = defaultdict(list)
        self._sheets, self._index = assignment.sheets, ClassIndex(assignment.students)
        found = [file for path in paths for file in files_in(path, self.unread)]
        # A file that is given twice is read at its later place, which is how one of two versions is chosen.
        for file in reversed({file.path.resolve(): file for file in reversed(found)}.values()):
            try:
                self._read(file, encoding)
            except (InputError, OSError) as error:
                self.unread.append(f"{file.path}: {error}")

    def _read(self, file: File, encoding: str | None) -> None:
        # Those who may have handed it in. No upload can answer for anyone else.
        senders = self._index.uploaders(*file.uploader) if file.uploader else []
        # A browser may add .txt or .json to a notebook's name.
        if ".ipynb" in file.path.name.lower() or file.path.suffix.lower() == ".json":
            entries = self._from_notebook(file, senders)
        else:
            entries = self._from_tables(file, senders, encoding)
        self.entries += entries
        owners = {entry.student for entry in entries if entry.answer} or set(senders)
        if file.uploader and len(owners) == 1:
            self.uploads[min(owners)].append(file)
        if file.uploader and owners and not senders:
            self.doubts.append(
                f"{file.path}: its sender is unknown, and it is marked for {listed(sorted(owners), 3)}."
            )

    def _from_notebook(self, file: File, senders: list[str]) -> list[Entry]:
        notebook = read_notebook(file.read())
        owners = [sheet.student.name for sheet in self._sheets if sheet.code in notebook.codes]
        if len(owners) > 1:
            raise InputError(f"It has the sheet codes of both {listed(owners)}: find out whose work it is.")
        if not owners:
            named = f" It names {shown(notebook.student)}." if notebook.student else ""
            raise InputError(f"Its sheet code is missing, or is of another assignment.{named}")
        owner, found = owners[0], self._index.find(notebook.student)
        stems = [s.student.name for s in self._sheets if s.stem.casefold() in file.path.name.casefold()]
        claims = {"names": [found] if found else [], "has the file name of": stems, "was sent by": senders}
        for claim, students in claims.items():
            if students and owner not in students:
                raise InputError(
                    f"It has the sheet code of {shown(owner)}, but {claim} {listed(students, 2)}: find out "
                    "whose work it is, and give the answers in a table."
                )
        if notebook.student and not found:
            self.doubts.append(
                f"{file.path} names {shown(notebook.student)}, and is marked for {shown(owner)} by its code."
            )
        for line in notebook.misplaced:
            self.doubts.append(
                f"{file.path}: {shown(line)} is not marked, since it is not in an answer's place."
            )
        if not notebook.answers:
            raise InputError(f"It is the notebook of {shown(owner)}, but has no line like answer_1 = ...")
        return [Entry(owner, label, typed, str(file.path)) for label, typed in notebook.answers]

    def _from_tables(self, file: File, senders: list[str], encoding: str | None) -> list[Entry]:
        entries = []
        for table in read_tables(file.read(), is_heading, encoding):
            source = f"{file.path}, sheet {shown(table.sheet)}" if table.sheet else str(file.path)
            try:
                answers = list(answers_in(table, source, self.doubts))
            except InputError as error:
                self.unread.append(f"{source}: {error}")
                continue
            students = {who: self._index.find(*who, senders) for who in {(a.name, a.ids) for a in answers}}
            named = {who for who in students if any(who)}
            is_one_sheet = len({answer.question for answer in answers}) == len(answers)
            if len(named) == 1 and is_one_sheet and not senders:  # she wrote her name only once
                students["", ()] = students[min(named)]
            unplaced: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
            for name, ids, question, typed, line, joined in answers:
                student = students[name, ids]
                if student and (student in senders or not senders):
                    entries.append(Entry(student, question, typed, source, line, joined))
                elif typed:
                    unplaced[name, ids].append(line)
            for (name, ids), lines in unplaced.items():
                who = f"{shown(name) if name else 'No name'}{f' ({listed(ids)})' * bool(ids)}"
                where = f"{len(lines)} answer{'s' * (len(lines) != 1)} ({source}, line {lines[0]})"
                cause = (
                    f"It was sent by {listed(senders, 2)}." if students[name, ids] else self._guess(name, ids)
                )
                self.strangers.append(f"{who}, with {where}. {cause}".strip())
        return entries

    def _guess(self, name: str, ids: Sequence[str]) -> str:
        if "??" in name or "\ufffd" in name or "Ã" in name:
            return 'The name seems to have lost its letters: save the table as "CSV UTF-8" or .xlsx.'
        alike = self._index.guesses(name, ids)
        return f"Is it {'one of ' * (len(alike) > 1)}{listed(alike, 3)}?" if alike else ""
