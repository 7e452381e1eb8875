"""What one cell holds: a number, a date, a mark for a missing value, or text."""

import datetime
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ..series.spelling import split, unit


class Row(NamedTuple):
    """The cells of a line, as many as it was written with. Lines are counted from 1."""

    line: int
    cells: list[str]

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


class Stored(str):
    """A number that a workbook stores as a number, so that no locale bears on it."""


class Number(NamedTuple):
    """A written number under each decimal mark, None where that mark cannot be the one."""

    point: float | None
    comma: float | None
    unit: str = ""
    flag: str = ""  # such as * or p for provisional
    bound: bool = False  # written as "less than" this


PADDING = " \t\xa0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff\x1a\x0c"
CURRENCY = (
    r"(?:[A-Z]{1,2} ?)?[$€£¥₹₩₽₺₪₫฿¢\x80¤]"
    r"|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|SEK|NOK|DKK|kr\.?|Rs\.?|Fr\.?|zł|Kč"
)
_MISSING = re.compile(
    r"[-‐–—−.…:?*/_]*|n[./]?[ad]\.?|n\. ?a\.|nan|nat|null|none|nil|missing|x|k\. ?a\.|<na>|\\n"
    r"|s[./]d\.?|no data|not available|#n/?[avbd](?: n/a)?|\[[a-z]\]|\((?:na|[a-z])\)|: ?[a-z@]{1,3}"
    r"|\$?\d[\d.,:/]* (?:dividend|stock split|capital gain)s?",  # an event among prices
    re.IGNORECASE,
)
_FLAG = (
    r" [bdefprsu]{1,3}| [EPR]| ?[*#†‡^]+| ?[\[(](?:[a-zA-Z]{1,2}|note \d+)[\])]"
    r"| \(?(?i:provisional|preliminary|revised|estimated?|prov\.?|est\.?)\)?"
)
# Digits with whatever stands round them: signs, a unit and a flag.
_DRESSED = re.compile(
    rf"(?P<bound>[<≤] ?)?(?P<open>\(?)(?P<sign>[-+]?) ?(?P<before>{CURRENCY})? ?(?P<inner>[-+(]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?(?:[eEdD][-+]?[0-9]{1,3})?)(?P<trailing>-?)(?P<shut>\)?)"
    rf"(?P<after> ?(?:%|{CURRENCY}|(?:[^\W\d_]|[°/]){{1,5}}))??(?P<close>\)?)(?P<flag>{_FLAG})?"
)
_FULL_WIDTH = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # of East Asian keyboards
_TYPOGRAPHY = str.maketrans("−–‐‑—’\xa0\u202f\u2009", "-----'   ") | _FULL_WIDTH
_WHOLE_PART = {
    ".": r"\d*|[1-9]\d{0,2}([, '])\d{3}(\1\d{3})*|[1-9]\d?(,\d\d)+,\d{3}",  # the last is India's lakhs
    ",": r"\d*|[1-9]\d{0,2}([. '])\d{3}(\1\d{3})*",
}
_DIGITS = {mark: re.compile(rf"(?:{w})([{mark}]\d*)?([eEdD][-+]?\d+)?") for mark, w in _WHOLE_PART.items()}
_PLAIN = re.compile(r"-?[0-9]+(\.(?![0-9]{3}$)[0-9]+)?")


def clean(cell: str) -> str:
    """A cell without padding, or the marks that make a spreadsheet keep it as text."""
    cell = cell.strip(PADDING)
    if cell.startswith("'") and re.fullmatch(r"'[^\W\d]\D*(?<!')", cell):  # a name, such as 't Hart
        return cell
    return cell[1:].strip("\"'") if cell.startswith(('="', "'")) else cell


def as_cell(value: Any) -> str:
    """A value that is stored with its type, as a cell."""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))  # or 201901 would not look like a month
    if isinstance(value, datetime.datetime):
        # Times are stored as fractions of a day, so filling down leaves 02:59:59.997 for 03:00.
        value = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
    return clean(str(value).removesuffix(" 00:00:00"))


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_error(cell: str) -> bool:
    """Whether a cell holds a spreadsheet's error, such as #DIV/0!, or #UNSAVED! for a formula never run."""
    return re.fullmatch(r"#[\w/¡¿]+[!?]|#N/A|Err:\d+", cell) is not None


def number(cell: str) -> Number | None:
    """The cell as a number.

    >>> number("($1,234)")[:3]
    (-1234.0, -1.234, '$')
    """
    if isinstance(cell, Stored) or _PLAIN.fullmatch(cell):
        return Number(float(cell), float(cell) if isinstance(cell, Stored) or "." not in cell else None)
    match = _DRESSED.fullmatch(cell.translate(_TYPOGRAPHY)) if len(cell) <= 400 else None
    if match is None:
        return None
    part = match.groupdict("")
    signs = part["open"] + part["sign"] + part["inner"] + part["trailing"]
    if len(signs) + bool(part["bound"]) > 1 or signs.count("(") != len(part["shut"] + part["close"]):
        return None
    point, comma = (_value(part["digits"], mark, -1 if signs in ("-", "(") else 1) for mark in ".,")
    if point is None and comma is None:
        return None
    return Number(
        point, comma, part["before"] + part["after"].strip(), part["flag"].strip(), bool(part["bound"])
    )


def _value(digits: str, mark: str, sign: int) -> float | None:
    if not _DIGITS[mark].fullmatch(digits):
        return None
    digits = re.sub("[ ',]" if mark == "." else "[ '.]", "", digits)
    return sign * float(digits.replace(",", ".").lower().replace("d", "e"))


def part_of_year(text: str) -> tuple[str, int] | None:
    """A month or quarter with no year: ``("M", 2)`` for "Feb" or "M02", ``("Q", 3)`` for "3rd quarter"."""
    parts = split(f"2000 {text}") if 0 < len(text) <= 16 else None
    if parts is None or parts.shape not in ("Yb", "Ymn", "Yqn", "Ynq", "Yr", "Yqr"):
        return None
    return "M" if unit(parts) == "month" else "Q", max(parts.numbers[1:])


def kind(cell: str) -> str:
    """One of "missing", "number", "date" or "text". A bare year is a number, and a bare month a date."""
    if is_missing(cell):
        return "missing"
    found = number(cell)
    if found and not found.unit.isalpha():
        return "number"
    if split(cell) or part_of_year(cell) or re.fullmatch(r"\d\d?[-/](0?[1-9]|1[0-2])", cell):
        return "date"
    return "number" if found else "text"


def spread(items: Sequence, count: int) -> Sequence:
    """A sample of about ``count`` items, from first to last."""
    return items[:: len(items) // count + 1]
