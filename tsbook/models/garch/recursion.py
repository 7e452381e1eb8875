"""GARCH on plain arrays: the variance recursion, its forecasts and its likelihood.

``coef`` is mean, omega, alpha_1 .. alpha_p, beta_1 .. beta_q in::

    y_t = mean + eps_t,    sigma_t^2 = omega + sum alpha_j eps_(t-j)^2 + sum beta_j sigma_(t-j)^2

Before the data, every eps^2 and sigma^2 is taken to be the mean of the eps_t^2.
"""

import warnings

import numpy as np

from ...theory.polynomials import recur

LEAST_OMEGA = 1e-9  # as a share of the series' variance; it keeps every sigma_t^2 positive
BY_CHANCE = 3  # a gain in log-likelihood that two useless coefficients exceed one time in twenty
# Where each search begins: the sum of the alphas, and that of the betas.
STARTS = (0.1, 0.8), (0.02, 0.97), (0.3, 0.1)


def _with_past(x: np.ndarray, count: int, before: float) -> np.ndarray:
    """x_(1-count), ..., x_(n-1): all that a recursion with ``count`` lags looks back on."""
    return np.concatenate([[before] * count, x[:-1]])


def variances(y: np.ndarray, coef: np.ndarray, p: int) -> np.ndarray:
    """sigma_t^2 at each time. Section 15.3, equation (15.6)."""
    squares, alpha, beta = (y - coef[0]) ** 2, coef[2 : 2 + p], coef[2 + p :]
    before = squares.sum() / len(y)
    news = coef[1] + np.convolve(_with_past(squares, p, before), alpha, "valid")
    return recur([1, *-beta], news, [before] * len(beta))


def project(y: np.ndarray, coef: np.ndarray, p: int, u: np.ndarray) -> np.ndarray:
    """The next variances, where each row of ``u`` is a step's eps_t / sigma_t.

    With every u equal to 1, each future eps^2 is replaced by its forecast. Section 15.6, equation (15.12).
    """
    alpha, beta, ones = coef[2 : 2 + p], coef[2 + p :], np.ones(u.shape[1:])
    squares = [square * ones for square in (y[-p:] - coef[0]) ** 2]
    ahead = [variance * ones for variance in variances(y, coef, p)[-len(coef) :]]
    for shock in u:
        news = sum(a * squares[-j] for j, a in enumerate(alpha, 1))
        ahead.append(coef[1] + news + sum(b * ahead[-j] for j, b in enumerate(beta, 1)))
        squares.append(ahead[-1] * shock**2)
    return np.array(ahead[-len(u) :])


def likelihood(y: np.ndarray, coef: np.ndarray, p: int) -> tuple[np.ndarray, np.ndarray]:
    """Each value's term in the Gaussian log-likelihood, and the gradient of their sum.

    Section 15.4, equation (15.10).
    """
    eps, alpha, beta, n = y - coef[0], coef[2 : 2 + p], coef[2 + p :], len(y)
    squares, sigma2 = eps**2, variances(y, coef, p)
    ratio, before, its_slope = squares / sigma2, squares.sum() / n, -2 * eps.sum() / n
    # A change in sigma_t^2 is handed on to every later variance by the betas, so its whole effect on
    # log L comes from running their recursion backwards in time.
    effect = recur([1, *-beta], ((ratio - 1) / (2 * sigma2))[::-1])[::-1]

    def by_lag(x: np.ndarray, count: int, before: float) -> np.ndarray:
        return np.correlate(_with_past(x, count, before), effect)[::-1][:count]

    by_mean = eps @ (1 / sigma2) + alpha @ by_lag(-2 * eps, p, its_slope)
    by_mean += its_slope * beta @ np.cumsum(effect[: len(beta)])
    gradient = [by_mean, effect.sum(), *by_lag(squares, p, before), *by_lag(sigma2, len(beta), before)]
    return -(np.log(2 * np.pi * sigma2) + ratio) / 2, np.array(gradient)


def estimate(y: np.ndarray, p: int, q: int, mean: bool) -> tuple[np.ndarray, bool]:
    """The most likely ``coef`` for a series of mean 0 and variance 1, and whether its search converged.

    No alpha or beta is negative, and together they come to at most 1. Section 15.4.
    """
    from scipy import optimize

    def cost(coef: np.ndarray) -> tuple[float, np.ndarray]:
        terms, gradient = likelihood(y, coef, p)
        return -terms.sum() / len(y), -gradient / len(y)

    def climb(alpha: float, beta: float) -> optimize.OptimizeResult:
        lags = np.repeat([alpha / p, beta / max(q, 1)], [p, q])
        start = np.array([0, 1 - lags.sum(), *lags])
        return optimize.minimize(
            cost, start, method="SLSQP", jac=True, bounds=bounds, constraints=room, options=options
        )

    weights = np.repeat([0.0, 1.0], [2, p + q])
    room = {"type": "ineq", "fun": lambda coef: 1 - weights @ coef, "jac": lambda coef: -weights}
    bounds = [(-10, 10) if mean else (0, 0), (LEAST_OMEGA, 10), *[(0, 1)] * (p + q)]
    options = {"ftol": 1e-12, "maxiter": 300}
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")  # older SciPy, on rounding
        best = min(
            (climb(*start) for start in STARTS[: 3 if q else 1]),
            key=lambda end: np.nan_to_num(end.fun, nan=np.inf),
        )
    coef, constant = np.where((weights > 0) & (best.x < 1e-8), 0, best.x), np.eye(2 + p + q)[1]
    # With no alpha, the betas can only bend the variance away from its first value, most often by chance.
    if not coef[2 : 2 + p].any() and len(y) * (cost(constant)[0] - best.fun) < BY_CHANCE:
        return constant, True
    return coef, bool(best.success)


def covariances(y: np.ndarray, coef: np.ndarray, p: int, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of the ``free`` coefficients: the inverse information H^-1, and the sandwich H^-1 J H^-1.

    The scores are the derivatives of each value's term, and J is their sum of squares and products.
    It is near H if the shocks are normal.
    """
    scores, information = [], []
    for step in 1e-6 * np.diag([1, coef[1], *np.ones(len(coef) - 2)])[free]:
        above, below = likelihood(y, coef + step, p), likelihood(y, coef - step, p)
        scores.append((above[0] - below[0]) / (2 * step.sum()))
        information.append((below[1] - above[1])[free] / (2 * step.sum()))
    H = (np.array(information) + np.transpose(information)) / 2
    if not np.isfinite(H).all() or np.linalg.eigvalsh(H)[0] <= 1e-8 * len(y):
        return np.full_like(H, np.nan), np.full_like(H, np.nan)
    inverse = np.linalg.inv(H)
    return inverse, inverse @ np.inner(scores, scores) @ inverse
