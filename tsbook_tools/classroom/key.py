"""The stored key: each sheet as it was set, so that marking never needs a template."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from tsbook.practice.answers import Key, key_as_json, key_from_json
from tsbook.practice.question import Problem
from tsbook.series.errors import InputError
from tsbook_tools.classroom.names import file_stem
from tsbook_tools.classroom.variants import fingerprint

FORMAT, VERSION = "tsbook key", 1


class Picture(NamedTuple):
    svg: str
    description: str


@dataclass(frozen=True)
class Item:
    """One question of one sheet. Its text is Markdown."""

    template: str
    fingerprint: str
    title: str
    question: str
    figure: list[Picture]
    solution: str
    key: Key

    @classmethod
    def of(cls, problem: Problem) -> Self:
        figure = [Picture(panel.svg, panel.description) for panel in problem.figure]
        texts = (problem.name, fingerprint(problem), problem.title, problem.question)
        return cls(*texts, figure, problem.solution, problem.key)

    def as_json(self) -> dict[str, Any]:
        return {**vars(self), "key": key_as_json(self.key)}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        figure = [Picture(*picture) for picture in stored["figure"]]
        texts = (stored["template"], stored["fingerprint"], stored["title"], stored["question"])
        return cls(*texts, figure, stored["solution"], key_from_json(stored["key"]))


@dataclass(frozen=True)
class Sheet:
    """``number`` is the student's place in the class, and ``code`` marks her notebook as hers."""

    number: int
    student: str
    code: str
    items: list[Item]

    @property
    def stem(self) -> str:
        return file_stem(self.number, self.student)


@dataclass(frozen=True)
class Assignment:
    title: str
    sheets: list[Sheet]

    @property
    def templates(self) -> list[str]:
        return [item.template for item in self.sheets[0].items]


def _checksum(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def write_key(file: Path, assignment: Assignment) -> None:
    sheets = [{**vars(sheet), "items": [i.as_json() for i in sheet.items]} for sheet in assignment.sheets]
    content = {"title": assignment.title, "sheets": sheets}
    stored = {"format": FORMAT, "version": VERSION, "sha256": _checksum(content), "content": content}
    file.write_text(json.dumps(stored, ensure_ascii=False, indent=1) + "\n", "utf-8")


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
        if (stored["format"], stored["version"], stored["sha256"]) != (FORMAT, VERSION, _checksum(content)):
            raise damaged
        sheets = [Sheet(**s | {"items": list(map(Item.from_json, s["items"]))}) for s in content["sheets"]]
        return Assignment(content["title"], sheets)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        raise damaged from None
