"""Builds the website, or a preview of one page."""

import re
import shutil
import tempfile
from pathlib import Path

import nbformat
from jupyter_book.sphinx import build_sphinx

import tsbook
from tsbook_tools.book import BOOK_ROOT, SLIDES, CommandError, notebooks, outline, pages, read_notebook
from tsbook_tools.site.python.assemble import runtime_for

NOT_STAGED = re.compile(r"\..*|_build|__pycache__|dist|node_modules|tests|tsbook")


def build(out: Path, root: Path = BOOK_ROOT, strict: bool = True, python: str = "auto") -> None:
    """Build the book at ``root`` into ``out``, which a failed build leaves as it was.

    If ``strict``, a warning is a failure. ``python`` says whether the pages get Pyodide: "auto" if it is at
    hand, "off", or "required".
    """
    if missing := [page.name for page in pages(root) if not page.exists()]:
        raise CommandError(f"_toc.yml lists pages that do not exist: {', '.join(missing)}.")
    for notebook in notebooks(root):
        read_notebook(notebook)
    check_series()
    runtime = runtime_for(python)  # here, since Sphinx would bury a reason in a traceback
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch) / "html"
        status = build_sphinx(
            root,
            built,
            noconfig=True,
            path_config=root / "_config.yml",
            confoverrides={"latex_individualpages": False, "nitpicky": True, "tsbook_runtime": runtime},
            quiet=True,
            warningiserror=strict,
            keep_going=True,
        )
        if isinstance(status, KeyboardInterrupt):
            raise status
        if status:
            rule = " A warning counts as a failure." if strict else ""
            raise CommandError(f"The build failed: see the messages above.{rule}")
        clear_old_pages(out)
        shutil.copytree(built, out, dirs_exist_ok=True)


def check_series() -> None:
    """A series that a lecturer has added must fail here, and not in a student's page."""
    try:
        blank = tsbook.datasets().isna().stack()
    except tsbook.InputError as error:
        raise CommandError(str(error)) from error
    if gaps := [f"{column} for {name}" for name, column in blank[blank].index]:
        raise CommandError(
            f"data/catalogue.csv describes and credits each series. Fill in {', '.join(gaps)}."
        )


def clear_old_pages(out: Path) -> None:
    """Remove what an earlier build put in ``out``, and nothing else."""
    if (out / ".buildinfo").exists():
        for name in ("_code", "_images", "_sources", "_lite", "_static/python"):
            shutil.rmtree(out / name, ignore_errors=True)
        for page in [*out.glob("chapters/*.html"), *out.glob(f"{SLIDES}/*.html")]:
            page.unlink()


def preview(page: Path, out: Path, book: Path = BOOK_ROOT) -> Path:
    """Build one page among outlines of the others. Warnings are printed, and do not stop it."""
    if not page.is_file() or page.name not in [known.name for known in pages(book)]:
        raise CommandError(f"{page} is not a page of the book: give a file that _toc.yml names.")
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        place = stage(root, page, book)
        build(out, root, strict=False, python="off")
    return out / place.with_suffix(".html")


def stage(root: Path, chosen: Path, book: Path = BOOK_ROOT) -> Path:
    """Copy the book to ``root``, with every page but ``chosen`` as an outline. Gives that page's place."""
    known = pages(book)

    def not_copied(folder: str, names: list[str]) -> list[str]:
        """Pages, and what no page can show: hidden files, builds, the library and environments."""
        paths = [Path(folder, name) for name in names]
        return [
            path.name
            for path in paths
            if path in known or NOT_STAGED.fullmatch(path.name) or (path / "pyvenv.cfg").exists()
        ]

    shutil.copytree(book, root, ignore=not_copied, dirs_exist_ok=True, ignore_dangling_symlinks=True)
    namesakes = [page for page in known if page.name == chosen.name]
    place = next((page for page in namesakes if page.resolve() == chosen.resolve()), namesakes[0])
    for page in known:
        copy = root / page.relative_to(book)
        if page == place:
            shutil.copy(chosen, copy)
        elif page.suffix == ".ipynb":
            nbformat.write(
                nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(outline(page))]), copy
            )
        else:
            copy.write_text(outline(page), "utf-8")
    return place.relative_to(book)
