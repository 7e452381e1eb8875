"""Checks of the arguments that are not a series: numbers, lists of them, choices and orders."""

import decimal
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .calendar import label
from .errors import InputError, listed, shown
from .limits import MAX_DIFFERENCES, MAX_LENGTH, MAX_MAGNITUDE, MAX_ORDER, MAX_PERIOD


def as_floats(values: Any, name: str) -> np.ndarray:
    """One column of numbers as a new array, in which NaN marks a missing value."""
    try:
        if isinstance(values, str | bytes | Mapping | set | frozenset):
            raise TypeError
        length = len(values)
    except (TypeError, OverflowError):
        remedy = " To use a fit's residuals, pass fit.residuals." * hasattr(values, "residuals")
        raise InputError(
            f"{name} must be a list, an array or a Series of numbers, not {shown(values)}.{remedy}"
        ) from None
    if length > MAX_LENGTH:
        raise InputError(f"{name} has {length:,} values, and the limit is {MAX_LENGTH:,}: use a part of it.")

    def place(i: int) -> str:
        return f"at {label(values.index[i])}" if isinstance(values, pd.Series) else f"at position {i}"

    try:
        array = values.to_numpy() if isinstance(values, pd.Series) else np.asarray(values)
    except (ValueError, TypeError):  # rows of different lengths
        array = np.fromiter(values, object)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(f"{name} must be one column of numbers, not an array of shape {array.shape}.")
    if array.dtype.kind in "fiub":
        result = array.astype(float)
    else:
        items = values if isinstance(values, pd.Series) else array
        if isinstance(values, list | tuple) and array.dtype != object:
            items = np.array(values, object).ravel()  # NumPy has turned every number to text if one item is
        result = np.empty(length)
        for i, item in enumerate(items):
            if item is None or item is pd.NA:
                result[i] = np.nan
            elif isinstance(item, numbers.Real | decimal.Decimal | np.bool_) and not isinstance(
                item, np.timedelta64
            ):
                result[i] = _float(item)
            else:
                what = f"the text {shown(item)}" if isinstance(item, str) else shown(item)
                raise InputError(f"{name} has {what} {place(i)}: every value must be a real number.")
    if isinstance(values, np.ma.MaskedArray):
        result[np.ma.getmaskarray(values).ravel()] = np.nan
    huge = np.abs(result) > MAX_MAGNITUDE
    if huge.any():
        i = int(huge.argmax())
        if np.isinf(result[i]):
            raise InputError(
                f"{name} has an infinite value {place(i)}: look for a division by zero or a log of zero."
            )
        raise InputError(
            f"{name} has {result[i]:.3g} {place(i)}, and the limit is {MAX_MAGNITUDE:g}: use larger units."
        )
    return result


def _float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool | np.timedelta64)


def whole(value: Any, name: str, least: int = 0, most: int = MAX_LENGTH) -> int:
    """A whole number from ``least`` to ``most``."""
    if not _is_number(value) or not least <= value <= most or value % 1:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {shown(value)}.")
    return int(value)


def real(value: Any, name: str) -> float:
    """A finite number."""
    if not _is_number(value) or not math.isfinite(_float(value)):
        raise InputError(f"{name} must be a finite number, not {shown(value)}.")
    return float(value)


def reals(values: Any, name: str) -> np.ndarray:
    """A number or a list of finite numbers, as a new one-dimensional array."""
    if isinstance(values, np.ndarray) and values.ndim == 0:
        values = values.item()
    array = as_floats([values] if _is_number(values) else values, name)
    gaps = np.isnan(array)
    if gaps.any():
        raise InputError(f"{name} has a missing value at position {gaps.argmax()}: give a number there.")
    return array


def one_of(value: Any, name: str, options: Sequence[Any]) -> Any:
    """One of a few choices."""
    if not (value is None or np.isscalar(value) or isinstance(value, tuple)) or value not in options:
        raise InputError(f"{name} must be one of {listed(list(options), 30)}, not {shown(value)}.")
    return value


def as_level(level: Any) -> float:
    """The coverage of an interval, strictly between 0 and 1."""
    if _is_number(level) and 0 < level < 1:
        return float(level)
    percent = float(level) if _is_number(level) and 1 < level < 100 else 95
    raise InputError(
        f"level must lie between 0 and 1, not {shown(level)}: write {percent / 100:g} for {percent:g}%."
    )


def as_seed(seed: Any) -> int | np.random.Generator | None:
    """A whole number, which repeats the same draws; a NumPy generator; or None, for new draws each time."""
    return seed if seed is None or isinstance(seed, np.random.Generator) else whole(seed, "seed", 0, 2**63)


def _items(order: Any) -> list[Any]:
    is_list = isinstance(order, tuple | list | pd.Series) or isinstance(order, np.ndarray) and order.ndim == 1
    return list(order[:5]) if is_list else []


def _orders(order: Sequence[Any], names: str, kind: str) -> tuple[int, int, int]:
    limits = (MAX_ORDER, MAX_DIFFERENCES, MAX_ORDER)
    p, d, q = (whole(order[i], f"The {kind} {names[i]}", 0, limits[i]) for i in range(3))
    return p, d, q


def as_order(order: Any) -> tuple[int, int, int]:
    """``(p, d, q)``."""
    items = _items(order)
    if len(items) != 3:
        raise InputError(
            f"order must be three whole numbers (p, d, q), such as (1, 0, 1), not {shown(order)}."
        )
    return _orders(items, "pdq", "order")


def as_seasonal_order(order: Any) -> tuple[int, int, int, int]:
    """``(P, D, Q, s)``, which is ``(0, 0, 0, 1)`` for a model with no seasonal part."""
    if order is None:
        return 0, 0, 0, 1
    items = _items(order)
    if len(items) not in (3, 4):
        raise InputError(
            "seasonal_order must be four whole numbers (P, D, Q, s), where s is the period, "
            f"such as (0, 1, 1, 12), not {shown(order)}."
        )
    orders = _orders(items, "PDQ", "seasonal order")
    if not any(orders):
        return 0, 0, 0, 1
    if len(items) == 3 or items[3] is None or _is_number(items[3]) and items[3] in (0, 1):
        raise InputError(
            f"The seasonal order {orders} needs a period of 2 or more: "
            f"give the observations in a season, as in {(*orders, 12)} for months."
        )
    return *orders, whole(items[3], "The period", 2, MAX_PERIOD)
