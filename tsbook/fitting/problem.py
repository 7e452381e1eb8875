"""What is to be fitted to what: the checked series, its differences, and the unknown coefficients."""

from collections.abc import Callable, Mapping
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..series.alignment import as_table, check_independent, with_regressors
from ..series.arguments import as_order, as_seasonal_order, one_of, real
from ..series.check import SeriesLike, as_series
from ..series.errors import InputError
from ..series.holidays import unbroken
from ..series.transform import as_power, box_cox
from ..theory import polynomials
from ..theory.gaps import Gaps, fill_gaps
from ..theory.model import ARIMA
from ..theory.parameters import check_longest_lag

PARTS = ("phi", "theta", "Phi", "Theta")


class Problem:
    """A series and an order, checked, differenced and brought to a standard size.

    The ARMA coefficients are held as rows [phi, theta, Phi, Theta]. The mean and the regressors'
    coefficients are linear: ``columns[0]`` is w less its least-squares fit, and the other rows are the
    free regressors, made orthonormal. Estimators work on these, so that units change nothing.
    """

    def __init__(
        self,
        y: SeriesLike,
        order: Any,
        seasonal_order: Any = None,
        mean: bool | str = "auto",
        regressors: Any = None,
        fixed: Mapping[str, float] | None = None,
        transform: str | float | None = None,
        method: str = "ml",
    ) -> None:
        p, d, q = self.order = as_order(order)
        P, D, Q, s = self.seasonal_order = as_seasonal_order(seasonal_order)
        self.differences = d, D, s
        check_longest_lag(self.order, self.seasonal_order)
        self.y, self.power = as_series(y, missing=True), as_power(transform)
        # The table as it was given may run on past the series, and so hold the rows for a forecast.
        self.given_regressors = None if regressors is None else as_table(regressors).copy()
        self.regressors: pd.DataFrame | None = None  # NaN where y is missing and they are too
        if regressors is not None:
            self.y, self.regressors = with_regressors(self.y, self.given_regressors, y)
        self.z = self.y if self.power is None else box_cox(self.y, self.power)
        if method != "ml":  # the others step over holidays and missing ends
            self.y, self.z = unbroken(self.y), unbroken(self.z)
            self.regressors = None if self.regressors is None else self.regressors.loc[self.y.index]
        self.mean = one_of(mean, "mean", ("auto", True, False, "sample"))
        if mean == "auto":
            self.mean = d + D <= 1

        self.parts = [slice(*ends) for ends in pairwise(accumulate([0, p, q, P, Q]))]
        self.size = p + q + P + Q
        self.labels = [
            f"{name}{j + 1}" for name, k in zip(PARTS, (p, q, P, Q), strict=True) for j in range(k)
        ]
        self.labels += ["mean"] if self.mean else []
        self.labels += [] if self.regressors is None else list(self.regressors)
        self.fixed = self._checked_fixed(fixed)
        self.known = np.array([self.fixed.get(label, np.nan) for label in self.labels])
        self.free = np.isnan(self.known)
        self.count = int(self.free.sum()) + 1 - (self.mean == "sample" and "mean" not in self.fixed)

        missing = np.isnan(self.z.to_numpy())
        self.lost = d + s * D
        self.nobs = len(missing) - int(missing.sum()) - self.lost
        self.longest_lag = max(p + s * P, q + s * Q)
        if self.nobs < (least := self.fewest(method)):
            raise InputError(
                f"{self.name} needs at least {least + self.lost} observations, and the series has "
                f"{self.nobs + self.lost}. Choose a smaller model or a longer series."
            )
        self.gaps = Gaps(missing, polynomials.differencing(d, D, s)) if missing.any() else None
        self._standardise()

    def _checked_fixed(self, fixed: Mapping[str, float] | None) -> dict[str, float]:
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

    def _standardise(self) -> None:
        levels = self.z.to_numpy()[None]
        if self.regressors is not None:
            levels = np.vstack([levels, self.regressors.to_numpy().T])
        if self.gaps:
            # Bridging every row alike keeps what is exactly collinear or constant so.
            levels = np.array([fill_gaps(row) for row in np.where(np.isnan(levels[0]), np.nan, levels)])
        differences = polynomials.difference(levels, *self.differences)
        w, design = differences[0], differences[1:]
        # A regressor that differencing removes leaves rounding error, which must not pass for a signal.
        design = design * (np.abs(design).max(axis=1) > 1e-13 * np.abs(levels[1:]).max(axis=1))[:, None]
        if self.mean:
            design = np.vstack([np.ones(len(w)), design])
        if self.mean == "sample" and "mean" not in self.fixed:
            self.known[self.size], self.free[self.size] = self._sample_mean(w), False
        free = self.free[self.size :]
        w = w - self.known[self.size :][~free] @ design[~free]
        design = design[free]
        if self.regressors is not None and len(design):
            check_independent(design.T, list(np.array(self.labels[self.size :])[free]))
        basis, triangle = np.linalg.qr(design.T)
        self.centre = w @ basis
        w = w - basis @ self.centre
        self.scale = float(np.abs(w).max())
        if self.scale <= 1e-13 * np.abs(levels[0]).max():
            raise InputError(
                "After differencing and taking out the mean and regressors the series is constant, so "
                "there is nothing random to model. Difference less, or drop a regressor that copies it."
            )
        if not 1e-150 < self.scale < 1e150:
            raise InputError(f"Values of size {self.scale:.0e} have no variance in floats; change the units.")
        self.unmix = np.linalg.inv(triangle)
        self.columns = np.vstack([w / self.scale, basis.T])

    def _sample_mean(self, w: np.ndarray) -> float:
        seen = ~np.isnan(polynomials.difference(self.z.to_numpy(), *self.differences))
        return float(w[seen].mean() if seen.any() else w.mean())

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

    def covariance(self, found: "Estimate") -> np.ndarray:
        """The covariance of the free coefficients in the data's units."""
        standardised = found.covariance()
        change = np.eye(len(standardised))
        change[self.size :, self.size :] = self.scale * self.unmix
        change = np.delete(change, np.flatnonzero(~self.free[: self.size]), axis=0)
        return change @ standardised @ change.T

    def model(self, coefficients: np.ndarray, sigma2: float = 1.0) -> ARIMA:
        phi, theta, Phi, Theta = (coefficients[part].tolist() for part in self.parts)
        mean = coefficients[self.size] if self.mean else 0.0
        d, D, s = self.differences
        return ARIMA(phi, theta, d, mean, sigma2, Phi, Theta, D, s)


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


def model_name(order: tuple[int, ...], seasonal_order: tuple[int, ...]) -> str:
    """Such as ARIMA(0,1,1)(0,1,1)[12]."""
    *seasonal, period = seasonal_order
    name = "ARIMA({},{},{})".format(*order)
    return name + "({},{},{})[{}]".format(*seasonal, period) if any(seasonal) else name
