import re

import numpy as np
import pytest
from practice.solving import choice, holds_for_every_seed, listed, row, stated
from scipy import linalg, optimize, signal, stats

import tsbook as ts


def find_a_conditional_sum_of_squares(p):
    x, theta = stated(p, "values $#, #, #, #$"), stated(p, r"\theta = #")
    shocks = linalg.solve(np.eye(4) + theta * np.eye(4, k=-1), x)
    return shocks @ shocks, np.sum(shocks.round(2) ** 2)


def find_a_coefficients_margin_of_error(p):
    """The information is the covariance matrix of the residual's derivatives, summed from their weights."""
    n, wanted = stated(p, "to # values"), re.search(r"interval for \$\\(\w+)\$", p.statement)[1]
    value = {name: float(text) for name, text in re.findall(r"\\hat\\(\w+) = ([-.\d]+)", p.statement)}
    pulses = np.eye(2, 600)
    if "phi_1" in value:
        weights = signal.lfilter([1], [1, -value["phi_1"], -value["phi_2"]], pulses)
    else:
        weights = np.array([signal.lfilter([1], [1, c], pulses[0]) for c in (-value["phi"], value["theta"])])
    se = np.sqrt(np.diag(linalg.inv(weights @ weights.T)) / n)[int(wanted == "theta")]
    return 1.96 * se, 1.96 * round(se, 3)


def read_the_curvature(p):
    (curve,) = p.figure[0].marks
    right = slice(curve.y.argmax(), None)
    assert np.isclose(curve.x[right][0], stated(p, "= #$. Read"))
    reach = np.interp(2, -curve.y[right], curve.x[right]) - curve.x[right][0]
    slip = np.ptp(curve.x) / 25  # ten pixels
    return (-2 * np.polyfit(curve.x, curve.y, 2)[0]) ** -0.5, (reach - slip) / 2, (reach + slip) / 2


def apply_a_likelihood_ratio_test(p):
    orders = np.array(re.findall(r"ARMA\((\d),(\d)\)", p.statement), int)
    by_size = orders.sum(axis=1).argsort()
    (extra,), (gain,) = np.diff(orders[by_size], axis=0), np.diff(row(p, "Log-likelihood")[by_size])
    assert extra.sum() > 0 and gain > 0
    if extra.min() < 0:
        return "The test does not apply, because the models are not nested."
    if extra.min() > 0:
        return "The models are nested, but the statistic is not chi-squared."
    excess = 2 * gain - stats.chi2.isf(0.05, extra.sum())
    assert abs(excess) > 0.4
    return f"The test applies, and {'rejects' if excess > 0 else 'does not reject'} the smaller model."


def fit_a_trend_with_ar1_errors(p):
    y, phi = listed(p), stated(p, r"\phi = #")
    u, n = np.arange(1, len(y) + 1) / 10, len(y) - 1
    se = stats.linregress(u[1:] - phi * u[:-1], y[1:] - phi * y[:-1]).stderr
    return se, se * np.sqrt((n - 2) / n)  # either divisor for the variance


def find_a_likelihood_with_a_gap(p):
    phi, sigma2 = stated(p, r"\phi = #"), stated(p, r"\sigma^2 = #")
    t, x = np.array(re.findall(r"x_(\d) = (-?\d)", p.statement), float).T
    covariance = sigma2 / (1 - phi**2) * phi ** abs(t[:, None] - t)
    factor = linalg.cholesky(covariance, lower=True)
    errors, variances = np.diag(factor) * linalg.solve(factor, x), np.diag(factor) ** 2
    rough = stats.norm.logpdf(errors.round(2), 0, np.sqrt(variances.round(3))).round(2).sum()
    return stats.multivariate_normal.logpdf(x, cov=covariance), rough


def judge_an_ar1_by_its_likelihood(p):
    n, first, last = int(stated(p, "n = #$ values")), stated(p, "x_1 = #"), stated(p, "x_n = #")
    squares, cross = stated(p, "x_t^2 &= #"), stated(p, "x_{t-1} &= #")
    # Make up a series that has those sums, and work from the series itself.
    inner = squares - first**2 - last**2
    stretch = np.sin(np.pi * np.arange(1, n - 3) / (n - 3))
    smooth, rough = (wave / np.linalg.norm(wave) for wave in (stretch, stretch * (-1) ** np.arange(n - 4)))

    def series(angle):
        middle = np.cos(angle) * smooth + np.sin(angle) * rough
        return np.r_[first, 0, np.sqrt(inner) * middle / np.linalg.norm(middle), 0, last]

    x = series(optimize.brentq(lambda angle: series(angle)[1:] @ series(angle)[:-1] - cross, 0, np.pi / 2))
    phi = yield np.linalg.lstsq(x[:-1, None], x[1:])[0][0]
    shape = linalg.toeplitz(phi ** np.arange(n)) / (1 - phi**2)
    total = yield x @ np.linalg.solve(shape, x)
    loglik = yield -(np.linalg.slogdet(2 * np.pi * total / n * shape)[1] + n) / 2
    noise = stated(p, "log-likelihood $#")
    assert noise == pytest.approx(stats.norm.logpdf(x, 0, np.sqrt(squares / n)).sum(), abs=0.005)
    ratio = yield 2 * (loglik - noise)
    yield choice(p, 4, "Reject" if stats.chi2.sf(ratio, 1) < 0.05 else "Do not")


@pytest.mark.parametrize("name", ts.practice.names(7))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
