"""Runs a notebook and stores its outputs in a small form that is the same from run to run."""

import base64
import hashlib
import io
import json
import os
import re
import uuid
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from PIL import Image

from tsbook_tools.book import EXPLORER, SOLUTION_LABEL, WIDGET_VIEW, CommandError, read_notebook

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
CELL_SECONDS = 300
QUIET = {"TQDM_DISABLE": "1"}  # whether a progress bar shows depends on the machine, so none is stored
QUOTED_FORMULA = re.compile(r"(?m)^> *\$\$ *\n(?:>.*\n)*?> *\$\$ *$")


def refresh(path: Path) -> None:
    """Run the notebook at ``path`` and store its outputs. On any fault the file is left as it was."""
    notebook = read_notebook(path)
    notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    execute(notebook, path)
    if faults := [fault for cell in notebook.cells for fault in output_faults(cell)]:
        raise CommandError("\n".join([f"{path} was left as it was.", *faults]))
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    suit_jupyterlab(notebook.cells)
    seen: list[str] = []
    for cell in notebook.cells:
        # An id made from the source changes only when the cell does.
        cell.id = hashlib.sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        seen.append(cell.source)
        fold(cell)
        for output in cell.get("outputs", []):
            tidy(output)
    path.write_text(as_json(notebook), "utf-8", newline="\n")


def as_json(notebook: NotebookNode) -> str:
    """The text that Jupyter would save, but with one line for each explorer and not for each number in it."""
    notebook, lines = nbformat.from_dict(notebook), {}  # a copy
    for data in (output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])):
        if EXPLORER in data:
            line = json.dumps(data[EXPLORER], sort_keys=True, separators=(",", ":"), ensure_ascii=False)
            data[EXPLORER] = marker = uuid.uuid4().hex
            lines[f'"{marker}"'] = line
    text = nbformat.writes(notebook)
    for marker, line in lines.items():
        text = text.replace(marker, line)
    return text + "\n"


def execute(notebook: NotebookNode, path: Path) -> None:
    # With no folders to search, "python3" is this interpreter and not a kernel that the user installed.
    kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=CELL_SECONDS,
        record_timing=False,
        coalesce_streams=True,
        extra_arguments=["--InlineBackend.figure_formats=retina", "--log-level=ERROR"],
    )
    # To act as an Output widget nbclient writes to the socket that it waits on, and can miss the reply.
    client.comm_open_handlers.clear()
    # The form must show its example, and never a file that the author once uploaded.
    environment = os.environ | QUIET | {"TSBOOK_FORM_CHOICES": os.devnull}
    try:
        client.execute(cwd=str(path.parent), cleanup_kc=True, env=environment)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise CommandError(f"{path} was left as it was.\n{error}") from error


def output_faults(cell: NotebookNode) -> list[str]:
    where = f"The cell that starts {cell.source.splitlines()[0]!r}"
    faults = []
    for output in cell.get("outputs", []):
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        if output.get("name") == "stderr":
            faults.append(f"{where} gave a warning:\n{text}")
        elif re.search(r" at 0x[0-9a-fA-F]+>", text):
            faults.append(f"{where} shows {text[:80]}, which differs on every run. End it with a semicolon.")
    return faults


def suit_jupyterlab(cells: list[NotebookNode]) -> None:
    """Two changes to the prose that the website does not need."""
    begun = False
    for cell in cells:
        solution = "solution" in cell.metadata.get("tags", [])
        if cell.cell_type == "markdown":
            # JupyterLab would typeset the > at the start of each line of a formula in a call-out.
            cell.source = QUOTED_FORMULA.sub(lambda block: re.sub(r"\n> *", " ", block[0]), cell.source)
            if solution:  # a folded cell shows its first line, which must not give the answer away
                label = "**Solution, continued.**" if begun else "**Solution.**"
                cell.source = f"{label}\n\n{SOLUTION_LABEL.sub('', cell.source)}"
        begun = solution


def fold(cell: NotebookNode) -> None:
    """Keep the metadata that the book uses, and have JupyterLab fold what the site folds."""
    kept = ("alt", "caption", "slideshow", "tags")
    cell.metadata = {key: cell.metadata[key] for key in kept if cell.metadata.get(key)}
    tags = set(cell.metadata.get("tags", []))
    if tags & {"solution", "hide-input", "remove-cell"}:
        cell.metadata["jupyter"] = {"source_hidden": True}
    if tags & {"solution", "remove-cell"} and cell.cell_type == "code":
        cell.metadata["jupyter"]["outputs_hidden"] = True
        cell.metadata["collapsed"] = True


def tidy(output: NotebookNode) -> None:
    data = output.get("data", {})
    # A stored view has no kernel behind it, and JupyterLab would show "model not found" for the picture.
    data.pop(WIDGET_VIEW, None)
    if "image/png" in data:
        data["image/png"] = shrink(data["image/png"])


def shrink(png: str) -> str:
    """A plot has few colours, so a palette stores it in about a third of the space."""
    drawn = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    flat = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("RGB")
    stored = io.BytesIO()
    flat.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=0, dither=Image.Dither.NONE).save(
        stored, "PNG", optimize=True
    )
    return base64.b64encode(stored.getvalue()).decode()
