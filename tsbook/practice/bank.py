"""The templates, by name."""

import difflib
import hashlib
import importlib
import numbers
import pkgutil
import runpy
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TypeVar

import numpy as np

from ..series.datasets import BOOK_ROOT
from ..series.errors import InputError, listed, shown
from .answers import Key
from .problems import Problem, Template, make_problem
from .question import Question

PROBLEMS = BOOK_ROOT / "chapters" / "problems"
LEVELS = ("routine", "standard", "hard")
NEEDS = ("computer", "book", "normal", "chi-squared")
PUBLISHED = 20  # the site shows this many variants of each template, with the seeds from 0
Writer = TypeVar("Writer", bound=Callable[[np.random.RandomState], Question])
_BANK: dict[str, Template] = {}


def template(
    chapter: int, title: str, level: str = "standard", needs: str | Sequence[str] = ()
) -> Callable[[Writer], Writer]:
    """Put a function in the bank, under its own name with hyphens.

    The function takes a ``numpy.random.RandomState``, draws every random number from it, and returns a
    ``Question``. See "Writing your own problems" in the book.

    Parameters
    ----------
    chapter : int
        The chapter that it belongs to.
    title : str
        Its heading. An exam leaves this out.
    level : {"routine", "standard", "hard"}
        Orders a chapter's problems.
    needs : str or list of str
        "computer" keeps it out of an exam, as a listing of Python in its statement does. So does "book", for
        a fact to look up that is no numbered equation. "normal" or "chi-squared" puts that table in an exam.

    Returns
    -------
    function
        The decorator.

    Examples
    --------
    >>> in_chapter_8 = ts.practice.template(8, "Find a p-value", "hard", needs="normal")
    """
    if not isinstance(chapter, int) or chapter < 1 or level not in LEVELS:
        raise InputError(
            f"A template needs a chapter's number and a level among {listed(LEVELS)}, "
            f"not {shown(chapter)} and {shown(level)}."
        )
    needs = (needs,) if isinstance(needs, str) else tuple(needs)
    if not set(needs) <= set(NEEDS):
        raise InputError(f"A template's needs must be among {listed(NEEDS)}, not {listed(needs)}.")

    def add(write: Writer) -> Writer:
        name = write.__name__.replace("_", "-")
        if not _is_the_books(write):
            read_the_books()
            if name in _BANK and _is_the_books(_BANK[name].write):
                raise InputError(f"The book has a template called {name}. Rename your function.")
        _BANK[name] = Template(name, chapter, title, level, tuple(needs), write)
        return write

    return add


def _is_the_books(write: Callable[..., Question]) -> bool:
    return Path(write.__code__.co_filename).parent == PROBLEMS


@cache
def read_the_books() -> dict[str, ModuleType]:
    """Run the files of the book's ``problems`` folder, which fills the bank. Returns them by name."""
    package = sys.modules["tsbook_problems"] = ModuleType("tsbook_problems")
    package.__path__ = [str(PROBLEMS)]
    files = [module.name for module in pkgutil.iter_modules(package.__path__)]
    return {name: importlib.import_module(f"{package.__name__}.{name}") for name in files}


def exercises() -> dict[str, dict[str, Key]]:
    """For each coding exercise, the key to each name that the student must set."""
    return read_the_books()["exercises"].EXERCISES


def load(file: str | Path) -> list[str]:
    """Run a Python file of your own templates, which adds them to the bank.

    See "Writing your own problems" in the book.

    Parameters
    ----------
    file : str or Path
        The file. It is run as Python, so take one only from someone you trust.

    Returns
    -------
    list of str
        The names of its templates.
    """
    if not Path(file).is_file():
        raise InputError(f"There is no file {shown(str(file))}. Give the path of a .py file of templates.")
    read_the_books()
    before = dict(_BANK)
    runpy.run_path(str(file))
    added = [name for name, entry in _BANK.items() if entry is not before.get(name)]
    if not added:
        raise InputError(
            f"{shown(str(file))} has no template. Put @ts.practice.template(...) above each one."
        )
    return added


def entries() -> list[Template]:
    read_the_books()
    return sorted(_BANK.values(), key=lambda entry: (entry.chapter, LEVELS.index(entry.level)))


def names(chapter: int | None = None) -> list[str]:
    """The names of the templates, from routine to hard in each chapter.

    Parameters
    ----------
    chapter : int, optional
        Give only this chapter's.

    Returns
    -------
    list of str
        What ``problem`` takes.

    Examples
    --------
    >>> ts.practice.names(4)[0]
    'forecast-an-ar1'
    """
    chapters = sorted({entry.chapter for entry in entries()})
    if chapter is not None and (not isinstance(chapter, numbers.Integral) or chapter not in chapters):
        raise InputError(
            f"There are no problems for chapter {shown(chapter)}. Choose from {listed(chapters, 20)}.",
            "chapter",
            chapters,
        )
    return [entry.name for entry in entries() if chapter in (None, entry.chapter)]


def problem(name: str, seed: int = 0) -> Problem:
    """A template with one seed's numbers. A name and a seed give the same problem on every machine.

    Parameters
    ----------
    name : str
        One of ``names()``.
    seed : int
        From 0 up. The site shows the first twenty.

    Returns
    -------
    Problem
        It shows as its statement, and marks an answer.

    Examples
    --------
    >>> p = ts.practice.problem("forecast-an-ar1", seed=3)
    >>> p.check(p.answer).correct
    True
    """
    read_the_books()
    if not isinstance(name, str) or name not in _BANK:
        alike = difflib.get_close_matches(str(name)[:100], _BANK, cutoff=0)
        raise InputError(
            f"No template is called {shown(name)}. The nearest are {listed(alike)}; "
            "ts.practice.names() lists them all.",
            "name",
            alike,
        )
    if not isinstance(seed, numbers.Integral) or not 0 <= int(seed) < 2**256:
        raise InputError(f"The seed must be a whole number from 0 to 2**256 - 1, not {shown(seed)}. Try 1.")
    # NumPy promises that the stream of RandomState never changes, and promises nothing of Generator.
    digest = hashlib.sha256(f"{name} {int(seed)}".encode()).digest()
    return make_problem(_BANK[name], int(seed), np.random.RandomState(np.frombuffer(digest, "<u4")))
