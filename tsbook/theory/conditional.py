"""What a model expects of a series' unseen values and shocks, given the values that were seen."""

import numpy as np

from ..series.errors import InputError
from .gaps import Gaps, fill_gaps
from .parameters import Parameters, differencing_of, is_causal, whole_ar
from .predictor import Predictor


class Conditional:
    """A model and a series in which NaN marks each unseen value, past or future."""

    def __init__(self, model: Parameters, y: np.ndarray) -> None:
        # An AR part that is not stationary gives its first values no law, so, like the differencing,
        # it takes them as given and runs on from there.
        if is_causal(model):
            ar, delta, constant = model.ar_polynomial, differencing_of(model), model.mean
        else:
            ar, delta, constant = np.ones(1), whole_ar(model), model.intercept
        missing = np.isnan(y)
        if (seen := np.count_nonzero(~missing)) < len(delta) - 1:
            raise InputError(
                f"This model needs at least {len(delta) - 1} observations to start from, and the series has "
                f"{seen}. Pass a longer history."
            )
        self.sigma2 = model.sigma2
        self.filled = fill_gaps(y)
        self.w = np.convolve(self.filled, delta, "valid") - constant
        self.predictor = Predictor(ar, model.ma_polynomial, Gaps(missing, delta))

    def predictions(self) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of each value but the first d + sD, given those seen before it.

        Section 4.1, equation (4.1).
        """
        errors, variances = self.predictor.innovations(self.w)
        return self.filled[-len(errors) :] - errors, self.sigma2 * variances

    def smoothed(self) -> tuple[np.ndarray, np.ndarray]:
        """The expected values and shocks given all that was seen. Both arrays end at the last time.

        Section 7.9.
        """
        corrections, shocks = self.predictor.smooth(self.w)
        values = self.filled.copy()
        values[self.predictor.gaps.times] += corrections
        return values, shocks


@np.errstate(over="ignore", invalid="ignore")
def ahead(model: Parameters, y: np.ndarray, h: int) -> tuple[np.ndarray, np.ndarray]:
    """The next h forecasts and their standard errors, which an overflow leaves infinite or NaN."""
    try:
        values, variances = Conditional(model, np.append(y, np.full(h, np.nan))).predictions()
    except RuntimeError:  # how the factorisation reports it
        values = variances = np.full(h, np.nan)
    return values[-h:], np.sqrt(variances[-h:])
