"""Writes the marks, the feedback and the report on the class: ``tsbook mark``."""

import itertools
import re
import shutil
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from tsbook.practice.answers import LONGEST
from tsbook.series.errors import InputError, shown
from tsbook_tools.classroom.feedback import feedback_notebook, feedback_page, feedback_table
from tsbook_tools.classroom.folders import MARKED, hide_assignment, read_assignment, staged
from tsbook_tools.classroom.gradebook import write_gradebook
from tsbook_tools.classroom.marking import Marking, mark
from tsbook_tools.classroom.names import Student, tidy
from tsbook_tools.classroom.pages import Typesetter, article, as_html, html_table, page
from tsbook_tools.classroom.returns import Returns
from tsbook_tools.classroom.tables import write_table
from tsbook_tools.classroom.uploads import moodle_name, write_zip

BATCH = 100  # pages typeset together
MOST_REPORTED = 15  # mistakes on the report; mistakes.csv has them all
TO_CHECK = "to-check.txt"
# Canvas gives a returned file the name of the one that was handed in, so it must be of the same kind.
SAME_KIND = {".ipynb": feedback_notebook, ".csv": feedback_table, ".txt": feedback_table}


class Mistake(NamedTuple):
    question: str
    template: str
    students: int
    mistake: str


def mark_class(
    folder: Path,
    paths: Sequence[Path],
    typesetter: Typesetter,
    encoding: str | None = None,
    with_working: bool = True,
    class_list: Sequence[Student] = (),
) -> Marking:
    assignment, folder_notes = read_assignment(folder)
    returns = Returns(paths, assignment, encoding)
    if not any(entry.answer for entry in returns.entries):
        blank = dict.fromkeys(entry.source for entry in returns.entries)
        causes = [*folder_notes, *returns.unread, *returns.strangers, *returns.doubts]
        causes = causes + [f"{file}: Every answer is blank. Was it saved?" for file in blank]
        causes = causes[:10] or ["There is no file there: give a table of answers, or notebooks."]
        raise InputError("\n".join(["No answers of this class were found, so nothing was marked.", *causes]))
    marking, place = mark(assignment, returns), folder / MARKED
    with staged(place, replace=True) as stage:
        _write_tables(stage, marking)
        _keep_earlier_marks(place, stage)
        (stage / "report.html").write_text(typesetter.draw([_report(marking)])[0], "utf-8")
        _write_feedback(stage / "feedback", marking, typesetter, with_working)
        marking.notes["Folders of late students"] = folder_notes
        marking.notes["The gradebook"] = write_gradebook(stage / "gradebook.csv", marking, class_list)
        marking.notes["Feedback to send by hand"] = _write_zips(stage, marking, returns, with_working)
        (stage / TO_CHECK).write_text("".join(_to_check(marking)) or "Nothing.\n", "utf-8")
        stale = [old for old in place.glob("feedback-for-*.zip") if not (stage / old.name).exists()]
    for old in stale:  # it would send out the marks of an earlier run
        old.unlink()
    hide_assignment(folder)
    return marking


def _to_check(marking: Marking) -> Iterator[str]:
    for heading, lines in marking.notes.items():
        if lines:
            yield "".join([f"{heading}:\n", *(f"  {tidy(line)}\n" for line in lines), "\n"])


def _write_feedback(folder: Path, marking: Marking, typesetter: Typesetter, with_working: bool) -> None:
    folder.mkdir()
    for start in range(0, len(marking.scripts), BATCH):
        batch = marking.scripts[start : start + BATCH]
        pages = typesetter.draw([feedback_page(marking.title, script, with_working) for script in batch])
        for script, content in zip(batch, pages, strict=True):
            (folder / f"{script.sheet.stem}.html").write_text(content, "utf-8")


