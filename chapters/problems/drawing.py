"""Random draws and plain arithmetic that the templates share.

Published problems depend on every number that these return, and on the order of their draws.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.random import RandomState
from numpy.typing import ArrayLike

Option = TypeVar("Option")
BURN_IN = 60


def one_of(rng: RandomState, options: Sequence[Option]) -> Option:
    """One of the options, as it stands. ``rng.choice`` would turn it into a NumPy value."""
    return options[rng.randint(len(options))]


def shuffled(rng: RandomState, options: Sequence[Option]) -> list[Option]:
    return [options[place] for place in rng.permutation(len(options))]


def run_arma(shocks: ArrayLike, phi: Sequence[float] = (), theta: Sequence[float] = ()) -> np.ndarray:
    """The zero-mean series that these shocks make, when everything before them is zero."""
    eps: list[float] = np.asarray(shocks, float).tolist()
    y: list[float] = []
    for t, value in enumerate(eps):
        for j, coefficient in enumerate(phi[:t], 1):
            value += coefficient * y[t - j]
        for j, coefficient in enumerate(theta[:t], 1):
            value += coefficient * eps[t - j]
        y.append(value)
    return np.array(y)


def simulate(
    rng: RandomState,
    n: int,
    phi: Sequence[float] = (),
    theta: Sequence[float] = (),
    *,
    mean: float = 0,
    sigma: float = 1,
    d: int = 0,
    places: int = 2,
) -> np.ndarray:
    """``n`` values of an ARIMA(p, d, q), rounded. ``mean`` is that of the differenced series."""
    y = mean + run_arma(sigma * rng.standard_normal(BURN_IN + n), phi, theta)[BURN_IN:]
    for _ in range(d):
        y = np.cumsum(y)
    return y.round(places)


def psi_weights(last: int, phi: Sequence[float] = (), theta: Sequence[float] = ()) -> np.ndarray:
    """psi_0 to psi_last. ``phi`` may include a unit root."""
    return run_arma([1] + [0] * last, phi, theta)


def model_acvf(last: int, phi: Sequence[float] = (), theta: Sequence[float] = ()) -> np.ndarray:
    """gamma(0) to gamma(last) for sigma = 1, from 200 psi weights. Keep inverse AR roots within 0.95."""
    psi = psi_weights(200 + last, phi, theta)
    return np.correlate(psi, psi[:201], "valid")


def model_acf(last: int, phi: Sequence[float] = (), theta: Sequence[float] = ()) -> np.ndarray:
    """rho_0 to rho_last."""
    gamma = model_acvf(last, phi, theta)
    return gamma / gamma[0]


def sample_acvf(y: ArrayLike, last: int) -> np.ndarray:
    """Lags 0 to ``last``, about the sample mean and with the divisor n."""
    x = np.asarray(y, float) - np.mean(np.asarray(y, float))
    return np.array([x[k:] @ x[: len(x) - k] for k in range(last + 1)]) / len(x)


def sample_acf(y: ArrayLike, last: int) -> np.ndarray:
    """r_0 to r_last."""
    gamma = sample_acvf(y, last)
    return gamma / gamma[0]


def partials(rho: ArrayLike) -> np.ndarray:
    """The PACF from lag 1, given the ACF from lag 0."""
    r = np.asarray(rho, float)
    phi, found = np.zeros(0), []
    for k in range(1, len(r)):
        found.append((r[k] - phi @ r[k - 1 : 0 : -1]) / (1 - phi @ r[1:k]))
        phi = np.append(phi - found[-1] * phi[::-1], found[-1])
    return np.array(found)


def least_squares(y: ArrayLike, *columns: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The coefficient of each column, and its usual standard error. No constant is added."""
    x, target = np.column_stack(columns), np.asarray(y, float)
    inverse = np.linalg.pinv(x)
    coefficients = inverse @ target
    variance = np.sum((target - x @ coefficients) ** 2) / (len(x) - len(columns))
    return coefficients, np.sqrt(variance * np.sum(inverse**2, axis=1))
