"""The bank as a course system's quiz: pools of variants, from each of which the system draws one.

Neither Moodle nor Canvas can mark a part on a student's own earlier answer. So each part is a pool of its
own, with its own numbers, and states the answers to the parts before it. One slip then still costs one part.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tsbook.practice.bank import PUBLISHED
from tsbook.practice.problems import Problem, ProblemPart, paragraphs, precision
from tsbook.series.errors import listed
from tsbook_tools.classroom.choosing import example
from tsbook_tools.classroom.key import Item, Picture, check_alike
from tsbook_tools.classroom.limits import check_problems
from tsbook_tools.classroom.pages import as_html, in_full
from tsbook_tools.classroom.variants import Variants, new_secret


class Variant(NamedTuple):
    """``before`` and ``after`` are the HTML on each side of the figure."""

    before: str
    figure: list[Picture]
    after: str
    hint: str
    part: ProblemPart


class Pool(NamedTuple):
    problem: Problem
    title: str
    variants: list[Variant]


def make_pools(templates: Sequence[str], count: int) -> tuple[list[Pool], list[str]]:
    """With notes. The quiz is its own key, so the secret is not kept."""
    parts = {name: len(example(name).parts) for name in templates}
    check_problems(sum(parts.values()) * count, "ask for fewer --variants")
    source, pools, short = Variants(new_secret()), [], []
    for name, many in parts.items():
        problems = _different(source, name, count * many)
        check_alike([[Item.of(problem)] for problem in problems])
        short += [name] * (len(problems) < count * many or source.is_published(problems[0]))
        for place, part in enumerate(problems[0].parts):
            # No two parts share their numbers, or a later one could give away the answer to an earlier.
            variants = [_variant(problem, place) for problem in problems[place::many] or problems[:1]]
            pools.append(
                Pool(problems[0], problems[0].title + f", part {part.letter}" * (many > 1), variants)
            )
    note = (
        f"Fewer than {count} variants were found of {listed(short)}, leaving aside the {PUBLISHED} that "
        "Practice would show. In a template of your own, draw more numbers or widen their ranges."
    )
    return pools, [note] * bool(short)


def _different(source: Variants, name: str, count: int) -> list[Problem]:
    problems: list[Problem] = []
    for place in range(count):
        problem, is_new = source.draw(name, place)
        if not is_new:
            return problems or [problem]
        problems.append(problem)
    return problems


def _variant(problem: Problem, place: int) -> Variant:
    part, texts = problem.parts[place], []
    for done in problem.parts[:place]:
        asked = done.question.removesuffix(precision(done.key)).strip()
        answer = done.key.choices.get(str(done.key.answer)) or f"${in_full(done.key.answer)}$"
        texts += [f"**({done.letter})** {asked}", f"> The answer is: {answer}"]
    if part.letter:
        texts.append(f"**({part.letter}) Your question.** {part.question}")
    if not part.key.choices:
        texts.append("Type a decimal with a point, such as -0.75.")
    opening = "*This question has new numbers.*" * bool(place)
    before, after = (quiz_html(text) for text in (paragraphs(opening, problem.question), paragraphs(*texts)))
    return Variant(before, Item.of(problem).figure, after, problem.hint, part)


def quiz_html(markdown: str) -> str:
    """With the keyboard's minus sign. A student may copy a number, and Moodle cannot read the printer's."""
    return as_html(markdown).replace("−", "-")
