"""A sample of M3 that takes fewer of the slow series, and means that stand for all 3,003."""

import numpy as np
import pandas as pd
from peers import Case, m3

STEPS = "1,2,10"  # every series of period 1, every second quarterly one and every tenth monthly one


def sample(steps: str) -> list[Case]:
    """Each case gets the ``share`` of M3 that has its period."""
    cases, step = m3(), dict(zip((1, 4, 12), map(int, steps.split(",")), strict=True))
    shares = pd.Series([case["period"] for case in cases]).value_counts(normalize=True)
    return [
        case | {"share": shares[case["period"]]}
        for k, case in enumerate(cases)
        if k % step[case["period"]] == 0
    ]


def overall(cases: list[Case], values: pd.Series) -> tuple[float, float]:
    """The mean, with each period given its share of M3, and its standard error."""
    groups = values.groupby(np.array([case["share"] for case in cases]))
    shares = groups.mean().index.to_numpy()
    return float(shares @ groups.mean()), float(np.linalg.norm(shares * groups.sem()))
