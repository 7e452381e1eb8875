"""Reads a typed answer and marks it. The theme's practice/marking.js does the same in the page."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .formula import Formula, evaluate

LONGEST = 200  # characters of an answer
EXACT_PLACES = 8  # the decimal places that are kept of an answer with no tolerance
SAYS = {
    "right": "Right.",
    "follows": "Right, given your earlier answer. Only the slip there costs marks.",
    "wrong": "Not right. Try the hint, and keep an extra digit or two until the end.",
    "blank": "No answer was given.",
    "no number": "That cannot be read as a number. Write it like 0.75, 3/4 or 75%.",
    "no choice": "That is not one of the choices. Give its letter.",
    "per cent": "Not as it stands. If you mean a percentage, write the % sign.",
}
SPELLING = str.maketrans("−–—‐‑⁄∕’", "-----//'")
# The "phi_1 =" before a number. It does not start as a number does, and is no part of an inequality.
NAME = re.compile(r"^(?![-+.,0-9])[^=≈<>!]*[=≈][=≈ ]*")
# What may stand round a number: the dollars of LaTeX or of money, a tilde for "about", and a full stop.
TRIMMINGS = re.compile(r"^[$~ ]+|(?<=[0-9%])[$ ]*[.]?[$]*$")


@dataclass(frozen=True)
class Verdict:
    """``understood`` is false for a blank or unreadable answer, which does not count as a try."""

    correct: bool
    feedback: str
    understood: bool = True
    marks: float = 0

    def __bool__(self) -> bool:
        return self.correct

    def _repr_markdown_(self) -> str:
        return self.feedback


def tidy(text: str) -> str:
    # A space keeps 1½ from becoming 11/2, and a caret keeps 2² from becoming 22.
    text = re.sub("([¹²³⁰-⁹])", r"^\1", re.sub("([¼-¾⅐-⅞])", r" \1", text))
    return " ".join(unicodedata.normalize("NFKC", text).translate(SPELLING).split())


def _decimals(text: str) -> list[float]:
    """With a point as the decimal mark, and then with a comma."""
    found = []
    for mark, other in (".,", ",."):
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+"
        if re.fullmatch(
            rf"[-+]? ?(?=[{mark}]?[0-9])(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?", text
        ):
            found.append(float(re.sub(f"[{other} ']", "", text).replace(mark, ".")))
    return found if "," in text else found[:1]


def readings(text: str) -> list[float]:
    """The numbers that a person may mean. There are two only where a comma is in doubt.

    >>> readings("3/4"), readings("p = 75 %"), readings("1,250"), readings("1 + 1")
    ([0.75], [0.75], [1250.0, 1.25], [])
    """
    text = TRIMMINGS.sub("", NAME.sub("", TRIMMINGS.sub("", tidy(text))))
    scale = 100 if text.endswith("%") else 1
    top, slash, bottom = (part.strip() for part in text.removesuffix("%").partition("/"))
    whole = 0.0
    if slash and (mixed := re.fullmatch(r"([-+]?)([0-9]+) ([0-9]+)", top)):  # as in 1 1/2
        whole, top = float(mixed[1] + mixed[2]), mixed[1] + mixed[3]
    divisors = _decimals(bottom) if slash else [1.0]
    values = [(whole + a / b) / scale for a in _decimals(top) for b in divisors if b]
    return [value for value in values if math.isfinite(value)]


def _as_printed(choice: str) -> str:
    """What a choice's Markdown has in common with a copy of it from a page: no TeX, Greek or spaces."""
    return re.sub(r"\\[A-Za-z]+|[^A-Za-z0-9<>=+-]", "", tidy(choice)).upper()


