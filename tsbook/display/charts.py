"""Whole pictures of arrays. Each draws on ``ax``, or else on a new figure, and returns the axes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from . import plots
from .plots import Axes, colours


def inverse_roots(ax: Axes | None, ar: np.ndarray, ma: np.ndarray) -> Axes:
    """Crosses and rings against the unit circle."""
    ax = ax or plots.figure(height=3.4)
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 200))
    ax.plot(circle.real, circle.imag, color=colours.muted, linewidth=0.8)
    ax.axhline(0, color=colours.muted, linewidth=0.4)
    ax.axvline(0, color=colours.muted, linewidth=0.4)
    for roots, marker, colour, name in ((ar, "x", colours.ar, "AR"), (ma, "o", colours.ma, "MA")):
        if len(roots):
            ax.plot(roots.real, roots.imag, marker, color=colour, ms=6, mew=1.5, mfc="none", label=name)
            plots.legend(ax)
    ax.set(xlabel="inverse root, real part", ylabel="imaginary part", aspect="equal")
    ax.margins(0.06)
    return ax


def over_data(ax: Axes | None, y: pd.Series, curve: pd.Series, label: str, widths: tuple[Any, Any]) -> Axes:
    """A series, and a curve made from it. A width of None is the usual one."""
    ax = ax or plots.figure()
    plots.line(ax, y, linewidth=widths[0], label="data")
    plots.line(ax, curve, colours.forecast, linewidth=widths[1], label=label)
    plots.legend(ax)
    return ax


def fan(ax: Axes | None, y: pd.Series, mean: pd.Series, bands: Sequence[pd.DataFrame], label: str) -> Axes:
    """A series and its continuation, in bands that each have a lower and an upper column."""
    ax = ax or plots.figure()
    plots.line(ax, y, label="data")
    # Starting from the last observation joins the fan to the series.
    start = y.iloc[-1:]
    mean = pd.concat([start, mean])
    plots.line(ax, mean, colours.forecast, linewidth=1.8, label="forecast")
    # The bands overlap, so the narrower are darker, and one key serves them all.
    for band in bands:
        lower, upper = (pd.concat([start, end]) for _, end in band.items())
        plots.band(ax, mean.index, lower, upper, label if band is bands[-1] else None)
    plots.legend(ax, columns=4 if len(label) < 40 else 1)
    return ax


def errors_by_horizon(ax: Axes | None, table: pd.DataFrame, naive: Mapping[str, str]) -> Axes:
    """A line for each column. Those named in ``naive`` are grey, with the dashes that it gives."""
    ax = ax or plots.figure()
    ax.set(xlabel="steps ahead", ylabel="root mean square error")
    for i, (name, rmse) in enumerate(table.items()):
        colour = (colours.forecast, colours.accent, colours.data)[i % 3]
        style = {"linestyle": naive[name]} if name in naive else {"marker": "osD"[i // 3 % 3]}
        plots.line(ax, rmse, colours.muted if name in naive else colour, label=plots.literal(name), **style)
    ax.set_ylim(bottom=0)
    plots.legend(ax, columns=2 if sum(map(len, table)) > 50 else 4)
    return ax


def ranking(ax: Axes | None, values: pd.Series, label: str) -> Axes:
    """A named row for each value, the first at the top."""
    ax = ax or plots.figure(height=0.9 + 0.24 * len(values))
    rows = np.arange(len(values))
    ax.hlines(rows, 0, values, color=colours.muted, linewidth=0.8)
    ax.plot(values, rows, "o", color=colours.forecast, markersize=5, clip_on=False)
    ax.set_yticks(rows, [plots.literal(name) for name in values.index])
    ax.set(xlabel=label, ylim=(len(values) - 0.5, -0.5))
    return ax


def spectra(
    ax: Axes | None,
    raw: pd.Series,
    smoothed: pd.DataFrame | None,
    level: float,
    curve: Callable[[np.ndarray], np.ndarray] | None,
    log: bool,
) -> Axes:
    """A periodogram by frequency, any smoothed estimate with its lower and upper limits, and any curve."""
    ax, f, shown = ax or plots.figure(), raw.index.to_numpy(), raw.to_numpy()
    if smoothed is None:
        ax.plot(f, raw, color=colours.data, linewidth=0.9, label="periodogram")
    else:
        ax.plot(f, raw, ".", color=colours.muted, markersize=2.5, label="raw")
        ax.plot(f, smoothed["estimate"], color=colours.data, label="smoothed")
        plots.band(ax, f, smoothed["lower"], smoothed["upper"], f"{100 * level:g}% band")
        shown = np.append(shown, smoothed["upper"])
    if curve is not None:
        fine = np.linspace(f[0], 0.5, 1000)
        heights = curve(fine)
        ax.plot(fine, heights, color=colours.forecast, linewidth=1.8, label="model")
        # A unit root's infinite peak must not set the scale.
        shown = np.append(shown, min(heights.max(), 10 * shown.max()))
    raw_alone = smoothed is None and curve is None
    if not raw_alone:
        plots.legend(ax)
    top, name = shown.max(), "periodogram" if raw_alone else "spectrum"
    ax.set(xlabel="frequency (cycles per observation)", ylabel=name, xlim=(0, 0.505))
    ax.set(yscale="log" if log else "linear")
    ax.set_ylim((max(shown.min(), 1e-9 * top) / 2, 2 * top) if log else (0, 1.05 * top))
    return ax
