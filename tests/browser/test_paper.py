"""Where the pages of the PDF and of an exam end, and that a sheet fits a phone."""

import io
import re
import shutil

import numpy as np
import pytest
from bs4 import BeautifulSoup
from jinja2 import Template
from pypdf import PdfReader

import tsbook as ts
from tsbook_tools.command import parser
from tsbook_tools.site.pdf import TEMPLATE, for_paper

REST = "<p>More.</p>" * 9


def table(*cells):
    rows = "".join(f"<tr><td>{cell}</td></tr>" for cell in cells)
    return f'<table class="docutils">{rows}</table>'


TOGETHER = {
    "code and its output": (
        '<div class="cell"><div class="cell_input"><pre>first\n2\n3\n4\n5\n6</pre></div>'
        f'<div class="cell_output"><div class="output"><pre>last</pre></div></div></div>{REST}'
    ),
    "a short table": table("first", *range(5), "last") + REST,
    "a table and its title": f'<div class="text_html"><p>first</p>{table("last", *range(8))}</div>{REST}',
    "a colon and what it announces": f"<p>first:</p><pre>last</pre>{REST}",
    "the end of a chapter": f"<p>first</p>{'<p>More.</p>' * 4}<p>last</p>",
}


@pytest.fixture
def on_paper(reader, tmp_path):
    def laid_out(*chapters):
        shutil.copytree(TEMPLATE.parent / "static", tmp_path / "_static")
        articles = [
            for_paper(f"{number}.html", BeautifulSoup(f"<article>{text}</article>", "html.parser").article)
            for number, text in enumerate(chapters)
        ]
        sheets = [f"../_static/{name}.css" for name in ("frame", "text", "cells")]
        whole = tmp_path / "chapters" / "print.html"
        whole.parent.mkdir()
        whole.write_text(Template(TEMPLATE.read_text("utf-8")).render(articles=articles, sheets=sheets))
        page = reader(whole)
        page.emulate_media(media="print")
        page.evaluate("fitToPaper().then(keepTogether)")
        return page

    return laid_out


@pytest.mark.parametrize(("output", "printed"), [("stream", "code output"), ("text_html", "output")])
def test_folded_code_is_printed_only_above_its_printed_lines(output, printed):
    code = '<details class="hide"><summary>Show</summary><div class="cell_input">code</div></details>'
    page = f'<article>{code}<div class="cell_output"><div class="{output}">output</div></div></article>'
    assert for_paper("page.html", BeautifulSoup(page, "html.parser").article).get_text(" ") == printed


@pytest.mark.parametrize("passage", TOGETHER.values(), ids=TOGETHER)
def test_a_page_does_not_end_inside(on_paper, passage):
    page = on_paper(*(f'<div style="height: {used}mm">Top</div>{passage}' for used in range(180, 250, 5)))
    sheets = [
        sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    ]
    opens, closes = ([word in text for text in sheets] for word in ("rst", "last"))  # "fi" is a ligature
    assert opens == closes and sum(opens) == 14


def test_the_reference_keeps_its_own_style(on_paper):
    page = on_paper('<section id="the-tsbook-reference"><h3>ts.fit</h3></section>')
    assert page.locator("h3").evaluate("heading => getComputedStyle(heading).borderTopStyle") == "solid"


def tsbook(*words):
    options = parser().parse_args(list(map(str, words)))
    options.run(options)


def test_a_sheets_tables_show_every_column_on_a_phone(reader, tmp_path):
    with_tables = [name for name in ts.practice.names() if "| :--" in ts.practice.problem(name).statement]
    tsbook("sheet", "--problems", *with_tables, "--copies", 1, "--out", tmp_path)
    tables = reader(tmp_path / "handout/sheets/001-Sheet-1.html", width=320).locator("table")
    hidden = tables.evaluate_all("tables => tables.map((table) => table.scrollWidth - table.clientWidth)")
    assert len(hidden) >= len(with_tables) > 20 and not any(hidden)


@pytest.mark.slow
def test_each_long_question_of_an_exam_starts_a_page_and_takes_two_at_most(reader, tmp_path):
    long = [name for name in ts.practice.names() if ts.practice.problem(name).derivations]
    tsbook("exam", "--problems", *long, "--versions", 1, "--out", tmp_path)
    page = reader(tmp_path / "private-do-not-share/paper-A.html", width=660)
    page.emulate_media(media="print")
    assert not page.locator("div.math").evaluate_all(
        "all => all.filter((m) => m.scrollWidth > m.clientWidth + 1)"
    )
    sheets = [sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf(format="Letter"))).pages]
    starts = [place for place, text in enumerate(sheets) if re.search(r"Question\s+\d|Formulas\n", text)]
    assert len(starts) == len(long) + 1 and max(np.diff(starts)) <= 2
