"""Numbers, tables and names as text, HTML and LaTeX."""

import html
import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

MOST_ROWS = 40
LINE = 34  # visible characters of maths that fit across a phone


def number(value: float, digits: int = 4) -> str:
    """Round to significant digits, keeping whole numbers whole and dropping trailing zeros."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else str(value)
    if not 1e-6 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(decimals_for(value, digits), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def decimals_for(value: float, digits: int = 4) -> int:
    """How many decimal places show this many significant digits."""
    return digits - 1 - math.floor(math.log10(abs(value))) if value else 0


def rounded(value: float, decimals: int) -> str:
    """Round to a fixed place, as in a column of a table. The very large and very small get exponents."""
    if not math.isfinite(value) or abs(value) >= 1e12 or decimals > 10:
        return f"{value:.6g}"
    decimals = max(decimals, 0)
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def with_errors(estimate: float, *errors: float) -> list[str]:
    """An estimate and its standard errors, all to the place that the first of them calls for."""
    if not errors[0] > 0:
        return [number(estimate), *[""] * len(errors)]
    decimals = max(decimals_for(errors[0], 2), min(decimals_for(errors[0], 4), 4))
    return [rounded(value, decimals) for value in (estimate, *errors)]


def p_value(value: float) -> str:
    return "< 0.0001" if value < 1e-4 else f"{value:.4f}"


def tex(printed: str) -> str:
    """A printed number as LaTeX, with any exponent as a power of ten."""
    mantissa, _, exponent = printed.partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else printed


def signed_sum(terms: Iterable[str]) -> list[str]:
    """Give each term after the first its operator: ``["1", "-2 B"]`` becomes ``["1", "- 2 B"]``."""
    first, *rest = terms
    return [first, *(f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in rest)]


def wrap(pieces: Sequence[str], width: int) -> list[str]:
    """Join pieces of LaTeX into lines of about ``width`` visible characters, to fit a phone."""
    lines: list[str] = []
    for piece in pieces:
        if lines and _visible(lines[-1] + piece) <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def _visible(latex: str) -> int:
    return len(re.sub(r"[{}^_ ]|\\[,;]", "", re.sub(r"\\[a-zA-Z]+", "x", latex)))


def aligned(rows: Iterable[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


class Latex(str):
    """LaTeX source that a notebook typesets."""

    def _repr_latex_(self) -> str:
        return f"$$\n{self}\n$$"


class Summary(NamedTuple):
    """What a result shows: a title, a table, and sentences below it.

    ``equation`` is the LaTeX of the first sentence, for places that can typeset it.
    """

    title: str
    table: pd.DataFrame | None = None
    notes: Sequence[str] = ()
    equation: str = ""
    code: str = ""  # shown last, as it is written


class Result:
    """Gives a result its text form and its notebook form, both from ``_summary``.

    Declare subclasses with ``@dataclass(frozen=True, eq=False, repr=False)``.
    """

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        title, table, notes, _, code = self._summary()
        body = [] if table is None else [_as_text(table).to_string(max_rows=MOST_ROWS)]
        return "\n".join([title, *body, *notes, *([code] if code else [])])

    def _repr_html_(self) -> str:
        title, table, notes, equation, code = self._summary()
        above = f"<p><strong>{html.escape(title)}</strong></p>"
        if table is not None:
            # With its name among the column headings, the index needs no heading row of its own.
            printed = _as_text(table).rename_axis(index=None, columns=table.index.name)
            above += printed.to_html(max_rows=MOST_ROWS, border=0)
        below = "<br>".join(map(html.escape, notes[1:] if equation else notes))
        maths = f'<div class="math">$${html.escape(equation)}$$</div>' if equation else ""
        below = f"<p>{below}</p>" * bool(below) + f"<pre>{html.escape(code)}</pre>" * bool(code)
        return _not_maths(above) + maths + (_not_maths(below) if below else "")


def _not_maths(content: str) -> str:
    # A dollar sign alone in its own element cannot open maths.
    content = content.replace("$", "<span>$</span>")
    return f'<div class="tsbook-result tex2jax_ignore mathjax_ignore">{content}</div>'


def _as_text(table: pd.DataFrame) -> pd.DataFrame:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return "" if math.isnan(value) else number(value)
        return "" if value is None else str(value)

    return table.astype(object).map(cell)
