"""Information criteria, from the log-likelihood of n values and a count k of the estimates."""

import math


def aic(loglik: float, k: int) -> float:
    """Akaike's criterion. Section 9.5, equation (9.4)."""
    return -2 * loglik + 2 * k


def aicc(loglik: float, k: int, n: int) -> float:
    """AIC corrected for a short series, and infinite when n <= k + 1. Section 9.5, equation (9.4)."""
    return -2 * loglik + 2 * k * n / (n - k - 1) if n > k + 1 else math.inf


def bic(loglik: float, k: int, n: int) -> float:
    """Schwarz's criterion. Section 9.5, equation (9.4)."""
    return -2 * loglik + k * math.log(n)
