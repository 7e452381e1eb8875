"""Makes pure-Python wheels of the library and of installed packages, with no network and no build tool."""

import importlib.metadata
import re
import zipfile
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from wheel.wheelfile import WheelFile

import tsbook
from tsbook_tools.book import BOOK_ROOT

FOR_READERS = ("data", "chapters/problems")  # what the library reads of the book
BROWSER = {"sys_platform": "emscripten", "platform_system": "Emscripten", "os_name": "posix", "extra": ""}
NOT_SHIPPED = re.compile(
    r"^\.\./|\.(pyc|pyi|so|pyd|map)$|(^|/)tests?/|\.dist-info/(RECORD|WHEEL|INSTALLER|REQUESTED|direct_url\.json)$"
    r"|^pygments/lexers/(?!(__init__|_mapping|python|special)\.py)"  # a megabyte of other languages
)


def library_wheel(folder: Path) -> Path:
    """Write into ``folder`` a wheel of the library with the series and problems that it reads."""
    installed, package = importlib.metadata.distribution("tsbook"), Path(tsbook.__file__).parent
    folders = {"tsbook": package} | {f"tsbook_book/{part}": BOOK_ROOT / part for part in FOR_READERS}
    files = {
        f"{name}/{path.relative_to(top).as_posix()}": path
        for name, top in folders.items()
        for path in top.rglob("[!.]*")
    }
    content = {name: path.read_bytes() for name, path in files.items() if path.is_file()}
    needs = [f"Requires-Dist: {line}\n" for line in installed.requires or [] if "extra ==" not in line]
    header = f"Metadata-Version: 2.1\nName: tsbook\nVersion: {installed.version}\n"
    python = f"Requires-Python: {installed.metadata['Requires-Python']}\n"
    info = f"tsbook-{installed.version}.dist-info"
    content[f"{info}/METADATA"] = "".join([header, python, *needs]).encode()
    content[f"{info}/LICENSE"] = (installed.read_text("licenses/LICENSE") or "").encode()
    return write_wheel(folder, content)


def installed_wheel(name: str, folder: Path) -> Path:
    """Write into ``folder`` a wheel of the Python files of an installed package."""
    files = importlib.metadata.distribution(name).files or []
    wanted = [file for file in files if not NOT_SHIPPED.search(file.as_posix())]
    return write_wheel(folder, {file.as_posix(): file.read_binary() for file in wanted})


def needed_by(requirements: Iterable[str], provided: Collection[str]) -> list[str]:
    """The packages that ``requirements`` come to in a browser, stopping at those that are ``provided``."""
    found: set[str] = set()
    pending = list(requirements)
    while pending:
        requirement = Requirement(pending.pop())
        name = canonicalize_name(requirement.name)
        applies = not requirement.marker or requirement.marker.evaluate(BROWSER)
        if applies and name not in found and name not in provided:
            found.add(name)
            pending += importlib.metadata.requires(name) or []
    return sorted(found)


class TimelessWheel(WheelFile):
    """The same files give the same bytes, so that a new edition is not downloaded again for nothing."""

    def writestr(self, name: Any, data: Any, *_: Any) -> None:
        entry = zipfile.ZipInfo(name)  # dated 1980, where WheelFile would write the present time
        entry.external_attr = 0o644 << 16
        super().writestr(entry, data, zipfile.ZIP_DEFLATED)


def write_wheel(folder: Path, content: dict[str, bytes]) -> Path:
    content = {name: data for name, data in sorted(content.items()) if not NOT_SHIPPED.search(name)}
    info = next(top for name in content if (top := name.partition("/")[0]).endswith(".dist-info"))
    content[f"{info}/WHEEL"] = (
        b"Wheel-Version: 1.0\nGenerator: tsbook\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    )
    folder.mkdir(parents=True, exist_ok=True)
    wheel = folder / f"{info.removesuffix('.dist-info')}-py3-none-any.whl"
    with TimelessWheel(wheel, "w") as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return wheel
