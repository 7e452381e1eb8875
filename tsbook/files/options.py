"""What the user has settled, by the arguments of ``read_series``."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..series.errors import InputError, shown
from .questions import in_full

_CHOICES: dict[str, list[Any]] = {
    "decimal": [".", ","],
    "dayfirst": [True, False],
    "wrapped": [True, False],
    "frequency": ["year", "half", "quarter", "month", "week", "day"],
}
_TYPES: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(["sheet", "member", "date_format", "encoding", "separator"], (str, "text")),
    "header": (int | np.integer, "the number of a line"),
    "rows": (Mapping, 'like {"country": "Chile"}'),
}


class Options(NamedTuple):
    """The arguments that bear on the table, once its cells are read. None leaves a matter to the file."""

    column: Any = None
    time: Any = None
    rows: Mapping[str, Any] | None = None
    frequency: str | None = None
    dayfirst: bool | None = None
    date_format: str | None = None
    decimal: str | None = None
    missing: list[str] | None = None
    header: int | None = None
    wrapped: bool | None = None


def checked_options(arguments: dict[str, Any]) -> Options:
    given = {name: value for name, value in arguments.items() if value is not None}
    for name, value in given.items():
        if name in _CHOICES and not (np.isscalar(value) and value in _CHOICES[name]):
            raise InputError(f"{name} must be one of {in_full(_CHOICES[name])}, not {shown(value)}.")
        if name in _TYPES and not isinstance(value, _TYPES[name][0]):
            raise InputError(f"{name} must be {_TYPES[name][1]}, not {shown(value)}.")
    if not re.fullmatch(r'[^"\r]', given.get("separator", ";")):
        raise InputError(f'separator must be one character, such as ";", not {shown(given["separator"])}.')
    if "missing" in given:
        given["missing"] = [str(mark) for mark in np.ravel(np.array(given["missing"], object))]
    return Options(*map(given.get, Options._fields))
