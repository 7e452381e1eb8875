"""Pictures that weigh a sample against a law. Like those of ``charts.py``, they take and return axes."""

import numpy as np
import pandas as pd
from scipy import special

from . import plots
from .plots import Axes, colours


def normal_quantiles(ax: Axes | None, values: pd.Series) -> Axes:
    ax, z = ax or plots.figure(), np.sort(values.dropna())
    quantiles = special.ndtri((np.arange(len(z)) + 0.5) / len(z))
    ax.axline((0, 0), slope=1, color=colours.forecast)
    ax.plot(quantiles, z, "o", color=colours.data, markersize=2.5)
    ax.set(xlabel="normal quantile", ylabel="sample quantile")
    return ax


def p_values(ax: Axes | None, p: pd.Series, size: float, label: str) -> Axes:
    """One at each lag, over a line at the test's size."""
    ax = ax or plots.figure()
    ax.axhline(size, color=colours.forecast, linewidth=1, linestyle="--")
    ax.plot(p.index, p.to_numpy(), "o", color=colours.data, markersize=3)
    ax.set(xlabel="lag", ylabel=label, xlim=(0, p.index[-1] + 1), ylim=(-0.05, 1.05))
    ax.locator_params(axis="x", integer=True)
    return ax


def histogram(ax: Axes | None, values: pd.Series) -> Axes:
    """Under the standard normal density."""
    ax, z = ax or plots.figure(), values.dropna()
    ax.hist(z, min(int(np.sqrt(len(z))) + 2, 60), density=True, color=colours.muted, rwidth=0.92)
    x = np.linspace(min(z.min(), -3.5), max(z.max(), 3.5), 300)
    ax.plot(x, np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi), color=colours.forecast)
    ax.set(xlabel=values.name, ylabel="density")
    return ax


def chi_squared_tail(ax: Axes | None, statistic: float, df: int, label: str) -> Axes:
    ax = ax or plots.figure()
    x = np.linspace(0, 1.1 * max(statistic, special.chdtri(df, 0.005)), 300)
    ax.plot(x, special.chdtrc(df, x), color=colours.data, label=f"chi-squared, {df} df")
    ax.axhline(0.05, color=colours.muted, linestyle="--", linewidth=0.8, label="5%")
    ax.plot(
        statistic, special.chdtrc(df, statistic), "o", color=colours.forecast, markersize=6, label="observed"
    )
    ax.set(xlabel=label, ylabel="chance of a larger value")
    plots.legend(ax)
    return ax


def critical_values(ax: Axes | None, statistic: float, critical: pd.Series, label: str) -> Axes:
    """``critical`` is indexed by the size of the test."""
    ax = ax or plots.figure(height=1.7)
    ends = [statistic, *critical]
    low, high = min(ends) - 0.15 * np.ptp(ends), max(ends) + 0.15 * np.ptp(ends)
    far = low if critical[0.01] < critical[0.1] else high
    plots.band(ax, [critical[0.05], far], 0, 1, "rejects at 5%")
    ax.vlines(critical[[0.1, 0.01]], 0, 1, colours.muted, ":", label="10% and 1%")
    ax.plot(statistic, 0.5, "o", color=colours.data, markersize=8, label="this series")
    ax.set(xlabel=label, xlim=(low, high), ylim=(0, 1), yticks=[])
    ax.spines["left"].set_visible(False)
    plots.legend(ax)
    return ax
