import re

import numpy as np
import pytest
from practice.solving import holds_for_every_seed, listed, stated
from scipy import optimize, signal

import tsbook as ts


def weights_of(text):
    """The weights of a sum in x_t, x_{t-1}, ... or in 1, B, B^{2}, ..."""
    weights = np.zeros(13)
    for term in re.findall(r"-?[^+-]+", re.sub(r"(?<=t)-| ", "", text)):
        sign, size, symbol = re.fullmatch(r"(-?)([\d.]*)(?:\\,)?(.*)", term).groups()
        lag = int(re.sub(r"\D", "", symbol) or symbol == "B")
        weights[lag] = float(sign + (size or "1"))
    return weights


def stated_filter(p):
    return weights_of(re.search(r"u_t = (.*?)\$", p.statement)[1])


def factors(text):
    return [weights_of(inside) for inside in re.findall(r"\((1 [^)]*)\)", text)]


def squared_gain(weights, f):
    return np.abs(signal.freqz(weights, worN=np.atleast_1d(f), fs=1)[1]) ** 2


def filter_a_wave(p):
    height, period = stated(p, r"x_t = # \cos(2\pi t / #)")
    weights = stated_filter(p)
    output = np.convolve(height * np.cos(2 * np.pi * np.arange(132) / period), weights, "valid")
    lag = np.flatnonzero(weights)[1]
    rough = 1 + weights[lag] ** 2 + 2 * weights[lag] * round(np.cos(2 * np.pi * lag / period), 3)
    return np.sqrt(2 * np.mean(output**2)), height * round(rough**0.5, 3)


def find_the_period_removed(p):
    angle = np.abs(np.angle(np.roots(stated_filter(p)[:3])[0]))
    return 2 * np.pi / angle, 1 / round(np.arccos(round(np.cos(angle), 3)) / (2 * np.pi), 3)


def evaluate_a_transfer_function(p):
    top, bottom = (squared_gain(each, 1 / stated(p, "f = 1/#"))[0] for each in factors(p.statement))
    return top / bottom, round(top, 3) / round(bottom, 2)


def read_a_transfer_function(p):
    _, f, drawn, _ = p.figure[0].marks[0]
    gaps = {
        text: np.abs(squared_gain(np.convolve(*factors(text)), f) - drawn).max() / drawn.max()
        for text in p.key.choices.values()
    }
    best, second = sorted(gaps, key=gaps.get)[:2]
    assert gaps[best] < 1e-9 and gaps[second] > 0.3
    return best


def chain_two_filters(p):
    m, difference = int(stated(p, "latest #")), weights_of(re.search(r"filter \$(.*?)\$", p.statement)[1])
    f = np.arange(64) / 64
    spectrum = stated(p, "variance #") * squared_gain(np.ones(m) / m, f) * squared_gain(difference, f)
    return spectrum.mean(), round(spectrum.mean(), 1)


def measure_a_hidden_wave(p):
    changes = np.diff(listed(p))
    f, heights = signal.periodogram(changes)
    angles = 2 * np.pi * f[heights.argmax()] * np.arange(len(changes) + 1)
    waves = np.diff([np.cos(angles), np.sin(angles)]).T
    peak = ts.periodogram(changes).peaks(1)
    rough = 2 * (round(peak["estimate"].iloc[0]) / 60) ** 0.5 / round(2 * np.sin(np.pi * peak.index[0]), 3)
    return np.hypot(*np.linalg.lstsq(waves, changes)[0]), rough


def design_a_filter_in_full(p):
    hum, (size, period) = stated(p, "period #,"), stated(p, r"$# \cos (2\pi t / #)")
    weight = yield np.poly(np.exp([2j * np.pi / hum, -2j * np.pi / hum]))[1].real
    at = [2 * np.pi / period]
    squared = yield np.abs(signal.freqz([1, weight, 1], worN=at)[1][0]) ** 2
    yield size * np.sqrt(squared)
    noise = np.abs(signal.freqz([1], [1, -stated(p, r"\phi = #")], worN=at)[1][0]) ** 2
    yield squared * noise * stated(p, r"\sigma^2 = #")


@pytest.mark.parametrize("name", ts.practice.names(11))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])


def test_the_key_to_the_false_cycle():
    def depth(f):
        return -((np.sin(5 * np.pi * f) / np.sin(np.pi * f) * np.sin(10 * np.pi * f)) ** 2)

    peak = optimize.minimize_scalar(depth, bounds=(0.01, 0.1)).x
    assert ts.practice.check("11.5", {"favoured_period": 1 / peak}).correct
    assert not ts.practice.check("11.5", {"favoured_period": 20}).correct
