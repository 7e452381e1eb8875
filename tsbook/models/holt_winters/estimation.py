"""Estimating the values of a Holt-Winters form, on plain arrays."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...sample import criteria
from ...sample.smoothing import centred_means, seasonal_indices
from ...theory.gaps import fill_gaps
from ..search import minimise
from .recursion import Form, smooth

DAMPING = 0.8, 0.98  # outside this range a damped trend can hardly be told from none, or from a straight one
LONGEST_FREE_SEASON = 24  # a longer season starts from its first guess, as the search would be too slow
EXACT = 1e-10  # errors this small, as a share of the series' spread, count as an exact fit
# The search begins at the best point of this grid of alpha, beta, gamma and phi, as shares of their ranges.
GRID = (0.02, 0.2, 0.5, 0.9), (0.02, 0.2, 0.8), (0.03, 0.5), (0.8,)


class FittedForm(NamedTuple):
    """A form with its values, of which so many were ``estimated`` from n observations."""

    form: Form
    values: np.ndarray
    estimated: int
    n: int
    loglik: float
    sigma2: float  # the shocks' sum of squares, over n less the number of estimates
    mae: float  # of the one-step predictions, in the units of y
    converged: bool

    @property
    def aicc(self) -> float:
        """Infinite if there is no likelihood, as when a prediction with relative errors is negative."""
        k = self.estimated + 1
        return criteria.aicc(self.loglik, k, self.n) if math.isfinite(self.loglik) else math.inf


def _spread(y: np.ndarray) -> float:
    return float(np.nanstd(y) or np.nanmax(np.abs(y)) or 1)


def least_sigma(y: np.ndarray, form: Form) -> float:
    """The least standard deviation that the shocks are given, since an exact fit has no likelihood."""
    return EXACT * _spread(y) / (np.nanmean(y) if form.errors == "relative" else 1)


def starting_season(y: np.ndarray, form: Form) -> tuple[np.ndarray, int]:
    """A first guess at the season, by classical decomposition, and how many numbers it rests on.

    A long season is seen only a few times, so each of its s indices would be mostly noise, and would cost
    AICc as much as any other estimate. It is smoothed to as many harmonics as BIC finds worth having.
    """
    s, remove = form.period, np.divide if form.season == "multiplicative" else np.subtract
    trend = centred_means(fill_gaps(y), s)
    if s <= LONGEST_FREE_SEASON:
        seasons = seasonal_indices(remove(fill_gaps(y), trend), s)
        return remove(seasons, seasons.mean()), s - 1
    ratios = remove(y, _carried_to_the_ends(trend, s))
    means, n = seasonal_indices(ratios, s), np.count_nonzero(~np.isnan(y))
    means = fill_gaps(means)
    waves, counts = np.fft.rfft(means), np.minimum(2 * np.arange(s // 2 + 1), s - 1)
    # What the means leave, plus what each smoother season leaves of the means.
    power = np.diff(counts, prepend=0) * np.abs(waves) ** 2 * n / s**2
    squares = np.nansum((ratios - np.resize(means, len(y))) ** 2) + (power.sum() - power.cumsum()).clip(0)
    pairs = 1 + np.argmin((n * np.log(squares + 1e-300) + counts * np.log(n))[1:])
    seasons = np.fft.irfft(waves[: pairs + 1], s)
    return remove(seasons, seasons.mean()), int(counts[pairs])


def _carried_to_the_ends(trend: np.ndarray, period: int) -> np.ndarray:
    """A moving average, continued at each end by its slope over the nearest period."""
    t, known = np.arange(len(trend)), np.flatnonzero(~np.isnan(trend))
    for end, inner in ((known[0], known[:period][-1]), (known[-1], known[-period:][0])):
        slope = (trend[end] - trend[inner]) / (end - inner)
        trend = np.where((t - end) * (end - inner) > 0, trend[end] + slope * (t - end), trend)
    return trend


def first_guess(y: np.ndarray, form: Form) -> np.ndarray:
    """A starting state: the season, and then a line through ten adjusted values."""
    seasons = starting_season(y, form)[0] if form.season else np.zeros(1)
    y, t = fill_gaps(y), np.arange(len(y))
    remove = np.divide if form.season == "multiplicative" else np.subtract
    adjusted = remove(y, np.resize(seasons, len(y)))[:10]
    slope, level = np.polyfit(t[:10] + 1, adjusted, 1) if form.trend else (0.0, adjusted.mean())
    if form.errors == "relative" and level + slope + seasons.min() <= 0:  # as after a steep early rise
        slope, level = 0.0, adjusted[0]
    return np.array([level, slope, *seasons])


def predictions(y: np.ndarray, form: Form, values: np.ndarray) -> np.ndarray:
    """A row for each model, of its predictions of the values that were observed."""
    return np.array([step[0] for step in smooth(y, form, values)])[~np.isnan(y)].T


def scaled_errors(observed: np.ndarray, predicted: np.ndarray, form: Form) -> np.ndarray:
    """Rows of errors whose sum of squares S gives the likelihood: -2 log L = n log(2 pi S / n) + n.

    Section 13.4, equation (13.8).
    """
    return (observed - predicted) * (_weights(predicted) if form.errors == "relative" else 1)


def _weights(sizes: np.ndarray) -> np.ndarray:
    """1 / size, times the geometric mean size, which is how the Jacobian enters the likelihood."""
    return np.exp(np.log(sizes).mean(axis=-1, keepdims=True)) / sizes


def best_starts(
    y: np.ndarray, form: Form, gains: np.ndarray, guess: np.ndarray, moves: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each column of gains, the least-squares start: ``guess`` plus multiples of each of ``moves``.

    The predictions are linear in the start, or nearly so with a multiplicative season. So this is a
    regression of the errors on X, the effect of each move. Returns rows of starts, their errors, log det X'X.
    """
    observed, count, k = y[~np.isnan(y)], gains.shape[1], moves.shape[1]
    tried = np.column_stack([guess, guess[:, None] + moves])
    made = predictions(y, form, np.vstack([gains.repeat(k + 1, axis=1), np.tile(tried, count)]))
    made = made.reshape(count, k + 1, -1)
    first, effects = made[:, :1], made[:, 1:] - made[:, :1]
    weights = _weights(observed + np.abs(first)) if form.errors == "relative" else 1
    x = effects * weights
    gram = x @ x.mT
    gram += 1e-12 * np.eye(k) * gram.trace(axis1=1, axis2=2)[:, None, None]  # in case a move has no effect
    multiples = np.linalg.solve(gram, x @ ((observed - first) * weights).mT).mT
    errors = scaled_errors(observed, (first + multiples @ effects)[:, 0], form)
    return guess + multiples[:, 0] @ moves.T, errors, np.linalg.slogdet(gram)[1]


