"""Which templates a sheet is made of, and how they are listed."""

import contextlib
import difflib
import itertools
import traceback
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import tsbook
from tsbook.practice.bank import entries, load, names, problem
from tsbook.practice.problems import Problem
from tsbook.series.errors import InputError


@contextlib.contextmanager
def explained(what: str) -> Iterator[None]:
    """Turns a fault in a teacher's own code into a message that gives its line."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if not _is_library(frame.filename)]
        where = f" at line {own[-1].lineno} of {own[-1].filename}" if own else ""
        raise InputError(f"{what} failed{where}: {type(error).__name__}: {error}") from error


def _is_library(file: str) -> bool:
    folders = (Path(tsbook.__file__).parent, Path(__file__).parents[1], Path(traceback.__file__).parent)
    return file.startswith("<") or "site-packages" in file or any(map(Path(file).is_relative_to, folders))


def load_own(files: Sequence[Path]) -> list[str]:
    own = []
    for file in files:
        with explained(f"Reading {file}"):
            own += load(file)
    return own


def example(name: str, seed: int = 0) -> Problem:
    with explained(f"The template {name}"):
        return problem(name, seed)


def kept_from_exam(problem: Problem) -> str:
    """What it needs that a student in an exam has not got, if anything."""
    return "a computer" if "computer" in problem.needs else "the book" if "book" in problem.needs else ""


def check_names(named: Sequence[str]) -> None:
    if unknown := [name for name in named if name not in names()]:
        alike = difflib.get_close_matches(unknown[0][:100], names(), 1)
        guess = f" Is it {alike[0]!r}?" if alike else ""
        raise InputError(
            f"There is no template called {unknown[0]!r}.{guess} `tsbook sheet --list` gives them all."
        )


def choose(chapters: Sequence[int], named: Sequence[str], count: int | None = None) -> list[str]:
    """The chapters' templates and then the named ones. ``count`` thins out the chapters' to make a total."""
    check_names(named)
    pools = [[name for name in names(number) if name not in named] for number in dict.fromkeys(chapters)]
    most = len(named) + sum(map(len, pools))
    if count is None:
        count = most
    if not max(len(named), 1) <= count <= most:
        raise InputError(
            f"That choice gives from {max(len(named), 1)} to {most} questions, and not {count}. "
            "Change --questions, or the chapters. A name given twice after --problems is set twice."
        )
    # The chapters take turns, and each gives an even spread from its routine problems to its hard ones.
    turns = [place for turn in range(most) for place, pool in enumerate(pools) if turn < len(pool)]
    shares = [turns[: count - len(named)].count(place) for place in range(len(pools))]
    return [*itertools.chain.from_iterable(map(_spread, pools, shares)), *named]


def _spread(pool: list[str], count: int) -> list[str]:
    if count == 1:
        return [pool[(len(pool) - 1) // 2]]
    return [pool[round(step * (len(pool) - 1) / (count - 1))] for step in range(count)]


def listing(templates: Sequence[str], marks: Callable[[Problem], int] = lambda p: p.marks) -> str:
    problems = [example(name) for name in dict.fromkeys(templates)]
    width = max(len(p.name) for p in problems)
    lines = []
    for chapter, group in itertools.groupby(problems, lambda p: p.chapter):
        lines.append(f"Chapter {chapter}")
        for p in group:
            kind = "parts" if len(p.parts) > 1 else "choice" if p.key.choices else "number"
            worth = f"{marks(p):2} mark{'s' if marks(p) != 1 else ' '}"
            more = " (figure)" * bool(p.figure) + f" (needs {kept_from_exam(p)})" * bool(kept_from_exam(p))
            lines.append(f"  {p.name:{width}}  {p.level:8}  {kind:6}  {worth}  {p.title}{more}")
    return "\n".join(lines)


def default_title(templates: Sequence[str]) -> str:
    *others, last = sorted({entry.chapter for entry in entries() if entry.name in templates})
    chapters = f"chapters {', '.join(map(str, others))} and {last}" if others else f"chapter {last}"
    return f"Time series: {chapters}"
