"""Arithmetic and formulas as LaTeX, in lines that fit a phone."""

import math
import re
from collections.abc import Callable, Sequence

from .text import LINE, Latex, aligned, number, rounded, signed_sum, tex, wrap

Numbers = list[list[float]]  # terms to add, each a list of factors


def enough_digits(
    numbers: Numbers, work: Callable[[Numbers], float], result: str, decimals: int
) -> list[list[str]]:
    """Print the numbers with as few digits as still give the printed result."""
    for digits in range(4, 18):
        printed = [[number(factor, digits) for factor in term] for term in numbers]
        if rounded(work([[float(factor) for factor in term] for term in printed]), decimals) == result:
            break
    return [[tex(factor) for factor in term] for term in printed]


def bracket(printed: str) -> str:
    return f"({printed})" if printed.startswith("-") or "cdot" in printed else printed


def equal_rows(name: str, *sides: list[str]) -> list[str]:
    """``name = side = side ...``, with each side on its own lines."""
    rows = []
    for side in sides:
        first, *rest = wrap(side, LINE - 6)
        rows += [f"&= {first}", *(rf"&\quad {{}}{line}" for line in rest)]
    return [f"{name} {rows[0]}", *rows[1:]]


def worked_sum(name: str, symbols: list[str], numbers: Numbers, total: float, decimals: int) -> list[str]:
    """``name = symbols = numbers = total``."""
    result = rounded(total, decimals)
    if not numbers:
        return equal_rows(name, [tex(result)])
    printed = enough_digits(numbers, lambda terms: sum(map(math.prod, terms)), result, decimals)
    products = [r" \times ".join([first, *map(bracket, rest)]) for first, *rest in printed]
    products = [re.sub(r"^(-?)1 \\times ", r"\1", each) for each in products]
    end = [] if products == [tex(result)] else [f"= {tex(result)}"]
    return equal_rows(name, signed_sum(symbols), [*signed_sum(products), *end])


def square_root(pieces: list[str]) -> list[str]:
    """A root sign cannot run over two lines, so a long sum is raised to the power 1/2."""
    if len(wrap(pieces, LINE - 8)) == 1:
        return [rf"\sqrt{{{' '.join(pieces)}}}"]
    first, *rest = pieces
    *most, last = f"[{first}", *rest
    return [*most, f"{last}]^{{1/2}}"]


def product(factors: Sequence[list[str]]) -> list[str]:
    """The lines of a product of sums, each given as its terms. A factor of 1 is left out."""
    sums = [signed_sum(terms) for terms in factors if terms != ["1"]]
    if len(sums) > 1:
        sums = [[f"({terms[0]}", *terms[1:-1], f"{terms[-1]})"] if terms[1:] else terms for terms in sums]
    return [line for terms in sums for line in wrap(terms, LINE - 6)]


def stacked(pieces: list[str], enclosure: str = "{}") -> str:
    """A product on as many lines as it needs, which go in ``enclosure`` if there are several.

    A factor that starts a line gets its sign.
    """
    first, *rest = wrap(pieces or ["1"], LINE - 6)
    rows = [rf"&\times {line}" if line.startswith("(") else f"&{line}" for line in rest]
    return enclosure.format(aligned([f"&{first}", *rows])) if rest else first


class Ratio:
    """Gives a result its text form and its notebook form, both from ``_formula``."""

    def _formula(self) -> tuple[str, list[str], list[str]]:
        """The name, the numerator and the denominator, in LaTeX, cut where a line may break."""
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        name, above, below = self._formula()
        # Without brackets, a denominator's second line would seem to multiply the whole fraction.
        top, bottom = (stacked(side, r"\left[{}\right]") for side in (above, below))
        ratio = rf"\frac{{{top}}}{{{bottom}}}" if below else stacked(above)
        return Latex(f"{name} = {ratio}")._repr_latex_()

    def __repr__(self) -> str:
        name, above, below = self._formula()
        top, bottom = " ".join(above) or "1", " ".join(below)
        text = f"{name} = [{top}] / [{bottom}]" if below else f"{name} = {top}"
        return text.replace(r"\cdot", "*").replace(r"\pi", " pi").translate(str.maketrans("", "", "\\{}"))
