"""The book's look, and the few marks that every plot is made of.

matplotlib is imported on first use, so that ``import tsbook`` stays quick.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import timeline
from .palette import LIGHT as colours
from .timeline import times as times

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # so that other files can name the type without loading matplotlib

WIDTH = 6.6  # inches; narrow enough that the labels can still be read on a phone


def style() -> dict[Any, Any]:
    from matplotlib.rcsetup import cycler

    order = [colours.data, colours.forecast, colours.accent, colours.ar, colours.ma, colours.muted]
    return {
        "figure.figsize": (WIDTH, 3.0),
        "figure.dpi": 150,
        "figure.constrained_layout.use": True,
        "font.size": 10.5,
        "axes.prop_cycle": cycler(color=order),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": colours.muted,
        "axes.titlesize": 10.5,
        "axes.titlelocation": "left",
        "axes.xmargin": 0.02,
        "xtick.color": colours.muted,
        "ytick.color": colours.muted,
        "xtick.labelcolor": colours.data,
        "ytick.labelcolor": colours.data,
        "lines.linewidth": 1.3,
        "lines.markersize": 3.5,
        "legend.frameon": False,
        "legend.fontsize": 9.5,
    }


def use_style() -> None:
    """Make every later matplotlib figure look like the book's.

    Section 1.1.

    Examples
    --------
    >>> ts.use_style()
    """
    import matplotlib

    matplotlib.rcParams.update(style())


def figure(rows: int = 1, columns: int = 1, height: float | None = None, **options: Any) -> Any:
    """Start a figure in the book's style and return its axes, or an array of them.

    Section 1.1.

    Parameters
    ----------
    rows, columns : int
        Of panels.
    height : float, optional
        In inches.
    **options
        For ``matplotlib.pyplot.subplots``.

    Returns
    -------
    Axes or array of Axes

    Examples
    --------
    >>> left, right = ts.figure(1, 2, sharey=True)
    """
    import matplotlib.pyplot as plt

    # Not rc_context: a notebook's first figure switches on interactive mode, and that would undo it.
    ours = style()
    before = {key: plt.rcParams[key] for key in ours}
    plt.rcParams.update(ours)
    try:
        return plt.subplots(rows, columns, figsize=(WIDTH, height or 1.2 + 1.7 * rows), **options)[1]
    finally:
        plt.rcParams.update(before)


def literal(name: object) -> str:
    """A user's name as a label that matplotlib neither reads as maths nor hides from a legend."""
    text = str(name).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def value_label(y: pd.Series) -> str:
    return literal("value" if y.name is None else y.name)


def line(ax: Axes, y: pd.Series, colour: str | None = colours.data, **options: Any) -> None:
    """Draw a series against time, and label any axis that has no label yet."""
    x = timeline.positions(ax, y.index)
    timeline.claim(ax, y.index, x)
    (drawn,) = ax.plot(x, y.to_numpy(), color=colour, **options)
    timeline.keep_in_place(ax, drawn, y.index, x)
    in_years = isinstance(y.index, pd.PeriodIndex) and isinstance(ax.xaxis.get_converter(), timeline.Years)
    ax.set_xlabel(ax.get_xlabel() or ("year" if in_years else literal(y.index.name or "time")))
    ax.set_ylabel(ax.get_ylabel() or value_label(y))


def band(ax: Axes, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, label: str | None = None) -> None:
    """Shade between two limits over ``x``, numbers or an index of times. An infinite one runs off."""
    at = timeline.positions(ax, x) if isinstance(x, pd.Index) else np.asarray(x)
    at = at.astype(float) if at.dtype.kind == "m" else at  # matplotlib 3.10 cannot shade over durations
    limits = np.array([np.broadcast_to(limit, at.shape) for limit in (lower, upper)], float)
    look: dict[str, Any] = {"color": colours.interval, "alpha": 0.3, "linewidth": 0, "label": label}
    if np.isinf(limits).any():
        # A limit soars before it becomes infinite, so it may stretch the view only so far.
        ax.update_datalim([(0, value) for value in limits[:, 0] if np.isfinite(value)], updatex=False)
        low, high = ax.dataLim.intervaly
        span = high - low or 1.0
        drawn = ax.fill_between(at, *limits.clip(low - 1e3 * span, high + 1e3 * span), **look)
        shown = limits.clip(low - span, high + span)
        ax.dataLim.intervaly = min(low, np.nanmin(shown)), max(high, np.nanmax(shown))
    else:
        drawn = ax.fill_between(at, *limits, **look)
    if isinstance(x, pd.Index):
        timeline.keep_in_place(ax, drawn, x, at)


def stems(ax: Axes, lags: ArrayLike, values: ArrayLike, colour: str, label: str | None = None) -> None:
    from matplotlib.ticker import MaxNLocator

    ax.axhline(0, color=colours.muted, linewidth=0.8)
    ax.vlines(lags, 0, values, color=colour, linewidth=1.3)
    ax.plot(lags, values, "o", color=colour, markersize=3, label=label)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True))


def legend(ax: Axes, columns: int = 4) -> None:
    """The keys go above the axes, where they hide no data."""
    ax.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=columns,
        frameon=False,
        borderaxespad=0,
        columnspacing=1.2,
    )
