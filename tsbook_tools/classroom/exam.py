"""An exam in a few versions, each with its marking scheme: ``tsbook exam``."""

import random
import re
import string
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

from tsbook.practice.bank import names
from tsbook.practice.problems import Problem, ProblemPart
from tsbook.series.errors import InputError
from tsbook_tools.classroom.choosing import check_names, example, kept_from_exam
from tsbook_tools.classroom.exam_aids import formula_sheet, statistical_tables
from tsbook_tools.classroom.folders import PRIVATE, hide_assignment, staged
from tsbook_tools.classroom.key import Item, check_alike
from tsbook_tools.classroom.pages import (
    Typesetter,
    article,
    as_html,
    choices,
    figure,
    html_table,
    in_full,
    page,
    right_answer,
)
from tsbook_tools.classroom.variants import Variants, new_secret

LONG_SHARE = 0.8  # of the marks, after which short questions are preferred
ROOM = 24  # millimetres to work in, for each mark
RUBRIC = (
    "Answer every question, in the space below it. The marks are in the margin. Show your working: a sound "
    "method earns marks, and a slip is charged only once. You will need a calculator."
)
HOW_TO_MARK = (
    "Each step earns the marks beside it, and so does any other sound route. Where a part follows from "
    "earlier ones, give full marks for the right method on the student's own figures, unless her slip has "
    "made the part easier. A number in brackets, such as (4.7), is an equation of the book."
)


def for_exam(problem: Problem, with_derivations: bool) -> Item:
    """On paper the working can be seen, so a lone number has a mark for its method as well."""
    parts = [*problem.parts, *problem.derivations[: None if with_derivations else 0]]
    if not parts[0].letter and not problem.key.choices:
        credit = {wrong: 2 * marks for wrong, marks in problem.key.credit.items()}
        steps = [f"**Method.** {problem.solution}", "**Accuracy.** The final answer is right."]
        parts = [parts[0]._replace(steps=steps, key=replace(problem.key, marks=2, credit=credit))]
    return replace(Item.of(problem), parts=parts)


def choose_for_exam(
    chapters: Sequence[int], named: Sequence[str], total: int | None, with_derivations: bool
) -> list[str]:
    """The named templates, and a random choice of the chapters' that makes up the total. Short ones first."""
    check_names(named)
    for name in named:
        if need := kept_from_exam(example(name)):
            raise InputError(
                f"{name} needs {need}, so an exam cannot have it. `tsbook exam --list` says which."
            )
    pool = [
        example(name) for number in dict.fromkeys(chapters) for name in names(number) if name not in named
    ]
    pool = [problem for problem in pool if not kept_from_exam(problem)]
    marks = {p.name: for_exam(p, with_derivations).marks for p in [*pool, *map(example, named)]}
    fixed = sum(marks[name] for name in named)
    wanted = 0 if total is None else total - fixed
    order = [problem.name for problem in _by_preference(pool, marks, wanted)]
    # The totals that can be made from each place in that order onwards.
    reachable = [{0}]
    for name in reversed(order):
        reachable.insert(0, reachable[0] | {made + marks[name] for made in reachable[0]})
    if wanted not in reachable[0]:
        most = fixed + max(reachable[0])
        raise InputError(
            f"Those problems cannot make exactly {total} marks. They can make from {fixed or 1} to {most}: "
            "change --marks, or the chapters."
        )
    chosen = list(named)
    for name, rest in zip(order, reachable[1:], strict=True):
        if wanted - marks[name] in rest:
            chosen.append(name)
            wanted -= marks[name]
    return sorted(chosen, key=lambda name: (len(example(name).parts) > 1, example(name).chapter))


def _by_preference(pool: list[Problem], marks: dict[str, int], total: int) -> list[Problem]:
    """Long problems up to their share, then short ones. Each comes from the chapter with the fewest marks."""
    left = random.Random(new_secret()).sample(pool, len(pool))
    given = dict.fromkeys((problem.chapter for problem in pool), 0)
    order = []
    while left:
        room = LONG_SHARE * total - sum(given.values())
        long = [p for p in left if len(p.parts) > 1 and marks[p.name] <= room]
        short = [p for p in left if len(p.parts) == 1]
        order.append(min(long or short or left, key=lambda problem: given[problem.chapter]))
        left = [problem for problem in left if problem is not order[-1]]
        given[order[-1].chapter] += marks[order[-1].name]
    return order


