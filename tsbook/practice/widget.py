"""A chapter's practice in a notebook."""

from typing import Any

from .bank import names, problem


def chapter(number: int) -> Any:
    """A chapter's problems as a widget. Each is marked, and has a hint, its working and fresh numbers.

    See "Your progress" in the book.
    """
    from .cards import Deck  # the widget libraries are slow to import

    return Deck([problem(name) for name in names(number)])
