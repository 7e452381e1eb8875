import numpy as np
import pytest
from practice.solving import holds_for_every_seed, listed, stated
from scipy import signal, stats

import tsbook as ts


def coefficients(p):
    return stated(p, r"$\omega = #$, $\alpha_1 = #$ and $\beta_1 = #$")


def update_a_volatility(p):
    shock = stated(p, "return was $#") - stated(p, "mean $#")
    parts = np.array(coefficients(p)) * np.square([1, shock, stated(p, "volatility was $#")])
    return np.sqrt(parts.sum()), round(np.sqrt(parts.round(2).sum()), 2)


def choose_a_model_for_the_variance(p):
    limit = 1.96 / stated(p, "series of #") ** 0.5
    plain, squares = (panel.marks[1].y / limit for panel in p.figure)
    if plain[0] > 4:
        assert squares[0] < plain[0] and squares[5:].mean() < 0.7
        return "AR(1) with a constant variance"
    assert np.abs(plain).max() < 1.5
    if squares[5:].mean() > 1:
        assert (squares > 1).all()
        return "GARCH(1,1)"
    assert squares[5:].mean() < 0.7
    if squares[0] > 4:
        return "ARCH(1)"
    assert np.abs(squares).max() < 1.5
    return "Independent values with a constant variance"


def forecast_a_volatility(p):
    omega, alpha, beta = coefficients(p)
    total = "sum" in p.statement
    path = [np.full(2, stated(p, "^2 = #"))]
    while len(path) < stated(p, "next #" if total else "n + #"):
        exact, rough = omega + alpha * path[-1] + beta * path[-1]
        path.append(np.array([exact, round(rough, 3)]))
    return np.sqrt(np.sum(path, axis=0) if total else path[-1])


def find_the_value_at_risk(p):
    (omega, alpha, beta), mean = coefficients(p), stated(p, r"\mu = #")
    inputs = np.r_[omega / (1 - alpha - beta), omega + alpha * (listed(p) - mean) ** 2]
    sigma = np.sqrt(signal.lfilter([1], [1, -beta], inputs)[-1])
    quantile = stats.norm.ppf(stated(p, "tomorrow's #%") / 100)
    return -(mean + quantile * sigma), -(mean + round(quantile, 2) * round(sigma, 2))


def backtest_a_value_at_risk(p):
    seen, days = stated(p, "on # of the last #")
    rough = 1 - stats.binom.pmf(np.arange(seen), days, 0.01).round(3).sum()
    return stats.binom.sf(seen - 1, days, 0.01), rough, stats.poisson.sf(seen - 1, days / 100)


def find_the_kurtosis_from_the_squares(p):
    """Var(eps^2) = Var(nu) sum(psi^2), and Var(nu) is two thirds of the fourth moment."""
    phi, theta = stated(p, r"#\,\varepsilon_{t-1}^2 + \nu_t #\,\nu")
    psi = signal.lfilter([1, theta], [1, -phi], np.arange(400) == 0)
    room = round(1 - phi**2, 3)
    return 1 / (1 - 2 / 3 * psi @ psi), 3 * room / (room - round(2 * (phi + theta) ** 2, 3))


def forecast_the_risk_in_full(p):
    omega, alpha, beta = stated(p, r"\omega = #$, $\alpha_1 = #$, $\beta_1 = #")
    mean, today = stated(p, "have mean #"), stated(p, "return was $#")
    variances = [(yield omega + alpha * (today - mean) ** 2 + beta * stated(p, r"\sigma_n = #") ** 2)]
    yield -(mean + round(stats.norm.ppf(0.01), 2) * np.sqrt(variances[0]))
    usual = yield omega * np.sum((alpha + beta) ** np.arange(900))
    for _ in range(4):
        variances.append(usual * (1 - alpha - beta) + (alpha + beta) * variances[-1])
    yield variances[-1]
    yield np.sqrt(sum(variances))


@pytest.mark.parametrize("name", ts.practice.names(15))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
