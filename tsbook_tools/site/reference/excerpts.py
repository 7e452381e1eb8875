"""Lets a Markdown page link to the library's code and quote it. The build finds it by name."""

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import ReferenceRole, SphinxDirective
from sphinx.util.osutil import relative_uri

from tsbook_tools.site.reference.addresses import FOLDER, page_of
from tsbook_tools.site.reference.library import PACKAGE, Definition, named, sources

logger = logging.getLogger(__name__)


class Quoted(nodes.General, nodes.Element):
    """Stands for an excerpt until every page has been read, and its links can be made."""


def the_one(name: str, env: BuildEnvironment, location: str) -> Definition | None:
    found = named(name)
    if len(found) != 1:
        choices = " or ".join(f"{each.file}:{each.name}".removesuffix(":") for each in found)
        fault = f"could mean several things: write {choices}" if found else "is not in the library"
        logger.warning(f"{name} {fault}", location=location)
        return None
    env.note_dependency(str(PACKAGE / found[0].file))
    return found[0]


class SourceRole(ReferenceRole):
    """{source}`burg`, or {source}`its recursion <burg>`. {source}`tsbook/` is the list of files."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        vars(self.env)["tsbook_shows_code"] = True
        words = (
            nodes.Text(self.title)
            if self.has_explicit_title
            else nodes.literal("", self.title.split(":")[-1])
        )
        if self.target == "tsbook/":
            page, anchor = f"{FOLDER}/index", ""
        elif found := the_one(self.target, self.env, self.get_location()):
            page, anchor = page_of(found), f"#{found.anchor}" * bool(found.name)
        else:
            return [words], []
        address = relative_uri(f"{self.env.docname}.html", f"{page}.html") + anchor
        return [nodes.reference("", "", words, refuri=address, internal=True)], []


class Excerpt(SphinxDirective):
    """A definition. ``:from:`` leaves out all before the first line that has some text."""

    required_arguments = 1
    option_spec = {"from": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        vars(self.env)["tsbook_shows_code"] = True
        if not (part := the_one(self.arguments[0], self.env, self.get_location())):
            return []
        text = sources()[part.file].split("\n")
        starts = [number for number in part.lines if self.options.get("from", "") in text[number - 1]]
        if not starts:
            logger.warning(
                f"no line of {self.arguments[0]} has {self.options['from']!r}", location=self.get_location()
            )
            return []
        return [Quoted(key=(part.module, part.name), lines=range(starts[0], part.lines.stop))]
