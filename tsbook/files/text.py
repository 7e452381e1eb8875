"""A text file as rows of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..series.errors import InputError, shown
from .cell import PADDING, Row, clean, kind, number, spread
from .limits import LIMITS, check_limits
from .questions import question

ONE_COLUMN, WIDE_SPACES, SPACES = "\n", "  ", " "
MARKS = ("\t", ";", "|", ",", ONE_COLUMN)
SPACED = {
    WIDE_SPACES: re.compile(r'"([^"]*)"|([^ \t]+(?: [^ \t"]+)*)'),
    # In fixed widths, a minus sign can fill the space between two numbers.
    SPACES: re.compile(r'"([^"]*)"|(-?\d*\.\d+(?=-\d*\.\d+(?![.\d]))|[^ \t]+)'),
}
# Three letters, or two bytes past ASCII. A lone sign such as £ belongs to no language.
_WORD = re.compile(rb"[\x80-\xff]{2}[@-~\x80-\xff]*|[A-Za-z\x80-\xff][@-~\x80-\xff]{2,}")


def encoding_of(data: bytes) -> str | None:
    """The likeliest encoding, or None for bytes that are not text."""
    if data.isascii() and 0 not in data:  # the page then need not fetch chardet
        return "ascii"
    import chardet

    # chardet judges by language, so it is shown each word once. Figures would drown the words.
    sample = data if 0 in data else b" ".join(dict.fromkeys(word[0] for word in _WORD.finditer(data)))
    if [int(part) for part in chardet.__version__.split(".")[:2]] < [7, 8]:
        # Colab's version has none of the options below, and guesses badly from a few letters.
        guess = chardet.detect(sample)
        usual = "utf-8" if data.decode(errors="ignore").encode() == data else "cp1252"
        is_sure = guess["confidence"] > 0.9 and not sample.isascii()
        return guess["encoding"] if 0 in data or is_sure else usual
    options: dict = {"prefer_superset": True, "empty_input_encoding": "cp1252", "max_bytes": len(data)}
    return chardet.detect(sample, encoding_era=chardet.EncodingEra.MODERN_WEB, **options)["encoding"]


def lines_of(data: bytes | str, encoding: str | None) -> list[str]:
    try:
        text = data if isinstance(data, str) else data.decode(encoding or "none")
    except (LookupError, ValueError):
        cause = f"text in the encoding {shown(encoding)}" if encoding else "text or a workbook"
        raise InputError(f"The file is not {cause}: save it as CSV in UTF-8, or as .xlsx.") from None
    if re.match(r'\ufeff?\s*(<(!doctype|html|\?xml|table)|\[?\s*\{\s*")', text[:200], re.IGNORECASE):
        raise InputError(
            "The file is a web page, XML or JSON, whatever its name says: get it as CSV or .xlsx."
        )
    check_limits(lines=max(text.count("\n"), text.count("\r")))
    return re.split(r"\r\r?\n|[\r\n]", text.removeprefix("\ufeff"))


def rows_of(lines: list[str], separator: str) -> list[Row]:
    """The rows that hold anything, or are written as one empty cell."""
    if separator in SPACED:
        widths = [len(line.split(maxsplit=LIMITS["columns"])) for line in lines]
    else:
        widths = [line.count(separator) for line in lines]
    check_limits(columns=max(widths), cells=sum(widths))
    # One long row of figures would fill a table out. A long footnote would not.
    widest = widths.index(max(widths))
    if separator not in SPACED and "text" not in map(kind, lines[widest].split(separator, 2)[:2]):
        cells = widths[widest] * sum(map(bool, widths))
        check_limits(f"With the {widths[widest] + 1:,} cells of line {widest + 1}, the file", cells=cells)
    return [
        row for row in _split(lines, separator) if any(row.cells) or '""' in lines[row.line - 1 : row.line]
    ]


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    if separator in SPACED:
        yield from _split_at_spaces(lines, SPACED[separator])
        return
    delimiter, done = "\x1f" if separator == ONE_COLUMN else separator, 0
    # A comment's quotation marks need not pair. The added line shows up one that is open on the last.
    source = (text.replace('"', "") if text.startswith("# ") else text + "\n" for text in [*lines, ""])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if reader.line_num > done + 1:
                _check_quoted_lines(lines[done : reader.line_num], delimiter, len(cells))
            yield Row(done + 1, [clean(cell) for cell in cells])
            done = reader.line_num
    except csv.Error:
        raise InputError(f"Line {done + 1} has a quotation mark that is not closed: correct it.") from None


def _split_at_spaces(lines: list[str], pattern: re.Pattern[str]) -> Iterator[Row]:
    """A line of figures that has too few is given empty cells, if those it has stand under full columns."""
    figures = [text for text in lines[:200] if text.lstrip()[:1].isdigit() and len(text) < 1000]
    edges = max(([field.end() for field in pattern.finditer(text)] for text in figures), key=len, default=[])
    # A flag after a value moves its right edge by one place.
    column_at = {edge + shift: j for shift in (-1, 1, 0) for j, edge in enumerate(edges)}
    for line, text in enumerate(lines, 1):
        fields = (SPACED[SPACES] if text.startswith("#") else pattern).findall(text.strip(PADDING))
        cells = [clean(quoted or bare) for quoted, bare in fields]
        if 1 < len(cells) < len(edges) and cells[0][:1].isdigit() and "   " in text:
            placed = {column_at.get(field.end(), -1): field[0] for field in pattern.finditer(text)}
            if len(placed) == len(cells) and min(placed) == 0:
                cells = [placed.get(j, "") for j in range(max(placed) + 1)]
        yield Row(line, cells)


def _check_quoted_lines(lines: list[str], delimiter: str, width: int) -> None:
    """A quoted cell may run over several lines if it is properly closed, and none of them is a whole row."""
    list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    marks = max(width - 1, 1)
    # Prose has spaces after its commas. A row has none, or else has a date.
    rows = [line.split(delimiter) for line in lines[1:] if line.count(delimiter) >= marks]
    is_row = any("date" in map(kind, map(clean, row)) or not re.match(r" \D", row[1]) for row in rows)
    if delimiter == "\x1f" or is_row and lines[0].count(delimiter) >= marks:
        raise csv.Error


def separator_of(lines: list[str], separators: Sequence[str], decimal: str | None = None) -> str:
    """The separator that leaves the most digits in numbers and dates, or else that cuts the most lines."""
    if len(separators) == 1:
        return separators[0]
    sample = [*lines[:100], *spread(lines[100:-3], 50), *lines[100:][-3:]]
    sample = [line[:1000].strip(" ") for line in sample if line.strip() and not line.startswith("#")]
    digits: dict[str, float] = {}
    for separator in separators:
        # Spaces occur inside dates and names too, so they win only by explaining whole lines, and clearly.
        strict = separator in SPACED and any(digits.values())
        total = sum(_digits_explained(line, separator, strict) for line in sample)
        digits[separator] = total * (0.85 if separator in SPACED else 1)
    # A spreadsheet puts no space after a comma, so "Ng, Zoë" is one cell.
    bare = [re.sub(r'"[^"]*"|, ', "", line) for line in sample]
    cuts = {mark: sum(mark in line for line in bare) for mark in MARKS} | {ONE_COLUMN: len(bare) // 4 + 0.5}
    best = max(separators, key=lambda separator: (digits[separator], cuts.get(separator, 0)))
    if best == ONE_COLUMN and any(re.fullmatch(r'"[^"]*\d,\d[^"]*"', line) for line in sample):
        return ","  # the only reason to quote such a number
    whole = [line for line in sample if number(line) and line != ",0"]  # pandas calls a nameless column 0
    others = [line for line in sample if line[0].isdigit() and line not in whole]
    example = next((line for line in whole if re.search(r"\d[, ]\d", line)), None)
    if SPACES not in separators or example is None or best in MARKS[:3] or len(others) > len(whole):
        return best
    mark = re.findall(r"\d([, ])\d", example)[0]
    if any(_digits_explained(line, mark, True) for line in others):  # such as "2019,NA"
        return best if best != ONE_COLUMN else mark
    heading = ["", *sample][sample.index(whole[0])]
    if choice := _one_number_or_several(whole, mark, heading, decimal):
        return choice
    raise question(f"{shown(example)} could be one number or several", "separator", [ONE_COLUMN, mark])


def _digits_explained(line: str, separator: str, strict: bool) -> int:
    try:
        cells = next(_split([line], separator)).cells[:30]
    except InputError:
        return 0
    # "2019 7" could be a date, but is far more often a year and its value.
    kinds = ["text" if re.fullmatch(r"\d+ +\d\d?", cell) else kind(cell) for cell in cells]
    if strict and "text" in kinds or len(cells) == 1 and (separator != ONE_COLUMN or kinds != ["number"]):
        return 0
    return sum(sum(map(str.isdigit, cell)) for cell, k in zip(cells, kinds, strict=True) if k != "text")


def _one_number_or_several(lines: list[str], mark: str, heading: str, decimal: str | None) -> str | None:
    """The separator of lines such as ``12,5`` and ``3 120 118``, if anything settles it."""
    pieces = [line.split(mark) for line in lines]
    *full, last = map(len, pieces)
    # As single numbers, these would be billions with a short last line, or end with a millionfold fall.
    runs_on = len(set(full)) == 1 and (full[0] > max(last, 3) or full[0] > last + 1 or last > 6)
    if runs_on or mark == "," != decimal and "," in re.sub(r'"[^"]+"', "", heading):
        return mark
    firsts = [int(piece[0]) for piece in pieces if len(piece) > 1 and piece[0].isdecimal()]
    steps = [b - a for a, b in pairwise(firsts)]
    counts = len(firsts) == len(lines) > 2 and steps[0] != 0 and steps.count(steps[0]) >= 0.7 * len(steps)
    one_name = heading and (mark == "," or " " not in heading) and last <= 3
    if counts and not one_name and decimal != mark:  # the first column counts rows or years
        return mark
    # No column of a table has leading zeros or holes, and few have one digit throughout.
    ends = [piece[-1] for piece in pieces]
    one_cell = 1 in full or max(map(len, ends)) == 1 or any(re.match(r"0\d|\d{3}[.,]", end) for end in ends)
    return ONE_COLUMN if decimal or not counts and (one_name or one_cell) else None
