import re

import numpy as np
import pandas as pd
import pytest
from practice.solving import holds_for_every_seed, listed, row, stated
from scipy import linalg, signal

import tsbook as ts


def gain(p, name):
    return stated(p, f"\\{name} = #")


def update_a_level_and_slope(p):
    """By weighted averages, as Holt wrote it."""
    alpha, phi = gain(p, "alpha"), gain(p, "phi") if "damped" in p.statement else 1
    weight, old, slope = gain(p, "beta") / alpha, stated(p, r"\ell_{n-1} = #"), stated(p, "b_{n-1} = #")
    level = alpha * stated(p, "y_n = #") + (1 - alpha) * (old + phi * slope)
    slope = weight * (level - old) + (1 - weight) * phi * slope
    reach = np.cumprod([phi] * int(stated(p, "y_{n+#}"))).sum()
    return level + reach * slope, round(level, 2) + round(reach, 2) * round(slope, 2)


def update_a_multiplicative_season(p):
    alpha, gamma, old, ratios = gain(p, "alpha"), gain(p, "gamma"), stated(p, "level is #"), row(p, "Ratio")
    quarter, value = stated(p, "quarter #, turns out to be #")
    seen = int(quarter) - 1
    level = alpha * value / ratios[seen] + (1 - alpha) * old
    ratios[seen] = gamma * value / old + (1 - gamma) * ratios[seen]
    ratio = ratios[int(stated(p, "falls in quarter #")) - 1]
    return level * ratio, round(level, 1) * round(ratio, 3)


def read_the_gains_from_a_shift(p):
    y, drawn = (marks.y for marks in p.figure[0].marks[:2])

    def gap(text):
        alpha, beta = map(float, re.findall(r"= ([\d.]+)", text))
        assert beta <= alpha
        errors = signal.lfilter([1, -2, 1], [1, alpha + beta - 2, 1 - alpha], y - y[0])
        return np.abs(y - errors - drawn).max() / np.ptp(y)

    best, second = sorted(p.key.choices.values(), key=gap)[:2]
    assert gap(best) < 1e-9 and gap(second) > 0.09
    return best


def choose_a_gain(p):
    y = listed(p)
    levels = [pd.Series(y).ewm(alpha=k / 10, adjust=False).mean().to_numpy() for k in range(1, 10)]
    forecast = min(levels, key=lambda level: np.linalg.norm(y[1:] - level[:-1]))[-1]
    return forecast, round(forecast, 2)


def find_the_smoothing_twin(p):
    """Match the first two psi weights, which are alpha + beta phi and alpha + beta (phi + phi^2)."""
    phi = 1 if "(1 - B)^2" in p.statement else stated(p, "&(1 - #B)")
    thetas = re.search(r"= \(1 (. [\d.]*)\S*B (. [\d.]+)", p.statement).groups()
    theta = [float(text.replace(" ", "") + "1" * text.endswith(" ")) for text in thetas]
    psi = signal.lfilter([1, *theta], np.convolve([1, -1], [1, -phi]), [1, 0, 0])
    return (psi[2] - psi[1]) / phi**2, (round(theta[0], 2) + phi + round(theta[1] / phi, 2)) / phi


def find_a_holt_winters_error(p):
    """Carry the state's covariance matrix forward. The state is the level, the slope and four effects."""
    gains = np.array([gain(p, "alpha"), gain(p, "beta"), gain(p, "gamma"), 0, 0, 0])
    move, seen = np.zeros((6, 6)), np.array([1, 1, 0, 0, 0, 1])
    move[:2, :2], move[2:, 2:] = [[1, 1], [0, 1]], np.roll(np.eye(4), 1, axis=0)
    covariance = np.zeros((6, 6))
    for _ in range(int(stated(p, "forecast # quarters")) - 1):
        covariance = move @ covariance @ move.T + np.outer(gains, gains)
    factor, sigma = 1 + seen @ covariance @ seen, stated(p, "deviation #")
    return sigma * factor**0.5, sigma * round(factor, 2) ** 0.5


def run_holt_winters_in_full(p):
    alpha, beta, gamma = stated(p, r"\alpha = #$, $\beta = #$ and $\gamma = #")
    level, slope = stated(p, r"\ell_{n-1} = #"), stated(p, "b_{n-1} = #")
    value, quarter = stated(p, "y_n = #$ arrives, for quarter #")
    season = np.roll(row(p, "Effect"), 1 - int(quarter))
    # The state-space form, with the seasonal effect that is due next in the third place.
    move = linalg.block_diag([[1, 1], [0, 1]], np.roll(np.eye(4), 1, axis=1))
    read, gains = np.array([1, 1, 1, 0, 0, 0]), np.array([alpha, beta, 0, 0, 0, gamma])
    state = np.r_[level, slope, season]
    state = move @ state + gains * (yield value - read @ state)
    state[0] = yield state[0]
    state[1] = yield state[1]
    ahead = [read @ np.linalg.matrix_power(move, h) for h in range(4)]
    forecast = yield ahead[3] @ state
    yield forecast - 1.96 * stated(p, "deviation #") * np.linalg.norm([1, *(ahead[:3] @ gains)])


@pytest.mark.parametrize("name", ts.practice.names(13))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
