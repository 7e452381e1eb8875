"""Checks the results of a chapter's coding exercises."""

import inspect
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ..series.errors import InputError, listed, shown
from .answers import SAYS, Key
from .bank import exercises

MIME_TYPE = "application/vnd.tsbook.check+json"


@dataclass(frozen=True, repr=False)
class Report:
    """``tried`` is false until one of the names has a value."""

    number: str
    correct: bool
    tried: bool
    feedback: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.feedback

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {"text/plain": self.feedback, "text/markdown": self.feedback, MIME_TYPE: asdict(self)}


def check(number: str, values: Mapping[str, Any] | None = None) -> Report:
    """Mark a coding exercise from the names that it told you to set.

    Only the results are looked at, so any right method passes. The book's solutions use other names,
    so running one changes no verdict. See "Your progress" in the book.

    Parameters
    ----------
    number : str
        The exercise, such as ``"4.7"``.
    values : dict, optional
        The results, by name. By default they are the variables of your notebook.

    Returns
    -------
    Report
        It has ``correct``, ``feedback`` on each name, and ``tried``, which is false until one of the
        names has a value. It is true only if every result is right.

    Examples
    --------
    >>> ts.practice.check("2.7", {"ar9_modulus": 1.025, "ar9_period": 10.5})
    - `ar9_modulus`: That is a root. Take its reciprocal.
    - `ar9_period`: Right.
    """
    number = str(number)
    if number not in exercises():
        raise InputError(
            f"Exercise {shown(number)} has no check. Choose from {listed(list(exercises()), 50)}.",
            "number",
            list(exercises()),
        )
    if values is None:
        caller = inspect.stack(0)[1].frame
        values = {**caller.f_globals, **caller.f_locals}
    keys = exercises()[number]
    given = {name: values[name] for name in keys if values.get(name, ...) is not ...}
    if not given:
        wanted = " and ".join(", ".join(f"`{name}`" for name in keys).rsplit(", ", 1))
        return Report(number, False, False, f"Set {wanted} in your code, and then check.")
    marked = {name: _mark(key, given.get(name)) for name, key in keys.items()}
    feedback = "\n".join(f"- `{name}`: {words}" for name, (_, words) in marked.items())
    return Report(number, all(right for right, _ in marked.values()), True, feedback)


def _mark(key: Key, value: Any) -> tuple[bool, str]:
    if value is None:
        return False, "It has no value yet."
    try:
        verdict = key.check(float(np.asarray(value, object).item()))
    except (TypeError, ValueError, OverflowError):
        return False, f"It should be one number, and is a {type(value).__name__}."
    if not verdict.understood:
        return False, "It is missing or infinite. Look for a NaN or a division by zero."
    if verdict.correct or verdict.feedback in key.mistakes.values():
        return verdict.correct, verdict.feedback
    if verdict.feedback == SAYS["per cent"]:
        return False, "That looks like a percentage. Give it as a proportion, such as 0.5 for 50%."
    return False, "Not right. Print the steps on the way, and see that each is of the size that you expect."
