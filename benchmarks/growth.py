"""How the cost of a fit grows with the length of the series and with the period.

Usage: python benchmarks/growth.py
"""

import resource
import timeit
from collections.abc import Sequence
from functools import partial
from time import process_time

import numpy as np

import tsbook as ts


def seconds(
    y: np.ndarray, order: Sequence[int], seasonal_order: Sequence[int] | None = None, repeat: int = 3
) -> float:
    """The least processor time of a few fits, standard errors included."""
    return min(
        timeit.repeat(
            lambda: ts.fit(y, order, seasonal_order).se, timer=process_time, number=1, repeat=repeat
        )
    )


def peak() -> str:
    return f"peak memory of the process {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


def main() -> None:
    model = ts.ARIMA([1.2, -0.5], [0.4], mean=3)
    y = model.simulate(1_000_000).to_numpy()
    short, long = seconds(y[:100_000], (2, 0, 1)), seconds(y, (2, 0, 1))
    print(f"ARMA(2,1): n = 100,000 in {short:.2f} s, n = 1,000,000 in {long:.2f} s: {long / short:.1f} times")
    print(peak())

    daily = model.replace(seasonal_d=1, period=365).simulate(3650).to_numpy()
    levels, differences = (
        seconds(daily, (2, 0, 1), (0, 1, 0, 365)),
        seconds(daily[365:] - daily[:-365], (2, 0, 1)),
    )
    print(
        f"Period 365, n = 3,650: {1000 * levels:.0f} ms, and {1000 * differences:.0f} ms for the differences"
    )

    airline = ts.ARIMA(theta=[-0.4], d=1, seasonal_theta=[-0.6], seasonal_d=1, period=12)
    y = airline.simulate(20_000).to_numpy()
    short, long = (
        timeit.timeit(
            partial(ts.rolling_origin, y[:n], airline, period=1, progress=False), number=1, timer=process_time
        )
        for n in (2_000, 20_000)
    )
    print(f"rolling_origin: n = 2,000 in {short:.1f} s, 20,000 in {long:.1f} s: {long / short:.1f} times")

    hours = ts.ARIMA([0.8], seasonal_theta=[-0.6], seasonal_d=1, period=168).simulate(8760).to_numpy()
    gappy = np.where(np.random.RandomState(0).uniform(size=8760) < 0.02, np.nan, hours)
    for order, seasonal in [
        ((1, 0, 0), (0, 1, 1, 168)),
        ((1, 0, 1), (0, 1, 0, 168)),
        ((1, 0, 0), (1, 0, 0, 168)),
    ]:
        whole, holed = (seconds(each, order, seasonal, 1) for each in (hours, gappy))
        print(f"{order}{seasonal}: {whole:.2f} s, {holed:.2f} s with 2% missing: {holed / whole:.1f} times")


if __name__ == "__main__":
    main()
