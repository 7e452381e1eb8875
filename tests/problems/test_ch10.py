import re
from functools import cache

import numpy as np
import pytest
from practice.equations import model
from practice.solving import NUMBER, as_number, choice, holds_for_every_seed, listed, row, stated
from scipy import integrate, optimize, signal, stats

import tsbook as ts


def spectrum(text, f):
    """From the psi weights of the equation in the text, with unit shocks."""
    phi, theta = (
        [
            as_number(value or sign.strip("=") + "1")
            for value, sign in re.findall(rf"(?:({NUMBER})\\,|([-=]) ?){symbol}_{{t-", text)
        ]
        for symbol in ("x", r"\\varepsilon")
    )
    psi = signal.lfilter([1, *theta], np.r_[1, -np.array(phi)], np.arange(120) == 0)
    return abs(np.polyval(psi[::-1], np.exp(-2j * np.pi * np.asarray(f)))) ** 2


def find_an_alias(p):
    period, step = stated(p, "period of #"), stated(p, "every #")
    seen = np.cos(2 * np.pi * step * np.arange(10 * period) / period)
    f = abs(np.fft.rfft(seen)).argmax() / len(seen)
    return step / f, step / round(f, 3)


def evaluate_an_arma_spectrum(p):
    sigma2, f = stated(p, r"\sigma^2 = #"), 1 / stated(p, "takes # observations")
    rough = np.arccos(np.cos(2 * np.pi * f).round(3)) / (2 * np.pi)
    return sigma2 * spectrum(p.statement, [f, rough])


def match_a_spectrum_to_its_model(p):
    (curve,) = p.figure[0].marks
    misfit = {
        text: max(abs(spectrum(text, curve.x) - curve.y)) / max(curve.y) for text in p.key.choices.values()
    }
    best, second, *_ = sorted(misfit, key=misfit.get)
    assert misfit[best] < 1e-4 and misfit[second] > 0.4
    return best


def find_a_hidden_wave(p):
    """By a harmonic regression at each Fourier frequency."""
    y = listed(p)
    j = np.arange(1, len(y) // 2)
    angles = 2 * np.pi * np.outer(np.arange(len(y)), j) / len(y)
    fitted = np.linalg.lstsq(np.hstack([np.cos(angles), np.sin(angles)]), y - y.mean())[0]
    amplitudes = np.hypot(*fitted.reshape(2, -1))
    assert max(amplitudes) > 1.4 * np.sort(amplitudes)[-2]
    return max(amplitudes) if "amplitude" in p.statement else len(y) / j[amplitudes.argmax()]


@cache
def chi_squared_points(df):
    return stats.chi2.interval(0.95, df)


def bound_a_smoothed_periodogram(p):
    span, j = stated(p, "span of #"), stated(p, "f_{#}")
    near = row(p, "$I(f_j)$")[abs(row(p, "$j$") - j) < span / 2]
    assert len(near) == span
    degrees, printed = row(p, "Degrees of freedom"), np.array([row(p, "Lower"), row(p, "Upper")]).T
    assert np.allclose(printed, [chi_squared_points(df) for df in degrees], rtol=0.001)
    which = int("the lower limit" in p.statement)
    points = printed[list(degrees).index(2 * span), which], chi_squared_points(2 * span)[which]
    return 2 * near.sum() / np.array(points)


def share_the_variance_among_frequencies(p):
    edge = 1 / stated(p, "than # observations")
    slow, fast = (
        integrate.fixed_quad(lambda f: spectrum(p.statement, f), *band, n=12)[0]
        for band in ((0, edge), (edge, 0.5))
    )
    part = slow if "longer" in p.statement else fast
    return part / (slow + fast), round(2 * part, 3) / round(2 * (slow + fast), 2)


def check_a_spectral_peak(p):
    phi, sigma2 = model(p.statement, "x")[1], stated(p, r"\sigma^2 = #")

    def spectrum(f):
        return sigma2 / np.abs(np.polyval([*-phi[::-1], 1], np.exp(-2j * np.pi * f))) ** 2

    peak = yield optimize.minimize_scalar(lambda f: -spectrum(f), bounds=(0, 0.5)).x
    height = yield spectrum(peak)
    span, smoothed = stated(p, "span of # values, is #")
    lower = yield smoothed / stats.gamma.ppf(0.975, span, scale=1 / span)
    upper = yield smoothed / stats.gamma.ppf(0.025, span, scale=1 / span)
    yield choice(p, 4, "too high" if height > upper else "too low" if height < lower else "agrees")


@pytest.mark.parametrize("name", ts.practice.names(10))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
