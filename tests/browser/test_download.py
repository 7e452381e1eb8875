"""A downloaded chapter runs where the library is not installed."""

import functools
import json
import os
import site
import subprocess
import threading
import venv
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import nbformat
import pytest

from tsbook_tools.book import BOOK_ROOT
from tsbook_tools.site.pages.download import install_cell, site_address

CHAPTER = "chapters/04-forecasting-arma.html"
RUN = """
import importlib.util, sys, nbclient, nbformat
from jupyter_client import AsyncKernelManager, kernelspec
assert not getattr(importlib.util.find_spec("tsbook"), "origin", None)
notebook = nbformat.read(sys.argv[1], 4)
kernel = AsyncKernelManager(kernel_spec_manager=kernelspec.KernelSpecManager(kernel_dirs=[]))
nbclient.NotebookClient(notebook, km=kernel).execute(cleanup_kc=True)
nbformat.write(notebook, sys.argv[1])
"""


@pytest.fixture
def address(sample_site):
    """The sample site, under a sub-path of a plain file server."""
    handler = functools.partial(SimpleHTTPRequestHandler, directory=sample_site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{sample_site.name}/"
        server.shutdown()


def test_a_download_installs_the_library_from_its_own_site(reader, address, tmp_path):
    page = reader(address + CHAPTER)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download notebook").click()
    notebook = tmp_path / download.value.suggested_filename
    download.value.save_as(notebook)
    assert notebook.name == "04-forecasting-arma.ipynb"
    nbformat.validate(saved := json.loads(notebook.read_text("utf-8")))
    assert saved["cells"][0] == page.evaluate("tsbookPage.installCell()")
    assert [address in str(cell) for cell in saved["cells"]].count(True) == 1

    # This environment sees the packages that the library needs, but neither the library nor an index.
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "needed.pth").write_text("\n".join(site.getsitepackages()))
    environment = os.environ | {"PYTHONPATH": "", "PIP_NO_INDEX": "1", "NO_PROXY": "127.0.0.1"}
    subprocess.run(
        [tmp_path / "env/bin/python", "-c", RUN, notebook], cwd=tmp_path, env=environment, check=True
    )
    assert (packages / "tsbook/__init__.py").is_file()
    cells = [cell for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]
    assert cells[0].outputs == [] and cells[1].outputs[0].text == "42\n"


def test_the_cell_does_nothing_where_the_library_is_present(monkeypatch):
    monkeypatch.setattr("subprocess.run", lambda *_, **__: pytest.fail("it ran pip"))
    chapter = {"cells": [{"cell_type": "code", "source": "import statsmodels.api as sm"}]}
    exec(install_cell("", chapter)["source"], names := {})
    assert list(names["needed"]) == ["tsbook", "statsmodels"]


def test_the_cell_holds_each_package_at_its_version_and_names_the_remedy(monkeypatch):
    def refuse(command, **_):
        kept = command[command.index("--constraint") + 1].read_text().split()
        assert f"nbformat=={nbformat.__version__}" in kept
        return SimpleNamespace(returncode=1, stdout="", stderr="ResolutionImpossible")

    monkeypatch.setattr("subprocess.run", refuse)
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(RuntimeError, match=r"%pip install https://example.org/\S+whl"):
        exec(install_cell("https://example.org/", {"cells": []})["source"], {})


def test_with_no_address_the_cell_asks_for_one(monkeypatch):
    monkeypatch.setattr("subprocess.run", lambda *_, **__: pytest.fail("it ran pip"))
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(RuntimeError, match="Set book_site"):
        exec(install_cell("", {"cells": []})["source"], {})


@pytest.mark.parametrize(
    ("baseurl", "repository", "expected"),
    [
        ("https://example.org/book", "Ann/series", "https://example.org/book/"),
        ("", "Ann/Series", "https://ann.github.io/Series/"),
        ("", "Ann/ann.github.io", "https://ann.github.io/"),
    ],
)
def test_the_address_at_build_time(monkeypatch, baseurl, repository, expected):
    monkeypatch.setenv("GITHUB_REPOSITORY", repository)
    app = SimpleNamespace(config=SimpleNamespace(html_baseurl=baseurl), srcdir=BOOK_ROOT)
    assert site_address(app) == expected
