"""Which Holt-Winters forms a request allows on a series, why the others are out, and which is best."""

import itertools
import math
from contextlib import suppress
from typing import Any

import numpy as np

from ...display.progress import progress_bar
from ...series.arguments import one_of, real, reals
from ...series.calendar import label
from ...series.errors import InputError
from ...series.observations import Observations
from .estimation import FittedForm, estimate, free_count
from .recursion import Form

SHORTLIST = 4  # forms that go on from the grid to a full search
TOLERATED = 1.1  # the most by which a form's one-step MAE may exceed the least, as a ratio
GAINS = "alpha", "beta", "gamma", "phi"
DECISIVE = 10  # the fall in AICc for which a trend that nobody asked for may have an undamped, changing slope
NEEDS = {"beta": "a trend", "gamma": "a season", "phi": 'trend="damped"'}
OPTIONS: dict[str, tuple] = {
    "trend": (None, "additive", "damped"),
    "season": (None, "additive", "multiplicative"),
    "errors": ("additive", "relative"),
}


def ranked(
    data: Observations, asked: tuple, request: dict[str, Any]
) -> tuple[list[FittedForm], dict[str, Any]]:
    """The best forms with the trend, season and errors ``asked``, and the request that gives the first again.

    An undamped slope that follows the errors carries the last swing on for ever. So where the trend is
    "auto", an undamped one competes with beta = 0, and only if it wins is beta tried free. Section 13.7.
    """
    hold = len(_choices(asked[0], "trend")) > 1 and request["beta"] is None
    tried = _best(data, _candidates(data, asked, request, hold))
    if not tried:
        raise InputError(
            "The predictions fall to zero or overflow in this form: "
            'try errors="additive" with an additive season, or other values.'
        )
    if not (hold and tried[0].form.trend == "additive"):
        return tried, request
    with suppress(InputError):  # too few values for one more estimate
        free = _best(data, _candidates(data, tried[0].form[:3], request, hold=False))
        if free and _in_order(data, free + tried)[0] is free[0] and free[0].aicc < tried[0].aicc - DECISIVE:
            return free + tried[1:], request
    return tried, request | {"beta": 0.0}


def _best(data: Observations, candidates: list[tuple[Form, np.ndarray]]) -> list[FittedForm]:
    """Estimate the forms that look best on the grid, and rank them."""
    with progress_bar("Fitted", "forms") as tick:

        def fit(form: Form, given: np.ndarray, rough: bool) -> FittedForm:
            tick()
            return estimate(data.z, form, given, rough)

        if len(candidates) > SHORTLIST:
            leaders = _in_order(data, [fit(*each, True) for each in candidates])[:SHORTLIST]
            candidates = [(each.form, dict(candidates)[each.form]) for each in leaders]
        return _in_order(data, [fit(*each, False) for each in candidates])


def _in_order(data: Observations, found: list[FittedForm]) -> list[FittedForm]:
    """By AICc, but for a seasonal series without any form that is clearly worse in the data's own units.

    With relative errors, the likelihood is ruled by the times at which the series is small. A form can win
    there, as in the idle months of a summer trade, while it is far out at every time that matters.
    """
    found = [each for each in found if each.aicc < math.inf]
    least = min((each.mae for each in found), default=0) if data.period > 1 else math.inf
    kept = (each for each in found if each.form.errors == "additive" or each.mae <= TOLERATED * least)
    return sorted(kept, key=lambda each: each.aicc)


def _candidates(
    data: Observations, asked: tuple, request: dict[str, Any], hold: bool
) -> list[tuple[Form, np.ndarray]]:
    """Each form to try, simplest first, with its given values; those to be estimated are NaN."""
    (trend, season, errors), period = asked, data.period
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
            _check_series(data, form, given)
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


def _check_series(data: Observations, form: Form, given: np.ndarray) -> None:
    y, needs_a_start = data.z, np.isnan(given[4])
    seen = np.flatnonzero(~np.isnan(y))
    if (form.season == "multiplicative" or form.errors == "relative") and np.nanmin(y) <= 0:
        name, part = (
            ("season", "A multiplicative season needs")
            if form.season == "multiplicative"
            else ("errors", "Relative errors need")
        )
        raise InputError(
            f"{part} positive values, but the series is {np.nanmin(y):.4g} at "
            f'{label(data.transformed.idxmin())}: use {name}="additive".'
        )
    if form.season and needs_a_start and len(seen) < 2 * form.period:
        least = max(2 * form.period, (np.isnan(given) & form.used).sum() + 2)
        raise InputError(
            f"A season needs two full periods, and this form at least {least} observations. "
            f"The series has {len(seen)}: pass a longer series, or season=None."
        )
    if needs_a_start and len(unseen := np.setdiff1d(np.arange(form.period), seen % form.period)):
        raise InputError(
            f"No value is observed in season {data.seasons[unseen[0]]}, so it has no estimate: "
            "fill some in, or pass season=None."
        )
    if len(seen) < (count := free_count(form, given, y)) + 3:
        raise InputError(
            f"Estimating {count} values takes at least {count + 3} observations, and the series has "
            f"{len(seen)}: pass a longer one, or give alpha and the other values yourself."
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
