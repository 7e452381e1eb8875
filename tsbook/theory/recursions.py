"""The two classical recursions from gamma(0), ..., gamma(m) to the best linear predictors.

Each returns a square array whose [k, j] entry is the jth coefficient of the predictor from k values, and
the mean square errors v_0, ..., v_m. Entries that no predictor has are NaN.
"""

import numpy as np

Steps = tuple[np.ndarray, np.ndarray]


def durbin_levinson(gamma: np.ndarray) -> Steps:
    """Predict from the last k values. Starting from v_0 = gamma(0)::

        phi_kk = (gamma(k) - sum_j phi_(k-1),j gamma(k - j)) / v_(k-1)
        phi_kj = phi_(k-1),j - phi_kk phi_(k-1),(k-j)
        v_k = v_(k-1) (1 - phi_kk^2)

    j runs from 1 to k - 1. Section 2.5, equation (2.14).
    """
    phi, v = np.full((len(gamma), len(gamma)), np.nan), gamma.copy()
    for k in range(1, len(gamma)):
        before = phi[k - 1, 1:k]
        phi[k, k] = (gamma[k] - before @ gamma[k - 1 : 0 : -1]) / v[k - 1]
        phi[k, 1:k] = before - phi[k, k] * before[::-1]
        v[k] = v[k - 1] * (1 - phi[k, k] ** 2)
    return phi, v


def innovations(gamma: np.ndarray) -> Steps:
    """Predict from the last t one-step errors. Starting from v_0 = gamma(0)::

        theta_t,(t-k) = (gamma(t - k) - sum_(j<k) theta_k,(k-j) theta_t,(t-j) v_j) / v_k
        v_t = gamma(0) - sum_(j<t) theta_t,(t-j)^2 v_j

    k runs from 0 to t - 1. Section 6.5, equation (6.7).
    """
    theta, v = np.full((len(gamma), len(gamma)), np.nan), gamma.copy()
    for t in range(1, len(gamma)):
        for k in range(t):
            theta[t, t - k] = (gamma[t - k] - (theta[k, k:0:-1] * theta[t, t : t - k : -1]) @ v[:k]) / v[k]
        v[t] = gamma[0] - theta[t, t:0:-1] ** 2 @ v[:t]
    return theta, v
