"""What an exam paper ends with: a formula sheet from the book's own equations, and statistical tables."""

import itertools
import json
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from scipy import special

from tsbook.practice.bank import names, read_the_books
from tsbook.practice.problems import Problem
from tsbook_tools.book import BOOK_ROOT, notebooks
from tsbook_tools.classroom.choosing import example, kept_from_exam
from tsbook_tools.classroom.pages import as_html, html_table

_HEADING_OR_DISPLAY = re.compile(r"^## ([^\n]*)|\$\$(.*?)\$\$", re.MULTILINE | re.DOTALL)
_TAG = re.compile(r"\\tag\{(\d+\.\d+)\}")
UPPER_TAILS = (0.975, 0.95, 0.1, 0.05, 0.025, 0.01)


class Equation(NamedTuple):
    number: str
    caption: str
    tex: str


def book_equations() -> Iterator[Equation]:
    """Each numbered equation, in order, with its caption, or else the heading that it stands under."""
    captions = read_the_books()["captions"].CAPTIONS
    # A problem may cite a chapter that a shortened book leaves out.
    for file in sorted({*notebooks(), *BOOK_ROOT.glob("chapters/*.ipynb")}):
        cells, section = json.loads(file.read_text("utf-8"))["cells"], ""
        prose = "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
        for heading, tex in _HEADING_OR_DISPLAY.findall(re.sub(r"(?m)^> ?", "", prose)):
            section = heading or section
            if tag := _TAG.search(tex):
                # Its number goes in the margin, and the full stop belonged to a sentence.
                bare = re.sub(r"[.,]\s*(?=(\\end\{\w+\})?$)", "", tex.replace(tag[0], "").strip())
                yield Equation(tag[1], captions.get(tag[1], section), bare)


def formula_sheet(problems: Sequence[Problem]) -> str:
    """What the working cites, of every problem that could have been set. So it says nothing of which were."""
    others = [
        example(name) for chapter in {problem.chapter for problem in problems} for name in names(chapter)
    ]
    texts = [p.question + p.hint + p.solution for p in [*problems, *others] if not kept_from_exam(p)]
    cited = set(re.findall(r"\((\d+\.\d+)\)", " ".join(re.sub(r"\$+[^$]*\$+", "", text) for text in texts)))
    wanted = [equation for equation in book_equations() if equation.number in cited]
    groups = []
    for caption, equations in itertools.groupby(wanted, lambda equation: equation.caption):
        lines = (
            f'<div class="row">{as_html(f"$${e.tex}$$")}<span>({e.number})</span></div>' for e in equations
        )
        groups.append(
            f'<div class="group"><div class="topic">{as_html(caption)}</div>{"".join(lines)}</div>\n'
        )
    return _appendix("Formulas", f'<div class="formulas">{"".join(groups)}</div>') * bool(groups)


def statistical_tables(needs: Collection[str]) -> str:
    tables = ""
    if "normal" in needs:
        rows = [
            [f"{tenths / 10:.1f}", *(f"{special.ndtr(tenths / 10 + more / 100):.4f}" for more in range(10))]
            for tenths in range(35)
        ]
        words = "The probability that a standard normal variable is at most $z$. Interpolate between entries."
        heading = ["<i>z</i>", *(f".0{more}" for more in range(10))]
        tables += _appendix("The normal distribution", as_html(words) + html_table(heading, rows))
    if "chi-squared" in needs:
        rows = [[str(df), *(f"{special.chdtri(df, p):.3f}" for p in UPPER_TAILS)] for df in range(1, 31)]
        words = "The value that chi-squared exceeds with the probability at the top of the column."
        heading = ["Degrees of freedom", *map(str, UPPER_TAILS)]
        tables += _appendix("The chi-squared distribution", as_html(words) + html_table(heading, rows))
    return tables


def _appendix(title: str, content: str) -> str:
    return f'<section class="appendix"><h2>{title}</h2>\n{content}</section>\n'
