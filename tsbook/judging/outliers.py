"""Finding additive outliers, level shifts and transient changes, after Tsay (1988) and Chen and Liu (1993).

An event of size omega at time T adds omega L(B) I_t to the series, where I_t is 1 at T alone. The model's
filter pi(B) turns the series into its residuals, so it turns the event into omega x_t, with
x_t = pi(B) L(B) I_t. Regressing the residuals on x gives the size, and a t statistic, at every T at once.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import fft, special

from ..display import plots
from ..display.plots import Axes
from ..display.progress import progress_bar
from ..display.text import Result, Summary, number, rounded
from ..models.arima.fit import Fit, fitted
from ..models.arima.likelihood import whiten
from ..models.arima.problem import FittingProblem
from ..sample.randomness import robust_sigma
from ..sample.regressors import times_of
from ..series.arguments import real, whole
from ..series.calendar import label
from ..series.errors import InputError
from ..series.limits import MAX_REGRESSORS
from ..series.transform import undo_box_cox
from ..theory.model import given, whole_ar
from ..theory.polynomials import apply_filter
from .comparison import Comparison

# Each kind's L(B) is 1 / (1 - delta B), with this delta. Of kinds that fit alike, the first is taken.
KINDS = {"additive": 0.0, "level shift": 1.0, "transient": 0.7}
FALSE_ALARMS = 0.03  # the share of clean series that the default critical value is meant to let through
RUNS = (2, 3)  # the lengths of the runs of additive outliers that are looked for as a whole
Event = tuple[int, str]  # a row of the series, and a kind
Suspect = tuple[Event, ...]


def statistics(residuals: np.ndarray, x: np.ndarray, others: np.ndarray) -> np.ndarray:
    """sigma times the t statistic of an event at each time T, as in Section 16.3. It is::

        sum_j x_j e_(T+j) / sqrt(sum_j x_j^2)

    The sums leave out any time with no residual. The model's mean and regressors will adjust to the event,
    so the part of x that they can explain is taken off the sum of squares. ``others`` holds them, filtered
    like the series and made orthonormal.
    """

    def sums(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        size = fft.next_fast_len(2 * len(a), real=True)
        return fft.irfft(fft.rfft(b, size) * fft.rfft(a, size).conj(), size)[..., : len(a)]

    whole_squares = sums(x**2, np.isfinite(residuals) * 1.0)
    squares = whole_squares - np.sum(sums(x, others) ** 2, axis=0)
    usable = squares > 1e-6 * whole_squares.max()
    return np.where(usable, sums(x, np.nan_to_num(residuals)) / np.sqrt(np.where(usable, squares, 1)), 0)


@dataclass(frozen=True, eq=False, repr=False)
class Outliers(Result):
    """The events that were found in a series. Section 16.3.

    Attributes
    ----------
    table : DataFrame
        Indexed by time, with the ``kind`` ("additive", "level shift" or "transient"), the ``size`` on the
        scale of any transform, and its ``t`` statistic, from a fit that has all the events in it.
    critical : float
        The size of t past which an event was kept.
    """

    table: pd.DataFrame
    critical: float
    _fit: Fit
    _events: list[Event]

    def regressors(self, ahead: int = 0) -> pd.DataFrame | None:
        """A column for each event, to be given to ``fit``.

        Parameters
        ----------
        ahead : int
            How many rows to add after the series, for a forecast.

        Returns
        -------
        DataFrame or None
            None if nothing was found, which ``fit`` takes to mean no regressors.
        """
        return (
            _columns(self._events, times_of(self._fit.y.index, ahead, len(self._events)))
            if self._events
            else None
        )

    @property
    def adjusted(self) -> pd.Series:
        """The series with the effect of every event taken out."""
        return self._without(self.table["size"])

    @property
    def cleaned(self) -> pd.Series:
        """The series with its additive outliers replaced. Shifts and transient changes, being real, stay.

        An outlier at the very last value may as well be the start of a shift, and on real series often is.
        So that one is replaced only if its t is three times the critical value.
        """
        table = self.table
        doubtful = (table.index == self._fit.y.last_valid_index()) & (table["t"].abs() < 3 * self.critical)
        return self._without(table["size"].where((table["kind"] == "additive") & ~doubtful, 0))

    def _without(self, sizes: pd.Series) -> pd.Series:
        data = self._fit.data
        effect = _columns(self._events, data.y.index).to_numpy() @ sizes.to_numpy(float)
        return data.y.where(effect == 0, undo_box_cox(data.transformed - effect, data.power))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series, the adjusted series and a mark at each event. Returns the axes."""
        ax, y = ax or plots.figure(), self._fit.y
        if self._events:
            plots.line(ax, self.adjusted, plots.colours.forecast, linewidth=0.9, label="adjusted")
        plots.line(ax, y, linewidth=0.9, label="data")
        for kind, rows in self.table.groupby("kind"):
            marker = "oDs"[list(KINDS).index(kind)]
            plots.line(
                ax, y[rows.index], plots.colours.accent, ls="", marker=marker, ms=7, mfc="none", label=kind
            )
        plots.legend(ax, columns=5)
        return ax

    def _summary(self) -> Summary:
        test = f"|t| above {self.critical:.1f}, under {self._fit.name}"
        if not self._events:
            return Summary(f"No outlier has {test}")
        table = self.table.assign(
            size=self.table["size"].map(number), t=self.table["t"].map(lambda t: rounded(t, 1))
        )
        return Summary(
            f"Outliers with {test}", table.rename(index=label), ["Ask what caused each before removing it."]
        )


