"""Every figure that a page quotes must be one that its cells produce.

A figure is a decimal with two or more significant digits, a percentage, or a whole number of three or more
significant digits that is not a year. It must be a rounding of a number that a cell shows, or takes as
input, in the same section or the one before. The opening and closing sections may draw on the whole page.
The words of an "In R" cell may also quote its blocks, which test_r_lines.py runs.
A paragraph that names M3 quotes benchmarks, so docs/measurements.md must have its figures, digit for digit.
"""

import io
import re
import tokenize
from decimal import Decimal
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))
CONVENTIONAL = {"1.96", "0.95", "95%", "5%", "1%", "10%", "50%", "80%", "90%", "99%", "100%", "365"}
WHOLE_PAGE = ("Common mistakes", "Summary")
IN_R, FENCED = "<details><summary>In R</summary>", r"(?s)```.*?```"
NUMBER = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
ABOUT_M3 = r"(?m)^.*\bM3\b.*$"  # a notebook keeps each paragraph on one line
NOT_FIGURES = (
    r"\]\([^)]*\)|https?://\S+|\\tag\{[^}]*\}|(?<![\w$}])\(\d{1,2}\.\d{1,2}\)(?![\^$])"
    r"|(?:Exercises?|Figure|Section|Python|version|R|BY) \d+(?:\.\d+)+(?:(?:,| and| to) \d+\.\d+)*"
)


def figures(prose):
    prose = re.sub(NOT_FIGURES, " ", prose.replace("{,}", ",").replace(r"\%", "%"))
    for text in re.findall(rf"(?<![\d.]){NUMBER}%?", prose):
        digits = re.sub(r"\D", "", text).strip("0")
        is_year = re.fullmatch(r"(1[6-9]|20)\d\d", text)
        if text not in CONVENTIONAL and not is_year and ("%" in text or len(digits) > 2 - ("." in text)):
            yield text


def produced(cell):
    tokens = tokenize.generate_tokens(io.StringIO(cell.source).readline)
    texts = [token.string.replace("_", "") for token in tokens if token.type == tokenize.NUMBER]
    for output in cell.outputs:
        data = output.get("data", {})
        texts += [output.get("text", ""), data.get("text/latex", "")]
        texts.append("" if "image/png" in data else data.get("text/plain", ""))
    return numbers(texts)


def numbers(texts):
    found = re.findall(rf"{NUMBER}(?:e-?\+?\d+)?", " ".join(texts))
    return {Decimal(text.replace(",", "")) for text in found}


def is_rounding(figure, values):
    quoted = Decimal(figure.rstrip("%").replace(",", ""))
    half = Decimal(5).scaleb(quoted.as_tuple().exponent - 1)
    scales = (1, 100) if figure.endswith("%") else (1,)
    return any(abs(value * scale - quoted) <= half for value in values for scale in scales)


def unsupported(notebook):
    titles, quoted, values = ["opening"], [[]], [set()]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            values[-1] |= produced(cell)
            quoted[-1] += figures(" ".join(cell.metadata.get(key, "") for key in ("caption", "alt")))
            continue
        prose = re.sub(ABOUT_M3, "", cell.source)
        if prose.startswith(IN_R):
            in_r = numbers(re.findall(FENCED, prose))
            prose = " ".join(f for f in figures(re.sub(FENCED, "", prose)) if not is_rounding(f, in_r))
        first, *rest = re.split(r"^## (.*)$", prose, flags=re.MULTILINE)
        quoted[-1] += figures(first)
        for title, text in zip(rest[::2], rest[1::2], strict=True):
            titles.append(title)
            quoted.append(list(figures(text)))
            values.append(set())
    for i, title in enumerate(titles):
        near = set().union(*(values if i == 0 or title in WHOLE_PAGE else values[i - 1 : i + 1]))
        yield from (f"{figure} in '{title}'" for figure in quoted[i] if not is_rounding(figure, near))


def unmeasured(notebook, measurements):
    measured = set(figures(measurements))
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return [figure for figure in figures(" ".join(re.findall(ABOUT_M3, prose))) if figure not in measured]


def unsupported_on_slides(notebook):
    """A slide may quote what any cell produces, or round a figure of the prose."""
    known = set().union(
        *(produced(cell) if cell.cell_type == "code" else numbers([cell.source]) for cell in notebook.cells)
    )
    for cell in notebook.cells:
        for slide in cell.metadata.get("slideshow", {}).get("slides", []):
            words = f"{slide.get('title', '')}\n\n{slide.get('text', '')}"
            yield from (f"{figure} on a slide" for figure in figures(words) if not is_rounding(figure, known))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_prose_quotes_what_the_cells_produce(path):
    notebook = nbformat.read(path, as_version=4)
    missing = [*unsupported(notebook), *unsupported_on_slides(notebook)]
    assert not missing, "no cell produces " + "; ".join(missing)
    missing = unmeasured(notebook, (ROOT / "docs/measurements.md").read_text("utf-8"))
    assert not missing, "docs/measurements.md does not have " + "; ".join(missing)


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("The estimate is 0.57, or 57%, by (4.2) in 1972.", []),
        ("The estimate is 0.58.", ["0.58 in 'Fit'"]),
        (r"It covers $58\%$ of 1,234 cases.", ["58% in 'Fit'", "1,234 in 'Fit'"]),
        ("Nothing.\n\n## Next\n\n## Later\n\nIt was 0.574.", ["0.574 in 'Later'"]),
        (f"{IN_R}\n\n```text\n0.612 0.733\n```\n\nR has 0.61 for 0.574, not 0.62.", ["0.62 in 'Fit'"]),
    ],
)
def test_a_figure_that_drifts_is_caught(prose, expected):
    new = nbformat.v4
    code = new.new_code_cell("print(phi)  # 0.58", outputs=[new.new_output("stream", text="0.5739")])
    cells = [new.new_markdown_cell("## Fit"), code, new.new_markdown_cell(prose)]
    assert list(unsupported(new.new_notebook(cells=cells))) == expected


def test_a_figure_that_drifts_on_a_slide_is_caught():
    slides = {"slideshow": {"slides": [{"title": "About 0.57", "text": "Or 0.58."}]}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("phi = 0.5739", metadata=slides)])
    assert list(unsupported_on_slides(notebook)) == ["0.58 on a slide"]


def test_only_a_paragraph_about_m3_may_quote_the_measurements():
    new = nbformat.v4
    prose = "## Fit\n\nOn M3 it scored 1.366, against 1.42 and 86.2%.\n\nHere it scored 1.366."
    notebook = new.new_notebook(cells=[new.new_markdown_cell(prose)])
    assert unmeasured(notebook, "| 1.366 | 1.422 | 86.2% |") == ["1.42"]
    assert list(unsupported(notebook)) == ["1.366 in 'Fit'"]
