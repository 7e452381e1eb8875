"""What is to be fitted to what: the differenced series, its regressors, and the unknown coefficients."""

from collections.abc import Callable, Mapping
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...series.arguments import one_of, real
from ...series.errors import InputError, listed, shown
from ...series.observations import Observations
from ...theory import polynomials
from ...theory.gaps import Gaps, fill_gaps
from ...theory.model import ARIMA, check_longest_lag
from ..base import rounding

PARTS = ("phi", "theta", "Phi", "Theta")


class Specification(NamedTuple):
    """What ``fit`` was asked for, apart from the data. The season's length is the data's."""

    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int] = (0, 0, 0)
    mean: bool | str = "auto"
    fixed: Mapping[str, float] | None = None
    method: str = "ml"
    long_order: int | None = None


class Estimate(NamedTuple):
    """What an estimator returns, on the problem's standard scale.

    ``covariance`` gives that of ``arma`` and ``linear``. It waits to be called, since a search over
    orders or a simulation never needs it.
    """

    arma: np.ndarray
    linear: np.ndarray
    covariance: Callable[[], np.ndarray]
    sigma2: float | None = None  # None stands for S/n
    converged: bool = True


class FittingProblem:
    """A series and an order, differenced and brought to a standard size.

    The ARMA coefficients are held as rows [phi, theta, Phi, Theta]. The mean and the regressors'
    coefficients are linear: ``columns[0]`` is w less its least-squares fit, and the other rows are the
    free regressors, made orthonormal. Estimators work on these, so that units change nothing.
    """

    def __init__(self, specification: Specification, data: Observations) -> None:
        self.specification = specification
        p, d, q = self.order = specification.order
        P, D, Q = specification.seasonal_order
        s = data.period if P or D or Q else 1
        self.seasonal_order, self.differences = (P, D, Q, s), (d, D, s)
        check_longest_lag(self.order, self.seasonal_order)
        self.mean = d + D <= 1 if specification.mean == "auto" else specification.mean

        self.parts = [slice(*ends) for ends in pairwise(accumulate([0, p, q, P, Q]))]
        self.size = p + q + P + Q
        self.labels = [
            f"{name}{j + 1}" for name, k in zip(PARTS, (p, q, P, Q), strict=True) for j in range(k)
        ]
        self.labels += ["mean"] * bool(self.mean) + data.names
        self.fixed = self._checked_fixed(specification.fixed)
        self.known = np.array([self.fixed.get(label, np.nan) for label in self.labels])
        self.free = np.isnan(self.known)

        missing = np.isnan(data.z)
        self.lost = d + s * D
        self.nobs = len(missing) - int(missing.sum()) - self.lost
        self.longest_lag = max(p + s * P, q + s * Q)
        if self.nobs < (least := self.fewest(specification.method)):
            raise InputError(
                f"{self.name} needs at least {least + self.lost} observations, and the series has "
                f"{self.nobs + self.lost}. Choose a smaller model or a longer series."
            )
        self.gaps = Gaps(missing, polynomials.differencing(d, D, s)) if missing.any() else None
        self.repeats: list[str] = []  # regressors that only repeat an earlier one, and are held at zero
        self._standardise(data)

    def _checked_fixed(self, fixed: Any) -> dict[str, float]:
        if len(set(self.labels)) < len(self.labels):
            name = next(label for label in self.labels if self.labels.count(label) > 1)
            raise InputError(f"Two coefficients would be called {name!r}; rename that regressor.")
        if not isinstance(fixed, Mapping | pd.Series | None):
            raise InputError(f'fixed must map names to values, such as {{"phi2": 0}}, not {fixed!r}.')
        return {
            one_of(name, "A name in fixed", self.labels): real(value, f"fixed[{name!r}]")
            for name, value in ({} if fixed is None else fixed).items()
        }

    def fewest(self, method: str) -> int:
        """The fewest observations, after differencing, with which a method can fit this order."""
        (p, _, q), (P, _, Q, s), free = self.order, self.seasonal_order, int(self.free.sum())
        m = max(self.size, 1)  # the shortest long order
        used = {"css": p + s * P + free, "innovations": m, "hannan-rissanen": m + p + 2 * q}.get(method, 0)
        # A coefficient needs one pair of values that far apart, and sigma^2 one value to spare.
        return max(used, free, p, q, s * P, s * Q) + 1

    def _standardise(self, data: Observations) -> None:
        levels = np.vstack([data.z, data.x.T])
        if self.gaps:  # bridging every row alike keeps what is exactly collinear or constant so
            levels = np.array([fill_gaps(row) for row in levels])
        differences = polynomials.difference(levels, *self.differences)
        w, design = differences[0], differences[1:]
        # A regressor that differencing removes leaves rounding error, which must not pass for a signal.
        design = design * (np.abs(design).max(axis=1) > 1e-13 * np.abs(levels[1:]).max(axis=1))[:, None]
        if self.mean:
            design = np.vstack([np.ones(len(w)), design])
        # The differences that no gap touches.
        whole = ~np.isnan(polynomials.difference(data.z, *self.differences)) if self.gaps else slice(None)
        if self.mean == "sample" and "mean" not in self.fixed:
            self.known[self.size], self.free[self.size] = (w[whole] if len(w[whole]) else w).mean(), False
        if data.names:
            self._hold_repeats(design)
        free = self.free[self.size :]
        w = w - self.known[self.size :][~free] @ design[~free]
        basis, triangle = np.linalg.qr(design[free].T)
        self.unmix, self.centre = np.linalg.inv(triangle), w @ basis
        if self.gaps and len(w[whole]) > len(triangle) + 2:
            # A bridge across a gap could hide an exact pattern, so that is looked for among the other values.
            centre = np.linalg.lstsq(basis[whole], w[whole])[0]
            if np.abs((w - basis @ centre)[whole]).max() <= rounding(data.z):
                self.centre, w = centre, basis @ centre
        w = w - basis @ self.centre
        self.scale = max(float(np.abs(w).max()), least := rounding(data.z))
        self.exact = self.scale == least  # differencing, the mean and the regressors leave nothing
        if not 1e-150 < self.scale < 1e150:
            raise InputError(f"Values of size {self.scale:.0e} have no variance in floats; change the units.")
        self.columns = np.vstack([w / self.scale, basis.T])

    def _hold_repeats(self, design: np.ndarray) -> None:
        """Hold at zero a regressor that is a copy of another. Refuse one that several others add up to."""
        rows = np.flatnonzero(self.free[self.size :])
        columns, names = design[rows].T, [self.labels[self.size + row] for row in rows]
        sizes = np.abs(columns).max(axis=0)
        if not sizes.all():
            raise InputError(
                f"The regressor {shown(names[sizes.argmin()])} is zero throughout, after any differencing, "
                "so its coefficient cannot be estimated: drop it."
            )
        scaled = columns / sizes
        # The diagonal of R is the part of each column that the earlier ones cannot explain.
        r = np.asarray(np.linalg.qr(scaled / np.linalg.norm(scaled, axis=0), mode="r"))
        for j in np.flatnonzero(np.abs(np.diag(r)) < 1e-9):
            copied = np.abs(columns[:, :j] - columns[:, [j]]).max(axis=0) < 1e-9 * sizes[j]
            if not copied[int(names[0] == "mean") :].any():
                weights = np.linalg.lstsq(scaled[:, :j], scaled[:, j])[0]
                involved = [names[i] for i in np.flatnonzero(np.abs(weights) > 1e-6)] + [names[j]]
                remedy = "drop a regressor, or set mean=False" if "mean" in involved else "drop one of them"
                raise InputError(
                    f"{listed(involved)} are collinear, after any differencing, "
                    f"so their effects cannot be told apart: {remedy}."
                )
            self.known[self.size + rows[j]], self.free[self.size + rows[j]] = 0, False
            self.repeats.append(names[j])

    def wholly_free(self, parts: list[slice]) -> list[slice]:
        """Those of the parts that have coefficients, none of them fixed."""
        return [part for part in parts if part.stop > part.start and self.free[part].all()]

    @property
    def name(self) -> str:
        return model_name(self.order, self.seasonal_order)

    def polynomials(self, arma: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The AR and MA polynomials, multiplied out, for each row of coefficients."""
        phi, theta, Phi, Theta = (arma[..., part] for part in self.parts)
        s = self.seasonal_order[3]
        return polynomials.lag_polynomial(-phi, -Phi, s), polynomials.lag_polynomial(theta, Theta, s)

    def coefficients(self, arma: np.ndarray, linear: np.ndarray) -> np.ndarray:
        """Every coefficient in the data's units, from the ARMA ones and the standardised linear ones."""
        values = np.append(arma, self.known[self.size :])
        values[self.size :][self.free[self.size :]] = self.unmix @ (self.centre + self.scale * linear)
        return values

    def covariance(self, found: Estimate) -> np.ndarray:
        """The covariance of the free coefficients in the data's units."""
        standardised = found.covariance()
        change = np.eye(len(standardised))
        change[self.size :, self.size :] = self.scale * self.unmix
        change = change[np.append(self.free[: self.size], np.ones(len(self.unmix), bool))]
        return change @ standardised @ change.T

    def model(self, coefficients: np.ndarray, sigma2: float = 1.0) -> ARIMA:
        phi, theta, Phi, Theta = (coefficients[part].tolist() for part in self.parts)
        mean = coefficients[self.size] if self.mean else 0.0
        d, D, s = self.differences
        return ARIMA(phi, theta, d, mean, sigma2, Phi, Theta, D, s)


def model_name(order: tuple[int, ...], seasonal_order: tuple[int, ...]) -> str:
    """Such as ARIMA(0,1,1)(0,1,1)[12]."""
    *seasonal, period = seasonal_order
    name = "ARIMA({},{},{})".format(*order)
    return name + "({},{},{})[{}]".format(*seasonal, period) if any(seasonal) else name
