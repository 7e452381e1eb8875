"""What separates the cells of a text file."""

import re
from itertools import pairwise

from ...series.errors import InputError, shown
from .cell import kind, number
from .text import ONE_COLUMN, SPACED, SPACES, WIDE_SPACES, clean, rows

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(-\d*\.\d+)*|NA")


def with_separator(
    text: str, separator: str | None, decimal: str | None, wrapped: bool | None
) -> tuple[str, str]:
    """The text, and what separates its cells."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    return text, separator or _block_separator(text, wrapped) or _separator(text, decimal)


def _block_separator(text: str, wrapped: bool | None) -> str | None:
    """The separator of lines such as ``112 118 132``, if their shape shows each to be several numbers."""
    start, end = text[:20_000].split("\n")[:100], text[-5_000:].split("\n")[-20:]
    lines = text.split("\n") if len(text) < 20_000 else start[:-1] + end[1:]
    lines = [line.strip() for line in lines if re.match(r" *[-+.]*\d", line)]
    for mark, between in ((SPACES, " +"), (",", ",")):
        cells = [re.split(between, line) for line in lines]
        counts = [len(row) for row in cells if all(_PLAIN.fullmatch(cell) for cell in row)]
        if len(counts) < max(0.8 * len(lines), 2) or max(counts) < 2:
            continue
        # Aligned columns may have a space within each number, and two or more between them.
        columns = {len(re.split("  +", line)) for line in lines[:-1]}
        if mark == SPACES and len(columns) == 1 and columns != {1} and not wrapped:
            return None
        *full, last = counts
        touching = any(re.search(r"\.\d+-\d*\.", line) for line in lines)
        # As single numbers, these would be billions, or would end with a millionfold fall.
        short = len(set(full)) == 1 and (full[0] > max(last, 3) or full[0] > last + 1)
        if wrapped or touching or short or min(full) > 6:
            return mark
    return None


def _separator(text: str, decimal: str | None) -> str:
    """The separator that leaves the most digits in cells that are numbers or dates."""
    lines = [line[:1000] for line in text[:200_000].split("\n") if not line.startswith("#")]
    sample = [line for line in lines if line.strip()]
    sample = sample[:100] + sample[100 :: len(sample) // 50 + 1]
    scores: dict[str, float] = {}
    for separator in ("\t", ";", "|", ",", ONE_COLUMN, WIDE_SPACES, SPACES):
        # Spaces occur inside dates and names too, so they win only by explaining whole lines, and clearly.
        strict = separator in SPACED and any(scores.values())
        weight = 0.85 if separator in SPACED else 1
        scores[separator] = sum(_score(line, separator, strict) for line in sample) * weight
    whole = [line for line in sample if number(clean(line)) and line != ",0"]  # pandas's header
    best = max(scores, key=scores.__getitem__)
    if best == ONE_COLUMN and any(re.fullmatch(r'"[^"]*\d,\d[^"]*"', line) for line in sample):
        return ","  # the only reason to quote such a number
    data = sum(line.strip()[0].isdigit() or _score(line, best, True) > 0 for line in sample)
    if len(whole) > 0.8 * data and any(mark in line.strip() for line in whole for mark in ", "):
        return _one_column_or_two(sample, whole, decimal) if best != "\t" else best
    return best


def _score(line: str, separator: str, strict: bool) -> int:
    if separator != ONE_COLUMN and separator[0] not in line.replace(
        "\t", " " if separator in SPACED else "\t"
    ):
        return 0
    try:
        cells = [cell for row in rows(line, separator) for cell in row.cells][:30]
    except InputError:
        return 0
    # "2019 7" could be a date, but is far more often a year and its value.
    kinds = ["text" if re.fullmatch(r"\d+ +\d\d?", cell) else kind(cell) for cell in cells]
    if len(cells) > 1 and re.fullmatch(r"\d\d?-\d\d?", cells[0]):  # a month of a counted year
        kinds[0] = "date"
    if strict and "text" in kinds or len(cells) == 1 and (separator != ONE_COLUMN or kinds != ["number"]):
        return 0
    return sum(sum(map(str.isdigit, cell)) for cell, k in zip(cells, kinds, strict=True) if k != "text")


def _one_column_or_two(sample: list[str], whole: list[str], decimal: str | None) -> str:
    """Settle lines such as ``12,5`` and ``3 120``, which are one number or two."""
    pieces = [re.split("[, ]", line.strip(), maxsplit=1) for line in whole]
    example = next(line.strip() for line, piece in zip(whole, pieces, strict=True) if len(piece) == 2)
    mark = re.findall("[, ]", example)[0]
    at = sample.index(whole[0])
    heading = sample[at - 1].strip() if at else ""
    if mark == "," and "," in re.sub(r'"[^"]+"', "", heading) and decimal != ",":
        return mark
    if any(len(piece) == 1 or not piece[1][:1].isdigit() for piece in pieces if piece[-1][:1] != "-"):
        return ONE_COLUMN if mark == " " or not all(len(piece) == 2 for piece in pieces) else mark
    if all(piece[0].isdecimal() for piece in pieces) and (mark, decimal) != (",", ","):
        steps = [int(b[0]) - int(a[0]) for a, b in pairwise(pieces)]
        rising = all(step > 0 for step in steps) or all(step < 0 for step in steps)
        if len(steps) > 1 and rising and steps.count(min(steps, key=abs)) >= 0.7 * len(steps):
            return mark  # the first column counts rows or years
    ends = [piece[-1] for piece in pieces]
    one_name = heading and (mark == "," or " " not in heading)
    if one_name or decimal or all(len(end) == 1 for end in ends) or mark == " " and "," in "".join(ends):
        return ONE_COLUMN
    if any(re.match(r"0\d|\d{3}\.", end) for end in ends):
        return ONE_COLUMN
    doubt = f"{shown(example)} could be one number or several"
    if mark == " " or example.count(",") > 1:
        raise InputError(
            f'{doubt}: give separator="\\n" for one, or separator="{mark}" for several.',
            "separator",
            [ONE_COLUMN, mark],
        )
    raise InputError(
        f'{doubt}: give decimal="," or decimal="." for one, or separator="," for several.',
        "decimal",
        [",", "."],
    )
