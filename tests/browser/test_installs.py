"""The book installed in a clean environment, far from the checkout: from a wheel, from git, and for Binder.

uv stands in for pip, which takes minutes over the same packages.
"""

import itertools
import json
import os
import re
import shlex
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

import nbformat
import pytest
from browser.host import hosting
from browser.live_cells import go_live, run_cell
from browser.processes import ADDRESS, running
from browser.waiting import expect
from uv import find_uv_bin

from tsbook_tools.book import BOOK_ROOT, notebooks, pages, read_notebook
from tsbook_tools.site.pages.download import install_cell
from tsbook_tools.site.python.runtime import PINS

UV = find_uv_bin()
PINNED = ["--constraint", BOOK_ROOT / "constraints.txt"]


def run(*command, **options):
    ended = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout + ended.stderr


def interpreter(version):
    """That version of Python if this machine has it, from PATH, uv or pyenv; or else the one now running."""
    found = subprocess.run([UV, "python", "find", "--system", version], capture_output=True, text=True)
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for path in [*found.stdout.splitlines(), *pyenv.glob(f"versions/{version}.*/bin/python")]:
        return path
    warnings.warn(f"Python {version} was not found, so this install is tested on {sys.version}", stacklevel=2)
    return sys.executable


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """Makes an empty environment and activates it, in an empty folder."""

    def activate(version):
        run(UV, "venv", "--python", interpreter(version), tmp_path / "env")
        monkeypatch.setenv("VIRTUAL_ENV", str(tmp_path / "env"))
        monkeypatch.setenv("PATH", str(tmp_path / "env/bin"), prepend=os.pathsep)
        for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.chdir(tmp_path)

    return activate


def read_and_run_the_book(reader):
    with running(["tsbook", "serve", "--port", "0"]) as server:
        address = server.wait_for(ADDRESS)
        assert "WARNING" not in server.output()
        page = reader(address[0])
        expect(page.get_by_role("slider").first).to_be_visible()
        expect(page.locator("#contents .toctree-l1")).to_have_count(len(pages()))
        go_live(page)
        code = "import tsbook as ts\nprint(ts.load('airline').sum(), ts.__file__)"
        output = run_cell(page, page.locator(".cell").first, code)
        expect(output).to_contain_text(f"40363.0 {Path.cwd() / 'env'}")
        page.close()
    assert Path("time-series-book/chapters/welcome.ipynb").is_file()


@pytest.mark.slow
def test_a_wheel_gives_the_library_and_names_the_install_that_gives_the_book(environment, reader):
    environment("3.11")
    run(UV, "build", "--wheel", "--out-dir", "dist", BOOK_ROOT)
    run(UV, "pip", "install", *PINNED, *Path("dist").glob("*.whl"))
    code = "import tsbook as ts; print(ts.ARIMA(phi=[0.5]).psi(2)[2], len(ts.load('airline')))"
    assert run("python", "-c", f"{code}; ts.explore.forecast()") == "0.25 144\n"

    refusal = subprocess.run(["tsbook", "serve"], capture_output=True, text=True)
    assert refusal.returncode == 1
    run(UV, *shlex.split(re.search("pip install .*", refusal.stderr)[0]), *PINNED)
    read_and_run_the_book(reader)


@pytest.mark.slow
def test_a_git_address_gives_the_book(environment, reader):
    environment("3.13")
    run(UV, "pip", "install", *PINNED, f"tsbook[book] @ git+{BOOK_ROOT.as_uri()}")
    read_and_run_the_book(reader)


def binders_base(python):
    """The Jupyter packages that Binder's image starts with, from repo2docker's own lock file."""
    lock = files("repo2docker") / f"buildpacks/conda/environment.py-{python}-linux-64.lock"
    found = re.findall(
        r"/((?:jupyter|notebook|ipy|widgetsnb)[\w-]*)-([\d.]+)-[^-/]+$", lock.read_text(), re.M
    )
    # conda splits JupyterHub in two, and PyPI does not.
    return sorted({f"{re.sub('^jupyterhub-.*', 'jupyterhub', name)}=={version}" for name, version in found})


def installed():
    return {line for line in run(UV, "pip", "freeze", "--quiet").split() if "==" in line}


