"""Nonlinear least squares from several starting points, which all step together.

On a short series NumPy's cost is per call and not per number. One call that takes every start and every
finite difference is therefore many times quicker than SciPy's optimisers, which ask for one point at a time.

Each step is Newton's, within a trust radius. The Hessian is J'J, as in Gauss-Newton, plus a secant
estimate of the rest. That term matters because J vanishes where an MA root meets the unit circle.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..display.progress import counted

Residuals = Callable[[np.ndarray], np.ndarray]  # from rows of points to rows of residuals

NUDGE = 1e-6  # the step of the finite differences
TOLERANCE = 1e-6  # a start has converged when it expects to gain less log-likelihood than this
SAME = 0.15  # starts this close together are climbing the same hill
MOST_STEPS = 300


class Minima(NamedTuple):
    """Where each start ended, best first. ``values`` are n/2 log(mean square), as in -log L."""

    points: np.ndarray
    values: np.ndarray
    converged: np.ndarray


def _linearise(residuals: Residuals, x: np.ndarray, spent: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At each row of x: the value, and the residuals and their Jacobian scaled to a mean square of 1."""
    count, k = x.shape
    nudged = x[:, None] + NUDGE * np.eye(k + 1, k, -1)
    r = residuals(nudged.reshape(-1, k)).reshape(count, k + 1, -1)
    n = r.shape[2] - spent
    squares = np.vecdot(r, r) / n
    fine = np.isfinite(squares.sum(axis=1)) & (squares[:, 0] > 0)
    r /= np.sqrt(squares[:, :1, None])
    r[~fine] = 0
    value = np.where(fine, n / 2 * np.log(squares[:, 0]), np.inf)
    return value, r[:, 0, :, None], (r[:, 1:] - r[:, :1]) / NUDGE


def _newton_step(
    gradient: np.ndarray, hessian: np.ndarray, radius: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A step downhill, of at most ``radius`` along each principal axis; its length; the fall it promises."""
    curvatures, axes = np.linalg.eigh(hessian)
    slopes = (axes.mT @ gradient)[..., 0]
    moves = -slopes / np.maximum(np.abs(curvatures) + 1e-9, np.abs(slopes) / radius[:, None])
    return (
        axes @ moves[..., None],
        np.abs(moves).max(axis=1),
        -np.vecdot(moves, slopes + curvatures * moves / 2),
    )


def _update(secant: np.ndarray, step: np.ndarray, wanted: np.ndarray, change: np.ndarray) -> np.ndarray:
    """The nearest symmetric matrix that takes ``step`` to ``wanted``. ``change`` is that of the gradient."""
    # The true term shrinks with the residuals, so an estimate that has become too large is scaled down.
    secant = secant * np.fmin(1, np.abs((step.mT @ wanted) / (step.mT @ secant @ step)))
    miss, along = wanted - secant @ step, step.mT @ change
    v = np.where(along > 0, change / along, step / (step.mT @ step))
    return secant + miss @ v.mT + v @ miss.mT - (miss.mT @ step) * (v @ v.mT)


@np.errstate(all="ignore")
def minimise(residuals: Residuals, starts: np.ndarray, spent: int = 0) -> Minima:
    """Minimise the sum of squares from each row of ``starts``. Only the best is followed to the very end.

    The residuals stand for n observations, where n is their number less ``spent``. Section 7.4.
    """
    x, (count, k) = starts.copy(), starts.shape
    value, r, jacobian = _linearise(residuals, x, spent)
    secant, radius = np.zeros((count, k, k)), np.full(count, 0.5)
    points, values, going = x.copy(), value.copy(), np.arange(count)
    for taken in counted(range(MOST_STEPS), "Searched", "steps"):
        gradient = jacobian @ r
        step, length, hope = _newton_step(gradient, jacobian @ jacobian.mT + secant, radius)
        # A start is dropped when it trails by far more than it hopes to gain. Early steps get more slack.
        beaten = value - values.min() > 30 * hope + 8 * 0.6**taken
        near = np.abs(x[:, None] - points).max(axis=2) < SAME
        overtaken = (near & (values < value[:, None])).any(axis=1)
        go = (hope > TOLERANCE) & ~beaten & ~overtaken
        if not go.all():
            # So near a minimum Newton's step needs no checking, and it doubles the correct digits.
            last = (hope <= TOLERANCE) & (length < 1e-3)
            points[going[last]] += step[last, :, 0]
            going, x, value, r, jacobian, secant, radius, gradient, step, length, hope = (
                part[go]
                for part in (going, x, value, r, jacobian, secant, radius, gradient, step, length, hope)
            )
            if not len(going):
                break
        new_value, new_r, new_jacobian = _linearise(residuals, x + step[..., 0], spent)
        kept = (value - new_value) / hope
        radius = np.where(
            kept > 0.7,
            np.maximum(radius, np.minimum(2 * length, 1)),
            np.where(kept > 0.25, radius, length / 3),
        )
        new_gradient = new_jacobian @ new_r
        updated = _update(secant, step, new_gradient - jacobian @ new_r, new_gradient - gradient)
        secant = np.where(np.isfinite(new_value)[:, None, None], updated, secant)
        better = kept > 0
        x[better] += step[better, :, 0]
        value[better], r[better], jacobian[better] = new_value[better], new_r[better], new_jacobian[better]
        points[going], values[going] = x, value
    best = np.argsort(values, kind="stable")
    return Minima(points[best], values[best], ~np.isin(best, going))
