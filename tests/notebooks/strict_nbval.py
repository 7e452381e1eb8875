"""A pytest plugin that has nbval run a cell as JupyterLab does, and check explorers and solutions."""

import atexit
import math
import os
from functools import cache
from unittest import mock

import nbval.kernel
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbCell, IPyNbFile

EXPLORER = "application/vnd.tsbook.explorer+json"
SOLUTIONS = "{name[4:]: value for name, value in globals().items() if name.startswith('our_')}"
# Pixels are not compared. A figure is still drawn, so that a fault in it shows, but once and not three times.
DRAW_ONCE = """
get_ipython().config.InlineBackend.print_figure_kwargs = {"bbox_inches": None, "dpi": 50}
__import__("matplotlib._pylab_helpers")._pylab_helpers.Gcf.draw_all = lambda: None
"""
FORGET = "get_ipython().reset(new_session=False)"
compare_text = IPyNbCell.compare_outputs
run_and_compare = IPyNbCell.runtest


@cache
def kernel_in(folder):
    """The chapters share a kernel, since importing the library takes as long as running some of them."""
    # Whether a progress bar shows depends on how busy the machine is.
    with mock.patch.dict(os.environ, TQDM_DISABLE="1"):
        kernel = RunningKernel(CURRENT_ENV_KERNEL_NAME, cwd=folder, startup_timeout=120)
    atexit.register(kernel.stop)
    kernel.kc.execute_interactive(DRAW_ONCE, silent=True, timeout=60)
    return kernel


def start(notebook):
    notebook.kernel = kernel_in(notebook.path.parent)


def finish(notebook):
    notebook.kernel.kc.execute_interactive(FORGET, silent=True, timeout=60)


def execute_with_history(kernel, source, allow_stdin=None):
    # IPython looks in its history for the semicolon that hides a cell's value.
    return kernel.kc.execute(source, store_history=True, allow_stdin=allow_stdin, stop_on_error=False)


def agree(first, second):
    """Equal, but for differences in numbers that are too small to see in a picture."""
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(agree(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(agree, first, second))
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-3, abs_tol=1e-3)
    return first == second


def states(outputs):
    return [output["data"][EXPLORER] for output in outputs if EXPLORER in output.get("data", {})]


def compare_outputs(cell, computed, stored):
    if not compare_text(cell, computed, stored, (*cell.parent.skip_compare, EXPLORER)):
        return False
    cell.comparison_traceback.append("The stored explorer is out of date: run `make refresh`.")
    return agree(states(computed), states(stored))


def runtest(cell):
    """By the last cell every solution has run. Its results must be right, and not pass for a reader's."""
    run_and_compare(cell)
    if "practice" not in cell.cell.metadata.get("tags", []):
        return
    for check in (other for other in cell.parent.nb.cells if "check" in other.metadata.get("tags", [])):
        code = (
            f"assert not {check.source}.tried, 'It sets a name of the reader. Put our_ before that name.'\n"
            f"assert (report := {check.source[:-1]}, {SOLUTIONS})).correct, report"
        )
        reply = cell.parent.kernel.kc.execute_interactive(code, output_hook=lambda message: None, timeout=60)
        if reply["content"]["status"] != "ok":
            cell.raise_cell_error(f"The solution fails {check.source}: {reply['content']['evalue']}")


def pytest_configure():
    nbval.kernel.pformat = type  # it would pretty-print every message, for a log that is off
    IPyNbFile.setup, IPyNbFile.teardown = start, finish
    IPyNbCell.runtest = runtest
    RunningKernel.execute_cell_input = execute_with_history
    IPyNbCell.compare_outputs = compare_outputs
