"""Lag polynomials, held as arrays of coefficients in rising powers of B.

``ar = [1, -phi_1, ...]`` and ``ma = [1, theta_1, ...]``. Functions that say "rows" also take a stack
of polynomials, one a row, which lets the likelihood try many models in one call.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.linalg import lapack

# Rounding moves a root by about this much, so one this near the unit circle counts as on it.
ON_THE_CIRCLE = 1e-10
# A recursion is solved this many steps at a time, so that its band stays small.
BLOCK = 2048

Factors = Sequence[np.ndarray]  # polynomials, to be multiplied together


def lag_polynomial(coefficients: ArrayLike, seasonal: ArrayLike = (), period: int = 1) -> np.ndarray:
    """Rows of (1 + c_1 B + ...)(1 + C_1 B^s + ...), multiplied out."""
    coefficients, seasonal = np.asarray(coefficients, float), np.asarray(seasonal, float)
    size, count = coefficients.shape[-1] + 1, seasonal.shape[-1]
    product = np.zeros((*coefficients.shape[:-1], size + count * period))
    product[..., 0] = 1
    product[..., 1:size] = coefficients
    plain = product[..., :size].copy()
    for k in range(count):
        start = (k + 1) * period
        product[..., start : start + size] += seasonal[..., k, None] * plain
    return product


def differencing(d: int, seasonal_d: int = 0, period: int = 1) -> np.ndarray:
    """(1 - B)^d (1 - B^s)^D."""
    polynomial = np.ones(1)
    for lag in [1] * d + [period] * seasonal_d:
        polynomial = np.convolve(polynomial, lag_polynomial([], [-1], lag))
    return polynomial


def difference(values: np.ndarray, d: int, seasonal_d: int = 0, period: int = 1) -> np.ndarray:
    """Apply (1 - B)^d (1 - B^s)^D along the last axis, which loses d + sD values.

    Section 1.6, equation (1.10).
    """
    for lag in [1] * d + [period] * seasonal_d:
        values = values[..., lag:] - values[..., :-lag]
    return values


def recur(ar: ArrayLike, forcing: ArrayLike, start: ArrayLike = ()) -> np.ndarray:
    """Rows of the x_t that solve ar(B) x_t = forcing_t, where the values before them end in ``start``."""
    ar, forcing, start = np.asarray(ar, float), np.asarray(forcing, float), np.asarray(start, float)
    p, n = len(ar) - 1, forcing.shape[-1]
    if p == 0:
        return forcing
    x = np.zeros((*forcing.shape[:-1], p + n))
    x[..., p:] = forcing
    x[..., p - len(start[-p:]) : p] = start[-p:]
    # The equations are a banded triangular system, whose first p rows only repeat the values before.
    band = np.tile(ar, (p + min(n, BLOCK), 1))
    band[:p, 1:] *= np.add.outer(np.arange(p), np.arange(1, p + 1)) >= p
    for first in range(0, n, BLOCK):
        block = x[..., first : first + p + BLOCK]
        block[...] = lapack.dtbtrs(band[: block.shape[-1]].T, block.T, uplo="L", diag="U")[0].T
    return x[..., p:]


def apply_filter(numerator: ArrayLike, denominator: ArrayLike, x: ArrayLike) -> np.ndarray:
    """Rows of numerator(B) / denominator(B) x_t, with zeros before the start. The denominator begins 1.

    This is ``scipy.signal.lfilter``, whose import would add seconds to Python's start in a browser.
    """
    numerator, x = np.asarray(numerator, float), np.asarray(x, float)
    moving = [np.convolve(row, numerator)[: len(row)] for row in np.atleast_2d(x)] if x.size else x
    return recur(denominator, np.reshape(moving, x.shape))


def inverse_roots(coefficients: ArrayLike, period: int = 1) -> np.ndarray:
    """The reciprocals of the zeros of 1 + c_1 z^s + c_2 z^2s + ..."""
    roots = np.roots(np.trim_zeros(lag_polynomial(coefficients), "b")).astype(complex)
    if period == 1:
        return roots
    return np.outer(roots ** (1 / period), np.exp(2j * np.pi * np.arange(period) / period)).ravel()


def from_inverse_roots(roots: np.ndarray) -> np.ndarray:
    """c_1, c_2, ... of the product of the factors (1 - root B)."""
    return np.atleast_1d(np.poly(roots)).real[1:]


def reflect(theta: ArrayLike) -> tuple[np.ndarray, float]:
    """Move the zeros of theta(z) from inside the unit circle to their mirror images outside.

    Returns the new coefficients, and the factor on sigma^2 that keeps the autocovariances.
    Section 3.6, equation (3.12).
    """
    theta = np.asarray(theta, float)
    roots = inverse_roots(theta)
    outside = np.abs(roots) > 1 + ON_THE_CIRCLE
    if not outside.any():
        return theta, 1.0
    factor = float(np.prod(np.abs(roots[outside]) ** 2))
    roots[outside] = 1 / roots[outside].conj()
    return np.pad(from_inverse_roots(roots), (0, len(theta) - len(roots))), factor


def from_partials(partials: np.ndarray) -> np.ndarray:
    """Rows of the AR coefficients that have these partial autocorrelations (Durbin-Levinson)."""
    phi = partials.copy()
    for k in range(1, phi.shape[-1]):
        phi[..., :k] -= phi[..., k, None] * phi[..., k - 1 :: -1]
    return phi


def to_partials(phi: ArrayLike) -> np.ndarray:
    """The inverse of ``from_partials``. phi is stationary exactly when they all lie in (-1, 1)."""
    partials = np.array(phi, float)
    with np.errstate(all="ignore"):
        for k in range(partials.shape[-1] - 1, 0, -1):
            last = partials[..., k, None]
            partials[..., :k] = (partials[..., :k] + last * partials[..., k - 1 :: -1]) / (1 - last**2)
    return partials


def is_stable(phi: ArrayLike) -> np.ndarray:
    """Whether each row's 1 - phi_1 z - ... has all its zeros outside the unit circle."""
    return (np.abs(to_partials(phi)) < 1 - ON_THE_CIRCLE).all(axis=-1)


def squared_ratio(above: Factors, below: Factors, f: np.ndarray) -> np.ndarray:
    """|above(z)|^2 / |below(z)|^2 at z = exp(-2 pi i f). Section 11.1, equations (11.2) and (11.3)."""
    z = np.exp(-2j * np.pi * f)
    # Factor by factor: multiplied out, several unit roots would cancel each other's digits.
    top, bottom = (math.prod(np.abs(polyval(z, c)) ** 2 for c in side) for side in (above, below))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.divide(top, bottom)


def lagged_products(polynomial: np.ndarray) -> np.ndarray:
    """The sums of c_j c_(j+k), for k = 0, 1, ...: the coefficients of polynomial(z) polynomial(1/z)."""
    return np.correlate(polynomial, polynomial, "full")[len(polynomial) - 1 :]
