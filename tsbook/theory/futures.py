"""Futures that a model allows, given the values that were seen."""

import numpy as np

from .conditional import Conditional
from .model import ARIMA
from .parameters import whole_ar
from .simulation import arma_series

MEMORY = 300  # observations, besides three times the model's longest lag
BATCH = 200  # paths simulated together; the predictor's work grows with the square of this


def simulated_errors(
    model: ARIMA, y: np.ndarray, h: int, count: int, random: np.random.RandomState
) -> np.ndarray:
    """Gaussian forecast errors for the h values after y, one path a column.

    The errors' law depends on which values were seen, and not on what they were. So simulate a series with
    the same gaps, forecast it, and keep the errors. Values seen long ago hardly alter that law, and
    are left out.
    """
    reach = len(whole_ar(model)) + len(model.ma_polynomial)
    recent = y[np.flatnonzero(~np.isnan(y))[-MEMORY - 3 * reach :][0] :]
    predictor = Conditional(model, np.append(recent, np.full(h, np.nan))).predictor
    length, errors = predictor.gaps.size, np.empty((h, count))
    for first in range(0, count, BATCH):
        shocks = random.standard_normal((min(BATCH, count - first), length))
        w = arma_series(predictor.ar, predictor.ma, shocks)
        errors[:, first : first + BATCH] = predictor.innovations(w.T)[0][-h:]
    return np.sqrt(model.sigma2) * errors
