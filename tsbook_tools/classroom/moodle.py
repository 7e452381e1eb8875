"""A quiz as Moodle XML: a category for each pool."""

import base64
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from tsbook.practice.answers import SAYS
from tsbook.practice.picture import image
from tsbook_tools.classroom.pages import in_full
from tsbook_tools.classroom.quiz import Pool, Variant, quiz_html

# The importer refuses a percentage of a mark that is not on its list. These are on it.
GRADES = sorted({5.0, *(round(100 * k / n, 5) for n in (1, 3, 4, 6, 10) for k in range(n + 1))})


def write_moodle(file: Path, title: str, pools: Sequence[Pool]) -> None:
    quiz = Element("quiz")
    for pool in pools:
        quiz.append(
            _category(title, f"Chapter {pool.problem.chapter:02}", f"{pool.title} ({pool.problem.name})")
        )
        quiz.extend(_question(pool, variant, number) for number, variant in enumerate(pool.variants, 1))
    ElementTree.indent(quiz)
    ElementTree.ElementTree(quiz).write(file, "UTF-8", xml_declaration=True)


def _value(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = text
    return element


def _rich(parent: Element, tag: str, html: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes, format="html")
    # Moodle's filters leave the class nolink alone. Elsewhere they would make a thumb of the (y) in f(y).
    html = re.sub(r"(?<!<pre>)<code>.*?</code>", r'<span class="nolink">\g<0></span>', html, flags=re.DOTALL)
    html = re.sub(r'(?<=class="math">)[^<]*', r'<span class="nolink">\g<0></span>', html)
    _value(element, "text", html.replace("<table>", '<table class="table" style="width: auto">'))
    return element


def _category(*names: str) -> Element:
    # Moodle parts the names at a lone slash, takes a double one for a slash, and strips tags from them.
    path = "/".join(f" {name.replace('/', '//')} " if "/" in name else name for name in names)
    question = Element("question", type="category")
    # With $course$ before it, Moodle 5 would fill a bank of its own choosing, and not the lecturer's.
    _value(SubElement(question, "category"), "text", f"top/{escape(path, quote=False)}")
    return question


def _question(pool: Pool, variant: Variant, number: int) -> Element:
    key = variant.part.key
    question = Element("question", type="multichoice" if key.choices else "numerical")
    _value(SubElement(question, "name"), "text", escape(f"{pool.title}, variant {number:02}", quote=False))
    files = {f"figure-{place}.svg": picture for place, picture in enumerate(variant.figure, 1)}
    images = " ".join(image(*picture, f"@@PLUGINFILE@@/{name}") for name, picture in files.items())
    text = _rich(question, "questiontext", variant.before + f"<p>{images}</p>" * bool(files) + variant.after)
    for name, picture in files.items():
        content = base64.b64encode(picture.svg.encode()).decode()
        _value(text, "file", content, name=name, path="/", encoding="base64")
    _rich(question, "generalfeedback", quiz_html(variant.part.solution))
    _value(question, "defaultgrade", str(key.marks))
    _value(question, "penalty", "0.3333333")

    def grade(value: float | str) -> str:
        earned = key.marks if value == key.answer else key.credit.get(value, 0)
        return f"{min(GRADES, key=lambda allowed: abs(allowed - 100 * earned / key.marks)):.7g}"

    if key.choices:
        # The choices are shuffled already, and the working may call one by its letter.
        for tag, setting in (("single", "true"), ("shuffleanswers", "false"), ("answernumbering", "ABCD")):
            _value(question, tag, setting)
        for letter, choice in key.choices.items():
            answer = _rich(question, "answer", quiz_html(choice), fraction=grade(letter))
            _rich(answer, "feedback", quiz_html(key.mistakes.get(letter, SAYS["right"])))
    else:
        # Moodle takes the first answer that fits, so "*", which is any answer, comes last.
        for value, feedback in {key.answer: SAYS["right"], **key.mistakes, "*": "Not right."}.items():
            answer = SubElement(question, "answer", fraction=grade(value))
            _value(answer, "text", "*" if value == "*" else in_full(value))
            _rich(answer, "feedback", quiz_html(feedback))
            _value(answer, "tolerance", "0" if value == "*" else in_full(key.tolerance))
    _rich(question, "hint", quiz_html(variant.hint))
    tags = SubElement(question, "tags")
    for tag in (f"chapter-{pool.problem.chapter}", pool.problem.level):
        _value(SubElement(tags, "tag"), "text", tag)
    return question
