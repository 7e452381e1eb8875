import numpy as np
import pandas as pd
import pytest
from practice.equations import marks, operators
from practice.solving import holds_for_every_seed, listed, problems, row, stated
from scipy import signal, stats

import tsbook as ts


def add_up_the_changes(p):
    phi, drift = stated(p, r"\phi = #$ and drift $\mu = #$")
    found = []
    for places in (12, 2):
        y = [stated(p, "y_{n-1} = #"), stated(p, "y_n = #")]
        for _ in range(int(stated(p, "y_{n+#}"))):
            y.append(round(drift * (1 - phi) + (1 + phi) * y[-1] - phi * y[-2], places))
        found.append(y[-1])
    return found


def read_a_long_forecast(p):
    s, (edges,), (past, ahead) = (
        int(stated(p, "period #")),
        marks(p.figure[0], "band"),
        marks(p.figure[0], "line"),
    )
    height, width = np.ptp(np.r_[edges, past]), edges[:23:-1] - edges[:24]
    growth, late = width[23] / width[11], ahead[-13:]
    trend = abs(late[-1] - late[0]) / height
    pattern = np.ptp(late - np.linspace(late[0], late[-1], 13)) / height
    assert not 0.01 < trend < 0.07 and not 0.01 < pattern < 0.1
    assert growth < 1.01 or 1.35 < growth < 1.5 or growth > 2.5
    if growth < 1.01:
        return "$d = 0$, $D = 0$, with a mean"
    seasonal = int(pattern > 0.05)
    assert np.ptp(late[s:] - late[:-s]) < 1e-6
    d = 1 + (growth > 2) - seasonal
    return f"$d = {d}$, $D = {seasonal}$, with {'a' if trend > 0.05 and d < 2 else 'no'} drift"


def widen_an_arima_interval(p):
    ar, ma = operators(p.statement)
    psi = signal.lfilter(ma, ar, np.eye(int(stated(p, "forecast # steps")))[0])
    return [np.sqrt(stated(p, r"\sigma^2 = #") * weights @ weights) for weights in (psi, psi.round(2))]


def forecast_a_seasonal_arima(p):
    ar, ma = operators(p.statement)
    return ma[1:] @ row(p, "Shock")[::-1][: len(ma) - 1] - ar[1:] @ row(p, "Value")[::-1]


def score_smoothing_on_a_hold_out(p):
    y, hidden = listed(p), int(stated(p, "the last # of"))
    level = pd.Series(y[:-hidden]).ewm(alpha=stated(p, r"\alpha = #"), adjust=False).mean().iloc[-1]
    errors = y[-hidden:] - np.array([[level], [round(level, 2)]])
    return np.abs(errors).mean(axis=1) if "MAE" in p.statement else np.sqrt((errors**2).mean(axis=1))


def recover_the_mean_after_a_log(p):
    found = []
    for low, high in (logs := np.log(stated(p, "from # to #")), logs.round(2)):
        found.append(stats.lognorm.mean((high - low) / 3.92, scale=np.exp((low + high) / 2)))
    return found


def forecast_a_logged_series_in_full(p):
    phi, drift = stated(p, r"\phi = #$, drift $\mu = #")
    y = list(np.log([stated(p, "were # in"), stated(p, "and # in year")]))

    def step():
        return drift * (1 - phi) + (1 + phi) * y[-1] - phi * y[-2]

    y.append(y[-1] + (yield step() - y[-1]))
    forecast = yield step()
    se = yield stated(p, "deviation #") * np.linalg.norm(signal.lfilter([1], [1, -1 - phi, phi], [1, 0]))
    yield stats.lognorm.ppf(0.975, se, scale=np.exp(forecast))
    yield stats.lognorm.mean(se, scale=np.exp(forecast))


def test_the_key_to_the_pounds_rolling_origin():
    y = ts.load("usd_gbp").to_numpy()
    errors = {"rmse_drift": [], "rmse_no_drift": [], "rmse_naive": y[83:] - y[71:-12]}
    for n in range(72, len(y) - 11):
        for name, has_drift in (("rmse_drift", True), ("rmse_no_drift", False)):
            w = np.diff(y[:n])
            mean = w.mean() * has_drift
            x = w - mean
            phi = x[1:] @ x[:-1] / (x[1:-1] @ x[1:-1])  # within order 1/n of the likelihood's maximum
            errors[name].append(y[n + 11] - y[n - 1] - np.sum(mean + phi ** np.arange(1, 13) * x[-1]))
    report = ts.practice.check("5.6", {name: np.sqrt(np.mean(np.square(e))) for name, e in errors.items()})
    assert report.correct, report


def test_the_key_to_the_passengers_of_1970():
    # R's estimates of the airline model, run through the plain recursion.
    y, ma = np.log(ts.load("airline").to_numpy()), np.convolve([1, -0.4018], np.r_[1, [0] * 11, -0.5569])
    ar = np.convolve([1, -1], np.r_[1, [0] * 11, -1])
    eps = signal.lfilter([1], ma, np.convolve(y, ar, "valid"))
    logs, _ = signal.lfilter(ma, ar, np.zeros(120), zi=signal.lfiltic(ma, ar, y[::-1], eps[::-1]))
    variances = 0.001348 * np.cumsum(signal.lfilter(ma, ar, np.eye(120)[0]) ** 2)
    medians, means = (np.exp(logs + share * variances)[-12:].sum() / 1000 for share in (0, 0.5))
    assert ts.practice.check("5.7", {"sum_of_medians": medians, "sum_of_means": means}).correct


@pytest.mark.parametrize("seed", range(5))
def test_the_key_to_recovering_alpha(seed):
    changes = signal.lfilter([1, -0.7], [1], np.random.RandomState(seed).standard_normal((100, 200)))[:, 1:]
    alphas = np.arange(1, 101) / 100
    found = alphas[
        np.argmin([(signal.lfilter([1], [1, a - 1], changes) ** 2).sum(1) for a in alphas], axis=0)
    ]
    assert ts.practice.check("5.9", {"mean_alpha": found.mean(), "sd_alpha": found.std()}).correct


@pytest.mark.parametrize("name", ts.practice.names(5))
def test_answers(name):
    holds_for_every_seed(name, globals()[name.replace("-", "_")])
    assert len({p.statement for p in problems(name)}) >= 50
