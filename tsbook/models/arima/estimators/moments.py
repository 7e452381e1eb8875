"""The method of moments for an MA(1). For an autoregression it is Yule-Walker."""

import numpy as np


def moments(gamma: np.ndarray) -> tuple[float, float]:
    """The invertible theta, and sigma^2, that have the autocovariances gamma(0) and gamma(1)::

        r_1 = theta / (1 + theta^2),    gamma(0) = sigma^2 (1 + theta^2)

    There is a solution only when |r_1| < 1/2. Section 6.1, equation (6.1).
    """
    r = gamma[1] / gamma[0]
    theta = 2 * r / (1 + np.sqrt(1 - 4 * r**2))
    return theta, gamma[0] / (1 + theta**2)


def variance(theta: float, n: int) -> float:
    """The large-sample variance of that theta."""
    return (1 + theta**2 + 4 * theta**4 + theta**6 + theta**8) / (1 - theta**2) ** 2 / n
