"""The stored key: each sheet as it was set, so that marking never needs a template."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from tsbook.practice.answers import key_as_json, key_from_json
from tsbook.practice.problems import Problem, ProblemPart
from tsbook.series.errors import InputError
from tsbook_tools.classroom.names import Student, file_stem
from tsbook_tools.classroom.variants import fingerprint

FORMAT, VERSION = "tsbook key", 2


class Picture(NamedTuple):
    svg: str
    description: str


@dataclass(frozen=True)
class Item:
    """A problem as it is stored and printed, with its figure drawn. Its text is Markdown."""

    template: str
    fingerprint: str
    title: str
    question: str
    figure: list[Picture]
    parts: Sequence[ProblemPart]

    @classmethod
    def of(cls, problem: Problem) -> Self:
        figure = [Picture(panel.svg, panel.description) for panel in problem.figure]
        return cls(problem.name, fingerprint(problem), problem.title, problem.question, figure, problem.parts)

    @property
    def marks(self) -> int:
        return sum(part.key.marks for part in self.parts)

    def as_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "parts": [part._asdict() | {"key": key_as_json(part.key)} for part in self.parts],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        if "parts" not in stored:  # in format 1, every problem has one answer
            only = {"letter": "", "question": "", "steps": [stored["solution"]], "key": stored["key"]}
            stored = stored | {"parts": [only]}
        texts = (stored["template"], stored["fingerprint"], stored["title"], stored["question"])
        parts = [ProblemPart(**part | {"key": key_from_json(part["key"])}) for part in stored["parts"]]
        return cls(*texts, [Picture(*picture) for picture in stored["figure"]], parts)


@dataclass(frozen=True)
class Sheet:
    """``number`` is the student's place in the class, and ``code`` marks her notebook as hers."""

    number: int
    student: Student
    code: str
    items: list[Item]

    @property
    def stem(self) -> str:
        return file_stem(self.number, self.student.name)

    @property
    def parts(self) -> dict[str, ProblemPart]:
        """Everything to be answered, under labels such as 1, 2a and 2b."""
        return {f"{n}{part.letter}": part for n, item in enumerate(self.items, 1) for part in item.parts}

    def as_json(self) -> dict[str, Any]:
        # Pairs keep the order of the class list's columns.
        who = {"student": self.student.name, "details": list(self.student.details.items())}
        return {"number": self.number, **who, "code": self.code, "items": [i.as_json() for i in self.items]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        student = Student(stored["student"], dict(stored.get("details", ())))
        return cls(stored["number"], student, stored["code"], list(map(Item.from_json, stored["items"])))


@dataclass(frozen=True)
class Assignment:
    title: str
    sheets: list[Sheet]

    @property
    def templates(self) -> list[str]:
        return [item.template for item in self.sheets[0].items]

    @property
    def students(self) -> list[Student]:
        return [sheet.student for sheet in self.sheets]

    @property
    def out_of(self) -> int:
        return sum(item.marks for item in self.sheets[0].items)


def check_alike(versions: Sequence[Sequence[Item]]) -> None:
    """Every student must have the same parts to answer, for the same marks."""
    for items in zip(*versions, strict=True):
        if len({tuple(part.key.marks for part in item.parts) for item in items}) > 1:
            raise InputError(
                f"The template {items[0].template} does not always have the same parts and marks. "
                "Make it do so, or if you have edited it since the sheets were set, use the earlier file."
            )


def _checksum(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def write_key(file: Path, assignment: Assignment) -> None:
    content = {"title": assignment.title, "sheets": [sheet.as_json() for sheet in assignment.sheets]}
    stored = {"format": FORMAT, "version": VERSION, "sha256": _checksum(content), "content": content}
    file.write_text(json.dumps(stored, ensure_ascii=False) + "\n", "utf-8")


def read_key(file: Path) -> Assignment:
    damaged = InputError(
        f"The key {file} is damaged, or has been edited. Restore it from a copy: key.csv, beside it, "
        "has the same answers for marking by hand."
    )
    try:
        stored = json.loads(file.read_text("utf-8-sig"))
        if stored["format"] == FORMAT and stored["version"] > VERSION:
            raise InputError(
                f"The key {file} has format {stored['version']}, from a newer tsbook. This one reads "
                f"formats up to {VERSION}: mark with the tsbook that set the sheets, or a later one."
            )
        content = stored["content"]
        if (stored["format"], stored["sha256"]) != (FORMAT, _checksum(content)):
            raise damaged
        return Assignment(content["title"], list(map(Sheet.from_json, content["sheets"])))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        raise damaged from None
