"""The exact Gaussian likelihood, for many rows of coefficients at once.

With innovations e_t of variance sigma^2 r_t, and sigma^2 at its best value S/n,

    log L = -n/2 (log(2 pi S/n) + 1) - 1/2 sum(log r_t),    S = sum(e_t^2 / r_t).

Maximising it is minimising S times the geometric mean of the r_t, which is a sum of squares.

A gap can be filled with any number if it gets an indicator as one more regressor. S is then unchanged,
and with H the whitened indicators, sum(log r_t) gains log det(H'H), up to a constant.
Section 7.3, equation (7.6).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from ...theory.covariance import banded_covariance, triangle
from ...theory.predictor import Predictor
from .problem import FittingProblem

# With m gaps among n values, indicators cost n m^2 for each model. The predictor's cost is linear, but it has
# a high price for each call and each value. These mark where the indicators stop being the quicker way.
FEW = 40  # gaps; they are quicker up to this many, and more in a wide band, however long the series
SHORT = 30_000  # m n; they are quicker up to this size, however many the gaps
WIDE = 32  # gaps, and lags of the model, from which working in blocks is the quicker way
MOST_NUMBERS = 10_000_000  # m n, to bound the memory


class Whitened(NamedTuple):
    """``columns[b, c, t]`` is e_t / sqrt(r_t) for column c under model b; ``log_r[b]`` is mean(log r_t)."""

    columns: np.ndarray
    log_r: np.ndarray

    def regress(self) -> tuple[np.ndarray, np.ndarray]:
        """Generalised least squares of the first column on the others: coefficients and residuals."""
        w, design = self.columns[:, 0], self.columns[:, 1:]
        if not design.size:
            return np.empty((len(w), 0)), w
        # The tiny ridge lets a model that filters a regressor away, as a unit root does the mean, drop it.
        information = design @ design.mT + 1e-300 * np.eye(design.shape[1])
        linear = np.linalg.solve(information, design @ w[..., None]).mT
        return linear[:, 0], w - (linear @ design)[:, 0]

    def scaled_residuals(self) -> np.ndarray:
        """Rows whose sums of squares are least where the likelihood is greatest."""
        return self.regress()[1] * np.exp(self.log_r / 2)[:, None]


def whiten(problem: FittingProblem, arma: np.ndarray) -> Whitened:
    """The standardised innovations under each row of ``arma``. A row that fails gets NaN for ``log_r``.

    Section 7.3. Section 8.1, equation (8.2).
    """
    return _each(_by_predictor if problem.gaps else _complete, problem, arma, problem.nobs)


def indicator_count(problem: FittingProblem) -> int:
    """How many gaps to treat as regressors: all of them where that is the quicker way, and otherwise none."""
    if not problem.gaps:
        return 0
    count = len(problem.gaps.times)
    numbers = count * problem.gaps.size
    return (
        count
        if numbers <= SHORT or (count <= FEW + 3 * problem.longest_lag and numbers <= MOST_NUMBERS)
        else 0
    )


def whiten_with_indicators(problem: FittingProblem, arma: np.ndarray) -> Whitened:
    """Residuals with the same sums of squares as the innovations, but one more of them for each gap."""
    wide = min(problem.longest_lag, indicator_count(problem)) >= WIDE
    return _each(_by_blocks if wide else _by_indicators, problem, arma, problem.columns.shape[1])


def _each(
    method: Callable[..., Whitened], problem: FittingProblem, arma: np.ndarray, length: int
) -> Whitened:
    """All the models at once, or one at a time if any of them fails."""
    try:
        return method(problem, *problem.polynomials(arma))
    except (np.linalg.LinAlgError, RuntimeError):
        if len(arma) == 1:
            return Whitened(problem.columns[None, :, :length], np.full(1, np.nan))
        each = (_each(method, problem, row[None], length) for row in arma)
        return Whitened(*map(np.concatenate, zip(*each, strict=True)))


def _banded(columns: np.ndarray, ar: np.ndarray, ma: np.ndarray) -> Whitened:
    """Ansley's method, with all the models stacked into one band for one call to LAPACK."""
    z, factor, log_r = _filtered(columns, ar, ma)
    return Whitened(_solved(factor, z), log_r)


