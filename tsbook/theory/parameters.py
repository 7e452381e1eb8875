"""A model's parameters, and the polynomials and roots that they make.

``ARIMA`` adds what follows from them. The code that it calls on for that needs only this class.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..series.arguments import as_order, as_seasonal_order, real, reals, whole
from ..series.errors import InputError
from ..series.limits import MAX_LAG, MAX_PERIOD
from . import polynomials
from .polynomials import Factors, differencing, lag_polynomial


@dataclass(frozen=True, repr=False)
class Parameters:
    """The checked arguments of ``ARIMA``, whose docstring gives their meaning. Section 2.6."""

    phi: Sequence[float] = ()
    theta: Sequence[float] = ()
    d: int = 0
    mean: float = 0.0
    sigma2: float = 1.0
    seasonal_phi: Sequence[float] = ()
    seasonal_theta: Sequence[float] = ()
    seasonal_d: int = 0
    period: int = 1

    def __post_init__(self) -> None:
        # The class is frozen, so the checked values go straight into its dictionary.
        values = vars(self)
        for name in ("phi", "theta", "seasonal_phi", "seasonal_theta"):
            values[name] = tuple(reals(values[name], name).tolist())
        values.update(mean=real(self.mean, "mean"), sigma2=real(self.sigma2, "sigma2"))
        values.update(d=as_order(self.order)[1], period=whole(self.period, "period", 1, MAX_PERIOD))
        values.update(seasonal_d=as_seasonal_order(self.seasonal_order)[1])
        check_longest_lag(self.order, self.seasonal_order)
        if self.sigma2 <= 0:
            raise InputError(
                f"sigma2 is the variance of the shocks and must be positive, not {self.sigma2:g}."
            )

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q). Section 5.1."""
        return len(self.phi), self.d, len(self.theta)

    @property
    def seasonal_order(self) -> tuple[int, int, int, int]:
        """(P, D, Q, s). Section 5.5."""
        return len(self.seasonal_phi), self.seasonal_d, len(self.seasonal_theta), self.period

    @property
    def ar_polynomial(self) -> np.ndarray:
        """phi(B) Phi(B^s) multiplied out, in rising powers of B, without the differencing."""
        return lag_polynomial(np.negative(self.phi), np.negative(self.seasonal_phi), self.period)

    @property
    def ma_polynomial(self) -> np.ndarray:
        """theta(B) Theta(B^s) multiplied out, in rising powers of B."""
        return lag_polynomial(self.theta, self.seasonal_theta, self.period)

    @property
    def intercept(self) -> float:
        """The constant in the model's recursion: mean phi(1) Phi(1).

        Section 2.3, equation (2.6). Section 7.7, equation (7.10).
        """
        return self.mean * (1 - sum(self.phi)) * (1 - sum(self.seasonal_phi))

    @property
    def ar_roots(self) -> np.ndarray:
        """The zeros of phi(z) Phi(z^s), nearest the origin first. Their reciprocals are the inverse roots.

        Section 2.3, equation (2.7).
        """
        return self._roots(np.negative(self.phi), np.negative(self.seasonal_phi))

    @property
    def ma_roots(self) -> np.ndarray:
        """The zeros of theta(z) Theta(z^s), nearest the origin first. Section 3.2."""
        return self._roots(self.theta, self.seasonal_theta)

    def _roots(self, plain: ArrayLike, seasonal: ArrayLike) -> np.ndarray:
        roots = 1 / np.append(
            polynomials.inverse_roots(plain), polynomials.inverse_roots(seasonal, self.period)
        )
        return roots[np.lexsort((-roots.imag.round(9), np.abs(roots).round(9)))]

    @property
    def is_stationary(self) -> bool:
        """Whether there is no differencing and every AR root lies outside the unit circle. Section 2.3."""
        return self.d + self.seasonal_d == 0 and is_causal(self)

    @property
    def is_invertible(self) -> bool:
        """Whether every MA root lies outside the unit circle. Section 3.2."""
        return all(polynomials.is_stable(np.negative(theta)) for theta in (self.theta, self.seasonal_theta))

    def replace(self, **changes: Any) -> Self:
        """A copy with some parameters changed: ``model.replace(d=0)``."""
        return replace(self, **changes)

    def invertible(self) -> Self:
        """The twin with the same autocovariances and no MA root inside the unit circle.

        A root on the circle has no mirror image and stays where it is. Section 3.6.
        """
        theta, factor = polynomials.reflect(self.theta)
        seasonal_theta, seasonal_factor = polynomials.reflect(self.seasonal_theta)
        return self.replace(
            theta=theta, seasonal_theta=seasonal_theta, sigma2=self.sigma2 * factor * seasonal_factor
        )


def differencing_of(model: Parameters) -> np.ndarray:
    """(1 - B)^d (1 - B^s)^D."""
    return differencing(model.d, model.seasonal_d, model.period)


def whole_ar(model: Parameters) -> np.ndarray:
    """The whole left side of the model's equation: phi(B) Phi(B^s) times the differencing."""
    return np.convolve(model.ar_polynomial, differencing_of(model))


def model_factors(model: Parameters) -> tuple[Factors, Factors]:
    """The factors on the left of a model's equation, differences included, and those on the right."""
    s = model.period
    left = [lag_polynomial(np.negative(model.phi)), lag_polynomial([], np.negative(model.seasonal_phi), s)]
    left += [differencing(1)] * model.d + [differencing(0, 1, s)] * model.seasonal_d
    return left, [lag_polynomial(model.theta), lag_polynomial([], model.seasonal_theta, s)]


def is_causal(model: Parameters) -> bool:
    """Whether every root of phi and Phi lies outside the unit circle, whatever the differencing."""
    return bool(polynomials.is_stable(model.phi) and polynomials.is_stable(model.seasonal_phi))


def check_longest_lag(order: Sequence[int], seasonal_order: Sequence[int]) -> None:
    longest = max(
        plain + seasonal_order[3] * seasonal for plain, seasonal in zip(order, seasonal_order, strict=False)
    )
    if longest > MAX_LAG:
        raise InputError(
            f"The model reaches back {longest:,} steps, and the limit is {MAX_LAG:,}. Lower the seasonal "
            "orders, or describe a long season with sine and cosine regressors."
        )
