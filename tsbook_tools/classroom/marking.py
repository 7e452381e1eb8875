"""Marks what was handed in against the stored key, and accounts for all that could not be marked."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tsbook.files.cell import kind
from tsbook.practice.answers import Verdict
from tsbook.series.errors import listed, shown
from tsbook_tools.classroom.headings import question_number
from tsbook_tools.classroom.key import Assignment, Item, Sheet
from tsbook_tools.classroom.names import Register, tidy
from tsbook_tools.classroom.returns import Entry, Returns

SERIAL_DAYS = range(36_526, 73_051)  # how Excel stores the days of this century
# The "4-Mar", "04. Mrz" and "3月4日" that Excel shows for 3/4. Whole dates are known to `kind`.
_DAY_AND_MONTH = re.compile(r"\d\d?[-./ ]+[^\W\d]{3,}\.?|[^\W\d]{3,}\.?[-/ ]\d\d?|\d\d?[月월] ?\d\d?[日일]")


class Marked(NamedTuple):
    item: Item
    answer: str
    verdict: Verdict
    where: str


class Script(NamedTuple):
    sheet: Sheet
    answers: list[Marked]

    @property
    def mark(self) -> int:
        return sum(answer.verdict.correct for answer in self.answers)

    @property
    def is_blank(self) -> bool:
        return not any(answer.answer for answer in self.answers)


@dataclass(frozen=True)
class Marking:
    """``notes`` holds, under each heading, what the lecturer should look at."""

    title: str
    scripts: list[Script]
    notes: dict[str, list[str]]


def mark(assignment: Assignment, returns: Returns) -> Marking:
    """Of several answers to one question the last counts, and a blank never replaces an answer."""
    students = [sheet.student for sheet in assignment.sheets]
    register, questions = Register(students), len(assignment.templates)
    found = {name: register.find(name) for name in {entry.student for entry in returns.entries}}
    given: dict[str, dict[int, list[Entry]]] = {name: defaultdict(list) for name in students}
    strangers, strays = defaultdict(list), []
    for entry in returns.entries:
        number = question_number(entry.question) or 0
        if (student := found[entry.student]) is None:
            if entry.student or entry.answer:
                strangers[entry.student].append(entry)
        elif 1 <= number <= questions:
            if entry.answer:
                given[student][number].append(entry)
        elif entry.answer or entry.question:
            asked = f"{shown(entry.answer)} to question {shown(entry.question)}"
            strays.append(f"{shown(student)} answers {asked} ({entry.where}). There are {questions}.")

    scripts, unreadable = [], []
    for sheet in assignment.sheets:
        answers = []
        for number, item in enumerate(sheet.items, 1):
            last = given[sheet.student].get(number, [Entry("", "", "", "")])[-1]
            answers.append(Marked(item, tidy(last.answer), item.key.check(last.answer), last.where))
            if doubt := _doubt(answers[-1]):
                said = f"{shown(sheet.student)}, question {number}: {shown(last.answer)} ({last.where})"
                unreadable.append(f"{said} {doubt}.")
        scripts.append(Script(sheet, answers))
    notes = {
        "Files that were not read": returns.unread,
        "Unknown students, not marked": [_stranger(*pair, register) for pair in strangers.items()],
        "Unknown questions, not marked": strays,
        "Repeated students, whose last answers count": [
            note for name in students for note in _repeats(name, given[name])
        ],
        "Answers that could not be read, given 0": unreadable,
        "Missing students, with no answers, given 0": [shown(s.sheet.student) for s in scripts if s.is_blank],
        "Tables that were not as expected": returns.doubts,
    }
    return Marking(assignment.title, scripts, {heading: lines for heading, lines in notes.items() if lines})


def _doubt(marked: Marked) -> str:
    answer, key = marked.answer, marked.item.key
    if not answer or marked.verdict.correct:
        return ""
    if key.choices:
        return "" if marked.verdict.understood else "is not one of the choices"
    if marked.verdict.understood:
        is_serial = re.fullmatch(r"\d{5}", answer) and int(answer) in SERIAL_DAYS
        is_date = bool(is_serial) and abs(float(key.answer)) < SERIAL_DAYS[0] / 10
    else:
        is_date = kind(answer[:100]) == "date" or bool(_DAY_AND_MONTH.fullmatch(answer))
    if is_date:
        return "looks like a date, which a spreadsheet makes of 3/4 or 1.5: find out what was typed"
    return "" if marked.verdict.understood else "is not a number"


def _stranger(name: str, entries: Sequence[Entry], register: Register) -> str:
    count = sum(bool(entry.answer) for entry in entries)
    note = (
        f"{shown(name) if name else 'No name'}, with {count} answer{'s' * (count != 1)} ({entries[0].where})."
    )
    if "??" in name or "\ufffd" in name or "Ã" in name:
        return f'{note} The name seems to have lost its letters: save the table as "CSV UTF-8" or .xlsx.'
    alike = register.guesses(name)
    return f"{note} Is it {'one of ' * (len(alike) > 1)}{listed(alike, 3)}?" if alike else note


def _repeats(student: str, given: dict[int, list[Entry]]) -> list[str]:
    sources = list(dict.fromkeys(entry.source for entries in given.values() for entry in entries))
    notes = [f"{shown(student)} has answers in {' and in '.join(sources)}."] * (len(sources) > 1)
    for number, entries in sorted(given.items()):
        differ = len({entry.answer for entry in entries}) > 1
        if differ or len({entry.source for entry in entries}) < len(entries):
            earlier, last = listed([entry.answer for entry in entries[:-1]], 3), entries[-1]
            notes.append(
                f"{shown(student)}, question {number}: {shown(last.answer)} ({last.where}) counts, "
                f"after {earlier} ({entries[0].where})."
            )
    return notes
