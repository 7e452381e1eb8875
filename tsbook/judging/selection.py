"""Choosing the order automatically."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..display.progress import progress_bar
from ..display.text import Summary
from ..models.arima.cautions import NEAR_THE_CIRCLE, factors
from ..models.arima.fit import Fit, fit, fitted
from ..models.arima.problem import Specification, model_name
from ..models.base import rounding
from ..sample.differencing import plain_differences, seasonal_differences
from ..series.arguments import one_of, whole
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.limits import MAX_DIFFERENCES, MAX_ORDER
from ..series.observations import Observations, observe
from ..series.seasons import as_period
from ..theory.polynomials import difference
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

    The search moves from the best model so far to its neighbours, with P and Q up to 2. A model whose roots
    touch the unit circle is dropped. A series that differencing makes constant is simply continued. Since
    the model is chosen, its forecasts have the empirical interval. Section 9.7.

    Parameters
    ----------
    y : Series or array
    period : int, optional
        By default it comes from the dates. 1 turns the seasonal part off.
    d, seasonal_d : int, optional
        By default they are those of ``differences_needed``, but a second ordinary difference is taken only
        if it also lowers the variance.
    transform, regressors
        As for ``fit``.
    criterion : {"aicc", "aic", "bic"}
    max_order : int
        The largest p, and the largest q.
    progress : bool
        Whether to show a bar if the search takes more than a few seconds.
    stepwise : bool
        False tries every order within the bounds.

    Returns
    -------
    Selection

    Examples
    --------
    >>> ts.select(ts.load("airline"), transform="log").best.name
    'ARIMA(0,1,1)(0,1,1)[12]'
    """
    period = as_period(as_series(y, least=1, missing=True, constant=True).index, period)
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
    least = max(4, (d or 0) + period * (seasonal_d or 0) + spare)
    data = observe(y, period, transform, regressors, least=least, constant=True)
    if seasonal_d and data.period == 1:
        raise InputError("A seasonal difference needs a period: pass period=12 for monthly data.")
    z = _less_regression(data)
    for view in [data] if seasonal_d else [data.without_season(), data]:
        if exact := _exact_differences(_less_regression(view), view.period, d, seasonal_d, rounding(data.z)):
            search = _Search(view, *exact, criterion)
            search.try_all(Candidate(0, 0, 0, 0, True), progress)
            return search.result()
    search = _Search(data, *_differences(z, data.period, d, seasonal_d), criterion)
    seasonal_most = 2 if 1 < data.period <= 24 else int(data.period > 1)
    run = search.climb if stepwise else search.try_all
    run(Candidate(most, most, seasonal_most, seasonal_most, search.d + search.D <= 1), progress)
    return search.result()


def _less_regression(data: Observations) -> np.ndarray:
    if not data.names:
        return data.z
    design, seen = np.column_stack([np.ones(len(data.z)), data.x]), ~np.isnan(data.z)
    return data.z - design @ np.linalg.lstsq(design[seen], data.z[seen])[0]


def _exact_differences(
    z: np.ndarray, period: int, d: int | None, seasonal_d: int | None, least: float
) -> tuple[int, int] | None:
    """The fewest differences that leave a constant, to within the rounding ``least``, if any do."""
    plain = range(MAX_DIFFERENCES + 1) if d is None else [d]
    seasonal = range(3 if period > 1 else 1) if seasonal_d is None else [seasonal_d]
    for d, D in sorted(product(plain, seasonal), key=lambda pair: pair[0] + period * pair[1]):
        w = difference(z, d, D, period) if len(z) > d + period * D else z[:0]
        w = w[~np.isnan(w)]
        if len(w) >= 3 and np.ptp(w) <= least:
            return d, D
    return None


def _differences(z: np.ndarray, period: int, d: int | None, seasonal_d: int | None) -> tuple[int, int]:
    D = seasonal_differences(z, period)[1] if seasonal_d is None else seasonal_d
    if d is not None:
        return d, D
    w = difference(z, 0, D, period)
    d = plain_differences(w, w)[1] if np.isfinite(w).any() else 0
    # A needless second difference extrapolates the latest slope for ever, which is the costlier mistake.
    if d == 2 and np.nanvar(np.diff(w, 2)) >= np.nanvar(np.diff(w)):
        d = 1
    return d, D


