"""Which kind of interval a fit's forecast gets."""

from functools import partial

import numpy as np
import pandas as pd

from ..sample.empirical import empirical
from ..theory.forecast import Forecast, Multipliers, sampled, with_intervals
from ..theory.model import ARIMA
from .bootstrap import REFITS, bootstrap_errors
from .refitting import Refitter
from .stand_in import most_persistent

KINDS = ("plug-in", "bootstrap", "empirical")


def widened(
    plug_in: Forecast,
    kind: str,
    refit: Refitter,
    coef: pd.Series,
    residuals: pd.Series,
    random: np.random.RandomState,
    progress: bool,
) -> Forecast:
    """The forecast of the ARIMA part, with an interval of this ``kind`` in place of its own."""
    assert isinstance(plug_in.model, ARIMA)
    mean, se, h = plug_in.mean.to_numpy(), plug_in.se.to_numpy(), len(plug_in.mean)
    multipliers: Multipliers
    if kind == "bootstrap":
        problem, values = refit.problem, coef.to_numpy(copy=True)
        values[: problem.size] = most_persistent(problem, values[: problem.size])
        truth = refit.regression(problem.model(values, plug_in.model.sigma2), values)
        errors = bootstrap_errors(truth, refit, residuals.to_numpy(), h, random, progress)
        multipliers = partial(sampled, errors)
        note = f"The intervals come from fitting and forecasting {REFITS} series made from the residuals."
    else:
        multipliers, note = empirical(refit.problem.z.to_numpy(), h, refit.forecast, progress)
    return with_intervals(plug_in.history, mean, se, plug_in.level, plug_in.model, kind, multipliers, note)
