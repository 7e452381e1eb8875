import re

import numpy as np
import pytest
from practice.solving import holds_for_every_seed, listed, row, stated
from scipy import linalg, signal, spatial, stats

import tsbook as ts


def response(text):
    """The first 30 weights of a ratio such as \\dfrac{3B^2}{1 - 0.5\\,B}. A symbolic beta counts as 1."""
    found = re.search(r"= (?:\\dfrac\{)?(\d|\\beta) ?(B\^?(\d?))?(?:\}\{1 (. [\d.]+))?", text)
    beta, delay = 1 if found[1] == r"\beta" else int(found[1]), int(found[3] or 1) if found[2] else 0
    return signal.lfilter([beta], [1, float((found[4] or "0").replace(" ", ""))], np.arange(30) == delay)


def judge_a_chance_correlation(p):
    k = np.abs(np.arange(-300, 301))
    variance = stated(p, r"\phi_x = #") ** k @ stated(p, r"\phi_y = #") ** k / stated(p, "have #")
    return stated(p, "r = #") / variance**0.5, stated(p, "r = #") / round(variance**0.5, 3)


def follow_a_change_in_the_input(p):
    t = np.arange(30)
    x = stated(p, "rises by #") * (t >= 10 if "stays" in p.statement else t == 10)
    weights, time = response(p.statement), int(stated(p, "output at time #"))
    return np.convolve(x, weights)[time], np.convolve(x, weights.round(2))[time]


def read_a_prewhitened_ccf(p):
    shade, (_, lags, r, _) = p.figure[0].marks
    outside = np.abs(r) > shade.y.max()
    if outside[lags < 0].any():
        assert not outside[lags >= 0].any() and r.max() > 4 * shade.y.max()
        return next(text for text in p.key.choices.values() if "leads" in text)
    fits = {
        text: 1 - spatial.distance.cosine(response(text)[:9], r[lags >= 0])
        for text in p.key.choices.values()
        if "a(B)" in text
    }
    best, second = sorted(fits, key=fits.get, reverse=True)[:2]
    assert fits[best] > 0.95 and fits[second] < 0.88, (p.seed, fits)
    return best


def measure_an_intervention(p):
    beta, se, _ = min((row(p, name) for name in ("White noise", "AR(1)", "MA(2)")), key=lambda fit: fit[2])
    ends = beta + np.array([-1.96, 1.96]) * se
    assert ends.prod() > 0 and ("rise" if beta > 0 else "fall") in p.statement
    return np.abs(np.exp(ends) - 1).min(), np.abs(np.exp(ends.round(3)).round(3) - 1).min()


def judge_a_slope_between_walks(p):
    x, y = np.diff(listed(p, "x")), np.diff(listed(p, "y"))
    line = stats.linregress(x, y)
    t = line.slope / line.stderr
    return t, t * np.sqrt(len(x) / (len(x) - 2))  # maximum likelihood divides by n


def allow_for_a_forecast_input(p):
    beta, delay = stated(p, r"y_t = #\,x_{t-#}")
    h, phi_x = int(stated(p, "y_{n+#}")), 1 if "walk" in p.statement else stated(p, "coefficient #")
    variances = [float(each) for each in re.findall(r"variance\s+(\d)", p.statement)]

    def covariance(phi):
        return linalg.inv((root := np.eye(h) - phi * np.eye(h, k=-1)).T @ root)

    own = variances[0] * covariance(stated(p, r"\phi = #"))[-1, -1]
    passed = beta**2 * variances[1] * np.diag(covariance(phi_x))[h - 1 - int(delay)]
    return np.sqrt(own + passed), np.sqrt(round(own, 1) + round(passed, 2))


def estimate_a_response_in_full(p):
    r, rise = row(p, "CCF"), stated(p, "rises by #")
    weights = np.r_[r, np.nan] * stated(p, "filtered output #") / stated(p, "deviation #")
    delay = int((yield np.argmax(np.abs(r) > 1.96 / np.sqrt(stated(p, "of # values")))))
    beta = yield weights[delay]
    delta = yield weights[delay + 1] / weights[delay]
    yield signal.lfilter([beta], [1, -delta], [rise] * 3)[-1]
    yield signal.lfilter([beta], [1, -delta], [rise] * 900)[-1] if abs(delta) < 0.97 else np.nan


@pytest.mark.parametrize("name", ts.practice.names(14))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
