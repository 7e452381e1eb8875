"""The exact best linear predictor of each value from those before it, with gaps anywhere.

Write z = F y, where F differences and then applies Ansley's filter, so that z has the banded
covariance S. A gap is an unknown x added to y: z = F y + G x, with G the gaps' columns of F.
Eliminating the symmetric system

    | S   G |
    | G'  0 |

in time order is the innovations algorithm: the pivot for time t is the variance of y_t given the
values observed before it, and forward substitution gives y_t less its prediction. A future value is
one more gap. The system stays banded, so time is linear in the length, and a long series is eliminated
one stretch at a time.
"""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import SuperLU, splu

from .covariance import banded_covariance, triangle
from .gaps import Entries, Gaps
from .weights import psi_weights

STRETCH = 100_000  # about this many numbers of the band are eliminated together


class Predictor:
    """One-step predictions under ar(B) w_t = ma(B) eps_t, with sigma^2 = 1 and ``ar`` stationary.

    Methods take w, the differences of the series, with any numbers standing in for its gaps.
    """

    def __init__(self, ar: np.ndarray, ma: np.ndarray, gaps: Gaps) -> None:
        self.ar, self.ma, self.gaps = ar, ma, gaps
        p, q = len(ar) - 1, len(ma) - 1
        # Every row of the band after the first p is the same.
        self.band = banded_covariance(ar[None], ma[None], 2 * p + q + 2)[0, : p + 1]
        self.reach = max(gaps.lost + p, q, 1)  # rows further apart than this share no entry

    def _filtered(self, w: np.ndarray) -> np.ndarray:
        """z, with one column for each series."""
        w, p = w.reshape(len(w), -1), len(self.ar) - 1
        z = w.copy()
        for lag in np.flatnonzero(self.ar)[1:] if p < len(w) else ():
            z[p:] += self.ar[lag] * w[p - lag : -lag]
        return z

    def _system(self, start: int, stop: int) -> tuple[np.ndarray, Entries]:
        """The system for these rows, each gap just after the row that it uses up, and each row's place."""
        gaps, p = self.gaps, len(self.ar) - 1
        used = ~gaps.informative[start:stop]
        place = np.arange(len(used)) + used.cumsum() - used
        lags = np.flatnonzero(self.band.any(axis=0))
        time, lag = np.nonzero(np.arange(start, stop)[:, None] + lags < stop)
        lag = lags[lag]
        inside = (gaps.rows >= start) & (gaps.rows < stop)
        row, gap, effects = gaps.effects(self.ar, gaps.times[inside], start, stop)
        i = place[np.concatenate([time + lag, row - start])]
        j = np.concatenate([place[time], place[gaps.rows[inside] - start][gap] + 1])
        values = np.concatenate([self.band[np.minimum(time + start, p), lag], effects])
        off = i != j
        return place, (np.append(i, j[off]), np.append(j, i[off]), np.append(values, values[off]))

    def innovations(self, w: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each value less its prediction, for one series or for each column, and the variance of that."""
        gaps, z = self.gaps, self._filtered(w)
        errors, variances, count = np.empty_like(z), np.empty(len(z)), z.shape[1]
        length = max(STRETCH // (len(self.ma) + count), 4 * self.reach)
        # The first stretch must see every early gap used up, since one can wait for any number of rows.
        start, stop, left = 0, gaps.rows[gaps.times < gaps.lost].max(initial=0) + length, None
        clear = min(gaps.times.min(initial=len(z) + gaps.lost) - gaps.lost, 20 * STRETCH // len(self.ma))
        if clear == len(z) or clear > self.reach:
            errors[:clear], variances[:clear], left = self._before_the_gaps(z[:clear])
            if clear == len(z):
                return errors.reshape(w.shape), variances
            start, stop = clear - self.reach, clear + length
        while True:
            stop = min(stop, len(z))
            place, entries = self._system(start, stop)
            size = place[-1] + 2 - gaps.informative[stop - 1]
            # As in elimination by hand, the right sides ride along as further columns.
            extra = size + np.arange(count)
            sides = np.repeat(place, count), np.tile(extra, len(place)), z[start:stop].ravel()
            entries = _joined(entries, sides, (extra, extra, np.ones(count)))
            upper = _eliminate(_resumed(entries, left, size), size + count).U
            pivots = upper.diagonal()
            errors[start:stop] = (upper @ np.eye(size + count, count, -size))[place]
            variances[start:stop] = pivots[place]
            if stop == len(z):
                return errors.reshape(w.shape), variances
            # The last rows also touch the next stretch, so their elimination is undone and left to it.
            last = upper[place[-self.reach] : size, place[-self.reach] :]
            left = (last[:, :-count].T @ (last / pivots[place[-self.reach] : size, None])).tocoo()
            start, stop = stop - self.reach, stop + length

    def _before_the_gaps(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray, sparse.coo_array]:
        """Up to the first gap the system is the band alone, which LAPACK factorises many times faster.

        Returns the errors, their variances, and what the elimination leaves of the last rows and their sides.
        """
        factor, failed = lapack.dpbtrf(banded_covariance(self.ar[None], self.ma[None], len(z))[0].T, lower=1)
        if failed:
            raise RuntimeError("The covariance matrix cannot be factorised.")
        white = lapack.dtbtrs(factor, z, uplo="L")[0]
        last = triangle(factor[:, -self.reach :])
        left = sparse.coo_array(last @ np.hstack([last.T, white[-self.reach :]]))
        return white * factor[0, :, None], factor[0] ** 2, left

    def smooth(self, w: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Given all the data: what to add at each gap, and the expected shocks from q before row 0 on."""
        place, entries = self._system(0, len(w))
        side = np.zeros(len(w) + len(self.gaps.times))
        side[place] = self._filtered(w)[:, 0]
        solution = _eliminate(entries, len(side)).solve(side)
        weights, excess = solution[place], solution[place[self.gaps.rows] + 1]
        p, q = len(self.ar) - 1, len(self.ma) - 1
        # A shock reaches the filtered rows through theta, and the first p rows through psi.
        shocks = np.convolve(np.where(np.arange(len(w)) < p, 0, weights), self.ma[::-1])
        if p:
            head, psi = weights[:p], psi_weights(self.ar, self.ma, p + q - 1)
            shocks[: len(head) + q] += np.convolve(head, psi[::-1])[p - 1 :]
        return -excess, shocks


def _joined(*parts: Entries) -> Entries:
    return tuple(map(np.concatenate, zip(*parts, strict=True)))


def _resumed(entries: Entries, left: sparse.coo_array | None, size: int) -> Entries:
    """The system with its first rows, and their right sides, as the stretch before ``left`` them."""
    if left is None:
        return entries
    (i, j, values), shared = entries, left.shape[0]
    new = (i >= shared) | ((j >= shared) & (j < size))
    columns = np.where(left.col < shared, left.col, left.col - shared + size)
    return _joined((i[new], j[new], values[new]), (left.row, columns, left.data))


def _eliminate(entries: Entries, size: int) -> SuperLU:
    """With no pivoting and no reordering, so that the order of elimination is the order of time."""
    i, j, values = entries
    matrix = sparse.csc_array((values, (i.astype(np.intc), j.astype(np.intc))), shape=(size, size))
    return splu(matrix, "NATURAL", 0, relax=1, panel_size=1, options={"SymmetricMode": True})
