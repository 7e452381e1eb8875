"""Models and lines of working, in LaTeX that fits a phone."""

from collections.abc import Sequence

from tsbook.practice import num, terms

Term = tuple[float, str]


def display(*lines: str) -> str:
    """A block of displayed maths. Several lines are aligned at their ``&``."""
    body = " \\\\\n".join(lines)
    return f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$" if "&" in body else f"$$\n{body}\n$$"


def continued(text: str) -> str:
    """A line of ``display`` that carries on the sum above it."""
    return rf"&\quad {{}} {'- ' + text[1:] if text.startswith('-') else '+ ' + text}"


def _arma_terms(phi: Sequence[float], theta: Sequence[float], y: str) -> tuple[list[Term], list[Term]]:
    past = [(value, f"{y}_{{t-{j}}}") for j, value in enumerate(phi, 1)]
    shocks = [(value, rf"\varepsilon_{{t-{j}}}") for j, value in enumerate(theta, 1)]
    return past, [(1.0, r"\varepsilon_t"), *shocks]


def equation(phi: Sequence[float] = (), theta: Sequence[float] = (), c: float = 0, y: str = "y") -> str:
    """An ARMA model with the intercept ``c``, displayed."""
    past, shocks = _arma_terms(phi, theta, y)
    past.insert(0, (c, ""))
    if sum(value != 0 for value, _ in past + shocks) <= 4:
        return display(f"{y}_t = {terms(*past, *shocks)}")
    return display(f"{y}_t &= {terms(*past)}", continued(terms(*shocks)))


def inline(phi: Sequence[float] = (), theta: Sequence[float] = ()) -> str:
    """An ARMA model with mean zero, in a line of text."""
    past, shocks = _arma_terms(phi, theta, "x")
    return f"$x_t = {terms(*past, *shocks)}$"


def polynomial(*coefficients: float, z: str = "B", step: int = 1) -> str:
    """1 plus the coefficients times ``z`` to the powers ``step``, 2 ``step``, ..."""
    powers = (z if j * step == 1 else f"{z}^{{{j * step}}}" for j in range(1, len(coefficients) + 1))
    return terms((1, ""), *zip(coefficients, powers, strict=True))


def total(*values: float, places: int = 3) -> str:
    """A sum of numbers, with each one's own sign."""
    return terms(*((value, "") for value in values), places=places)


def products(*pairs: tuple[float, float], start: float = 0, places: int = 3) -> str:
    """``start`` plus a sum of products, each written out. A zero coefficient's is left out."""
    written = [(a, rf"\times {num(b, places, bracket=True)}") for a, b in pairs]
    text = terms((start, ""), *written, places=places)
    # A coefficient of 1 is not written, and then neither is its multiplication sign.
    return text.replace(r"\,\times", " @").replace(r"\times ", "").replace("@", r"\times")


def squares(*values: float) -> str:
    """A sum of squares."""
    return " + ".join("1" if value == 1 else f"{num(value, bracket=True)}^2" for value in values)


def solve_for_theta(lag0: float, lag1: float) -> tuple[float, str]:
    """The invertible MA(1) coefficient that has these autocovariances, and its quadratic, displayed."""
    quadratic = terms((abs(lag1), r"\theta^2"), (-lag0 if lag1 > 0 else lag0, r"\theta"), (abs(lag1), ""))
    return (lag0 - (lag0**2 - 4 * lag1**2) ** 0.5) / (2 * lag1), display(f"{quadratic} = 0.")
