"""A curve that is fitted by least squares, and its intervals when it is carried on past the data."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..series.arguments import as_level, one_of
from ..series.errors import InputError
from ..theory.forecast import Forecast, student, with_intervals
from .empirical import empirical


class Extrapolation(NamedTuple):
    mean: np.ndarray
    se: np.ndarray
    degrees_of_freedom: int


def least_squares(x: np.ndarray, y: np.ndarray, size: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """(X'X)^-1 X'y and its standard errors, or None if the data cannot tell the columns apart.

    Each column is first divided by its ``size``, or a power of t would swamp the others.
    """
    spare = len(x) - x.shape[1]
    if spare < 1 or np.linalg.matrix_rank(x / size, rtol=1e-9) < x.shape[1]:
        return None
    inverse = np.linalg.pinv(x / size) / size[:, None]
    coef = inverse @ y
    return coef, np.sqrt(np.sum((y - x @ coef) ** 2) / spare * (inverse**2).sum(axis=1))


def prediction_se(x: np.ndarray, residuals: np.ndarray, ahead: np.ndarray) -> tuple[np.ndarray, int]:
    """s sqrt(1 + a'(X'X)^-1 a) for each row a of ``ahead``, and the degrees of freedom of s."""
    if (spare := len(x) - x.shape[1]) < 1:
        raise InputError("The curve passes through every value, so it has no interval. Pass a longer series.")
    size = np.abs(x).max(axis=0)  # a power of t would otherwise swamp the other columns
    weights = np.linalg.solve(np.transpose(np.linalg.qr(x / size, "r")), (ahead / size).T)
    return np.sqrt(residuals @ residuals / spare * (1 + (weights**2).sum(axis=0))), spare


def curve_forecast(
    y: pd.Series,
    curve: Extrapolation,
    again: Callable[[np.ndarray, int], Extrapolation],
    level: float | None,
    interval: str | None,
) -> Forecast:
    """``again`` makes the same kind of curve from the first part of y, and carries it h steps on."""
    level = as_level(0.95 if level is None else level)
    kind = one_of("empirical" if interval is None else interval, "interval", ("empirical", "plug-in"))
    if kind == "plug-in":
        multipliers = partial(student, curve.degrees_of_freedom, 1.0)
        return with_intervals(y, curve.mean, curve.se, level, None, kind, multipliers)
    made = empirical(y.to_numpy(), len(curve.se), lambda past, h: again(past, h)[:2])
    return with_intervals(y, curve.mean, curve.se, level, None, kind, *made)
