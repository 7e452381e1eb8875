"""Where the rows of data start and end, among titles and footnotes."""

import re
from collections import Counter
from difflib import SequenceMatcher
from itertools import pairwise

from ...series.errors import InputError, shown
from ...series.spelling import MONTHS, plain, split
from ..cells.cell import Row, is_missing, is_mistyped, kind
from .column import cell, role, spread

_SUMMARY = re.compile(
    r"(grand |sub-?|annual |year )?(total|sum|summe|gesamt|insgesamt|mean|average|avg|median|annual"
    r"|min|max|count|std)\b"
)
# Digits with one slip, or with letters that look like digits. A name such as "CO2" or "M1" is not one.
NEAR_NUMBER = re.compile(r"(?=.*\d)[-+<>~$€£]*(?:[\dOolI.,]{1,20}|\d[\d.,]{0,20}[^\d\s-][\d.,]{0,20})")
_NUMBER_AS_NAME = re.compile(r"[0-9]{1,2}|(19|20)[0-9]{2}")


def key_column(rows: list[Row]) -> tuple[int, bool]:
    """The column that shows which rows are data, and whether it holds dates."""
    counts = Counter((j, kind(text)) for row in spread(rows, 200) for j, text in enumerate(row.cells[:50]))
    most = max((count for (_, k), count in counts.items() if k == "number"), default=0)
    if most == 0:
        example = f", only text such as {shown(' '.join(rows[len(rows) // 2].cells))}" if rows else ""
        raise InputError(
            f"The file has no column of numbers{example}: check that it is the right file, "
            'or name what separates its columns, as with separator=";".'
        )
    top = [row.cells[0] for row in spread(rows, 200)]
    if sum(map(_is_counted, top)) >= max(0.75 * len(top), 3):
        return 0, True
    for wanted in ("date", "number"):
        for j in range(50):
            if 2 * counts[j, wanted] >= max(most, 3):
                return j, wanted == "date"
    return next(j for j, k in counts if k == "number"), False


def _is_counted(text: str) -> bool:
    """Whether text is a month or a quarter of a year that is only counted, such as 1-01."""
    return re.fullmatch(r"[Yy]?[0-9]{1,2}([-/:M](0?[1-9]|1[0-2])|[- ]?Q[1-4])", text) is not None


def extent(rows: list[Row], key: int, dated: bool) -> tuple[int, int]:
    """The first and last rows of the body."""
    usual = Counter(sum(kind(text) == "number" for text in row.cells[:50]) for row in spread(rows, 50))
    wide = dated or 2 * sum(count for numbers, count in usual.items() if numbers > 1) > usual[1]

    def has_key(i: int) -> bool:
        text = cell(rows[i], key) if 0 <= i < len(rows) else ""
        if dated:
            return kind(text) == "date" or split(text) is not None or _is_counted(text)
        return kind(text) == "number"

    def others(i: int) -> set[str]:
        return {kind(text) for j, text in enumerate(rows[i].cells) if j != key}

    def touches(i: int, inward: int) -> bool:
        upper, lower = rows[min(i, i + inward)], rows[max(i, i + inward)]
        return upper.line + "".join(upper.cells).count("\n") + 1 == lower.line

    def is_broken(i: int) -> bool:
        """Whether this row and the next are one row of data with a line break in its date."""
        if not (dated and 0 <= i < len(rows) - 1 and len(rows[i].cells) == key + 1):
            return False
        rest, *values = rows[i + 1].cells
        return split(rows[i].cells[key] + rest) is not None and "number" in map(kind, values)

    def is_data(i: int, inward: int) -> bool:
        # A title may be a date and a footnote may be numbered, but neither has a value beside it.
        if not has_key(i) or not wide or others(i) & {"number", "date"}:
            return has_key(i)
        adjacent = has_key(i + inward) and touches(i, inward)
        return adjacent and (dated or split(cell(rows[i], key)) is not None or "text" not in others(i))

    def is_faulty_data(i: int, inward: int) -> bool:
        """A row at the edge with a slip in its key must be reported, not taken for a title or footnote."""
        text, adjacent = cell(rows[i], key), touches(i, inward)
        if is_summary(rows[i]) or role(text):
            return False
        if not wide:
            marked = is_missing(text) and text != "x" and not text.startswith("--")
            return NEAR_NUMBER.fullmatch(text) is not None or marked and adjacent
        if is_broken(i - 1 if inward > 0 else i):
            return True
        if (adjacent or "number" in others(i)) and starts_alike(rows[i], rows[i + inward], key):
            return True
        if "number" not in others(i) and not (is_missing(text) and "date" in others(i) and inward < 0):
            return False
        if is_mistyped(text) or not adjacent or inward < 0:
            return is_mistyped(text) or adjacent
        below_names = i > 0 and sum(map(bool, rows[i - 1].cells)) >= max(sum(map(bool, rows[i].cells)), 2)
        return below_names and "number" not in others(i - 1) or _has_values(rows[i], rows[i + 1], key)

    first = next((i for i in range(len(rows)) if is_data(i, 1)), -1)
    if first < 0:
        raise InputError(
            "The file has no row with both a date and a number: check that it is the right file."
        )
    last = next((i for i in reversed(range(first, len(rows))) if is_data(i, -1)), first)
    while first > 0 and is_faulty_data(first - 1, 1):
        first -= 1
    while last + 1 < len(rows) and is_faulty_data(last + 1, -1):
        last += 1
    return first, last


def is_summary(row: Row) -> bool:
    return _SUMMARY.match(plain(" ".join(row.cells).strip())) is not None


def starts_alike(row: Row, data: Row, key: int) -> bool:
    """Whether a row begins as a row of data does, but for a slip, and does not go on as a sentence."""

    def outline(row: Row) -> str:
        text = re.sub(r"\d", "0", plain(" ".join(row.cells[: key + 1])[:200]))
        return re.sub(r"[a-z]+", lambda word: "mmm" if word[0] in MONTHS else word[0], text)

    text, model = outline(row), outline(data)
    rest = text[len(model) :]
    if len(model) < 4 or "0" not in text or "=" in text or sum(map(str.isalpha, rest)) > 4:
        return False
    return SequenceMatcher(None, text[: len(model)], model).ratio() >= 0.7


def _has_values(row: Row, data: Row, key: int) -> bool:
    """Whether the numbers in a row are values like those below them, and not names such as 2019 or 0."""
    pairs = [(text, cell(data, j)) for j, text in enumerate(row.cells[:50]) if text and j != key]
    if any(kind(text) == "text" and kind(below) == "number" for text, below in pairs):
        return False
    pairs = [(text, below) for text, below in pairs if kind(text) == "number"]
    names = [int(text) for text, _ in pairs if _NUMBER_AS_NAME.fullmatch(text)]
    if len(names) < len(pairs):
        return any(not re.search(r"[^\W\d]", text) for text, _ in pairs)
    if names == [0] or len(names) > 1 and all(abs(b - a) == 1 for a, b in pairwise(names)):
        return False
    return all(abs(len(text) - len(below)) < 2 and below.isdecimal() for text, below in pairs)
