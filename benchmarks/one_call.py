"""``ts.forecast`` beside R's automatic methods: on M3's held-out values, and on a week of electricity.

Usage: python benchmarks/one_call.py [STEPS | electricity]    (STEPS as in strata.py)
"""

import sys
import time

import numpy as np
import pandas as pd
from intervals import LEVELS, scores
from peers import Case, Outcome, in_r, on_two_cores, search_in_r
from selection import mase
from strata import overall, sample

import tsbook as ts

RIVALS = ("auto.arima", "ets", "thetaf")


def ours(case: Case) -> Outcome:
    start = time.process_time()
    made = ts.forecast(case["y"], len(case["held_out"]), period=case["period"])
    limits = np.vstack([made.interval(level).T for level in LEVELS])
    return Outcome(list(made.mean), time.process_time() - start, list(limits.ravel()))


def average(*members: Outcome) -> Outcome:
    """Of the forecasts, and of the limits."""
    values, seconds, limits = (np.array(part, float) for part in zip(*members, strict=True))
    return Outcome(list(values.mean(axis=0)), seconds.sum(), list(limits.mean(axis=0)))


def on_m3(steps: str) -> None:
    cases = sample(steps)
    theirs = {tool: found for tool in RIVALS if (found := search_in_r(tool, cases))}
    outcomes = {"ts.forecast": on_two_cores(ours, cases), **theirs}
    if theirs:
        outcomes["their average"] = list(map(average, *theirs.values()))
    tables = {
        name: pd.DataFrame(map(scores, cases, found)).assign(MASE=list(map(mase, cases, found)))
        for name, found in outcomes.items()
    }
    rows = {}
    for name, table in tables.items():
        row = {column: overall(cases, table[column])[0] for column in table.drop(columns="period")}
        row |= table.groupby("period")["MASE"].mean().add_prefix("MASE, period ").to_dict()
        for column in ("MASE", "MSIS 95%"):
            gap, error = overall(cases, table[column] - tables["ts.forecast"][column])
            row |= {f"{column} less ours": gap, f"{column}, s.e. of that": error}
        rows[name] = row
    print(f"{len(cases)} series\n{pd.DataFrame(rows).round(3).to_string()}")


def on_electricity() -> None:
    """A week ahead from eight origins six days apart, so that they fall on every day of the week."""
    y = ts.load("electricity")
    ends = [len(y) - 168 - 144 * k for k in range(8)]
    cases = [{"y": list(y[:end]), "held_out": list(y[end : end + 168]), "period": [24, 168]} for end in ends]
    made = [ts.forecast(y[:end], 168) for end in ends]
    means = {"ts.forecast": [each.mean for each in made], "last week": [y[end - 168 : end] for end in ends]}
    means["R, msts"] = [outcome.values for outcome in in_r("msts", cases) or []]
    for name, values in means.items():
        if values:
            print(
                f"{name}: MAE {np.abs(np.array(values) - [case['held_out'] for case in cases]).mean():.4f} GW"
            )
    print(f"ts.forecast's 95% intervals cover {np.mean([each.score(y)['coverage'] for each in made]):.1%}")
    for name, task in {
        "ts.forecast": lambda: ts.forecast(y, 168),
        "select, period 24": lambda: ts.select(y, 24),
    }.items():
        start = time.process_time()
        task()
        print(f"{name} on 16 weeks: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    argument = (*sys.argv[1:], "4,6,20")[0]
    on_electricity() if argument == "electricity" else on_m3(argument)
