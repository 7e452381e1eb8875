"""A column of written numbers as floats. The whole column settles the decimal mark."""

import re
import warnings
from collections import Counter

import numpy as np

from ..series.errors import InputError
from ..series.limits import MAX_MAGNITUDE
from .cell import CURRENCY, Number, is_error, is_missing, number
from .column import Column
from .questions import question

# What weather and climate records write for "not measured".
CODES = [-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999]
Numbers = dict[int, Number]  # by row


def floats(
    column: Column, decimal: str | None, missing: list[str], likely: dict[str, str], notes: list[str]
) -> np.ndarray:
    """The values, with NaN for a missing one. ``likely`` comes from ``likely_marks``."""
    if column.typed and column.kind == "number":
        values = column.data.to_numpy(float, na_value=np.nan, copy=True)
    else:
        numbers = _numbers(column, missing, notes)
        mark = decimal or _decimal_mark(column, numbers, likely)
        values = np.full(len(column.lines), np.nan)
        for row, found in numbers.items():
            value = found.point if mark == "." else found.comma
            if value is None:
                raise InputError(f"{column.at(row)} lacks the column's decimal mark, {mark!r}: correct it.")
            values[row] = value / 2 if found.bound else value
        if marked := [row for row, found in numbers.items() if found.point != found.comma]:
            name = "point" if mark == "." else "comma"
            notes.append(f"The decimal mark is a {name}: {column.at(marked[0])} is {values[marked[0]]:.10g}.")
    if (huge := np.abs(values) > MAX_MAGNITUDE).any():
        raise InputError(f"{column.at(huge.argmax())} is over the limit of {MAX_MAGNITUDE:g}: correct it.")
    codes = [found.comma if found.point is None else found.point for found in map(number, missing) if found]
    return np.where(np.isin(values, np.array(codes, float)), np.nan, values)


def _numbers(column: Column, missing: list[str], notes: list[str]) -> Numbers:
    cells = column.cells
    numbers = {
        row: found for row, text in enumerate(cells) if text not in missing and (found := number(text))
    }
    units = Counter(found.unit for found in numbers.values())
    if units[""] and all(re.fullmatch("[ac-fprAC-FPR]?", unit) for unit in units):  # flags, as in 5.2p
        numbers = {row: n._replace(unit="", flag=n.flag or n.unit) for row, n in numbers.items()}
    # A unit is dropped only if it is the same throughout, for "1.2M" beside "900K" would be misread.
    elif len(units) > 1 and not (len(units) == 2 and units[""] and re.fullmatch(CURRENCY, max(units))):
        usual, odd = (next(row for row, n in numbers.items() if n.unit == u) for u, _ in units.most_common(2))
        raise InputError(
            f"{column.at(odd)} is not in the units of {column.at(usual)}: write them in one way."
        )
    for row, text in enumerate(cells):
        if row not in numbers and text not in missing and not is_missing(text):
            cause = "a formula with no saved value" if text == "#UNSAVED!" else "a spreadsheet's error"
            marks = [*missing, text] if missing else text
            advice = f", or if it marks a gap give missing={marks!r}" if len(text) < 200 else ""
            raise InputError(
                f"{column.at(row)} is {cause if is_error(text) else 'not a number'}: correct it{advice}."
            )
    sentences = {
        "bound": "A bound, such as {}, is read as half of it.",
        "flag": "A flag beside a value, as in {}, is passed over.",
        "unit": "The unit, as in {}, is dropped.",
    }
    for part, sentence in sentences.items():
        if (
            example := next((row for row, found in numbers.items() if getattr(found, part)), None)
        ) is not None:
            notes.append(sentence.format(column.at(example)))
    return numbers


def _decimal_mark(column: Column, numbers: Numbers, likely: dict[str, str]) -> str:
    points = [n.point or 0 for n in numbers.values() if n.comma is None]
    commas = [n.comma or 0 for n in numbers.values() if n.point is None]
    either = [row for row, n in numbers.items() if None not in n and n.point != n.comma]
    mark, proof = (".", points) if len(points) >= len(commas) else (",", commas)
    # One small number with a comma among many like 1.234 is more likely a slip than the rule.
    slip = (
        len(proof) == 1 and abs(proof[0]) < 100 and sum(mark not in column.cells[row] for row in either) >= 5
    )
    if not either or proof and not slip:
        return mark
    example = numbers[either[0]]
    if not proof:
        written, other = ".," if "." in column.cells[either[0]] else ",."
        # 987 beside 1.234 is how thousands look, and not how decimals do.
        hundreds = {
            n.point or 0 for row, n in numbers.items() if re.fullmatch(r"\D*\d{3}\D*", column.cells[row])
        }
        small = min(abs(value or 0) for row in either for value in numbers[row][:2])
        if example.unit in ("$", "£"):
            return "."
        if len(hundreds) > 1 and 1000 * small < 2 * max(hundreds):
            return other
        if written in likely and not (max(hundreds, default=0) > 2 * small and likely[written] == written):
            return likely[written]
    doubt = f"{column.at(either[0])} could be {example.point:g} or {example.comma:g}"
    raise question(
        f"{doubt}, and the other values do not settle it", "decimal", [mark] if proof else [".", ","]
    )


def likely_marks(columns: list[Column], separator: str) -> dict[str, str]:
    """The decimal mark to assume, from the rest of the file, if every value is like 1.234 or like 1,234."""
    cells = [text for column in columns[:50] if not column.typed for text in column.sample]
    numbers = [found for found in map(number, cells) if found]
    point, comma = any(n.comma is None for n in numbers), any(n.point is None for n in numbers)
    if point != comma:
        return dict.fromkeys(".,", "." if point else ",")
    if separator == ";" or any(re.match(r"\d\d?\.\d\d?\.\d\d", text) for text in cells):
        return {",": ","}  # but 1.234 could be a Swiss decimal or a German thousand
    return dict.fromkeys(".," if separator == "," else ".", ".")


def without_codes(values: np.ndarray, codes: list[float], notes: list[str]) -> np.ndarray:
    """The values, with NaN for a code such as -999 that lies far below all the others."""
    others = values[~np.isin(values, codes) & ~np.isnan(values)]
    for code in codes:
        if len(others) > 1 and others.min() > code / 2 and code in values:
            notes.append(f"{code:g} lies far below the other values, and is read as missing.")
            warnings.warn(f"{notes[-1]} Give missing=[] to keep it as a value.", stacklevel=4)
            values = np.where(values == code, np.nan, values)
    return values
