"""Writes the marks, each student's feedback and the report on the class: ``tsbook mark``."""

import itertools
import re
import shutil
from collections import defaultdict
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from tsbook.practice.answers import LONGEST, SAYS
from tsbook.series.errors import InputError
from tsbook_tools.classroom.folders import MARKED, read_assignment, staged
from tsbook_tools.classroom.marking import Marked, Marking, Script, mark
from tsbook_tools.classroom.names import tidy
from tsbook_tools.classroom.pages import Typesetter, article, as_html, page, question, working
from tsbook_tools.classroom.returns import gather
from tsbook_tools.classroom.tables import write_table

BATCH = 100  # pages typeset together
MOST_REPORTED = 15  # mistakes on the report; mistakes.csv has them all


class Mistake(NamedTuple):
    question: int
    template: str
    students: int
    mistake: str


def mark_class(
    folder: Path,
    paths: Sequence[Path],
    typesetter: Typesetter,
    encoding: str | None = None,
    with_working: bool = True,
) -> Marking:
    assignment = read_assignment(folder)
    returns = gather(paths, assignment, encoding)
    if not any(entry.answer for entry in returns.entries):
        blank = dict.fromkeys(entry.source for entry in returns.entries)
        causes = [*(f"{file}: Every answer is blank. Was it saved?" for file in blank), *returns.unread][:10]
        causes = causes or ["There is no file there: give a table of answers, or notebooks."]
        raise InputError("\n".join(["No answers were found, so nothing was marked.", *causes]))
    marking = mark(assignment, returns)
    place = folder / MARKED
    with staged(place, replace=True) as stage:
        _write_tables(stage, marking)
        _keep_earlier_marks(place, stage)
        (stage / "report.html").write_text(typesetter.draw([_report(marking)])[0], "utf-8")
        (stage / "feedback").mkdir()
        for start in range(0, len(marking.scripts), BATCH):
            batch = marking.scripts[start : start + BATCH]
            pages = typesetter.draw([_feedback(marking.title, script, with_working) for script in batch])
            for script, content in zip(batch, pages, strict=True):
                (stage / "feedback" / f"{script.sheet.stem}.html").write_text(content, "utf-8")
    return marking


def commonest_mistakes(marking: Marking) -> list[Mistake]:
    """The foreseen mistakes. Messages that differ only in a student's own numbers count as one."""
    made = defaultdict(list)
    for script in marking.scripts:
        for number, (item, _, verdict, _) in enumerate(script.answers, 1):
            if verdict.feedback in item.key.mistakes.values():
                shape = re.sub(r"[-−]?(\d*\.\d+|\d\d+)", "#", verdict.feedback)
                made[number, item.template, shape].append(verdict.feedback)
    mistakes = [Mistake(*about[:2], len(messages), messages[0]) for about, messages in made.items()]
    return sorted(mistakes, key=lambda mistake: (-mistake.students, mistake))


def _write_tables(stage: Path, marking: Marking) -> None:
    totals = [(script.sheet.student, script.mark, len(script.answers)) for script in marking.scripts]
    write_table(stage / "marks.csv", ("student", "mark", "out_of"), totals)
    details = [
        (script.sheet.student, n, answer[:LONGEST], int(verdict.correct), item.key.answer, tidy(where))
        for script in marking.scripts
        for n, (item, answer, verdict, where) in enumerate(script.answers, 1)
    ]
    columns = ("student", "question", "given", "mark", "expected", "from")
    write_table(stage / "details.csv", columns, details)
    write_table(stage / "mistakes.csv", Mistake._fields, commonest_mistakes(marking))


def _keep_earlier_marks(place: Path, stage: Path) -> None:
    """They may have been corrected by hand, or have come from answers that were left out this time."""
    earlier = place / "marks.csv"
    if earlier.is_file() and earlier.read_bytes() != (stage / "marks.csv").read_bytes():
        names = (f"marks-earlier-{count}.csv" for count in itertools.count(1))
        shutil.copy2(earlier, stage / next(name for name in names if not (place / name).exists()))


def _verdict(marked: Marked) -> str:
    item, answer, verdict, _ = marked
    given = f"You answered <b><bdi>{escape(answer[:LONGEST])}</bdi></b>. " if answer else ""
    if verdict.feedback in item.key.mistakes.values():
        words = f"Not right.</p>{as_html(verdict.feedback)}"
    elif verdict.feedback == SAYS["wrong"]:  # which offers a hint, and a sheet has none
        words = "Not right.</p>"
    else:
        words = f"{escape(verdict.feedback)}</p>"
    kind, sign = ("right", "✓") if verdict.correct else ("wrong", "✗")
    return f'<div class="verdict {kind}"><p>{sign} {given}{words}</div>\n'


def _feedback(title: str, script: Script, with_working: bool) -> str:
    parts = [f'<p class="total">Your mark is <b>{script.mark} out of {len(script.answers)}</b>.</p>\n']
    for number, marked in enumerate(script.answers, 1):
        solution = working(marked.item) if with_working and not marked.verdict.correct else ""
        parts.append(question(number, marked.item, _verdict(marked) + solution))
    student = script.sheet.student
    return page(f"{title}: feedback for {student}", article(f"{title}: feedback", student, parts))


def summary(marking: Marking) -> str:
    marks = [script.mark for script in marking.scripts if not script.is_blank]
    out_of = len(marking.scripts[0].answers)
    mean = f" Their mean mark is {sum(marks) / len(marks):.1f} out of {out_of}." if marks else ""
    return f"{len(marks)} of {len(marking.scripts)} students gave answers.{mean}"


def _table(title: str, heading: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    top = "".join(f"<th>{name}</th>" for name in heading)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows)
    return f"<section><h2>{title}</h2>\n<table><thead><tr>{top}</tr></thead>\n{body}</table></section>\n"


def _report(marking: Marking) -> str:
    parts = [f'<p class="total">{summary(marking)}</p>\n']
    if scripts := [script for script in marking.scripts if not script.is_blank]:
        rows = []
        for number, answers in enumerate(zip(*(script.answers for script in scripts), strict=True), 1):
            right, blank = sum(a.verdict.correct for a in answers), sum(not a.answer for a in answers)
            title = f"{number}. {escape(answers[0].item.title)}"
            rows.append((title, f"{right} ({right / len(answers):.0%})", len(answers) - right - blank, blank))
        parts.append(_table("The questions", ("Question", "Right", "Wrong", "Blank"), rows))
    if mistakes := commonest_mistakes(marking)[:MOST_REPORTED]:
        common = [(m.students, m.question, as_html(m.mistake)) for m in mistakes]
        parts.append(
            _table("The commonest mistakes", ("Students", "Question", "What they were told"), common)
        )
    notes = []
    for heading, lines in marking.notes.items():
        listing = "".join(f"<li>{escape(tidy(line))}</li>\n" for line in lines)
        notes.append(f"<section><h2>{heading}</h2>\n<ul>\n{listing}</ul></section>\n")
    if notes:  # folded, since the rest may be shown to the class
        label = "What needs your attention. This names students, so open it in private."
        parts.insert(1, f"<details><summary>{label}</summary>\n{''.join(notes)}</details>\n")
    return page(
        f"{marking.title}: the class", article(f"{marking.title}: the class", "For the lecturer", parts)
    )
