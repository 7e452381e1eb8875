"""``select`` against R's ``auto.arima``, on the values that the M3 competition held out.

Usage: python benchmarks/selection.py [STEP]    (every STEP-th of the 3,003 series; by default all)
"""

import sys
import time

import numpy as np
import pandas as pd
from peers import Case, Outcome, m3, on_two_cores, search_in_r

import tsbook as ts


def tsbook_select(case: Case) -> Outcome:
    start = time.process_time()
    best = ts.select(case["y"], case["period"], progress=False).best
    return Outcome(
        list(best.forecast(len(case["held_out"]), interval="plug-in").mean), time.process_time() - start
    )


def mase(case: Case, outcome: Outcome) -> float:
    y, s = np.array(case["y"]), case["period"]
    errors = np.array(outcome.values, float) - case["held_out"]
    return float(np.abs(errors).mean() / np.abs(y[s:] - y[:-s]).mean())


def main(step: str = "1") -> None:
    cases = m3()[:: int(step)]
    tools = {"tsbook": on_two_cores(tsbook_select, cases), "auto.arima": search_in_r("auto.arima", cases)}
    outcomes = {name: results for name, results in tools.items() if results}
    scores = pd.DataFrame({name: list(map(mase, cases, results)) for name, results in outcomes.items()})
    table = scores.groupby([f"MASE, period {case['period']}" for case in cases]).mean()
    table.loc["MASE, all"] = scores.mean()
    table.loc["failed"] = scores.isna().sum()
    table.loc["seconds"] = [sum(outcome.seconds for outcome in results) for results in outcomes.values()]
    print(f"{len(cases)} series\n{table.round(3)}")
    if "auto.arima" in scores:
        gap = scores["tsbook"] - scores["auto.arima"]
        print(f"difference in MASE: {gap.mean():.3f}, standard error {gap.sem():.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
