"""Which rows of a sheet are data, among its titles, headers and footnotes."""

import re
from collections import Counter
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from ..series.errors import InputError, shown
from ..series.spelling import MONTHS, plain, split
from .cell import Row, is_error, is_missing, kind, spread
from .column import role

# Digits with one slip, or with letters that look like digits. A name such as "CO2" or "M1" is not one.
NEAR_NUMBER = re.compile(r"(?=.*\d)[-+<>~$€£]*(?:[\dOolI.,]{1,20}|\d[\d.,]{0,20}[^\d\s-][\d.,]{0,20})")
_SUMMARY = re.compile(
    r"(grand |sub-?|annual |year )?"
    r"(total|sum|summe|gesamt|insgesamt|mean|average|avg|median|annual|min|max|count|std)\b"
)


def is_comment(row: Row) -> bool:
    start = row.cells[0]
    per_cent = start == "%" and kind(row.cell(1)) != "number" or start[:2] == "% " and len(row.cells) == 1
    return per_cent or start.startswith(("#", "//")) and not is_error(start)


def is_summary(cells: list[str]) -> bool:
    return _SUMMARY.match(plain(" ".join(cells).strip())) is not None


def find_body(rows: list[Row]) -> tuple[list[Row], int]:
    """The rows of data, and the place of their key: the first column of dates, or else of numbers."""
    key = _key(rows)
    first = next((i for i in range(len(rows)) if _is_data(rows[i], rows[i + 1 : i + 2], key)), None)
    if first is None:
        raise InputError("The file has no row with both a date and a number: check that it is the right one.")
    ends = (i for i in range(len(rows) - 1, first, -1) if _is_data(rows[i], rows[i - 1 : i], key))
    last = next(ends, first)
    # A row at either end with a slip in its key must be reported, not taken for a title or a footnote.
    while first > 0 and _is_slip(rows[first - 1], rows[first], key):
        first -= 1
    while last + 1 < len(rows) and _is_slip(rows[last + 1], rows[last], key):
        last += 1
    above, body = [row.cells for row in rows[:first][-30:]], rows[first : last + 1]
    return [
        row for row in body if key.alone or not _is_between(row, body[0], above, key.place)
    ] or body, key.place


class _Key(NamedTuple):
    """The column that shows which rows are data."""

    place: int
    holds: str  # "date" or "number"
    alone: bool  # no other column has numbers
    before_words: bool  # the next column is one of text

    def fits(self, row: Row) -> bool:
        text = row.cell(self.place)
        return kind(text) == self.holds or self.holds == "date" and split(text) is not None


def _key(rows: list[Row]) -> _Key:
    sample = [[kind(text) for text in row.cells[:50]] for row in spread(rows, 200)]
    counts = Counter(pair for kinds in sample for pair in enumerate(kinds))
    numeric = [j for j in range(50) if counts[j, "number"]]
    if not numeric:
        example = f", only text such as {shown(' '.join(rows[len(rows) // 2].cells))}" if rows else ""
        raise InputError(f"The file has no column of numbers{example}: check it, or give its separator=.")
    enough = max(3, *(counts[j, "number"] for j in numeric)) / 2
    dated = [j for j in range(50) if counts[j, "date"] >= max(enough, counts[j, "number"] if j else 0)]
    place = [*dated, *(j for j in numeric if counts[j, "number"] >= enough), *numeric][0]
    widths = Counter(min(kinds.count("number"), 2) for kinds in sample)
    alone = not dated and 2 * widths[2] <= widths[1]
    return _Key(place, "date" if dated else "number", alone, 2 * counts[place + 1, "text"] >= len(sample))


def _is_data(row: Row, inward: list[Row], key: _Key) -> bool:
    """A title may be a date and a footnote may be numbered, but neither has a value beside it."""
    if key.alone or not key.fits(row):
        return key.fits(row)
    beside = [kind(text) for text in row.cells[key.place + 1 : 1000] + row.cells[: key.place]]
    joins = any(key.fits(other) and _touch(row, other) for other in inward)
    if beside[:1] != ["text"] or key.before_words:
        return joins or "number" in beside or "date" in beside
    # Words stand where figures belong. A short one after the date on the last row is a mistyped value.
    is_last = any(other.line < row.line and len(other.cells) == len(row.cells) for other in inward)
    if kind(row.cell(key.place)) == "date":
        return joins or is_last and len(row.cells[key.place + 1]) < 10
    return joins and (split(row.cell(key.place)) is not None or "number" in beside)


def _touch(a: Row, b: Row) -> bool:
    upper, lower = sorted([a, b])
    return upper.line + "".join(upper.cells).count("\n") + 1 == lower.line


def _is_slip(row: Row, data: Row, key: _Key) -> bool:
    """Whether a row next to the data is more of it, though its key is not like the others."""
    text, touches = row.cell(key.place), _touch(row, data)
    if is_summary(row.cells) or role(text) or "=" in text:
        return False
    if key.alone:
        is_gap = is_missing(text) and text != "x" and not text.startswith("--") or is_error(text)
        return bool(NEAR_NUMBER.fullmatch(text)) or is_gap and touches
    kinds = {j: kind(cell) for j, cell in enumerate(row.cells[:50]) if j != key.place}
    numbers = [j for j in kinds if kinds[j] == "number"]
    if (touches or numbers) and _starts_alike(row, data, key.place):
        return True
    if not touches:
        return bool(numbers and len(text) > 2 and NEAR_NUMBER.fullmatch(text))
    if row.line > data.line:
        return (
            bool(numbers) or row.cells == [text] and text.isdecimal() or not text and "date" in kinds.values()
        )
    has_names = any(kinds[j] == "text" and kind(data.cell(j)) == "number" for j in kinds)
    return not has_names and not _are_names([row.cells[j] for j in numbers], [data.cell(j) for j in numbers])


def _are_names(cells: list[str], below: list[str]) -> bool:
    """Whether the numbers above a table name its columns, as 0, 2019, "2019 sales" and 1, 2, 3 do."""
    if not cells or not all(text.isdecimal() and len(text) < 5 for text in cells):
        return all(re.search(r"[^\W\d]", text) for text in cells)
    names = [int(text) for text in cells]
    if names == [0] or len(names) > 1 and all(abs(b - a) == 1 for a, b in pairwise(names)):
        return True
    return all(1900 <= name < 2100 for name in names) and not all(re.fullmatch(r"\d{3,5}", b) for b in below)


def _starts_alike(row: Row, data: Row, key: int) -> bool:
    """Whether a row begins as a row of data does, but for a slip, and does not go on as a sentence."""

    def outline(row: Row) -> str:
        text = re.sub(r"\d", "0", plain(" ".join(row.cells[: key + 1])[:200]))
        return re.sub(r"[a-z]+", lambda word: "mmm" if word[0] in MONTHS else word[0], text)

    text, model = outline(row), outline(data)
    if len(model) < 4 or "0" not in text or sum(map(str.isalpha, text[len(model) :])) > 4:
        return False
    return SequenceMatcher(None, text[: len(model)], model).ratio() >= 0.7


def _is_between(row: Row, data: Row, above: list[list[str]], key: int) -> bool:
    """Whether a row inside a long table is its header again, a subtotal or a heading."""
    text = row.cell(key)
    if text[:1].isdigit() or text and kind(text) != "text":
        return False
    filled = [cell for cell in row.cells if cell]
    is_heading = len(filled) == 1 and kind(filled[0]) == "text" and not _starts_alike(row, data, key)
    return row.cells in above or is_summary(row.cells) or is_heading
