"""Hannan-Rissanen: estimate the shocks with a long autoregression, then regress on past values and shocks."""

import numpy as np

from ....theory.polynomials import apply_filter
from .yule_walker import yule_walker


def hannan_rissanen(w: np.ndarray, p: int, q: int, m: int) -> np.ndarray:
    """phi and then theta, from the residuals e_t of an AR(m) and the regression::

        w_t = phi_1 w_(t-1) + ... + phi_p w_(t-p) + theta_1 e_(t-1) + ... + theta_q e_(t-q) + error

    It uses the times t > m + q, at which every term is known. Section 6.7.
    """
    long_phi, _ = yule_walker(w, m)
    e = apply_filter(np.append(1, -long_phi), [1], w)
    t = np.arange(m + q, len(w))[:, None]
    past = np.hstack([w[t - np.arange(1, p + 1)], e[t - np.arange(1, q + 1)]])
    return np.linalg.lstsq(past, w[m + q :])[0]