def write_exam(
    folder: Path,
    title: str,
    templates: Sequence[str],
    versions: int,
    with_derivations: bool,
    instructions: str,
    typesetter: Typesetter,
) -> list[Item]:
    """Returns the questions of the first version."""
    if versions > len(string.ascii_uppercase):
        raise InputError("An exam can have 26 versions at most. For one for each student, set sheets.")
    source = Variants(new_secret())
    drawn = {
        letter: [source.draw(name, letter, place)[0] for place, name in enumerate(templates)]
        for letter in string.ascii_uppercase[:versions]
    }
    papers = {letter: [for_exam(p, with_derivations) for p in problems] for letter, problems in drawn.items()}
    check_alike(list(papers.values()))
    problems = [problem for version in drawn.values() for problem in version]
    aids = formula_sheet(problems) + statistical_tables({need for p in problems for need in p.needs})
    pages = {}
    for letter, items in papers.items():
        version = f"Version {letter}"
        paper = [_cover(items, instructions, bool(aids)), *_questions(items, is_scheme=False), aids]
        scheme = [f'<p class="aside">{HOW_TO_MARK}</p>', *_questions(items, is_scheme=True)]
        pages[f"paper-{letter}.html"] = page(f"{title}: {version}", article(title, version, paper, "exam"))
        heading = f"{title}: marking scheme"
        pages[f"scheme-{letter}.html"] = page(
            f"{heading}, {version}", article(heading, version, scheme, "exam")
        )
    with staged(folder) as stage:
        (stage / PRIVATE).mkdir(mode=0o700)
        for name, content in zip(pages, typesetter.draw(list(pages.values())), strict=True):
            (stage / PRIVATE / name).write_text(content, "utf-8")
    hide_assignment(folder)
    return papers["A"]


def _cover(items: Sequence[Item], instructions: str, has_aids: bool) -> str:
    total = sum(item.marks for item in items)
    rows = [
        *((n, item.marks, "") for n, item in enumerate(items, 1)),
        ("<b>Total</b>", f"<b>{total}</b>", ""),
    ]
    aids = " Formulas, and any tables that you need, are at the end." * has_aids
    return (
        '<div class="cover">\n<p class="blank">Name<span></span></p>\n'
        '<p class="blank">Student number<span></span></p>\n'
        + f"<p><b>{escape(instructions)}</b></p>\n" * bool(instructions)
        + f"<p>This paper is worth {total} marks. {RUBRIC}{aids}</p>\n"
        + html_table(("Question", "Marks", "For the examiner"), rows)
        + "</div>\n"
    )


def _row(content: str, margin: str = "") -> str:
    return f'<div class="row"><div>{content}</div><b>{margin}</b></div>\n'


def _questions(items: Sequence[Item], is_scheme: bool) -> Iterator[str]:
    """A paper has no titles, which would say what method to use."""
    for number, item in enumerate(items, 1):
        title = f". {escape(item.title)}" * is_scheme
        is_long = bool(item.parts[0].letter)
        opening = _row(f"<h2>Question {number}{title}</h2>", f"Total {item.marks}" * is_long)
        given = as_html(item.question) + figure(item)
        parts: list[str] = []
        for part in item.parts:
            asked = as_html(f"**{number}({part.letter})** {part.question}") if is_long else given
            asked = _row(asked + choices(part), f"[{part.key.marks}]")
            # The heading and what is given stay on one page with the first part.
            top = "" if parts else opening + _row(given) * is_long
            parts.append(
                f'<div class="part">{top}{asked}{_scheme(part) if is_scheme else _room(part)}</div>\n'
            )
        yield f'<section class="{"long" * (is_long and not is_scheme)}">\n{"".join(parts)}</section>\n'


def _room(part: ProblemPart) -> str:
    # A choice for one mark needs only a rough line or two.
    height = ROOM * (0.5 if part.key.choices and part.key.marks == 1 else part.key.marks + 0.3)
    box = '<p class="answer">Answer<span></span></p>' * (part.key.answer != "")
    return f'<div class="room" style="height: {height:.0f}mm">{box}</div>'


def _scheme(part: ProblemPart) -> str:
    key = part.key
    rows = [_row(as_html(step), f"{key.marks / len(part.steps):.2g}") for step in part.steps]
    if key.answer != "":
        used = sorted({string.ascii_lowercase[int(n)] for n in re.findall(r"'part', (\d+)", str(key.follow))})
        follows = f" Follows from {', '.join(f'({letter})' for letter in used)}." * bool(used)
        rows.append(_row(as_html(f"**Answer: {right_answer(part)}.**{follows}")))
    slips = []
    for wrong, why in key.mistakes.items():
        earns = f" **Earns {key.credit[wrong]:g}.**" if wrong in key.credit else ""
        if earns or not key.choices:
            written = wrong if key.choices else f"${in_full(wrong)}$"
            slips.append(f"<li>{as_html(f'If {written}: {why}{earns}')}</li>")
    rows.append(_row(f'<ul class="aside">{"".join(slips)}</ul>') * bool(slips))
    return f'<div class="steps">{"".join(rows)}</div>'
