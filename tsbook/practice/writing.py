"""Draws the numbers of a question, and writes them into its text.

See "Writing your own problems" in the book.
"""

import math
import textwrap
from collections.abc import Iterable, Mapping
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Any

import numpy as np

from ..display.text import signed_sum


def pick(rng: np.random.RandomState, low: float, high: float, step: float = 1, signed: bool = False) -> float:
    """One of ``low``, ``low + step``, ..., up to ``high``. With ``signed`` it is negative half the time."""
    value = round(low + step * int(rng.randint(math.floor((high - low) / step + 1e-9) + 1)), 10)
    return -value if signed and rng.randint(2) else value


def num(value: float, places: int = 3, bracket: bool = False) -> str:
    """A number with no trailing zeros. ``bracket`` puts a negative one in brackets, for use in a product.

    >>> ts.practice.num(2.50004), ts.practice.num(-0.8, bracket=True)
    ('2.5', '(-0.8)')
    """
    # The inner rounding settles a tie the same way on every processor, and upwards, as by hand.
    with localcontext(rounding=ROUND_HALF_UP):
        text = f"{Decimal(repr(round(float(value), places + 6))):.{places}f}"
    text = text if float(text) else "0"  # the format's own "z" needs a module that Pyodide lacks
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"({text})" if bracket and text.startswith("-") else text


def terms(*pairs: tuple[float, str], places: int = 3) -> str:
    r"""A sum in LaTeX, from pairs of a coefficient and its symbol. Zero terms are left out.

    >>> print(ts.practice.terms((4, ""), (-0.8, "y_{t-1}"), (1, "w_t")))
    4 - 0.8\,y_{t-1} + w_t
    """
    written = []
    for coefficient, symbol in pairs:
        text = num(coefficient, places)
        if symbol and text in ("1", "-1"):
            written.append(text[:-1] + symbol)
        elif text != "0":
            written.append(rf"{text}\,{symbol}" if symbol else text)
    return " ".join(signed_sum(written or ["0"]))


def table(rows: Mapping[str, Iterable[Any]], places: int = 3) -> str:
    """A Markdown table with a row for each entry, under its name. The first row is the heading."""

    def cell(value: Any) -> str:
        return value if isinstance(value, str) else num(value, places).replace("-", "−")

    lines = [[name, *map(cell, values)] for name, values in rows.items()]
    lines.insert(1, [":--", *["--:"] * (len(lines[0]) - 1)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def code(places: int = 2, **series: Iterable[float]) -> str:
    """A block of Python that gives each series to its name, for a student to copy."""
    lists = (f"{name} = [{', '.join(num(x, places) for x in values)}]" for name, values in series.items())
    return "\n".join(
        ["```python", *(textwrap.fill(text, 78, subsequent_indent="    ") for text in lists), "```"]
    )
