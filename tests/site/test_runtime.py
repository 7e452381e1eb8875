"""Where Pyodide comes from: a folder, or a download that is checked and cached."""

import hashlib
import os
import shutil
import subprocess
import zipfile

import pytest
from browser.host import hosting
from browser.processes import TSBOOK

from tsbook_tools.book import BOOK_ROOT, CommandError
from tsbook_tools.site.build import build
from tsbook_tools.site.python import assemble as page_python
from tsbook_tools.site.python import runtime
from tsbook_tools.site.python.wheel import library_wheel, needed_by, write_wheel

FILES = {"pyodide.mjs": b"the loader", "numpy-2.whl": b"arrays", "statsmodels-0.whl": b"models"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "full").mkdir()
    for name, content in FILES.items():
        (folder / name).write_bytes(content)
    monkeypatch.setattr(
        runtime, "PINS", {name: hashlib.sha256(data).hexdigest() for name, data in FILES.items()}
    )
    monkeypatch.setattr(runtime, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setenv("TSBOOK_PYODIDE", str(folder))
    return folder


@pytest.fixture
def official(folder, monkeypatch):
    with hosting(folder.parent) as server:
        monkeypatch.setattr(runtime, "OFFICIAL", f"{server.origin}/full/")
        monkeypatch.delenv("TSBOOK_PYODIDE")
        yield server


def found():
    return {file.name: file.read_bytes() for file in runtime.find_runtime()}


def test_a_folder_may_lack_only_the_optional_wheels(folder):
    (folder / "other.whl").write_bytes(b"not needed")
    assert found() == FILES
    (folder / "statsmodels-0.whl").unlink()
    assert list(found()) == ["pyodide.mjs", "numpy-2.whl"]
    (folder / "numpy-2.whl").write_bytes(b"changed")
    with pytest.raises(CommandError, match="numpy-2.whl does not have its pinned hash"):
        found()
    (folder / "numpy-2.whl").unlink()
    with pytest.raises(CommandError, match="has no numpy-2.whl. Point TSBOOK_PYODIDE"):
        found()


def test_a_download_is_cached_and_a_damaged_cache_is_mended(official):
    assert found() == found() == FILES
    assert len(official.sent) == 3
    (runtime.cache_folder() / "numpy-2.whl").write_bytes(b"rot")
    assert found() == FILES
    assert len(official.sent) == 4


def test_a_wrong_or_failed_download_never_enters_the_cache(official, folder):
    (folder / "numpy-2.whl").write_bytes(b"changed")
    with pytest.raises(runtime.NoRuntime, match="numpy-2.whl does not have its pinned hash"):
        found()
    official.failing.append("numpy")
    with pytest.raises(runtime.NoRuntime, match="could not be downloaded: 503"):
        found()
    assert [file.name for file in runtime.cache_folder().iterdir()] == ["pyodide.mjs"]


@pytest.fixture
def published(folder, tmp_path, monkeypatch):
    """A wheel that stands for the reader of workbooks, in the only place where pip may look."""
    metadata = {"reader-1.0.dist-info/METADATA": b"Metadata-Version: 2.1\nName: reader\nVersion: 1.0\n"}
    wheel = write_wheel(tmp_path / "index", metadata)
    wheel = wheel.rename(wheel.with_name("reader-1.0-cp314-cp314-pyemscripten_2026_0_wasm32.whl"))
    monkeypatch.setattr(runtime, "READER", wheel.name)
    monkeypatch.setattr(runtime, "READER_PIN", hashlib.sha256(wheel.read_bytes()).hexdigest())
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheel.parent))
    return wheel


def test_pip_fetches_the_reader_of_workbooks_once(published):
    content = published.read_bytes()
    assert runtime.find_reader().read_bytes() == content
    published.unlink()
    assert runtime.find_reader().read_bytes() == content


def test_a_reader_with_the_wrong_hash_is_left_out_unless_it_is_required(published, monkeypatch, capsys):
    monkeypatch.setattr(runtime, "READER_PIN", "0" * 64)
    assert len(page_python.runtime_for("auto")) == len(FILES)
    assert "pinned hash" in capsys.readouterr().out
    published.unlink()
    with pytest.raises(CommandError, match="pip could not download"):
        page_python.runtime_for("required")


def test_publishing_fails_without_a_runtime(tmp_path):
    with hosting(tmp_path) as empty:
        settings = os.environ | {"TSBOOK_PYODIDE": empty.origin, "XDG_CACHE_HOME": str(tmp_path / "cache")}
        command = [*TSBOOK, "build", "--require-python", "--out", tmp_path / "site"]
        done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert done.returncode and "Python cannot be put in the pages" in done.stderr
    assert "Traceback" not in done.stderr and not (tmp_path / "site").exists()


def test_a_build_checks_each_file_once_and_gives_the_pages_those_files(folder, tmp_path, monkeypatch):
    checked, written, is_pinned = [], [], runtime.is_pinned
    monkeypatch.setattr(
        runtime, "is_pinned", lambda file, pin: checked.append(file.name) or is_pinned(file, pin)
    )
    monkeypatch.setattr(page_python, "write_runtime", lambda files, _: written.extend(files))
    monkeypatch.setattr(page_python, "build_lite", lambda *_: None)
    monkeypatch.setattr(page_python, "find_reader", lambda: folder / "reader.whl")
    (book := tmp_path / "book").mkdir()
    shutil.copy(BOOK_ROOT / "_config.yml", book)
    (book / "_toc.yml").write_text("format: jb-book\nroot: page\n")
    (book / "page.md").write_text("# A page\n")
    build(tmp_path / "site", book)
    assert checked == list(FILES) and written == [folder / name for name in [*FILES, "reader.whl"]]


def test_the_librarys_wheel_is_small_and_the_same_each_time(tmp_path, monkeypatch):
    one = library_wheel(tmp_path / "a")
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert one.read_bytes() == library_wheel(tmp_path / "b").read_bytes()
    names = zipfile.ZipFile(one).namelist()
    assert {"tsbook_book/data/airline.csv", "tsbook/explore/js/view.js"} <= set(names)
    assert not [name for name in names if name.endswith((".ipynb", ".pyc")) or "/site/" in name]


def test_only_what_a_browser_needs_is_shipped():
    names = needed_by(["ipywidgets"], {"jedi"})
    assert {"ipython", "comm", "traitlets"} <= set(names)
    assert not {"jedi", "parso", "pexpect", "pytest"} & set(names)
