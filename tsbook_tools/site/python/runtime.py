"""Finds Pyodide and its compiled wheels, each checked against the hash in runtime.sha256."""

import hashlib
import http.client
import os
import shutil
import tempfile
import urllib.request
from pathlib import Path

from platformdirs import user_cache_path

from tsbook_tools.book import CommandError

VERSION = "314.0.3"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
PINS = {
    name: digest
    for digest, name in map(str.split, Path(__file__).with_suffix(".sha256").read_text("utf-8").splitlines())
}
OPTIONAL = ("statsmodels-", "patsy-")  # only a few cells need these, so a folder may lack them
PATIENCE = 20  # seconds without a byte


class NoRuntime(CommandError):
    """Pyodide is not at hand. The book can be built without it."""


def find_runtime() -> list[Path]:
    """The files, from the folder or the mirror that TSBOOK_PYODIDE names, or else the official ones."""
    source = os.environ.get("TSBOOK_PYODIDE") or OFFICIAL
    if source == "none":
        raise NoRuntime("TSBOOK_PYODIDE is none")
    if source.startswith(("http://", "https://")):
        return [downloaded(source, name) for name in PINS]
    return from_folder(Path(source).expanduser())


def from_folder(folder: Path) -> list[Path]:
    remedy = (
        f"Point TSBOOK_PYODIDE at the full distribution of Pyodide {VERSION}, or unset it to download that."
    )
    files = [folder / name for name in PINS if (folder / name).is_file() or not name.startswith(OPTIONAL)]
    for file in files:
        if not file.is_file():
            raise CommandError(f"{folder} has no {file.name}. {remedy}")
        if not is_pinned(file, file.name):
            raise CommandError(f"{file} does not have its pinned hash. {remedy}")
    return files


def cache_folder() -> Path:
    return user_cache_path("tsbook") / f"pyodide-{VERSION}"


def downloaded(source: str, name: str) -> Path:
    """The cached file, fetched first if it is absent or damaged. Only a right file enters the cache."""
    file, address = cache_folder() / name, f"{source.rstrip('/')}/{name}"
    if file.is_file() and is_pinned(file, name):
        return file
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=file.parent) as scratch:
            part = Path(scratch) / name
            with urllib.request.urlopen(address, timeout=PATIENCE) as reply, part.open("wb") as copy:
                print(f"Downloading {name}", flush=True)
                shutil.copyfileobj(reply, copy)
            if not is_pinned(part, name):
                raise NoRuntime(f"{address} does not have its pinned hash")
            part.replace(file)
    except (OSError, http.client.HTTPException) as error:
        raise NoRuntime(f"{address} could not be downloaded: {error}") from error
    return file


def is_pinned(file: Path, name: str) -> bool:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == PINS[name]
