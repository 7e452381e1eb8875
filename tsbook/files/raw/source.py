"""The contents of a path, an open file or an upload, up to the limit on size."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...series.errors import InputError, shown
from .archives import unpacked
from .sizes import MAX_FILE_BYTES, check_size


def contents(source: Any, member: str | None) -> bytes | str:
    """The bytes of the file, out of any archive, or its text if it was opened as text."""
    if hasattr(source, "accept") and hasattr(source, "value"):  # an ipywidgets FileUpload
        source = source.value
    if isinstance(source, tuple | list) and all(isinstance(item, Mapping) for item in source):
        if len(source) != 1:
            raise InputError(f"The upload holds {len(source)} files: upload one.")
        source = source[0]
    if isinstance(source, Mapping) and "content" in source:
        source = source["content"]

    if isinstance(source, str | os.PathLike):
        data: bytes | str = _from_path(os.fsdecode(source))
    elif isinstance(source, bytes | bytearray | memoryview):
        check_size(len(source))
        data = bytes(source)
    elif hasattr(source, "read"):
        data = _from_open_file(source)
    else:
        raise InputError(
            f"The source must be a path, an open file, an upload or a DataFrame, not {shown(source)}."
        )
    check_size(len(data))
    return unpacked(data, member) if isinstance(data, bytes) else data


def _from_path(name: str) -> bytes:
    if "://" in name[:10]:
        raise InputError(f"{shown(name)} is a web address: download the file, and give its path.")
    if "\n" in name:
        raise InputError(f"{shown(name)} is not a path: to read text, pass io.StringIO(text).")
    try:
        path = Path(name).expanduser()
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            return _from_open_file(file)
    except FileNotFoundError:
        raise InputError(
            f"There is no file {shown(name)}: check the spelling, or give the path from {Path.cwd()}."
        ) from None
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{shown(name)} cannot be opened ({cause}): give the path of a file.") from None


def _from_open_file(file: Any) -> Any:
    try:
        # A notebook cell that runs twice finds its file already read to the end.
        if getattr(file, "seekable", bool)():
            file.seek(0)
        pieces = [file.read(2**20)]
        size = len(pieces[0])
        while pieces[-1] and size <= MAX_FILE_BYTES:
            pieces.append(file.read(2**20))
            size += len(pieces[-1])
    except UnicodeError:
        raise InputError(
            'The file was opened in the wrong encoding: open it with "rb", or give its path.'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"The open file cannot be read ({error}): give its path.") from None
    check_size(size)
    return pieces[0][:0].join(pieces)
