"""A sum of squares as a function of the free ARMA coefficients, with the linear ones solved for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ....theory.polynomials import from_partials, is_stable, to_partials
from ...search import Minima, minimise
from ..likelihood import Whitened
from ..problem import Estimate, FittingProblem

EDGE = 1 - 1e-7  # the largest partial autocorrelation tried
MOST_NUMBERS = 60_000  # in the bands of the models that are evaluated together


@dataclass(frozen=True)
class Objective:
    """Maps points x of the search to models, and models to residuals.

    In the parts listed in ``bounded``, sin(x) are the partial autocorrelations, so every x is stationary
    or invertible. Unlike tanh, the sine reaches the boundary, and it straightens the ridge on which an AR
    and an MA root approach the unit circle together. In the other parts, x are the free coefficients.
    """

    problem: FittingProblem
    whiten: Callable[[FittingProblem, np.ndarray], Whitened]
    bounded: Sequence[slice] = ()
    guarded: Sequence[slice] = ()  # AR parts that must be stationary, but have fixed coefficients
    spent: int = 0  # the residuals outnumber the observations by this many, one for each gap's indicator

    def arma(self, x: np.ndarray) -> np.ndarray:
        size = self.problem.size
        rows = np.repeat(self.problem.known[None, :size], len(x), axis=0)
        rows[:, self.problem.free[:size]] = x
        for part in self.bounded:
            rows[:, part] = self._sign(part) * from_partials(EDGE * np.sin(rows[:, part]))
        return rows

    def point(self, arma: np.ndarray) -> np.ndarray:
        x = arma.copy()
        for part in self.bounded:
            x[:, part] = np.arcsin((to_partials(self._sign(part) * x[:, part]) / EDGE).clip(-1, 1))
        return x[:, self.problem.free[: self.problem.size]]

    def _sign(self, part: slice) -> int:
        return -1 if part in self.problem.parts[1::2] else 1

    def _whitened(self, x: np.ndarray) -> Whitened:
        arma = self.arma(x)
        allowed = np.ones(len(x), bool)
        for part in self.guarded:
            allowed &= is_stable(arma[:, part])
        arma[~allowed] = 0
        whitened = self.whiten(self.problem, arma)
        whitened.log_r[~allowed] = np.nan
        return whitened

    def _batches(self, x: np.ndarray) -> list[np.ndarray]:
        count, n = self.problem.columns.shape
        size = max(1, MOST_NUMBERS // (n * (count * (self.problem.longest_lag + 1) + self.spent)))
        return [x[start : start + size] for start in range(0, len(x), size)]

    def residuals(self, x: np.ndarray) -> np.ndarray:
        return np.concatenate([self._whitened(batch).scaled_residuals() for batch in self._batches(x)])

    def search(self, starts: np.ndarray) -> Minima:
        """Minimise from each row of ARMA coefficients."""
        x = self.point(starts)
        if not x.size:
            return Minima(x[:1], self._profile(x[:1])[0], np.ones(1, bool))
        return minimise(self.residuals, x, self.spent)

    def estimate(self, x: np.ndarray, converged: bool) -> Estimate:
        whitened = self._whitened(x[None])
        (linear,), (residuals,) = whitened.regress()
        sigma2 = np.sum(residuals**2) / (len(residuals) - self.spent)
        design = whitened.columns[0, 1:]
        covariance = partial(self.covariance, x, design @ design.T / sigma2)
        return Estimate(self.arma(x[None])[0], linear, covariance, sigma2, bool(converged))

    @np.errstate(all="ignore")
    def _profile(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Minus the log-likelihood, but for a constant, and every coefficient, at each row of x."""
        values, linear = [], []
        for batch in self._batches(x):
            whitened = self._whitened(batch)
            coefficients, r = whitened.regress()
            n = r.shape[1] - self.spent
            values.append(n / 2 * (np.log(np.sum(r**2, axis=1) / n) + whitened.log_r))
            linear.append(coefficients)
        return np.concatenate(values), np.hstack([self.arma(x), np.concatenate(linear)])

    def covariance(self, x: np.ndarray, linear_information: np.ndarray) -> np.ndarray:
        """The inverse of the observed information, for the ARMA and then the linear coefficients.

        Solving for the linear coefficients leaves a Hessian H in x alone. With J the derivative of all
        the coefficients with respect to x, the whole inverse is J' H^-1 J plus the GLS covariance.
        Section 7.5, equation (7.8).
        """
        k, size, h = len(x), self.problem.size, 1e-4
        i, j = np.triu_indices(k, 1)
        steps = h * np.vstack([np.eye(k), np.eye(k)[i] + np.eye(k)[j]])
        values, coefficients = self._profile(np.vstack([x, x + steps, x - steps]))
        bends = (values[1:].reshape(2, -1).sum(axis=0) - 2 * values[0]) / h**2
        hessian = np.diag(bends[:k])
        hessian[i, j] = hessian[j, i] = (bends[k:] - bends[i] - bends[j]) / 2
        slopes = (coefficients[1 : k + 1] - coefficients[len(steps) + 1 :][:k]) / (2 * h)
        if not np.isfinite(hessian).all() or (np.linalg.eigvalsh(hessian) <= 0).any():
            return np.full((slopes.shape[1],) * 2, np.nan)
        covariance = slopes.T @ np.linalg.solve(hessian, slopes)
        covariance[size:, size:] += np.linalg.inv(linear_information)
        return covariance
