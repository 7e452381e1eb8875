"""Lets a test work a problem as a student would: from what it states and draws, and nothing else."""

import ast
import re
from functools import cache

import numpy as np

import tsbook as ts

SEEDS = range(200)
NUMBER = r"[-+−]? ?\d+(?:\.\d+)?"


@cache
def problems(name):
    return [ts.practice.problem(name, seed) for seed in SEEDS]


def as_number(text):
    return float(text.replace("−", "-").replace(" ", ""))


def stated(p, pattern):
    """The numbers that stand at each # of the pattern, which is otherwise plain text."""
    found = re.search(re.escape(pattern).replace(r"\#", f"({NUMBER})"), " ".join(p.statement.split()))
    assert found, (pattern, p.statement)
    values = [as_number(text) for text in found.groups()]
    return values if len(values) > 1 else values[0]


def row(p, name):
    """The numbers in the row of the statement's table that has this name."""
    line = next(line for line in p.statement.splitlines() if line.startswith(f"| {name} |"))
    return np.array([as_number(cell) for cell in line.strip("| ").split(" | ")[1:]])


def listed(p, name="y"):
    """A series from the statement's block of code."""
    return np.array(ast.literal_eval(re.search(rf"(?ms)^{name} = (\[.*?\])", p.statement)[1]), float)


def agrees(p, exact):
    """The stored answer is the exact one, to the digits that it keeps."""
    return abs(p.answer - exact) <= p.key.tolerance / 20 + 1e-9


def holds_for_every_seed(name, solve):
    """``solve(p)`` gives the text of the right choice, or the exact number and any reached by rounding."""
    for p in problems(name):
        found = solve(p)
        if p.key.choices:
            assert found == p.key.choices[p.answer], (p.seed, p.statement)
        else:
            exact, *rounded = np.atleast_1d(found)
            assert agrees(p, exact), (p.seed, exact, p.answer)
            assert all(p.check(value).correct for value in rounded), (p.seed, rounded, p.answer)
        sound(p)


def sound(p):
    assert p.mistakes and p.hint and p.solution and p.check(str(p.answer)).correct
    for wrong, mistake in p.mistakes.items():
        verdict = p.check(wrong)
        assert not verdict.correct and verdict.feedback == mistake, (p.seed, wrong)
    for text in (p.statement, p.hint, p.solution, *p.mistakes.values()):
        assert text.count("$") % 2 == 0 and not re.search(r"\bnan\b|np\.|[-+] [-+]\d|\d{9}", text), (
            p.seed,
            text,
        )
