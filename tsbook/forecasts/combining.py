"""The average of several forecasts."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd

from ..series.arguments import real, reals
from ..series.calendar import label
from ..series.errors import InputError, shown
from .forecast import Forecast


def average(
    forecasts: Iterable[Forecast], weights: Iterable[float] | None = None, *, floor: float | None = None
) -> Forecast:
    """Average forecasts of the same times, and the ends of their intervals. Section 16.7.

    Averaging the ends treats the members' errors as moving together, which they largely do. In so far as
    they do not, the interval errs on the wide side.

    Parameters
    ----------
    forecasts : list of Forecast
        The average has the level of the first.
    weights : list of float, optional
        One for each forecast. They are scaled to add up to 1, and by default are equal.
    floor : float, optional
        The least value that the series can take, such as 0. A forecast or a limit below it is raised to it.

    Returns
    -------
    Forecast

    Examples
    --------
    >>> members = [ts.ARIMA(phi=[phi]).forecast([8], 2) for phi in (0.5, 1)]
    >>> ts.average(members).mean.tolist()
    [6.0, 5.0]
    """
    members = list(forecasts) if isinstance(forecasts, list | tuple | type({}.values())) else []
    if not members or not all(isinstance(member, Forecast) for member in members):
        raise InputError(
            "Pass a list of forecasts, as in ts.average([a.forecast(12), b.forecast(12)]), "
            f"not {shown(forecasts)}."
        )
    first = members[0]
    if other := next((each for each in members if not each.mean.index.equals(first.mean.index)), None):
        one, two = (f"{label(each.mean.index[0])} to {label(each.mean.index[-1])}" for each in (first, other))
        raise InputError(
            f"One forecast is for {one}, and another for {two}: make each from the same series, "
            "with the same h."
        )
    shares = np.ones(len(members)) if weights is None else reals(weights, "weights")
    if len(shares) != len(members) or shares.min() < 0 or not shares.any():
        raise InputError(f"Give {len(members)} weights, none negative and not all 0, not {shown(weights)}.")
    members, shares = [each for each, share in zip(members, shares, strict=True) if share], shares[shares > 0]
    shares, least = shares / shares.sum(), -np.inf if floor is None else real(floor, "floor")
    return Forecast(
        mean=pd.Series(shares @ [each.mean for each in members], first.mean.index, name="mean").clip(least),
        se=pd.Series(shares @ [each.se for each in members], first.mean.index, name="se"),
        level=first.level,
        kind=" and ".join(dict.fromkeys(each.kind for each in members)),
        note=f"This is the average of {len(members)} forecasts, and of their limits." * (len(members) > 1),
        history=first.history,
        _limits=partial(_average_limits, members, shares, least),
    )


def _average_limits(members: list[Forecast], shares: np.ndarray, least: float, level: float) -> np.ndarray:
    return np.average([each.interval(level).to_numpy().T for each in members], 0, shares).clip(least)
