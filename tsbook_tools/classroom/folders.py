"""Where the files of an assignment lie, how they appear all together or not at all, and stay out of git."""

import contextlib
import itertools
import re
import secrets
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from tsbook.series.errors import InputError, shown
from tsbook_tools.classroom.key import Assignment, Sheet, read_key
from tsbook_tools.classroom.variants import sheet_code

# By who may see them: the whole class, one student for each file, and the lecturer alone.
EVERYONE, HANDOUT, PRIVATE, MARKED = "for-everyone", "handout", "private-do-not-share", "marked"
KEY, SECRET = Path(PRIVATE, "key.json"), Path(PRIVATE, "secret.txt")
IGNORE_ALL = "# Answers, or the names of students. This file keeps the whole folder out of git.\n*\n"


def next_late_name(folder: Path) -> str:
    """Each addition of students has a folder of its own, so that no key is ever written twice."""
    return next(name for count in itertools.count(1) if not (folder / (name := f"late-{count}")).exists())


def read_secret(folder: Path) -> str:
    return (folder / SECRET).read_text("utf-8", "replace").strip() if (folder / SECRET).is_file() else ""


def is_made_from(secret: str, assignment: Assignment) -> bool:
    return sheet_code(secret, assignment.sheets[0].student.name) == assignment.sheets[0].code


def read_assignment(folder: Path) -> tuple[Assignment, list[str]]:
    """The first sheets and those added later, with notes. A key is known by its content, not by its name."""
    if folder.is_file():
        raise InputError(
            f"{folder} is a file, where the assignment's folder belongs, as in `tsbook mark week3 "
            "answers.csv` or `--out week3`."
        )
    first, notes = _read(folder), []
    sheets: dict[str, Sheet] = {sheet.code: sheet for sheet in first.sheets}
    places = {key.parents[1] for key in folder.rglob(KEY.as_posix())}
    places |= {handout.parent for handout in folder.glob(f"late-*/{HANDOUT}")}  # whose key must not be lost
    for place in sorted(places - {folder}):
        if any(name.startswith(".") for name in place.relative_to(folder).parts):
            continue
        late = _read(place)
        # Each folder has a copy of the secret. It belongs if that made the codes of both keys.
        made = [[is_made_from(read_secret(at), key) for key in (first, late)] for at in (folder, place)]
        if late.templates != first.templates or any(ours != theirs for ours, theirs in made):
            notes.append(f"{place} belongs to another assignment, and is passed over.")
            continue
        if not any(ours for ours, _ in made):
            notes.append(f"With no {SECRET.name}, {place} is taken on trust to belong to this assignment.")
        for sheet in late.sheets:
            if sheets.setdefault(sheet.code, sheet).items != sheet.items:
                raise InputError(
                    f"{shown(sheet.student.name)} has two different sheets, one of them in {place}. "
                    f"Move the folder of the one that was not handed out away from {folder}."
                )
    return Assignment(first.title, sorted(sheets.values(), key=lambda sheet: sheet.number)), notes


def _read(place: Path) -> Assignment:
    if not (place / KEY).is_file():
        raise InputError(
            f"There is no key at {place / KEY}. Give the folder that `tsbook sheet --out` made, "
            f"with its {PRIVATE} folder in place."
        )
    return read_key(place / KEY)


def hide_assignment(folder: Path) -> None:
    """Keep from git all else that is put there, such as returned work, unless the folder is a project."""
    if not any((folder / name).exists() for name in (".git", ".gitignore")):
        _hide_folder(folder)


def _hide_folder(folder: Path) -> None:
    (folder / ".gitignore").write_text(IGNORE_ALL, "utf-8")


def _hide_file(file: Path) -> None:
    """Name the file in the .gitignore beside it, unless git passes over it already."""
    rules = file.with_name(".gitignore")
    before = rules.read_bytes().splitlines() if rules.is_file() else []
    ask = ["git", "check-ignore", "--quiet", "--", file.name]
    if b"*" in before or (
        shutil.which("git") and subprocess.run(ask, cwd=file.parent, capture_output=True).returncode == 0
    ):
        return
    name = re.sub(r"[\\*?\[ ]", r"\\\g<0>", file.name)
    with rules.open("a", encoding="utf-8") as lines:
        lines.write(f"\n# It holds answers.\n/{name}\n")


@contextlib.contextmanager
def staged(folder: Path, replace: bool = False) -> Iterator[Path]:
    """A scratch folder whose contents move into ``folder`` if the block ends well, and vanish if not.

    Git is told to ignore each of them. A folder that was new or empty is ignored as a whole.
    """
    if files := [path for path in (folder, *folder.parents) if path.is_file()]:
        raise InputError(f"{files[0]} is a file, where a folder is needed: move it, or choose another --out.")
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    is_ours = all(path.name.startswith(".unfinished-") for path in folder.iterdir())
    # Not tempfile's: on Windows, what is moved out of its folders can be opened only by their owner.
    scratch = folder / f".unfinished-{secrets.token_hex(4)}"
    new, old = scratch / "new", scratch / "old"
    moves: list[tuple[Path, Path]] = []
    try:
        new.mkdir(parents=True)
        old.mkdir()
        _hide_folder(scratch)
        yield new
        # The key goes first, so that even a killed process leaves no sheet that cannot be marked.
        parts = sorted(new.iterdir(), key=lambda part: (part.name != PRIVATE, part.name))
        if taken := [part for part in parts if (folder / part.name).exists() and not replace]:
            raise InputError(
                f"{folder / taken[0].name} exists already, and is never overwritten: choose another --out."
            )
        for part in parts:
            target = folder / part.name
            if part.is_dir():
                _hide_folder(part)
            elif not is_ours:
                _hide_file(target)
            for source, destination in [(target, old / part.name)] * target.exists() + [(part, target)]:
                source.rename(destination)
                moves.append((source, destination))
        if is_ours:
            _hide_folder(folder)
    except BaseException:
        for source, destination in reversed(moves):
            destination.rename(source)
        shutil.rmtree(scratch, ignore_errors=True)
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()
        raise
    shutil.rmtree(scratch)