@pytest.mark.slow
def test_binders_recipe_gives_an_environment_that_runs_a_chapter(environment, tmp_path, monkeypatch):
    clone = tmp_path / "clone"
    run("git", "clone", "--quiet", BOOK_ROOT, clone)
    recipe = run(sys.executable, "-m", "repo2docker", "--no-build", "--user-id=1000", "--user-name=jo", clone)
    steps = ["COPY --chown=1000:1000 src/ ", '-r "binder/requirements.txt"', "RUN ./binder/postBuild"]
    assert sorted(steps, key=recipe.index) == steps

    python = (clone / "binder/runtime.txt").read_text().strip().removeprefix("python-")
    environment(python)
    run(UV, "pip", "install", *binders_base(python))
    base = installed()
    assert any(line.startswith("notebook==") for line in base)
    monkeypatch.chdir(clone)
    run(UV, "pip", "install", "-r", "binder/requirements.txt")
    run("./binder/postBuild")
    run(UV, "pip", "check")  # the installer leaves a conflict with the base in place, and succeeds
    added = installed() - base
    assert added and added <= set((clone / "constraints.txt").read_text().split())
    extensions = run("jupyter", "labextension", "list")
    assert all(re.search(f"{name} .*OK", extensions) for name in ("jupyterlab-manager", "anywidget"))
    run("jupyter", "execute", "chapters/04-forecasting-arma.ipynb")


@pytest.mark.slow
def test_each_pin_has_a_wheel_on_every_python_and_platform():
    pythons = ["3.11", "3.12", "3.13", "3.14", "3.15"]
    platforms = ["x86_64-manylinux_2_28", "windows", "x86_64-apple-darwin", "aarch64-apple-darwin"]
    command = [UV, "pip", "compile", BOOK_ROOT / "pyproject.toml", *PINNED, "--only-binary=:all:", "--quiet"]
    command += ["--extra=book", "--extra=pdf", "--extra=test", f"--python={sys.executable}"]
    targets = itertools.product(pythons, platforms)
    commands = [[*command, "--python-version", python, "--python-platform", on] for python, on in targets]
    with ThreadPoolExecutor(4) as pool:
        assert all("numpy==" in found for found in pool.map(lambda each: run(*each), commands))


@pytest.mark.slow
def test_the_pages_that_use_statsmodels_print_the_same_with_the_sites_version(environment, monkeypatch):
    """A folder of Pyodide may lack statsmodels, so the tests in the browser cannot be relied on for this."""
    wanted = ("statsmodels", "patsy", "numpy", "pandas", "matplotlib")
    versions = ["==".join(wheel.split("-")[:2]) for wheel in PINS if wheel.split("-")[0] in wanted]
    using = [path for path in notebooks() if re.search("(import|from) statsmodels", path.read_text("utf-8"))]
    assert using and len(versions) == len(wanted)
    environment("3.11")
    run(UV, "pip", "install", "--editable", BOOK_ROOT, *versions, "hypothesis", "ipykernel", "nbval")
    monkeypatch.chdir(BOOK_ROOT)
    run("python", "-m", "pytest", "-p", "no:cacheprovider", *using)


# From the list that Google publishes in googlecolab/backend-info, as of August 2026.
COLAB = """
    anywidget==0.9.21 chardet==5.2.0 ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1 jupyter-client==7.4.9
    matplotlib==3.10.0 numpy==2.1.3 openpyxl==3.1.5 pandas==2.2.3 scipy==1.16.3 statsmodels==0.14.6
    tqdm==4.67.3 traitlets==5.7.1 xlrd==2.0.2
""".split()  # noqa: SIM905


@pytest.mark.slow
def test_downloaded_notebooks_run_on_colabs_versions_and_upgrade_nothing(environment, tmp_path):
    environment("3.13")
    run(UV, "pip", "install", *COLAB, "nbclient", "pip")
    before = installed()
    run(UV, "build", "--wheel", "--out-dir", "_static/python", BOOK_ROOT)
    with hosting(tmp_path) as host:
        for name in ("04-forecasting-arma.ipynb", "your-own-data.ipynb"):
            notebook = read_notebook(BOOK_ROOT / "chapters" / name)
            notebook.cells.insert(0, nbformat.from_dict(install_cell(f"{host.origin}/", notebook)))
            Path(name).write_text(json.dumps(notebook), "utf-8")
            run("jupyter", "execute", name)
    assert before <= installed()
