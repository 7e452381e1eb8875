"""Unpacks each package when it is first imported, and leaves bytecode behind for the next visit."""

import importlib
import sys
from collections.abc import Callable
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

STANDARD_LIBRARY = "/lib/python3.14"
ZIPPED = "/lib/python314.zip"
OPTIONAL = {"statsmodels"}


class NotInThisCopy(ModuleNotFoundError):
    """The page knows this name, and keeps the stored output of a cell that raises it."""


class DownloadFailed(ConnectionError):
    """Not an ImportError, which a library would take to mean that it must do without for good."""


class Supplier:
    """Stands before Python's own finders and finds nothing: it only sees that the files are there."""

    def __init__(self, supply: Callable[[str], str]) -> None:
        self.supply = supply

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> None:
        outcome = "unknown" if path else self.supply(name)
        if outcome == "new":
            importlib.invalidate_caches()
        elif outcome == "failed":
            raise DownloadFailed(
                f"{name} could not be downloaded. Check the connection and run the cell again."
            )
        elif outcome == "unknown" and name in OPTIONAL:
            raise NotInThisCopy(f"This copy of the book was built without {name}.", name=name)


def install(supply: Callable[[str], str]) -> None:
    sys.meta_path.insert(0, Supplier(supply))
    supply("matplotlib_inline")  # matplotlib finds its backend by an entry point, with no import
    sys.dont_write_bytecode = False
    sys.path.remove(ZIPPED)  # Python keeps no bytecode for a module in a zip
    importlib.invalidate_caches()


def unzip(archive: str, folder: str) -> None:
    import zipfile

    with zipfile.ZipFile(archive) as files:
        files.extractall(folder, [name for name in files.namelist() if "/tests/" not in name])


def compile_the_rest() -> list[str]:
    """Compile the modules that Python itself started on. Returns the bytecode file of each loaded module."""
    import py_compile

    modules = [module for module in list(sys.modules.values()) if type(module) is type(sys)]
    files = [str(vars(module).get("__file__")).replace(ZIPPED, STANDARD_LIBRARY) for module in modules]
    bytecode = {file: cache_from_source(file) for file in files if file.endswith(".py")}
    for source, compiled in bytecode.items():
        if not Path(compiled).exists() and Path(source).exists():
            py_compile.compile(source, quiet=2)
    return [compiled for compiled in bytecode.values() if Path(compiled).exists()]
