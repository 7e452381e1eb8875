"""The reader's file and choices, kept beside the notebook so that they outlast a cell and a kernel."""

import contextlib
import hashlib
import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any


def _place() -> Path:
    return Path(os.environ.get("TSBOOK_FORM_CHOICES", "workbook-choices.json"))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@dataclass
class Choices:
    file: str = ""  # with none, the form is on its example
    replies: list[str] = field(default_factory=list)  # to the questions about the file, in order
    settings: dict[str, Any] = field(default_factory=dict)
    method: str | None = None
    copies: dict[str, str] = field(default_factory=dict)  # the digest of each file that the form has written

    @classmethod
    def recall(cls) -> "Choices | None":
        with contextlib.suppress(OSError, ValueError, TypeError):
            return cls(**json.loads(_place().read_bytes()))
        return None

    def remember(self) -> None:
        _place().write_text(json.dumps(asdict(self), indent=1), "utf-8")

    def keep(self, name: str, content: bytes) -> None:
        """Save an upload. It may replace the form's own copy, but takes a number beside any other file."""
        given = path = Path(Path(name).name)
        count = 1
        while path.exists() and digest(path.read_bytes()) not in (
            digest(content),
            self.copies.get(path.name),
        ):
            count += 1
            path = given.with_stem(f"{given.stem} ({count})")
        if not path.exists() or path.name in self.copies:
            path.write_bytes(content)
            self.copies[path.name] = digest(content)
        self.file = path.name
