"""What the build makes of good markup, and what it says of bad."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell
from small_book import PIXEL, shows, small_book, with_slides, write

from tsbook_tools import command
from tsbook_tools.book import EXPLORER, WIDGET_VIEW, CommandError
from tsbook_tools.site.build import build, preview
from tsbook_tools.site.pages.prose import mention_pattern
from tsbook_tools.site.pdf import for_paper


def slide(**plan):
    return with_slides("$$ y $$", plan)


def test_good_markup(tmp_path):
    state = {"description": 'A "fan" of </script><b>forecasts', "phi": 0.5}
    root = small_book(
        tmp_path,
        "See (1.1), [noise](glossary.md#white-noise) and [Chapter 1](01-one.ipynb#the-mean).",
        "Not links: `(1.1)`, $(1.1)$, (0.95), (2.05), (3.1), f(1.1) and AR(1).",
        "> **Try it.** Move it.\n\nText.\n\n> **Resulting.** An ordinary quotation.",
        "The p-values of *Sections 1.1–1.2* and Figure 3, on pages 7–9, but not `Chapter 1`.",
        shows({"text/markdown": "Printed (9.9) $$x^2$$", "text/plain": "x"}),
        shows({EXPLORER: state, "image/png": PIXEL, "text/plain": "x"}),
    )
    build(tmp_path / "out", root)
    page = BeautifulSoup((tmp_path / "out/chapters/02-two.html").read_text("utf-8"), "html.parser").article
    links = [link["href"] for link in page.select("p a")]
    assert links == ["01-one.html#equation-1-1", "glossary.html#white-noise", "01-one.html#the-mean"]
    assert [box.text.strip() for box in page.select(".call-out.try-it")] == ["Try it. Move it."]
    assert len(page.select("blockquote")) == 1
    unbroken = [phrase.text for phrase in page.select(".unbroken:not(:has(.math))")]
    assert unbroken == ["Chapter 1", "p-values", "Sections 1.1–1.2", "Figure 3", "7–9"]
    assert page.select_one(".cell_output div.math math > msup").text == "x2"
    assert nbformat.reader.parse_json(page.select_one("tsbook-explorer > script").text) == state
    assert page.select_one("tsbook-explorer > img")["alt"] == state["description"]


def test_maths_in_a_heading_is_typeset_on_the_page_and_plain_in_a_tab_and_a_search(tmp_path):
    root = small_book(tmp_path)
    write(root / "chapters/02-two.ipynb", r"# The $\psi_j$ weights", r"## When $\phi < 1$")
    build(tmp_path / "out", root)
    one, two = (
        BeautifulSoup((tmp_path / f"out/chapters/{name}.html").read_text("utf-8"), "html.parser")
        for name in ("01-one", "02-two")
    )
    assert one.select_one("[rel=next] msub").text == two.select_one("h1 msub").text == "ψj"
    assert [formula.text for formula in two.select("#contents math")] == ["ψj"]
    assert two.select_one("h2 math").text == "ϕ<1"
    assert "The ψ_j weights" in two.title.text
    assert r"When \u03d5 < 1" in (tmp_path / "out/searchindex.js").read_text("utf-8")


def test_each_numbered_chapter_has_a_deck_to_which_any_page_can_link(tmp_path):
    root, out = small_book(tmp_path), tmp_path / "out"
    (root / "chapters/glossary.md").write_text(
        "# Plans\nUse [these *slides*](../slides/01-one.html#the-mean)."
    )
    (out / "slides").mkdir(parents=True)
    for old in (".buildinfo", "slides/09-gone.html"):
        (out / old).touch()
    build(out, root)
    assert sorted(deck.name for deck in (out / "slides").iterdir()) == ["01-one.html", "02-two.html"]
    plans, one, deck = (
        BeautifulSoup((out / f"{name}.html").read_text("utf-8"), "html.parser")
        for name in ("chapters/glossary", "chapters/01-one", "slides/01-one")
    )
    assert one.find("a", string="Slides")["href"] == "../slides/01-one.html"
    assert not plans.find("a", string="Slides")
    assert plans.select_one("article p a")["href"] == "../slides/01-one.html#the-mean"
    assert deck.select_one(".title-slide #the-mean") and len(deck.select(".slide")) == 1
    printed = for_paper("chapters/glossary.html", plans.article)
    assert printed.p.text == "Use these slides." and not printed.p.a
    assert "slides/" not in (out / "searchindex.js").read_text("utf-8")


def test_a_mention_is_of_an_equation_in_a_chapter_that_the_book_has():
    pattern = mention_pattern({"chapters/01-one", "chapters/15-last", "chapters/glossary"})
    assert pattern.findall("(1.2), (15.10), (5.1), (16.1), (115.1)") == ["1.2", "15.10"]
    assert mention_pattern({"chapters/glossary"}).findall("(1.2), (.5)") == []


def test_each_kind_of_bad_markup_fails_the_build_and_spares_the_old_site(tmp_path, capfd):
    faults = {
        "equation (1.3)": "As (1.3) shows.",
        "tagged 2.2 should be 2.1": "$$ x \\tag{2.2} $$",
        "give each its own block": "$$ x \\tag{2.2} \\\\ y \\tag{2.3} $$",
        r"02-two.ipynb: WARNING: bad TeX in $\fie_1$: Undefined control sequence": r"Misspelt $\fie_1$.",
        "bad TeX in $x^{2$": shows({"text/latex": "$$x^{2$$"}),
        "no-such-term": "[term](glossary.md#no-such-term)",
        "slides/03-none.html": "[slides](../slides/03-none.html)",
        "'formula 2', which is not there. The cell '$$ y $$' has formula": slide(show=["formula 2"]),
        "'figure', which is not there": slide(show=["figure"]),
        "'(1.1)', which is not there": slide(show=["(1.1)"]),
        "but this is {'shows'": slide(shows=["formula"]),
        "but this is {'show': 'formula'}": slide(show="formula"),
        "can hold no heading": slide(text="## Heading"),
        r"bad TeX in $\thetta$": slide(text=r"With $\thetta$."),
        "should open like": "**Exercise 2.1.** No kind.",
        "a cell of its own": "Text.\n\n**Exercise 2.2 (code).** Late.",
        "**Yes.** or **No.** for each": "**Quick question.**\n1. A\n2. B\n<details>\n1. **Yes.**\n</details>",
        "cannot be folded": new_markdown_cell("## Answer", metadata={"tags": ["solution"]}),
        "no stored output": new_code_cell("1 + 1"),
        "no `alt`": shows({"image/png": PIXEL}),
        "a caption and 0 pictures": shows({"text/plain": "1"}, caption="Nothing."),
    }
    (tmp_path / "out").mkdir()
    (tmp_path / "out/index.html").write_text("old")
    with pytest.raises(CommandError, match="The build failed"):
        build(tmp_path / "out", small_book(tmp_path, *faults.values()))
    warnings = capfd.readouterr().err
    assert [fault for fault in faults if fault not in warnings] == []
    assert [file.read_text() for file in (tmp_path / "out").iterdir()] == ["old"]


def test_a_chapter_saved_from_jupyterlab_can_still_be_read(tmp_path):
    saved = shows({WIDGET_VIEW: {"model_id": "1"}, EXPLORER: {"description": "A fan"}, "image/png": PIXEL})
    chapter = small_book(tmp_path, saved, new_code_cell("not_yet_run")) / "chapters/02-two.ipynb"
    notebook = nbformat.read(chapter, 4)
    notebook.metadata.widgets = {"application/vnd.jupyter.widget-state+json": {"state": {"1": {}}}}
    nbformat.write(notebook, chapter)
    build(tmp_path / "out", tmp_path, strict=False)
    page = BeautifulSoup((tmp_path / "out/chapters/02-two.html").read_text("utf-8"), "html.parser")
    assert page.select_one("tsbook-explorer > img")["alt"] == "A fan"
    assert not page.select("script[src^=http]")


def test_a_failed_build_ends_serve_before_any_server_starts(tmp_path, monkeypatch):
    (small_book(tmp_path) / "chapters/02-two.ipynb").write_text("<<<<<<< HEAD")
    monkeypatch.setattr("tsbook_tools.site.build.build", lambda out, strict: build(out, tmp_path, strict))
    monkeypatch.setattr(
        "tsbook_tools.site.local.serve.serve", lambda *_: pytest.fail("it served a failed build")
    )
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("sys.argv", ["tsbook", "serve", "--port", "0", "--folder", str(tmp_path / "work")])
    with pytest.raises(SystemExit, match="tsbook: .*02-two.ipynb cannot be read as a notebook"):
        command.main()


def test_a_preview_keeps_its_number_tolerates_a_bad_link_and_spares_other_files(tmp_path):
    draft = tmp_path / "07-likelihood.ipynb"
    write(draft, "# Draft\n[later](12-decomposition.ipynb#not-written-yet)")
    (tmp_path / ".buildinfo").touch()
    page = BeautifulSoup(preview(draft, tmp_path).read_text("utf-8"), "html.parser")
    assert page.h1.text.split() == ["7", "Draft#"]
    assert draft.exists()
    with pytest.raises(CommandError, match="not a page of the book"):
        preview(tmp_path / "index.html", tmp_path)
