"""What a template returns: a question, as its author writes it.

See "Writing your own problems" in the book.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .picture import Panel


@dataclass(frozen=True)
class Part:
    r"""One part of a ``Question``. The parts are lettered (a), (b), ... in order.

    See "Writing your own problems" in the book.

    Parameters
    ----------
    statement : str
        What this part asks.
    answer, mistakes, tolerance, ordered
        As for a ``Question``. A part with no answer is a derivation, which is marked by hand. It comes after
        the others, and is set only in an exam.
    solution : str or list of str
        The working. A list has its steps, which share the marks in an exam's marking scheme.
    marks : int, optional
        The part's weight. By default it is one for each step.
    follow : function, list or dict, optional
        The answer as a function of earlier answers, whose arguments are named for their letters. A student
        who has slipped is then marked on her own figures. It may use arithmetic, comparisons, ``&``, ``abs``,
        and NumPy's ``sqrt``, ``exp``, ``log``, ``cos``, ``sin``, ``arccos``, ``minimum`` and ``maximum``. An
        earlier choice is its text. Where there are several routes, give a list.
        For a choice, give a dict from each text to its condition.

    Examples
    --------
    >>> root = ts.practice.Part(
    ...     "Find the standard deviation.",
    ...     answer=3.0,
    ...     follow=lambda a: a**0.5,
    ...     mistakes={9: "That is the variance."},
    ...     solution=r"It is $\sqrt 9 = 3$.",
    ... )
    """

    statement: str
    answer: float | str | None = None
    mistakes: Mapping[Any, str | tuple[str, float]] = field(default_factory=dict)
    solution: str | Sequence[str] = ""
    tolerance: float | None = None
    marks: int | None = None
    follow: Callable[..., Any] | Sequence[Callable[..., Any]] | Mapping[str, Callable[..., Any]] | None = None
    ordered: bool = False


@dataclass(frozen=True)
class Question:
    """What a template returns. All its text is Markdown, with ``$`` maths.

    See "Writing your own problems" in the book.

    Parameters
    ----------
    statement : str
        The question, or what all its parts have in common.
    answer : float, int or str
        A number, a whole number that must be met exactly, or the text of the right choice.
    mistakes : dict
        From each wrong number, or the text of each other choice, to what was done wrong. A pair such as
        ``("The sign is wrong.", 0.5)`` also gives the marks that the mistake earns.
    hint, solution : str
        A nudge, and the working.
    tolerance : float, optional
        How far out a number may be. By default it is 1% of the answer, and at least 0.01.
    figure : list of Panel
        One to three plots.
    ordered : bool
        Sort the choices, which are otherwise shuffled.
    parts : list of Part
        In place of ``answer``, ``mistakes`` and ``solution``.

    Examples
    --------
    >>> halve = ts.practice.Question("Halve 7.", 3.5, {14: "You doubled it."}, "Divide.", "$7 / 2 = 3.5$.")
    """

    statement: str
    answer: float | str | None = None
    mistakes: Mapping[Any, str | tuple[str, float]] = field(default_factory=dict)
    hint: str = ""
    solution: str = ""
    tolerance: float | None = None
    figure: Sequence[Panel] = ()
    ordered: bool = False
    parts: Sequence[Part] = ()


class Unsuitable(Exception):
    """The numbers that were drawn make a poor question."""


def need(condition: object) -> None:
    """In a template, throw the numbers away and draw again unless a condition holds.

    See "Writing your own problems" in the book.

    Parameters
    ----------
    condition : bool
        What a fair question needs of its numbers.

    Examples
    --------
    >>> phi, theta = 0.8, -0.3
    >>> ts.practice.need(abs(phi + theta) > 0.2)  # the two roots do not nearly cancel
    """
    if not condition:
        raise Unsuitable("`need` was not met")
