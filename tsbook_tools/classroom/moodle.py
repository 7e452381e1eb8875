"""The bank as Moodle XML: a category for each template, with its variants."""

import base64
from collections.abc import Sequence
from html import escape
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from tsbook.practice.answers import SAYS
from tsbook.practice.bank import PUBLISHED
from tsbook.practice.picture import image
from tsbook.practice.question import Problem
from tsbook.series.errors import InputError, listed
from tsbook_tools.classroom.folders import staged
from tsbook_tools.classroom.key import Item
from tsbook_tools.classroom.limits import check_problems
from tsbook_tools.classroom.pages import as_html, in_full
from tsbook_tools.classroom.variants import Dealer, new_secret


def write_moodle(file: Path, title: str, templates: Sequence[str], variants: int) -> tuple[int, list[str]]:
    """Returns the number of questions, and notes. The file is its own key, so its secret is not kept."""
    templates = list(dict.fromkeys(templates))
    check_problems(len(templates) * variants, "ask for fewer --variants")
    if file.exists():
        raise InputError(f"{file} exists already, and is never overwritten: choose another --out.")
    quiz, dealer = Element("quiz"), Dealer(new_secret())
    count, short = 0, []
    for name in templates:
        problems = _variants(dealer, name, variants)
        count += len(problems)
        short += [name] * (len(problems) < variants or dealer.is_published(problems[0]))
        quiz.append(_category(title, f"Chapter {problems[0].chapter:02}", f"{problems[0].title} ({name})"))
        quiz.extend(_question(problem, number) for number, problem in enumerate(problems, 1))
    ElementTree.indent(quiz)
    with staged(file.parent) as stage:
        ElementTree.ElementTree(quiz).write(stage / file.name, "UTF-8", xml_declaration=True)
    note = (
        f"Fewer than {variants} variants were found of {listed(short)}, leaving aside the {PUBLISHED} that "
        "Practice would show. In a template of your own, draw more numbers or widen their ranges."
    )
    return count, [note] * bool(short)


def _variants(dealer: Dealer, name: str, count: int) -> list[Problem]:
    problems: list[Problem] = []
    for place in range(count):
        problem, is_new = dealer.deal(name, place)
        if not is_new:
            return problems or [problem]
        problems.append(problem)
    return problems


def _value(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = text
    return element


def _rich(parent: Element, tag: str, html: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes, format="html")
    _value(element, "text", html.replace("<table>", '<table class="table" style="width: auto">'))
    return element


def _category(*names: str) -> Element:
    # Moodle parts the names at a lone slash, takes a double one for a slash, and strips tags from them.
    path = "/".join(f" {name.replace('/', '//')} " if "/" in name else name for name in names)
    question = Element("question", type="category")
    _value(SubElement(question, "category"), "text", f"$course$/top/{escape(path, quote=False)}")
    return question


def _question(problem: Problem, number: int) -> Element:
    key, figure = problem.key, Item.of(problem).figure
    question = Element("question", type="multichoice" if key.choices else "numerical")
    _value(SubElement(question, "name"), "text", escape(f"{problem.title}, variant {number:02}", quote=False))
    files = {f"figure-{place}.svg": picture for place, picture in enumerate(figure, 1)}
    images = " ".join(image(*picture, f"@@PLUGINFILE@@/{name}") for name, picture in files.items())
    text = _rich(question, "questiontext", as_html(problem.question) + f"<p>{images}</p>" * bool(files))
    for name, picture in files.items():
        content = base64.b64encode(picture.svg.encode()).decode()
        _value(text, "file", content, name=name, path="/", encoding="base64")
    _rich(question, "generalfeedback", as_html(problem.solution))
    _value(question, "defaultgrade", "1")
    _value(question, "penalty", "0.3333333")
    if key.choices:
        # The choices are shuffled already, and the working may call one by its letter.
        for tag, setting in (("single", "true"), ("shuffleanswers", "false"), ("answernumbering", "ABCD")):
            _value(question, tag, setting)
        for label, choice in key.choices.items():
            answer = _rich(
                question, "answer", as_html(choice), fraction="100" if label == key.answer else "0"
            )
            _rich(answer, "feedback", as_html(key.mistakes.get(label, SAYS["right"])))
    else:
        # Moodle takes the first answer that fits, so "*", which is any answer, comes last.
        for value, feedback in {key.answer: SAYS["right"], **key.mistakes, "*": "Not right."}.items():
            answer = SubElement(question, "answer", fraction="100" if value == key.answer else "0")
            _value(answer, "text", "*" if value == "*" else in_full(value))
            _rich(answer, "feedback", as_html(feedback))
            _value(answer, "tolerance", "0" if value == "*" else in_full(key.tolerance))
    _rich(question, "hint", as_html(problem.hint))
    tags = SubElement(question, "tags")
    for tag in (f"chapter-{problem.chapter}", problem.level):
        _value(SubElement(tags, "tag"), "text", tag)
    return question
