"""``ts.durbin_levinson`` and ``ts.innovations``: check the input, and present each step of the recursion."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..display import plots
from ..display.plots import Axes
from ..display.text import Result, Summary
from ..series.arguments import reals, whole
from ..series.errors import InputError
from ..series.limits import MAX_LAG
from . import recursions


@dataclass(frozen=True, eq=False, repr=False)
class Recursion(Result):
    """Every step of a recursion.

    ``coefficients.loc[k, j]`` is the jth coefficient of the predictor from k values, and
    ``variances[k]`` is that predictor's mean square error. Section 2.5.
    """

    name: str
    coefficients: pd.DataFrame
    variances: pd.Series

    def _summary(self) -> Summary:
        table = self.coefficients.reindex(self.variances.index).round(12)
        return Summary(self.name, table.assign(v=self.variances).rename_axis(index="step"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the mean square error against the number of values used."""
        ax = ax or plots.figure()
        ax.set(xlabel="values used", ylabel="mean square error")
        plots.line(ax, self.variances, plots.colours.forecast, marker="o")
        return ax


def durbin_levinson(acvf: ArrayLike) -> Recursion:
    """Predictors of the next value as sums of the last k values, from gamma(0), ..., gamma(m)::

        phi_kk = (gamma(k) - sum_j phi_(k-1),j gamma(k - j)) / v_(k-1)
        phi_kj = phi_(k-1),j - phi_kk phi_(k-1),(k-j)
        v_k = v_(k-1) (1 - phi_kk^2)

    The diagonal phi_kk is the PACF. Section 2.5, equation (2.14).

    Parameters
    ----------
    acvf : list of float
        gamma(0), ..., gamma(m).

    Returns
    -------
    Recursion
        The coefficients and the variance at each step.

    Examples
    --------
    >>> steps = ts.durbin_levinson(ts.ARIMA(phi=[0.4, 0.2]).acvf(3))
    >>> steps.coefficients.loc[2].dropna().round(6).tolist()
    [0.4, 0.2]
    """
    return _table("Durbin-Levinson: phi(k, j) and v(k)", *checked(recursions.durbin_levinson, acvf))


def innovations(acvf: ArrayLike) -> Recursion:
    """Predictors of the next value as sums of the last t one-step errors, from gamma(0), ..., gamma(m)::

        theta_t,(t-k) = (gamma(t - k) - sum_(j<k) theta_k,(k-j) theta_t,(t-j) v_j) / v_k
        v_t = gamma(0) - sum_(j<t) theta_t,(t-j)^2 v_j

    As t grows, theta_tj tends to psi_j and v_t to sigma^2, if the model is invertible.
    Section 6.5, equations (6.6) and (6.7).

    Parameters
    ----------
    acvf : list of float
        gamma(0), ..., gamma(m).

    Returns
    -------
    Recursion
        The coefficients and the variance at each step.

    Examples
    --------
    >>> steps = ts.innovations(ts.ARIMA(theta=[0.5]).acvf(20))
    >>> print(steps.coefficients.loc[[1, 20], 1].round(6).tolist())
    [0.4, 0.5]
    """
    return _table("Innovations algorithm: theta(t, j) and v(t)", *checked(recursions.innovations, acvf))


def checked(recursion: Callable[[np.ndarray], recursions.Steps], acvf: ArrayLike) -> recursions.Steps:
    """Run a recursion, and refuse autocovariances that no random series has."""
    gamma = reals(acvf, "acvf")
    whole(len(gamma) - 1, "The last lag of acvf", 0, MAX_LAG)
    with np.errstate(all="ignore"):
        coefficients, v = recursion(gamma)
    if not (v > 0).all():
        n = (v > 0).argmin()
        raise InputError(
            f"The mean square error at step {n} is {v[n]:.3g}, so these are not the autocovariances of a "
            "random series. Pass gamma(0), gamma(1), ..., starting from the variance."
        )
    return coefficients, v


def partial_autocorrelations(acvf: ArrayLike) -> np.ndarray:
    """phi_11, phi_22, ..., from gamma(0), gamma(1), ..."""
    return checked(recursions.durbin_levinson, acvf)[0].diagonal()[1:]


def _table(name: str, coefficients: np.ndarray, v: np.ndarray) -> Recursion:
    table = pd.DataFrame(coefficients).rename_axis(index="n", columns="j")
    return Recursion(name, table.iloc[1:, 1:], pd.Series(v, table.index, name="v"))
