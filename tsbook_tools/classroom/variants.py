"""Gives each student numbers that nobody can foresee without the secret."""

import hashlib
import hmac
import json
import secrets
from collections.abc import Iterable

from tsbook.practice.bank import PUBLISHED
from tsbook.practice.problems import Problem
from tsbook_tools.classroom.choosing import example

TRIES = 30


def new_secret() -> str:
    return secrets.token_hex(32)


def derived(secret: str, *facts: object) -> bytes:
    """Bytes that tell nothing of the secret, nor of those derived for other facts."""
    return hmac.digest(secret.encode(), json.dumps(facts).encode(), "sha256")


def sheet_code(secret: str, student: str) -> str:
    return derived(secret, "code", student).hex()[:12]


def fingerprint(problem: Problem) -> str:
    """The same for two problems that differ only in the order of their choices."""
    drawn = [(marks.y.round(6) + 0.0).tolist() for panel in problem.figure for marks in panel.marks]
    asked = problem.question + "".join(part.question for part in problem.parts)
    content = json.dumps([problem.name, asked, sorted(problem.key.choices.values()), drawn])
    return hashlib.sha256(content.encode()).hexdigest()[:16]


class Variants:
    """Draws no problem twice, and none that the book shows, for as long as a template has others."""

    def __init__(self, secret: str, used: Iterable[str] = ()) -> None:
        self._secret, self._earlier = secret, set(used)
        self._published: dict[str, set[str]] = {}
        self._used: dict[str, set[str]] = {}

    def is_published(self, problem: Problem) -> bool:
        return fingerprint(problem) in self._in_the_book(problem.name)

    def _in_the_book(self, name: str) -> set[str]:
        if name not in self._published:
            self._published[name] = {fingerprint(example(name, seed)) for seed in range(PUBLISHED)}
        return self._published[name]

    def draw(self, name: str, *whose: object) -> tuple[Problem, bool]:
        """A problem, and whether it is a new one."""
        published, used = self._in_the_book(name), self._used.setdefault(name, set(self._earlier))
        spare = None
        for attempt in range(TRIES):
            problem = example(name, int.from_bytes(derived(self._secret, "seed", name, *whose, attempt)))
            if (mark := fingerprint(problem)) not in published:
                if mark not in used:
                    used.add(mark)
                    return problem, True
                spare = problem
        # The template has run out, so it starts on a second round, and repeats are spread evenly.
        self._used[name] = {fingerprint(spare or problem)}
        return spare or problem, False
