"""What a cell's metadata puts on a slide. test_build.py has the metadata that fails a build."""

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_output
from small_book import PIXEL, shows, small_book, with_slides

from tsbook_tools.site.build import build

PROSE = r"""Opening words.

> **Result.** Inside:
>
> $$ q \tag{2.1} $$

$$ a $$

Between the formulas, $\phi$.

## Second part

Leading in.

$$ b \tag{2.2} $$

| Head |
|---|
| Cell |

- Item

Closing words."""
QUESTION = (
    "**Quick question.** Which?\n\n1. Up\n\n<details><summary>A</summary>\n\n1. **Yes.** So.\n\n</details>"
)


def picture(caption):
    cell = shows({"image/png": PIXEL}, alt="A dot", caption=caption)
    cell.outputs.insert(0, new_output("stream", name="stdout", text="0.57 <b>"))
    return cell


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = small_book(
        tmp_path_factory.mktemp("book"),
        with_slides(
            PROSE,
            {"title": "Boxed", "show": ["call-out"]},
            {"title": "Bare", "text": "Only *here*: see (1.1) and $z$.", "show": ["formula"]},
            {"title": "1. Words & $w$", "text": "Nothing shown."},
            {"show": ["formula 2"]},
            {"title": "Two", "show": ["list", "table"]},
        ),
        "## No slides\n\nPassed over.\n\n## Pictures",
        with_slides(picture("First caption.")),
        with_slides(
            picture("Second caption."),
            {"title": "Captioned", "text": "Own words.", "show": ["figure"]},
            {"title": "Printed", "show": ["code", "output", "(2.1)"]},
        ),
        new_markdown_cell("$$ s $$", metadata={"slideshow": {"slide_type": "skip", "slides": [{}]}}),
        with_slides(QUESTION, {"title": "Asked", "show": ["question"]}),
        new_markdown_cell("Begun.", metadata={"tags": ["solution"]}),
        with_slides(new_markdown_cell("$$ t $$", metadata={"tags": ["solution"]})),
    )
    build(root / "out", root, python="off")
    return root / "out"


@pytest.fixture(scope="module")
def slides(built):
    return BeautifulSoup((built / "slides/02-two.html").read_text("utf-8"), "html.parser").select(".slide")


def words(element):
    return " ".join(element.text.split())


def test_each_slide_has_its_title_its_text_and_what_it_names(slides):
    assert [(words(slide.h2), words(slide.select_one(".content"))) for slide in slides[1:]] == [
        ("Boxed", "Result. Inside: q(2.1)"),
        ("Bare", "Only here: see (1.1) and z. a"),
        ("1. Words & w", "Nothing shown."),
        ("2.1 Second part", "b(2.2)"),
        ("Two", "Item Head Cell"),
        ("2.3 Pictures", "Figure 2.1 First caption."),
        ("Captioned", "Own words."),
        ("Printed", "draw() 0.57 <b> q(2.1)"),
        ("Asked", "Quick question. Which? Up A Yes. So."),
        ("2.3 Pictures", "t"),
    ]


def test_the_notes_are_the_prose_round_what_is_shown(slides):
    notes = [words(slide.aside) for slide in slides[1:]]
    assert notes[:2] == ["Opening words.", "Between the formulas, ϕ."]
    assert notes[3:7] == ["Leading in.", "Closing words.", "", "Figure 2.2 Second caption. s"]
    assert "Yes. So." in notes[8]
    assert slides[2].aside.math and not slides[2].aside.find("mjx-container")


def test_links_pictures_and_the_address_of_each_section_lead_somewhere(slides, built):
    assert slides[2].select_one(".words a")["href"] == "../chapters/01-one.html#equation-1-1"
    assert (built / "slides" / slides[7].img["src"]).is_file()
    anchors = {anchor["id"]: number for number, slide in enumerate(slides) for anchor in slide.select("[id]")}
    assert anchors == {"second-part": 3, "no-slides": 6, "pictures": 6}
    assert [(words(link), link["href"]) for link in slides[0].select(".outline a")] == [
        ("2.1 Second part", "#/4"),
        ("2.3 Pictures", "#/7"),
    ]


def test_the_chapter_and_the_search_show_no_trace_of_the_slides(built):
    page, index = ((built / name).read_text("utf-8") for name in ("chapters/02-two.html", "searchindex.js"))
    assert "Closing words" in page and "Closing words" in index
    assert not [trace for trace in ("Own words", "Boxed", "plan", "with-slides") if trace in page + index]
    assert page.count('<details class="solution"') == 1 and page.count("<div") == page.count("</div")
