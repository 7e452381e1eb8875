"""The folder in which a reader runs the chapters."""

import shutil
from pathlib import Path

from tsbook_tools.book import BOOK_ROOT

DEFAULT = Path("time-series-book")


def workspace(folder: Path | None) -> Path:
    """The checkout, or for an installed package a folder of the reader's that holds a copy of the book."""
    if folder is None and (BOOK_ROOT / "pyproject.toml").exists():
        return BOOK_ROOT
    folder = (folder or DEFAULT).resolve()
    originals = [file for name in ("chapters", "data") for file in (BOOK_ROOT / name).glob("[!.]*")]
    copies = {file: folder / file.relative_to(BOOK_ROOT) for file in originals if file.is_file()}
    absent = {file: copy for file, copy in copies.items() if not copy.exists()}
    for file, copy in absent.items():
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    kept = len(copies) - len(absent)
    print(f"Your copy of the book is in {folder}: {len(absent)} files copied, {kept} left as they were.")
    return folder
