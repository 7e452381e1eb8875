"""Lets a test work a problem as a student would: from what it states and draws, and nothing else."""

import ast
import inspect
import re
from functools import cache

import numpy as np

import tsbook as ts
from tsbook.practice.answers import places_for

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


def choice(p, place, words):
    """The one choice of a part that has these words."""
    (found,) = [text for text in p.parts[place].key.choices.values() if words in text]
    return found


def agrees(p, exact):
    """The stored answer is the exact one, to the digits that it keeps."""
    return abs(p.answer - exact) <= p.key.tolerance / 20 + 1e-9


def holds_for_every_seed(name, solve):
    """``solve(p)`` gives the text of the right choice, or the exact number and any reached by rounding.

    For a problem with parts it is a generator. It yields each answer, and is sent the one to go on with.
    """
    for p in problems(name):
        if inspect.isgeneratorfunction(solve):
            holds_in_parts(p, solve)
        elif p.key.choices:
            assert solve(p) == p.key.choices[p.answer], (p.seed, p.statement)
        else:
            exact, *rounded = np.atleast_1d(solve(p))
            assert agrees(p, exact), (p.seed, exact, p.answer)
            assert all(p.check(value).correct for value in rounded), (p.seed, rounded, p.answer)
        sound(p)


def as_written(key, value):
    if key.choices:
        return next(letter for letter, text in key.choices.items() if text == value)
    return round(float(value), places_for(key.tolerance))


def worked(p, solve, slips=None, carry_rounded=False):
    """The answers of a student who is right in all but ``slips``, from a part's place to her answer there."""
    solver, carried, answers = solve(p), None, []
    for place, part in enumerate(p.parts):
        with np.errstate(all="ignore"):
            carried = solver.send(carried)
        if slips and place in slips:
            carried = part.key.choices.get(slips[place], slips[place])
        answers.append(carried)
        if carry_rounded and not part.key.choices:
            carried = np.float64(as_written(part.key, carried))
    return answers


def holds_in_parts(p, solve):
    keys = [part.key for part in p.parts]
    for key, exact in zip(keys, worked(p, solve), strict=True):
        if key.choices:
            assert key.choices[key.answer] == exact, (p.seed, exact)
        else:
            assert abs(key.answer - exact) <= key.tolerance / 5 + 1e-9, (p.seed, exact, key.answer)
    # One slip costs one part, however many digits are carried. A zero is not followed.
    slips = [{place: wrong} for place, key in enumerate(keys) for wrong in key.mistakes if wrong != 0]
    for slip in [{}, *slips * (p.seed < 25)]:
        for carry_rounded in (False, True):
            answers = list(map(as_written, keys, worked(p, solve, slip, carry_rounded)))
            for place, verdict in enumerate(p.check_parts(answers)):
                if verdict.understood and not (slip and 0 in answers):
                    assert verdict.correct == (place not in slip), (
                        p.seed,
                        place,
                        slip,
                        carry_rounded,
                        answers,
                    )


def sound(p):
    assert p.hint and p.check(str(p.answer)).correct
    texts = [p.statement, p.hint, p.solution]
    for part in p.parts:
        assert part.key.mistakes and all(part.steps)
        for wrong, mistake in part.key.mistakes.items():
            verdict = part.key.check(wrong)
            assert not verdict.correct and verdict.feedback == mistake, (p.seed, wrong)
        texts += part.key.mistakes.values()
    for text in [*texts, *(text for part in p.derivations for text in (part.question, *part.steps))]:
        assert text.count("$") % 2 == 0, (p.seed, text)
        assert not re.search(r"\bnan\b|np\.|[-+] [-+]\d|\d{9}", text), (p.seed, text)
