"""The kinds of interval. Each is mean + c se, and they differ only in the multiplier c at each end.

The empirical kind follows Williams and Goodman (1971): forecast from origins in the past, and see how large
the errors were. A series has too few of them to give a 95% point, so they set only a scale, and the shape
is Student's t. Its constants were chosen on series of the M3 competition.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from ..display.progress import progress_bar
from ..series.errors import InputError

KINDS = ("plug-in", "bootstrap", "empirical")
ORIGINS = 30
LARGEST = 5  # in standard errors, so that one break cannot set the scale
USUAL, WEIGHT = 1.5, 5  # the mean starts from WEIGHT imaginary errors of the USUAL size
DEGREES_OF_FREEDOM = 4  # this t has mean absolute value 1

# From a level to the multipliers of se at the lower and upper ends: two numbers, or two for each step.
Multipliers = Callable[[float], Any]
# From how many of a series' values are seen, and a horizon, to forecasts and their standard errors.
Method = Callable[[int, int], tuple[np.ndarray, np.ndarray]]


def normal(level: float) -> tuple[float, float]:
    """1.96 each way, at the level 0.95. Section 4.4, equation (4.8)."""
    quantile = special.ndtri((1 + level) / 2)
    return -quantile, quantile


def student(degrees_of_freedom: float, scale: np.ndarray | float, level: float) -> tuple[Any, Any]:
    quantile = scale * special.stdtrit(degrees_of_freedom, (1 + level) / 2)
    return -quantile, quantile


def sampled(errors: np.ndarray, level: float) -> np.ndarray:
    """The quantiles of simulated errors, which have a row for each step and are already divided by se."""
    return np.quantile(errors, [(1 - level) / 2, (1 + level) / 2], axis=1)


def rolling_errors(y: np.ndarray, h: int, method: Method) -> np.ndarray:
    """Errors over their standard errors, with a row for each origin in the second half that could be used."""
    seen = np.flatnonzero(~np.isnan(y))
    ends = seen[np.unique(np.linspace(len(seen) // 2, len(seen) - 1, ORIGINS).round().astype(int)) - 1] + 1
    rows = []
    with progress_bar("Forecast from", "origins", len(ends)) as tick:
        for end in ends[ends < len(y)]:
            actual = y[end : end + h]
            try:
                mean, se = method(end, len(actual))
                rows.append(np.append((actual - mean) / se, np.full(h - len(actual), np.nan)))
            except InputError:  # as when a regressor has yet to vary
                pass
            tick()
    return np.reshape(rows, (-1, h))


def scales(errors: np.ndarray) -> np.ndarray:
    """The mean absolute error at each step, shrunk towards the usual one. Section 8.10, equation (8.10)."""
    sizes = np.minimum(np.abs(errors), LARGEST)
    return (np.nansum(sizes, axis=0) + WEIGHT * USUAL) / (np.isfinite(sizes).sum(axis=0) + WEIGHT)


@np.errstate(all="ignore")
def empirical(y: np.ndarray, h: int, method: Method) -> tuple[Multipliers, str]:
    """The multipliers of the standard errors, and a note on what they rest on.

    Section 8.10, equation (8.11).
    """
    errors = rolling_errors(y, h, method)
    note = f"The intervals are scaled to the errors from {len(errors)} earlier origins."
    if len(few := np.flatnonzero(np.isfinite(errors).sum(axis=0) < WEIGHT)):
        note = (
            f"The series gives fewer than {WEIGHT} past errors at {len(few)} of these steps, from step "
            f"{few[0] + 1}. There the intervals rest mainly on the errors that are usual in other series."
        )
    return partial(student, DEGREES_OF_FREEDOM, scales(errors)), note
