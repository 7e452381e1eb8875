import re

import numpy as np
import pytest
from practice.equations import marks, model
from practice.solving import choice, holds_for_every_seed, listed, problems, row, stated
from scipy import linalg, signal

import tsbook as ts


def autocovariances(y):
    return signal.correlate(y - y.mean(), y - y.mean())[len(y) - 1 :] / len(y)


def compute_a_sample_autocorrelation(p):
    gamma = autocovariances(np.array(re.search(r"series ([\d, ]+)", p.statement)[1].split(","), float))
    k = int(stated(p, "$r_#$"))
    return gamma[k] / gamma[0], round(gamma[k], 2) / round(gamma[0], 2)


def match_a_path_to_its_process(p):
    (y,), (r,) = marks(p.figure[0], "line"), marks(p.figure[1], "stems")
    assert r == pytest.approx(autocovariances(y)[1:13] / y.var())
    reach, sign = 1.96 / np.sqrt(len(y)), "-" * int(r[0] < 0)
    fits = {
        "White noise": np.abs(r[:2]).max() < reach and np.abs(r).max() < 1.4 * reach,
        "A random walk": r[0] > 0.88 and r[-1] > 0.5,
        rf"An AR(1) with $\phi = {sign}0.7$": 0.6 < abs(r[0]) < 0.8 and r[1] > 0.35 and abs(r[-1]) < 0.2,
        rf"An MA(1) with $\theta = {sign}0.7$": abs(r[0]) > 0.35 and np.abs(r[1:]).max() < 1.4 * reach,
    }
    (only,) = [name for name, does in fits.items() if does]
    return only


def is_stationary(formula):
    """Runs the formula on many histories, and compares the moments at different times."""
    python = formula.strip("$").removeprefix("y_t = ")
    for latex, plain in {
        r"\varepsilon_1 + \dots + \varepsilon_t": "e[1 : t + 1].sum(0)",
        r"\varepsilon_t": "e[t]",
        r"\varepsilon_{": "e[",
        "}": "]",
        r" \cos(2\pi t": "*np.cos(2*np.pi*t",
        r"\,": "*",
        "^": "**",
    }.items():
        python = python.replace(latex, plain)
    y = np.array([eval(python, {"np": np, "e": SHOCKS, "t": t}) for t in (6, 7, 8, 12, 13)])
    scale, covariances = y.std(), np.cov(y)
    moments = y.mean(1) / scale, np.diag(covariances) / scale**2, np.diag(covariances, 1)[:2] / scale**2
    change = max(np.ptp(moment) for moment in moments)
    assert not 0.3 < change < 0.6, formula
    return change < 0.3


SHOCKS = np.random.RandomState(0).standard_normal((14, 5000))


def spot_the_odd_process_out(p):
    (only,) = [text for text in p.key.choices.values() if is_stationary(text) != ("**not**" in p.question)]
    return only


def count_the_shared_shocks(p):
    weights = np.r_[1, model(p.statement)[2]]
    loadings = linalg.convolution_matrix(weights, 5)
    covariances = loadings.T @ loadings
    return covariances[0, int(stated(p, r"\rho_#$"))] / covariances[0, 0]


def put_an_error_bar_on_a_mean(p):
    y = listed(p)
    r = autocovariances(y)[1] / y.var()

    def se(variance, phi):
        return np.sqrt(variance / len(y) * (1 + 2 * np.sum(phi ** np.arange(1, 200))))

    return se(y.var(), r), se(y.var(), round(r, 2)), se(y.var(ddof=1), round(r, 3))


def correlate_the_differences(p):
    changes = np.diff(np.eye(4), axis=0)
    covariances = changes @ linalg.toeplitz([1, *row(p, "ACF")]) @ changes.T
    return covariances[0, int(stated(p, "at lag # of"))] / covariances[0, 0]


def first_autocorrelations(rows):
    return np.array([autocovariances(y)[1] / y.var() for y in rows])


def bound_the_mean_of_a_series(p):
    n, mean = stated(p, "n = #$ values"), stated(p, r"\bar y = #")
    sum0, sum1 = stated(p, "x_t^2 &= #"), stated(p, "x_{t+1} &= #")
    r = yield sum1 / sum0
    yield choice(p, 1, "Yes" if abs(r) * np.sqrt(n) > 1.96 else "No")
    # The long-run variance is the sum of all the autocovariances.
    se = yield np.sqrt(sum0 / n * np.sum(r ** np.abs(np.arange(-300, 301))) / n) if abs(r) < 1 else np.nan
    yield mean + (1 if "upper" in p.statement else -1) * 1.96 * se
    yield sum0 / n / se**2


@pytest.mark.parametrize("seed", range(3))
def test_the_key_to_monthly_averages(seed):
    rate = np.log(ts.load("usd_gbp").to_numpy())
    days = np.random.RandomState(seed).standard_normal((200, len(rate) * 21)).cumsum(axis=1)
    months = signal.lfilter(np.ones(21) / 21, 1, days)[:, 20::21]
    found = first_autocorrelations(np.diff([rate, *months]))
    assert ts.practice.check("1.6", {"r1_of_pound": found[0], "r1_of_averages": found[1:].mean()}).correct


@pytest.mark.parametrize("seed", range(3))
def test_the_key_to_the_coverage_of_a_mean(seed):
    root = linalg.cholesky(linalg.toeplitz(0.8 ** np.arange(98)))
    paths = np.random.RandomState(seed).standard_normal((2000, 98)) @ root
    r, z = first_autocorrelations(paths), np.abs(paths.mean(1)) / paths.std(1) * np.sqrt(97)
    shares = {
        "usual_coverage": np.mean(z < 1.96),
        "corrected_coverage": np.mean(z**2 * (1 - r) < 3.84 * (1 + r)),
    }
    assert ts.practice.check("1.7", shares).correct


@pytest.mark.parametrize("name", ts.practice.names(1))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
    assert len({p.statement for p in problems(name)}) >= 50