@dataclass
class _Search:
    data: Observations
    d: int
    D: int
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
        with progress_bar("Fitted", "models", len(grid), progress) as tick:
            for p, q, P, Q, mean in grid:
                self._try(Candidate(p, q, P, Q, bool(mean)))
                tick()

    def climb(self, most: Candidate, progress: bool) -> None:
        seasonal = int(self.data.period > 1)
        pending = [
            Candidate(p, q, P * seasonal, Q * seasonal, most.mean)
            for p, q, P, Q in ((0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 1))
        ]
        best = None
        with progress_bar("Fitted", "models", shown=progress) as tick:
            while True:
                for candidate in pending:
                    new = candidate not in self.fits and candidate not in self.dropped
                    if new and all(0 <= value <= top for value, top in zip(candidate, most, strict=True)):
                        self._try(candidate)
                        tick()
                if most.mean and self.fits.keys() <= self.dropped.keys():
                    # The regressors may add up to a constant, or leave too few values for a mean.
                    self._try(Candidate(0, 0, 0, 0, False))
                if (leader := self._leader()) == best:
                    return
                best, pending = leader, list(_neighbours(leader))

    def _specification(self, candidate: Candidate) -> Specification:
        p, q, P, Q, mean = candidate
        return Specification((p, self.d, q), (P, self.D, Q), mean)

    def _try(self, candidate: Candidate) -> None:
        try:
            # The further starts find maxima at the unit circle, which would be dropped in any case.
            result = fitted(self._specification(candidate), self.data, every_start=False)
        except InputError as error:
            self.dropped[candidate] = str(error)
            return
        self.fits[candidate] = result
        if not result.converged:
            self.dropped[candidate] = "the search for the maximum did not converge"
        elif not np.isfinite(getattr(result, self.criterion)) and not result.problem.exact:
            self.dropped[candidate] = "too few observations for so many coefficients"
        for name, roots in factors(result.model).items():
            if (np.abs(roots) > NEAR_THE_CIRCLE).any():
                self.dropped[candidate] = f"{name} root near the unit circle"

    def _leader(self) -> Candidate:
        kept = [candidate for candidate in self.fits if candidate not in self.dropped]
        if not kept:
            raise InputError(f"No model could be fitted: {next(iter(self.dropped.values()))}")
        return min(
            kept,
            key=lambda each: (not self.fits[each].problem.exact, getattr(self.fits[each], self.criterion)),
        )

    def result(self) -> Selection:
        best, label = self.fits[self._leader()], CRITERIA[self.criterion]
        table = criteria_table({fit.name: fit for fit in self.fits.values()}, self.criterion)
        table["delta"] = table[self.criterion] - getattr(best, self.criterion)
        table["note"] = f"larger {label}"
        table.loc[best.name, "note"] = "chosen"
        for candidate, why in self.dropped.items():
            order, seasonal, *_ = self._specification(candidate)
            unfitted = model_name(order, (*seasonal, self.data.period))
            name = self.fits[candidate].name if candidate in self.fits else unfitted
            table.loc[name, ["delta", "note"]] = np.nan, why
        differences = f"d = {self.d}" + (f" and D = {self.D}" if self.data.period > 1 else "")
        reason = f"All {len(table)} candidates have {differences}, so that their {label} can be compared."
        data = self.data if best.model.period > 1 else self.data.without_season()
        best = replace(best, data=data, usual_interval="empirical")
        return Selection(best, table.sort_values("delta", kind="stable"), self.criterion, reason)


def _neighbours(centre: Candidate) -> Iterator[Candidate]:
    p, q, P, Q, mean = centre
    for a, b in ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (-1, -1), (1, 1)):
        yield Candidate(p + a, q + b, P, Q, mean)
        yield Candidate(p, q, P + a, Q + b, mean)
    yield Candidate(p, q, P, Q, not mean)


def ar_order(y: SeriesLike, max_order: int = 12, method: str = "yule-walker") -> Comparison:
    """Rank the autoregressions of order 0 to ``max_order`` by AICc, after subtracting the sample mean.

    Section 6.3, equation (6.4).

    Parameters
    ----------
    y : Series or array
    max_order : int
    method : str
        Any that ``fit`` takes. The likelihood is the exact one at that method's estimates.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> ts.ar_order(ts.load("lake_huron")).best.model.order
    (2, 0, 0)
    """
    series = as_series(y, least=3, missing=True)
    most = min(whole(max_order, "max_order", 0, MAX_ORDER), (series.count() - 2) // 2)
    return compare(
        {f"AR({p})": fit(series, (p, 0, 0), mean="sample", method=method) for p in range(most + 1)}
    )
