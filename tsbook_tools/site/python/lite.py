"""Builds the JupyterLite that opens the chapters as notebooks, on the same runtime files as the pages."""

import json
import os
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

from tsbook_tools.book import CommandError, read_notebook

# JupyterLab extensions, by the package that installs each.
EXTENSIONS = {
    "jupyterlite-pyodide-kernel": "@jupyterlite/pyodide-kernel-extension",
    "jupyterlab-widgets": "@jupyter-widgets/jupyterlab-manager",
    "anywidget": "anywidget",
}
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
# Told that these are loaded, the kernel does not install them. loader.js supplies each on its first import.
SUPPLIED = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
SETTINGS = {
    "@jupyterlite/pyodide-kernel-extension:kernel": {
        "pyodideUrl": "./../_static/python/loader.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": SUPPLIED},
    }
}
# JupyterLite shares the pages' saved work through these, of which the last is its own.
SCRIPTS = ["work.js", "live/places.js", "live/files.js", "live/notebook.js", "live/lite.js"]


def extension_folder(package: str) -> Path:
    ending = f"labextensions/{EXTENSIONS[package]}/package.json"
    files = distribution(package).files or []
    return next(Path(file.locate()).resolve().parent for file in files if file.as_posix().endswith(ending))


def kernel_wheels() -> list[Path]:
    wheels = (extension_folder("jupyterlite-pyodide-kernel") / "static" / "pypi").glob("*.whl")
    return [wheel for wheel in wheels if not wheel.name.startswith("widgetsnbextension")]


def kernel_worker() -> str:
    """The script of the kernel's web worker, from JupyterLite's folder. The pages start it too."""
    package = "jupyterlite-pyodide-kernel"
    (script,) = (extension_folder(package) / "static").glob("comlink.worker.*.js")
    return f"extensions/{EXTENSIONS[package]}/static/{script.name}"


def build_lite(out: Path, notebooks: dict[str, Path], title: str) -> None:
    """Build JupyterLite into ``out``, holding each of ``notebooks`` under the name that is its key."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, path in notebooks.items():
            notebook, copy = read_notebook(path), folder / "files" / name
            notebook.metadata.kernelspec = KERNEL
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(json.dumps(notebook), "utf-8")
        options = {
            "output_dir": str(out),
            "apps": ["lab"],
            "no_sourcemaps": True,
            "ignore_sys_prefix": True,  # whatever other extensions are installed here stay out
            "federated_extensions": [str(extension_folder(package)) for package in EXTENSIONS],
        }
        application = {"appName": title, "litePluginSettings": SETTINGS, "exposeAppInBrowser": True}
        settings = {
            "jupyter_lite_config.json": {"LiteBuildConfig": options},
            "jupyter-lite.json": {"jupyter-config-data": application},
            "overrides.json": json.loads(
                (Path(__file__).parents[1] / "local/lab_settings/overrides.json").read_bytes()
            ),
        }
        for name, setting in settings.items():
            (folder / name).write_text(json.dumps(setting), "utf-8")
        done = subprocess.run(
            [sys.executable, "-m", "jupyterlite_core", "build"],
            cwd=folder,
            env=os.environ | {"JUPYTER_CONFIG_DIR": scratch},
            capture_output=True,
            text=True,
        )
    if done.returncode:
        raise CommandError(f"JupyterLite could not be built:\n{(done.stdout + done.stderr)[-2000:]}")
    page = out / "lab" / "index.html"
    tags = "".join(f'<script src="../../_static/{name}"></script>' for name in SCRIPTS)
    ending = f"<script>window.tsbookLive = {{}}</script>{tags}</head>"
    page.write_text(page.read_text("utf-8").replace("</head>", ending, 1), "utf-8")
