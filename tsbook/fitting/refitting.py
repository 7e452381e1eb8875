"""The same model, estimated in the same way from other values. Bootstrap and empirical intervals need it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..theory.conditional import ahead
from ..theory.model import ARIMA
from .methods import estimate, standardised_errors
from .problem import Problem


class Regression(NamedTuple):
    """A regression with ARIMA errors. ``effect`` is x_t' beta at every time, past and future, or zeros."""

    model: ARIMA
    effect: np.ndarray

    def forecast(self, z: np.ndarray, h: int) -> tuple[np.ndarray, np.ndarray]:
        """The forecasts of the h values after z, and their standard errors."""
        values, se = ahead(self.model, z - self.effect[: len(z)], h)
        return values + self.effect[len(z) : len(z) + h], se


class Refitter:
    """``future`` holds the regressors at the h times ahead, if there are any."""

    def __init__(
        self, problem: Problem, method: str, long_order: int | None, future: pd.DataFrame | None, h: int
    ) -> None:
        self.problem, self.method, self.long_order = problem, method, long_order
        self.x = pd.DataFrame(index=range(len(problem.y) + h))
        if problem.regressors is not None and future is not None:
            self.x = pd.concat([problem.regressors, future], ignore_index=True)

    def regression(self, model: ARIMA, coefficients: np.ndarray) -> Regression:
        return Regression(model, self.x.to_numpy() @ coefficients[len(coefficients) - self.x.shape[1] :])

    def __call__(self, z: np.ndarray) -> Regression:
        """Fit to transformed values at the first len(z) times. Maximum likelihood gets one start."""
        old, x = self.problem, self.x.iloc[: len(z)] if self.x.shape[1] else None
        problem = Problem(z, old.order, old.seasonal_order, old.mean, x, old.fixed, method=self.method)
        found = estimate(problem, self.method, self.long_order, every_start=False)
        sigma2 = found.sigma2 or np.mean(standardised_errors(problem, found, self.method)[0] ** 2)
        coefficients = problem.coefficients(found.arma, found.linear)
        return self.regression(problem.model(coefficients, sigma2 * problem.scale**2), coefficients)

    def forecast(self, z: np.ndarray, h: int) -> tuple[np.ndarray, np.ndarray]:
        return self(z).forecast(z, h)
