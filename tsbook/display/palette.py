"""One colour for each role, in plots and explorers alike.

The hues follow Okabe and Ito's set, which colour-blind readers can tell apart.
"""

from typing import NamedTuple


class Palette(NamedTuple):
    """The colour of each role, as a hex string: ``ts.colours.forecast``. See "Playground" in the book."""

    data: str  # observations, and anything measured from them with no model
    forecast: str  # forecasts, fitted values, and what a model says should be seen
    interval: str  # the fill of intervals and bands
    ar: str  # phi, its roots, pi weights
    ma: str  # theta, its roots, psi weights
    accent: str  # a rival: a second model, a naive forecast, the held-out truth
    muted: str  # reference lines and sample futures


LIGHT = Palette("#2b3440", "#0072b2", "#56b4e9", "#d55e00", "#009e73", "#b8569a", "#8b949e")
DARK = Palette("#dde3ea", "#56b4e9", "#3d8fc4", "#ff8f45", "#2fc79b", "#e59bcb", "#8b949e")
