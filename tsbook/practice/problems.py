"""A problem as a student sees it, and how it is made from what a template returns.

Every problem is a list of parts, each with its key. One with a single answer has one part, with no letter and
no words of its own. The page, the notebook, the sheets, the quizzes and the exam all go through that list.
"""

import itertools
import math
import numbers
import re
import string
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..series.errors import InputError
from .answers import Key, Verdict, check_parts, places_for
from .formula import Formula, record
from .picture import Panel, as_markdown
from .question import Part, Question, Unsuitable

MOST_DRAWS = 500
# What Python makes of \alpha, \beta, \frac, \varepsilon, \rho and \theta in a string that is not raw.
_ESCAPED = re.compile(r"[\a\b\f\v\r][a-z]+|(?<=\S) *\t[a-z]+")
_UNFILLED = re.compile(r"\{(?:num|terms|table|code)\(")


class Template(NamedTuple):
    name: str
    chapter: int
    title: str
    level: str
    needs: tuple[str, ...]
    write: Callable[[np.random.RandomState], Question]


class ProblemPart(NamedTuple):
    """One thing to answer. ``steps`` is its working. A derivation's key has only its marks."""

    letter: str
    question: str
    steps: Sequence[str]
    key: Key

    @property
    def solution(self) -> str:
        return "\n\n".join(self.steps)

    @property
    def worth(self) -> str:
        return f"{self.key.marks} mark{'s' * (self.key.marks != 1)}"

    @property
    def lettered(self) -> str:
        """The question after its letter, with its marks. Empty for the only part of a problem."""
        return (
            _continued(f"**({self.letter})** {self.question}", f"[{self.worth}]".replace(" ", "\xa0"))
            if self.letter
            else ""
        )

    @property
    def statement(self) -> str:
        """The lettered question and its choices."""
        return paragraphs(
            self.lettered, *(f"**{label}.** {text}" for label, text in self.key.choices.items())
        )


