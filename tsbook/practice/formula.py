"""How a part's answer follows from earlier answers, as data.

A template gives a function. The page has no Python, and marking has no template, so the function is called
once on symbols, which record its arithmetic as nested lists: ``lambda a: 2 * a`` becomes
``["multiply", 2, ["part", 0]]``. The theme's practice/marking.js evaluates the same lists.
"""

import inspect
import math
import numbers
import operator
import string
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

Formula = float | str | list[Any]
# Under the names that NumPy gives them.
OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": math.pow,
    "negative": operator.neg,
    "absolute": abs,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
    "cos": math.cos,
    "sin": math.sin,
    "arccos": math.acos,
    "minimum": min,
    "maximum": max,
    "equal": operator.eq,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "bitwise_and": operator.mul,
    "only_if": lambda letter, condition: letter if condition else None,  # ours, for a choice
}


class Symbol(np.lib.mixins.NDArrayOperatorsMixin):
    """An answer that is not yet known. The base class turns each operator into a call of NumPy."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    def __array_ufunc__(self, function: np.ufunc, method: str, *inputs: Any, **options: Any) -> "Symbol":
        if method != "__call__" or function.__name__ not in OPERATIONS:
            raise TypeError(f"np.{function.__name__} is not among the functions that can be stored")
        return Symbol([function.__name__, *map(_formula_of, inputs)])

    def __bool__(self) -> bool:
        raise TypeError("`if`, `and`, `or`, `min` and `max` need a value that is not known yet")


def _formula_of(value: Any) -> Formula:
    if isinstance(value, Symbol):
        return value.formula
    if isinstance(value, str):
        return value
    if not isinstance(np.asarray(value)[()], numbers.Real | np.bool_):
        raise TypeError(f"a {type(value).__name__} is not one number")
    return float(f"{float(value):.12g}")  # few enough digits to be the same on every processor


def record(function: Callable[..., Any], earlier: int) -> Formula:
    """The function's arithmetic. Its arguments are named a, b, ..., for the ``earlier`` parts before it."""
    letters = list(string.ascii_lowercase[:earlier])
    names = list(inspect.signature(function).parameters)
    if unknown := [name for name in names if name not in letters]:
        raise TypeError(f"its argument {unknown[0]} is not the letter of an earlier part")
    return _formula_of(function(*(Symbol(["part", letters.index(name)]) for name in names)))


def evaluate(formula: Formula, answers: Sequence[float | str]) -> Any:
    """None where the answers make no sense of it, as a negative variance does of a square root.

    >>> evaluate(record(lambda a, b: np.sqrt(a) + 10 * (b == "Yes"), 2), [9, "Yes"])
    13.0
    """

    def value(formula: Formula) -> Any:
        if not isinstance(formula, list):
            return formula
        name, *operands = formula
        return answers[operands[0]] if name == "part" else OPERATIONS[name](*map(value, operands))

    try:
        return value(formula)
    except (ArithmeticError, ValueError):
        return None
