"""What missing values cost, beside a complete series and beside R; and the memory of a long forecast.

Usage: python benchmarks/gaps.py
"""

import resource
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from peers import in_r

import tsbook as ts

AIR, LAKE = np.log(ts.load("airline").to_numpy()), ts.load("lake_huron").to_numpy()
MODELS = {
    "ARMA(2,1)": ts.ARIMA([1.2, -0.5], [0.4], mean=3),
    "airline": ts.ARIMA(theta=[-0.4], d=1, seasonal_theta=[-0.6], seasonal_d=1, period=12),
}


def without(y: np.ndarray, count: int) -> np.ndarray:
    y = y.copy()
    y[np.random.RandomState(0).choice(len(y), count, replace=False)] = np.nan
    return y


def ms(task: Callable[..., object], inputs: list[np.ndarray], repeat: int) -> np.ndarray:
    """The least processor time for each input. They take turns, so that a busy spell slows all alike."""

    def once(y: np.ndarray) -> float:
        start = time.process_time()
        task(y)
        return time.process_time() - start

    return 1000 * np.min([[once(y) for y in inputs] for _ in range(repeat)], axis=0)


def fit(y: np.ndarray, order: tuple[int, ...], seasonal_order: tuple[int, ...] | None = None) -> object:
    return ts.fit(y, order, seasonal_order).se


def beside_r(y: np.ndarray, task: str, repeat: int, **case: object) -> str:
    values = [None if np.isnan(value) else value for value in y]
    outcomes = in_r(task, [{"y": values, **case}] * repeat)
    if not outcomes or outcomes[0].values is None:
        return ""
    return f"; R with 4: {1000 * min(outcome.seconds for outcome in outcomes):.1f} ms"


def report(name: str, counts: list[int], times: np.ndarray, more: str = "") -> None:
    parts = (f"{count} gaps {t:.1f} ms ({t / times[0]:.1f})" for count, t in zip(counts, times, strict=True))
    print(f"{name}: {', '.join(parts)}{more}")


def forecast_memory(name: str) -> None:
    y = without(np.random.RandomState(0).normal(size=1_000_000), 4)
    start = time.process_time()
    MODELS[name].forecast(y, 10)
    took, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{name}, a forecast from 1,000,000 values with 4 gaps: {took:.2f} s, process peak {peak:.0f} MB")


def main() -> None:
    for name in MODELS:  # each in a fresh process, whose peak is its own
        subprocess.run([sys.executable, __file__, name], check=True)
    counts = [0, 4, 12]
    for name, y, order, seasonal in [
        ("Airline", AIR, (0, 1, 1), (0, 1, 1, 12)),
        ("Airline, ARIMA(2,1,2)(0,1,1)", AIR, (2, 1, 2), (0, 1, 1, 12)),
        ("Lake Huron, AR(2)", LAKE, (2, 0, 0), None),
        ("ARMA(2,1), n = 20,000", MODELS["ARMA(2,1)"].simulate(20_000).to_numpy(), (2, 0, 1), None),
    ]:
        inputs, repeat = [without(y, count) for count in counts], 15 if len(y) < 1000 else 3
        times = ms(partial(fit, order=order, seasonal_order=seasonal), inputs, repeat)
        report(name, counts, times, beside_r(inputs[1], "fit", repeat, order=order, seasonal_order=seasonal))
    inputs = [without(AIR, count) for count in counts]
    times = ms(partial(ts.select, period=12), inputs, 3)
    report("Airline, select", counts, times, beside_r(inputs[1], "auto.arima", 1, period=12, held_out=[0]))

    sizes = [1_000, 10_000, 100_000]
    halves = [without(ts.ARIMA([0.8], [0.4]).simulate(n).to_numpy(), n // 2) for n in sizes]
    for n, took in zip(sizes, ms(partial(fit, order=(1, 0, 1)), halves, 1), strict=True):
        print(f"ARMA(1,1) with half of {n:,} values missing: {took / 1000:.2f} s")


if __name__ == "__main__":
    forecast_memory(sys.argv[1]) if sys.argv[1:] else main()
