"""What a linear filter does to each frequency."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..display import plots
from ..display.formulas import Ratio, product
from ..display.plots import Axes
from ..display.text import number, tex
from ..series.arguments import reals, whole
from ..series.errors import InputError
from ..series.lags import ByLag, by_lag
from ..series.limits import MAX_LAG
from .model import ARIMA, model_factors
from .polynomials import Factors, lagged_products, squared_ratio


def as_model(model: Any) -> ARIMA:
    if not isinstance(model, ARIMA):
        raise InputError(
            f"This needs a model, not a {type(model).__name__}: pass ts.ARIMA(...), or fit.model for a fit."
        )
    return model


def written_out(factors: Factors, term: Callable[[float, int], str]) -> list[str]:
    """The product of the c(z) c(1/z), with ``term(c_k, k)`` for each lagged product after c_0."""
    sums = map(lagged_products, factors)
    return product([[tex(number(c[0], 5)), *(term(c[k], k) for k in np.flatnonzero(c)[1:])] for c in sums])


@dataclass(frozen=True, eq=False, repr=False)
class CosineSeries(Ratio):
    """A squared gain, as one sum of a_k cos(2 pi k f) over another. Call it with f for its values.

    Section 11.1.
    """

    _above: Factors
    _below: Factors
    _name: str = "|A(f)|^2"

    @property
    def numerator(self) -> ByLag:
        """a_0, a_1, ... of the numerator, multiplied out."""
        return _cosines(self._above)

    @property
    def denominator(self) -> ByLag:
        """a_0, a_1, ... of the denominator, multiplied out."""
        return _cosines(self._below)

    def __call__(self, f: ArrayLike) -> np.ndarray:
        return squared_ratio(self._above, self._below, reals(np.ravel(f), "f").reshape(np.shape(f)))

    def plot(
        self, ax: Axes | None = None, *, colour: str = plots.colours.forecast, label: str | None = None
    ) -> Axes:
        """Draw the squared gain. Frequencies where it is above the dotted line are amplified."""
        ax, f = ax or plots.figure(), np.linspace(0, 0.5, 2401)
        ax.axhline(1, color=plots.colours.muted, linewidth=0.8, linestyle=":")
        ax.plot(f, self(f), color=colour, label=label)
        ax.set(xlabel="frequency (cycles per observation)", ylabel="squared gain")
        return ax

    def _formula(self) -> tuple[str, list[str], list[str]]:
        def term(c: float, k: int) -> str:
            return rf"{tex(number(2 * c, 5))} \cos {2 * k}\pi f"

        return self._name, written_out(self._above, term), written_out(self._below, term)


def multiply(factors: Factors) -> np.ndarray:
    return reduce(np.convolve, factors, np.ones(1))


def _cosines(factors: Factors) -> ByLag:
    c = lagged_products(multiply(factors))
    return by_lag(np.append(c[0], 2 * c[1:]), 0, "cosine coefficient", plots.colours.forecast)


def cosine_series(weights: ArrayLike | ARIMA, denominator: ArrayLike = (1.0,)) -> CosineSeries:
    """The squared gain of the filter w(B) / denominator(B), written out in cosines::

        |w_0 + w_1 exp(-2 pi i f) + ...|^2 = sum_j w_j^2 + 2 sum_k (sum_j w_j w_(j+k)) cos(2 pi k f)

    Section 11.1, equation (11.4).

    Parameters
    ----------
    weights : list of float, or ARIMA
        w_0, w_1, ..., in rising powers of B. A model stands for the filter that turns y into eps.
    denominator : list of float
        Likewise.

    Returns
    -------
    CosineSeries

    Examples
    --------
    >>> ts.cosine_series([1, -0.8814])
    |A(f)|^2 = 1.7769 - 1.7628 cos 2 pi f
    """
    below = _as_weights(denominator, "denominator")
    if isinstance(weights, ARIMA):
        left, right = model_factors(weights)
        return CosineSeries(left, [*right, below], "T(f)")
    return CosineSeries([_as_weights(weights, "weights")], [below])


def squared_gain(weights: ArrayLike | ARIMA, f: ArrayLike, denominator: ArrayLike = (1.0,)) -> np.ndarray:
    """The factor by which the filter w(B) / denominator(B) multiplies a spectrum at frequency f::

        |w(z)|^2 / |denominator(z)|^2,    z = exp(-2 pi i f)

    Centring a filter does not change it.
    Section 11.1, equations (11.2) and (11.3).

    Parameters
    ----------
    weights : list of float, or ARIMA
        w_0, w_1, ..., in rising powers of B. A model stands for the filter that turns y into eps.
    f : float or array
        Frequencies, in cycles per observation.
    denominator : list of float
        In rising powers of B too.

    Returns
    -------
    array
        In the shape of f.

    Examples
    --------
    >>> ts.squared_gain([1, -1], [0, 0.25, 0.5]).round(6).tolist()
    [0.0, 2.0, 4.0]
    """
    return cosine_series(weights, denominator)(f)


def _as_weights(weights: ArrayLike, name: str) -> np.ndarray:
    values = reals(weights, name)
    whole(len(values), f"The length of {name}", 1, MAX_LAG + 1)
    if not values.any():
        raise InputError(f"{name} is all zeros; give the filter's coefficients, as in [1, -1] for 1 - B.")
    return values
