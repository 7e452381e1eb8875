"""A curve that is fitted by least squares and then carried on: what decompositions and harmonics share."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..forecasts.intervals import Multipliers, student
from ..series.errors import InputError
from ..series.observations import Future
from .base import FittedModel, rounding


@dataclass(frozen=True, eq=False)
class Regression:
    """Least squares, with all that its prediction errors need. Section 12.7."""

    coef: np.ndarray
    root: np.ndarray  # R, with R R' = (X'X)^-1
    s: float  # the residuals' standard deviation
    spare: int  # its degrees of freedom

    def se(self, ahead: np.ndarray) -> np.ndarray:
        """s sqrt(1 + a'(X'X)^-1 a) for each row a of ``ahead``."""
        return self.s * np.sqrt(1 + ((ahead @ self.root) ** 2).sum(axis=1))

    def errors(self, ahead: np.ndarray, count: int, random: np.random.RandomState) -> np.ndarray:
        """Columns of prediction errors. Each has its own draw of sigma and of the coefficients' error."""
        estimation = ahead @ self.root @ random.standard_normal((len(self.coef), count))
        sigma = self.s * np.sqrt(self.spare / random.chisquare(self.spare, count))
        return sigma * (estimation + random.standard_normal(estimation.shape))


def regression(x: np.ndarray, y: np.ndarray, remedy: str) -> Regression:
    """Regress the values of y that were observed on the columns of x."""
    size = np.abs(x).max(axis=0)  # each column is divided by this, or a power of t would swamp the others
    x, y = x[~np.isnan(y)], y[~np.isnan(y)]
    spare = len(x) - x.shape[1]
    if spare < 1 or np.linalg.matrix_rank(x / size, rtol=1e-9) < x.shape[1]:
        raise InputError(
            f"These {len(x)} observations cannot tell {x.shape[1]} coefficients apart; {remedy}."
        )
    q, r = np.linalg.qr(x / size)
    root = np.linalg.inv(r) / size[:, None]
    coef = root @ (y @ q)
    return Regression(coef, root, max(np.sqrt(np.sum((y - x @ coef) ** 2) / spare), rounding(y)), spare)


@dataclass(frozen=True, eq=False, repr=False)
class Curve(FittedModel):
    """A fitted curve. Its plug-in interval is the regression's, which holds only if the errors are white.

    They seldom are, so the usual interval is the empirical one.
    """

    _regression: Regression
    usual_interval: str = field(default="empirical", kw_only=True)

    def _multipliers(
        self, kind: str, future: Future, random: np.random.RandomState
    ) -> tuple[Multipliers, str]:
        if kind == "plug-in":
            return partial(student, self._regression.spare, 1.0), ""
        return super()._multipliers(kind, future, random)
