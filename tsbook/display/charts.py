"""Whole pictures of arrays. Each draws on ``ax``, or else on a new figure, and returns the axes."""

import numpy as np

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