def _write_zips(stage: Path, marking: Marking, returns: Returns, with_working: bool) -> list[str]:
    """The feedback as each course system takes it back. Returns notes on who cannot be reached that way."""
    zips: dict[str, list[tuple[str, str]]] = defaultdict(list)
    notes = []
    for script in marking.scripts:
        sheet, files = script.sheet, returns.uploads.get(script.sheet.student.name, [])
        senders = {(file.uploader.system, file.uploader.number) for file in files if file.uploader}
        if not senders and sheet.student.moodle_number:
            senders = {("moodle", sheet.student.moodle_number)}
        if not senders:
            continue
        system, number = min(senders)
        returnable = [file.path for file in files if file.path.suffix.lower() in SAME_KIND]
        if len(senders) > 1:
            notes.append(f"{shown(sheet.student.name)}: files came from more than one account.")
        elif system == "moodle":
            content = (stage / "feedback" / f"{sheet.stem}.html").read_text("utf-8")
            zips[system].append((moodle_name(sheet.stem, number, "feedback.html"), content))
        elif returnable:
            write = SAME_KIND[returnable[-1].suffix.lower()]
            zips[system].append((returnable[-1].name, write(marking.title, script, with_working)))
        else:
            notes.append(
                f"{shown(sheet.student.name)}: Canvas can take feedback only on a notebook or a CSV file."
            )
    for system, members in zips.items():
        write_zip(stage / f"feedback-for-{system}.zip", members)
    return notes


def commonest_mistakes(marking: Marking) -> list[Mistake]:
    """The foreseen mistakes. Messages that differ only in a student's own numbers count as one."""
    made = defaultdict(list)
    for script in marking.scripts:
        for label, marked in script.answers.items():
            if marked.is_foreseen:
                shape = re.sub(r"[-−]?(\d*\.\d+|\d\d+)", "#", marked.verdict.feedback)
                made[label, marked.item.template, shape].append(marked.verdict.feedback)
    mistakes = [Mistake(*about[:2], len(messages), messages[0]) for about, messages in made.items()]
    return sorted(mistakes, key=lambda mistake: (-mistake.students, mistake))


def _write_tables(stage: Path, marking: Marking) -> None:
    totals = [(script.sheet.student.name, f"{script.mark:g}", marking.out_of) for script in marking.scripts]
    write_table(stage / "marks.csv", ("student", "mark", "out_of"), totals)
    details = [
        (
            script.sheet.student.name,
            label,
            marked.answer[:LONGEST],
            f"{marked.verdict.marks:g}",
            marked.part.key.answer,
            tidy(marked.where),
            marked.part.key.marks,
            "yes" * marked.is_followed,
        )
        for script in marking.scripts
        for label, marked in script.answers.items()
    ]
    columns = ("student", "question", "given", "mark", "expected", "from", "out_of", "followed")
    write_table(stage / "details.csv", columns, details)
    write_table(stage / "mistakes.csv", Mistake._fields, commonest_mistakes(marking))


def _keep_earlier_marks(place: Path, stage: Path) -> None:
    """They may have been corrected by hand, or have come from answers that were left out this time."""
    earlier = place / "marks.csv"
    if earlier.is_file() and earlier.read_bytes() != (stage / "marks.csv").read_bytes():
        names = (f"marks-earlier-{count}.csv" for count in itertools.count(1))
        shutil.copy2(earlier, stage / next(name for name in names if not (place / name).exists()))


def summary(marking: Marking) -> str:
    marks = [script.mark for script in marking.scripts if not script.is_blank]
    mean = f" Their mean mark is {sum(marks) / len(marks):.1f} out of {marking.out_of}." if marks else ""
    return f"{len(marks)} of {len(marking.scripts)} students gave answers.{mean}"


def _report(marking: Marking) -> str:
    """It names nobody, so that it can be shown to the class."""
    parts = [f'<p class="total">{summary(marking)}</p>\n']
    if scripts := [script for script in marking.scripts if not script.is_blank]:
        rows = []
        for label, first in scripts[0].answers.items():
            answers = [script.answers[label] for script in scripts]
            right, blank = sum(a.verdict.correct for a in answers), sum(not a.answer for a in answers)
            title = f"{label}. {escape(first.item.title) * (first.part.letter in 'a')}"
            rows.append((title, f"{right} ({right / len(answers):.0%})", len(answers) - right - blank, blank))
        table = html_table(("Question", "Right", "Wrong", "Blank"), rows)
        parts.append(f"<section><h2>The questions</h2>\n{table}</section>\n")
    if mistakes := commonest_mistakes(marking)[:MOST_REPORTED]:
        common = [(m.students, m.question, as_html(m.mistake)) for m in mistakes]
        table = html_table(("Students", "Question", "What they were told"), common)
        parts.append(f"<section><h2>The commonest mistakes</h2>\n{table}</section>\n")
    return page(f"{marking.title}: the class", article(f"{marking.title}: the class", "", parts))
