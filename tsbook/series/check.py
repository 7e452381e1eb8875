"""The one input check behind every public function."""

import decimal
import math
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .calendar import is_regular, label, regular
from .dates import as_times
from .errors import InputError, listed, shown
from .holidays import unbroken
from .limits import MAX_DIFFERENCES, MAX_LENGTH, MAX_MAGNITUDE, MAX_ORDER, MAX_PERIOD

SeriesLike: TypeAlias = pd.Series | pd.DataFrame | np.ndarray | Sequence[float]


def as_series(y: SeriesLike, *, least: int = 2, missing: bool = False, constant: bool = False) -> pd.Series:
    """A copy of ``y`` as floats on a regular index, with at least ``least`` observed values.

    ``missing`` and ``constant`` say whether the caller can work with gaps and with a constant series.
    One that cannot work with gaps gets the series less its missing ends and its holidays.

    >>> as_series([3, None, 5], missing=True).to_dict()
    {0: 3.0, 1: nan, 2: 5.0}
    """
    if isinstance(y, str | os.PathLike):
        raise InputError(
            f"The series must be numbers, not the text {shown(str(y))}: "
            "ts.read_series reads a file, and ts.load one of the book's series."
        )
    if isinstance(y, pd.DataFrame):
        if y.shape[1] != 1:
            names = f" ({listed(y.columns)})" if y.shape[1] else ""
            raise InputError(
                f"The table has {y.shape[1]} columns{names}: choose one, as in table[name], "
                "or let ts.read_series(table) find its dates."
            )
        y = y.iloc[:, 0]
    values = as_floats(y, "The series")
    if isinstance(y, pd.Series):
        series = pd.Series(values, as_times(y.index).view(), name=y.name, copy=False)
        if not is_regular(series.index):
            series = regular(series)
    else:
        name = getattr(y, "name", None)  # polars has named columns too
        series = pd.Series(values, name=name if isinstance(name, str) and name else None, copy=False)

    has_every_row = len(series) == len(y)
    series = series if missing else unbroken(series)
    values = series.to_numpy()
    gaps = np.isnan(values)
    observed = values[~gaps]
    if len(observed) < least:
        has = f"has only {len(observed)}" if len(observed) else "is empty"
        has = "has only missing values" if len(values) and not len(observed) else has
        noun = "observation" if least == 1 else "observations"
        raise InputError(f"This needs at least {least:,} {noun}, and the series {has}: give a longer one.")
    if not missing and len(observed) < len(values):
        count, first = int(gaps.sum()), label(series.index[gaps.argmax()])
        which = (
            f"a missing value at {first}" if count == 1 else f"{count:,} missing values, the first at {first}"
        )
        # A random walk fills a gap along a straight line too, and needs no row for it.
        in_pandas = has_every_row and isinstance(y, pd.Series) and y.dtype.kind == "f"
        fill = "y.interpolate()" if in_pandas else "ts.fit(y, (0, 1, 0), mean=False).filled"
        raise InputError(
            f"The series has {which}, and this needs every value: "
            f"use a stretch with no gaps, or fill them, as with {fill}."
        )
    if not constant and len(observed):
        spread = observed.max() - observed.min()
        if spread == 0:
            raise InputError(
                f"The series is constant (every value is {observed[0]:g}), so there is nothing to model: "
                "check that it is the column you meant."
            )
        if spread < 1 / MAX_MAGNITUDE:
            raise InputError(f"The series varies by only {spread:.3g}: multiply it up to larger units.")
    return series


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


def check_independent(columns: np.ndarray, names: list[str]) -> None:
    """Refuse a design matrix, taken after differencing, in which a column repeats what others hold."""
    n, k = columns.shape
    if k == 0:
        return
    if n < k:
        raise InputError(
            f"{n} observations cannot determine {k} regression coefficients: use fewer regressors."
        )
    sizes = np.abs(columns).max(axis=0)
    if not sizes.all():
        raise InputError(
            f"The regressor {shown(names[sizes.argmin()])} is zero throughout, after any differencing, "
            "so its coefficient cannot be estimated: drop it."
        )
    if k == 1:
        return
    scaled = columns / sizes
    # The diagonal of R is the part of each column that the earlier ones cannot explain.
    r = np.asarray(np.linalg.qr(scaled / np.linalg.norm(scaled, axis=0), mode="r"))
    dependent = np.abs(np.diag(r)) < 1e-9
    if dependent.any():
        j = int(dependent.argmax())
        weights = np.linalg.solve(r[:j, :j], r[:j, j])
        involved = [names[i] for i in np.flatnonzero(np.abs(weights) > 1e-6)] + [names[j]]
        remedy = "drop a regressor, or set mean=False" if "mean" in involved else "drop one of them"
        raise InputError(
            f"{listed(involved)} are collinear, after any differencing, "
            f"so their effects cannot be told apart: {remedy}."
        )
