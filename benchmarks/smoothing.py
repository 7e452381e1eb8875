"""``holt_winters`` against R's ``ets``, and its average with ``select``, on the values that M3 held out.

Usage: python benchmarks/smoothing.py [STEPS]    (as in strata.py; 1,1,1 takes every series)
"""

import sys
import time

import numpy as np
import pandas as pd
from peers import Case, Outcome, on_two_cores, search_in_r
from selection import mase, tsbook_select
from strata import STEPS, overall, sample

import tsbook as ts


def holt_winters(case: Case) -> Outcome:
    start = time.process_time()
    fit = ts.holt_winters(case["y"], period=case["period"])
    forecast = fit.forecast(len(case["held_out"]), interval="plug-in")
    return Outcome(list(forecast.mean), time.process_time() - start)


def report(cases: list[Case], outcomes: dict[str, list[Outcome]]) -> None:
    outcomes["average"] = [
        Outcome(list(np.mean(np.array([a.values, b.values]), axis=0)), a.seconds + b.seconds)
        for a, b in zip(outcomes["holt_winters"], outcomes["select"], strict=True)
    ]
    scores = pd.DataFrame({name: list(map(mase, cases, results)) for name, results in outcomes.items()})
    times = pd.DataFrame({name: [1000 * each.seconds for each in found] for name, found in outcomes.items()})
    print(f"{len(cases)} series")
    for title, values in {"MASE": scores, "ms a series": times}.items():
        table = values.groupby([f"period {case['period']}" for case in cases]).mean()
        table.loc["all"] = [overall(cases, values[name])[0] for name in values]
        print(f"{title}\n{table.round(3)}")
    for a, b in [("holt_winters", "ets"), ("average", "holt_winters"), ("average", "select")]:
        if b in scores:
            print(
                "{} less {}: {:.3f}, standard error {:.3f}".format(
                    a, b, *overall(cases, scores[a] - scores[b])
                )
            )


def main(steps: str = STEPS) -> None:
    cases = sample(steps)
    tools = {
        "holt_winters": on_two_cores(holt_winters, cases),
        "ets": search_in_r("ets", cases),
        "select": on_two_cores(tsbook_select, cases),
    }
    report(cases, {name: results for name, results in tools.items() if results})


if __name__ == "__main__":
    main(*sys.argv[1:])
