"""What one cell holds: a number, a date, a mark for a missing value, or text."""

import re
from typing import Any, NamedTuple

from ...series.spelling import part_of_year, split


class Row(NamedTuple):
    line: int
    cells: list[str]


class Stored(str):
    """A number that a workbook stores as a number, so that no locale bears on it."""


class Stamp(str):
    """A time from a DataFrame, which keeps what its text would lose, such as its zone."""

    time: Any


_MISSING = re.compile(
    r"[-‐–—−.…:?*/_]*|n[./]?[ad]\.?|n\. ?a\.|nan|nat|null|none|nil|missing|x|k\. ?a\.|<na>|\\n"
    r"|s[./]d\.?|no data|not available|#n/?[avbd](?: n/a)?|\[[a-z]\]|\((?:na|[a-z])\)|: ?[a-z@]{1,3}"
    r"|\$?\d[\d.,:/]* (?:dividend|stock split|capital gain)s?",  # an event among prices
    re.IGNORECASE,
)
_CURRENCY = (
    r"(?:[A-Z]{1,2} ?)?[$€£¥₹₩₽₺₪₫฿¢\x80¤]"
    r"|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|SEK|NOK|DKK|kr\.?|Rs\.?|Fr\.?|zł|Kč"
)
# Digits with whatever stands round them: signs, a unit, and a flag such as "p" for provisional.
_DRESSED = re.compile(
    rf"(?P<open>\(?)(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>[-+(]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?(?:[eEdD][-+]?[0-9]{1,3})?)(?P<trailing>-?)(?P<shut>\)?)"
    r"(?: ?(?P<after>%|" + _CURRENCY + r")|(?P<unit> ?(?:[^\W\d_]|[°/]){1,5}))??(?P<close>\)?)"
    r"(?: [bdefprsu]{1,2}| [EPR]| ?\*+| ?[\[(][a-zA-Z]{1,2}[\])])?"
)
_TYPOGRAPHY = str.maketrans("−–‐‑—’\xa0\u202f\u2009", "-----'   ") | {
    wide: wide - 0xFEE0
    for wide in range(0xFF01, 0xFF5F)  # the full-width forms of East Asian keyboards
}


def _digits(point: str, group: str) -> re.Pattern[str]:
    groups = "|".join(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+" for mark in (group, " ", "'"))
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(?:\d*|{groups}{lakhs})(?:[{point}]\d*)?(?:[eEdD][-+]?\d+)?")


_DIGITS = {".": _digits(".", ","), ",": _digits(",", ".")}
_BARE = re.compile(r"-?[0-9]+")


class Number(NamedTuple):
    """A written number under each decimal mark, None where that mark cannot be the one."""

    point: float | None
    comma: float | None
    unit: str = ""


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def number(cell: str) -> Number | None:
    """The cell as a number.

    >>> number("($1,234)")
    Number(point=-1234.0, comma=-1.234, unit='$')
    """
    if isinstance(cell, Stored) or _BARE.fullmatch(cell):
        return Number(float(cell), float(cell))
    match = _DRESSED.fullmatch(cell.translate(_TYPOGRAPHY)) if len(cell) <= 400 else None
    if match is None:
        return None
    signs = match["open"] + match["sign"] + match["inner"] + match["trailing"]
    if len(signs) > 1 or signs.count("(") != len(match["shut"] + match["close"]):
        return None
    sign = -1 if signs in ("-", "(") else 1
    point, comma = (_value(match["digits"], mark, sign) for mark in ".,")
    if point is None and comma is None:
        return None
    return Number(point, comma, (match["before"] or "") + (match["after"] or match["unit"] or "").strip())


def _value(digits: str, mark: str, sign: int) -> float | None:
    if not _DIGITS[mark].fullmatch(digits):
        return None
    for group in (" ", "'", "," if mark == "." else "."):
        digits = digits.replace(group, "")
    return sign * float(digits.replace(",", ".").lower().replace("d", "e"))


def is_currency(unit: str) -> bool:
    return re.fullmatch(_CURRENCY, unit) is not None


def kind(cell: str) -> str:
    """One of "missing", "number", "date" or "text". A bare year is a number, and a bare month a date."""
    if is_missing(cell):
        return "missing"
    if isinstance(cell, Stamp):
        return "date"
    found = number(cell)
    if found and (found.unit in ("", "%") or is_currency(found.unit)):
        return "number"
    if split(cell) or part_of_year(cell):
        return "date"
    return "number" if found else "text"


def is_mistyped(cell: str) -> bool:
    """Whether text is so nearly a number or a date that it cannot be a title or a footnote."""
    digits = sum(map(str.isdigit, cell))
    return 0 < len(cell) <= 30 and digits >= max(sum(map(str.isalpha, cell)) - 1, 1) and " " not in cell[:3]
