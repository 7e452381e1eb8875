"""A book from whose _toc.yml some pages have been removed, and a series that a lecturer has added."""

import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from small_book import PIXEL, shows, small_book, with_slides, write

import tsbook as ts
from tsbook_tools.book import BOOK_ROOT, CommandError
from tsbook_tools.site.build import build
from tsbook_tools.site.pdf import one_page
from tsbook_tools.site.python.wheel import library_wheel

FULL = "https://example.org/book"
CONTENTS = """format: jb-book
root: chapters/glossary
parts:
- {numbered: 2, chapters: [{file: chapters/02-two}, {file: chapters/own}]}
- {numbered: 2, chapters: [{file: chapters/12-late, sections: [{file: chapters/under}]}]}
- {chapters: [{file: chapters/progress}]}
"""
GLOSSARY = """# Glossary
## Terms
### Taught
[Chapter 2](02-two.ipynb)
### Dropped
[Chapter 1](01-one.ipynb)
### Linked
Like [this](#needed-in-turn). [Chapter 1](01-one.ipynb)
### Mentioned
[Chapter 1](01-one.ipynb)
### Needed in turn
[Chapter 1](01-one.ipynb)
"""
LINKS = {
    "[*Chapter* 1](01-one.ipynb)": ("Chapter 1", "chapters/01-one.html"),
    "[it](01-one.ipynb#bartletts-p-value)": ("it", "chapters/01-one.html#bartlett-s-p-value"),
    "(1.1)": ("(1.1)", "chapters/01-one.html#equation-1-1"),
    "[Deck 1](../slides/01-one.html#3)": ("Deck 1", "slides/01-one.html#3"),
    "{doc}`01-one`": ("One", "chapters/01-one.html"),
    "{ref}`my-label`": ("Labelled", "chapters/30-last.html#my-label"),
}


def edition(root, *cells, full_book=""):
    small_book(root, *cells)
    settings = (root / "_config.yml").read_text("utf-8")
    (root / "_config.yml").write_text(settings.replace('full_book: ""', f'full_book: "{full_book}"'), "utf-8")
    (root / "_toc.yml").write_text(CONTENTS)
    write(root / "chapters/01-one.ipynb", "# One\n## Bartlett's p-value\n$$ x \\tag{1.1} $$")
    figure = shows({"image/png": PIXEL}, alt="A dot", caption="Dot.")
    write(root / "chapters/12-late.ipynb", "# Late\n## Part\n$$ x \\tag{12.1} $$", with_slides(figure))
    pages = {"glossary": GLOSSARY, "own": "# Own", "under": "# Under", "progress": "# P\n<!-- progress -->"}
    for name, text in (pages | {"30-last": "# Last\n(my-label)=\n## Labelled"}).items():
        (root / f"chapters/{name}.md").write_text(text)
    return root


@pytest.fixture(scope="module", params=["", FULL])
def built(request, tmp_path_factory):
    prose = [
        "- " + "\n- ".join(LINKS),
        with_slides("As mentioned, [x](glossary.md#linked).", {"text": "(1.1)"}),
    ]
    root = edition(tmp_path_factory.mktemp("edition"), *prose, full_book=request.param)
    build(root / "out", root, python="off")
    return root / "out", request.param


def read(site, name):
    return BeautifulSoup((site / f"{name}.html").read_text("utf-8"), "html.parser")


def texts(page, selector):
    return [" ".join(element.text.removesuffix("#").split()) for element in page.select(selector)]


def test_a_link_to_what_is_left_out_is_plain_or_leads_to_the_full_book(built):
    site, full_book = built
    printed = BeautifulSoup(one_page(site), "html.parser")
    for items in (read(site, "chapters/02-two").select("article li"), printed.select("#\\30 2-two li")):
        found = [(item.text.strip(), item.a and item.a["href"]) for item in items]
        assert found == [(words, f"{FULL}/{path}" if full_book else None) for words, path in LINKS.values()]
    words = read(site, "slides/02-two").select_one(".words")
    assert words.text.strip() == "(1.1)" and bool(words.a) == bool(full_book)


