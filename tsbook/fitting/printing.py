"""A fitted model's equation and coefficients, as they are printed."""

import re

import pandas as pd

from ..display.text import number, p_value, rounded, with_errors
from ..theory import equation
from ..theory.model import ARIMA
from .problem import Problem


def described(problem: Problem, model: ARIMA) -> tuple[list[str], str]:
    """The equation and what its symbols mean, and the equation again as LaTeX."""
    symbol = "y_t" if problem.power is None else "log y_t" if problem.power == 0 else "y^*_t"
    modelled = symbol if problem.regressors is None else "eta_t"
    notes = [equation.as_text(model, modelled)]
    latex = equation.as_latex(model, re.sub("log|eta", r"\\\g<0>", modelled), variance=False)
    if problem.regressors is not None:
        notes.append(f"eta_t is {symbol} less the effect of the regressors.")
    if problem.power:
        notes.append(f"y^*_t is y_t after a Box-Cox transform with power {number(problem.power)}.")
    if problem.mean:
        notes.append(f"mean = {number(model.mean)}, intercept = {number(model.intercept)}")
    return notes, latex


def printed_table(table: pd.DataFrame) -> pd.DataFrame | None:
    rows = {label: _printed(*row) for label, *row in table.itertuples()}
    return pd.DataFrame.from_dict(rows, "index", columns=["estimate", "se", "z", "p"]) if rows else None


def _printed(estimate: float, se: float, z: float, p: float) -> list[str]:
    return [*with_errors(estimate, se), *([rounded(z, 2), p_value(p)] if se > 0 else ["", ""])]
