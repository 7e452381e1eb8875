"""Choosing the order automatically."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...display.progress import progress_bar
from ...display.text import Summary
from ...sample.differencing import differences_needed
from ...series.alignment import as_table, with_regressors
from ...series.arguments import one_of, whole
from ...series.check import SeriesLike, as_series
from ...series.errors import InputError
from ...series.limits import MAX_ORDER
from ...series.seasons import as_period
from ...series.summer_time import check_daily_season
from ...series.transform import as_power, box_cox
from ...theory.polynomials import difference
from ..cautions import NEAR_THE_CIRCLE, factors
from ..estimators.maximum_likelihood import maximum_likelihood
from ..fit import assemble, fit
from ..problem import Problem, model_name
from ..result import Fit
from .comparison import CRITERIA, Comparison, compare, criteria_table

MOST_CANDIDATES = 2_000  # in a search that is not stepwise


class Candidate(NamedTuple):
    p: int
    q: int
    P: int
    Q: int
    mean: bool


@dataclass(frozen=True, eq=False, repr=False)
class Selection(Comparison):
    """The ``best`` fit, and a ``table`` of every candidate whose ``note`` says why it was not chosen.

    Section 9.7.
    """

    reason: str

    def _summary(self) -> Summary:
        table = self._printed()[[self.criterion, "delta", "note"]]
        return Summary(f"Chosen: {self.best.name}", table, [self.reason])


def select(
    y: SeriesLike,
    period: int | None = None,
    *,
    d: int | None = None,
    seasonal_d: int | None = None,
    transform: str | float | None = None,
    regressors: pd.DataFrame | None = None,
    criterion: str = "aicc",
    max_order: int = 3,
    progress: bool = True,
    stepwise: bool = True,
) -> Selection:
    """Choose the differences, and then search for the ARMA orders with the smallest criterion.

    ``period`` comes from the dates unless it is given; 1 turns the seasonal part off. ``d`` and
    ``seasonal_d`` come from ``differences_needed``, but a second ordinary difference is taken only if it
    also lowers the variance. The search moves from the best model so far to its neighbours, with p and q
    up to ``max_order`` and P and Q up to 2. With ``stepwise=False`` it tries every order within those
    bounds. A model whose roots touch the unit circle is dropped. A search that lasts more than a few seconds
    shows its ``progress``. Section 9.7.

    >>> ts.select(ts.load("airline"), transform="log").best.name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    series, power = as_series(y, least=1, missing=True, constant=True), as_power(transform)
    period = as_period(series.index, period)
    criterion, most = (
        one_of(criterion, "criterion", list(CRITERIA)),
        whole(max_order, "max_order", 0, MAX_ORDER),
    )
    progress = one_of(progress, "progress", [True, False])
    stepwise = one_of(stepwise, "stepwise", [True, False])
    d = None if d is None else whole(d, "d", 0, 2)
    seasonal_d = None if seasonal_d is None else whole(seasonal_d, "seasonal_d", 0, 2)
    # Choosing d takes three values after the differences that are given, and so does the AICc of white noise.
    spare = 3 if d is None or criterion == "aicc" else 1
    series = as_series(y, least=max(4, (d or 0) + period * (seasonal_d or 0) + spare), missing=True)
    table = None
    if regressors is not None:
        regressors = as_table(regressors).copy()
        series, table = with_regressors(series, regressors, y)
    z = series if power is None else box_cox(series, power)
    d, D = _differences(z if table is None else _less_regression(z, table), period, d, seasonal_d)
    seasonal_most = 2 if 1 < period <= 24 else int(period > 1)
    search = _Search(series, d, D, period, table, regressors, power, criterion)
    run = search.climb if stepwise else search.try_all
    run(Candidate(most, most, seasonal_most, seasonal_most, d + D <= 1), progress)
    return search.result()


def _less_regression(z: pd.Series, regressors: pd.DataFrame) -> pd.Series:
    design, seen = np.column_stack([np.ones(len(z)), regressors]), z.notna().to_numpy()
    return z - design @ np.linalg.lstsq(design[seen], z[seen])[0]


def _differences(z: pd.Series, period: int, d: int | None, seasonal_d: int | None) -> tuple[int, int]:
    if seasonal_d is None:
        D = differences_needed(z, period).seasonal_d
    else:
        D = seasonal_d
        check_daily_season(z.index, period)  # as differences_needed would
        if D and period == 1:
            raise InputError("A seasonal difference needs a period: pass period=12 for monthly data.")
    if d is not None:
        return d, D
    w = difference(z.to_numpy(), 0, D, period)
    d = differences_needed(w, 1).d
    # A needless second difference extrapolates the latest slope for ever, which is the costlier mistake.
    if d == 2 and np.nanvar(np.diff(w, 2)) >= np.nanvar(np.diff(w)):
        d = 1
    return d, D


