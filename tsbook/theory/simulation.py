"""From shocks to series. Arrays hold one series a row."""

import numpy as np
from scipy import linalg

from .covariance import banded_covariance
from .polynomials import apply_filter, recur


def arma_series(ar: np.ndarray, ma: np.ndarray, shocks: np.ndarray, stationary: bool = True) -> np.ndarray:
    """The w_t in ar(B) w_t = ma(B) eps_t whose standardised innovations are ``shocks``.

    This is the likelihood's whitening run backwards, so a stationary series needs no burn-in. One that is
    not ``stationary`` starts from zero.
    """
    n, head = shocks.shape[-1], ar if stationary else np.ones(1)
    factor = linalg.cholesky_banded(banded_covariance(head[None], ma[None], n)[0].T, lower=True)
    z = np.zeros(shocks.shape)
    for lag in np.flatnonzero(factor.any(axis=1)):
        z[..., lag:] += (factor[lag] * shocks)[..., : n - lag]
    # Ansley's filter leaves the first p values alone, so they are filtered here to be like the rest.
    z[..., : len(head) - 1] = apply_filter(head, [1], z[..., : len(head) - 1])
    return recur(ar, z)
