"""Puts the bank of problems in the site: a card for each, its fresh numbers, and the progress page."""

import html
import json
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from tsbook import InputError, practice
from tsbook.practice.answers import SAYS, key_as_json, places_for
from tsbook.practice.bank import PUBLISHED, entries, exercises
from tsbook.practice.picture import as_markdown
from tsbook.practice.problems import ProblemPart
from tsbook_tools.book import CHAPTER, left_out
from tsbook_tools.markup import as_html
from tsbook_tools.site.pages.edition import in_full_book
from tsbook_tools.site.pages.prose import mention_pattern

PROGRESS = "<!-- progress -->"
PROGRESS_PAGE = "chapters/progress"
SCRIPTS = ("marking", "standing", "cards", "coding", "progress")
NOT_PROSE = re.compile(r'(<(?:span|div) class="math">[^<]*|<code\b[^<]*|<[^>]*>)')


def setup_practice(app: Sphinx) -> None:
    app.add_config_value("tsbook_templates", [], "env")
    app.connect("builder-inited", load_teachers_templates)
    app.connect("source-read", fill_progress)
    app.connect("html-page-context", add_scripts, priority=400)
    app.connect("build-finished", write_variants)


def load_teachers_templates(app: Sphinx) -> None:
    for file in app.config.tsbook_templates:
        try:
            practice.load(Path(app.srcdir) / file)
        except InputError as error:
            raise ConfigError(f"tsbook_templates: {error}") from error


class Writer:
    """Writes HTML for one page of the book. With no page, its links start from the site's root."""

    def __init__(self, app: Sphinx, page: str = "") -> None:
        self.pages = app.env.found_docs
        self.root = "../" * page.count("/")
        self.chapters = {int(found[1]): found.string for found in map(CHAPTER.match, self.pages) if found}
        absent = left_out(app.srcdir, self.pages)
        self.elsewhere = {
            int(found[1]): in_full_book(app.env, f"{found.string}.html")
            for found in map(CHAPTER.match, absent)
            if found
        }
        self.mention = mention_pattern({*self.pages, *absent})

    def link(self, page: str, anchor: str, words: str) -> str:
        return f'<a href="{html.escape(f"{self.root}{page}.html{anchor}")}">{words}</a>'

    def text(self, markdown: str) -> str:
        """With the theme's classes, and each ``(4.2)`` as a link."""

        def equation(found: re.Match[str]) -> str:
            chapter, count = found[1].split(".")
            anchor = f"#equation-{chapter}-{count}"
            if page := self.chapters.get(int(chapter)):
                return self.link(page, anchor, found[0])
            address = self.elsewhere[int(chapter)]
            return f'<a href="{html.escape(address)}{anchor}">{found[0]}</a>' if address else found[0]

        pieces = NOT_PROSE.split(as_html(markdown))
        pieces[::2] = [self.mention.sub(equation, piece) for piece in pieces[::2]]
        whole = "".join(pieces).replace("<table>", '<table class="docutils">')
        return re.sub(r"(?s)<pre>.*?</pre>", listing, whole)

    def statement(self, problem: practice.Problem) -> str:
        figure = f'<div class="panels">{as_markdown(problem.figure)}</div>' * bool(problem.figure)
        return self.text(problem.question) + figure + "".join(map(self.part, problem.parts))

    def part(self, part: ProblemPart) -> str:
        options = "".join(f"<li>{self.text(choice)}</li>" for choice in part.key.choices.values())
        asked = self.text(part.lettered) + f'<ol class="options">{options}</ol>' * bool(options)
        return f'<div class="part" data-letter="{part.letter}">{asked}</div>' if part.letter else asked

    def working(self, problem: practice.Problem) -> str:
        worked = []
        for part in problem.parts:
            answer = part.key.answer
            if not isinstance(answer, str):
                answer = f"${practice.num(answer, places_for(part.key.tolerance) + 1)}$"
            worked.append(
                f"{f'**({part.letter})** ' * bool(part.letter)}{part.solution}\n\n**Answer:** {answer}."
            )
        return self.text("\n\n".join(worked))

    def variant(self, problem: practice.Problem) -> dict[str, Any]:
        keys = [key_as_json(part.key) for part in problem.parts]
        for key in keys:
            key["mistakes"] = [[wrong, self.text(why)] for wrong, why in key["mistakes"]]
        texts = {"hint": self.text(f"**Hint.** {problem.hint}"), "working": self.working(problem)}
        return {"statement": self.statement(problem), **texts, "keys": keys}

    def cards(self, chapter: int) -> str:
        """Each template with its first numbers. It can be read and printed with no script."""
        cards = [
            f'<div class="problem" id="practice-{problem.name}" data-template="{problem.name}">'
            f"<h3>{html.escape(problem.title)} <small>{problem.level}</small></h3>"
            f'<div class="statement">{self.statement(problem)}</div>'
            f'<details class="working"><summary>Working</summary>{self.working(problem)}</details></div>'
            for problem in map(practice.problem, practice.names(chapter))
        ]
        rule = (
            "Get a problem right twice running, at the first try and with no hint, and it counts as mastered."
        )
        if PROGRESS_PAGE in self.pages:
            rule += f" {self.link(PROGRESS_PAGE, '', 'Your progress')} keeps count, and sets a review."
        if any("<pre>" in card for card in cards):
            rule += " To work on a series of your own, press <em>Edit and run the code</em> and add a cell."
        return f'<div class="practice"><p class="rule needs-script">{rule}</p>{"".join(cards)}</div>'

    def check(self, number: str) -> str:
        return f'<div class="check needs-script" data-exercise="{html.escape(number)}"></div>'

    def progress(self) -> str:
        """Every problem and coding exercise, under its chapter. The script adds how each stands."""
        folds = []
        for chapter, page in sorted(self.chapters.items()):
            rows = [
                (entry.name, "template", f"#practice-{entry.name}", html.escape(entry.title))
                for entry in entries()
                if entry.chapter == chapter
            ]
            rows += [
                (number, "exercise", f"#exercise-{number.replace('.', '-')}", f"Exercise {number}, in code")
                for number in exercises()
                if number.startswith(f"{chapter}.")
            ]
            items = "".join(
                f'<li data-{kind}="{name}">{self.link(page, anchor, words)}</li>'
                for name, kind, anchor, words in rows
            )
            title = f'<summary data-page="{html.escape(Path(page).name)}.html">Chapter {chapter}</summary>'
            folds.append(f"<details>{title}<ul>{items}</ul></details>" * bool(rows))
        return f'<div class="standings needs-script">{"".join(folds)}</div>'


