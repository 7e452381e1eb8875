"""Every cell of every page, run in the page, prints what is stored. `make test-pages` runs this file."""

import ast

import pytest
from browser.live_cells import go_live, wait_for_bar

from tsbook_tools.book import notebooks, read_notebook

pytestmark = pytest.mark.every_page
NOT_LIVE = {"remove-cell", "practice", "check"}
RESULTS = "tsbookLive.cells.map(({book, view, left}) => ({source: book.source, outputs: view.outputs, left}))"


def printed(outputs):
    """The text on each stream, and each form of each display but a picture's pixels."""
    streams, displays = {}, []
    for output in outputs:
        data = output.get("data", {})
        if output["output_type"] == "stream":
            streams[output["name"]] = streams.get(output["name"], "") + "".join(output["text"])
        elif "image/png" in data:
            displays.append("a picture")
        else:
            texts = {kind: "".join(text) for kind, text in data.items() if kind.startswith("text/")}
            displays.append(texts or output.get("evalue"))
    # A progress bar comes only where a computation is slow, and ends by wiping its line.
    if streams.get("stderr", "").rpartition("\r")[2].strip() == "" and "\n" not in streams.get("stderr", ""):
        streams.pop("stderr", None)
    return streams, displays


def names(code, use):
    """The names that `code` reads or binds."""
    nodes = list(ast.walk(ast.parse(code)))
    imported = {
        node.asname or node.name for node in nodes if isinstance(node, ast.alias) and use is ast.Store
    }
    return imported | {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


@pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
def test_the_page_prints_its_stored_outputs(visit, path):
    page = visit(path.stem)
    go_live(page)
    page.get_by_role("button", name="Run all").click()
    wait_for_bar(page, "Running")
    wait_for_bar(page, "is ready", "stopped", "crashed", timeout=900_000)
    cells = [cell for cell in read_notebook(path).cells if cell.cell_type == "code"]
    stored = [cell for cell in cells if NOT_LIVE.isdisjoint(cell.metadata.get("tags", []))]
    differences, unmade = [], set()
    for cell, result in zip(stored, page.evaluate(RESULTS), strict=True):
        assert result["source"] == cell.source.strip()
        if result["left"]:
            assert "statsmodels" in cell.source or names(cell.source, ast.Load) & unmade, cell.source
            unmade |= names(cell.source, ast.Store)
        elif printed(result["outputs"]) != printed(cell.outputs):
            differences.append(
                f"{cell.source}\nstored: {printed(cell.outputs)}\npage:   {printed(result['outputs'])}"
            )
    assert not differences, "\n\n".join(differences)
