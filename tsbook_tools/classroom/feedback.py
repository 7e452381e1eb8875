"""What one student is told of her marked sheet: as a page, a notebook or a table."""

import csv
import io
from html import escape

from tsbook.practice.answers import LONGEST, SAYS
from tsbook.practice.problems import paragraphs
from tsbook_tools.classroom.marking import Marked, Script
from tsbook_tools.classroom.notebook import literal, notebook_of
from tsbook_tools.classroom.pages import article, as_html, images, page, question, right_answer, working
from tsbook_tools.classroom.tables import as_text


def _reply(marked: Marked) -> str:
    """In Markdown."""
    verdict = marked.verdict
    if marked.is_foreseen:
        opening = f"Partly right, for {verdict.marks:g} of {marked.part.worth}."
        return f"{opening if verdict.marks else 'Not right.'} {verdict.feedback}"
    return "Not right." if verdict.feedback == SAYS["wrong"] else verdict.feedback  # a sheet has no hint


def _total(script: Script) -> str:
    return f"{script.mark:g} out of {sum(item.marks for item in script.sheet.items)}"


def _is_worked(marked: Marked, with_working: bool) -> bool:
    return with_working and (marked.is_followed or not marked.verdict.correct)


def feedback_page(title: str, script: Script, with_working: bool) -> str:
    after = {}
    for label, marked in script.answers.items():
        kind, sign = ("right", "✓") if marked.verdict.correct else ("wrong", "✗")
        given = f"You answered <b><bdi>{escape(marked.answer[:LONGEST])}</bdi></b>. " * bool(marked.answer)
        said = as_html(_reply(marked)).replace("<p>", f"<p>{sign} {given}", 1)
        shown = working(marked.part) if _is_worked(marked, with_working) else ""
        after[label] = f'<div class="verdict {kind}">{said}</div>\n{shown}'
    parts = [f'<p class="total">Your mark is <b>{_total(script)}</b>.</p>\n']
    parts += [question(number, item, after) for number, item in enumerate(script.sheet.items, 1)]
    student = script.sheet.student.name
    return page(f"{title}: feedback for {student}", article(f"{title}: feedback", student, parts))


def feedback_notebook(title: str, script: Script, with_working: bool) -> str:
    cells = [f"# {literal(title)}: feedback\n\nYour mark is **{_total(script)}**."]
    for number, item in enumerate(script.sheet.items, 1):
        cells.append(paragraphs(f"## {number}. {literal(item.title)}", item.question, images(item)))
        for part in item.parts:
            marked = script.answers[f"{number}{part.letter}"]
            given = f"You answered {literal(marked.answer[:LONGEST])}. " * bool(marked.answer)
            shown = [f"**Answer: {right_answer(part)}.**", part.solution] * _is_worked(marked, with_working)
            cells.append(paragraphs(part.statement, f"> {given}{_reply(marked)}", *shown))
    return notebook_of([("markdown", cell) for cell in cells])


def feedback_table(title: str, script: Script, with_working: bool) -> str:
    rows = [["question", "given", "mark", "out_of", "expected", "reply"]]
    for label, marked in script.answers.items():
        marks = [f"{marked.verdict.marks:g}", str(marked.part.key.marks)]
        expected = str(marked.part.key.answer) * with_working
        rows.append([label, marked.answer[:LONGEST], *marks, expected, " ".join(_reply(marked).split())])
    table = io.StringIO()
    csv.writer(table).writerows(map(as_text, row) for row in rows)
    return "\ufeff" + table.getvalue()  # by which Excel knows UTF-8
