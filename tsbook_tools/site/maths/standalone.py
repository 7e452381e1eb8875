"""Maths for pages that stand outside the site, such as a student's sheet, and open with no network."""

import base64
import json
import re
from collections.abc import Sequence
from pathlib import Path

from tsbook_tools.book import CommandError
from tsbook_tools.site.assets import borrow, installed
from tsbook_tools.site.maths.mathjax import Formula, MathJax, Typeset
from tsbook_tools.site.maths.typeset import ELEMENT, read_formula, typeset_page

SETTINGS = {"tex": {"packages": {"[-]": ["noundefined"]}}, "chtml": {"matchFontHeight": False, "scale": 1.04}}
FACE = re.compile(r'@font-face[^{]*\{\s*font-family: MJX([\w-]+);\s*src: url\("/([^"]+)"\)[^}]*\}')


class Standalone(MathJax):
    """A MathJax that draws each formula once for many pages, and gives each page its fonts to carry."""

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

    def install(self, folder: Path) -> str:
        borrow("mathjax", folder / "mathjax")
        # The menu would fetch files that are not copied.
        settings = json.dumps({**SETTINGS, "options": {"enableMenu": False}})
        return f'<script>MathJax = {settings};</script>\n<script defer src="mathjax/tex-chtml.js"></script>\n'