@dataclass(frozen=True, repr=False)
class Problem:
    """One template with one seed's numbers. It shows as its statement, with any figure.

    See "Writing your own problems" in the book.

    Attributes
    ----------
    name, seed, chapter, title, level
        Which problem it is.
    question : str
        The statement without its parts or choices, in Markdown.
    figure : list of Panel
        Its plots.
    hint, solution : str
        A nudge, and the whole working.
    key
        Has the ``tolerance`` of a number, and the ``choices``, from letter to text. Like ``answer``,
        ``mistakes`` and ``check``, it is that of the last part.
    parts, derivations : list
        Each has a ``letter``, ``question``, ``solution`` and ``key``, whose ``marks`` are its weight.
    needs : list of str
        As given to ``template``.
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
    parts: Sequence[ProblemPart] = ()
    derivations: Sequence[ProblemPart] = ()
    needs: Sequence[str] = ()

    @property
    def answer(self) -> float | str:
        """A number, or the letter of the right choice."""
        return self.key.answer

    @property
    def mistakes(self) -> dict[Any, str]:
        """Each foreseen wrong answer, with the mistake that gives it."""
        return dict(self.key.mistakes)

    @property
    def marks(self) -> int:
        """What its parts are worth together."""
        return sum(part.key.marks for part in self.parts)

    @property
    def statement(self) -> str:
        """The question, its parts and any choices, in Markdown, without the figure."""
        return self._with_figure("")

    def check(self, answer: object) -> Verdict:
        """Mark the final answer.

        Parameters
        ----------
        answer : number or str
            A number, a letter, or text such as ``"3/4"``.

        Returns
        -------
        Verdict
            With ``correct``, ``feedback`` and ``marks``. It is true only if the answer is right.

        Examples
        --------
        >>> ts.practice.problem("forecast-an-ar1").check("26,93").feedback
        'Right.'
        """
        return self.key.check(answer)

    def check_parts(self, answers: Sequence[object]) -> list[Verdict]:
        """Mark each part, on the student's own answers to those before it.

        Parameters
        ----------
        answers : list
            One for each part, with ``None`` for a blank.

        Returns
        -------
        list of Verdict
            As from ``check``.

        Examples
        --------
        >>> p = ts.practice.problem("forecast-an-arma-in-full")
        >>> [verdict.marks for verdict in p.check_parts([part.key.answer for part in p.parts])]
        [1, 2, 1, 2, 1]
        """
        if isinstance(answers, str) or not hasattr(answers, "__len__") or len(answers) != len(self.parts):
            raise InputError(f"Give a list of {len(self.parts)} answers, with None for any that is blank.")
        return check_parts([part.key for part in self.parts], answers)

    def _with_figure(self, figure: str) -> str:
        return paragraphs(self.question, figure, *(part.statement for part in self.parts))

    def __repr__(self) -> str:
        return self._with_figure(paragraphs(*(f"[{panel.description}]" for panel in self.figure)))

    def _repr_markdown_(self) -> str:
        return self._with_figure(as_markdown(self.figure))


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))


def make_problem(template: Template, seed: int, rng: np.random.RandomState) -> Problem:
    """Draw until the question suits, and no two of its answers could be confused."""
    for _ in range(MOST_DRAWS):
        try:
            asked = template.write(rng)
            if not isinstance(asked, Question):
                raise InputError(f"The template {template.name} must return a ts.practice.Question.")
            return _problem(template, seed, asked, rng)
        except Unsuitable as reason:
            last = reason
    raise InputError(
        f"The template {template.name} made no usable question in {MOST_DRAWS} draws: {last}. "
        "Widen its ranges, or give it a smaller tolerance."
    )


def _problem(template: Template, seed: int, asked: Question, rng: np.random.RandomState) -> Problem:
    whole = Part("", asked.answer, asked.mistakes, asked.solution, asked.tolerance, ordered=asked.ordered)
    given = list(asked.parts) or [whole]
    answered = sum(part.answer is not None for part in given)
    made: list[ProblemPart] = []
    where = f"the template {template.name}"
    try:
        if not answered or any(part.answer is None for part in given[:answered]):
            raise InputError("give an answer, or parts of which only the last lack one.")
        if asked.parts and (asked.answer is not None or asked.mistakes or asked.solution):
            raise InputError("move the answer, the mistakes and the solution into the parts.")
        question, hint = _text(asked.statement), _text(asked.hint)
        for letter, part in zip(string.ascii_lowercase if asked.parts else [""], given, strict=False):
            where = f"part ({letter}) of " * bool(letter) + f"the template {template.name}"
            made.append(_part(letter, part, [earlier.key for earlier in made], rng))
    except InputError as error:
        raise InputError(f"In {where}, {error}") from None
    parts, derivations = tuple(made[:answered]), tuple(made[answered:])
    if asked.parts:
        solution = paragraphs(*(f"**({part.letter})** {part.solution}" for part in parts))
    else:
        question, solution = paragraphs(question, parts[0].question), parts[0].solution
        parts = (parts[0]._replace(question=""),)
    lists_a_series = any("```python" in text for text in (question, *(part.question for part in parts)))
    needs = ("computer",) if lists_a_series else template.needs
    about = (template.name, seed, template.chapter, template.title, template.level)
    return Problem(
        *about, question, tuple(asked.figure), hint, solution, parts[-1].key, parts, derivations, needs
    )


def _part(letter: str, part: Part, earlier: Sequence[Key], rng: np.random.RandomState) -> ProblemPart:
    steps = tuple(map(_text, [part.solution] if isinstance(part.solution, str) else part.solution))
    marks = len(steps) if part.marks is None else part.marks
    if not isinstance(marks, numbers.Integral) or marks < 1 or not steps:
        raise InputError("give a solution, and marks that are a whole number from 1 up.")
    # Each mistake with its message and the marks that it earns.
    mistakes = {
        wrong: (_text(why), 0) if isinstance(why, str) else (_text(why[0]), why[1])
        for wrong, why in part.mistakes.items()
    }
    if not all(0 <= credit < marks for _, credit in mistakes.values()):
        raise InputError(f"a mistake must earn from 0 to less than the full {marks}.")
    if part.answer is None:
        return ProblemPart(letter, _text(part.statement), steps, Key("", marks=int(marks)))
    make_key = _choice_key if isinstance(part.answer, str) else _number_key
    key, mistakes = make_key(part, mistakes, rng)
    key = replace(
        key,
        mistakes={wrong: why for wrong, (why, _) in mistakes.items()},
        marks=int(marks),
        credit={wrong: credit for wrong, (_, credit) in mistakes.items() if credit},
    )
    key = key if part.follow is None else _following(key, part.follow, earlier)
    return ProblemPart(letter, _continued(_text(part.statement), precision(key)), steps, key)


def _continued(text: str, more: str) -> str:
    """After a table or a display, what follows needs a paragraph of its own."""
    return paragraphs(text, more) if text.endswith(("|", "$$", "```")) else f"{text} {more}".strip()


def _text(written: str) -> str:
    """Text from an indented string. Lines that were put into it, such as a table's, have no margin."""
    _check_string(written)
    lines = written.strip("\n").splitlines()
    margin = lines[0][: len(lines[0]) - len(textwrap.dedent(lines[0]))] if lines else ""
    return "\n".join(line.removeprefix(margin) for line in lines).strip()


