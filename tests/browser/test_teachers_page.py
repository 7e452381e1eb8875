"""Pages in the usual MyST and with her own problems, added by a teacher who knows Jupyter Book."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from browser.pages import barriers
from browser.processes import printed_book
from browser.waiting import expect
from nbformat.v4 import new_code_cell
from PIL import Image
from small_book import write

from tsbook_tools.book import BOOK_ROOT, pages
from tsbook_tools.site.build import preview

PAGE = "notes/week/three.html"
CONTENTS = """\
format: jb-book
root: chapters/welcome
chapters:
  - file: chapters/plain.md
    sections: [{file: notes/week/three}]
  - file: chapters/17-more
"""
BOOK = """@book{box1970, author={Box, George E. P. and Jenkins, Gwilym M.}, publisher={Holden-Day},
  title={Time Series Analysis: Forecasting and Control}, year={1970}}"""
OWN = """
import tsbook as ts

@ts.practice.template(17, "<b>Halve</b> it")
def halve_it(rng):
    x = ts.practice.pick(rng, 4, 90)
    return ts.practice.Question(f"Halve {x} <img src=x>.", x / 2, {2 * x: "Double."}, "Divide.", "So.")
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    root = tmp_path_factory.mktemp("teacher")
    (root / "chapters").mkdir()
    (root / "notes/week/pictures").mkdir(parents=True)
    settings = (BOOK_ROOT / "_config.yml").read_text("utf-8")
    extra = "extra_extensions: [sphinx.ext.todo]\n  config:\n    todo_include_todos: true"
    settings = settings.replace("extra_extensions: []\n  config:", extra)
    (root / "_config.yml").write_text(f"{settings}    tsbook_templates: [mine.py]\n", "utf-8")
    (root / "mine.py").write_text(OWN)
    practice = new_code_cell("ts.practice.chapter(17)", metadata={"tags": ["practice"]}, execution_count=1)
    write(root / "chapters/17-more.ipynb", "# More", practice)
    (root / "_toc.yml").write_text(CONTENTS)
    (root / "references.bib").write_text(BOOK)
    (root / "chapters/welcome.md").write_text("# Welcome")
    (root / "chapters/plain.md").write_text("# Plain\n\n> **Careful.** $x$ is [here](welcome.md).")
    shutil.copy(Path(__file__).with_name("teachers_page.txt"), root / "notes/week/three.md")
    Image.new("RGB", (400, 100), "steelblue").save(root / "notes/week/pictures/lake.png")
    return root


@pytest.fixture(scope="module")
def built(book):
    """Built by Jupyter Book's own command, with warnings as failures."""
    subprocess.run(
        [Path(sys.executable).with_name("jupyter-book"), "build", "-W", "-n", "-q", book], check=True
    )
    return book / "_build/html"


def test_the_contents_may_nest_and_leave_out_suffixes(book):
    assert [page.name for page in pages(book)] == ["welcome.md", "plain.md", "three.md", "17-more.ipynb"]


def test_references_equations_and_outputs(reader, built):
    page = reader(built / PAGE)
    text = page.locator("article").inner_text()
    assert [mark for mark in (":::", "```", "{", "\\") if mark in text] == []
    assert "☑ Press" in text and "☐ Hand" in text
    assert "Box and Jenkins [BJ70]" in text and "This comes from an extra extension." in text
    expect(page.locator(".citation")).to_contain_text("Holden-Day")
    expect(page.get_by_role("link", name="https://example.org/notes")).to_be_visible()
    assert page.locator(".equation-number").all_text_contents() == ["(1)", "(2)"]
    page.locator(".note").get_by_role("link", name="(2)").click()
    expect(page.locator(".equation:target mtr")).to_have_count(2)
    expect(page.locator(".cell_output").first).to_contain_text("42")
    expect(page.locator(".cell_output mjx-container").first).to_be_visible()
    expect(page.locator("figure:has(.cell_output img), .cell_output figure").first).to_contain_text(
        "Figure 2"
    )
    expect(page.locator("tsbook-explorer input[type=range]").first).to_be_visible()
    assert page.get_by_alt_text("A sketch").bounding_box()["height"] == 60


def test_folds_and_tabs_work_with_no_script(reader, built):
    page = reader(built / PAGE, java_script_enabled=False)
    folds = {
        "A hint about": "Square the",
        "Show": "Folded away",
        "The proof": "Substitute",
        "R": "function arima",
    }
    for control, text in folds.items():
        expect(page.get_by_text(text)).to_be_hidden()
        page.locator("summary, label").get_by_text(control, exact=control != "A hint about").click()
        expect(page.get_by_text(text)).to_be_visible()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1600), ("dark", 390)])
def test_it_is_accessible_and_fits(reader, built, scheme, width):
    page = reader(built / PAGE, width=width, color_scheme=scheme)
    assert barriers(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == width
    note, text = (page.locator(part).bounding_box() for part in ("aside.margin", "article"))
    assert (note["x"] > text["x"] + text["width"]) == (width == 1600)
    expect(page.locator(".admonition.warning")).to_have_css("border-left-width", "3px")


def test_her_own_template_is_set_in_her_own_chapter(reader, built):
    card = reader(built / "chapters/17-more.html").locator(".problem")
    expect(card.get_by_role("heading")).to_contain_text("<b>Halve</b> it")
    for _ in range(2):
        given = re.search(r"Halve (\d+) <img", card.locator(".statement").inner_text())[1]
        card.get_by_label("Answer").fill(f"{given}/2")
        card.get_by_label("Answer").press("Enter")
        expect(card.get_by_role("status")).to_contain_text("Right.")
        card.get_by_role("button", name="Another like this").click()
        expect(card.get_by_role("status")).to_be_empty()


def test_only_the_page_that_uses_it_loads_more(built):
    for page, loads in [("chapters/plain.html", False), (PAGE, True)]:
        text = (built / page).read_text("utf-8")
        assert [name in text for name in ("myst.css", "sphinx-design", "design-tabs")] == [loads] * 3


@pytest.mark.usefixtures("browser")
def test_the_pdf_shows_every_fold_tab_and_picture(built, tmp_path):
    sheets = printed_book(built, tmp_path / "book.pdf")
    text = " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())
    wanted = ["Square the", "Folded away", "Substitute", "ts.", "function arima", "Gwilym", "γ"]
    assert [words for words in wanted if words not in text] == []
    assert sum(len(sheet.images) for sheet in sheets) == 3


def test_a_preview_has_its_pictures_and_citations(book, tmp_path, capfd, own_bank):
    page = preview(book / "notes/week/three.md", tmp_path, book)
    assert page == tmp_path / PAGE and "Holden-Day" in page.read_text("utf-8")
    assert (tmp_path / "_images/lake.png").is_file()
    assert "WARNING:" not in capfd.readouterr().err
