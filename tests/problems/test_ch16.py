import re

import numpy as np
import pandas as pd
import pytest
from practice.solving import holds_for_every_seed, row, stated
from scipy import optimize

import tsbook as ts

DECAYS = {"additive": 0, "transient": 0.7, "level shift": 1}


def effect(kind, since):
    return (since >= 0) * float(DECAYS[kind]) ** np.maximum(since, 0)


def follow_an_event(p):
    """Disturb a series of zeros, and take the value less its forecast."""
    text = " ".join(p.statement.split())
    first, second = re.search(r"u_t = ([\d.]+)\S*u_{t-1} (. [\d.]+)", text).groups()
    (kind,) = [kind for kind in DECAYS if kind in text]
    size, when = stated(p, "size $#$ occurs at time #")
    y = size * effect(kind, stated(p, "residual at time #") - np.arange(3) - when)
    return y[0] - float(first) * y[1] - float(second.replace(" ", "")) * y[2]


def find_a_trading_day_effect(p):
    """Add up the days of a real calendar."""
    name = re.search(r"begins\s+on\s+a\s+(\w+)", p.statement)[1]
    start = next(day for day in pd.date_range("2024-01-01", periods=7) if day.day_name() == name)
    days = pd.date_range(start, periods=int(stated(p, "month of # days")))
    betas = row(p, "Coefficient")
    return np.append(betas, -betas.sum())[days.day_of_week].sum()


def name_an_event(p):
    """Only the right kind leaves residuals as small as shocks."""
    residuals, phi = p.figure[0].marks[0].y, stated(p, r"\phi = #")
    since = np.arange(1, len(residuals) + 1) - stated(p, "at time #")

    def left(kind):
        x = effect(kind, since) - phi * effect(kind, since - 1)
        return np.linalg.lstsq(x[:, None], residuals)[1][0]

    best, second = sorted(DECAYS, key=left)[:2]
    assert left(second) > left(best) + 25
    return next(text for text in p.key.choices.values() if best in text)


def disturb_an_autocorrelation(p):
    """Add the event's own variance and, for a shift, as much covariance."""
    variance, rho, n = stated(p, "variance #"), stated(p, r"\rho_1 = #"), int(stated(p, "observe #"))
    size = stated(p, "size #")
    if "level shift" in p.statement:
        added = np.var(size * (np.arange(n) < stated(p, "last #")))
        return np.average([rho, 1], weights=[variance, added])
    return np.average([rho, 0], weights=[variance, np.mean((size * np.eye(n)[0]) ** 2)])


def forecast_by_the_theta_method(p):
    """Average the two theta lines, for a series that has the stated slope and smoothed level."""
    alpha, slope, h = stated(p, r"\alpha = #"), stated(p, "slope $#"), stated(p, "forecast # steps")
    line = slope * np.arange(-300.0, 1)

    def level(y):
        return pd.Series(y).ewm(alpha=alpha, adjust=False).mean().iloc[-1]

    line += stated(p, r"\ell_n = #") - level(line)
    return (line[-1] + h * slope + level(line)) / 2


def combine_two_forecasts(p):
    """By generalised least squares."""
    forecasts, sd = np.array(stated(p, "value are # and #")), stated(p, "deviations # and #")
    rho = stated(p, "correlation #")
    weights = np.linalg.solve(np.outer(sd, sd) * [[1, rho], [rho, 1]], [1, 1])
    w = weights[0] / weights.sum()
    return forecasts @ [w, 1 - w], forecasts @ [round(w, 2), 1 - round(w, 2)]


def measure_an_outlier_in_full(p):
    mean, phi, sigma = stated(p, r"mean #, $\phi = #$ and $\sigma = #")
    y = row(p, "Value")
    first = yield y[1] - mean - phi * (y[0] - mean)
    second = yield y[2] - mean - phi * (y[1] - mean)
    (size,), covariance = optimize.curve_fit(
        lambda x, size: size * x, [1, -phi], [first, second], sigma=[sigma] * 2, absolute_sigma=True
    )
    size = yield size
    yield size / covariance[0, 0] ** 0.5
    yield y[1] - size


@pytest.mark.parametrize("name", ts.practice.names(16))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