def _moves(y: np.ndarray, form: Form) -> np.ndarray:
    """A column for each way in which the start may change. The seasons must keep their average."""
    s, size = form.period, 1e-3 * _spread(y)
    moves = size * np.eye(2 + s)
    moves[-1, 2:] = -size
    if form.season == "multiplicative":
        moves[2:] /= np.nanmean(y)
    return moves[:, np.array([True, bool(form.trend), *[s <= LONGEST_FREE_SEASON] * (s - 1), False])]


@np.errstate(all="ignore")
def estimate(y: np.ndarray, form: Form, given: np.ndarray, rough: bool = False) -> FittedForm:
    """FittedForm the values that are NaN in ``given``, within 0 <= beta <= alpha <= 1 - gamma.

    A fitted start flatters small gains, which remember it longest. So the gains maximise the likelihood with
    the start integrated out: they minimise (n - k) log S + log det X'X, for a start with k free values.
    For an additive form with no damping, that is the exact likelihood of its ARIMA twin.
    A ``rough`` estimate stops at the best point of the grid.
    """
    observed, spread, free = y[~np.isnan(y)], _spread(y), (np.isnan(given) & form.used)[:4]
    fixed = np.where(form.used, given, np.arange(len(given)) == 3)[:4]
    has_start = not np.isnan(given[4])
    guess = np.nan_to_num(given[4:]) if has_start else first_guess(y, form)
    moves = np.empty((len(guess), 0)) if has_start else _moves(y, form)
    n, k = len(observed), moves.shape[1]

    def gains_at(points: np.ndarray) -> np.ndarray:
        """The search has no bounds: at u, a gain has gone a share sin^2 u of the way along its range."""
        share, (beta, gamma) = np.zeros((4, len(points))), np.nan_to_num(fixed[1:3])
        share[free] = np.sin(points.T) ** 2
        alpha = beta + share[0] * (1 - gamma - beta) if free[0] else np.full(len(points), fixed[0])
        found = alpha, share[1] * alpha, share[2] * (1 - alpha), np.interp(share[3], (0, 1), DAMPING)
        return np.where(free[:, None], found, fixed[:, None])

    def residuals(points: np.ndarray) -> np.ndarray:
        _, errors, log_det = best_starts(y, form, gains_at(points), guess, moves)
        errors = np.column_stack([errors / spread, np.full(len(points), EXACT)])
        return errors * np.exp((log_det - 2 * k * np.log(spread)) / (2 * (n - k)))[:, None]

    points = np.arcsin(np.sqrt([*itertools.product(*itertools.compress(GRID, free))]))
    converged = np.array([True])
    if free.any():
        points = points[[np.nan_to_num((residuals(points) ** 2).sum(axis=1), nan=np.inf).argmin()]]
        if not rough:
            points, _, converged = minimise(residuals, points, spent=k + 1)
    gains = gains_at(points)
    values = np.append(gains, best_starts(y, form, gains, guess, moves)[0])
    predicted, count = predictions(y, form, values), free_count(form, given, y)
    errors = scaled_errors(observed, predicted, form)
    loglik = -n / 2 * (np.log(2 * np.pi * np.maximum(np.mean(errors**2), (EXACT * spread) ** 2)) + 1)
    shocks = (observed - predicted) / (predicted if form.errors == "relative" else 1)
    sigma2 = max(shocks @ shocks / (n - count), least_sigma(y, form) ** 2)
    mae = np.abs(observed - predicted).mean()
    return FittedForm(form, values, count, n, float(loglik), float(sigma2), float(mae), bool(converged[0]))


def free_count(form: Form, given: np.ndarray, y: np.ndarray) -> int:
    """How many values are to be estimated. The last season follows from the others."""
    count = int((np.isnan(given) & form.used)[:6].sum())
    return count + (starting_season(y, form)[1] if form.season and np.isnan(given[-1]) else 0)
