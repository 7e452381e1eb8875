"""The links between the book, the reference and the source are true, and they land."""

import copy
import html
import re
import shutil
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from tsbook_tools.book import BOOK_ROOT, CommandError, pages, read_notebook
from tsbook_tools.site.build import build
from tsbook_tools.site.pdf import for_paper
from tsbook_tools.site.reference.entries import entries, reference
from tsbook_tools.site.reference.library import (
    CITATION,
    Citation,
    citations,
    definitions,
    named,
    sources,
    taught_in,
)

APPENDIX = BOOK_ROOT / "chapters/reading-the-library.md"


@cache
def book():
    """The name and the equations of each section, read from the sources with no help from the build."""
    found = []
    for page in pages():
        cells = read_notebook(page).cells if page.suffix == ".ipynb" else []
        text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown") or page.read_text(
            "utf-8"
        )
        opening, *parts = re.split(r"(?m)^## ", re.sub(r"(?ms)^```.*?^```", "", text))
        if chapter := re.match(r"\d+", page.name):
            tags = (re.findall(r"\\tag\{(.*?)\}", part) for part in parts)
            found += [(f"{int(chapter[0])}.{count}", some) for count, some in enumerate(tags, 1)]
        else:
            found += [(part.partition("\n")[0].removeprefix("# "), []) for part in (opening, *parts)]
    return found


def faults(docstring):
    counts, equations = Counter(name for name, _ in book()), dict(book())
    for section, numbers in citations(docstring):
        if counts[section] != 1:
            yield f"{counts[section]} sections are called {section}"
        yield from (f"{section} has no ({n})" for n in numbers if n not in equations.get(section, []))
    yield from re.findall(r"(?i)\b(?:sections?|equations?)\s+\(?\d+\.\d+", CITATION.sub("", docstring))


def test_each_cited_section_exists_and_holds_the_equations_cited_with_it():
    assert [(key, fault) for key, found in definitions().items() for fault in faults(found.docstring)] == []


@pytest.mark.parametrize(
    "docstring",
    ["Section 6.40.", "Section 6.3, equation (6.5).", "As in section 6.4", 'See "No such" in the book.'],
)
def test_a_false_or_misspelt_citation_is_noticed(docstring):
    assert list(faults(docstring))


def test_every_entry_has_its_code_and_a_section():
    headings = [block.partition(" ")[2].strip("`") for block in reference() if block.startswith("###")]
    assert sorted(headings) == sorted(entries())
    assert [name for name, definition in entries().items() if not taught_in(definition)] == []


def test_a_section_that_leads_to_an_algorithm_also_leads_to_the_reference():
    def cited(some):
        return {place.section for found in some for place in citations(found.docstring)}

    algorithms = [found for found in definitions().values() if found.name]
    assert cited(algorithms) <= cited(entries().values())


def test_every_estimator_cites_its_section():
    estimators = [file for file in sources() if re.fullmatch(r"models/arima/estimators/[a-z]\w*\.py", file)]
    estimators = [
        file for file in estimators if Path(file).stem not in ("methods", "preliminary", "large_sample")
    ]
    citing = {found.file for found in definitions().values() if citations(found.docstring)}
    assert len(estimators) >= 7 and set(estimators) <= citing


NUMBERS = st.lists(st.builds("{}.{}".format, st.integers(1, 20), st.integers(1, 20)), max_size=3)


@given(NUMBERS.filter(bool), NUMBERS, st.sampled_from([" ", "\n    "]))
def test_a_citation_is_read_however_it_is_wrapped(sections, equations, space):
    def listed(noun, items):
        return f"{noun}s {', '.join(items[:-1])} and {items[-1]}" if items[1:] else f"{noun} {items[0]}"

    tail = f", {listed('equation', [f'({number})' for number in equations])}" if equations else ""
    found = citations(f"Half is 0.5. {listed('Section', sections)}{tail}.".replace(" ", space))
    assert found == [*map(Citation, sections[:-1]), Citation(sections[-1], tuple(equations))]


@cache
def page_at(site, path):
    return BeautifulSoup((site / path).read_text("utf-8"), "html.parser")


def test_each_file_is_shown_to_the_letter(site):
    for file, text in sources().items():
        page = (site / "_code" / file).with_suffix(".html").read_text("utf-8")
        shown = re.sub(
            r'<a class="entry".*?</a>|<[^>]*>', "", page.partition("<pre>")[2].partition("</pre>")[0]
        )
        assert html.unescape(shown) == text, file