def test_a_chapter_keeps_its_number_and_one_with_none_follows_the_full_book(built):
    site, _ = built
    late, deck = read(site, "chapters/12-late"), read(site, "slides/12-late")
    assert texts(late, "h1, h2, .equation-number, .caption-number") == [
        "12 Late",
        "12.1 Part",
        "(12.1)",
        "Figure 12.1",
    ]
    assert texts(late, "#contents a")[1:5] == ["2 Two", "31 Own", "12 Late", "12.2 Under"]
    assert texts(late, ".turn .section-number") == ["31", "12.2"]
    assert texts(deck, "h1, .caption-number") == ["12 Late", "Figure 12.1"]


def test_the_slides_the_progress_page_and_the_glossary_follow(built):
    site, _ = built
    assert sorted(deck.stem for deck in (site / "slides").iterdir()) == ["02-two", "12-late", "own"]
    assert texts(read(site, "chapters/progress"), ".standings summary") == ["Chapter 2", "Chapter 12"]
    assert texts(read(site, "chapters/glossary"), "h3") == ["Taught", "Linked", "Mentioned", "Needed in turn"]


def test_a_mistake_still_fails_an_editions_build(tmp_path, capfd):
    root = edition(tmp_path, "(1.2), [a](03-none.ipynb), [b](../slides/03-none.html)")
    (root / "chapters/02-mine.md").write_text("# Mine")
    (root / "_toc.yml").write_text(CONTENTS.replace("chapters/own", "chapters/02-mine"))
    with pytest.raises(CommandError, match="The build failed"):
        build(root / "out", root, python="off")
    warnings = capfd.readouterr().err
    faults = ["equation (1.2)", "03-none.ipynb", "03-none.html", "is also chapter 2"]
    assert [fault for fault in faults if fault not in warnings] == []


@pytest.fixture
def add_series(tmp_path, monkeypatch):
    shutil.copytree(BOOK_ROOT / "data", tmp_path / "data")
    for module in ("tsbook.series.datasets", "tsbook_tools.site.python.wheel"):
        monkeypatch.setattr(sys.modules[module], "BOOK_ROOT", tmp_path)

    def add(text, step="month", origin="The town's library"):
        (tmp_path / "data/loans.csv").write_text(text, "utf-8")
        with (tmp_path / "data/catalogue.csv").open("a", encoding="utf-8") as catalogue:
            catalogue.write(f"loans,Books lent,loans,{step},books,{origin},Its report,CC BY 4.0\n")

    return add


@pytest.mark.parametrize(
    ("step", "frequency"),
    [("year", "YS"), ("quarter", "QS"), ("Month", "MS"), ("week", "W"), ("day", "B"), ("hour", "h")],
)
def test_a_series_saved_as_the_book_advises_loads_on_its_own_dates(add_series, tmp_path, step, frequency):
    dates = pd.date_range("2020", periods=30, freq=frequency)
    pd.DataFrame({"date": dates, "lent": [7.5, 9, 4] * 10}).to_csv(tmp_path / "mine.csv", index=False)
    mine = ts.read_series(tmp_path / "mine.csv")
    add_series(mine.to_csv(index_label="time", header=["value"]), step)
    assert list(ts.load("loans").items()) == list(mine.items())


def test_an_added_series_is_in_the_library_that_the_page_installs(add_series, tmp_path):
    add_series("time,value\n2020-01,3\n2020-02,4\n")
    zipfile.ZipFile(library_wheel(tmp_path)).extractall(tmp_path / "page")
    code = "import tsbook; y = tsbook.load('loans'); print(y.index[-1], y.sum(), y.attrs['origin'])"
    ran = subprocess.run([sys.executable, "-c", code], cwd=tmp_path / "page", capture_output=True, text=True)
    assert ran.stdout == "2020-02 7.0 The town's library\n", ran.stderr


@pytest.mark.parametrize(
    ("text", "origin", "message"),
    [
        ("time,value\n2020-01,3\n", "", "origin for loans"),
        ("time;value\n2020-01;3\n", "A", "loans.csv cannot be read"),
        ("time,value\n2020-01,many\n", "A", "loans.csv cannot be read.*many"),
        ("time,value\n01/02/2020,3\n", "A", "starts with its year"),
        ("time,value\n", "A", "no values"),
    ],
)
def test_a_faulty_series_stops_the_build(add_series, tmp_path, text, origin, message):
    add_series(text, origin=origin)
    with pytest.raises(CommandError, match=message):
        build(tmp_path / "out", small_book(tmp_path))
