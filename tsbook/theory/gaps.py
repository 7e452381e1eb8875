"""Where a series is missing, and what that does to its differences."""

from functools import cached_property

import numpy as np

from ..series.errors import InputError
from .covariance import continue_recursion

Entries = tuple[np.ndarray, ...]  # the rows, columns and values of a sparse matrix


class Gaps:
    """Where a series is missing, given the polynomial ``delta`` that differences it.

    Row i of the differenced series belongs to time i + ``lost``. Each gap uses up one row: its own,
    or, for a gap among the first ``lost`` values, the first row that says anything about it.
    """

    def __init__(self, missing: np.ndarray, delta: np.ndarray) -> None:
        self.delta, self.lost = delta, len(delta) - 1
        self.size = len(missing) - self.lost
        self.times = np.flatnonzero(missing)
        self.rows = self.times - self.lost
        early = self.rows < 0
        if early.any():
            self.rows[early] = self._first_informative_rows(missing, delta)
        self.informative = np.ones(self.size, bool)
        self.informative[self.rows] = False

    @cached_property
    def indicators(self) -> np.ndarray:
        """Orthonormal rows that span the differences of the gaps' indicators."""
        differences = np.zeros((self.size, len(self.times)))
        rows, gap, values = self.effects(np.ones(1), self.times, 0, self.size)
        differences[rows, gap] = values
        return np.linalg.qr(differences)[0].T

    def effects(self, ar: np.ndarray, times: np.ndarray, start: int, stop: int) -> Entries:
        """The entries of the predictor's G from row ``start`` to ``stop``, a column for each of ``times``."""
        filters = np.array([np.append(self.delta, np.zeros(len(ar) - 1)), np.convolve(ar, self.delta)])
        lags = np.flatnonzero(filters.any(axis=0))
        rows = times[:, None] - self.lost + lags
        gap, lag = np.nonzero((rows >= start) & (rows < stop))
        rows = rows[gap, lag]
        return rows, gap, np.where(rows < len(ar) - 1, *filters[:, lags[lag]])

    def _first_informative_rows(self, missing: np.ndarray, delta: np.ndarray) -> list[int]:
        # Each early gap can move the series along a path that differencing cannot see.
        starts = np.eye(self.lost)[missing[: self.lost]]
        paths = np.array([continue_recursion(delta, start, np.zeros(self.size)) for start in starts])
        paths = (paths * ~missing)[:, self.lost :]
        rows = [0] * len(paths)
        for _ in starts:
            seen = np.abs(paths) > 1e-8
            if not seen.any():
                raise InputError(
                    "Too many values are missing to undo the differencing: one month, for instance, "
                    "is never observed. Fill some of the gaps or difference less."
                )
            row = int(seen.any(axis=0).argmax())
            gap = seen[:, row].argmax()
            rows[gap] = row
            paths -= np.outer(paths[:, row] / paths[gap, row], paths[gap])
        return rows


def fill_gaps(y: np.ndarray) -> np.ndarray:
    """Bridge the gaps with straight lines. Any numbers would do, but near ones lose fewest digits."""
    seen = np.flatnonzero(~np.isnan(y))
    return np.interp(np.arange(len(y)), seen, y[seen])
