"""Exact autocovariances of ARMA models with sigma^2 = 1, and Ansley's banded covariance matrix.

Keep the first p values of a stationary ARMA series and pass the rest through the AR filter:

    z_t = w_t for t <= p,    z_t = phi(B) w_t = theta(B) eps_t after that.

z has the same innovations as w, but values more than max(p - 1, q) apart are uncorrelated. Its
covariance matrix is therefore a band, whose Cholesky factor takes O(n) time.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import lapack

from .polynomials import recur


@lru_cache(maxsize=32)
def _lags(size: int) -> tuple[np.ndarray, np.ndarray]:
    """The matrices of k - j and k + j. In a row padded to twice its size, those out of range hit zeros."""
    k = np.arange(size)
    return k[:, None] - k, k[:, None] + k


def _padded(rows: np.ndarray, size: int) -> np.ndarray:
    padded = np.zeros((len(rows), size))
    padded[:, : rows.shape[1]] = rows[:, :size]
    return padded


def _moments(ar: np.ndarray, ma: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Rows of Cov(w_t+k, w_t) for k <= p, and of Cov(z_t+k, w_t) and Cov(z_t+k, z_t) for k <= q."""
    p, q = ar.shape[1] - 1, ma.shape[1] - 1
    total = _lags(q + 1)[1]
    shifted_ma = _padded(ma, 2 * q + 2).take(total, axis=1)
    filtered = (shifted_ma @ ma[..., None])[..., 0]
    if p == 0:
        return filtered[:, :1], filtered, filtered
    # phi(B) psi(B) = theta(B) is a banded triangular system, and the rows' systems stack into one.
    band = (_padded(ar, q + 1)[:, None] * (total <= q)).reshape(-1, q + 1)
    psi = lapack.dtbtrs(band.T, ma.reshape(-1, 1), uplo="L", diag="U")[0].reshape(-1, q + 1, 1)
    cross = (shifted_ma @ psi)[..., 0]
    # gamma(k) - phi_1 gamma(k-1) - ... = cross_k, with gamma(-k) folded on to gamma(k)
    difference, total = _lags(p + 1)
    padded = _padded(ar, 2 * p + 2)
    equations = padded.take(difference, axis=1) + padded.take(total, axis=1)
    equations[..., 0] /= 2
    gamma = np.linalg.solve(equations, _padded(cross, p + 1)[..., None])[..., 0]
    return gamma, cross, filtered


def autocovariances(ar: np.ndarray, ma: np.ndarray, lags: int) -> np.ndarray:
    """gamma(0), ..., gamma(lags) of one stationary model. Section 2.4, equation (2.9). Section 2.6."""
    gamma, cross, _ = _moments(ar[None], ma[None])
    forcing = _padded(cross, max(lags + 1, len(ar)))[0]
    return continue_recursion(ar, gamma[0], forcing[len(ar) :])[: lags + 1]


def variance_of_sum(gamma: np.ndarray) -> float:
    """That of n consecutive values, from gamma(0), ..., gamma(n - 1): the sum of (n - |k|) gamma(k)."""
    n = len(gamma)
    return float(2 * (n - np.arange(n)) @ gamma - n * gamma[0])


def continue_recursion(ar: np.ndarray, start: np.ndarray, forcing: np.ndarray) -> np.ndarray:
    """``start``, followed by the x_t that solve ar(B) x_t = forcing_t."""
    return np.concatenate([start, recur(ar, forcing, start)])


def banded_covariance(ar: np.ndarray, ma: np.ndarray, n: int) -> np.ndarray:
    """For each row of ``ar`` and ``ma``, the array whose [t, k] entry is Cov(z_t+k, z_t).

    Entries past the end of the series are zero, so the models can be stacked into one long band.
    """
    p = ar.shape[1] - 1
    width = min(max(p, ma.shape[1]), n)
    gamma, cross, filtered = (_padded(rows, width)[:, None] for rows in _moments(ar, ma))
    band = np.repeat(filtered, n, axis=1)
    head = min(p, n)
    reach = _lags(width)[1]
    band[:, :head] = np.where(reach[:head] < p, gamma, cross)
    band[:, n - width :] *= reach < width
    return band


def triangle(band: np.ndarray) -> np.ndarray:
    """The lower triangular matrix whose entry [t + k, t] is ``band[k, t]``."""
    width, n = band.shape
    # With one more place in each row than the matrix has, every row of the band starts one further along.
    skewed = np.zeros((n, n + width + 1))
    skewed[:, :width] = band.T
    return skewed.ravel()[: n * (n + width)].reshape(n, n + width)[:, :n].T
