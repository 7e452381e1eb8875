"""A student's name: how it is stored, recognised, and made part of a file's name."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from tsbook.files.cell import clean

# Controls, the marks that reverse the direction of the text round them, and what XML or UTF-8 cannot hold.
# The joiners U+200C and U+200D stay: Persian and the Indian scripts spell with them.
_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_ALIKE = str.maketrans("’‘ʼ`´‐‑–ı", "'''''---i", "\u200c\u200d")
_STEM_BYTES = 60  # Windows allows 260 characters for a whole path


def tidy(text: str) -> str:
    """On one line, with each accent joined to its letter."""
    return unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", text).split()))


def exact(name: str) -> str:
    """What is left of a name after any number of trips through a spreadsheet."""
    while (shorter := clean(tidy(name)).strip("\"' ")) != name:
        name = shorter
    return name


def loose(name: str) -> str:
    """Without case, width, commas, or the leading zeros that a spreadsheet takes from a number."""
    plain = unicodedata.normalize("NFKC", exact(name).translate(_ALIKE)).casefold().replace("i\u0307", "i")
    return re.sub(r"^0+(?=\d+$)", "", " ".join(plain.replace(",", " ").split()))


def _turned(name: str) -> str:
    """With the family name last, if a comma shows it. With no comma, the other order may be someone else."""
    family, _, given = name.partition(",")
    return loose(f"{given} {family}")


def _words(name: str) -> set[str]:
    bare = "".join(c for c in unicodedata.normalize("NFD", loose(name)) if not unicodedata.combining(c))
    return set(re.findall(r"\w+", bare))


class Register:
    """Finds a name among a class's. A loose spelling counts only where it fits one student."""

    def __init__(self, students: Iterable[str]) -> None:
        self._exact = {exact(name): name for name in students}
        self._loose: dict[str, list[str]] = defaultdict(list)
        self._turned: dict[str, list[str]] = defaultdict(list)
        for name in self._exact.values():
            self._loose[loose(name)].append(name)
            self._turned[_turned(name)].append(name)
        self._words = {name: _words(name) for name in self._exact.values()}

    def find(self, name: str) -> str | None:
        fits = self._loose.get(loose(name)) or self._turned.get(_turned(name), [])
        return self._exact.get(exact(name)) or (fits[0] if len(fits) == 1 else None)

    def guesses(self, name: str) -> list[str]:
        """Those whose names hold all of its words, or else the one spelt most like it."""
        words = _words(name[:100])
        holding = [student for student, own in self._words.items() if words and words <= own]
        return holding or difflib.get_close_matches(exact(name[:100]), self._words, 1)

    def lookalikes(self) -> list[list[str]]:
        return [names for names in self._loose.values() if len(names) > 1]


def file_stem(number: int, name: str) -> str:
    """The number keeps apart the names that a disk would confuse, and those that Windows reserves.

    >>> file_stem(7, "Ng, Zoë"), file_stem(8, "../CON")
    ('007-Ng-Zoë', '008-CON')
    """
    words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in tidy(name)).split()
    return f"{number:03}-{'-'.join(words).encode()[:_STEM_BYTES].decode(errors='ignore')}".rstrip("-")
