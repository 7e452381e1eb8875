"""Puts Python into the site: the runtime, the wheels, the list that loader.js reads, and JupyterLite."""

import hashlib
import importlib.metadata
import json
import shutil
import zipfile
from pathlib import Path
from typing import Any

from packaging.utils import canonicalize_name
from sphinx.application import Sphinx

from tsbook_tools.book import CommandError
from tsbook_tools.site.python.lite import SUPPLIED, build_lite, kernel_wheels, kernel_worker
from tsbook_tools.site.python.runtime import NoRuntime, find_reader, find_runtime
from tsbook_tools.site.python.wheel import installed_wheel, library_wheel, needed_by

WORKER = Path(__file__).parent / "worker"
ALSO = ["markdown-it-py", "tzdata"]  # for Markdown output, and for time zones
# Too slow, JavaScript that the page has, or compiled for this computer and not for a browser.
LEFT_OUT = {"jedi", "jupyterlab-widgets", "widgetsnbextension", "python-calamine"}
# Fetched by the first cell that imports one. Everything else is fetched at the start, under one progress bar.
ON_DEMAND = {
    *("statsmodels", "patsy", "chardet", "python-calamine", "tzdata"),
    *("fonttools", "markdown-it-py", "mdurl", "prompt-toolkit", "wcwidth"),
}


def setup_python(app: Sphinx) -> None:
    app.add_config_value("tsbook_runtime", None, "html")  # Pyodide's files, if they are found already
    app.connect("builder-inited", plan_python)
    app.connect("build-finished", write_python)


def runtime_for(setting: str) -> list[str]:
    """Pyodide's files, and the reader of workbooks. What is not at hand is left out, unless "required"."""
    files: list[Path] = []
    try:
        if setting != "off":
            files += find_runtime()
            files.append(find_reader())
    except NoRuntime as reason:
        remedy = "Build with a network, or set TSBOOK_PYODIDE to a folder that holds it."
        if setting == "required":
            raise CommandError(f"Python cannot be put in the pages: {reason}. {remedy}") from reason
        lack = "reader of workbooks" if files else "Python of their own"
        print(f"The pages will have no {lack}: {reason}. {remedy}")
    return [str(file) for file in files]


def plan_python(app: Sphinx) -> None:
    """Find the runtime before any page is written, since the pages say whether they have it."""
    files = app.config.tsbook_runtime if app.builder.format == "html" else []
    app.config.html_context["python"] = runtime_for("auto") if files is None else files


def write_python(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    folder, lite = Path(app.outdir) / "_static" / "python", Path(app.outdir) / "_lite"
    for old in (folder, lite):
        shutil.rmtree(old, ignore_errors=True)
    library_wheel(folder)
    if runtime := app.config.html_context["python"]:
        write_runtime([Path(file) for file in runtime], folder)
        sources = {
            str(app.env.doc2path(page, base=False)): app.env.doc2path(page) for page in app.env.found_docs
        }
        notebooks = {name: Path(path) for name, path in sources.items() if name.endswith(".ipynb")}
        build_lite(lite, notebooks, app.config.html_title)


def write_runtime(runtime: list[Path], folder: Path) -> None:
    """Add to ``folder``, which holds the library's wheel, all that the library needs in a browser."""
    for file in [*runtime, *kernel_wheels()]:
        shutil.copyfile(file, folder / file.name)
    provided = {package_of(file) for file in folder.glob("*.whl")} | LEFT_OUT
    for name in needed_by([*(importlib.metadata.requires("tsbook") or []), *ALSO], provided):
        installed_wheel(name, folder)
    files = [entry(file) for file in sorted(folder.iterdir())]
    listing = {"files": files, "worker": kernel_worker(), "supplied": SUPPLIED}
    (folder / "files.json").write_text(json.dumps(listing), "utf-8")
    for file in WORKER.glob("[!_]*.*"):
        shutil.copyfile(file, folder / file.name)


def package_of(wheel: Path) -> str:
    return canonicalize_name(wheel.name.partition("-")[0])


def entry(file: Path) -> dict[str, Any]:
    content = file.read_bytes()
    facts = {"name": file.name, "size": len(content), "hash": hashlib.sha256(content).hexdigest()}
    if file.suffix != ".whl":
        return facts
    with zipfile.ZipFile(file) as wheel:
        tops = sorted({name.partition("/")[0] for name in wheel.namelist()})
    return {**facts, "package": package_of(file), "tops": tops, "later": package_of(file) in ON_DEMAND}
