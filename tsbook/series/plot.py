"""The time plot."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..display import plots
from ..display.plots import Axes
from .check import SeriesLike, as_series
from .errors import InputError


def plot(y: SeriesLike, ax: Axes | None = None, *, colour: str = plots.colours.data, **options: Any) -> Axes:
    """Draw a series against time, with its name on the vertical axis.

    Months and quarters are placed as fractional years, so ``ax.axvline(1955.5)`` marks July 1955.
    Section 1.1.

    Parameters
    ----------
    y : Series or array
    ax : Axes, optional
        Where to draw. By default, on a new figure.
    colour : str
        Best taken from ``ts.colours``.
    **options
        Such as ``label``, for matplotlib's ``plot``.

    Returns
    -------
    Axes

    Examples
    --------
    >>> ts.plot(ts.load("lake_huron")).get_ylabel()
    'level (feet above 570)'
    """
    series = as_series(y, least=1, missing=True, constant=True)
    ax = ax or plots.figure()
    plots.line(ax, series, options.pop("color", colour), **options)
    return ax


def as_panels(axes: Any, count: int) -> list[Any]:
    """``axes``, a list or a grid, as a flat list of ``count``."""
    panels = list(np.ravel(axes))
    if len(panels) != count:
        raise InputError(
            f"This picture has {count} panels, not {len(panels)}; pass ts.figure({count}), or no axes at all."
        )
    return panels
