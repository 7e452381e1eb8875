"""nbval runs the chapters and compares their outputs. These tests cover what it would let pass."""

import re
import subprocess
import sys

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tsbook.explore.engines import scene_of
from tsbook.practice.bank import exercises
from tsbook_tools.book import BOOK_ROOT, EXPLORER, notebooks, pages
from tsbook_tools.site.refresh import as_json, refresh


def test_the_contents_list_every_page():
    assert sorted(pages()) == sorted([*BOOK_ROOT.glob("chapters/*.ipynb"), *BOOK_ROOT.glob("chapters/*.md")])


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
def test_outputs_are_stored_and_all_are_checked(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert any(cell.outputs for cell in cells), "no stored outputs: run `make refresh`"
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    # A picture's base64 can spell anything.
    text = re.sub(r'"image/png": "[^"]*"', "", path.read_text("utf-8")).lower()
    assert "nbval" not in text, "a marker would excuse a cell from the comparison"
    assert "application/vnd.jupyter.widget" not in text, "saved from JupyterLab: run `make refresh`"
    assert text.count("\n") < 1.01 * as_json(nbformat.read(path, 4)).count("\n"), (
        "not compact: run `make refresh`"
    )


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
def test_a_chapters_own_explorer_opens_with_nothing_off_the_plot(path):
    shown = [out.get("data", {}) for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
    for spec in (data[EXPLORER] for data in shown if data.get(EXPLORER, {}).get("engine") == "sweep"):
        for panel in scene_of(spec, spec["values"])["panels"]:
            low, high = panel["y_limits"]
            for layer in panel["layers"]:
                for key in layer.keys() & {"y", "lower", "upper"}:
                    heights = np.array(layer[key], float)
                    assert not np.any((heights < low) | (heights > high)), (spec["title"], panel["title"])


def test_the_holt_winters_explorer_warns_just_where_gamma_is_above_one_less_alpha():
    cells = nbformat.read(BOOK_ROOT / "chapters/13-smoothing.ipynb", 4).cells
    shown = [out.get("data", {}).get(EXPLORER, {}) for cell in cells for out in cell.get("outputs", [])]
    (spec,) = [spec for spec in shown if spec.get("title") == "Holt-Winters"]
    for alpha, gamma, warns in [(0.7, 0.6, True), (0.5, 0.6, True), (0.7, 0.3, False), (0.3, 0.6, False)]:
        assert bool(scene_of(spec, spec["values"] | {"alpha": alpha, "gamma": gamma})["warning"]) == warns


def test_nbval_fails_on_stale_text_stale_explorers_and_a_wrong_solution_alone(tmp_path):
    path = tmp_path / "drift.ipynb"
    explorer = f"display({{{EXPLORER!r}: {{'phi': [0.5]}}}}, raw=True)"
    cells = [*map(new_code_cell, ["import tsbook as ts; 1;", "print(2)", explorer, explorer])]
    for tag, call in {"check": f"ts.practice.check({min(exercises())!r})", "practice": "pass"}.items():
        cells.append(new_code_cell(call, metadata={"tags": [tag]}))
    nbformat.write(new_notebook(cells=cells), path)
    refresh(path)
    notebook = nbformat.read(path, 4)
    notebook.cells[1].outputs[0].text = "3\n"
    notebook.cells[2].outputs[0].data[EXPLORER]["phi"] = [0.5000001]
    notebook.cells[3].outputs[0].data[EXPLORER]["phi"] = [0.51]
    nbformat.write(notebook, path)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-c",
        BOOK_ROOT / "pyproject.toml",
        "--rootdir",
        tmp_path,
        "--verbosity=1",
        path,
    ]
    report = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path).stdout
    verdicts = [line.split()[2] for line in report.splitlines() if "::Cell" in line and "%]" in line]
    assert verdicts == ["PASSED", "FAILED", "PASSED", "FAILED", "PASSED", "FAILED"], report
