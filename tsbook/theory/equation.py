"""A model written out as its equation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..display.text import LINE, Latex, aligned, number, signed_sum, tex, wrap


class Equation(NamedTuple):
    """The numbers that a model's equation shows."""

    phi: Sequence[float]
    seasonal_phi: Sequence[float]
    d: int
    seasonal_d: int
    mean: float
    theta: Sequence[float]
    seasonal_theta: Sequence[float]
    period: int

    def _pieces(self, symbol: str) -> list[str]:
        """The equation, cut at each place where a line may break."""
        s = self.period
        left = _factor(self.phi, -1, 1) + _factor(self.seasonal_phi, -1, s)
        differences = [
            _power(f"(1 - {_power('B', lag)})", count)
            for lag, count in ((1, self.d), (s, self.seasonal_d))
            if count
        ]
        series = "".join(differences) + symbol
        if self.mean:
            series = " ".join(signed_sum([series, tex(number(-self.mean))]))
            series = f"({series})" if left else series
        right = [*_factor(self.theta, 1, 1), *_factor(self.seasonal_theta, 1, s), ""]
        right[-2:] = [" ".join([*right[-2:-1], r"\varepsilon_t"])]
        return [*left, series, f"= {right[0]}", *right[1:]]

    def latex(self, symbol: str = "y_t", variance: float | None = None) -> Latex:
        pieces = self._pieces(symbol)
        split = next(i for i, piece in enumerate(pieces) if piece.startswith("="))
        lines = wrap(pieces, LINE + 4)  # a little over is better than a line with only the shock on it
        if len(lines) > 1:
            lines = wrap(pieces[:split], LINE) + wrap(pieces[split:], LINE)
        later = [rf"\times {line}" if line.startswith("(") else line for line in lines[1:]]
        rows = [f"&{lines[0]}", *(rf"&\quad {{}}{line}" for line in later)]
        if variance is not None:
            rows.append(rf"&\sigma^2 = {tex(number(variance))}")
        return Latex(aligned(rows))

    def text(self, symbol: str = "y_t") -> str:
        text = " ".join(self._pieces(symbol)).replace(r"\varepsilon", "eps").replace(r"\cdot", "*")
        text = re.sub(r"[{}]", "", text).replace(") (", ")(")
        return re.sub(rf"(?<=[)\d]){re.escape(symbol)}", rf" {symbol}", text)


def _power(base: str, exponent: int) -> str:
    return base if exponent == 1 else f"{base}^{{{exponent}}}"


def _factor(coefficients: Sequence[float], sign: int, step: int) -> list[str]:
    terms = [
        re.sub(r"^(-?)1 B", r"\1B", f"{tex(number(sign * value))} {_power('B', k * step)}")
        for k, value in enumerate(coefficients, 1)
        if value
    ]
    # A factor is cut only if it is too long for a line of its own.
    return wrap(signed_sum(["(1", *terms[:-1], f"{terms[-1]})"]), LINE - 2) if terms else []