def test_a_method_is_linked_both_ways(site):
    section = page_at(site, "chapters/02-arma-models.html").find(id="partial-autocorrelation")
    links = {link["href"] for link in section.select(".code-links a")}
    (recursion,) = named("recursions.py:durbin_levinson")
    code = f"_code/{recursion.file.removesuffix('.py')}.html"
    assert {f"../{code}#def-durbin_levinson", "reference.html#ts.durbin_levinson", "#equation-2-14"} <= links
    definition = page_at(site, code).find(id="def-durbin_levinson")
    assert definition.text.startswith("def durbin_levinson(") and "def innovations" not in definition.text
    chapter = "../../chapters/02-arma-models.html"
    assert [link["href"] for link in definition.select(".sd a")] == [
        f"{chapter}#partial-autocorrelation",
        f"{chapter}#equation-2-14",
    ]
    entry = page_at(site, "chapters/reference.html").find(id="ts.durbin_levinson")
    words = [link.text for link in entry.select(".code-links a")]
    assert words == ["Code", "2.5 Partial autocorrelation", "(2.14)"]


def test_a_sections_line_tells_namesakes_apart_and_has_no_hidden_class(site):
    page = page_at(site, "chapters/02-arma-models.html")
    items = [item.text for item in page.select("#partial-autocorrelation .code-links > span")]
    assert "durbin_levinson for (2.14) in theory/recursions.py" in items
    assert "ts.durbin_levinson for (2.14) [reference]" in items
    names = [name.text for name in page.select("#mixed-models .code-links code")]
    assert "ts.ARIMA" in names and "CommonFactors" not in names


def test_the_practice_entries_lead_a_writer_and_a_student_to_different_pages():
    for name, page in {"pick": "Writing your own problems", "check": "Your progress"}.items():
        assert taught_in(entries()[f"ts.practice.{name}"]) == [Citation(page)]


def test_names_that_differ_only_in_case_have_their_own_entries(site):
    page = page_at(site, "chapters/reference.html")
    for name in ("ts.fit", "ts.Fit", "ts.garch", "ts.GARCH"):
        assert page.find(id=page.find("a", string=name)["href"][1:]).h3.code.text == name


def test_a_call_leads_to_its_definition_if_the_library_has_it(site):
    page = page_at(site, "_code/models/arima/estimators/hannan_rissanen.html")
    assert page.find("a", string="yule_walker")["href"] == "yule_walker.html#def-yule_walker"
    assert not page.find("a", string=["lstsq", "long_phi"])


def test_a_published_page_of_source_that_has_moved_leads_on(site):
    for old, new in [
        ("fitting/estimators/burg", "models/arima/estimators/burg"),
        ("fitting/stand_in", "index"),
    ]:
        file = site / f"_code/{old}.html"
        assert (file.parent / page_at(site, file).a["href"]).resolve() == site / f"_code/{new}.html"


def test_the_source_is_in_neither_the_search_nor_the_pdf(site):
    index = (site / "searchindex.js").read_text("utf-8")
    assert "_code/" not in index and "overwrite_ab" not in index and "lapack" in index.lower()
    for name in ("reference", "reading-the-library", "02-arma-models"):
        article = copy.copy(page_at(site, f"chapters/{name}.html").article)
        assert "_code/" in str(article) and "_code" not in str(for_paper(f"chapters/{name}.html", article))


def test_an_excerpt_is_the_code_as_it_stands(site):
    excerpts = [
        block.text for block in page_at(site, "chapters/reading-the-library.html").select(".excerpt pre")
    ]
    assert len(excerpts) == APPENDIX.read_text("utf-8").count("{excerpt}")
    assert excerpts[0].startswith("def burg(") and excerpts[0] in sources()[named("burg")[0].file]


def test_an_excerpt_or_a_link_that_has_lost_its_code_fails_the_build(tmp_path, capfd):
    shutil.copy(BOOK_ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: page.md")
    text = "# Page\n{source}`no_such` {source}`innovations`\n```{excerpt} burg\n:from: absent\n```"
    (tmp_path / "page.md").write_text(text)
    with pytest.raises(CommandError):
        build(tmp_path / "out", tmp_path, python="off")
    warnings = capfd.readouterr().err
    for fault in ("no_such is not in the library", "theory/recursions.py:innovations", "burg has 'absent'"):
        assert fault in warnings
