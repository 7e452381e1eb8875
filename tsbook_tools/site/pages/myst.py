"""The usual MyST of Jupyter Book, for a teacher's own pages. Only a page that uses it loads anything more."""

import re
from pathlib import Path
from typing import Any

import yaml
from docutils import nodes
from docutils.parsers.rst import directives
from myst_nb.core.read import is_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective

# The classes and elements that myst.css styles.
STYLED = re.compile(
    r'<(?:aside|caption|kbd|figure class="align|img [^>]*class="[^"]*align-)|class="admonition-title'
    r'|class="(?:[^"]* )?(?:sd-|citation|epigraph|pull-quote|task-list|code-block-caption'
    r"|linenos|hll|rubric|glossary|contents|toggle)"
)
# The theme has its own rules in place of these sheets.
REPLACED = re.compile(r"_static/(pygments|basic|mystnb\.\w+)\.css$")
TASKS = {"[ ] ": "☐ ", "[x] ": "☑ ", "[X] ": "☑ "}
WIDGET_STATE = "application/vnd.jupyter.widget-state+json"


def setup_myst(app: Sphinx) -> None:
    for extension in ["sphinx_design", "sphinxcontrib.bibtex", *extra_extensions(Path(app.srcdir))]:
        app.setup_extension(extension)
    app.add_directive("margin", Margin, override=True)
    app.add_directive("toggle", Toggle, override=True)
    app.connect("config-inited", find_bibliographies)
    app.connect("source-read", declare_notebook)
    app.connect("doctree-read", tick_tasks)
    app.connect("doctree-resolved", fold_admonitions)
    app.connect("html-page-context", mend_bibliography)
    app.connect("html-page-context", choose_assets, priority=900)


def extra_extensions(root: Path) -> list[str]:
    """Jupyter Book drops these when _config.yml also gives the whole list, as ours does."""
    settings = yaml.safe_load((root / "_config.yml").read_text("utf-8")).get("sphinx") or {}
    extra = settings.get("extra_extensions") or []
    named = [*([extra] if isinstance(extra, str) else extra), *(settings.get("local_extensions") or {})]
    return [name for name in named if name != "sphinx_togglebutton"]  # its folding is done here


def find_bibliographies(app: Sphinx, config: Config) -> None:
    if config.bibtex_bibfiles is None:
        root = Path(app.srcdir)
        config.bibtex_bibfiles = sorted(map(str, [*root.glob("*.bib"), *root.glob("chapters/*.bib")]))


def declare_notebook(app: Sphinx, page: str, source: list[str]) -> None:
    """Have a Markdown page's {code-cell} run even if the page does not say that it is a notebook."""
    text = source[0]
    has_cells = str(app.env.doc2path(page)).endswith(".md") and re.search(r"(?m)^```+\{code-cell\}", text)
    if has_cells and not is_myst_markdown_notebook(text):
        rest = text.removeprefix("---\n") if text.startswith("---\n") else f"---\n{text}"
        source[0] = f"---\nfile_format: mystnb\n{rest}"


class Margin(SphinxDirective):
    """A note beside the text, with or without a title."""

    optional_arguments, final_argument_whitespace, has_content = 1, True, True
    option_spec = {"class": directives.class_option, "name": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        note = nodes.sidebar(classes=["margin", *self.options.get("class", [])])
        for title in self.arguments:
            note += nodes.title(title, "", *self.state.inline_text(title, self.lineno)[0])
        self.add_name(note)
        self.state.nested_parse(self.content, self.content_offset, note)
        return [note]


class Toggle(SphinxDirective):
    """Content that is folded until the reader opens it."""

    optional_arguments, final_argument_whitespace, has_content = 1, True, True
    option_spec = {"show": directives.flag}

    def run(self) -> list[nodes.Node]:
        title = self.arguments[0] if self.arguments else "Show"
        box = nodes.admonition(classes=["toggle", *["toggle-shown"] * ("show" in self.options)])
        box += nodes.title(title, "", *self.state.inline_text(title, self.lineno)[0])
        self.state.nested_parse(self.content, self.content_offset, box)
        return [box]


def tick_tasks(app: Sphinx, doctree: nodes.document) -> None:
    """`- [x] Done`. MyST's own extension for this crashes on a page that has a {code-cell}."""
    for item in doctree.findall(nodes.list_item):
        text = item.next_node(nodes.Text)
        if text and isinstance(text.parent, nodes.paragraph) and (box := TASKS.get(text[:4])):
            text.parent.replace(text, nodes.Text(box + text[4:]))
            item["classes"].append("task-list-item")


def fold_admonitions(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """An admonition of the class `dropdown` or `toggle` becomes a <details>, which needs no script."""
    for box in list(doctree.findall(lambda node: isinstance(node, nodes.Admonition))):
        if app.builder.format != "html" or not {"dropdown", "toggle"} & set(box["classes"]):
            continue
        titled = isinstance(box, nodes.admonition)
        title = (
            box.pop(0).children if titled else [nodes.Text(box.tagname.replace("see", "see ").capitalize())]
        )
        state = " open" if "toggle-shown" in box["classes"] else ""
        opening = f'<details{state}><summary class="admonition-title">'
        raw = [nodes.raw("", text, format="html") for text in (opening, "</summary>", "</details>")]
        folded = nodes.container("", raw[0], *title, raw[1], *box.children, raw[2])
        folded["classes"] = ["admonition", *[box.tagname] * (not titled)]
        box.replace_self(folded)


def mend_bibliography(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: object) -> None:
    """docutils gives each entry a withdrawn role, so a screen reader finds the list empty."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry">', 'role="listitem">')


def choose_assets(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    """Give the layout the sheets and scripts of other extensions, less those that this page does not use."""
    body = context.get("body", "")

    def is_used(asset: Any) -> bool:
        name = str(asset.filename or "")
        if re.search(r"design-(tabs|style)|sphinx-design", name):
            return bool(re.search(r'class="(?:[^"]* )?sd-', body))
        return not REPLACED.search(name) and asset.attributes.get("type") != WIDGET_STATE

    context["extra_sheets"] = sorted(filter(is_used, context["css_files"]), key=lambda sheet: sheet.priority)
    context["script_files"] = list(filter(is_used, context["script_files"]))
    context["uses_myst"] = bool(STYLED.search(body))
