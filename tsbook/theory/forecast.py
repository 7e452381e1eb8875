"""Forecasts and their intervals.

Every interval is mean + c se, with one multiplier c for each end. Kinds of interval differ only in c.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..display import charts
from ..display.plots import Axes
from ..display.text import Latex, Result, Summary, decimals_for, rounded
from ..series.arguments import as_level, reals, whole
from ..series.calendar import future
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_HORIZON
from ..series.transform import undo_box_cox
from .conditional import ahead
from .explain import Stage, Working, explain
from .parameters import Parameters

MOST_LEVELS = 9  # in a fan

# From a level to the multipliers of se at the lower and upper ends: two numbers, or two for each step.
Multipliers = Callable[[float], Any]


def normal(level: float) -> tuple[float, float]:
    quantile = special.ndtri((1 + level) / 2)
    return -quantile, quantile


def student(degrees_of_freedom: float, scale: np.ndarray | float, level: float) -> tuple[Any, Any]:
    quantile = scale * special.stdtrit(degrees_of_freedom, (1 + level) / 2)
    return -quantile, quantile


def sampled(errors: np.ndarray, level: float) -> np.ndarray:
    """The quantiles of simulated errors, which have a row for each step and are already divided by se."""
    return np.quantile(errors, [(1 - level) / 2, (1 + level) / 2], axis=1)


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """Forecasts that continue a series, with standard errors and intervals, in the data's units.

    After a log or Box-Cox transform, ``transformed`` is the forecast on the model's scale. ``lower`` and
    ``upper`` are its limits transformed back, ``mean`` is the median unless the bias was adjusted, and
    ``se`` is the delta-method approximation. With regressors, ``errors`` is the forecast of the ARIMA errors.

    ``kind`` and ``note`` say how the intervals were made. Whatever the kind, ``se`` is the model's own
    standard error. ``model`` is None where the forecast did not come from an ARIMA model. Section 4.4.

    >>> forecast = ts.ARIMA(phi=[0.5], mean=10).forecast([11, 14], 3)
    >>> forecast.mean.round(6).tolist()
    [12.0, 11.0, 10.5]
    """

    history: pd.Series
    mean: pd.Series
    se: pd.Series
    lower: pd.Series
    upper: pd.Series
    level: float
    model: Parameters | None
    errors: Forecast | None = None
    transformed: Forecast | None = None
    power: float | None = None
    # The last shocks, where the forecast took them from a recursion and not from the exact predictor.
    _shocks: np.ndarray | None = None
    kind: str = "plug-in"
    note: str = ""
    _multipliers: Multipliers = normal

    @property
    def table(self) -> pd.DataFrame:
        """The columns mean, se, lower and upper."""
        return pd.DataFrame({"mean": self.mean, "se": self.se, "lower": self.lower, "upper": self.upper})

    def interval(self, level: float | None = None) -> pd.DataFrame:
        """The columns lower and upper of the same kind of interval at another ``level``.

        >>> ts.ARIMA(phi=[0.5]).forecast([4], 1).interval(0.8).round(2)
           lower  upper
        1   0.72   3.28
        """
        if level is None or (level := as_level(level)) == self.level:
            return self.table[["lower", "upper"]]
        if self.transformed is not None and self.power is not None:
            return self.transformed.interval(level).apply(undo_box_cox, power=self.power)
        below, above = self._multipliers(level)
        return pd.DataFrame({"lower": self.mean + below * self.se, "upper": self.mean + above * self.se})

    def explain(self, steps: int = 3) -> Latex:
        """The arithmetic behind the first forecasts and standard errors, with the numbers put in.

        Each line has enough digits to give its result on a calculator. Section 4.5.
        """
        if self.model is None:
            raise InputError(
                "Only an ARIMA model's forecast has this arithmetic; for the numbers, see .table."
            )
        scaled = self.transformed or self
        core = scaled.errors or scaled
        later = _stage(scaled) if scaled.errors else None, _stage(self) if self.transformed else None
        working = Working(self.model, core.history.to_numpy(), self._shocks, _stage(core), *later, self.power)
        return explain(working, min(whole(steps, "steps", 1), len(self.mean)))

    def plot(
        self, ax: Axes | None = None, *, last: int | None = None, levels: Sequence[float] | None = None
    ) -> Axes:
        """Draw the forecast after the ``last`` observations: by default 5 for each step ahead, or 60 if more.

        Several ``levels``, such as ``[0.5, 0.8, 0.95]``, make a fan.
        """
        last = max(60, 5 * len(self.mean)) if last is None else whole(last, "last", 1)
        chosen = (
            [self.level] if levels is None else sorted(set(map(as_level, reals(levels, "levels").tolist())))
        )
        whole(len(chosen), "The number of levels", 1, MOST_LEVELS)
        label = self._name(chosen) + "s" * (len(chosen) > 1)
        return charts.fan(ax, self.history.iloc[-last:], self.mean, list(map(self.interval, chosen)), label)

    def _name(self, levels: Sequence[float]) -> str:
        kind = "" if self.kind == "plug-in" else f" {self.kind}"
        return ", ".join(f"{100 * level:g}%" for level in levels) + f"{kind} interval"

    def _summary(self) -> Summary:
        table = self.table.map(rounded, decimals=_stage(self).decimals)
        return Summary(f"Forecasts with {self._name([self.level])}s", table, [self.note] if self.note else [])


def predict(model: Parameters, y: SeriesLike, h: int, level: float) -> Forecast:
    h = as_horizon(h)
    history = as_series(y, least=1, missing=True, constant=True)
    mean, se = ahead(model, history.to_numpy(), h)
    if not np.isfinite([mean, se]).all():
        raise InputError(
            f"The forecasts of this explosive model overflow before step {h}; ask for fewer steps."
        )
    return with_intervals(history, mean, se, level, model)


def as_horizon(h: int) -> int:
    return whole(h, "The horizon h", 1, MAX_HORIZON)


def with_intervals(
    history: pd.Series,
    mean: np.ndarray,
    se: np.ndarray,
    level: float,
    model: Parameters | None = None,
    kind: str = "plug-in",
    multipliers: Multipliers = normal,
    note: str = "",
) -> Forecast:
    """Put forecasts on the times that follow ``history``, by default with Gaussian intervals.

    Section 4.4, equation (4.8).
    """
    level, index = as_level(level), future(history.index, len(mean))
    below, above = multipliers(level)
    columns = {"mean": mean, "se": se, "lower": mean + below * se, "upper": mean + above * se}
    centre, spread, lower, upper = (pd.Series(values, index, name=name) for name, values in columns.items())
    return Forecast(
        history, centre, spread, lower, upper, level, model, kind=kind, note=note, _multipliers=multipliers
    )


def _stage(forecast: Forecast) -> Stage:
    """The numbers are printed as far as the fourth digit of the first standard error."""
    mean, se = forecast.mean.to_numpy(), forecast.se.to_numpy()
    return Stage(mean, se, decimals_for(se[0]) if np.isfinite(se[0]) else 0)
