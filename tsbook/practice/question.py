"""From what a template returns to the problem that a student sees.

See "Writing your own problems" in the book.
"""

import itertools
import math
import numbers
import re
import string
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..series.errors import InputError
from .answers import Key, Verdict, places_for
from .picture import Panel, as_markdown

MOST_DRAWS = 500
# What Python makes of \alpha, \beta, \frac, \varepsilon, \rho and \theta in a string that is not raw.
_ESCAPED = re.compile(r"[\a\b\f\v\r][a-z]+|(?<=\S) *\t[a-z]+")
_UNFILLED = re.compile(r"\{(?:num|terms|table|code)\(")


@dataclass(frozen=True)
class Question:
    """What a template returns. All its text is Markdown, with ``$`` maths.

    ``answer`` is a float, an ``int`` that must be exact, or the text of the right choice. ``mistakes`` maps
    each wrong number, or the text of each other choice, to what was done wrong. ``tolerance`` is how far
    out a number may be: by default 1% of it, and at least 0.01. Choices are shuffled unless ``ordered``,
    which sorts them.
    """

    statement: str
    answer: float | str
    mistakes: Mapping[Any, str]
    hint: str
    solution: str
    tolerance: float | None = None
    figure: Sequence[Panel] = ()
    ordered: bool = False


class Template(NamedTuple):
    name: str
    chapter: int
    title: str
    level: str
    write: Callable[[np.random.RandomState], Question]


class Unsuitable(Exception):
    """The numbers that were drawn make a poor question."""


def need(condition: object) -> None:
    """In a template: unless ``condition`` holds, throw these numbers away and draw again."""
    if not condition:
        raise Unsuitable("`need` was not met")


@dataclass(frozen=True, repr=False)
class Problem:
    """One template with one seed's numbers. It shows as its statement, with any figure.

    ``question`` is the statement without its choices. ``key`` has the ``tolerance`` of a number, and the
    ``choices``, from letter to text.
    """

    name: str
    seed: int
    chapter: int
    title: str
    level: str
    question: str
    figure: Sequence[Panel]
    hint: str
    solution: str
    key: Key

    @property
    def answer(self) -> float | str:
        """A number, or the letter of the right choice."""
        return self.key.answer

    @property
    def mistakes(self) -> dict[Any, str]:
        """Each foreseen wrong answer, with the mistake that gives it."""
        return dict(self.key.mistakes)

    @property
    def statement(self) -> str:
        """The question and any choices, in Markdown, without the figure."""
        return statement_with(self)

    def check(self, answer: object) -> Verdict:
        """Mark a number, a letter, or text such as ``"3/4"``. The result has ``correct`` and ``feedback``."""
        return self.key.check(answer)

    def __repr__(self) -> str:
        return statement_with(self, *(f"[{panel.description}]" for panel in self.figure))

    def _repr_markdown_(self) -> str:
        return statement_with(self, as_markdown(self.figure))


def statement_with(problem: Problem, *between: str) -> str:
    """The statement, with the given Markdown between the question and its choices."""
    choices = [f"**{label}.** {text}" for label, text in problem.key.choices.items()]
    return "\n\n".join(filter(None, [problem.question, *between, *choices]))


def pose(template: Template, seed: int, rng: np.random.RandomState) -> Problem:
    """Draw until the question suits, and no two of its answers could be confused."""
    for _ in range(MOST_DRAWS):
        try:
            asked = template.write(rng)
            if not isinstance(asked, Question):
                raise InputError(f"The template {template.name} must return a ts.practice.Question.")
            _check_strings(template.name, asked)
            key = _choice_key(asked, rng) if isinstance(asked.answer, str) else _number_key(asked)
        except Unsuitable as reason:
            last = reason
            continue
        question = f"{_flush(asked.statement)}\n\n{_precision(key)}".strip()
        texts = (_flush(asked.hint), _flush(asked.solution))
        return Problem(template.name, seed, *template[1:4], question, tuple(asked.figure), *texts, key)
    raise InputError(
        f"The template {template.name} made no usable question in {MOST_DRAWS} draws: {last}. "
        "Widen its ranges, or give it a smaller tolerance."
    )


def _check_strings(name: str, asked: Question) -> None:
    """Python lets a string pass that lacks its r or its f, and the class would be set nonsense."""
    texts = [asked.statement, asked.hint, asked.solution, asked.answer, *asked.mistakes]
    for text in map(str, [*texts, *asked.mistakes.values()]):
        if found := _ESCAPED.search(text):
            cause = f"Python has read a backslash as an escape, and made {found[0].strip(' ')!r}"
        elif found := _UNFILLED.search(text):
            cause = f"{found[0]}...)}} has not been filled in"
        else:
            continue
        raise InputError(f'In the template {name}, {cause}. Begin the string with rf, as in rf"...".')


def _flush(text: str) -> str:
    """Text from an indented string. Lines that were put into it, such as a table's, have no margin."""
    lines = text.strip("\n").splitlines()
    margin = lines[0][: len(lines[0]) - len(textwrap.dedent(lines[0]))] if lines else ""
    return "\n".join(line.removeprefix(margin) for line in lines).strip()


def _choice_key(asked: Question, rng: np.random.RandomState) -> Key:
    texts = sorted({str(asked.answer), *asked.mistakes})
    if len(texts) != len(asked.mistakes) + 1 or not asked.mistakes:
        raise Unsuitable("it has no other choice, or the right one is also among the mistakes")
    if not asked.ordered:
        texts = [texts[place] for place in rng.permutation(len(texts))]
    labels = dict(zip(texts, string.ascii_uppercase, strict=False))
    mistakes = {labels[text]: _flush(asked.mistakes[text]) for text in texts if text != asked.answer}
    return Key(labels[str(asked.answer)], 0.0, mistakes, {label: text for text, label in labels.items()})


def _number_key(asked: Question) -> Key:
    answer, tolerance = float(asked.answer), asked.tolerance
    if not math.isfinite(answer):
        raise Unsuitable("the answer is not finite")
    if tolerance is None:
        tolerance = 0.0 if isinstance(asked.answer, numbers.Integral) else max(abs(answer) / 100, 0.01)
    tolerance = float(f"{tolerance:.2g}")

    def kept(value: float) -> float:
        # Few enough digits to be the same on every processor.
        short = round(float(value), places_for(tolerance) + 2) + 0.0
        return int(short) if not tolerance and short.is_integer() else short

    mistakes = {kept(wrong): _flush(why) for wrong, why in asked.mistakes.items() if math.isfinite(wrong)}
    values = sorted([kept(answer), *mistakes])
    if not mistakes or any(b - a <= 2 * tolerance + 1e-8 for a, b in itertools.pairwise(values)):
        raise Unsuitable("it has no mistake, or two of its answers lie within twice the tolerance")
    return Key(kept(answer), tolerance, mistakes)


def _precision(key: Key) -> str:
    if not key.tolerance:
        return ""
    places = places_for(key.tolerance)
    wanted = ["the nearest whole number, or more closely", "at least one decimal place"]
    return f"Answer to {wanted[places] if places < 2 else f'at least {places} decimal places'}."
