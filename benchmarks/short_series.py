"""The chance that a 95% interval holds the value ten steps ahead, when the model is right and n is small.

Usage: python benchmarks/short_series.py [SERIES]    (of each model; by default 200)
"""

import sys

import numpy as np
import pandas as pd
from scipy import stats

import tsbook as ts

H, FIRST_SEED = 10, 10_000
CASES = {
    "AR(1), 0.9": (ts.ARIMA([0.9]), 30),
    "AR(1), 0.95": (ts.ARIMA([0.95]), 40),
    "AR(1), 0.5": (ts.ARIMA([0.5]), 25),
    "AR(2), 1 and -0.3": (ts.ARIMA([1, -0.3]), 40),
    "MA(1), 0.6": (ts.ARIMA(theta=[0.6]), 30),
    "ARMA(1,1), 0.8 and -0.3": (ts.ARIMA([0.8], [-0.3]), 40),
    "Random walk": (ts.ARIMA(d=1, mean=0.5), 25),
    "ARIMA(0,1,1), -0.5": (ts.ARIMA(theta=[-0.5], d=1, mean=0.5), 40),
    "ARIMA(0,1,1), -0.8": (ts.ARIMA(theta=[-0.8], d=1, mean=0.5), 30),
    "ARIMA(1,1,0), 0.6": (ts.ARIMA([0.6], d=1, mean=0.5), 40),
    "ARIMA(1,1,1), 0.5 and 0.3": (ts.ARIMA([0.5], [0.3], d=1, mean=0.5), 40),
    "Quarterly airline, -0.4 and -0.6": (
        ts.ARIMA(theta=[-0.4], d=1, seasonal_theta=[-0.6], seasonal_d=1, period=4),
        32,
    ),
}


def one_history(model: ts.ARIMA, n: int, seed: int) -> dict[str, float]:
    """Each interval's exact coverage under the true model, and its width over that model's own."""
    y = model.simulate(n, seed)
    truth = model.forecast(y, H).table.iloc[-1]
    seasonal = (len(model.seasonal_phi), model.seasonal_d, len(model.seasonal_theta), model.period)
    fit = ts.fit(y, (len(model.phi), model.d, len(model.theta)), seasonal if any(seasonal[:3]) else None)
    row = {}
    for kind in ("plug-in", "bootstrap"):
        ends = fit.forecast(H, interval=kind, progress=False).interval().iloc[-1]
        row[kind] = 100 * np.ptp(stats.norm.cdf(ends, truth["mean"], truth["se"]))
        row[f"{kind} width"] = np.ptp(ends) / (truth["upper"] - truth["lower"])
    return row


def main(count: str = "200") -> None:
    rows = {}
    for name, (model, n) in CASES.items():
        table = pd.DataFrame(one_history(model, n, FIRST_SEED + k) for k in range(int(count)))
        rows[f"{name}, n = {n}"] = {**table.mean(), "s.e. of its coverage": table["bootstrap"].sem()}
    print(pd.DataFrame(rows).T.round(2).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
