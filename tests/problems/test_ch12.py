import re

import numpy as np
import pandas as pd
import pytest
from practice.solving import as_number, holds_for_every_seed, listed, row, stated
from scipy import linalg

import tsbook as ts


def quarter_asked(p):
    return next(k for k, word in enumerate(["first", "second", "third", "fourth"]) if word in p.statement)


def centre_a_moving_average(p):
    y, s = pd.Series(map(float, re.findall(r"\$(\d+)\$", p.statement))), int(stated(p, "period #"))
    ending = y.rolling(s).mean().rolling(2 - s % 2).mean()
    exact = ending[int(stated(p, "at time #")) - 1 + s // 2]
    return exact, round(exact, 2)


def adjust_for_the_season(p):
    cells = re.search(r"\| Index \|(.*)\|", p.statement)[1].split("|")
    assert cells.pop(quarter_asked(p)) == " ? "
    others, sales = sum(map(as_number, cells)), stated(p, "were #")
    exact = sales + others if "additive" in p.statement else sales / (4 - others)
    return exact, round(exact)


def estimate_a_seasonal_index(p):
    middles = np.sort([row(p, f"Year {year}") for year in (1, 2, 3)], axis=0)[1]
    chosen = middles[quarter_asked(p)]
    return 4 * chosen / middles.sum(), chosen / round(middles.mean(), 3)


def diagnose_a_decomposition(p):
    _, smooth, error = (panel.marks[0].y for panel in p.figure)
    t, sizes = np.arange(len(smooth)), np.abs(error)
    wobble = np.std(smooth - np.polyval(np.polyfit(t, smooth, 1), t)) / np.ptp(smooth)
    ends, middle = np.r_[sizes[:12], sizes[-12:]], sizes[len(t) // 2 - 12 :][:24]
    signs = {  # the evidence, the most that counts as absent, and the least that counts as plain
        "window": (wobble, 0.015, 0.03),
        "multiplicative": (np.mean(ends) / np.mean(middle), 2, 2.5),
        "outlier": (sizes.max() / np.sort(sizes)[-2], 1.8, 2.2),
    }
    assert not any(absent < value < plain for value, absent, plain in signs.values()), (p.seed, signs)
    (word,) = [word for word, (value, _, plain) in signs.items() if value >= plain] or ["Nothing"]
    return next(text for text in p.key.choices.values() if word in text)


def forecast_from_the_parts(p):
    y, t = listed(p), np.arange(40)
    assert np.array_equal(y, p.figure[0].marks[0].y)
    swings = np.ptp((y - np.polyval(np.polyfit(t, y, 1), t)).reshape(-1, 4), axis=1)
    growth = swings[-2:].sum() / swings[:2].sum()
    assert not 1.3 < growth < 1.8, p.seed
    parts = ts.decompose(y, 4, "multiplicative" if growth > 1.5 else "additive", "linear")
    exact = parts.forecast(int(stated(p, "t = #")) - 40).mean.iloc[-1]
    return exact, round(exact)


def correlate_the_remainder(p):
    counts = np.array(re.search(r"\$\((.*?)\)/", p.statement)[1].split(","), float)
    weights = np.pad(counts / stated(p, ")/#"), (0, 20 - len(counts)))
    remainder = np.eye(20) - linalg.circulant(np.roll(weights, -(len(counts) // 2)))
    covariance = remainder @ remainder.T
    exact = covariance[0, int(stated(p, "lag #"))] / covariance[0, 0]
    return exact, round(exact, 3)


def decompose_a_series_in_full(p):
    y, quarter = np.r_[row(p, "Year 1"), row(p, "Year 2")], int(stated(p, "quarter # of year 1"))
    average = yield np.convolve(np.convolve(y, [0.25] * 4, "valid"), [0.5] * 2, "valid")[quarter - 3]
    ratio = yield y[quarter - 1] / average
    raw = np.mean([ratio, *stated(p, "the ratios # and #")])
    index = yield raw / ((raw + stated(p, "add up to #")) / 4)
    yield stated(p, "sales were #") / index
    start, slope = stated(p, r"T_t = # + #\,t")
    yield index * (start + slope * np.arange(1, 21).reshape(5, 4)[4, quarter - 1])


@pytest.mark.parametrize("name", ts.practice.names(12))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
