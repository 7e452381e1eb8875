"""A forecast, from whatever model: its dates, its intervals, and the way back from a transform."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..display import charts
from ..display.plots import Axes
from ..display.text import Latex, Result, Summary, decimals_for, rounded
from ..series.arguments import as_level, reals, whole
from ..series.check import SeriesLike
from ..series.errors import InputError
from ..series.observations import Future
from ..series.transform import undo_box_cox
from .intervals import Multipliers, normal
from .scores import score

MOST_LEVELS = 9  # in a fan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Forecast(Result):
    """Forecasts that continue a series, with standard errors and intervals, in the data's units.

    Section 4.4.

    Attributes
    ----------
    mean, se : Series
        The forecasts, and the model's own standard errors, whatever the kind of interval. After a transform,
        ``mean`` is the median unless the bias was adjusted, and ``se`` is the delta-method approximation.
    level : float
        The share of values that the interval from ``lower`` to ``upper`` is meant to hold.
    kind, note : str
        How the interval was made: "plug-in", "bootstrap" or "empirical", and any more to be said.
    history : Series
        The series that was forecast.
    model : ARIMA or None
        The ARIMA model behind the forecast, if there is one.
    transformed : Forecast or None
        After a log or a Box-Cox ``power``, the forecast on the model's scale.
    regression_errors : Forecast or None
        With regressors, the forecast of what they leave.

    Examples
    --------
    >>> forecast = ts.ARIMA(phi=[0.5], mean=10).forecast([11, 14], 3)
    >>> forecast.mean.round(6).tolist()
    [12.0, 11.0, 10.5]
    """

    mean: pd.Series
    se: pd.Series
    level: float
    kind: str
    note: str
    history: pd.Series
    model: Any = None
    transformed: Forecast | None = None
    power: float | None = None
    regression_errors: Forecast | None = None
    _limits: Callable[[float], np.ndarray]  # from a level to the rows of lower and upper limits
    _explain: Callable[[Forecast, int], Latex] | None = None

    @cached_property
    def _ends(self) -> pd.DataFrame:
        return self.interval()

    @cached_property
    def lower(self) -> pd.Series:
        """The lower end of the interval."""
        return self._ends["lower"]

    @cached_property
    def upper(self) -> pd.Series:
        """The upper end of the interval."""
        return self._ends["upper"]

    @property
    def table(self) -> pd.DataFrame:
        """The columns mean, se, lower and upper."""
        return pd.DataFrame({"mean": self.mean, "se": self.se, "lower": self.lower, "upper": self.upper})

    def interval(self, level: float | None = None) -> pd.DataFrame:
        """The same kind of interval at another level, with no model fitted again.

        Parameters
        ----------
        level : float, optional
            Between 0 and 1. By default it is the forecast's own.

        Returns
        -------
        DataFrame
            The columns lower and upper.

        Examples
        --------
        >>> ts.ARIMA(phi=[0.5]).forecast([4], 1).interval(0.8).round(2)
           lower  upper
        1   0.72   3.28
        """
        limits = self._limits(self.level if level is None else as_level(level))
        return pd.DataFrame(limits.T, self.mean.index, ["lower", "upper"])

    def score(self, actual: SeriesLike, period: int | None = None) -> pd.Series:
        """Score the forecast against what happened. Section 5.9.

        Parameters
        ----------
        actual : Series or array
            A Series is matched by date, and values without dates are taken in turn.
        period : int, optional
            The season of MASE's naive forecast. By default it comes from the dates.

        Returns
        -------
        Series
            ``rmse``, ``mae``, ``mase``, ``coverage`` and ``interval_score``, which ``ts.score`` defines.

        Examples
        --------
        >>> y = ts.load("airline")
        >>> forecast = ts.fit(y[:-12], (0, 1, 1), (0, 1, 1, 12), transform="log").forecast(12)
        >>> forecast.score(y)[["mae", "mase"]].round(1).tolist()
        [13.3, 0.4]
        """
        return score(self.table, actual, self.level, past=self.history, period=period)

    def explain(self, steps: int = 3) -> Latex:
        """The arithmetic behind the first forecasts and standard errors, with the numbers put in.

        Each line has enough digits to give its result on a calculator. Section 4.5.

        Parameters
        ----------
        steps : int
            How many forecasts to work through.

        Returns
        -------
        str
            LaTeX, which a notebook typesets.
        """
        if self._explain is None:
            raise InputError(
                "Only an ARIMA model's forecast has this arithmetic; for the numbers, see .table."
            )
        return self._explain(self, min(whole(steps, "steps", 1), len(self.mean)))

    def plot(
        self, ax: Axes | None = None, *, last: int | None = None, levels: Sequence[float] | None = None
    ) -> Axes:
        """Draw the forecast and its interval after the end of the series.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default, on a new figure.
        last : int, optional
            How many observations to show. By default 5 for each step ahead, or 60 if that is more.
        levels : list of float, optional
            Several, such as ``[0.5, 0.8, 0.95]``, make a fan.

        Returns
        -------
        Axes
        """
        last = max(60, 5 * len(self.mean)) if last is None else whole(last, "last", 1)
        chosen = (
            [self.level] if levels is None else sorted(set(map(as_level, reals(levels, "levels").tolist())))
        )
        whole(len(chosen), "The number of levels", 1, MOST_LEVELS)
        kind = "" if self.kind == "plug-in" else f" {self.kind}"
        label = (
            ", ".join(f"{100 * level:g}%" for level in chosen) + f"{kind} interval" + "s" * (len(chosen) > 1)
        )
        empty = int(self.history.notna().to_numpy()[::-1].argmax())
        shown = self.history.iloc[-last - empty :]
        return charts.fan(ax, shown, self.mean, list(map(self.interval, chosen)), label)

    def _summary(self) -> Summary:
        table = self.table.map(rounded, decimals=printed_decimals(self))
        title = f"Forecasts with {100 * self.level:g}% {self.kind} intervals"
        return Summary(title, table, [self.note] if self.note else [])


def printed_decimals(forecast: Forecast) -> int:
    """As far as the fourth digit of the first standard error, or the sixth of a forecast that is exact."""
    se, size = forecast.se.iloc[0], abs(forecast.mean.iloc[0])
    return decimals_for(0.01 * size if se < 1e-10 * size else se) if np.isfinite(se) else 0


def dated_forecast(
    history: pd.Series,
    future: Future,
    mean: np.ndarray,
    se: np.ndarray,
    level: float,
    kind: str = "plug-in",
    multipliers: Multipliers = normal,
    note: str = "",
) -> Forecast:
    """Put forecasts for 1, 2, ... steps past the last value on their times. Section 4.4, equation (4.8)."""
    if not np.isfinite([mean, se]).all():
        raise InputError(
            f"The forecasts of this explosive model overflow before step {len(mean)}; ask for fewer steps."
        )
    rows = future.steps - 1
    return Forecast(
        mean=pd.Series(mean[rows], future.times, name="mean"),
        se=pd.Series(se[rows], future.times, name="se"),
        level=as_level(level),
        kind=kind,
        note=note,
        history=history,
        _limits=partial(_either_side, mean, se, multipliers, rows),
    )


def _either_side(
    mean: np.ndarray, se: np.ndarray, multipliers: Multipliers, rows: np.ndarray, level: float
) -> np.ndarray:
    return np.array([mean + c * se for c in multipliers(level)])[:, rows]


def add_regression(errors: Forecast, effect: np.ndarray, history: pd.Series) -> Forecast:
    """The forecast of a regression's errors, moved by the regressors' known ``effect``. Section 7.8."""
    limits = partial(_moved, errors, effect)
    return replace(
        errors, mean=errors.mean + effect, history=history, regression_errors=errors, _limits=limits
    )


def _moved(forecast: Forecast, by: np.ndarray, level: float) -> np.ndarray:
    return forecast.interval(level).to_numpy().T + by


def transform_back(scaled: Forecast, y: pd.Series, power: float, bias_adjust: bool) -> Forecast:
    """The limits and the median carry over through an increasing function. The mean does not.

    Section 5.8, equation (5.10).
    """
    median = undo_box_cox(scaled.mean, power)
    with np.errstate(all="ignore"):
        spread = scaled.se / median**power  # the standard error as a share of the median
        ratio = np.exp(spread**2 / 2) if power == 0 else 1 + (1 - power) * spread**2 / 2
        mean, se = median * ratio if bias_adjust else median, scaled.se * median ** (1 - power)
    if bias_adjust and power > 0 and (zero := median == 0).any():
        # There is no series about a median of zero, so average over a fine grid of quantiles instead.
        grid = special.ndtri((np.arange(1000) + 0.5) / 1000)
        mean[zero] = undo_box_cox(np.outer(grid, scaled.se[zero]) + scaled.mean[zero].to_numpy(), power).mean(
            0
        )
    return replace(
        scaled,
        mean=mean.rename("mean"),
        se=se.rename("se"),
        history=y,
        transformed=scaled,
        power=power,
        regression_errors=None,
        _limits=partial(_undone, scaled, power),
    )


def _undone(scaled: Forecast, power: float, level: float) -> np.ndarray:
    return undo_box_cox(scaled.interval(level).to_numpy().T, power)
