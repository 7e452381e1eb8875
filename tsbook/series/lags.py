"""A Series indexed by lag, which plots as stems."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import plots
from ..display.plots import Axes


class ByLag(pd.Series):
    """A pandas Series indexed by lag: an ACF, a PACF or a run of weights.

    For a sample ACF or PACF, ``band`` holds the half-width of the band round zero at each lag.
    Slices and arithmetic give plain Series. Section 1.5.
    """

    _metadata = ["_name", "band", "colour"]
    band: pd.Series | None = None
    colour: str = plots.colours.data

    def plot(self, ax: Axes | None = None, *, colour: str | None = None, label: str | None = None) -> Axes:
        """Draw a stem at each lag, over the band if there is one."""
        ax = ax or plots.figure()
        if self.band is not None:
            edges = np.repeat(self.band.index, 2) + np.tile([-0.5, 0.5], len(self.band))
            plots.band(ax, edges, -self.band.repeat(2), self.band.repeat(2))
        plots.stems(ax, self.index, self.to_numpy(), colour or self.colour, label)
        ax.set(xlabel="lag", ylabel=self.name)
        return ax


def by_lag(
    values: ArrayLike, first: int, name: str, colour: str = plots.colours.data, band: pd.Series | None = None
) -> ByLag:
    """Index ``values`` by the lags ``first``, ``first + 1``, ..."""
    array = np.asarray(values, float) + 0.0  # adding zero turns -0.0 into 0.0
    series = ByLag(array, index=pd.RangeIndex(first, first + len(array), name="lag"), name=name)
    series.colour, series.band = colour, band
    return series
