"""Each folder imports only from itself and from those before it, and no files form a circle."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

LAYERS = [
    "display",
    "series",
    "forecasts",
    "theory",
    "sample",
    "models",
    "judging",
    "files",
    "explore",
    "practice",
]
PACKAGE = Path(__file__).parents[1] / "tsbook"
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imports(source, package):
    """Each module of ours that is imported, and the name taken from it, in functions and for types too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            found = [(module, alias.name) for alias in node.names]
        else:
            found = [(alias.name, "") for alias in node.names] if isinstance(node, ast.Import) else []
        for module, name in found:
            if module in FILES:
                yield (f"{module}.{name}" if f"{module}.{name}" in FILES else module), name


IMPORTS = {
    module: list(imports(path.read_text("utf-8"), ".".join(path.relative_to(PACKAGE.parent).parent.parts)))
    for module, path in FILES.items()
}


def folder(module, depth):
    return ".".join(module.split(".")[depth : depth + 1])


def test_each_way_of_importing_is_seen():
    source = """
from ..models.arima.fit import fit
import numpy, tsbook.series.check
from .. import sample
if TYPE_CHECKING:
    from . import model
"""
    found = [module.removeprefix("tsbook.") for module, _ in imports(source, "tsbook.theory")]
    assert found == ["models.arima.fit", "series.check", "sample", "theory.model"]


def test_every_folder_has_its_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    for module in (module for module in FILES if folder(module, 1) == layer):
        # The package's own namespace gathers the library, so it stands with the explorers.
        imported = {folder(source, 1) or "explore" for source, _ in IMPORTS[module]}
        assert imported <= set(LAYERS[: LAYERS.index(layer) + 1]), module


def test_no_files_import_each_other_in_a_circle():
    graph = {module: {source for source, _ in found} - {module} for module, found in IMPORTS.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)  # a circle raises CycleError


def test_no_private_name_is_imported():
    names = [(module, name) for module, found in IMPORTS.items() for _, name in found]
    assert not [(module, name) for module, name in names if name.startswith("_") and not name.endswith("__")]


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
        "chardet",
        "python_calamine",
    }
    assert not slow & set(loaded.stdout.split())
