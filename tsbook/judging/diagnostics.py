"""Whether a fit's residuals, or any series, could be white noise."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..display import evidence, plots
from ..display.plots import Axes
from ..display.text import Result, Summary, p_value
from ..models.base import FittedModel, fits_exactly
from ..sample import randomness
from ..sample.correlation import acf
from ..sample.unit_roots import standardised
from ..series.arguments import whole
from ..series.calendar import label
from ..series.check import as_series
from ..series.errors import InputError
from ..series.holidays import trimmed
from ..series.lags import ByLag, by_lag
from ..series.plot import as_panels
from ..series.seasons import season_length

SIZE = 0.05
GROSS = 5  # robust standard deviations
RULING = 0.15  # three gross values with this share of the sum of squares rule the tests
# What a rejection points to. Box-Pierce is left out, as it asks what Ljung-Box asks.
FINDINGS = {
    "mcleod_li": "spells of large and small values (McLeod-Li)",
    "turning_points": "too few or too many turns (turning points)",
    "difference_sign": "unequal numbers of rises and falls (difference-sign)",
    "rank": "a trend (rank)",
    "runs": "runs too long or too short (runs)",
    "von_neumann": "correlation between neighbours (von Neumann)",
    "jarque_bera": "skewness or tails that are not normal (Jarque-Bera)",
}


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics(Result):
    """Checks of ``residuals`` up to lag ``lags``. Each is worked out when it is first asked for.

    ``standardised`` holds a model's residuals over their standard deviation, or a series' z-scores.
    Section 8.8.
    """

    residuals: pd.Series
    standardised: pd.Series
    lags: int
    arma_count: int

    @cached_property
    def table(self) -> pd.DataFrame:
        """The statistic, df and p_value of each of the nine tests. Tied values are ordered at random."""
        return randomness.all_tests(self.standardised.to_numpy(), self.lags, self.arma_count)

    @cached_property
    def ljung_box(self) -> pd.DataFrame:
        """The statistic, df and p_value of the Ljung-Box test at each lag that leaves a degree of freedom.

        Section 8.3.
        """
        q = randomness.ljung_box_sums(self.standardised.to_numpy(), self.lags)[self.arma_count :]
        df = np.arange(1, len(q) + 1)
        lags = pd.RangeIndex(self.arma_count + 1, self.lags + 1, name="lag")
        return pd.DataFrame({"statistic": q, "df": df, "p_value": special.chdtrc(df, q)}, lags)

    @cached_property
    def acf(self) -> ByLag:
        """The residuals' sample ACF."""
        return acf(self.standardised, self.lags)

    @cached_property
    def ar_order(self) -> int:
        """The order, up to 10 log10(n), of the Yule-Walker AR with the least AICc. It should be 0."""
        return randomness.least_aicc_order(self.standardised.dropna().to_numpy())

    @property
    def verdict(self) -> str:
        """What the tests say at the 5% level, in words."""
        return " ".join(self._sentences())

    @cached_property
    def gross(self) -> pd.Series:
        """The standardised values that lie over 5 robust standard deviations out, the largest first.

        Section 16.2.
        """
        z = self.standardised - self.standardised.median()
        z = z / randomness.robust_sigma(z.to_numpy())
        return z[z.abs() > GROSS].sort_values(key=np.abs, ascending=False)

    def _sentences(self) -> list[str]:
        """The most likely cause comes first. A few gross values can make almost any of the tests reject."""
        if self.gross.empty:
            return self._tests()
        times = ", ".join(map(label, self.gross.index[:3])) + f" and {len(self.gross) - 3} more" * (
            len(self.gross) > 3
        )
        squares = self.standardised**2
        share = squares[self.gross.index[:3]].sum() / squares.sum()
        if share < RULING or len(self.gross) > max(5, squares.count() / 20):  # so many are a heavy tail
            return [*self._tests(), f"The values furthest out are at {times}."]
        return [
            f"The most likely trouble is an outlier. The largest values, at {times}, are up to "
            f"{abs(self.gross.iloc[0]):.0f} robust standard deviations out.",
            "Find the cause, and see ts.outliers, before trusting the estimates or the tests.",
        ]

    def _tests(self) -> list[str]:
        p = self.table["p_value"]
        evidence = f"up to lag {self.lags} (Ljung-Box p-value {p_value(p['ljung_box'])})"
        if p["ljung_box"] < SIZE:
            sentences = [
                f"Not white noise: there is correlation {evidence}.",
                "Model it first, guided by the ACF: it can upset the other tests too.",
            ]
            if p["mcleod_li"] < p["ljung_box"]:
                sentences.append(
                    "Treat this with caution: the squares are more correlated still (McLeod-Li), and a "
                    "changing spread can itself make Ljung-Box reject. A transform may help."
                )
            return sentences
        found = [name for name in FINDINGS if p[name] < SIZE]
        sentences = [f"Consistent with white noise: no correlation is found {evidence}."]
        sentences += [f"There is a sign of {FINDINGS[name]}." for name in found]
        if not found:
            sentences.append("No test of trend, runs, spread or normality rejects.")
        elif p[found].min() > SIZE / len(FINDINGS):
            sentences.append("With so many tests, that much could be chance.")
        elif {"mcleod_li", "jarque_bera"} & set(found):
            sentences.append("Treat normal forecast intervals with caution.")
        return sentences

    def plot(self, axes: Sequence[Axes] | None = None, *, histogram: bool = False) -> Sequence[Axes]:
        """Draw the standardised residuals, their ACF, a normal Q-Q plot and Ljung-Box p-values by lag.

        ``histogram`` adds a fifth panel. Returns the panels in that order. Section 8.2.
        """
        axes = _panels(histogram) if axes is None else as_panels(axes, 5 if histogram else 4)
        axes[0].axhline(0, color=plots.colours.muted, linewidth=0.8)
        plots.line(axes[0], self.standardised, linewidth=0.9)
        self.plot_acf(axes[1])
        self.plot_qq(axes[2])
        self.plot_ljung_box(axes[3])
        if histogram:
            self.plot_histogram(axes[4])
        return axes

    def plot_acf(self, ax: Axes | None = None) -> Axes:
        """Draw the ACF from lag 1, since the 1 at lag 0 would dwarf the rest."""
        ax, r = ax or plots.figure(), self.acf.iloc[1:]
        ax.margins(y=0.2)
        return by_lag(r, 1, "ACF", band=self.acf.band).plot(ax)

    def plot_qq(self, ax: Axes | None = None) -> Axes:
        """Draw the sorted values against normal quantiles. Normal values follow the line. Section 8.7."""
        return evidence.normal_quantiles(ax, self.standardised)

    def plot_ljung_box(self, ax: Axes | None = None) -> Axes:
        """Draw the Ljung-Box p-value at each lag. Those under the dashed line reject at 5%."""
        return evidence.p_values(ax, self.ljung_box["p_value"], SIZE, "Ljung-Box p-value")

    def plot_histogram(self, ax: Axes | None = None) -> Axes:
        """Draw a histogram under the standard normal density."""
        return evidence.histogram(ax, self.standardised)

    def _summary(self) -> Summary:
        table = self.table.assign(p_value=self.table["p_value"].dropna().map(p_value))
        order = (
            f"The AR order with the least AICc is {self.ar_order}; white noise gives 0 about 7 times in 10."
        )
        return Summary(
            f"Tests of randomness on {self.residuals.count():,} values", table, [*self._sentences(), order]
        )


