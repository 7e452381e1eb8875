import gc
import os
import subprocess

import pytest

from tsbook.practice import bank


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks through thousands of tests and all that they import


@pytest.fixture
def own_bank():
    """A template that a test adds is gone after it."""
    bank.read_the_books()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bank, "_BANK", dict(bank._BANK))
        yield


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The folder that holds the whole book, with Python in it if the runtime is at hand."""
    from browser.processes import TSBOOK, made_once, runtime_folder

    def build(folder):
        environment = os.environ | {"TSBOOK_PYODIDE": str(runtime_folder() or "none")}
        subprocess.run([*TSBOOK, "build", "--out", folder], env=environment, check=True)

    return made_once(tmp_path_factory, "published/course", build)
