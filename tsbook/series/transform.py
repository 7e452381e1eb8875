"""Logs and Box-Cox powers."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import special

from .arguments import real
from .calendar import label
from .check import SeriesLike, as_series
from .errors import InputError

Values: TypeAlias = Any  # a number, an array, a Series or a DataFrame


def as_power(transform: str | float | None) -> float | None:
    """The Box-Cox power that a ``transform`` argument stands for."""
    if transform is None:
        return None
    if isinstance(transform, str | bool):
        if transform == "log":
            return 0.0
        raise InputError(f'transform must be None, "log" or a Box-Cox power such as 0.5, not {transform!r}.')
    return real(transform, "transform")


def transform_name(power: float) -> str:
    return "taking logs" if power == 0 else f"a Box-Cox transform with power {power:g}"


def box_cox(y: SeriesLike, power: float) -> pd.Series:
    """The Box-Cox transform of a positive series, which may also hold zeros if the power is positive::

        (y^power - 1) / power,  or log y when power = 0

    Section 9.1, equation (9.1).

    Parameters
    ----------
    y : Series or array
    power : float

    Returns
    -------
    Series

    Examples
    --------
    >>> ts.box_cox([1, 4, 9], 0.5).tolist()
    [0.0, 2.0, 4.0]
    """
    series, power = as_series(y, least=1, missing=True, constant=True), real(power, "power")
    if series.min() < 0 or series.min() == 0 and power <= 0:
        time, least = series.idxmin(), series.min()
        needs = (
            "A Box-Cox power needs positive values or zeros"
            if power > 0
            else "Logs and negative powers need positive values"
        )
        other = "use a positive power such as 0.5" if least == 0 else "drop the transform"
        raise InputError(
            f"{needs}, but the value at {label(time)} is {least:g}: {other}, "
            f"or add a constant above {abs(least):g} to the series first."
        )
    result = special.boxcox(series, power)
    if np.isinf(result).any():
        raise InputError(f"The Box-Cox power {power:g} overflows on this series; try one between -1 and 2.")
    prefix = "log" if power == 0 else f"Box-Cox({power:g})"
    return result.rename(None if series.name is None else f"{prefix} {series.name}")


def undo_box_cox(z: Values, power: float | None) -> Values:
    """Back to the data's units. Past the transform's range the answer is its limit, 0 or infinity."""
    if power is None:
        return z
    with np.errstate(divide="ignore", over="ignore"):
        return np.exp(z) if power == 0 else np.maximum(1 + power * z, 0) ** (1 / power)