@dataclass(frozen=True)
class Key:
    """All that is needed to mark one answer.

    With ``choices``, from letter to text, the answer and the mistakes are letters. ``credit`` has the marks
    that some of the mistakes earn. Each formula in ``follow`` is a way to the answer from the answers to
    earlier parts.
    """

    answer: float | str
    tolerance: float = 0.0
    mistakes: Mapping[Any, str] = field(default_factory=dict)
    choices: Mapping[str, str] = field(default_factory=dict)
    marks: int = 1
    credit: Mapping[Any, float] = field(default_factory=dict)
    follow: Sequence[Formula] = ()

    def read(self, answer: object) -> list[Any]:
        """The numbers or the letter that an answer may mean. There are none if it cannot be read."""
        text = str(answer)
        if not self.choices:
            return readings(text) if len(text) <= LONGEST else []
        typed = tidy(text[:LONGEST]).upper()
        # A letter, alone or before its own choice's words, as a sheet prints it.
        lettered = re.fullmatch(r"\(?([A-Z])(?:[.):]? (.*)|[.):](.*)|)", typed)
        if lettered and lettered[1] in self.choices:
            words = lettered[2] or lettered[3]
            if not words or _as_printed(words) == _as_printed(self.choices[lettered[1]]):
                return [lettered[1]]
        return [letter for letter, choice in self.choices.items() if tidy(choice).upper() == typed]

    def is_near(self, value: Any, target: Any) -> bool:
        return bool(value == target if self.choices else abs(value - target) <= self.tolerance + 1e-9)

    def following(self, earlier: Sequence[float | str]) -> list[Any]:
        """What is right, given these answers to the earlier parts. An earlier choice is given as its text."""
        found = (evaluate(formula, earlier) for formula in self.follow)
        return [value for value in found if value is not None]

    def check(self, answer: object, followed: Sequence[Any] = (), slipped: bool = False) -> Verdict:
        """``followed`` is right too, given the student's earlier answers. ``slipped`` if any was wrong."""
        if answer is None or (isinstance(answer, float) and math.isnan(answer)) or not str(answer).strip():
            return Verdict(False, SAYS["blank"], understood=False)
        if not (values := self.read(answer)):
            return Verdict(False, SAYS["no choice" if self.choices else "no number"], understood=False)

        def near(target: Any) -> bool:
            return any(self.is_near(value, target) for value in values)

        if near(self.answer):
            return Verdict(True, SAYS["right"], marks=self.marks)
        if any(map(near, followed)):
            return Verdict(True, SAYS["follows" if slipped else "right"], marks=self.marks)
        for wrong, mistake in self.mistakes.items():
            if near(wrong):
                return Verdict(False, mistake, marks=self.credit.get(wrong, 0))
        is_share = not self.choices and 2 * self.tolerance < abs(float(self.answer)) < 1
        is_per_cent = is_share and any(self.is_near(value / 100, self.answer) for value in values)
        return Verdict(False, SAYS["per cent" if is_per_cent else "wrong"])


def check_parts(keys: Sequence[Key], answers: Sequence[object]) -> list[Verdict]:
    """Each part is right if it has the true answer, or the one that follows from the student's own."""
    verdicts: list[Verdict] = []
    # The student's answers so far. Then the same with a wrong number nudged, since she may have gone on from
    # more digits than she wrote down.
    histories: list[list[float | str]] = [[]]
    slipped = False
    for key, answer in zip(keys, answers, strict=True):
        followed = [value for history in histories for value in key.following(history)]
        verdicts.append(key.check(answer, followed, slipped))
        # A blank is not followed. Nor is a wrong zero, which would make the later parts trivial.
        values = [value for value in key.read(answer) if value != 0 or verdicts[-1].correct] or [key.answer]
        own = min(values, key=lambda value: 0 if key.choices else abs(value - key.answer))
        is_wrong = not key.is_near(own, key.answer)
        rounding = 0.5 / 10 ** places_for(key.tolerance)
        nudged = [own - rounding, own + rounding] if is_wrong and key.tolerance else []
        histories = [
            *([*history, key.choices.get(own, own)] for history in histories),
            *([*histories[0], value] for value in nudged),
        ]
        slipped = slipped or is_wrong
    return verdicts


def places_for(tolerance: float) -> int:
    """The fewest decimal places at which the last rounding uses no more than half of the tolerance."""
    return max(math.ceil(-math.log10(tolerance) - 1e-9), 0) if tolerance else EXACT_PLACES


def key_as_json(key: Key) -> dict[str, Any]:
    """JSON's objects cannot have numbers for keys, so the mistakes and their credit become pairs."""
    pairs = {name: list(map(list, getattr(key, name).items())) for name in ("mistakes", "credit")}
    return {**vars(key), **pairs, "choices": dict(key.choices), "follow": list(key.follow)}


def key_from_json(stored: Mapping[str, Any]) -> Key:
    pairs = {name: dict(stored.get(name, ())) for name in ("mistakes", "credit")}
    return Key(**{**stored, **pairs, "follow": tuple(stored.get("follow", ()))})
