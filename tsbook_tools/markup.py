"""A problem's Markdown as HTML. The page's Python has no Markdown parser, so ``ts.practice`` omits this."""

import html
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _inline(renderer: Any, tokens: list[Token], place: int, *rest: Any) -> str:
    return rf'<span class="math">\({html.escape(tokens[place].content.strip(), quote=False)}\)</span>'


def _displayed(renderer: Any, tokens: list[Token], place: int, *rest: Any) -> str:
    tex = html.escape(tokens[place].content.strip(), quote=False)
    return f'<div class="math">\\[{tex}\\]</div>\n'


_PARSER = (
    MarkdownIt("commonmark", {"html": False, "typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, allow_labels=False, double_inline=True)
)
_PARSER.add_render_rule("math_inline", _inline)
_PARSER.add_render_rule("math_inline_double", _displayed)
_PARSER.add_render_rule("math_block", _displayed)


def as_html(markdown: str) -> str:
    r"""Maths stays TeX, in elements of the class ``math``. Any HTML in the text is shown as text.

    >>> print(as_html("Is $a < b$?"), end="")
    <p>Is <span class="math">\(a &lt; b\)</span>?</p>
    """
    return _PARSER.render(markdown)
