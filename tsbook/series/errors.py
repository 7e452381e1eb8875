"""The one error that the library raises on purpose."""

import reprlib
from collections.abc import Sequence

import numpy as np


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause, the offending value and the remedy.

    Where the remedy is to choose, ``argument`` names the argument and ``choices`` lists its values.
    See "Untidy files" in the book.
    """

    def __init__(self, message: str, argument: str | None = None, choices: Sequence[object] = ()) -> None:
        super().__init__(message)
        self.argument, self.choices = argument, list(choices)


def shown(value: object) -> str:
    """A user's value as it is quoted in a message: on one line, and cut short if it is long."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else f"{value[:57]}...")
    return " ".join(reprlib.repr(value).split())


def listed(values: Sequence[object], most: int = 12) -> str:
    """Several values, quoted."""
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(shown, values[:most])) + more
