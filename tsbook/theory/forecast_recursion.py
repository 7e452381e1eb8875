"""The forecast recursion, which ``Forecast.explain`` writes out with its numbers.

The recursion needs the past shocks. ``conditional.py`` gives their expectations, and so reaches the same
forecasts, exactly, for a series of any length and with gaps anywhere.
"""

import numpy as np


def forecasts(
    c: float, phi: np.ndarray, theta: np.ndarray, y: np.ndarray, eps: np.ndarray, h: int
) -> np.ndarray:
    """The next h forecasts, from values y and shocks eps that both end at time n::

        y_hat(n+h) = c + sum_j phi_j y_hat(n+h-j) + sum_(j >= h) theta_j eps(n+h-j)

    Up to time n, y_hat is y. phi includes any differencing. Section 4.3, equation (4.4).
    """
    ar_lags, ma_lags = np.arange(1, len(phi) + 1), np.arange(1, len(theta) + 1)
    y_hat, eps = np.append(y, np.zeros(h)), np.append(eps, np.zeros(h))  # a future shock is expected to be 0
    for t in range(-h, 0):  # the times n + 1, ..., n + h, counted from the end
        y_hat[t] = c + phi @ y_hat[t - ar_lags] + theta @ eps[t - ma_lags]
    return y_hat[-h:]


def error_variance(sigma2: float, psi: np.ndarray) -> float:
    """sigma^2 (1 + psi_1^2 + ... + psi_(h-1)^2), from psi_1, ..., psi_(h-1): what the shocks to come add.

    Section 4.4, equation (4.7).
    """
    return sigma2 * (1 + psi @ psi)
