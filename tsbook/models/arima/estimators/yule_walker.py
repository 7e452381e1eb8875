"""Yule-Walker: the autoregression whose autocovariances match the sample's up to lag p."""

import numpy as np
from scipy import linalg

from ....sample.correlation import sample_acvf


def yule_walker(w: np.ndarray, p: int) -> tuple[np.ndarray, float]:
    """phi and sigma^2, from the sample's autocovariances::

        Gamma_p phi = (gamma(1), ..., gamma(p))
        sigma^2 = gamma(0) - phi_1 gamma(1) - ... - phi_p gamma(p)

    Gamma_p is the matrix of gamma(i - j). Section 6.2, equation (6.2).
    """
    gamma = sample_acvf(w, p, centre=False)
    phi = linalg.solve_toeplitz(gamma[:-1], gamma[1:]) if p else np.empty(0)
    return phi, gamma[0] - phi @ gamma[1:]
