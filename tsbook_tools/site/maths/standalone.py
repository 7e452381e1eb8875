"""Maths for pages that stand outside the site, such as a student's sheet, and open with no network."""

import base64
import contextlib
import json
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from latex2mathml.converter import convert

from tsbook_tools.book import CommandError
from tsbook_tools.site.assets import borrow, installed
from tsbook_tools.site.maths.mathjax import Formula, MathJax, Typeset
from tsbook_tools.site.maths.typeset import ELEMENT, read_formula, typeset_page

SETTINGS = {"tex": {"packages": {"[-]": ["noundefined"]}}, "chtml": {"matchFontHeight": False, "scale": 1.04}}
FACE = re.compile(r'@font-face[^{]*\{\s*font-family: MJX([\w-]+);\s*src: url\("/([^"]+)"\)[^}]*\}')


V8_ADDRESSES = 2**36  # bytes that V8 sets aside as it starts. It uses few of them


@contextlib.contextmanager
def typesetter() -> Iterator["Standalone | PlainMathML"]:
    """MathJax, unless ``ulimit -v`` leaves V8 too few addresses. It would then end the process."""
    if sys.platform != "win32":
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if limit != resource.RLIM_INFINITY and limit < V8_ADDRESSES:
            print("Note: this account's memory is limited, so the browser will draw the maths, more plainly.")
            yield PlainMathML()
            return
    with Standalone() as mathjax:
        yield mathjax


def install_mathjax(folder: Path) -> str:
    """Copy MathJax into the folder. Returns the HTML with which a page there has the browser run it."""
    borrow("mathjax", folder / "mathjax")
    # The menu would fetch files that are not copied.
    settings = json.dumps({**SETTINGS, "options": {"enableMenu": False}})
    return f'<script>MathJax = {settings};</script>\n<script defer src="mathjax/tex-chtml.js"></script>\n'


class PlainMathML:
    """Writes each formula as MathML, which a browser draws with its own fonts and no script."""

    install = staticmethod(install_mathjax)

    def draw(self, pages: Sequence[str]) -> list[str]:
        return [ELEMENT.sub(self._element, page) for page in pages]

    def _element(self, found: re.Match[str]) -> str:
        if not found["tag"]:
            return found[0]
        tex, display = read_formula(found)
        # The converter knows these environments only as arrays.
        rows = re.sub(r"\\end\{(aligned|gathered)\}", r"\\end{array}", tex)
        rows = rows.replace("begin{aligned}", "begin{array}{rl}").replace(
            "begin{gathered}", "begin{array}{c}"
        )
        try:
            mathml = convert(rows, display="block" if display else "inline")
        except Exception as error:  # it has a class for each fault, with no base in common
            raise CommandError(f"A template has bad TeX in ${tex}$: {type(error).__name__}.") from error
        return f"<{found['tag']}{found['attributes']}>{mathml}</{found['tag']}>"


class Standalone(MathJax):
    """A MathJax that draws each formula once for many pages, and gives each page its fonts to carry."""

    install = staticmethod(install_mathjax)

    def __init__(self) -> None:
        super().__init__(SETTINGS)
        self._drawn: dict[Formula, Typeset] = {}
        self._styles = ""
        files = installed("mathjax").rglob("*.woff")
        self._fonts = {file.name: base64.b64encode(file.read_bytes()).decode() for file in files}

    def draw(self, pages: Sequence[str]) -> list[str]:
        found = (read_formula(match) for page in pages for match in ELEMENT.finditer(page) if match["tag"])
        formulas = list(dict.fromkeys(found))
        drawn, self._styles = super().typeset(formulas, "")
        self._drawn = dict(zip(formulas, drawn, strict=True))
        for formula, result in self._drawn.items():
            if result.error:
                raise CommandError(f"A template has bad TeX in ${formula.tex}$: {result.error}.")
        return [typeset_page(page, "", self) for page in pages]

    def typeset(self, formulas: list[Formula], fonts: str) -> tuple[list[Typeset], str]:
        drawn = [self._drawn[formula] for formula in formulas]
        markup = "".join({formula.html for formula in drawn})
        used = {
            "ZERO",
            "TEX",
            *re.findall(r"TEX-\w+", markup),
            *["TEX-S1", "TEX-S4"] * ("stretchy-" in markup),
        }

        def embedded(face: re.Match[str]) -> str:
            address = f"data:font/woff;base64,{self._fonts[face[2]]}"
            return face[0].replace(f"/{face[2]}", address) if face[1] in used else ""

        return drawn, FACE.sub(embedded, self._styles)
