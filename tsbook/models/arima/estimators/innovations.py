"""The innovations method: the ARMA model whose first p + q psi weights match the algorithm's estimates."""

import numpy as np

from ....sample.correlation import sample_acvf
from ....theory import recursions


def innovations(w: np.ndarray, p: int, q: int, m: int) -> np.ndarray:
    """phi and then theta. With the algorithm's theta_mj in place of psi_j, solve for j = 1, ..., p + q::

        psi_j = theta_j + phi_1 psi_(j-1) + ... + phi_p psi_(j-p)

    theta_j is 0 past q, so the last p equations give phi, and then the first q give theta.
    Section 6.6. Section 6.7, equation (6.10).
    """
    steps, _ = recursions.innovations(sample_acvf(w, m, centre=False))
    psi = np.concatenate([[1], steps[m, 1 : p + q + 1], np.zeros(p)])
    earlier = psi[np.arange(1, p + q + 1)[:, None] - np.arange(1, p + 1)]  # negative lags reach the zeros
    phi = np.linalg.solve(earlier[q:], psi[q + 1 : p + q + 1])
    theta = psi[1 : q + 1] - earlier[:q] @ phi
    return np.append(phi, theta)