def listing(found: re.Match[str]) -> str:
    """A long list of numbers is left for the browser to wrap."""
    return '<div class="highlight">' + re.sub(r"(?<=\d,)\n +", " ", found[0]) + "</div>"


def as_raw(markup: str) -> str:
    return f"````{{raw}} html\n{markup}\n````"


def fill_progress(app: Sphinx, page: str, source: list[str]) -> None:
    if PROGRESS in source[0]:
        source[0] = source[0].replace(PROGRESS, as_raw(Writer(app, page).progress()))


def add_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    if re.search(r'<div class="(practice|check|standings)[ "]', context.get("body", "")):
        app.add_css_file("practice/practice.css")
        for name in SCRIPTS:
            app.add_js_file(f"practice/{name}.js", loading_method="defer")


def write_variants(app: Sphinx, error: Exception | None) -> None:
    """One script a template, which loads from a file as well as from a host."""
    if error or app.builder.format != "html":
        return
    site, writer = Path(app.outdir), Writer(app)
    pages = (site.joinpath(f"{page}.html").read_text("utf-8") for page in app.env.found_docs)
    used = {name for page in pages for name in re.findall(r'data-template="([^"]+)"', page)}
    folder = site / "_static/practice/bank"
    folder.mkdir(parents=True, exist_ok=True)
    for name in used.intersection(practice.names()):
        problems = [practice.problem(name, seed) for seed in range(PUBLISHED)]
        content = {"says": SAYS, "variants": [writer.variant(problem) for problem in problems]}
        script = f"tsbookPractice.bank.set({json.dumps(name)}, {json.dumps(content)});\n"
        (folder / f"{name}.js").write_text(script, "utf-8")
