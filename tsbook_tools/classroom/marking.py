"""Marks what was handed in against the stored key, and accounts for every answer that is in doubt."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from tsbook.files.cell import is_error, kind
from tsbook.practice.answers import SAYS, Verdict, check_parts
from tsbook.practice.problems import ProblemPart
from tsbook.series.errors import listed, shown
from tsbook_tools.classroom.headings import question_label
from tsbook_tools.classroom.key import Assignment, Item, Sheet
from tsbook_tools.classroom.names import tidy
from tsbook_tools.classroom.returns import Entry, Returns

SERIAL_DAYS = range(36_526, 73_051)  # how Excel stores the days of this century
# The "4-Mar", "04. Mrz" and "3月4日" that Excel shows for 3/4. Whole dates are known to `kind`.
_DAY_AND_MONTH = re.compile(r"\d\d?[-./ ]+[^\W\d]{3,}\.?|[^\W\d]{3,}\.?[-/ ]\d\d?|\d\d?[月월] ?\d\d?[日일]")
_NO_ENTRY = Entry("", "", "", "")


class Marked(NamedTuple):
    item: Item
    part: ProblemPart
    answer: str
    verdict: Verdict
    where: str

    @property
    def is_foreseen(self) -> bool:
        return self.verdict.feedback in self.part.key.mistakes.values()

    @property
    def is_followed(self) -> bool:
        return self.verdict.feedback == SAYS["follows"]


class Script(NamedTuple):
    """One student's work. ``answers`` has every part of her sheet, under its label."""

    sheet: Sheet
    answers: dict[str, Marked]

    @property
    def mark(self) -> float:
        return round(sum(answer.verdict.marks for answer in self.answers.values()), 2)

    @property
    def is_blank(self) -> bool:
        return not any(answer.answer for answer in self.answers.values())


@dataclass(frozen=True)
class Marking:
    """``notes`` holds, under each heading, what the lecturer should look at."""

    title: str
    out_of: int
    scripts: list[Script]
    notes: dict[str, list[str]]


def mark(assignment: Assignment, returns: Returns) -> Marking:
    """Of several answers to one question the last counts, and a blank never replaces an answer."""
    labels = list(assignment.sheets[0].parts)
    given: dict[str, dict[str, list[Entry]]] = {s.name: defaultdict(list) for s in assignment.students}
    strays = []
    for entry in filter(lambda entry: entry.answer, returns.entries):
        if (label := question_label(entry.question)) in labels:
            given[entry.student][label].append(entry)
        else:
            asked = f"{shown(entry.answer)} to question {shown(entry.question)}"
            known = f"The questions are {', '.join(labels)}."
            strays.append(f"{shown(entry.student)} answers {asked} ({entry.where}). {known}")

    scripts, doubtful = [], []
    for sheet in assignment.sheets:
        answers = {}
        for number, item in enumerate(sheet.items, 1):
            last = [given[sheet.student.name].get(f"{number}{p.letter}", [_NO_ENTRY])[-1] for p in item.parts]
            verdicts = check_parts([part.key for part in item.parts], [entry.answer for entry in last])
            for part, entry, verdict in zip(item.parts, last, verdicts, strict=True):
                label = f"{number}{part.letter}"
                answers[label] = Marked(item, part, tidy(entry.answer), verdict, entry.where)
                if doubt := _doubt(answers[label], entry.joined):
                    said = f"{shown(entry.student)}, question {label}: {shown(entry.answer)} ({entry.where})"
                    doubtful.append(f"{said} {doubt}.")
        scripts.append(Script(sheet, answers))
    notes = {
        "Files that were not read": returns.unread,
        "Unknown students, not marked": returns.strangers,
        "Unknown questions, not marked": strays,
        "Repeated students, whose last answers count": [
            note for name, entries in given.items() for note in _repeats(name, entries)
        ],
        "Answers in doubt, marked wrong": doubtful,
        "Missing students, with no answers, given 0": [
            shown(script.sheet.student.name) for script in scripts if script.is_blank
        ],
        "Files that were not as expected": returns.doubts,
    }
    return Marking(assignment.title, assignment.out_of, scripts, notes)


def _doubt(marked: Marked, joined: str) -> str:
    """Why an answer that was not marked right may not be what the student meant."""
    answer, key, verdict = marked.answer, marked.part.key, marked.verdict
    if not answer or verdict.correct:
        return ""
    if is_error(answer):
        return "is a formula that failed, or whose value was not saved: open the file, and save it again"
    if key.choices:
        return "" if verdict.understood else "is not one of the choices"
    if joined:
        return f"may be the start of {shown(joined)}, and then the later answers have shifted"
    if verdict.feedback == SAYS["per cent"]:
        return "would be right as a percentage"
    if verdict.understood:
        is_serial = re.fullmatch(r"\d{5}", answer) and int(answer) in SERIAL_DAYS
        is_date = bool(is_serial) and abs(float(key.answer)) < SERIAL_DAYS[0] / 10
    else:
        is_date = kind(answer[:100]) == "date" or bool(_DAY_AND_MONTH.fullmatch(answer))
    if is_date:
        return "looks like a date, which a spreadsheet makes of 3/4 or 1.5: find out what was typed"
    return "" if verdict.understood else "is not a number"


def _repeats(student: str, given: dict[str, list[Entry]]) -> list[str]:
    sources = list(dict.fromkeys(entry.source for entries in given.values() for entry in entries))
    notes = [f"{shown(student)} has answers in {' and in '.join(sources)}."] * (len(sources) > 1)
    for label, entries in given.items():
        differ = len({entry.answer for entry in entries}) > 1
        if differ or len({entry.source for entry in entries}) < len(entries):
            earlier, last = listed([entry.answer for entry in entries[:-1]], 3), entries[-1]
            notes.append(
                f"{shown(student)}, question {label}: {shown(last.answer)} ({last.where}) counts, "
                f"after {earlier} ({entries[0].where})."
            )
    return notes
