"""Coverage and scores of each kind of interval, beside R's, on the values that the M3 competition held out.

Usage: python benchmarks/intervals.py [STEPS [bootstrap]]    (STEPS as in strata.py)
"""

import sys
import time
import timeit
from functools import partial

import numpy as np
import pandas as pd
from peers import Case, Outcome, on_two_cores, search_in_r
from strata import STEPS, overall, sample

import tsbook as ts

LEVELS = (0.8, 0.95)
WIDENING = 1.75  # the plain rival: every plug-in interval made this many times as wide


def ours(case: Case, kinds: list[str]) -> dict[str, Outcome]:
    """The times include the search."""
    start = time.process_time()
    fit = ts.select(case["y"], case["period"], progress=False).best
    searching, outcomes = time.process_time() - start, {}
    for kind in kinds:
        start = time.process_time()
        try:
            forecast = fit.forecast(len(case["held_out"]), interval=kind, progress=False)
        except ts.InputError:
            outcomes[kind] = Outcome(None, searching)
            continue
        limits = np.vstack([forecast.interval(level).T for level in LEVELS])
        seconds, mean = searching + time.process_time() - start, forecast.mean.to_numpy()
        outcomes[kind] = Outcome(list(mean), seconds, list(limits.ravel()))
        if kind == "plug-in":
            wide = limits + (WIDENING - 1) * (limits - mean)
            outcomes[f"plug-in x {WIDENING}"] = Outcome(list(mean), seconds, list(wide.ravel()))
    return outcomes


def scores(case: Case, outcome: Outcome) -> dict[str, float]:
    row = {"period": case["period"], "seconds": outcome.seconds}
    if outcome.limits is None:
        return row
    y, s, actual = np.array(case["y"]), case["period"], np.array(case["held_out"])
    for level, (lower, upper) in zip(LEVELS, np.reshape(outcome.limits, (len(LEVELS), 2, -1)), strict=True):
        miss = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
        row[f"cover {level:.0%}"] = np.mean(miss == 0)
        row[f"MSIS {level:.0%}"] = (
            np.mean(upper - lower + 2 / (1 - level) * miss) / np.abs(y[s:] - y[:-s]).mean()
        )
    return row


def report(cases: list[Case], outcomes: dict[str, list[Outcome]]) -> None:
    tables = {name: pd.DataFrame(map(scores, cases, results)) for name, results in outcomes.items()}
    rows = {}
    for name, table in tables.items():
        rows[name] = {
            **{column: overall(cases, table[column])[0] for column in table.drop(columns="period")},
            **table.groupby("period")["MSIS 95%"].mean().add_prefix("MSIS 95%, period "),
            "failed": table["MSIS 95%"].isna().sum(),
        }
        for score in (f"MSIS {level:.0%}" for level in LEVELS):
            gap, error = overall(cases, table[score] - tables["empirical"][score])
            rows[name] |= {f"{score} less the empirical's": gap, f"{score}, s.e. of that": error}
    print(f"{len(cases)} series\n{pd.DataFrame(rows).round(3).to_string()}")


def cost() -> None:
    """Each kind's processor time over that of the plug-in, for one fit and forecast of the airline model."""
    y = ts.load("airline")

    def run(kind: str) -> ts.Forecast:
        return ts.fit(y, (0, 1, 1), (0, 1, 1, 12), transform="log").forecast(12, interval=kind)

    def seconds(kind: str, number: int) -> float:
        return timeit.timeit(lambda: run(kind), timer=time.process_time, number=number) / number

    for kind in ("bootstrap", "empirical"):  # in turns, so that a busy spell slows both alike
        print(f"{kind}: {np.median([seconds(kind, 1) / seconds('plug-in', 20) for _ in range(7)]):.0f} times")


def main(steps: str = STEPS, *more_kinds: str) -> None:
    cases = sample(steps)
    each = on_two_cores(partial(ours, kinds=["plug-in", "empirical", *more_kinds]), cases)
    outcomes = {name: [found[name] for found in each] for name in each[0]}
    for tool in ("auto.arima", "ets"):
        if results := search_in_r(tool, cases):
            outcomes[tool] = results
    report(cases, outcomes)
    cost()


if __name__ == "__main__":
    main(*sys.argv[1:])
