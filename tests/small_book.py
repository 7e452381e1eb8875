"""Writes a book that is quick to build."""

import shutil

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tsbook_tools.book import BOOK_ROOT
from tsbook_tools.site.refresh import METADATA

PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="


def shows(data, **metadata):
    outputs = [new_output("display_data", data=data)]
    return new_code_cell("draw()", execution_count=1, outputs=outputs, metadata=metadata)


def with_slides(cell, *plans):
    cell = new_markdown_cell(cell) if isinstance(cell, str) else cell
    cell.metadata["slideshow"] = {"slide_type": "slide"} | ({"slides": list(plans)} if plans else {})
    return cell


def write(path, *cells):
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(new_notebook(cells=cells, metadata=METADATA), path)


def small_book(root, *cells):
    """A book of two chapters, the second of which holds the given cells."""
    (root / "chapters").mkdir()
    shutil.copy(BOOK_ROOT / "_config.yml", root)
    files = "[{file: chapters/01-one.ipynb}, {file: chapters/02-two.ipynb}]"
    (root / "_toc.yml").write_text(
        f"format: jb-book\nroot: chapters/glossary.md\nparts: [{{numbered: 2, chapters: {files}}}]"
    )
    (root / "chapters/glossary.md").write_text("# Glossary\n## Terms\n### White noise\n")
    write(root / "chapters/01-one.ipynb", "# One\n## The mean\n$$ x \\tag{1.1} $$")
    write(root / "chapters/02-two.ipynb", "# Two", *cells)
    return root
