"""Exact maximum likelihood."""

import copy

import numpy as np

from ....series.errors import InputError
from ....theory.polynomials import reflect
from ...search import SAME
from ..likelihood import indicator_count, whiten, whiten_with_indicators
from ..problem import Estimate, FittingProblem
from .least_squares import least_squares
from .objective import Objective
from .starts import starts

PILOT = 3_000  # a longer series has its starts tried on this many values first


def maximum_likelihood(problem: FittingProblem, every_start: bool = True) -> Estimate:
    """The highest maximum found, with an invertible MA part where the fixed coefficients allow one.

    Section 7.4.
    """
    objective = likelihood_objective(problem)
    rows = starts(problem)[: None if every_start else 1]
    if objective.guarded and not problem.gaps and problem.nobs >= problem.fewest("css"):
        # Fixed AR coefficients can put every usual start outside the stationary region.
        rows = np.vstack([rows, least_squares(problem).arma])
    if problem.nobs > 2 * PILOT > 10 * problem.longest_lag and problem.free[: problem.size].any():
        rows = _promising(problem, rows)
    ends = objective.search(rows)
    if not np.isfinite(ends.values[0]):
        raise InputError(
            f"No stationary model was found with the fixed values {problem.fixed}. Fix values whose AR roots "
            "lie outside the unit circle, and write a unit root as a difference."
        )
    found = objective.arma(ends.points[np.isfinite(ends.values)])
    for arma, x, converged in zip(found, ends.points, ends.converged, strict=False):
        twin = _invertible(problem, arma)
        if np.array_equal(twin, arma):
            return objective.estimate(x, converged)
        if np.allclose(twin, objective.arma(objective.point(twin[None]))[0], rtol=0, atol=1e-9):
            # Roots r and 1/r reflect to a double root, from which the likelihood may climb further.
            if max(problem.order[2], problem.seasonal_order[2]) > 1:
                polished = objective.search(twin[None])
                twin, converged = (
                    _invertible(problem, objective.arma(polished.points)[0]),
                    polished.converged[0],
                )
            return objective.estimate(objective.point(twin[None])[0], converged)
    return objective.estimate(ends.points[0], ends.converged[0])


def likelihood_objective(problem: FittingProblem) -> Objective:
    guarded = [part for part in problem.parts[::2] if not problem.free[part].all()]
    spent = indicator_count(problem)
    method = whiten_with_indicators if spent else whiten
    return Objective(problem, method, problem.wholly_free(problem.parts[::2]), guarded, spent)


def _promising(problem: FittingProblem, rows: np.ndarray) -> np.ndarray:
    """The distinct maxima for the first part of a long series, but for those far below the best."""
    pilot = copy.copy(problem)
    pilot.columns, pilot.gaps, pilot.nobs = problem.columns[:1, :PILOT], None, PILOT
    objective = likelihood_objective(pilot)
    ends = objective.search(rows)
    if not np.isfinite(ends.values[0]):
        return rows
    chosen: list[np.ndarray] = []
    for arma in objective.arma(ends.points[ends.values < ends.values[0] + 5]):
        twin = _invertible(problem, arma)
        if all(np.abs(twin - other).max() > 2 * SAME for other in chosen):
            chosen.append(twin)
    return np.array(chosen[:3])


def _invertible(problem: FittingProblem, arma: np.ndarray) -> np.ndarray:
    twin = arma.copy()
    for part in problem.parts[1::2]:
        if np.abs(arma[part]).sum() > 1:
            twin[part] = reflect(arma[part])[0]
    return twin
