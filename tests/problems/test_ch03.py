import numpy as np
import pytest
from practice.equations import model, operators
from practice.solving import holds_for_every_seed, listed, problems, row, stated
from scipy import linalg, signal

import tsbook as ts


def innovations(gamma, n=120):
    """The Cholesky factor of n values' covariances. Its last row tends to the invertible model."""
    return linalg.cholesky(linalg.toeplitz(np.r_[gamma, np.zeros(n - len(gamma))]), lower=True)


def find_an_ma1_from_its_autocovariances(p):
    last = innovations(stated(p, r"\gamma(0) = #$ and $\gamma(1) = #$"))[-1]
    return last[-2] / last[-1]


def judge_a_model_by_its_roots(p):
    good = []
    for panel, count in zip(p.figure, stated(p, "ARMA(#,#)"), strict=True):
        dots = next(mark for mark in panel.marks if mark.kind == "points")
        roots = dots.x + 1j * dots.y
        assert len(roots) == count and np.abs(np.abs(roots) - 1).min() > 0.25
        assert np.allclose(np.poly(roots).imag, 0)
        good.append(all(np.abs(1 / roots if "Inverse" in panel.title else roots) > 1))
    assert "φ" in p.figure[0].title
    return [
        ["Neither stationary nor invertible", "Invertible, but not stationary"],
        ["Stationary, but not invertible", "Stationary and invertible"],
    ][good[0]][good[1]]


def match_powers_for_a_weight(p):
    _, phi, theta = model(p.statement, "x")
    ar, ma = np.r_[1, -phi], np.r_[1, theta]
    assert max(np.abs(np.roots(side)).max() for side in (ar, ma)) < 1
    top, bottom = (ma, ar) if "psi weight" in p.statement else (-ar, ma)
    return signal.deconvolve(np.r_[top, np.zeros(6)], bottom)[0][3]


def criticise_a_fitted_arma(p):
    ar, ma = (np.roots(side)[0] for side in operators(p.statement))
    fits = {
        "Take": abs(ma - 1) < 0.02,
        "Drop": abs(ma - ar) < 0.03 or abs(1 / ma - ar) < 0.2,
        "Replace": abs(ma) > 1.4,
        "Leave": max(abs(ar), abs(ma)) < 0.75 and abs(ma - ar) > 0.35,
    }
    (only,) = [text for text in p.key.choices.values() if fits[text.split()[0]]]
    return only


def recover_the_last_innovation(p):
    mean, theta = stated(p, r"\mu = #$ and $\theta = #$")
    x = listed(p) - mean
    factor = innovations([1 + theta**2, theta], len(x))
    return linalg.solve_triangular(factor, x, lower=True)[-1] * factor[-1, -1]


def find_the_invertible_twin(p):
    weights = np.r_[1, model(p.statement, "x")[2]]
    last = innovations(stated(p, r"\sigma^2 = #") * np.correlate(weights, weights, "full")[2:])[-1]
    return last[-2] / last[-1] if "twin" in p.statement else last[-1] ** 2


def predict_from_the_invertible_twin(p):
    (ar, ma), x = operators(p.statement), row(p, "Value")[::-1]
    theta = yield -np.roots(ma[::-1])[0]
    variance = yield stated(p, r"\sigma^2 = #") * (ma @ ma) / (1 + theta**2)
    pi1 = yield -signal.lfilter(ar, [1, theta], [1, 0])[1]
    prediction = yield signal.lfilter([pi1], [1, theta], [1, 0, 0]) @ x
    yield prediction + 1.96 * np.sqrt(variance)


def test_the_key_to_the_long_regression():
    gamma = np.r_[5, 2, np.zeros(9)]
    slopes = linalg.solve_toeplitz(gamma[:-1], gamma[1:])
    found = {"first_slope": slopes[0], "second_slope": slopes[1], "residual_variance": 5 - slopes @ gamma[1:]}
    assert ts.practice.check("3.7", found).correct


@pytest.mark.parametrize("name", ts.practice.names(3))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
    assert len({p.statement for p in problems(name)}) >= 50
