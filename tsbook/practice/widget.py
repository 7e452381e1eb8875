"""A chapter's practice in a notebook."""

from typing import Any

from .bank import names, problem


def chapter(number: int) -> Any:
    """A chapter's problems as a widget. Each is marked, and has a hint, its working and fresh numbers.

    See "Your progress" in the book.

    Parameters
    ----------
    number : int
        The chapter.

    Returns
    -------
    widget
        End a cell with it to show it.

    Examples
    --------
    >>> cards = ts.practice.chapter(4)
    """
    from .cards import Cards  # the widget libraries are slow to import

    return Cards([problem(name) for name in names(number)])
