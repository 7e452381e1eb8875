"""Which Holt-Winters forms a request allows on a series, why the others are out, and which is best."""

import itertools
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ..series.arguments import one_of, real, reals
from ..series.calendar import label
from ..series.errors import InputError
from ..series.seasons import as_period
from .holt_winters import Form
from .holt_winters_search import Estimate, choose, free_count

GAINS = "alpha", "beta", "gamma", "phi"
DECISIVE = 10  # the fall in AICc for which a trend that nobody asked for may have an undamped, changing slope
NEEDS = {"beta": "a trend", "gamma": "a season", "phi": 'trend="damped"'}
OPTIONS: dict[str, tuple] = {
    "trend": (None, "additive", "damped"),
    "season": (None, "additive", "multiplicative"),
    "errors": ("additive", "relative"),
}


def ranked(
    y: pd.Series, trend: Any, season: Any, errors: Any, period: Any, request: dict[str, Any]
) -> tuple[list[Estimate], dict[str, Any]]:
    """The best forms by AICc, and the request that gives the first of them again once its form is named.

    An undamped slope that follows the errors carries the last swing on for ever. So where the trend is
    "auto", an undamped one competes with beta = 0, and only if it wins is beta tried free.
    """
    hold = len(_choices(trend, "trend")) > 1 and request["beta"] is None
    tried = choose(y.to_numpy(), _candidates(y, trend, season, errors, period, request, hold))
    if not (hold and tried and tried[0].form.trend == "additive"):
        return tried, request
    with suppress(InputError):  # too few values for one more estimate
        free = choose(y.to_numpy(), _candidates(y, *tried[0].form, request, hold=False))
        if free and free[0].aicc < tried[0].aicc - DECISIVE:
            return free + tried[1:], request
    return tried, request | {"beta": 0.0}


def _candidates(
    y: pd.Series, trend: Any, season: Any, errors: Any, period: Any, request: dict[str, Any], hold: bool
) -> list[tuple[Form, np.ndarray]]:
    """Each form to try, simplest first, with its given values; those to be estimated are NaN."""
    period = as_period(y.index, period)
    trends, seasons = _choices(trend, "trend"), _choices(season, "season")
    if errors is None:
        usual = "relative" if season == "multiplicative" else "additive"
        errors = "auto" if "auto" in (trend, season) else usual
    choices = trends, seasons, _choices(errors, "errors")
    gains = np.array([_gain(request[name], name) for name in GAINS])
    start = None if request["start"] is None else reals(request["start"], "start")
    if start is not None and "auto" in (trend, season):
        raise InputError('A start belongs to one form: name it, as in trend="additive", season=None.')
    found, refusals = [], []
    for kinds in itertools.product(*choices):
        form = Form(kinds[0], kinds[1], kinds[2], period if kinds[1] else 1)
        # Errors of one size, divided by a season, can throw the state about; such a form must be asked for.
        if kinds[1:] == ("multiplicative", "additive") and errors == "auto":
            continue
        try:
            given = _given(form, gains, start)
            if hold and form.trend == "additive":
                given[GAINS.index("beta")] = 0
            _check_series(y, form, free_count(form, given), start is None)
            found.append((form, given))
        except InputError as refusal:
            # A form that has every part that was given a value has the most telling reason.
            refusals.append(((~np.isnan(gains) & ~form.used[:4]).any(), refusal))
    if not found:
        raise min(refusals, key=lambda pair: pair[0])[1]
    return found


def _choices(asked: Any, name: str) -> tuple:
    return OPTIONS[name] if one_of(asked, name, ("auto", *OPTIONS[name])) == "auto" else (asked,)


def _gain(value: Any, name: str) -> float:
    if value is not None and not 0 <= real(value, name) <= 1:
        raise InputError(
            f"{name} must lie from 0 to 1, not {float(value):g}: leave it out to have it estimated."
        )
    return np.nan if value is None else float(value)


def _check_series(y: pd.Series, form: Form, count: int, needs_a_start: bool) -> None:
    n = y.count()
    if form.season and needs_a_start and n < 2 * form.period:
        raise InputError(
            f"A season needs two full periods, and this form at least {max(2 * form.period, count + 3)} "
            f"observations. The series has {n}: pass a longer series, or season=None."
        )
    if n < count + 3:
        raise InputError(
            f"Estimating {count} values takes at least {count + 3} observations, and the series has {n}: "
            "pass a longer one, or give alpha and the other values yourself."
        )
    unseen = np.setdiff1d(np.arange(form.period), np.flatnonzero(y.notna()) % form.period)
    if needs_a_start and len(unseen):
        raise InputError(
            f"The value at {label(y.index[unseen[0]])} is missing, and so is every one a whole period later, "
            "so that season has no estimate: fill some in, or pass season=None."
        )
    if (form.season == "multiplicative" or form.errors == "relative") and y.min() <= 0:
        name, part = (
            ("season", "A multiplicative season needs")
            if form.season == "multiplicative"
            else ("errors", "Relative errors need")
        )
        raise InputError(
            f"{part} positive values, but the series is {y.min():.4g} at {label(y.idxmin())}: "
            f'use {name}="additive".'
        )


def _given(form: Form, gains: np.ndarray, start: np.ndarray | None) -> np.ndarray:
    if form.season and form.period == 1:
        raise InputError("A season needs a length of 2 or more: give it, as in period=12 for months.")
    given, used = np.append(gains, np.full(2 + form.period, np.nan)), form.used
    for name, value, has in zip(GAINS, gains, used, strict=False):
        if not has and not np.isnan(value):
            raise InputError(
                f"{name} was given, which needs {NEEDS[name]}: choose that, or leave {name} out."
            )
    if start is not None:
        if len(start) != used[4:].sum():
            parts = [
                "the level",
                *["the slope"] * bool(form.trend),
                *[f"{form.period} seasons"] * bool(form.season),
            ]
            raise InputError(f"start must list {', then '.join(parts)}, and it has {len(start)} values.")
        given[4:][used[4:]] = start
    return given