def _panels(histogram: bool) -> list[Axes]:
    """A 2 by 2 grid, or with a histogram, the time plot across the top of one."""
    if not histogram:
        return list(plots.figure(2, 2).ravel())
    top, spare, *rest = plots.figure(3, 2).ravel()
    spare.remove()
    top.set_subplotspec(top.get_gridspec()[0, :])
    return [top, *rest]


def diagnose(fit: Any, lags: int | None = None, *, arma_count: int | None = None) -> Diagnostics:
    """Test whether the residuals of a fit, or the values of a series, are independent noise.

    Sections 8.2, 8.5, 8.6, 8.7 and 8.8.

    Parameters
    ----------
    fit : FittedModel, Series or array
        A model of any kind is tested through its standardised residuals.
    lags : int, optional
        By default 20, or two seasons if that is more, but at most n / 4.
    arma_count : int, optional
        How many AR and MA coefficients were estimated. Ljung-Box and Box-Pierce have ``lags - arma_count``
        degrees of freedom. A model knows its own, and a series has 0 unless told.

    Returns
    -------
    Diagnostics

    Examples
    --------
    >>> checks = ts.diagnose(ts.load("lake_huron"), lags=10)
    >>> checks.table.loc["ljung_box"].round(2).tolist(), checks.ar_order
    ([189.86, 10.0, 0.0], 2)
    """
    if isinstance(fit, FittedModel):
        residuals, z, estimated, period = fit.residuals, fit.standardised, fit.arma_count, fit.data.period
        if fits_exactly(fit):
            raise InputError(
                f"This model ({fit.name}) fits the series exactly, so there is nothing left to test: "
                "forecast with it."
            )
        z = trimmed(as_series(z, least=5, missing=True))
    else:
        residuals, estimated, period = trimmed(as_series(fit, least=5, missing=True)), 0, 1
        scores = standardised(residuals.to_numpy())
        z = pd.Series(scores / np.nanstd(scores), residuals.index, name="standardised value")
    arma_count = whole(estimated if arma_count is None else arma_count, "arma_count")
    period = max(period, season_length(z.index))
    n = int(z.count())
    if lags is None:
        lags = min(max(min(max(20, 2 * period), n // 4), arma_count + 3), n - 1)
    lags = whole(lags, f"With {n:,} observations, lags", 1, n - 1)
    if lags <= arma_count:
        raise InputError(
            f"With {arma_count} estimated ARMA coefficients, {lags} lags leave the Ljung-Box test no degree "
            f"of freedom; use at least {arma_count + 1} lags, or a smaller model."
        )
    return Diagnostics(residuals, z, lags, arma_count)
