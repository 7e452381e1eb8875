"""A column of written numbers as floats. The whole column settles the decimal mark."""

import re
import warnings
from collections import Counter

import numpy as np

from ..series.errors import InputError, shown
from ..series.limits import MAX_MAGNITUDE
from .cell import CURRENCY, Number, Row, is_missing, number
from .column import Column
from .layouts import Table
from .options import Options
from .questions import question

# What weather and climate records write for "not measured".
_CODES = [-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999]
_HUNDREDS = re.compile(r"\D*\d{3}\D*")
_NOTES = {
    "bound": "A bound, such as {}, is read as half of it.",
    "flag": "A flag beside a value, as in {}, is passed over.",
    "unit": "A unit or letter beside a value, as in {}, is dropped.",
}
Numbers = dict[int, Number]  # by row


def values_of(column: Column, table: Table, options: Options, notes: list[str]) -> np.ndarray:
    """The values, with NaN for a missing one."""
    if column.typed and column.kind == "number":
        values = column.data.to_numpy(float, na_value=np.nan, copy=True)
    else:
        numbers = _numbers(column, options.missing or [], notes)
        values = _floats(column, numbers, options.decimal or _decimal_mark(column, numbers, table), notes)
    if (huge := np.abs(values) > MAX_MAGNITUDE).any():
        raise InputError(f"{column.at(huge.argmax())} is over the limit of {MAX_MAGNITUDE:g}: correct it.")
    if options.missing is None:
        values = _without_codes(
            values, [row for row in table.rows[:100] if row.line < column.lines[0]], notes
        )
    else:
        codes = [found.point or found.comma or 0 for found in map(number, options.missing) if found]
        values[np.isin(values, codes)] = np.nan
    if np.isnan(values).all():
        raise InputError(f"The column {shown(column.name)} has only missing values: choose another.")
    return values


def _floats(column: Column, numbers: Numbers, mark: str, notes: list[str]) -> np.ndarray:
    values = np.full(len(column.lines), np.nan)
    for row, found in numbers.items():
        value = found.point if mark == "." else found.comma
        if value is None:
            raise InputError(f"{column.at(row)} lacks the column's decimal mark, {mark!r}: correct it.")
        values[row] = value / 2 if found.bound else value
    if marked := [row for row, found in numbers.items() if found.point != found.comma]:
        name = "point" if mark == "." else "comma"
        notes.append(f"The decimal mark is a {name}: {column.at(marked[0])} is {values[marked[0]]:.10g}.")
    return values


def _numbers(column: Column, missing: list[str], notes: list[str]) -> Numbers:
    numbers = {}
    for row, text in enumerate(column.cells):
        if text not in missing and (found := number(text)):
            numbers[row] = found
        elif text not in missing and not is_missing(text):
            cause = "a formula with no saved value" if text == "#UNSAVED!" else "not a number"
            marks = [*missing, text] if missing else text
            advice = f", or if it marks a gap give missing={marks!r}" if len(text) < 200 else ""
            raise InputError(f"{column.at(row)} is {cause}: correct it{advice}.")
    _check_units(column, numbers)
    for part, sentence in _NOTES.items():
        if rows := [row for row, found in numbers.items() if getattr(found, part)]:
            notes.append(sentence.format(column.at(rows[0])))
    return numbers


def _check_units(column: Column, numbers: Numbers) -> None:
    """A unit is dropped only if it is the same throughout, for "1.2M" beside "900K" would be misread."""
    units = Counter(found.unit for found in numbers.values())
    signs = [unit for unit in units if unit]
    are_flags = all(re.fullmatch("[ac-fprAC-FPR]", sign) for sign in signs)  # as in 5.2p
    if len(units) < 2 or units[""] and (are_flags or len(signs) == 1 and re.fullmatch(CURRENCY, signs[0])):
        return
    usual, odd = (next(row for row in numbers if numbers[row].unit == u) for u, _ in units.most_common(2))
    raise InputError(f"{column.at(odd)} is not in the units of {column.at(usual)}: write them in one way.")


def _decimal_mark(column: Column, numbers: Numbers, table: Table) -> str:
    points = [n.point or 0 for n in numbers.values() if n.comma is None]
    commas = [n.comma or 0 for n in numbers.values() if n.point is None]
    either = [row for row, n in numbers.items() if None not in n and n.point != n.comma]
    mark, proof = (".", points) if len(points) >= len(commas) else (",", commas)
    # One small number with a comma among many like 1.234 is more likely a slip than the rule.
    against = sum(mark not in column.cells[row] for row in either)
    if not either or proof and not (len(proof) == 1 and abs(proof[0]) < 100 and against >= 5):
        return mark
    if not proof and (likely := _likely_mark(column, numbers, either, table)):
        return likely
    point, comma = numbers[either[0]][:2]
    doubt = f"{column.at(either[0])} could be {point:g} or {comma:g}, and the other values do not settle it"
    raise question(doubt, "decimal", [mark] if proof else [".", ","])


def _likely_mark(column: Column, numbers: Numbers, either: list[int], table: Table) -> str | None:
    """Where every mark is followed by three digits, what the sizes and the rest of the file say."""
    written, other = (".", ",") if "." in column.cells[either[0]] else (",", ".")
    if numbers[either[0]].unit in ("$", "£"):
        return "."
    hundreds = {n.point or 0 for row, n in numbers.items() if _HUNDREDS.fullmatch(column.cells[row])}
    least = min(abs(value or 0) for row in either for value in numbers[row][:2])
    if len(hundreds) > 1 and 1000 * least < 2 * max(hundreds):  # 987 beside 1.234 is how thousands look
        return other
    cells = [text for c in table.columns[:50] if not c.typed for text in c.sample]
    proven = {"." if n.comma is None else "," for n in map(number, cells) if n and None in n}
    if len(proven) == 1:
        mark = proven.pop()
    elif table.separator == ";" or any(re.match(r"\d\d?\.\d\d?\.\d\d", text) for text in cells):
        mark = "," if written == "," else ""  # 1.234 could be a Swiss decimal or a German thousand
    else:
        mark = "." if written == "." or table.separator == "," else ""
    return None if mark == written and max(hundreds, default=0) > 2 * least else mark


def _without_codes(values: np.ndarray, above: list[Row], notes: list[str]) -> np.ndarray:
    """The values, with NaN for a code far below the rest: a usual one, or one that the notes above name."""
    said = " ".join(cell for row in above for cell in row.cells[:20])
    codes = [*_CODES, *map(float, re.findall(r"(?i)missing\D{0,30}(-9+(?:\.9+)?)\b", said))]
    others = values[~np.isin(values, codes) & ~np.isnan(values)]
    for code in codes:
        if len(others) > 1 and others.min() > code / 2 and code in values:
            notes.append(f"{code:g} lies far below the other values, and is read as missing.")
            warnings.warn(f"{notes[-1]} Give missing=[] to keep it as a value.", stacklevel=6)
            values = np.where(values == code, np.nan, values)
    return values
