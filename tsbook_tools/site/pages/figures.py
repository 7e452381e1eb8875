"""Shows a cell's picture as a described, numbered figure, and an explorer as its live element."""

from docutils import nodes
from myst_nb.core.render import MimeData, MimeRenderPlugin, NbElementRenderer

from tsbook_tools.book import EXPLORER, script_json


class FigureRenderer(MimeRenderPlugin):
    """myst-nb finds this through the entry point in pyproject.toml, and offers it each form of an output."""

    @staticmethod
    def handle_mime(renderer: NbElementRenderer, data: MimeData, inline: bool) -> list[nodes.Element] | None:
        page = renderer.renderer
        # The entry point is also seen by any other book that is built in the same environment.
        if "tsbook_tools.site.extension" not in getattr(
            page.sphinx_env and page.sphinx_env.config, "extensions", []
        ):
            return None
        if data.mime_type == EXPLORER:
            return []  # it is shown round its picture, below
        if data.mime_type != "image/png" or data.output_index is None:
            return None
        _, outputs = page.nb_client.code_cell_outputs(data.cell_index)
        state = outputs[data.output_index]["data"].get(EXPLORER)
        (image,) = renderer.render_image(data)
        # This is where a Markdown page's {code-cell} describes its picture.
        own = data.cell_metadata.get("mystnb", {})
        described = [
            data.cell_metadata.get("alt"),
            own.get("image", {}).get("alt"),
            (state or {}).get("description"),
        ]
        image["alt"] = next(filter(None, described), "")
        if not image["alt"] and str(page.document["source"]).endswith(".ipynb"):
            renderer.logger.warning("a picture has no `alt` in its cell's metadata", line=data.line)
        image["alt"] = image["alt"] or "A plot, drawn by the code above."
        if "figure" in own:  # myst-nb makes the figure
            return [*explorer(state, image)] if state else [image]
        figure = nodes.figure(classes=["explorer-figure" if state else "plot"])
        figure += explorer(state, image) if state else [image]
        if caption := data.cell_metadata.get("caption"):
            with page.current_node_context(nodes.caption()):
                page.nested_render_text(caption, data.line or 0, inline=True)
                figure += page.current_node
        return [figure]


def explorer(state: dict, image: nodes.Element) -> list[nodes.Element]:
    opening = f'<tsbook-explorer><script type="application/json">{script_json(state)}</script>'
    return [nodes.raw("", opening, format="html"), image, nodes.raw("", "</tsbook-explorer>", format="html")]
