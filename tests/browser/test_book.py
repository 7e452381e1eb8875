"""The whole book: every page as built, its live cells, and the PDF."""

import gzip
import re
from collections import Counter
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urldefrag, urljoin, urlsplit
from urllib.request import url2pathname

import pytest
from browser.pages import barriers, faults_of
from browser.processes import printed_book
from browser.waiting import expect

from tsbook_tools.book import notebooks, pages, read_notebook

RAW_MARKUP = re.compile(r".{0,30}(?:\$\$|\$\\|\\[a-z]{3,}|\*\*\w|\]\(|```).{0,30}")
PROSE = """() => {
  const copy = document.querySelector("article").cloneNode(true);
  copy.querySelectorAll("pre, code, script, style, mjx-container").forEach(part => part.remove());
  return copy.textContent;
}"""


@cache
def packed_size(file):
    return len(gzip.compress(file.read_bytes(), 6))


def on_disk(url):
    return Path(url2pathname(urlsplit(url).path))


@pytest.mark.parametrize("source", pages(), ids=lambda page: page.stem)
def test_a_page_is_typeset_light_accessible_and_fits_a_phone(reader, site, source):
    page = reader("about:blank", width=390)  # a new profile, which has nothing in its cache
    loaded = set()
    page.on("request", lambda request: loaded.add(request.url))
    page.goto((site / "chapters" / f"{source.stem}.html").as_uri())
    page.evaluate("document.fonts.ready")
    assert page.locator("mjx-merror").evaluate_all("all => all.map(error => error.dataset.mjxError)") == []
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    files = [on_disk(url) for url in loaded if url.startswith("file:")]
    assert sum(map(packed_size, files)) < 2_500_000
    assert not [file for file in files if {"thebe", "live", "tex-chtml.js"} & set(file.parts)]
    assert source.suffix != ".ipynb" or not [file for file in files if re.search("myst|design", file.name)]
    page.evaluate("document.querySelectorAll('details').forEach(folded => folded.open = true)")
    assert RAW_MARKUP.findall(page.evaluate(PROSE)) == []
    page.wait_for_function("document.documentElement.scrollWidth <= 390", timeout=5000)
    page.evaluate("() => new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn, 50)))")
    assert barriers(page) == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_theme_is_accessible_on_a_desktop(reader, sample_site, scheme):
    page = reader(sample_site / "chapters/04-forecasting-arma.html", color_scheme=scheme)
    for control in page.locator(".choices button, summary:visible").all():
        control.click()
    assert barriers(page) == []
    page.goto((sample_site / "search.html").as_uri() + "?q=forecast")
    expect(page.locator("ul.search li").first).to_be_visible()
    assert barriers(page) == []


def test_the_audit_sees_a_missing_alt_and_one_faint_line_among_many(reader, tmp_path):
    lines = "<p>Clear words</p>" * 9 + '<div style="background: #333"><p>Faint words</p></div><img src="a">'
    (tmp_path / "page.html").write_text(f'<html lang="en"><title>Faults</title><main>{lines}</main>')
    assert barriers(reader(tmp_path / "page.html")) == [
        ["color-contrast", ["<p>Faint words</p>"]],
        ["image-alt", ['<img src="a">']],
    ]


def test_a_script_error_and_an_outside_request_are_noticed(browser):
    with browser.new_context() as context:
        faults, page = faults_of(context), context.new_page()
        page.set_content('<img src="http://outside.invalid/a.png"><script>throw Error("mind")</script>')
        page.wait_for_function("document.images[0].complete")
    assert sorted(faults) == ["outside request: http://outside.invalid/a.png", "script error: mind"]


