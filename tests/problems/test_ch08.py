import itertools

import numpy as np
import pytest
from practice.solving import choice, holds_for_every_seed, listed, row, stated
from scipy import signal, stats

import tsbook as ts


def correlations(x, last):
    x = x - x.mean()
    return np.correlate(x, x, "full")[len(x) : len(x) + last] / (x @ x)


def ljung_box(r, n):
    return sum(value**2 / ((n - k) / (n * (n + 2))) for k, value in enumerate(r, 1))


def moments_of_a_count(count, width, terms):
    """The mean and variance of a sum of indicators, each of ``width`` neighbours, from all their orders."""
    mean = np.mean([count(order) for order in itertools.permutations(range(width))])
    variance = terms * mean * (1 - mean)
    for lag in range(1, width):
        both = [count(order) * count(order[lag:]) for order in itertools.permutations(range(width + lag))]
        variance += 2 * (terms - lag) * (np.mean(both) - mean**2)
    return terms * mean, variance


def count_turns_or_rises(p):
    e = p.figure[0].marks[-1].y
    assert len(e) == stated(p, "leaves the # residuals")
    assert min(abs(np.diff(e))) > np.ptp(e) / 15  # eight pixels
    if "turning-point" in p.statement:
        count = len(signal.find_peaks(e)[0]) + len(signal.find_peaks(-e)[0])
        mean, variance = moments_of_a_count(lambda a: (a[0] < a[1]) != (a[1] < a[2]), 3, len(e) - 2)
    else:
        count = sum(a < b for a, b in itertools.pairwise(e))
        mean, variance = moments_of_a_count(lambda a: a[0] < a[1], 2, len(e) - 1)
    return (count - mean) / variance**0.5, (count - round(mean, 2)) / round(variance, 2) ** 0.5


def find_an_interval_score(p):
    """The score is 40 times the sum of the two limits' quantile losses."""
    low, high = (row(p, "Outcome") - row(p, limit) for limit in ("Lower", "Upper"))
    return 40 * np.mean(low * (0.025 - (low < 0)) + high * (0.975 - (high < 0)))


def find_a_ljung_box_p_value(p):
    ar, ma, n = stated(p, "ARIMA(#,1,#) with drift leaves #")
    q = ljung_box(row(p, "$r_k$"), n)
    return stats.chi2.sf([q, round(q, 2)], 6 - ar - ma)


def choose_a_remedy_from_the_residuals(p):
    series, acf, qq = (panel.marks[-1] for panel in p.figure)
    e, first, last = series.y, *np.array_split(series.y, 3)[::2]
    assert np.allclose(acf.y, correlations(e, 10)) and np.allclose(qq.y, np.sort(e))
    # Each sign of a fault, with the size below which it is absent and the size above which it is plain.
    signs = {
        "Take a difference": (abs(first.mean() - last.mean()), 0.35, 1.2),
        "Transform": (abs(np.log(first.std() / last.std())), 0.25, 0.7),
        "Add an AR": (max(abs(acf.y)) * len(e) ** 0.5, 1.96, 3),
        "Keep the model": (max(abs(qq.y - qq.x)), 0.45, 1),
    }
    offered = {text: key for text in p.key.choices.values() for key in signs if text.startswith(key)}
    assert not any(signs[key][1] < signs[key][0] < signs[key][2] for key in offered.values()), p.seed
    (right,) = [text for text, key in offered.items() if signs[key][0] > signs[key][2]] or [None]
    assert right or all(size < absent for size, absent, _ in signs.values())
    return right or "Change nothing, and go on to forecast."


def choose_and_compute_a_residual_test(p):
    e, m = listed(p, "e"), int(stated(p, "lags, use #"))
    if "bursts" in p.statement:
        test, exact = "mcleod_li", ljung_box(correlations(e**2, m), len(e))
    else:
        test, exact = "jarque_bera", stats.jarque_bera(e).statistic
    return (exact, ts.diagnose(e, lags=m).table.loc[test, "statistic"]) if p.seed < 20 else exact


def find_the_true_coverage(p):
    n, (level, h, z) = (
        stated(p, "mean of # steps"),
        stated(p, "#% interval for # steps ahead, with the multiplier #"),
    )
    assert round(stats.norm.isf((1 - level / 100) / 2), 3) == z
    weights = np.r_[np.full(int(n), -h / n), np.ones(int(h))]  # of every shock in the error
    reach = z * h**0.5 / np.linalg.norm(weights)
    return stats.chi2.cdf([reach**2, round(reach, 2) ** 2], 1)


def check_the_residuals_in_full(p):
    n, r = stated(p, "leaves # residuals"), row(p, "$r_k$")
    statistic = yield sum(n * (n + 2) * value**2 / (n - k) for k, value in enumerate(r, 1))
    df = yield len(r) - sum(stated(p, "ARMA(#,#)"))
    point = yield round(stats.chi2.isf(0.05, df), 2)
    bera = yield n / 6 * (stated(p, "skewness is $#") ** 2 + (stated(p, "kurtosis is #") - 3) ** 2 / 4)
    faults = statistic > point, stats.chi2.sf(bera, 2) < 0.05
    words = [["Neither", "may be uncorrelated"], ["but may be normal", "correlated, and"]]
    yield choice(p, 4, words[int(faults[0])][int(faults[1])])


@pytest.mark.parametrize("name", ts.practice.names(8))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
