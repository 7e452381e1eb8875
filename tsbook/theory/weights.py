"""The psi and pi weights of ar(B) y_t = ma(B) eps_t. Any differencing is part of ``ar``.

Both come from matching the powers of B on the two sides of an equation, which leaves a recursion.
``recur(c, f)`` runs the recursion x_j = f_j - c_1 x_(j-1) - c_2 x_(j-2) - ...
"""

import numpy as np

from .polynomials import recur


def psi_weights(ar: np.ndarray, ma: np.ndarray, n: int) -> np.ndarray:
    """psi_0, ..., psi_n, from phi(B) psi(B) = theta(B)::

        psi_j = theta_j + phi_1 psi_(j-1) + ... + phi_p psi_(j-p)

    theta_0 is 1, theta_j is 0 past q, and there is no psi before psi_0. Section 3.4, equation (3.10).
    """
    theta = np.append(ma, np.zeros(n))[: n + 1]
    return recur(ar, theta)


def pi_weights(ar: np.ndarray, ma: np.ndarray, n: int) -> np.ndarray:
    """pi_1, ..., pi_n, from theta(B) pi(B) = phi(B)::

        pi_j = phi_j - theta_1 pi_(j-1) - ... - theta_q pi_(j-q),    pi_0 = -1

    That is the recursion for psi, with the two sides of the model exchanged. Section 3.4, equation (3.10).
    """
    return -psi_weights(ma, ar, n)[1:]