@dataclass
class _Search:
    y: pd.Series
    d: int
    D: int
    period: int
    regressors: pd.DataFrame | None  # a row for each time of y
    given_regressors: pd.DataFrame | None  # which may run on past it
    power: float | None
    criterion: str
    fits: dict[Candidate, Fit] = field(default_factory=dict)
    dropped: dict[Candidate, str] = field(default_factory=dict)

    def try_all(self, most: Candidate, progress: bool) -> None:
        grid = list(product(*(range(top + 1) for top in most)))
        if len(grid) > MOST_CANDIDATES:
            raise InputError(
                f"These bounds hold {len(grid):,} models, and the limit is {MOST_CANDIDATES:,}. "
                "Lower max_order, or use stepwise=True."
            )
        with progress_bar("Fitted", "models", len(grid), progress) as bar:
            for p, q, P, Q, mean in grid:
                self._try(Candidate(p, q, P, Q, bool(mean)))
                bar.update()

    def climb(self, most: Candidate, progress: bool) -> None:
        seasonal = int(self.period > 1)
        pending = [
            Candidate(p, q, P * seasonal, Q * seasonal, most.mean)
            for p, q, P, Q in ((0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 1))
        ]
        best = None
        with progress_bar("Fitted", "models", shown=progress) as bar:
            while True:
                for candidate in pending:
                    new = candidate not in self.fits and candidate not in self.dropped
                    if new and all(0 <= value <= top for value, top in zip(candidate, most, strict=True)):
                        self._try(candidate)
                        bar.update()
                if most.mean and self.fits.keys() <= self.dropped.keys():
                    # The regressors may add up to a constant, or leave too few values for a mean.
                    self._try(Candidate(0, 0, 0, 0, False))
                if (leader := self._leader()) == best:
                    return
                best, pending = leader, list(_neighbours(leader))

    def _orders(self, candidate: Candidate) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return (candidate.p, self.d, candidate.q), (candidate.P, self.D, candidate.Q, self.period)

    def _try(self, candidate: Candidate) -> None:
        try:
            problem = Problem(
                self.y, *self._orders(candidate), candidate.mean, self.regressors, None, self.power
            )
            problem.given_regressors = self.given_regressors
            # The further starts find maxima at the unit circle, which would be dropped in any case.
            result = assemble(problem, maximum_likelihood(problem, every_start=False), "ml")
        except InputError as error:
            self.dropped[candidate] = str(error)
            return
        self.fits[candidate] = result
        if not result.converged:
            self.dropped[candidate] = "the search for the maximum did not converge"
        elif not np.isfinite(getattr(result, self.criterion)):
            self.dropped[candidate] = "too few observations for so many coefficients"
        for name, roots in factors(result.model).items():
            if (np.abs(roots) > NEAR_THE_CIRCLE).any():
                self.dropped[candidate] = f"{name} root near the unit circle"

    def _leader(self) -> Candidate:
        kept = [candidate for candidate in self.fits if candidate not in self.dropped]
        if not kept:
            raise InputError(f"No model could be fitted: {next(iter(self.dropped.values()))}")
        return min(kept, key=lambda candidate: getattr(self.fits[candidate], self.criterion))

    def result(self) -> Selection:
        best, label = self.fits[self._leader()], CRITERIA[self.criterion]
        table = criteria_table({fit.name: fit for fit in self.fits.values()}, self.criterion)
        table["delta"] = table[self.criterion] - getattr(best, self.criterion)
        table["note"] = f"larger {label}"
        table.loc[best.name, "note"] = "chosen"
        for candidate, why in self.dropped.items():
            name = (
                self.fits[candidate].name if candidate in self.fits else model_name(*self._orders(candidate))
            )
            table.loc[name, ["delta", "note"]] = np.nan, why
        differences = f"d = {self.d}" + (f" and D = {self.D}" if self.period > 1 else "")
        reason = f"All {len(table)} candidates have {differences}, so that their {label} can be compared."
        return Selection(best, table.sort_values("delta", kind="stable"), self.criterion, reason)


def _neighbours(centre: Candidate) -> Iterator[Candidate]:
    p, q, P, Q, mean = centre
    for a, b in ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (-1, -1), (1, 1)):
        yield Candidate(p + a, q + b, P, Q, mean)
        yield Candidate(p, q, P + a, Q + b, mean)
    yield Candidate(p, q, P, Q, not mean)


def ar_order(y: SeriesLike, max_order: int = 12, method: str = "yule-walker") -> Comparison:
    """Rank the autoregressions of order 0 to ``max_order`` by AICc, after subtracting the sample mean.

    ``method`` is any that ``fit`` takes. The likelihood is the exact one at that method's estimates.
    Section 6.3, equation (6.4).

    >>> ts.ar_order(ts.load("lake_huron")).best.model.order
    (2, 0, 0)
    """
    series = as_series(y, least=3, missing=True)
    most = min(whole(max_order, "max_order", 0, MAX_ORDER), (series.count() - 2) // 2)
    return compare(
        {f"AR({p})": fit(series, (p, 0, 0), mean="sample", method=method) for p in range(most + 1)}
    )
