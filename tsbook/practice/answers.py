"""Reads a typed answer and marks it. The theme's practice/marking.js does the same in the page."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

LONGEST = 200  # characters of an answer
EXACT_PLACES = 8  # stand in for all of them, where there is no tolerance
SAYS = {
    "right": "Right.",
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


@dataclass(frozen=True)
class Key:
    """All that marking needs. With ``choices``, from label to text, the answer and mistakes are labels."""

    answer: float | str
    tolerance: float = 0.0
    mistakes: Mapping[Any, str] = field(default_factory=dict)
    choices: Mapping[str, str] = field(default_factory=dict)

    def check(self, answer: object) -> Verdict:
        if answer is None or (isinstance(answer, float) and math.isnan(answer)) or not str(answer).strip():
            return Verdict(False, SAYS["blank"], understood=False)
        return self._check_choice(str(answer)) if self.choices else self._check_number(str(answer))

    def _check_choice(self, text: str) -> Verdict:
        typed = tidy(text[:LONGEST]).upper()
        by_text = {tidy(choice).upper(): label for label, choice in self.choices.items()}
        letter = re.fullmatch(r"\(?([A-Z])[.)]?", typed)
        label = letter[1] if letter and letter[1] in self.choices else by_text.get(typed)
        if label is None:
            return Verdict(False, SAYS["no choice"], understood=False)
        return Verdict(True, SAYS["right"]) if label == self.answer else Verdict(False, self.mistakes[label])

    def _check_number(self, text: str) -> Verdict:
        values = readings(text) if len(text) <= LONGEST else []
        if not values:
            return Verdict(False, SAYS["no number"], understood=False)

        def near(target: float | str, scale: float = 1) -> bool:
            return any(abs(value / scale - float(target)) <= self.tolerance + 1e-9 for value in values)

        if near(self.answer):
            return Verdict(True, SAYS["right"])
        for wrong, mistake in self.mistakes.items():
            if near(wrong):
                return Verdict(False, mistake)
        is_share = 2 * self.tolerance < abs(float(self.answer)) < 1
        return Verdict(False, SAYS["per cent" if is_share and near(self.answer, 100) else "wrong"])


def places_for(tolerance: float) -> int:
    """The fewest decimal places at which the last rounding uses no more than half of the tolerance."""
    return max(math.ceil(-math.log10(tolerance) - 1e-9), 0) if tolerance else EXACT_PLACES


def key_as_json(key: Key) -> dict[str, Any]:
    return {**vars(key), "mistakes": list(map(list, key.mistakes.items())), "choices": dict(key.choices)}


def key_from_json(stored: Mapping[str, Any]) -> Key:
    return Key(stored["answer"], stored["tolerance"], dict(stored["mistakes"]), stored["choices"])
