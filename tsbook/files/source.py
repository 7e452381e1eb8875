"""The bytes of one file, from a path, an open file or an upload, and out of any archive."""

import contextlib
import gzip
import io
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ..series.errors import InputError, shown
from .limits import LIMITS, check_limits
from .questions import in_full, question

_STARTS = {
    "zip": (b"PK\x03\x04", b"PK\x05\x06"),
    "gzip": (b"\x1f\x8b",),
    "workbook": (b"\xd0\xcf\x11\xe0",),
}
_REFUSED = {
    (b"%PDF", b"\x89PNG", b"\xff\xd8\xff"): "a PDF or a picture: put its table in a spreadsheet",
    (b"PAR1",): "a Parquet file: read it with pandas.read_parquet, and give the DataFrame",
    (b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"BZh91AY", b"(\xb5/\xfd"): "an unusual archive: unpack it",
}
_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.(?!/)|~\$|Thumbs\.db$|desktop\.ini$)|/$")
_NOTES = re.compile(
    r"(read_?me.*|licen[cs]e|copying|citation|codebook)(\.\w+)?|.*meta_?data.*"
    r"|.*\.(pdf|html?|xml|json|md|rtf|docx?|odt|png|jpe?g|svg|py|r|names)",
    re.IGNORECASE,
)
# A number that is a whole cell, or ends its line.
_FIGURE = re.compile(rb'(?:^|[,;\t|"])[ $(-]*\d[\d.,]*[ %)]*(?=[,;\t|"])|\d *\r?$', re.MULTILINE)


def contents(source: Any) -> bytes | str:
    """The bytes of the source, or its text if it was opened as text."""
    if hasattr(source, "accept"):  # an ipywidgets FileUpload
        source = source.value
    if isinstance(source, Mapping) and "content" not in source:  # ipywidgets 7 holds its files by name
        source = list(source.values()) if all(isinstance(f, Mapping) for f in source.values()) else source
    if isinstance(source, tuple | list) and all(isinstance(item, Mapping) for item in source):
        if len(source) != 1:
            raise InputError(f"The upload holds {len(source)} files: upload one.")
        source = source[0]
    if isinstance(source, Mapping) and "content" in source:
        source = source["content"]
    if isinstance(source, bytes | bytearray | memoryview):
        check_limits(MB=len(source) / 1e6)
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fsdecode(source))
    if not hasattr(source, "read"):
        raise InputError(f"The source must be a path, a file, an upload or a DataFrame, not {shown(source)}.")
    try:
        if getattr(source, "seekable", bool)():  # a cell that runs twice finds its file read to the end
            source.seek(0)
        return _read(source)
    except (OSError, UnicodeError) as error:
        raise InputError(f'The open file cannot be read ({error}): give its path, or use "rb".') from None


def _from_path(name: str) -> bytes:
    if "://" in name[:10]:
        raise InputError(f"{shown(name)} is a web address: download the file, and give its path.")
    if "\n" in name or "\0" in name:
        raise InputError(f"{shown(name)} is not a path: to read text, pass io.StringIO(text).")
    try:
        with Path(name).expanduser().open("rb") as file:
            return _read(file)
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(
            f"{shown(name)} cannot be opened ({cause}): check it, or give the path from {Path.cwd()}."
        ) from None


def _read(file: Any, what: str = "The file") -> Any:
    """The size that an archive declares may be false, so the bytes are counted as they come."""
    pieces, size = [], 0
    while piece := file.read(2**20):
        size += len(piece)
        check_limits(what, MB=size / 1e6)
        pieces.append(piece)
    return piece.join(pieces)


def format_of(data: bytes) -> str:
    """One of "text", "workbook", "zip", "gzip" and "tar". No name is used: downloads are often misnamed."""
    found = next((name for name, starts in _STARTS.items() if data.startswith(starts)), "text")
    with contextlib.suppress(Exception):  # a damaged zip is reported when it is unpacked
        if found == "zip" and {"[Content_Types].xml", "content.xml"} & set(open_zip(data).namelist()):
            return "workbook"
    return "tar" if found == "text" and data[257:262] == b"ustar" and 0 in data[:257] else found


def unpacked(data: bytes, member: str | None) -> tuple[bytes, str]:
    """The one table in an archive, or the ``member`` named, and its name. Other files stay as they are."""
    path, depth = "", 0
    while (packing := format_of(data)) not in ("text", "workbook"):
        check_limits(archives=(depth := depth + 1))
        try:
            if packing == "gzip":
                file: Any = gzip.GzipFile(fileobj=io.BytesIO(data))
            else:
                members = {path + name: opener for name, opener in _members(data, packing).items()}
                name = _choose(members, None if member == path[:-1] else member)
                file, path = members[name](), f"{name}/"
            data = _read(file, "The file, once unpacked,")
        except InputError:
            raise
        except Exception as error:  # zipfile, gzip, tarfile and zlib each have errors of their own
            raise InputError("The archive is damaged or cut short: download it again.") from error
    for starts, remedy in _REFUSED.items():
        if data.startswith(starts):
            raise InputError(f"The file is {remedy}.")
    return data, path[:-1]


def _members(data: bytes, packing: str) -> dict[str, Callable[[], Any]]:
    """What opens each file in an archive."""
    if packing == "zip":
        archive = open_zip(data)
        return {part.filename: partial(open_part, archive, part) for part in archive.infolist()}
    tar = tarfile.TarFile(fileobj=io.BytesIO(data))
    parts = list(islice(tar, LIMITS["parts"] + 1))
    check_limits(parts=len(parts))
    return {part.name: partial(tar.extractfile, part) for part in parts if part.isfile()}


def open_zip(data: bytes) -> zipfile.ZipFile:
    check_limits(parts=data.count(b"PK\x01\x02"))
    return zipfile.ZipFile(io.BytesIO(data))


def open_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> IO[bytes]:
    # zipfile unpacks the rarer methods all at once, however large the result.
    if part.flag_bits & 1 or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{shown(part.filename)} has a password or is packed by an unusual method: unpack it."
        )
    return archive.open(part)


def _choose(members: dict[str, Callable[[], Any]], wanted: str | None) -> str:
    names = [name for name in members if not _HIDDEN.search(name)]
    if not names:
        raise InputError("The archive is empty: check that it is the right one.")
    tables = [name for name in names if not _NOTES.fullmatch(PurePosixPath(name).name)] or names
    if wanted is not None:
        found = [name for name in names if f"{wanted}/".startswith(f"{name}/")]
        found = found or [name for name in names if PurePosixPath(name).name == wanted]
        if not found:
            raise question(
                f"{shown(wanted)} is not a file of the archive, {in_full(tables)}", "member", tables
            )
        tables = found
    if len(tables) > 1:
        tables = [name for name in tables if not _is_prose(members[name]().read(5000))] or tables
    if len(tables) > 1:
        raise question(f"The archive holds several files, {in_full(tables)}", "member", tables)
    return tables[0]


def _is_prose(start: bytes) -> bool:
    """Whether a file is a short text with no figures to speak of, such as a note on the source."""
    figures = _FIGURE.findall(start.replace(b"\0", b""))
    return len(start) < 5000 and format_of(start) == "text" and len(figures) < 3
