"""Burg: choose each partial autocorrelation to make the forward and backward errors small together."""

import numpy as np


def burg(w: np.ndarray, p: int) -> tuple[np.ndarray, float]:
    """phi_11, ..., phi_pp and sigma^2. With u_t and b_t the forward and backward errors before step k::

        phi_kk = 2 sum(u_t b_t) / sum(u_t^2 + b_t^2)

    sigma^2 is the mean square of the last errors. Durbin-Levinson's update turns the phi_kk into phi.
    Section 6.4, equation (6.5).
    """
    u = b = w
    partials = np.zeros(p)
    for k in range(p):
        u, b = u[1:], b[:-1]
        partials[k] = 2 * (u @ b) / (u @ u + b @ b)
        u, b = u - partials[k] * b, b - partials[k] * u
    return partials, np.mean(u**2 + b**2) / 2
