"""``ts.fit``, the one door to every ARIMA estimator, and the ``Fit`` that it returns."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd
from scipy import special

from ...display.text import Summary, number, p_value, rounded, with_errors
from ...forecasts.forecast import Forecast
from ...forecasts.intervals import KINDS, Multipliers, sampled
from ...series.arguments import as_order, as_seasonal_order, one_of
from ...series.check import SeriesLike
from ...series.errors import InputError, listed
from ...series.observations import Future, Observations, observe
from ...theory.explain import explain
from ...theory.model import ARIMA, equation_of, given, is_causal
from ...theory.prediction import Conditional
from ..base import LikelihoodModel, normal_terms, rounding
from .bootstrap import REFITS, bootstrap_errors, most_persistent
from .cautions import root_cautions
from .estimators.methods import METHODS, TWO_STEP, estimate
from .problem import Estimate, FittingProblem, Specification


def fit(
    y: SeriesLike,
    order: Sequence[int],
    seasonal_order: Sequence[int] | None = None,
    mean: bool | str = "auto",
    method: str = "ml",
    long_order: int | None = None,
    regressors: pd.DataFrame | None = None,
    fixed: Mapping[str, float] | None = None,
    transform: str | float | None = None,
) -> Fit:
    """Fit an ARIMA model, or a regression with ARIMA errors.

    Sections 6.1, 6.2, 6.4, 6.6, 6.7, 7.1, 7.3 and 7.4. Section 7.8, equation (7.11).

    Parameters
    ----------
    y : Series or array
        The series. Only ``"ml"`` takes one with gaps; without a season, the other methods step over holidays.
    order : (p, d, q)
    seasonal_order : (P, D, Q, s), optional
    mean : {"auto", True, False, "sample"}
        The mean is that of the differenced series, so with one difference it is the drift. "auto" estimates
        it when d + D <= 1. "sample" subtracts the sample mean and then treats it as known.
    method : str
        "ml" (exact maximum likelihood), "css" (conditional least squares), or one of the preliminary
        estimators "yule-walker", "burg", "innovations", "hannan-rissanen" and "moments".
    long_order : int, optional
        The m of the innovations and Hannan-Rissanen methods, by default about (log n)^2.
    regressors : table, optional
        With regressors x_t, the model is for y_t - x_t' beta. Rows with dates are matched by date.
    fixed : dict, optional
        Holds coefficients at given values, as in ``{"phi2": 0}``.
    transform : "log" or float, optional
        The log, or a Box-Cox power. Forecasts come back in the data's units.

    Returns
    -------
    Fit

    Examples
    --------
    >>> fit = ts.fit(ts.load("airline"), (0, 1, 1), (0, 1, 1, 12), transform="log")
    >>> fit.coef.round(4).to_dict()
    {'theta1': -0.4018, 'Theta1': -0.5569}
    >>> fit.forecast(2).mean.round().tolist()
    [450.0, 426.0]
    """
    method, mean = (
        one_of(method, "method", list(METHODS)),
        one_of(mean, "mean", ("auto", True, False, "sample")),
    )
    if long_order is not None and method not in TWO_STEP:
        raise InputError(f'long_order is for "innovations" and "hannan-rissanen"; drop it for "{method}".')
    order, (P, D, Q, period) = as_order(order), as_seasonal_order(seasonal_order)
    data = observe(y, period, transform, regressors, step_over=method != "ml")
    return fitted(Specification(order, (P, D, Q), mean, fixed, method, long_order), data)


def fitted(specification: Specification, data: Observations, every_start: bool = True) -> Fit:
    """State the problem, estimate its coefficients, and put them back in the data's units."""
    problem = FittingProblem(specification, data)
    found = estimate(problem, every_start)
    coef = problem.coefficients(found.arma, found.linear)
    if found.sigma2 is None:  # the estimator has no sigma^2 of its own, so it is S/n at these coefficients
        shocks = Fit(data, problem.model(coef), problem, found, coef).residuals
        found = found._replace(sigma2=float(np.nanmean((shocks / problem.scale) ** 2)))
    if not (found.sigma2 and 1e-26 < found.sigma2 < math.inf):
        raise InputError(
            f"{problem.name} fits the series exactly, or overflows, by {METHODS[specification.method]}. "
            "Try another order."
        )
    return Fit(data, problem.model(coef, found.sigma2 * problem.scale**2), problem, found, coef)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(LikelihoodModel):
    """An ARIMA model with the estimates, criteria and residuals behind it. Section 7.4.

    ``loglik`` is the exact Gaussian log-likelihood of the ``nobs`` differenced values, with sigma^2 = S/n,
    whatever the method. ``residuals`` are the one-step errors, each scaled so that all have variance sigma^2.

    Attributes
    ----------
    model : ARIMA
        The estimated model, of the series after any transform and less any regression.
    problem : FittingProblem
        What the estimator worked on: the differenced series on a standard scale.

    Examples
    --------
    >>> fit = ts.fit(ts.load("lake_huron"), (2, 0, 0))
    >>> fit.se.round(3).to_dict()
    {'phi1': 0.098, 'phi2': 0.101, 'mean': 0.332}
    """

    model: ARIMA
    problem: FittingProblem
    _estimate: Estimate
    _coef: np.ndarray
    _intervals = KINDS

    @property
    def name(self) -> str:
        problem, extras = self.problem, []
        if problem.mean:
            extras.append("drift" if self.model.d + self.model.seasonal_d == 1 else "mean")
        if self.data.names:
            extras.append("regressors")
        if problem.fixed:
            extras.append(f"{len(problem.fixed)} fixed")
        return f"{problem.name} with {', '.join(extras)}" if extras else problem.name

    @property
    def method(self) -> str:
        """The estimator, as ``fit`` names it."""
        return self.problem.specification.method

    @property
    def converged(self) -> bool:
        """Whether the estimator's search, if it has one, came to rest."""
        return self._estimate.converged

    @cached_property
    def coef(self) -> pd.Series:
        """phi, theta, Phi, Theta, the mean and then the regressors, with labels such as ``phi1``."""
        return pd.Series(self._coef, self._labels, name="estimate")

    @cached_property
    def _labels(self) -> pd.Index:
        return pd.Index(self.problem.labels, object)

    @property
    def sigma2(self) -> float:
        """The shocks' variance: S/n, but Yule-Walker, Burg, moments and least squares give their own."""
        return self.model.sigma2

    @cached_property
    def _covariance(self) -> np.ndarray:
        return self.problem.covariance(self._estimate)

    @property
    def covariance(self) -> pd.DataFrame:
        """The large-sample covariance of the estimated coefficients. Section 7.5."""
        labels = self._labels[self.problem.free]
        return pd.DataFrame(self._covariance, labels, labels)

    @property
    def se(self) -> pd.Series:
        """Standard errors, labelled like ``coef``. A fixed coefficient or a subtracted mean has NaN.

        Section 7.5.
        """
        values = np.full(len(self._coef), np.nan)
        values[self.problem.free] = np.sqrt(np.diag(self._covariance))
        return pd.Series(values, self._labels, name="se")

    @property
    def table(self) -> pd.DataFrame:
        """The estimates, in the columns estimate, se, z and p_value. Section 7.5."""
        z = self.coef / self.se
        return pd.DataFrame(
            {"estimate": self.coef, "se": self.se, "z": z, "p_value": 2 * special.ndtr(-z.abs())}
        )

    @property
    def warnings(self) -> list[str]:
        if self.problem.exact:
            return [
                "The differences, mean and regressors fit the series exactly, so intervals have no width."
            ]
        found = [] if self.converged else ["The search did not converge. Try a smaller model."]
        found += root_cautions(self.model)
        if np.isnan(self._covariance).any():
            found.append("There are no standard errors: the data do not pin these coefficients down.")
        if self.problem.repeats:
            found.append(
                f"These only repeat earlier regressors, and are held at 0: {listed(self.problem.repeats)}."
            )
        return found

    @property
    def regression_errors(self) -> pd.Series:
        """The series that follows ``model``: the data, after any transform, less the regressors' effect.

        Section 7.8.
        """
        z, x = self.data.transformed, self.data.regressors
        return z if x is None else z - self._effect(x.to_numpy())

    @property
    def filled(self) -> pd.Series:
        """The data, with each missing value replaced by its prediction from all the others. Section 7.9."""
        places = self.data.places
        before, after = (int(np.argmax(rows >= 0)) for rows in (places, places[::-1]))
        errors = np.pad(self._conditional.y, (before, after), constant_values=np.nan)
        values = given(self.model, errors).smoothed()[0]
        inner = np.append(values[before : len(values) - after], np.nan)[places[before : len(places) - after]]
        z = pd.Series(np.concatenate([values[:before], inner, values[len(values) - after :]]), self.y.index)
        return self.y.fillna(self._in_data_units(z))

    # The likelihood

    @property
    def arma_count(self) -> int:
        return int(self.problem.free[: self.problem.size].sum())

    @property
    def parameter_count(self) -> int:
        return int(self.problem.free.sum()) + 1

    @property
    def likelihood_of(self) -> str:
        d, D, s = self.problem.differences
        differencing = f"the values after differencing with d = {d}" + f" and D = {D} at lag {s}" * bool(D)
        return differencing if d or D else super().likelihood_of

    @property
    def loglik(self) -> float:
        """The exact log-likelihood, or NaN if the AR part explodes. Section 7.3, equation (7.6)."""
        return super().loglik if is_causal(self.model) else math.nan

    @cached_property
    def _conditional(self) -> Conditional:
        return given(self.model, self.data.z - self._effect(self.data.x))

    @cached_property
    def _innovations(self) -> tuple[np.ndarray, np.ndarray]:
        """e_t and r_t for each differenced value, or NaN for a gap and a value that only starts the model."""
        known = self._conditional
        predictions, variances = known.predictions()
        errors, r = np.full((2, len(known.y) - self.problem.lost), np.nan)
        used = np.flatnonzero(known.predictor.gaps.informative) - len(predictions)
        errors[used], r[used] = known.y[used] - predictions[used], variances[used] / self.sigma2
        return errors, r

    def _log_densities(self) -> np.ndarray:
        return normal_terms(*self._innovations, rounding(self.data.z))

    def _shocks(self) -> np.ndarray:
        errors, r = self._innovations
        return errors / np.sqrt(r)

    def _shock_variance(self) -> float:
        return self.sigma2

    # Forecasting

    def _effect(self, x: np.ndarray) -> np.ndarray:
        return x @ self._coef[len(self._coef) - x.shape[1] :]

    def _predictions(self) -> np.ndarray:
        return self._conditional.predictions()[0]

    def _project(self, h: int) -> tuple[np.ndarray, np.ndarray]:
        return self._conditional.ahead(h)

    def _paths(self, h: int, count: int, random: np.random.RandomState) -> np.ndarray:
        return self._conditional.futures(h, count, random)

    def _annotated(self, forecast: Forecast, future: Future) -> Forecast:
        history = self.regression_errors.rename("regression error") if self.data.names else forecast.history
        working = partial(explain, self._conditional, future.steps)
        return replace(forecast, history=history, model=self.model, _explain=working)

    def _refit(self, data: Observations) -> Fit:
        return fitted(self.problem.specification, data)

    def _quick_refit(self, data: Observations) -> Fit:
        return fitted(self.problem.specification, data, every_start=False)

    def _multipliers(
        self, kind: str, future: Future, random: np.random.RandomState
    ) -> tuple[Multipliers, str]:
        if kind != "bootstrap":
            return super()._multipliers(kind, future, random)
        problem, coef = FittingProblem(self.problem.specification, self.data), self._coef.copy()
        coef[: problem.size] = most_persistent(problem, coef[: problem.size])
        x = np.zeros((future.steps.max(), future.x.shape[1]))
        x[future.steps - 1] = future.x

        def forecast(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            again = self._quick_refit(replace(self.data, z=z))
            mean, se = again._project(len(x))
            return mean + again._effect(x), se

        effect = self._effect(np.vstack([self.data.x, x]))
        truth = problem.model(coef, self.sigma2)
        errors = bootstrap_errors(truth, effect, np.isnan(self.data.z), self._shocks(), forecast, random)
        note = f"The intervals come from fitting and forecasting {REFITS} series made from the residuals."
        return partial(sampled, errors), note

    # Printing

    def _report(self) -> Summary:
        power, equation = self.data.power, equation_of(self.model)
        symbol = "y_t" if power is None else "log y_t" if power == 0 else "y^*_t"
        modelled = "eta_t" if self.data.names else symbol
        notes = [equation.text(modelled)]
        if self.data.names:
            notes.append(f"eta_t is {symbol} less the effect of the regressors.")
        if power:
            notes.append(f"y^*_t is y_t after a Box-Cox transform with power {number(power)}.")
        if self.problem.mean:
            notes.append(f"mean = {number(self.model.mean)}, intercept = {number(self.model.intercept)}")
        notes.append(f"sigma^2 = {number(self.sigma2)}, n = {self.nobs}")
        if math.isfinite(self.loglik):
            notes[-1] += f", log-likelihood = {self.loglik:.2f}"
            notes.append(f"AIC = {self.aic:.2f}, AICc = {self.aicc:.2f}, BIC = {self.bic:.2f}")
        rows = {
            label: [*with_errors(estimate, se), *([rounded(z, 2), p_value(p)] if se > 0 else ["", ""])]
            for label, estimate, se, z, p in self.table.itertuples()
        }
        table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "se", "z", "p"]) if rows else None
        latex = equation.latex(re.sub("log|eta", r"\\\g<0>", modelled))
        return Summary(f"{self.name}, by {METHODS[self.method]}", table, notes, latex)
