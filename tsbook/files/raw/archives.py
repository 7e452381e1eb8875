"""The table inside a zip, gzip or tar archive. Nothing is unpacked beyond the limit on size."""

import io
import re
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import PurePosixPath
from typing import IO, Any

from ...series.errors import InputError, listed, shown
from .formats import check_readable, format_of
from .sizes import MAX_FILE_BYTES, MAX_NESTING, MAX_PARTS, check_parts, check_size
from .zips import open_part, open_zip

# For each file in an archive, what opens it.
Members = dict[str, Callable[[], Any]]

_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.(?!/)|~\$|Thumbs\.db$|desktop\.ini$)")
_NOTES = re.compile(
    r"(read_?me.*|licen[cs]e|copying|citation|codebook)(\.\w+)?|.*meta_?data.*"
    r"|.*\.(pdf|html?|xml|json|md|rtf|docx?|odt|png|jpe?g|svg|py|r|names)",
    re.IGNORECASE,
)
# A number that is a whole cell, or ends its line.
_FIGURE = re.compile(rb'(?:^|[,;\t|"])[ $(-]*\d[\d.,]*[ %)]*(?=[,;\t|"])|\d *\r?$', re.MULTILINE)


def unpacked(data: bytes, member: str | None) -> bytes:
    """The one table in an archive, or the ``member`` named. Any other file is returned as it is."""
    path = ""  # of an archive inside another
    for _ in range(MAX_NESTING + 1):
        packing = format_of(data)
        try:
            if packing == "gzip":
                import gzip

                data = _read(gzip.GzipFile(fileobj=io.BytesIO(data)))
            elif packing in ("zip", "tar"):
                found = _zip_members(data) if packing == "zip" else _tar_members(data)
                members = {path + name: open_it for name, open_it in found.items()}
                name = _choose(members, member)
                data, path = _read(members[name]()), f"{name}/"
                member = member if member and member.startswith(path) else None
            else:
                check_readable(data)
                return data
        except InputError:
            raise
        except Exception as error:  # zipfile, gzip, tarfile and zlib each have errors of their own
            raise InputError("The archive is damaged or cut short: download it again.") from error
    raise InputError(f"The file is over the limit of {MAX_NESTING} archives, one inside another: unpack it.")


def _read(file: IO[bytes] | io.BufferedIOBase) -> bytes:
    """The size that an archive declares may be false, so the bytes are counted as they come."""
    data = io.BytesIO()
    with file:
        while piece := file.read(2**20):
            check_size(data.tell() + len(piece), "The file, once unpacked,")
            data.write(piece)
    return data.getvalue()


def _zip_members(data: bytes) -> Members:
    archive = open_zip(data)
    return {p.filename: partial(open_part, archive, p) for p in archive.infolist() if not p.is_dir()}


def _tar_members(data: bytes) -> Members:
    import tarfile

    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    parts = list(islice(archive, MAX_PARTS + 1))
    check_parts(len(parts))
    return {part.name: partial(archive.extractfile, part) for part in parts if part.isfile()}


def _choose(members: Members, wanted: str | None) -> str:
    names = [name for name in members if not _HIDDEN.search(name)]
    if not names:
        raise InputError("The archive is empty: check that it is the right one.")
    if wanted is not None:
        found = [name for name in members if wanted == name or wanted.startswith(f"{name}/")]
        found = found or [name for name in names if PurePosixPath(name).name == wanted]
        if len(found) == 1:
            return found[0]
        cause = "names several files" if found else "is not a file of the archive"
        names = found or names
        raise InputError(f"member={shown(wanted)} {cause}: choose from {listed(names)}.", "member", names)
    tables = [name for name in names if not _NOTES.fullmatch(PurePosixPath(name).name)] or names
    if len(tables) > 1:
        tables = [name for name in tables if not _is_prose(members[name])] or tables
    if len(tables) > 1:
        raise InputError(
            f"The archive holds several files, {listed(tables)}: "
            f"choose one, as with member={shown(tables[0])}.",
            "member",
            tables,
        )
    return tables[0]


def _is_prose(open_it: Callable[[], Any]) -> bool:
    """Whether a file is a short text with no figures to speak of, such as a note on the source."""
    most = MAX_FILE_BYTES // MAX_PARTS
    with open_it() as file:
        start = file.read(most)
    if len(start) == most or start.startswith(b"PK") or format_of(start) != "text":
        return False
    return len(_FIGURE.findall(start.replace(b"\0", b""))) < 3
