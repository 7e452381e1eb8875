"""One forecast from one origin, whether the forecaster is a fit, a model or a function."""

import contextlib
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...series.alignment import as_regressors, named_columns
from ...series.errors import InputError
from ...theory.forecast import Forecast
from ...theory.model import ARIMA
from ..fit import fit
from ..result import Fit, Recipe
from .comparison import Comparison
from .selection import select

Forecaster = Fit | ARIMA | Comparison | Callable[..., Any]


class Origin(NamedTuple):
    """A whole series and its regressors, of which a forecaster may see the first ``end`` values of y."""

    y: pd.Series
    regressors: pd.DataFrame | None
    end: int
    h: int
    period: int | None
    level: float
    interval: str


def bare(mean: Any) -> np.ndarray:
    """Point forecasts, with no interval."""
    return np.vstack([mean, np.full((2, len(mean)), np.nan)])


def check_forecaster(model: Any, origin: Origin) -> None:
    """Refuse a forecaster that could work at no origin."""
    if not (isinstance(model, Fit | ARIMA | Comparison) or callable(model)):
        raise _not_a_model(model)
    if isinstance(model, Fit | Comparison):
        _all_rows(model if isinstance(model, Fit) else model.best, origin)
    elif callable(model) and origin.regressors is None and len(required := _parameters(model)[1]) > 1:
        raise InputError(
            f"The function needs a second argument, {required[1]}. Give rolling_origin regressors= to go "
            "there, or wrap it, as in lambda past: ts.fit(past, (0, 1, 1))."
        )


def forecast_from(model: Forecaster, origin: Origin) -> np.ndarray:
    """The rows mean, lower and upper, made from the values before the origin alone."""
    past, x = origin.y.iloc[: origin.end].copy(), None
    made: Any = model.best if isinstance(model, Comparison) else model
    if isinstance(made, Fit):
        made = _refit(made._recipe_(), past, x := _all_rows(made, origin))
    elif not isinstance(made, ARIMA):
        made, x = _call(made, past, origin)
    if isinstance(made, ARIMA):
        made = made.forecast(past, origin.h)
    elif hasattr(made, "forecast"):
        made = _forecast(made, x, origin)
    if not isinstance(made, Forecast | pd.Series | np.ndarray | list | tuple):
        raise _not_a_model(made)
    if isinstance(made, Forecast):
        return np.vstack([made.mean, made.interval(origin.level).T])[:, -origin.h :]
    return bare(made)[:, -origin.h :]


def _not_a_model(model: Any) -> InputError:
    return InputError(
        f"A {type(model).__name__} was given as a model. Pass a fit, an ARIMA, or a function that "
        "returns a fit, such as lambda past: ts.fit(past, (0, 1, 1))."
    )


def _refit(recipe: Recipe, past: pd.Series, x: pd.DataFrame | None) -> Fit:
    (problem, method, long_order), rows = recipe, None if x is None else x.iloc[: len(past)]
    shape = problem.order, problem.seasonal_order, problem.mean
    return fit(past, *shape, method, long_order, rows, problem.fixed, problem.power)


def _all_rows(model: Fit, origin: Origin) -> pd.DataFrame | None:
    """A fit's regressors at every time of the series, from the fit itself if it was given that many."""
    problem, y = model._recipe_().problem, origin.y
    if problem.regressors is None or problem.regressors.index.equals(y.index):
        return problem.regressors
    names, needed = list(problem.regressors), y.notna().to_numpy()
    for table in (problem.given_regressors, problem.regressors):
        with contextlib.suppress(InputError):
            return as_regressors(named_columns(table, names), y.index, None, needed)
    x, used = origin.regressors, problem.regressors[problem.y.notna()]
    if x is not None and (set(names) <= set(x) or len(names) == x.shape[1]):
        x = x[names] if set(names) <= set(x) else x.set_axis(names, axis=1)
        # A function may have changed a column and kept its name, and then these are not its future.
        same = (
            x.loc[used.index]
            if used.index.isin(x.index).all()
            else x[needed & (np.arange(len(y)) < origin.end)]
        )
        if np.array_equal(same.iloc[-len(used) :], used):
            return x
    raise InputError(
        "A fit with regressors needs their future rows. Fit it to the whole series, or give rolling_origin "
        "regressors= with the very columns that are fitted and a row for every time."
    )


def _parameters(function: Callable[..., Any]) -> tuple[list[str], list[str]]:
    """The names of all a function's parameters, and of those that it must be given by position."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions do not say
        return [], []
    required = [p.name for p in found if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    return [p.name for p in found], required


def _call(function: Callable[..., Any], past: pd.Series, origin: Origin) -> tuple[Any, pd.DataFrame | None]:
    """What a function makes of the past, and the regressors that its forecast will need."""
    x, (names, required) = origin.regressors, _parameters(function)
    arguments: list[Any] = [past]
    options: dict[str, Any] = {"period": origin.period} if function is select else {}
    if x is not None and len(required) > 1:
        arguments += [x.iloc[: origin.end].copy(), _future_rows(x, origin, 0)][: len(required) - 1]
    elif x is not None and "regressors" in names:
        options["regressors"] = x.iloc[: origin.end].copy()
    else:
        x = None
    made = function(*arguments, **options)
    made = made.best if isinstance(made, Comparison) else made
    if isinstance(made, Fit):
        # A function that has picked or made columns of its own may have given the fit their future too.
        return made, _all_rows(made, origin)
    if not hasattr(made, "forecast") and np.shape(getattr(made, "lower", made)) != (origin.h,):
        raise _not_a_model(made)
    return made, x


def _future_rows(x: pd.DataFrame, origin: Origin, early: int) -> pd.DataFrame:
    """Rows to the end of the horizon. Where y is missing no forecast is scored, so any values will do."""
    times = slice(origin.end - early, origin.end + origin.h)
    rows = x.iloc[times]
    return rows.mask(rows.isna() & origin.y.iloc[times].isna().to_numpy()[:, None], 0.0)


def _forecast(fitted: Any, x: pd.DataFrame | None, origin: Origin) -> Any:
    def ahead(early: int) -> Any:
        rows = {} if x is None else {"regressors": _future_rows(x, origin, early).reset_index(drop=True)}
        kind = {"interval": origin.interval, "progress": False} if isinstance(fitted, Fit) else {}
        return fitted.forecast(origin.h + early, **rows, **kind)

    # A method that drops the missing values at the end of the past starts its forecasts that much sooner.
    made, before = ahead(0), origin.y.iloc[: origin.end]
    early = int(before.notna().to_numpy()[::-1].argmax())
    times = getattr(made.mean if isinstance(made, Forecast) else made, "index", None)
    return (
        ahead(early) if early and isinstance(times, pd.Index) and times[0] == before.index[-early] else made
    )
