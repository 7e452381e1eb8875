"""From a forecast of the ARIMA part to one of the data: add the regression, then undo the transform."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..series.alignment import future_regressors, over_holidays
from ..series.errors import InputError
from ..series.transform import undo_box_cox
from ..theory.forecast import Forecast, as_horizon
from .problem import Problem


def effect(coef: pd.Series, regressors: pd.DataFrame | None) -> pd.Series | float:
    """x_t' beta."""
    return 0.0 if regressors is None else regressors @ coef[regressors.columns]


def future_rows(problem: Problem, future: pd.DataFrame | None, times: pd.Index) -> pd.DataFrame | None:
    """The regressors at the ``times`` ahead, if the model has any."""
    if problem.regressors is None:
        if future is not None:
            raise InputError("The model was fitted with no regressors, so the forecast takes none.")
        return None
    names = list(problem.regressors)
    if future is None:
        raise InputError(
            f"The forecast needs the next {len(times)} values of {names}: pass them as regressors=."
        )
    return future_regressors(future, times, names)


def holidays_ahead(problem: Problem, future: pd.DataFrame | None, h: int) -> pd.DataFrame | None:
    """If the dates of the future regressors skip holidays, their rows with NaN for each."""
    if problem.regressors is None or future is None:
        return None
    return over_holidays(future, problem.y.index, as_horizon(h), list(problem.regressors))


def open_days(forecast: Forecast, kept: np.ndarray) -> Forecast:
    """A forecast without its holidays. It names no model, as its steps no longer follow a recursion."""

    def multipliers(level: float) -> list[np.ndarray]:
        ends = forecast.interval(level).items()
        return [((end - forecast.mean) / forecast.se).to_numpy()[kept] for _, end in ends]

    columns = {name: column[kept] for name, column in forecast.table.items()}
    inner: dict[str, Any] = {
        name: open_days(part, kept) for name in ("errors", "transformed") if (part := getattr(forecast, name))
    }
    return replace(forecast, **columns, **inner, model=None, _multipliers=multipliers)


def add_regression(
    errors: Forecast, problem: Problem, coef: pd.Series, future: pd.DataFrame | None
) -> Forecast:
    if future is None:
        return replace(errors, history=problem.z)
    shift = effect(coef, future)
    mean, lower, upper = (
        (part + shift).rename(part.name) for part in (errors.mean, errors.lower, errors.upper)
    )
    history = errors.history.rename("regression error")
    return replace(
        errors,
        history=problem.z,
        mean=mean,
        lower=lower,
        upper=upper,
        errors=replace(errors, history=history),
    )


def transform_back(scaled: Forecast, y: pd.Series, power: float, bias_adjust: bool) -> Forecast:
    """The limits and the median carry over through an increasing function. The mean does not.

    Section 5.8, equation (5.10).
    """
    median, lower, upper = (undo_box_cox(part, power) for part in (scaled.mean, scaled.lower, scaled.upper))
    with np.errstate(all="ignore"):
        spread = scaled.se / median**power  # the standard error as a share of the median
        ratio = np.exp(spread**2 / 2) if power == 0 else 1 + (1 - power) * spread**2 / 2
        mean, se = median * ratio if bias_adjust else median, scaled.se * median ** (1 - power)
    if bias_adjust and power > 0 and (zero := median == 0).any():
        # There is no series about a median of zero, so average over a fine grid of quantiles instead.
        normal = special.ndtri((np.arange(1000) + 0.5) / 1000)
        mean[zero] = [
            undo_box_cox(pd.Series(m + s * normal), power).mean()
            for m, s in zip(scaled.mean[zero], scaled.se[zero], strict=True)
        ]
    columns = mean.rename("mean"), se.rename("se"), lower, upper
    return Forecast(
        y, *columns, scaled.level, scaled.model, None, scaled, power, kind=scaled.kind, note=scaled.note
    )
