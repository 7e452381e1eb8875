import html
import random
import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

import tsbook as ts
from tsbook.practice.bank import read_the_books
from tsbook_tools.book import CommandError
from tsbook_tools.classroom.exam import choose_for_exam, for_exam
from tsbook_tools.classroom.exam_aids import book_equations, statistical_tables


def read(name):
    return BeautifulSoup(Path("final/private-do-not-share", name).read_text("utf-8"), "html.parser")


def margin(page, where):
    return [
        float(mark.text.strip("[]")) for mark in page.select(where) if re.fullmatch(r"[\d.[\]]+", mark.text)
    ]


def test_each_version_has_the_same_marks_and_a_scheme_that_adds_up(tsbook):
    said = tsbook(
        "exam --chapters 1-9 --marks 60 --versions 3 --out final --problems check-the-residuals-in-full"
    )
    problems = [ts.practice.problem(name) for name in re.findall(r"(?m)^ *\d+\. (\S+)", said)]
    papers = [read(f"paper-{version}.html") for version in "ABC"]
    assert len({paper.select("section")[len(problems) - 1].text for paper in papers}) == 3
    for version, paper in zip("ABC", papers, strict=True):
        scheme = read(f"scheme-{version}.html")
        assert margin(paper, ".part > .row > b") == margin(scheme, ".part > .row > b")
        assert sum(margin(paper, ".part > .row > b")) == sum(margin(scheme, ".steps b")) == 60
        assert not paper.select("pre") and "Answer:" not in paper.text and "Answer:" in scheme.text
        questions = "".join(section.text for section in paper.select("section:not(.appendix)"))
        assert not [p.title for p in problems if p.title in questions or p.title not in scheme.text]
        # The sheet has every equation that the scheme relies on.
        working = re.sub(r"(?s)\\[(\[].*?\\[)\]]", "", "".join(s.text for s in scheme.select(".steps")))
        assert set(re.findall(r"\(\d+\.\d+\)", working)) <= {
            n.text for n in paper.select(".formulas .row > span")
        }
        assert "chi-squared distribution" in paper.text


def test_any_total_is_met_from_problems_that_need_only_paper(tsbook):
    rng, every = random.Random(0), sorted({ts.practice.problem(name).chapter for name in ts.practice.names()})
    for _ in range(12):
        chapters, derivations = rng.sample(every, rng.randint(2, 5)), rng.random() < 0.5
        total = rng.randint(8, 11) * len(chapters)
        problems = list(map(ts.practice.problem, choose_for_exam(chapters, [], total, derivations)))
        assert sum(for_exam(problem, derivations).marks for problem in problems) == total
        assert {problem.chapter for problem in problems} == set(chapters)
        assert not [p.name for p in problems if "computer" in p.needs or "`" in p.statement]


def test_derivations_may_be_left_out(tsbook):
    assert "10 marks" in tsbook("exam --problems forecast-an-arma-in-full --out final")
    assert "derive" in read("paper-A.html").text and "distribution" not in read("paper-A.html").text
    assert "7 marks" in tsbook("exam --problems forecast-an-arma-in-full --no-derivations --out resit")


def test_the_list_says_which_problems_need_a_computer(tsbook):
    lines = {line.split()[0]: line for line in tsbook("exam --list").splitlines()}
    for name, needs in {
        "forecast-your-own-series": 1,
        "find-a-ljung-box-p-value": 1,
        "forecast-an-ar1": 0,
    }.items():
        assert lines[name].count("needs a computer") == needs


def test_the_equations_are_the_books_and_the_tables_are_the_printed_ones():
    equations = {equation.number: equation for equation in book_equations()}
    assert equations["4.2"].tex.replace(" ", "") == r"\haty_{n+h}=\mu+\phi^h(y_n-\mu)"
    assert not [e for e in equations.values() if re.search(r"\\tag|\$|(?m:^>)", e.tex) or not e.caption]
    assert set(read_the_books()["captions"].CAPTIONS) <= set(equations)
    tables = html.unescape(statistical_tables(["normal", "chi-squared"]))
    rows = [row.get_text(" ") for row in BeautifulSoup(tables, "html.parser").select("tr")]
    assert "10 3.247 3.940 15.987 18.307 20.483 23.209" in rows
    assert [row.split()[7] for row in rows if row.startswith("1.9 ")] == ["0.9750"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--chapters 4 --marks 100 --out final", "from 1 to 19"),
        ("--problems forecast-your-own-series --out final", "needs a computer"),
        ("--problems forecast-an-ar1 --marks 1 --out final", "cannot make exactly 1"),
        ("--problems forecast-an-ar1 --versions 27 --out final", "26 versions"),
        ("--chapters 4", "--out final"),
    ],
)
def test_a_bad_request_is_explained_and_writes_nothing(tsbook, options, message):
    with pytest.raises(CommandError, match=message):
        tsbook(f"exam {options}")
    assert not Path("final").exists()
