"""Files as they come from a folder or a course system's zip, and go back to it in bulk."""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from tsbook.files.limits import check_limits
from tsbook.files.source import contents, open_part
from tsbook.series.errors import InputError
from tsbook_tools.classroom.folders import EVERYONE, HANDOUT, MARKED, PRIVATE

# What Jupyter, Excel, macOS and Windows leave in a folder.
_LITTER = re.compile(r"(^|/)(\.|~\$|(__MACOSX|Thumbs\.db|desktop\.ini)(/|$))")
# How each system names a submission: "Ann Lee_17_assignsubmission_file", and "leeann_LATE_41_9001_a.csv".
_SYSTEMS = {
    "moodle": re.compile(r"(?:^|/)(?P<name>[^/_]*)_(?P<number>\d+)_assignsubmission_"),
    "canvas": re.compile(r"(?:^|/)(?P<name>[^\W_]+)(?:_LATE)?_(?P<number>\d+)_\d+_[^/]*$"),
}


class Uploader(NamedTuple):
    """Who a course system says handed a file in. ``number`` is hers in that system."""

    system: str
    name: str
    number: str


class File(NamedTuple):
    """``path`` runs on through a zip as if that were a folder."""

    path: Path
    read: Callable[[], Any]  # its bytes

    @property
    def uploader(self) -> Uploader | None:
        for system, pattern in _SYSTEMS.items():
            if found := pattern.search(self.path.as_posix()):
                return Uploader(system, found["name"], found["number"])
        return None


def files_in(path: Path, unread: list[str]) -> Iterator[File]:
    """Every file in a folder or a zip, oldest version first. What is passed over is added to ``unread``."""
    if path.is_dir():
        for part in sorted(path.iterdir(), key=lambda part: _order(part.name)):
            if _LITTER.search(part.name):
                continue
            if part.is_dir() and (part.is_symlink() or part.name in (EVERYONE, HANDOUT, PRIVATE, MARKED)):
                unread.append(f"{part}: It is a link, or the assignment's own: name it to have it read.")
            elif part.is_dir() or part.is_file():
                yield from files_in(part, unread)
            else:
                unread.append(f"{part}: It is not an ordinary file.")
    elif path.suffix.lower() == ".zip":
        try:
            # It stays open for as long as any of its files is wanted.
            archive = zipfile.ZipFile(path)
            check_limits(parts=len(archive.infolist()))
        except (zipfile.BadZipFile, OSError, InputError) as error:
            unread.append(f"{path}: It cannot be opened as a zip ({error}): download it again.")
            return
        for member in sorted(archive.infolist(), key=lambda member: _order(member.filename)):
            if not member.is_dir() and not _LITTER.search(member.filename.removeprefix("./")):
                yield File(path / member.filename.lstrip("/"), partial(_unpacked, archive, member))
    else:
        yield File(path, partial(contents, path))


def _order(name: str) -> list[str | int]:
    """By name without the suffix, with digits as numbers. So "a (2).csv" follows "a.csv" and "a (1).csv"."""
    pieces = re.split(r"([0-9]{1,18})", name.removesuffix(PurePosixPath(name).suffix).casefold())
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Any:
    try:
        with open_part(archive, member) as file:
            return contents(file)
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise InputError("It is damaged in the zip: download that again.") from None


def moodle_name(stem: str, number: str, name: str) -> str:
    """In a zip of feedback files, this goes to the participant ``number`` as the file ``name``."""
    return f"{stem}_{number}_assignsubmission_file_{name}"


def write_zip(file: Path, members: Iterable[tuple[str, str]]) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members:
            archive.writestr(name, content)
