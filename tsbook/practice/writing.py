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
    """Draw a round number: one of ``low``, ``low + step``, ..., up to ``high``.

    Parameters
    ----------
    rng : numpy.random.RandomState
        The template's argument.
    low, high, step : float
        The least, the limit, and the gap between neighbours.
    signed : bool
        Make it negative half the time.

    Returns
    -------
    float
        Each value is as likely as any other.

    Examples
    --------
    >>> import numpy as np
    >>> ts.practice.pick(np.random.RandomState(0), 0.1, 0.9, 0.1)
    0.6
    """
    value = round(low + step * int(rng.randint(math.floor((high - low) / step + 1e-9) + 1)), 10)
    return -value if signed and rng.randint(2) else value


def num(value: float, places: int = 3, bracket: bool = False) -> str:
    """Write a number with no trailing zeros. A half is rounded away from zero, as by hand.

    Parameters
    ----------
    value : float
        The number.
    places : int
        The most decimal places.
    bracket : bool
        Put a negative number in brackets, for use in a product.

    Returns
    -------
    str
        Text that also serves as LaTeX.

    Examples
    --------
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
    r"""Write a sum in LaTeX, with no zero terms and no "+ -".

    Parameters
    ----------
    *pairs : tuple of float and str
        Each coefficient and its symbol. A constant's symbol is "".
    places : int
        The most decimal places.

    Returns
    -------
    str
        LaTeX, without dollar signs.

    Examples
    --------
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
    """Write a table with a row for each entry. The first row is the heading.

    Parameters
    ----------
    rows : dict
        From each row's name to its numbers or texts.
    places : int
        The most decimal places.

    Returns
    -------
    str
        Markdown.

    Examples
    --------
    >>> print(ts.practice.table({"Lag": [1, 2], "ACF": [0.5, 0.25]}))
    | Lag | 1 | 2 |
    | :-- | --: | --: |
    | ACF | 0.5 | 0.25 |
    """

    def cell(value: Any) -> str:
        return value if isinstance(value, str) else num(value, places).replace("-", "−")

    lines = [[name, *map(cell, values)] for name, values in rows.items()]
    lines.insert(1, [":--", *["--:"] * (len(lines[0]) - 1)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def code(places: int = 2, **series: Iterable[float]) -> str:
    """Write series as a block of Python, for a student to copy. The problem then needs a computer.

    Parameters
    ----------
    places : int
        The most decimal places. Work out the answer from values that are rounded likewise.
    **series : list of float
        Each series, under the name that it is to have.

    Returns
    -------
    str
        Markdown.

    Examples
    --------
    >>> ts.practice.code(y=[1.5, 2]).splitlines()[1]
    'y = [1.5, 2]'
    """
    lists = (f"{name} = [{', '.join(num(x, places) for x in values)}]" for name, values in series.items())
    return "\n".join(
        ["```python", *(textwrap.fill(text, 78, subsequent_indent="    ") for text in lists), "```"]
    )
