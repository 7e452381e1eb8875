import base64
import io

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tsbook_tools.book import EXPLORER, CommandError
from tsbook_tools.site.refresh import as_json, refresh, suit_jupyterlab

SLIDE = {"slideshow": {"slide_type": "slide"}}


def draft(path):
    cells = [
        new_code_cell("import ipywidgets, matplotlib.pyplot as plt\nipywidgets.IntSlider()"),
        new_code_cell(
            "plt.plot([1, 2]);", metadata={"tags": ["hide-input"], "alt": "A line", "scrolled": True} | SLIDE
        ),
        new_markdown_cell("Because.", metadata={"tags": ["solution"]}),
        new_code_cell("print(1)", metadata={"tags": ["solution"]}),
        new_code_cell("print(1)"),
        new_code_cell("with ipywidgets.Output():\n    print(1)"),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    refresh(path)
    return path.read_text("utf-8")


def test_outputs_are_clean_folded_and_the_same_each_time(tmp_path):
    text = draft(tmp_path / "first.ipynb")
    assert text == draft(tmp_path / "second.ipynb")
    assert "vnd.jupyter.widget" not in text
    cells = nbformat.reads(text, 4).cells
    assert len({cell.id for cell in cells}) == 6
    assert [output.text for output in cells[5].outputs] == ["1\n"]
    assert (
        cells[1].metadata
        == {"tags": ["hide-input"], "alt": "A line", "jupyter": {"source_hidden": True}} | SLIDE
    )
    assert cells[2].metadata.jupyter == {"source_hidden": True}
    assert cells[3].metadata.jupyter == {"source_hidden": True, "outputs_hidden": True}
    picture = Image.open(io.BytesIO(base64.b64decode(cells[1].outputs[0].data["image/png"])))
    assert picture.mode == "P" and picture.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_an_explorer_is_stored_on_one_line_and_reads_back_the_same():
    def holding(*states):
        outputs = [new_output("display_data", {EXPLORER: state}) for state in states]
        return new_notebook(cells=[new_code_cell("x", outputs=outputs)])

    notebook = holding({"y": list(range(500)), "title": 'φ "\\1"\n'}, {"y": [[0.5, None]] * 9})
    text = as_json(notebook)
    assert nbformat.reads(text, 4) == notebook
    assert text.count("\n") == nbformat.writes(holding({}, {})).count("\n") + 1


def test_prose_is_changed_once_to_suit_jupyterlab():
    solution = {"metadata": {"tags": ["solution"]}}
    cells = [
        new_markdown_cell(
            "> If\n>\n> $$\n> a > b \\\\\n> c\n> $$\n>\n> then\n>\n> $$\n> d\n> $$\n\n$$\ne\n$$"
        ),
        new_markdown_cell("It is 4.", **solution),
        new_code_cell("2 + 2", **solution),
        new_markdown_cell("As we said.", **solution),
    ]
    for _ in range(2):
        suit_jupyterlab(cells)
        assert [cell.source for cell in cells] == [
            "> If\n>\n> $$ a > b \\\\ c $$\n>\n> then\n>\n> $$ d $$\n\n$$\ne\n$$",
            "**Solution.**\n\nIt is 4.",
            "2 + 2",
            "**Solution, continued.**\n\nAs we said.",
        ]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import warnings; warnings.warn('mind')", "gave a warning"),
        ("1 / 0", "ZeroDivisionError"),
        ("object()", "differs on every run"),
    ],
)
def test_a_fault_leaves_the_file_as_it_was(tmp_path, code, message):
    path = tmp_path / "faulty.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), path)
    before = path.read_bytes()
    with pytest.raises(CommandError, match=message):
        refresh(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("text", ["", "print(1)", "[]", "{}", '{"nbformat": 4}'])
def test_a_file_that_is_no_notebook_is_refused(tmp_path, text):
    (tmp_path / "notes.ipynb").write_text(text)
    with pytest.raises(CommandError, match="cannot be read as a notebook"):
        refresh(tmp_path / "notes.ipynb")