def _filtered(
    columns: np.ndarray, ar: np.ndarray, ma: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The columns after each model's AR filter, the Cholesky factor of their covariance, and mean(log r)."""
    n, p = columns.shape[1], ar.shape[1] - 1
    z = np.repeat(columns[:, None], len(ar), axis=1)
    if 0 < p < n:
        lags = np.flatnonzero(ar.any(axis=0))  # most are zero in a seasonal model
        z[..., p:] = ar[:, lags] @ columns.take(np.arange(p, n) - lags[:, None], axis=1)
    # With no MA part the filter alone leaves white noise after the first p values.
    head = n if ma.shape[1] > 1 else min(max(p, 1), n)
    band = banded_covariance(ar, ma, head)
    factor, failed = lapack.dpbtrf(band.reshape(-1, band.shape[2]).T, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError
    return z, factor, np.log(factor[0]).reshape(-1, head).sum(axis=1) * (2 / n)


def _solved(factor: np.ndarray, z: np.ndarray) -> np.ndarray:
    """The filtered columns times the inverse of the factor. They are overwritten."""
    count, head = len(z), factor.shape[1] // z.shape[1]
    solved = lapack.dtbtrs(factor, z[..., :head].reshape(count, -1).T, uplo="L", overwrite_b=1)[0]
    z[..., :head] = solved.T.reshape(count, -1, head)
    return z.swapaxes(0, 1)


def _complete(problem: FittingProblem, ar: np.ndarray, ma: np.ndarray) -> Whitened:
    return _banded(problem.columns, ar, ma)


def _by_indicators(problem: FittingProblem, ar: np.ndarray, ma: np.ndarray) -> Whitened:
    assert problem.gaps
    # A whitened indicator dies away. The tiny floor keeps it from subnormal numbers, which are slow.
    whitened, log_r = _banded(np.vstack([problem.columns, problem.gaps.indicators + 1e-100]), ar, ma)
    count = len(problem.columns)
    columns, indicators = whitened[:, :count], whitened[:, count:]
    products = indicators @ whitened.mT
    information = products[..., count:]
    log_det = 2 * np.log(np.linalg.cholesky(information).diagonal(0, 1, 2)).sum(axis=1)
    columns = columns - np.linalg.solve(information, products[..., :count]).mT @ indicators
    return Whitened(columns, (log_r * problem.gaps.size + log_det) / problem.nobs)


def _by_blocks(problem: FittingProblem, ar: np.ndarray, ma: np.ndarray) -> Whitened:
    """The same for many gaps in a long season, where whitening each whole indicator would be slow."""
    assert problem.gaps
    gaps, columns, log_r = problem.gaps, [], []
    for one_ar, one_ma in zip(ar[:, None], ma[:, None], strict=True):
        z, factor, (mean_log_r,) = _filtered(problem.columns, one_ar, one_ma)
        rows, gap, values = gaps.effects(one_ar[0], gaps.times, 0, gaps.size)
        indicators = sparse.csc_array((values, (gap, rows)), shape=(len(gaps.times), gaps.size))
        information, products = _block_products(factor, indicators, _solved(factor, z.copy())[0])
        z[:, 0] -= np.linalg.solve(information, products).T @ indicators
        columns.append(_solved(factor, z)[0])
        log_det = 2 * np.log(np.linalg.cholesky(information).diagonal()).sum()
        log_r.append((mean_log_r * gaps.size + log_det) / problem.nobs)
    return Whitened(np.array(columns), np.array(log_r))


def _block_products(
    factor: np.ndarray, indicators: sparse.csc_array, white: np.ndarray
) -> tuple[np.ndarray, ...]:
    """H H' and H white', where the rows of H are the whitened indicators.

    H is found a square block of the band at a time, and only in the rows that are not zero there: those of
    the gaps that have been passed, and that the model has not yet forgotten.
    """
    (count, n), width = indicators.shape, len(factor)
    information, products, carried = (
        np.zeros((count, count)),
        np.zeros((count, len(white))),
        np.zeros((count, width)),
    )
    for start in range(0, n, width):
        block = indicators[:, start : start + width].toarray()
        block -= carried[:, : block.shape[1]]
        rows = np.flatnonzero(np.abs(block).max(axis=1) > 1e-20)
        H, carried[:] = block[rows], 0
        if start < factor.shape[1] and len(rows):
            band = triangle(factor[:, start : start + 2 * width])[:, :width]
            H = blas.dtrsm(1, band[:width], H.T, lower=1).T
            H[np.abs(H) < 1e-100] = 0  # subnormal numbers are slow
            carried[rows, : len(band[width:])] = H @ band[width:].T
        information[np.ix_(rows, rows)] += H @ H.T
        products[rows] += H @ white[:, start : start + width].T
    return information, products


def _by_predictor(problem: FittingProblem, ar: np.ndarray, ma: np.ndarray) -> Whitened:
    assert problem.gaps
    seen, columns, log_r = problem.gaps.informative, [], []
    for model in zip(ar, ma, strict=True):
        errors, variances = Predictor(*model, problem.gaps).innovations(problem.columns.T)
        r = variances[seen]
        if not r.min() > 0:
            raise np.linalg.LinAlgError
        columns.append(errors[seen].T / np.sqrt(r))
        log_r.append(np.log(r).mean())
    return Whitened(np.array(columns), np.array(log_r))
