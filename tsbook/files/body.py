"""Which rows of a sheet are data, among its titles, headers and footnotes."""

import re
from collections import Counter
from difflib import SequenceMatcher
from itertools import pairwise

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
    return row.cells[0].startswith(("#", "//")) and not is_error(row.cells[0])


def is_summary(cells: list[str]) -> bool:
    return _SUMMARY.match(plain(" ".join(cells).strip())) is not None


def find_body(rows: list[Row]) -> tuple[list[Row], int]:
    """The rows of data, and the place of their key: the first column of dates, or else of numbers."""
    sample = [[kind(text) for text in row.cells[:50]] for row in spread(rows, 200)]
    counts = Counter(pair for kinds in sample for pair in enumerate(kinds))
    numeric = [j for j in range(50) if counts[j, "number"]]
    if not numeric:
        example = f", only text such as {shown(' '.join(rows[len(rows) // 2].cells))}" if rows else ""
        raise InputError(f"The file has no column of numbers{example}: check it, or give its separator=.")
    enough = max(3, *(counts[j, "number"] for j in numeric)) / 2
    keys = [(j, k) for k in ("date", "number") for j in range(50) if counts[j, k] >= enough]
    key, holds = keys[0] if keys else (numeric[0], "number")
    widths = Counter(min(kinds.count("number"), 2) for kinds in sample)
    alone = holds == "number" and 2 * widths[2] <= widths[1]

    def has_key(i: int) -> bool:
        text = rows[i].cell(key) if 0 <= i < len(rows) else ""
        return kind(text) == holds or holds == "date" and split(text) is not None

    def is_data(i: int, inward: int) -> bool:
        # A title may be a date and a footnote may be numbered, but neither has a value beside it.
        beside = (
            {kind(text) for j, text in enumerate(rows[i].cells[:1000]) if j != key} if has_key(i) else None
        )
        if beside is None or alone or beside & {"number", "date"}:
            return beside is not None
        is_note = "text" in beside and holds == "number" and not split(rows[i].cell(key))
        return not is_note and has_key(i + inward) and _touch(rows[i], rows[i + inward])

    first = next((i for i in range(len(rows)) if is_data(i, 1)), None)
    if first is None:
        raise InputError("The file has no row with both a date and a number: check that it is the right one.")
    last = next((i for i in range(len(rows) - 1, first, -1) if is_data(i, -1)), first)
    # A row at either end with a slip in its key must be reported, not taken for a title or a footnote.
    is_slip = _is_slip_in_one_column if alone else _is_slip
    while first > 0 and is_slip(rows[first - 1], rows[first], key):
        first -= 1
    while last + 1 < len(rows) and is_slip(rows[last + 1], rows[last], key):
        last += 1
    body = rows[first : last + 1]
    return body if alone else [row for row in body if not _is_between(row, body[0], key)] or body, key


def _touch(a: Row, b: Row) -> bool:
    upper, lower = sorted([a, b])
    return upper.line + "".join(upper.cells).count("\n") + 1 == lower.line


def _is_slip_in_one_column(row: Row, data: Row, key: int) -> bool:
    text = row.cell(key)
    is_gap = is_missing(text) and text != "x" and not text.startswith("--") or is_error(text)
    return bool(NEAR_NUMBER.fullmatch(text)) or is_gap and _touch(row, data) and not is_summary(row.cells)


def _is_slip(row: Row, data: Row, key: int) -> bool:
    text = row.cell(key)
    if is_summary(row.cells) or role(text) or "=" in text:
        return False
    numbers = {j: cell for j, cell in enumerate(row.cells[:50]) if j != key and kind(cell) == "number"}
    if not _touch(row, data):
        return bool(numbers) and (_starts_alike(row, data, key) or bool(NEAR_NUMBER.fullmatch(text)))
    if _starts_alike(row, data, key):
        return True
    if row.line > data.line:
        return (
            bool(numbers) or row.cells == [text] and text.isdecimal() or "date" in map(kind, row.cells[:key])
        )
    words = [j for j, cell in enumerate(row.cells[:50]) if j != key and kind(cell) == "text"]
    if not numbers or any(kind(data.cell(j)) == "number" for j in words):
        return False
    return not _are_names(list(numbers.values()), [data.cell(j) for j in numbers])


def _are_names(cells: list[str], below: list[str]) -> bool:
    """Whether the numbers above a table name its columns, as 0, 2019, "2019 sales" and 1, 2, 3 do."""
    if not all(text.isdecimal() and len(text) < 5 for text in cells):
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


def _is_between(row: Row, data: Row, key: int) -> bool:
    """Whether a row inside a long table is its header again, a subtotal or a heading."""
    text = row.cell(key)
    if text[:1].isdigit() or text and kind(text) != "text":
        return False
    has_figure = any(kind(cell) in ("number", "date") or NEAR_NUMBER.fullmatch(cell) for cell in row.cells)
    return is_summary(row.cells) or bool(role(text)) or not (has_figure or _starts_alike(row, data, key))