def outliers(fit: Fit, critical: float | None = None, *, most: int | None = None) -> Outliers:
    """Find additive outliers, level shifts and transient changes in the series behind an ARIMA fit.

    The event with the largest t statistic joins the model as a regressor, and the model is fitted again. That
    is repeated until no statistic is large, and then any event that is no longer needed is dropped. sigma
    is estimated in a way that the outliers themselves hardly affect. Sections 16.2 and 16.3.

    Parameters
    ----------
    fit : Fit
        A result of ``fit`` or ``select``.
    critical : float, optional
        How large |t| must be. The default grows with the length of the series, from about 4, so that a clean
        series of any length rarely gets an event.
    most : int, optional
        The most events to look for. By default it is one for every ten values, and at most 20.

    Returns
    -------
    Outliers

    Examples
    --------
    >>> ts.outliers(ts.fit(ts.load("nile"), (0, 0, 0))).table.round().to_dict("index")
    {1899: {'kind': 'level shift', 'size': -248.0, 't': -9.0}}
    """
    fit = fit.best if isinstance(fit, Comparison) else fit
    if not isinstance(fit, Fit):
        raise InputError(
            f"Outliers are found from an ARIMA model's residuals, not from a {type(fit).__name__}: "
            "pass ts.fit(y, order) or ts.select(y)."
        )
    n = fit.nobs
    # Bonferroni's bound. The three kinds at one time are so alike that they count as about two tests.
    limit = -special.stdtrit(max(n - fit.parameter_count, 2), FALSE_ALARMS / (4 * n))
    if critical is not None and (limit := real(critical, "critical")) <= 0:
        raise InputError(f"critical is a size of t statistic, such as 4, not {limit:g}.")
    room = MAX_REGRESSORS - len(fit.data.names)
    most = min(max(n // 10, 1), 20, room) if most is None else whole(most, "most", 1, room)
    events: list[Event] = []
    joint = fit if fit.method == "ml" else _with_events(fit, events)
    with progress_bar("Found", "outliers") as tick:
        while len(events) < most and (found := _next_event(fit, events, joint, limit)):
            events, joint = [*events, *found[0]], found[1]
            tick()
    while events and np.abs(t := _t(joint, len(events))).min() < limit:
        del events[int(np.abs(t).argmin())]
        joint = _with_events(fit, events)
    rows = [row for row, _ in events]
    columns = {"size": joint.coef.to_numpy()[len(joint.coef) - len(events) :], "t": _t(joint, len(events))}
    table = pd.DataFrame({"kind": [kind for _, kind in events], **columns}, fit.y.index[rows])
    return Outliers(table.iloc[np.argsort(rows)], float(limit), fit, sorted(events))


def _next_event(fit: Fit, known: list[Event], joint: Fit, limit: float) -> tuple[Suspect, Fit] | None:
    """The event that most improves ``joint``, the fit with the known ones, if it does so by enough.

    An event can mask itself: a level shift makes the model look persistent, and such a model is not much
    surprised by a shift. So a suspect with half the critical value is given a fit of its own, and is kept if
    its likelihood ratio is as large as the critical t^2. Neighbouring bad values mask each other too, so a
    short run of additive outliers is one more suspect, which must clear that bar for each of its values.
    """
    suspects, trials = _suspects(joint, known), {}
    best = max(suspects.values(), default=0)
    for events, t in suspects.items():
        if t > max(limit / 2, 0.7 * best):
            with suppress(InputError):  # as when a regressor already marks that event
                trial = _with_events(fit, [*known, *events])
                gain = 2 * (trial.loglik - joint.loglik) - limit**2 * len(events)
                if gain > 0 or t > limit and len(events) == 1:
                    trials[events] = round(gain, 6), trial
    chosen = max(trials, key=lambda events: trials[events][0], default=None)
    return (chosen, trials[chosen][1]) if chosen else None


def _suspects(fit: Fit, known: list[Event]) -> dict[Suspect, float]:
    """For each kind and each length of run, the suspect whose statistic is largest in size, and that size."""
    if fit.problem.exact:
        return {}
    data, model, n = fit.data, fit.model.invertible(), len(fit.data.z)
    rows = np.flatnonzero((data.places >= 0) & fit.y.notna().to_numpy())
    residuals = np.full(n, np.nan)
    residuals[data.places[rows]] = fit.residuals.reindex(fit.y.index).to_numpy()[rows]
    pi = apply_filter(whole_ar(model), model.ma_polynomial, np.eye(1, n)[0])
    others, sigma = _filtered_regressors(fit, np.isfinite(residuals)), robust_sigma(residuals)
    rows = np.setdiff1d(rows, [row for row, _ in known])
    patterns = {(kind, 1): apply_filter([1], [1, -delta], pi) for kind, delta in KINDS.items()}
    patterns |= {("additive", length): apply_filter(np.ones(length), [1], pi) for length in RUNS}
    found = {}
    for (kind, length), x in patterns.items():
        t = np.abs(statistics(residuals, x, others))[data.places[rows]] / sigma
        first = int(t.argmax())
        found[tuple((int(row), kind) for row in rows[first : first + length])] = t.max()
    return found


def _filtered_regressors(fit: Fit, used: np.ndarray) -> np.ndarray:
    """Orthonormal rows that span what the model's filter makes of its mean and regressors."""
    problem = FittingProblem(fit.problem.specification, fit.data)
    predictor = given(fit.model.invertible(), fit.data.z).predictor
    rows = np.zeros((len(problem.columns) - 1, len(used)))
    if len(rows):
        errors, variances = predictor.innovations(problem.columns[1:, -predictor.gaps.size :].T)
        rows[:, -len(errors) :] = errors.T / np.sqrt(variances)
    return np.linalg.qr((rows * used).T)[0].T


def _with_events(fit: Fit, events: list[Event]) -> Fit:
    specification = fit.problem.specification._replace(method="ml", long_order=None)
    return fitted(specification, fit.data.with_columns(_columns(events, fit.y.index)), every_start=False)


def _t(fit: Fit, count: int) -> np.ndarray:
    """Of the last ``count`` regressors, by generalised least squares, which needs no search."""
    if fit.problem.exact or not count:
        return np.full(count, np.inf)
    problem = fit.problem
    design = whiten(problem, fit.coef.to_numpy()[None, : problem.size]).columns[0, 1:]
    covariance = problem.unmix @ np.linalg.inv(design @ design.T) @ problem.unmix.T
    sigma2 = fit.sigma2 * fit.nobs / max(fit.nobs - fit.parameter_count + 1, 1)
    return fit.coef.to_numpy()[-count:] / np.sqrt(sigma2 * np.diag(covariance)[-count:])


def _columns(events: list[Event], times: pd.Index) -> pd.DataFrame:
    columns = {
        f"{kind} {label(times[row])}": apply_filter([1], [1, -KINDS[kind]], np.arange(len(times)) == row)
        for row, kind in events
    }
    return pd.DataFrame(columns, times, dtype=float)
