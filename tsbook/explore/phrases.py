"""Words that the model explorers share: the equation, and what breaks at each boundary."""

from collections.abc import Mapping
from typing import Any

from .panel import Words

Phrases = list[str | tuple[str, str]]
MOST_TERMS = 4  # of one polynomial; a longer one is cut short

NOT_STATIONARY: Phrases = [
    ("explosive", "Not stationary: an AR root is inside the unit circle, and its inverse is outside."),
    ("!causal !explosive", "Not stationary: an AR root is on the unit circle, so shocks never die away."),
]
NOT_INVERTIBLE: Phrases = [
    ("has_twin", "Not invertible: an MA root is inside the unit circle, and its inverse is outside."),
    ("!invertible !has_twin", "Not invertible: an MA root is on the unit circle."),
]
CANCELLING = (
    "cancelling",
    "An AR and an MA factor cancel, or very nearly, so a simpler model does the same.",
)
BOUNDARIES: Phrases = [*NOT_STATIONARY, *NOT_INVERTIBLE, CANCELLING]


def as_phrases(words: Words) -> dict[str, Any]:
    pairs = [
        ("", item) if isinstance(item, str) else item
        for item in ([words] if isinstance(words, str) else words)
    ]
    return {"phrases": [{"when": when, "text": text} for when, text in pairs if text]}


def _factor(names: Mapping[str, Any], letter: str) -> Phrases:
    """One polynomial in B. A seasonal one is left out of a case that has no season."""
    seasonal, (role, sign) = letter.istitle(), ("ar", "-") if letter.lower() == "phi" else ("ma", "+")
    terms: list[str] = []
    while f"{letter}{(lag := len(terms) + 1)}" in names:
        power = f"^({lag if lag > 1 else ''}{'×' if lag > 1 else ''}{{period}})" if seasonal else f"^({lag})"
        terms.append(f"[{role}:{{{letter}{lag}:{sign}c}}]\u2009B{'' if power == '^(1)' else power}")
    if len(terms) > MOST_TERMS:
        terms[2:-1] = ["+\u00a0⋯"]
    return [("seasonal" if seasonal else "", f"(1\u00a0{' '.join(terms)})")] if terms else []


def equation(data: Mapping[str, Any], controls: Mapping[str, Any]) -> Phrases:
    """The model in backshift form, with a place for every coefficient, even one that is now zero."""
    names = {**data, **controls}
    ar, ma = (_factor(names, letter) + _factor(names, letter.title()) for letter in ("phi", "theta"))
    if "lambda_" in names:
        ma.append("(1\u00a0[ma:{lambda_:-c}]\u2009B)")
    centred = "({series_symbol}\u00a0{mean:-u})" if ar else "{series_symbol}\u00a0{mean:-u}"
    return [*ar, ("mean", centred), ("!mean", "{series_symbol}"), "=", *ma, "ε_(t)"]
