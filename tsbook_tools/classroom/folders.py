"""Where the files of an assignment lie, and how they appear all together or not at all."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tsbook.series.errors import InputError
from tsbook_tools.classroom.key import Assignment, read_key

HANDOUT, PRIVATE, MARKED = "handout", "private-do-not-share", "marked"
KEY, SECRET = Path(PRIVATE, "key.json"), Path(PRIVATE, "secret.txt")


def late_folders(folder: Path) -> list[Path]:
    """Each addition of students has a folder of its own, so that no key is ever written twice."""
    found = [path for path in folder.glob("late-*") if path.is_dir() and path.name[5:].isdecimal()]
    return sorted(found, key=lambda path: int(path.name[5:]))


def next_late_folder(folder: Path) -> Path:
    return folder / f"late-{max((int(path.name[5:]) for path in late_folders(folder)), default=0) + 1}"


def read_assignment(folder: Path) -> Assignment:
    """The first sheets, with any that were added later."""
    if folder.is_file():
        raise InputError(
            f"{folder} is a file, where the assignment's folder belongs, as in `tsbook mark week3 "
            "answers.csv` or `--out week3`."
        )
    parts = []
    for place in [folder, *late_folders(folder)]:
        if not (place / KEY).is_file():
            raise InputError(
                f"There is no key at {place / KEY}. Give the folder that `tsbook sheet --out` made, "
                f"with its {PRIVATE} folder in place."
            )
        parts.append(read_key(place / KEY))
        if parts[-1].templates != parts[0].templates:
            raise InputError(f"{place} belongs to another assignment: move it out of {folder}.")
    return Assignment(parts[0].title, [sheet for part in parts for sheet in part.sheets])


@contextlib.contextmanager
def staged(folder: Path, replace: bool = False) -> Iterator[Path]:
    """A scratch folder whose contents move into ``folder`` if the block ends well, and vanish if not."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    if files := [path for path in (folder, *folder.parents) if path.is_file()]:
        raise InputError(f"{files[0]} is a file, where a folder is needed: move it, or choose another --out.")
    folder.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix=".unfinished-", dir=folder))
    new, old = scratch / "new", scratch / "old"
    moves: list[tuple[Path, Path]] = []
    try:
        new.mkdir()
        old.mkdir()
        yield new
        for part in sorted(new.iterdir()):
            target = folder / part.name
            if target.exists() and not replace:
                raise InputError(f"{target} exists already, and is never overwritten: choose another --out.")
            for source, destination in [(target, old / part.name)] * target.exists() + [(part, target)]:
                source.rename(destination)
                moves.append((source, destination))
    except BaseException:
        for source, destination in reversed(moves):
            destination.rename(source)
        shutil.rmtree(scratch)
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()
        raise
    shutil.rmtree(scratch)
