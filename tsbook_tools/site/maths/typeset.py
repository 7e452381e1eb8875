"""Typesets the maths in every page of the site, so that a reader's browser has only to show it."""

import html
import json
import posixpath
import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.math import get_node_equation_number
from sphinx.writers.html5 import HTML5Translator

from tsbook_tools.site.maths.mathjax import Formula, MathJax, Typeset

FONTS = "_static/mathjax/output/chtml/fonts/woff-v2"
# An element of the class `math` that holds only text. Scripts and comments are matched to be passed over.
ELEMENT = re.compile(
    r"<(?:script\b.*?</script|!--.*?--)>"
    r'|<(?P<tag>span|div)(?P<attributes> [^<>]*?\bclass="(?:[^"]* )?math[ "][^<>]*)>'
    r"(?P<tex>[^<]*)</(?P=tag)>",
    re.DOTALL,
)
DELIMITERS = [(r"\(", r"\)", False), (r"\[", r"\]", True), ("$$", "$$", True), ("$", "$", False)]
LONG = 14  # ems: an inline formula any wider may not fit a phone's line
logger = logging.getLogger(__name__)


def setup_maths(app: Sphinx) -> None:
    app.add_html_math_renderer("tsbook", (write_inline, None), (write_block, None))
    app.connect("doctree-read", spell_out_headings, priority=100)  # before the contents are collected
    app.connect("build-finished", typeset_site, priority=800)


def write_inline(writer: HTML5Translator, node: nodes.math) -> None:
    if "tex" in node:
        opening, content = writer.starttag(node, "span", "", CLASS="math", **{"data-tex": node["tex"]}), "{}"
    else:
        opening, content = writer.starttag(node, "span", "", CLASS="math"), r"\({}\)"
    writer.body.append(f"{opening}{content.format(writer.encode(node.astext()))}</span>")
    raise nodes.SkipNode


def write_block(writer: HTML5Translator, node: nodes.math_block) -> None:
    """A labelled equation gets the form that prose.py gives to a tagged one."""
    tex = node.astext().strip()
    # In Sphinx a blank line parts two equations, and a formula may have rows with no environment.
    if has_bare_rows(rows := re.sub(r"\n\s*\n", r" \\\\ ", tex)):
        tex = rf"\begin{{aligned}}{rows}\end{{aligned}}"
    formula = rf"\[{writer.encode(tex)}\]</div>"
    if node.get("number") and node["ids"]:
        number = f'<a href="#{node["ids"][0]}">({get_node_equation_number(writer, node)})</a>'
        opening = writer.starttag(node, "div", "", CLASS="equation")
        writer.body.append(
            f'{opening}<div class="math">{formula}<p class="equation-number">{number}</p></div>'
        )
    else:
        writer.body.append(writer.starttag(node, "div", "", CLASS="math") + formula)
    raise nodes.SkipNode


def has_bare_rows(tex: str) -> bool:
    """Whether a row ends outside every group and environment."""
    depth = 0
    for token in re.findall(r"\\(?:begin|end)\b|\\.|[{}]", tex, re.DOTALL):
        if token == "\\\\" and depth == 0:
            return True
        depth += (token in ("{", r"\begin")) - (token in ("}", r"\end"))
    return False


def spell_out_headings(app: Sphinx, doctree: nodes.document) -> None:
    """A heading's text also names a browser's tab and a search result, where TeX would show as typed."""
    found = [node for title in doctree.findall(nodes.title) for node in title.findall(nodes.math)]
    if not found:
        return
    with MathJax(app.config.mathjax3_config or {}) as mathjax:
        typeset, _ = mathjax.typeset([Formula(node.astext(), False) for node in found], "")
    for node, formula in zip(found, typeset, strict=True):
        if not formula.error:
            node["tex"] = node.astext()
            node[:] = [nodes.Text(formula.text)]


def typeset_site(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site, settings = Path(app.outdir), app.config.mathjax3_config or {}
    (site / "_static/mathjax").mkdir(parents=True, exist_ok=True)
    (site / "_static/mathjax/settings.js").write_text(
        f"Object.assign(MathJax, {json.dumps(settings)});\n", "utf-8"
    )
    with MathJax(settings) as mathjax:
        for file in sorted(site.rglob("*.html")):
            name = file.relative_to(site).as_posix()
            if not name.startswith("_"):
                page = file.read_text("utf-8")
                if (typeset := typeset_page(page, name, mathjax)) != page:
                    file.write_text(typeset, "utf-8")


def typeset_page(page: str, name: str, mathjax: MathJax) -> str:
    """The page at the path ``name`` in the site, with each formula drawn. Bad TeX gets a warning."""
    elements = [element for element in ELEMENT.finditer(page) if element["tag"]]
    if not elements:
        return page
    formulas = [read_formula(element) for element in elements]
    fonts = posixpath.relpath(FONTS, posixpath.dirname(name) or ".")
    typeset, styles = mathjax.typeset(formulas, fonts)
    pieces, position = [], 0
    for element, formula, result in zip(elements, formulas, typeset, strict=True):
        if result.error:
            tex = " ".join(formula.tex.split())
            logger.warning(f"bad TeX in ${tex}$: {result.error}", location=name.removesuffix(".html"))
        before, drawn = page[position : element.start()], draw(element, formula, result)
        position = element.end()
        # A browser would break a line between a formula and its comma, or inside "AR(p)" or "ARIMA(p, d, q)".
        opening = re.search(r"(\w*\(|\w+)\Z", before[-40:])
        mark = re.compile(r"[.,;:?)]+").match(page, position)
        if element["tag"] == "span" and (opening or mark):
            left, right = opening[0] if opening else "", mark[0] if mark else ""
            before, position = before.removesuffix(left), position + len(right)
            drawn = f'<span class="unbroken">{left}{drawn}{right}</span>'
        pieces += [before, drawn]
    styles = re.sub(r"\s*\n\s*", "", styles)
    # The theme's sheets come after these rules, and so overrule them.
    sheet = f'<style class="maths">{styles}</style>\n'
    whole = "".join(pieces) + page[position:]
    return re.sub(r'(?=<link rel="stylesheet"|</head>)', lambda _: sheet, whole, count=1)


def read_formula(element: re.Match[str]) -> Formula:
    if heading := re.search(r'data-tex="([^"]*)"', element["attributes"]):
        return Formula(html.unescape(heading[1]), False)
    text = html.unescape(element["tex"]).strip()
    for opening, closing, display in DELIMITERS:
        if text.startswith(opening) and text.endswith(closing):
            return Formula(text[len(opening) : -len(closing)], display)
    return Formula(text, element["tag"] == "div")


def draw(element: re.Match[str], formula: Formula, typeset: Typeset) -> str:
    """The style sheet fits a wide formula to the screen by its --width."""
    tag, attributes = element["tag"], element["attributes"]
    content = typeset.html or f"<mjx-merror>{html.escape(formula.tex)}</mjx-merror>"
    if formula.display or typeset.width > LONG:
        attributes += f' style="--width: {typeset.width:.2f}"'
    if not formula.display:
        content = content.replace("<math>", f'<math alttext="{html.escape(typeset.text)}">', 1)
    return f"<{tag}{attributes}>{content}</{tag}>"
