"""A series as a model sees it: a plain array, and the way back from that array to dates."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .alignment import as_regressors, as_table, future_regressors, named_columns, with_regressors
from .arguments import whole
from .calendar import future
from .check import SeriesLike, as_series
from .errors import InputError
from .holidays import unbroken
from .limits import MAX_HORIZON
from .matching import appended, is_unlabelled
from .seasons import Count, as_period, season_count
from .transform import as_power, box_cox


class Clock(NamedTuple):
    """Counts time for a seasonal model. It does not run at places in the season that are never observed."""

    number: Count
    is_open: np.ndarray  # for each place in the season

    def __call__(self, times: pd.Index) -> tuple[np.ndarray, np.ndarray]:
        """The reading at each time, and whether the clock runs then."""
        seasons, places = np.divmod(self.number(times), len(self.is_open))
        return seasons * self.is_open.sum() + self.is_open.cumsum()[places] - 1, self.is_open[places]


class Future(NamedTuple):
    """The times to be forecast, how many steps each is past the last value, and their regressors."""

    times: pd.Index
    steps: np.ndarray
    x: np.ndarray


@dataclass(frozen=True, eq=False)
class Observations:
    """A checked series ``y``, and the array ``z`` to which a model is fitted.

    ``z`` is y after any transform, from its first observed value to its last, with NaN at each gap. Values a
    season apart are ``period`` places apart in it. Where two times share a place, as in the hour that is
    repeated when the clocks go back, it holds their mean. ``x`` has the regressors' rows for it, and no
    columns if there are none.
    """

    y: pd.Series
    z: np.ndarray
    x: np.ndarray
    places: np.ndarray  # where each row of y is in z, or -1 for a row that has no place
    power: float | None  # of the Box-Cox transform
    regressors: pd.DataFrame | None  # with a row for each row of y
    table: pd.DataFrame | None  # the regressors as they were given, which may run on past y
    clock: Clock | None  # None if there is no season
    origin: int  # the clock's reading at z[0]
    steps_over: bool  # whether holidays are left out of z

    @property
    def period(self) -> int:
        return int(self.clock.is_open.sum()) if self.clock else 1

    @property
    def seasons(self) -> np.ndarray:
        """The numbers, from 1, of the seasons of the first ``period`` values of z: 3 for March."""
        return (
            np.roll(np.flatnonzero(self.clock.is_open) + 1, -self.origin) if self.clock else np.ones(1, int)
        )

    @property
    def names(self) -> list[str]:
        """Those of the regressors."""
        return [] if self.regressors is None else list(self.regressors)

    @property
    def transformed(self) -> pd.Series:
        """y after any transform."""
        return self.y if self.power is None else box_cox(self.y, self.power)

    def dated(self, values: np.ndarray, name: Any) -> pd.Series:
        """``values``, which end where z does, on the times of y from the first that has one."""
        places = self.places - (len(self.z) - len(values))
        first = int(np.argmax(places >= 0))
        return pd.Series(np.append(values, np.nan)[places.clip(-1)[first:]], self.y.index[first:], name=name)

    def head(self, length: int) -> Observations:
        """The first ``length`` values of z, the last of which was observed."""
        rows = int(np.flatnonzero(self.places == length - 1)[-1]) + 1
        return replace(
            self,
            y=self.y.iloc[:rows],
            z=self.z[:length],
            x=self.x[:length],
            places=np.where(self.places < length, self.places, -1)[:rows],
            regressors=None if self.regressors is None else self.regressors.iloc[:rows],
        )

    def like(self, y: SeriesLike, regressors: Any = None) -> Observations:
        """Another series, with this one's transform and season, and by default its regressors."""
        if regressors is not None:
            self._check_wanted("the new series takes")
        table = self.table if regressors is None else named_columns(regressors, self.names)
        if regressors is None and table is not None and is_unlabelled(table.index):
            table = table.rename_axis("row") if is_unlabelled(self.y.index) else self.regressors
        period = len(self.clock.is_open) if self.clock else 1
        return observe(y, period, self.power, table, step_over=self.steps_over)

    def without_season(self) -> Observations:
        """For a model that has none, a 53rd week is a step like any other. Closed times stay closed."""
        if self.clock is None or not self.clock.is_open.all():
            return self
        return _placed(self.y, self.power, self.regressors, self.table, None, self.steps_over)

    def with_columns(self, columns: pd.DataFrame) -> Observations:
        """The same series with more regressors, which have a row for each row of y."""
        rows = pd.concat([self.regressors, columns], axis=1)
        return _placed(self.y, self.power, rows, rows, self.clock, False) if rows.shape[1] else self

    def followed_by(self, new_values: Any, regressors: Any = None) -> Observations:
        """The same series with newer values on its end."""
        y, rows = appended(self.y, new_values, self._times_ahead), None
        if regressors is not None:
            self._check_wanted("the new values take")
        if self.regressors is not None:
            old = self.regressors.loc[: self.y.last_valid_index()]
            new = y.iloc[len(old) :].loc[y.iloc[len(old) :].first_valid_index() :]
            with self._own_rows(regressors, "The new values need their rows of") as table:
                later = as_regressors(
                    named_columns(table, self.names), new.index, None, new.notna().to_numpy()
                )
            rows = pd.concat([old, later]).reindex(y.index)
        return _placed(y, self.power, rows, self.table, self.clock, self.steps_over)

    def future(self, h: int, regressors: Any = None) -> Future:
        """The h times after the last row of y at which there will be something to observe."""
        h, index = whole(h, "The horizon h", 1, MAX_HORIZON), self.y.index
        times, ahead, x = self._times_ahead(h), np.arange(h), np.empty((h, 0))
        if regressors is not None:
            self._check_wanted("the forecast takes")
        if self.regressors is not None:
            with self._own_rows(regressors, f"The forecast needs the next {h} values of") as table:
                rows, ahead = future_regressors(table, index, times, self.names)
            times, x = rows.index, rows.to_numpy()
        if self.clock:
            return Future(times, (self.clock(times)[0] - self.origin - len(self.z) + 1).clip(1), x)
        empty = len(index) - 1 - np.flatnonzero(self.places >= 0)[-1]
        return Future(times, empty + 1 + ahead, x)

    def _times_ahead(self, h: int) -> pd.Index:
        closed = len(self.clock.is_open) - self.period if self.clock else 0
        times = future(self.y.index, h + closed * (h // self.period + 1))
        return times[self.clock(times)[1]][:h] if self.clock else times

    def _check_wanted(self, what: str) -> None:
        if self.regressors is None:
            raise InputError(f"The model was fitted with no regressors, so {what} none.")

    @contextlib.contextmanager
    def _own_rows(self, regressors: Any, need: str) -> Any:
        """The regressors that were passed, or else the fit's own table if its times run far enough."""
        if regressors is not None:
            yield regressors
            return
        assert self.table is not None
        try:
            yield self.table.iloc[:0] if is_unlabelled(self.table.index) else self.table
        except InputError:
            raise InputError(f"{need} {self.names}: pass them as regressors=.") from None


def observe(
    y: SeriesLike,
    period: int | None = 1,
    transform: str | float | None = None,
    regressors: Any = None,
    *,
    least: int = 2,
    constant: bool = False,
    step_over: bool = False,
    closing: bool = True,
) -> Observations:
    """Check what a user has given to a model. A ``period`` of None is read from the dates.

    ``least`` and ``constant`` are as in ``as_series``. A method that needs an unbroken run can ask to
    ``step_over`` holidays, which is done unless it would move the season. With ``closing``, a place in the
    season that is never observed is left out, as August is for a business that shuts then.

    >>> data = observe([None, 5, None, 7, None])
    >>> data.z, data.future(2).steps
    (array([ 5., nan,  7.]), array([2, 3]))
    """
    series, rows, table = as_series(y, least=least, missing=True, constant=constant), None, None
    if regressors is not None:
        table = as_table(regressors).copy()
        series, rows = with_regressors(series, table, y)
        series = as_series(series, least=least, missing=True, constant=True)
    period = as_period(series.index, period)
    return _placed(series, as_power(transform), rows, table, _clock(series, period, closing), step_over)


def _clock(y: pd.Series, period: int, closing: bool) -> Clock | None:
    if period == 1:
        return None
    count, seen = season_count(y.index, period, y.to_numpy()), np.flatnonzero(y.notna())
    places = count(y.index) % period
    chances = np.bincount(places[seen[0] : seen[-1] + 1], minlength=period)
    never = (np.bincount(places[seen], minlength=period) == 0) & (chances > 1)
    # A place is closed if the series' other gaps are too few for it to have been missed by chance.
    missed = 1 - len(seen) / chances[~never].sum()
    closed = never & (period * missed**chances < 0.01)
    return Clock(count, ~closed if closing and closed.sum() < period - 1 else np.ones(period, bool))


def _placed(
    y: pd.Series,
    power: float | None,
    regressors: pd.DataFrame | None,
    table: pd.DataFrame | None,
    clock: Clock | None,
    step_over: bool,
) -> Observations:
    values = (y if power is None else box_cox(y, power)).to_numpy()
    seen = ~np.isnan(values)
    readings, running = np.arange(len(y)), np.ones(len(y), bool)
    if clock:
        readings, running = clock(y.index)
    elif step_over and not unbroken(y).hasnans:
        readings, running = seen.cumsum(), seen
    seen = seen & running
    origin, last = readings[seen].min(), readings[seen].max()
    places = np.where(running & (readings >= origin) & (readings <= last), readings - origin, -1)
    counts = np.bincount(places[seen]).astype(float)
    counts[counts == 0] = np.nan
    columns = [values, *(() if regressors is None else regressors.to_numpy().T)]
    means = np.array([np.bincount(places[seen], column[seen]) for column in columns]) / counts
    if clock and isinstance(getattr(y.index, "freq", None), pd.offsets.Tick):
        # The hour that the clocks skip in spring is no gap in the record, so it is bridged.
        skipped, known = np.flatnonzero(np.bincount(places[places >= 0]) == 0), np.flatnonzero(counts > 0)
        for row in means if len(skipped) else ():
            row[skipped] = np.interp(skipped, known, row[known])
    return Observations(
        y, means[0], means[1:].T, places, power, regressors, table, clock, int(origin), step_over
    )
