"""Who a student is: how her name is stored, recognised, and made part of a file's name."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tsbook.files.cell import clean
from tsbook_tools.classroom.headings import IDS, is_canvas, role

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


def _words(name: str) -> list[str]:
    bare = "".join(c for c in unicodedata.normalize("NFD", loose(name)) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare)


class Student(NamedTuple):
    """``details`` has her cells in the columns of the class list that identify her, by their headings."""

    name: str
    details: dict[str, str]

    @property
    def bare_name(self) -> str:
        """Without the ID that tells her from another of the same name, as in "Wei Li (1042)"."""
        return re.sub(r" \([^()]*[\d@][^()]*\)$", "", self.name)

    @property
    def ids(self) -> list[str]:
        found = [cell for heading, cell in self.details.items() if role(heading) in IDS]
        return list(filter(None, [*found, self.name[len(self.bare_name) + 2 : -1]]))

    @property
    def moodle_number(self) -> str:
        cells = [cell for heading, cell in self.details.items() if role(heading) == "participant"]
        return "".join(re.findall(r"^Participant (\d+)$", cells[0])) if cells else ""

    @property
    def canvas_number(self) -> str:
        return self.details["ID"] if is_canvas(self.details) else ""


class ClassIndex:
    """Finds a student in a class. A loose spelling counts only where it fits one student."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._exact: dict[str, str] = {}
        self._words: dict[str, set[str]] = {}
        # The students who fit each spelling of a name, ID or number, under the kind of spelling.
        self._fits: dict[tuple[str, str], list[str]] = defaultdict(list)
        for student in students:
            name, words = student.name, _words(student.bare_name)
            self._exact[exact(name)], self._words[name] = name, set(_words(name))
            spellings = {
                *(("loose", loose(form)) for form in (name, student.bare_name)),
                *(("turned", _turned(form)) for form in (name, student.bare_name)),
                *(("id", loose(number)) for number in student.ids),
                # In a file's name the words may be run together, with the family name first or last.
                *(("run", "".join(words[cut:] + words[:cut])) for cut in range(len(words))),
                ("moodle", student.moodle_number),
                ("canvas", student.canvas_number),
            }
            for spelling in spellings:
                self._fits[spelling].append(name)

    def _fit(self, kind: str, spelling: str) -> list[str]:
        return self._fits.get((kind, spelling), []) if spelling else []

    def find(self, name: str, ids: Sequence[str] = (), senders: Sequence[str] = ()) -> str | None:
        """None unless the name and the IDs agree on one student. The ``senders`` of a file may settle it."""
        fits = (
            self._fit("loose", loose(name))
            or self._fit("turned", _turned(name))
            or self._fit("id", loose(name))
        )
        if numbered := {student for number in ids for student in self._fit("id", loose(number))}:
            # An ID settles a name that is repeated, blank or partly right, but does not overrule one.
            alike = [s for s in numbered if not exact(name) or self._words[s] & set(_words(name))]
            fits = [student for student in fits or alike if student in numbered]
        elif exact(name) in self._exact:
            return self._exact[exact(name)]
        elif not exact(name) and not ids:
            fits = list(senders)
        fits = [student for student in fits if student in senders] or fits
        return fits[0] if len(fits) == 1 else None

    def uploaders(self, system: str, name: str, number: str) -> list[str]:
        """Those who fit what a course system calls the sender of a file."""
        return self._fit(system, number) or self._fit("run", "".join(_words(name)))

    def guesses(self, name: str, ids: Sequence[str] = ()) -> list[str]:
        """Those with one of the IDs or all of the name's words, or else the one spelt most like it."""
        words = set(_words(name[:100]))
        found = [student for number in ids for student in self._fit("id", loose(number))]
        found += [student for student, own in self._words.items() if words and words <= own]
        return list(dict.fromkeys(found)) or difflib.get_close_matches(exact(name[:100]), self._words, 1)

    def lookalikes(self) -> list[list[str]]:
        """Names that differ only as `loose` ignores."""
        groups = defaultdict(list)
        for name in self._words:
            groups[loose(name)].append(name)
        return [names for names in groups.values() if len(names) > 1]


def file_stem(number: int, name: str) -> str:
    """The number keeps apart the names that a disk would confuse, and those that Windows reserves.

    >>> file_stem(7, "Ng, Zoë"), file_stem(8, "../CON")
    ('007-Ng-Zoë', '008-CON')
    """
    words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in tidy(name)).split()
    return f"{number:03}-{'-'.join(words).encode()[:_STEM_BYTES].decode(errors='ignore')}".rstrip("-")
