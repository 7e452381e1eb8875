import re

import numpy as np
import pytest
from practice.solving import choice, holds_for_every_seed, listed, row, stated
from scipy import linalg, optimize

import tsbook as ts


def estimate_an_ma1_by_moments(p):
    gamma0, gamma1 = stated(p, r"\gamma(0) = #$ and $\hat\gamma(1) = #")
    theta = optimize.brentq(lambda t: t / (1 + t * t) - gamma1 / gamma0, -1, 1)
    if r"give $\hat\theta$" in p.statement:
        return theta, round(theta, 2)
    return gamma1 / theta, gamma0 / (1 + round(theta, 2) ** 2)


def take_burgs_first_step(p):
    y = np.array(stated(p, "is $#, #, #, #, #, #$"))
    x = y - y.mean()
    both_ways = np.polyfit(np.r_[x[:-1], x[1:], -x[:-1], -x[1:]], np.r_[x[1:], x[:-1], -x[1:], -x[:-1]], 1)
    return both_ways[0], round(both_ways[0], 2)


def estimate_an_ar2_by_yule_walker(p):
    gamma0, r1, r2 = stated(p, r"\gamma(0) = #$, $r_1 = #$ and $r_2 = #")
    phi = linalg.solve_toeplitz([1, r1], [r1, r2])
    if r"give $\hat\phi_1$" in p.statement:
        return phi[0], r1 * (1 - round(phi[1], 2))
    sigma2 = gamma0 / linalg.inv(linalg.toeplitz([1, r1, r2]))[0, 0]
    return sigma2, gamma0 * (1 - phi.round(2) @ [r1, r2])


def use_bartletts_band(p):
    n, r = stated(p, "ACF of # values"), p.figure[0].marks[-1].y
    assert np.allclose(row(p, "$r_k$"), r[:6])
    gaps = [abs(r[k]) - 1.96 * np.sqrt((1 + 2 * r[:k] @ r[:k]) / n) for k in range(len(r))]
    assert min(np.abs(gaps)) > 0.01
    outside = np.flatnonzero(np.array(gaps) > 0) + 1
    assert list(outside) == list(range(1, len(outside) + 1))
    assert sum(abs(r) > 1.96 / np.sqrt(n)) > len(outside)
    return outside[-1]


def fit_by_hannan_rissanen(p):
    y, m = listed(p), int(stated(p, "m = #"))
    x = y - y.mean()
    # Yule-Walker is least squares on a series that is padded with zeros.
    padded = linalg.toeplitz(np.r_[x, np.zeros(m)], np.zeros(m + 1))
    shocks = padded[:, 0] - padded[:, 1:] @ linalg.lstsq(padded[:, 1:], padded[:, 0])[0]
    past = np.array([[x[t - 1], shocks[t - 1]] for t in range(m + 1, len(x))])
    which = re.search(r"Give \$\\hat\\(\w+)", p.statement)[1]
    exact = linalg.solve(past.T @ past, past.T @ x[m + 1 :])[int(which == "theta")]
    if p.seed >= 10:
        return exact
    return exact, ts.fit(y, (1, 0, 1), mean="sample", method="hannan-rissanen", long_order=m).coef[
        f"{which}1"
    ]


def run_the_innovations_algorithm(p):
    g0, g1, g2 = (stated(p, rf"\gamma({k}) = #") for k in range(3))
    x1, x2 = stated(p, "x_1 = #$, $x_2 = #")
    assert linalg.eigvalsh(linalg.toeplitz([g0, g1, g2]))[0] > 0
    factor = linalg.cholesky(linalg.toeplitz([g0, g1, g2]), lower=True)
    theta = (factor / np.diag(factor)).round(3)
    rough = theta[2, 0] * x1 + theta[2, 1] * (x2 - theta[1, 0] * x1)
    return linalg.solve_toeplitz([g0, g1], [g1, g2]) @ [x2, x1], rough


def fit_and_test_an_ar2(p):
    n, gamma0, r1, r2 = (stated(p, words) for words in ("of # values", "(0) = #", "r_1 = #", "r_2 = #"))
    gamma = gamma0 * np.array([1, r1, r2])
    inverse = np.linalg.inv(linalg.toeplitz(gamma[:2]))
    phi2 = yield (inverse @ gamma[1:])[1]
    phi1 = yield (gamma[1] - phi2 * gamma[1]) / gamma[0]
    sigma2 = yield gamma[0] - gamma[1:] @ [phi1, phi2]
    se = yield np.sqrt(sigma2 * inverse[1, 1] / n)
    yield choice(p, 4, "Keep" if abs(phi2) / se > 1.96 else "Drop")


@pytest.mark.parametrize("name", ts.practice.names(6))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