class Links(HTMLParser):
    """The ids of a page and the addresses in it, read with no tree, which would take most of the time."""

    def __init__(self, file):
        super().__init__()
        self.ids, self.addresses = Counter(), set()
        self.feed(file.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.ids.update(value for name, value in attributes if name == "id")
        self.addresses.update(value for name, value in attributes if name in ("href", "src"))


def test_every_link_within_the_site_is_relative_and_leads_to_one_place(site):
    built = {file: Links(file) for file in [*site.glob("chapters/*.html"), *site.glob("_code/**/*.html")]}
    assert len(built) > 100 and all(page.addresses for page in built.values())
    for file, page in built.items():
        assert [name for name, count in page.ids.items() if count > 1] == [], file.name
        for address in page.addresses:
            assert address, file.name
            url, anchor = urldefrag(urljoin(file.as_uri(), address))
            if url.startswith("file:"):
                target = on_disk(url)
                assert target in built or (target.is_file() and target.is_relative_to(site)), (file.name, url)
                assert not anchor or unquote(anchor) in built[target].ids, (file.name, url, anchor)


def test_a_search_leads_to_the_section_the_equation_or_the_entry(reader, site):
    page = reader(site / "chapters/welcome.html")

    def found(query):
        page.goto((site / "search.html").as_uri() + f"?q={query}")
        expect(page.locator(".search-summary")).not_to_be_empty()
        return page.locator("ul.search a").evaluate_all("links => links.map(a => a.href.split('/').pop())")

    page.get_by_role("searchbox").fill("Ljung-Box")
    page.keyboard.press("Enter")
    page.locator("ul.search").get_by_role("link", name="Box-Pierce and Ljung-Box").click()
    expect(page.locator("#box-pierce-and-ljung-box > :is(h2, h3)")).to_be_in_viewport()
    assert found("ts.fit")[0] == "reference.html#ts.fit"
    chapter = "04-forecasting-arma.html"
    assert found("4.7")[0] == f"{chapter}#moving-averages-forget-completely"
    assert f"{chapter}#equation-4-7" in found("4.7")[:4]
    assert found("equation (4.7)")[0] == f"{chapter}#equation-4-7"
    assert found("zzzz") == found("(*[") == []
    assert "08-diagnostics.html#box-pierce-and-ljung-box" in found("ljung box")[:2]
    assert found("exercise 2.7")[0] == "02-arma-models.html#exercise-2-7"


def test_each_link_from_the_glossary_to_a_chapter_names_a_section(site):
    article = (site / "chapters/glossary.html").read_text("utf-8").partition("<article>")[2]
    links = re.findall(r'href="(\d\d-[^"]*)"', article.partition("</article>")[0])
    assert len(links) > 80 and [link for link in links if "#" not in link] == []


def test_each_page_counts_its_figures_from_one(site):
    counts = [
        re.findall(r'"caption-number">Figure (?:\d+\.)?(\d+)', file.read_text("utf-8"))
        for file in site.glob("chapters/*.html")
    ]
    assert sum(map(bool, counts)) > 12
    assert all(list(map(int, found)) == list(range(1, len(found) + 1)) for found in counts)


def test_the_site_opens_on_the_welcome_page_and_offers_each_notebook(reader, site):
    page = reader(site / "index.html")
    page.wait_for_url("**/chapters/welcome.html")
    expect(page.get_by_role("link", name="Download notebook")).to_have_attribute(
        "href", "../_sources/chapters/welcome.ipynb"
    )
    for notebook in notebooks():
        first, *rest = read_notebook(site / "_sources/chapters" / notebook.name).cells
        assert first.id == "install-tsbook" and rest == read_notebook(notebook).cells


@pytest.mark.usefixtures("browser")
def test_the_pdf_has_typeset_maths_pictures_solutions_and_true_page_numbers(sample_site, tmp_path):
    sheets = printed_book(sample_site, tmp_path / "book.pdf")
    texts = [" ".join(sheet.extract_text().split()) for sheet in sheets]
    start = max(number for number, text in enumerate(texts, 1) if "A sample chapter" in text)
    assert f"A sample chapter {start}" in " ".join(texts[: start - 1])
    assert "Square the coe" in " ".join(texts) and "That needs" in " ".join(texts)
    assert "\\phi" not in " ".join(texts) and "ϕ" in " ".join(texts)
    assert sum(len(sheet.images) for sheet in sheets) == 2
