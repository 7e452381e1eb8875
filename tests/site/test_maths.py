"""Maths as the build typesets it."""

import re
import subprocess
import sys

import pytest
from bs4 import BeautifulSoup

from tsbook_tools.site.maths.mathjax import Formula, MathJax
from tsbook_tools.site.maths.typeset import has_bare_rows, typeset_page


@pytest.fixture(scope="module")
def mathjax():
    with MathJax({"tex": {"packages": {"[-]": ["noundefined"]}, "macros": {"E": r"\mathbb{E}"}}}) as engine:
        yield engine


def typeset(mathjax, body, name="chapters/page.html"):
    return BeautifulSoup(typeset_page(f"<head></head>{body}", name, mathjax), "html.parser")


def test_a_screen_reader_gets_mathml_and_not_the_glyphs(mathjax):
    page = typeset(mathjax, r'<span class="math">\(\phi_1 &lt; \E\)</span>')
    assert page.select_one("mjx-math")["aria-hidden"] == "true"
    assert [(part.name, part.text) for part in page.select("math > *")] == [
        ("msub", "ϕ1"),
        ("mo", "<"),
        ("mrow", "E"),
    ]


def test_each_page_has_the_styles_of_all_its_glyphs_and_finds_the_fonts(mathjax):
    for name, fonts in [("chapters/one.html", '"../_static/mathjax/'), ("two.html", '"_static/mathjax/')]:
        page = typeset(mathjax, r'<div class="output math">$$\sum_j \boldsymbol\psi_j^2$$</div>', name)
        assert page.select_one("mjx-container")["display"] == "true"
        glyphs = [".".join(glyph["class"]) for glyph in page.select("mjx-c")]
        assert len(glyphs) == 5 and all(f"mjx-c.{glyph}::before" in page.head.style.text for glyph in glyphs)
        assert f"url({fonts}" in page.head.style.text


def test_a_macro_lasts_for_its_page_and_can_be_redefined(mathjax):
    lines = [r"\newcommand{\a}{x}", r"\a", r"\renewcommand{\a}{y}", r"\a"]
    results, _ = mathjax.typeset([Formula(tex, False) for tex in lines], "")
    assert [result.text for result in results] == ["", "x", "", "y"]
    (later,), _ = mathjax.typeset([Formula(r"\a", False)], "")
    assert later.error == r"Undefined control sequence \a"


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\frac{1}{2}", "1/2"),
        (r"\frac{\theta}{1+\theta^2}", "θ/(1+θ^2)"),
        (r"\hat y_{n+h} = \sqrt{12}", "y\u0302_(n+h) = √12"),
        (r"\operatorname{Var}(x_t^2)", "Var(x_t^2)"),
    ],
)
def test_a_formula_as_plain_text_keeps_its_meaning(mathjax, tex, text):
    assert mathjax.typeset([Formula(tex, False)], "")[0][0].text == text


def test_the_width_is_in_ems(mathjax):
    page = typeset(mathjax, r'<div class="math">\[\hspace{20em} 12\]</div>')  # a digit is half an em wide
    assert page.div["style"] == "--width: 21.00"


def test_a_formula_stays_on_the_line_of_its_brackets_and_comma(mathjax):
    page = typeset(
        mathjax, r'An AR(<span class="math">\(p\)</span>), or <span class="math">\(q\)</span> more'
    )
    assert [part.text for part in page.select(".unbroken")] == ["AR(p),"]
    assert page.get_text().strip() == "An AR(p), or q more"


def test_a_formula_stays_on_the_line_of_a_word_that_runs_into_it(mathjax):
    page = typeset(
        mathjax, r'An ARIMA<span class="math">\((p)\)</span> or' + '\n<span class="math">$q$</span>'
    )
    assert [part.text for part in page.select(".unbroken")] == ["ARIMA(p)"]


def test_only_maths_is_touched_and_only_once(mathjax):
    others = r"""<p>$5 or $6, \(x\)</p><p class="maths">$x$</p><span class="aftermath">$x$</span>
        <script>'<span class="math">$x$</span>'</script><!-- <div class="math">$$x$$</div> -->"""
    assert typeset_page(others, "page.html", mathjax) == others
    once = typeset_page(
        rf'<head></head><span class="math">\(\text{{&lt;b&gt;}}\)</span>{others}', "a", mathjax
    )
    assert typeset_page(once, "a", mathjax) == once and once.endswith(others)
    assert not re.search("<b>", once)


def test_rows_are_bare_only_outside_every_group():
    assert has_bare_rows(r"a &= \{ b \\ c &= d")
    assert not has_bare_rows(r"A = \begin{pmatrix} a \\ b \end{pmatrix} \sum_{\substack{i \\ j}}")


def test_the_first_engine_of_a_process_closes_without_a_crash():
    script = "from tsbook_tools.site.maths.mathjax import MathJax\nwith MathJax({}): pass"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
