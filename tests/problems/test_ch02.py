import re

import numpy as np
import pytest
from practice.equations import marks, model
from practice.solving import holds_for_every_seed, listed, problems, stated
from scipy import linalg, signal

import tsbook as ts

IMPULSE = np.eye(300)[0]


def choose_the_stationary_ar2(p):
    largest = {text: np.abs(np.roots([1, *-model(text, "x")[1]])).max() for text in p.key.choices.values()}
    assert all(abs(size - 1) > 0.02 for size in largest.values())
    (only,) = [text for text, size in largest.items() if size < 1]
    return only


def read_a_true_acf_and_pacf(p):
    (acf,), (pacf,) = (marks(panel, "stems") for panel in p.figure)
    assert pacf == pytest.approx(
        [linalg.solve_toeplitz([1, *acf[: k - 1]], acf[:k])[-1] for k in range(1, 11)]
    )
    q, order = (np.flatnonzero(np.abs(values) > 0.15)[-1] + 1 for values in (acf, pacf))
    if min(q, order) > 2:
        return "ARMA(1,1)"
    assert max(q, order) > 2 and np.abs(acf[q:] if q < order else pacf[order:]).max() < 1e-6
    return f"MA({q})" if q < order else f"AR({order})"


def find_the_variance_of_an_ar2(p):
    phi, variance = model(p.statement)[1], stated(p, r"\sigma^2 = #")
    exact = linalg.solve_discrete_lyapunov(np.array([phi, [1, 0]]), np.diag([variance, 0]))[0, 0]
    rho1 = round(phi[0] / (1 - phi[1]), 2)
    return exact, variance / (1 - phi @ [rho1, round(phi @ [rho1, 1], 2)])


def cancel_a_common_factor(p):
    _, phi, theta = model(p.question, "x")
    psi = signal.lfilter([1, *theta], [1, *-phi], IMPULSE)

    def has_the_same_weights(text):
        given = {name: float(value) for name, value in re.findall(r"(phi|theta) = (-?[\d.]+)", text)}
        return np.allclose(
            psi, signal.lfilter([1, given.get("theta", 0)], [1, -given.get("phi", 0)], IMPULSE)
        )

    shares_a_root = np.abs(np.subtract.outer(np.roots([1, *-phi]), np.roots([1, *theta]))).min() < 1e-6
    (only,) = [
        text
        for text in p.key.choices.values()
        if (not shares_a_root if "cannot" in text else has_the_same_weights(text))
    ]
    return only


def find_the_period_of_your_series(p):
    x = listed(p) - listed(p).mean()
    r = signal.correlate(x, x)[len(x) - 1 : len(x) + 2] / (x @ x)
    exact, rough = linalg.solve_toeplitz(r[:2], r[1:]), linalg.solve_toeplitz(r[:2].round(3), r[1:].round(3))
    return [2 * np.pi / np.angle(np.roots([1, *-phi])).max() for phi in (exact, rough, exact.round(2))]


def find_a_reduced_form(p):
    # The first psi weight, phi + theta, is phi times the steady gain of the signal's Kalman filter.
    phi, shock = stated(p, r"\phi = #$, whose shocks have variance #.")
    noise = stated(p, "error of variance #.")
    spread = linalg.solve_discrete_are([[phi]], [[1]], [[shock]], [[noise]])[0, 0]
    return phi * spread / (spread + noise) - phi


def describe_an_ar2_in_full(p):
    c, phi, _ = model(p.statement)
    psi = signal.lfilter([1], [1, *-phi], np.eye(1, 300)[0])
    yield c * psi.sum()
    rho1 = yield psi[1:] @ psi[:-1] / (psi @ psi)
    rho2 = yield phi @ [rho1, 1]
    variance = stated(p, r"\sigma^2 = #") / (1 - phi @ [rho1, rho2])
    assert not p.parts[2].key.check(rho2).correct or variance == pytest.approx(
        stated(p, r"\sigma^2 = #") * psi @ psi, rel=0.02
    )
    yield variance
    yield 2 * np.pi / np.abs(np.angle(np.roots([1, *-phi])[0]))


def test_the_key_to_the_sunspots_ar9():
    y = ts.load("sunspots").to_numpy()
    lagged = np.lib.stride_tricks.sliding_window_view(y - y.mean(), 10)[:, ::-1]
    root = max(np.roots([1, *-np.linalg.lstsq(lagged[:, 1:], lagged[:, 0])[0]]), key=abs)
    found = {"ar9_modulus": abs(root), "ar9_period": 2 * np.pi / abs(np.angle(root))}
    assert ts.practice.check("2.7", found).correct


@pytest.mark.parametrize("name", ts.practice.names(2))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
    assert len({p.statement for p in problems(name)}) >= 50
