"""Finds Pyodide and its compiled wheels, each checked against the hash in runtime.sha256."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pooch
from packaging.utils import parse_wheel_filename
from platformdirs import user_cache_path

from tsbook_tools.book import CommandError

VERSION = "314.0.3"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
PINS = {
    name: digest
    for digest, name in map(str.split, Path(__file__).with_suffix(".sha256").read_text("utf-8").splitlines())
}
# Pyodide's distribution lacks the reader of workbooks. Its makers publish it, and pip fetches it.
READER = next(name for name in PINS if name.startswith("python_calamine-"))
READER_PIN = PINS.pop(READER)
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
        if not is_pinned(file, PINS[file.name]):
            raise CommandError(f"{file} does not have its pinned hash. {remedy}")
    return files


def cache_folder() -> Path:
    return user_cache_path("tsbook") / f"pyodide-{VERSION}"


def downloaded(source: str, name: str) -> Path:
    """The cached file, fetched first if it is absent or damaged. Only a right file enters the cache."""
    address, downloader = f"{source.rstrip('/')}/{name}", pooch.HTTPDownloader(timeout=PATIENCE)
    try:
        return Path(pooch.retrieve(address, PINS[name], name, cache_folder(), downloader=downloader))
    except OSError as error:
        raise NoRuntime(f"{address} could not be downloaded: {error}") from error
    except ValueError as error:
        raise NoRuntime(f"{address} does not have its pinned hash") from error


def find_reader() -> Path:
    """python-calamine's wheel for this Pyodide: from TSBOOK_PYODIDE's folder, the cache, or pip's index."""
    cache = cache_folder().with_name("wheels")
    for folder in (Path(os.environ.get("TSBOOK_PYODIDE") or cache).expanduser(), cache):
        if is_pinned(folder / READER, READER_PIN):
            return folder / READER
    package, version, _, (tag,) = parse_wheel_filename(READER)
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        command = [sys.executable, "-m", "pip", "download", f"{package}=={version}", "--dest", scratch]
        command += ["--no-deps", "--only-binary=:all:", f"--timeout={PATIENCE}", "--retries=1"]
        command += ["--platform", tag.platform, "--python-version", tag.interpreter.removeprefix("cp")]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            reason = done.stderr.strip().rpartition("\n")[2]
            raise NoRuntime(f"pip could not download {READER} ({reason})")
        if not is_pinned(Path(scratch) / READER, READER_PIN):
            raise NoRuntime(f"pip's {READER} does not have its pinned hash")
        return (Path(scratch) / READER).replace(cache / READER)


def is_pinned(file: Path, pin: str) -> bool:
    return file.is_file() and pooch.file_hash(str(file)) == pin