def _check_string(text: str) -> None:
    """Python lets a string pass that lacks its r or its f, and the class would be set nonsense."""
    if found := _ESCAPED.search(text):
        cause = f"Python has read a backslash as an escape, and made {found[0].strip(' ')!r}"
    elif found := _UNFILLED.search(text):
        cause = f"{found[0]}...)}} has not been filled in"
    else:
        return
    raise InputError(f'{cause}. Begin the string with rf, as in rf"...".')


def _choice_key(
    part: Part, mistakes: dict[Any, Any], rng: np.random.RandomState
) -> tuple[Key, dict[Any, Any]]:
    """The key's answer and choices, and the mistakes under their letters."""
    texts = sorted({str(part.answer), *mistakes})
    for text in texts:
        _check_string(text)
    if len(texts) != len(mistakes) + 1 or not mistakes:
        raise Unsuitable("it has no other choice, or the right one is also among the mistakes")
    if not part.ordered:
        texts = [texts[place] for place in rng.permutation(len(texts))]
    choices = dict(zip(string.ascii_uppercase, texts, strict=False))
    answer = next(letter for letter, text in choices.items() if text == part.answer)
    wrong = {letter: mistakes[text] for letter, text in choices.items() if letter != answer}
    return Key(answer, choices=choices), wrong


def _number_key(
    part: Part, mistakes: dict[Any, Any], rng: np.random.RandomState
) -> tuple[Key, dict[Any, Any]]:
    """The key's answer and tolerance, and the mistakes rounded as the answer is."""
    answer, tolerance = float(part.answer or 0), part.tolerance
    if not math.isfinite(answer):
        raise Unsuitable("the answer is not finite")
    if tolerance is None:
        tolerance = 0.0 if isinstance(part.answer, numbers.Integral) else max(abs(answer) / 100, 0.01)
    tolerance = float(f"{tolerance:.2g}")

    def kept(value: float) -> float:
        # Few enough digits to be the same on every processor.
        short = round(float(value), places_for(tolerance) + 2) + 0.0
        return int(short) if not tolerance and short.is_integer() else short

    wrong = {kept(value): why for value, why in mistakes.items() if math.isfinite(value)}
    values = sorted([kept(answer), *wrong])
    if not wrong or any(b - a <= 2 * tolerance + 1e-8 for a, b in itertools.pairwise(values)):
        raise Unsuitable("it has no mistake, or two of its answers lie within twice the tolerance")
    return Key(kept(answer), tolerance), wrong


def _following(key: Key, follow: Any, earlier: Sequence[Key]) -> Key:
    """The key with its formula, which must lead from the right earlier answers to the right answer."""
    if isinstance(follow, Mapping) != bool(key.choices):
        raise InputError("`follow` must be a function for a number, and a dict of conditions for a choice.")
    formulas: list[Formula]
    try:
        if key.choices:
            conditions = {letter: follow[text] for letter, text in key.choices.items() if text in follow}
            formulas = [
                ["only_if", letter, record(holds, len(earlier))] for letter, holds in conditions.items()
            ]
        else:
            formulas = [record(route, len(earlier)) for route in ([follow] if callable(follow) else follow)]
        key = replace(key, follow=tuple(formulas))
        found = key.following([before.choices.get(str(before.answer), before.answer) for before in earlier])
    except TypeError as error:
        raise InputError(
            f"`follow` cannot be used: {error}. Keep to arithmetic, comparisons and functions like np.sqrt."
        ) from None
    if not found or not all(key.is_near(value, key.answer) for value in found):
        raise InputError(
            f"`follow` gives {found} from the right answers, not {key.answer}: mend one of them."
        )
    return key


def precision(key: Key) -> str:
    if not key.tolerance:
        return ""
    places = places_for(key.tolerance)
    wanted = ["the nearest whole number, or more closely", "at least one decimal place"]
    return f"Answer to {wanted[places] if places < 2 else f'at least {places} decimal places'}."
