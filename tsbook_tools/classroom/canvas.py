"""A quiz as a QTI 1.2 package, in the dialect that Canvas imports: a question group for each pool."""

import html
import re
import secrets
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from tsbook.practice.answers import Key
from tsbook.practice.picture import image
from tsbook_tools.classroom.pages import in_full
from tsbook_tools.classroom.quiz import Pool, Variant, quiz_html
from tsbook_tools.classroom.uploads import write_zip

_MATHS = re.compile(r'<(span|div) class="math">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_SETTINGS = {
    "quiz_type": "assignment",
    "shuffle_answers": "false",
    "allowed_attempts": "1",
    "available": "false",
}


def write_canvas(file: Path, title: str, pools: Sequence[Pool]) -> None:
    # Canvas updates what it has imported under the same identifier, so each quiz needs its own.
    quiz = f"tsbook{secrets.token_hex(8)}"
    groups = []
    pictures: dict[str, str] = {}
    for place, pool in enumerate(pools, 1):
        marks = _node("selection_extension", _node("points_per_item", str(pool.variants[0].part.key.marks)))
        draw = _node("selection_ordering", _node("selection", _node("selection_number", "1"), marks))
        groups.append(_node("section", draw, ident=f"{quiz}g{place}", title=pool.title))
        for number, variant in enumerate(pool.variants, 1):
            name = f"{quiz}g{place}v{number}"
            files = {f"images/{name}p{n}.svg": picture for n, picture in enumerate(variant.figure, 1)}
            pictures |= {path: picture.svg for path, picture in files.items()}
            images = " ".join(
                image(*picture, f"%24IMS-CC-FILEBASE%24/{path}") for path, picture in files.items()
            )
            text = variant.before + f"<p>{images}</p>" * bool(files) + variant.after
            groups[-1].append(_item(name, pool.title, text, variant))
    assessment = _node("assessment", _node("section", *groups, ident="root_section"), ident=quiz, title=title)
    total = str(sum(pool.variants[0].part.key.marks for pool in pools))
    settings = [
        _node(*setting) for setting in {"title": title, "points_possible": total, **_SETTINGS}.items()
    ]
    questions, meta = f"{quiz}/{quiz}.xml", f"{quiz}/assessment_meta.xml"
    documents = {
        "imsmanifest.xml": _manifest(quiz, questions, meta, list(pictures)),
        questions: _node("questestinterop", assessment, xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2"),
        meta: _node("quiz", *settings, identifier=quiz, xmlns="http://canvas.instructure.com/xsd/cccv1p0"),
    }
    declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'
    written = {name: declaration + ElementTree.tostring(root, "unicode") for name, root in documents.items()}
    write_zip(file, (written | pictures).items())


def _node(tag: str, /, *content: Element | str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = "".join(part for part in content if isinstance(part, str))
    element.extend(part for part in content if not isinstance(part, str))
    return element


def _manifest(quiz: str, questions: str, meta: str, pictures: Sequence[str]) -> Element:
    def resource(name: str, kind: str, path: str, *more: Element) -> Element:
        return _node("resource", _node("file", href=path), *more, identifier=name, type=kind, href=path)

    resources = [
        resource(quiz, "imsqti_xmlv1p2", questions, _node("dependency", identifierref=f"{quiz}meta")),
        resource(f"{quiz}meta", "associatedcontent/imscc_xmlv1p1/learning-application-resource", meta),
        *(resource(Path(path).stem, "webcontent", path) for path in pictures),
    ]
    return _node(
        "manifest",
        _node("metadata", _node("schema", "IMS Content"), _node("schemaversion", "1.1.3")),
        _node("organizations"),
        _node("resources", *resources),
        identifier=f"{quiz}manifest",
        xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1",
    )


def _equation(found: re.Match[str]) -> str:
    """As Canvas's own editor writes one."""
    tex = r"\displaystyle " * (found[1] == "div") + " ".join(html.unescape(found[2]).split())
    address, source = quote(quote(tex, safe=""), safe=""), html.escape(tex)
    tag = f'<img class="equation_image" src="/equation_images/{address}" alt="LaTeX: {source}"'
    tag += f' data-equation-content="{source}">'
    return f"<p>{tag}</p>" if found[1] == "div" else tag


def _material(text: str) -> Element:
    text = _MATHS.sub(_equation, text).replace("<table>", '<table border="1" cellpadding="6">')
    return _node("material", _node("mattext", text, texttype="text/html"))


def _item(name: str, title: str, text: str, variant: Variant) -> Element:
    key = variant.part.key
    kind = "multiple_choice_question" if key.choices else "numerical_question"
    fields = [
        _node("qtimetadatafield", _node("fieldlabel", label), _node("fieldentry", value))
        for label, value in {"question_type": kind, "points_possible": str(key.marks)}.items()
    ]
    # Canvas gives full marks for every number that is listed, so only a choice's mistakes can have replies.
    replies = {"general": (_node("other"), variant.part.solution)}
    if key.choices:
        ids = {letter: str(1000 + place) for place, letter in enumerate(key.choices, 1)}
        labels = [
            _node("response_label", _material(quiz_html(c)), ident=ids[n]) for n, c in key.choices.items()
        ]
        entry = _node(
            "response_lid", _node("render_choice", *labels), ident="response1", rcardinality="Single"
        )
        right = _compare("varequal", ids[str(key.answer)])
        replies |= {ids[n]: (_compare("varequal", ids[n]), why) for n, why in key.mistakes.items()}
    else:
        box = _node("render_fib", _node("response_label", ident="answer1"), fibtype="Decimal")
        entry, right = _node("response_str", box, ident="response1", rcardinality="Single"), _within(key)
    rules, feedback = [], []
    for label, (condition, words) in replies.items():
        show = _node("displayfeedback", feedbacktype="Response", linkrefid=f"{label}_fb")
        rules.append(_node("respcondition", _node("conditionvar", condition), show, **{"continue": "Yes"}))
        feedback.append(
            _node("itemfeedback", _node("flow_mat", _material(quiz_html(words))), ident=f"{label}_fb")
        )
    award = _node("setvar", "100", action="Set", varname="SCORE")
    rules.append(_node("respcondition", _node("conditionvar", right), award, **{"continue": "No"}))
    score = _node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return _node(
        "item",
        _node("itemmetadata", _node("qtimetadata", *fields)),
        _node("presentation", _material(text), entry),
        _node("resprocessing", _node("outcomes", score), *rules),
        *feedback,
        ident=name,
        title=title,
    )


def _compare(test: str, value: object) -> Element:
    return _node(test, str(value), respident="response1")


def _within(key: Key) -> Element:
    answer, margin = Decimal(in_full(key.answer)), Decimal(in_full(key.tolerance))
    between = _node(
        "and", _compare("vargte", f"{answer - margin:f}"), _compare("varlte", f"{answer + margin:f}")
    )
    return _node("or", _compare("varequal", f"{answer:f}"), between)
