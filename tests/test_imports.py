"""Each folder of the library imports only from itself and from those before it."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

LAYERS = [
    "display",
    "series",
    "theory",
    "sample",
    "fitting",
    "beyond",
    "files",
    "explore",
    "practice",
    "site",
]
PACKAGE = Path(__file__).parents[1] / "tsbook"


def layers_imported(source, package):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for top, *rest in (name.split(".") for name in names):
            if top == "tsbook":
                # The package's own namespace gathers the library, so it stands just before the site.
                yield rest[0] if rest and rest[0] in LAYERS else "explore"


def test_every_folder_has_its_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
        imported = set(layers_imported(path.read_text("utf-8"), package))
        assert imported <= set(LAYERS[: LAYERS.index(layer) + 1]), path


def test_each_way_of_importing_is_seen():
    source = (
        "from ..fitting.fit import fit\nimport tsbook.site.book\nfrom .. import sample\nfrom . import model"
    )
    assert list(layers_imported(source, "tsbook.theory")) == ["fitting", "site", "sample", "theory"]


def test_a_first_fit_imports_nothing_slow():
    """Each of these takes seconds in a browser."""
    program = (
        "import sys, tsbook as ts; ts.fit(ts.load('lake_huron'), (1, 0, 1)).forecast(3); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    slow = {
        "scipy.signal",
        "scipy.stats",
        "scipy.optimize",
        "matplotlib",
        "IPython",
        "ipywidgets",
        "openpyxl",
    }
    assert not slow & set(loaded.stdout.split())
