"""A problem with newer values on its end."""

from typing import Any

import pandas as pd

from ..series.alignment import as_regressors, named_columns
from ..series.appending import appended
from ..series.errors import InputError
from .problem import Problem


def lengthened(
    old: Problem, new_values: Any, regressors: Any, coef: pd.Series, method: str
) -> tuple[Problem, Problem]:
    """The same problem on the longer series, and again with every coefficient held at ``coef``."""
    y, x = appended(old.y, new_values), None
    if old.regressors is not None:
        names, new = list(old.regressors), y[y.index > old.y.index[-1]]
        if regressors is None:
            raise InputError(f"The new values need their rows of {names}: pass them as regressors=.")
        rows = as_regressors(named_columns(regressors, names), new.index, None, new.notna().to_numpy())
        x = pd.concat([old.regressors, rows])
    elif regressors is not None:
        raise InputError("The model was fitted with no regressors, so the new values take none.")
    shape = y, old.order, old.seasonal_order, old.mean, x
    return Problem(*shape, old.fixed, old.power, method), Problem(*shape, coef.to_dict(), old.power, method)
