"""The ``tsbook`` command. Each action imports what it needs, so that a missing extra can be explained."""

import argparse
import importlib.metadata
import json
import re
import signal
import sys
import tempfile
import time
from pathlib import Path

from tsbook_tools.book import BOOK_ROOT, CommandError, notebooks
from tsbook_tools.classroom.command import add_teaching
from tsbook_tools.site.local.workspace import DEFAULT, workspace

SITE = Path("_build/html")


def build(options: argparse.Namespace) -> None:
    from tsbook_tools.site.build import build, preview
    from tsbook_tools.site.repository import HOW_TO_SET, find_binder

    if options.only:
        print(f"Open {preview(options.only, options.out or Path('_build/preview')).resolve()}")
        return
    if not find_binder(BOOK_ROOT):
        print(HOW_TO_SET)
    site = options.out or SITE
    build(site, python="required" if options.require_python else "auto")
    print(f"Open {site.resolve() / 'index.html'}")


def serve(options: argparse.Namespace) -> None:
    from tsbook_tools.site.build import build
    from tsbook_tools.site.local.serve import free_port, serve

    port = free_port(options.port)
    if options.site and not (options.site / "index.html").exists():
        raise CommandError(f"{options.site} holds no built book: make one with `tsbook build --out`.")
    folder = workspace(options.folder)
    if not options.site:
        print("Building the book...", flush=True)
        build(folder / SITE, strict=False)  # a reader's own edits must not lock them out of the book
    serve(options.site or folder / SITE, folder, port)


def lab(options: argparse.Namespace) -> None:
    from tsbook_tools.site.local.lab import lab

    lab(workspace(options.folder), options.jupyter)


def pdf(options: argparse.Namespace) -> None:
    from tsbook_tools.site.build import build
    from tsbook_tools.site.pdf import write_pdf

    print("Building and printing the book. This takes a few minutes.", flush=True)
    with tempfile.TemporaryDirectory() as site:
        build(Path(site), python="off")
        print(f"Wrote {write_pdf(Path(site), options.out)} pages to {options.out.resolve()}")


def refresh(options: argparse.Namespace) -> None:
    from tsbook_tools.site.refresh import refresh

    for path in options.notebooks or notebooks():
        start = time.perf_counter()
        refresh(path)
        print(f"{path.name}: {time.perf_counter() - start:.0f} s, {path.stat().st_size / 1000:.0f} kB")


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="tsbook", description="Build, read and run the book, and teach from it."
    )
    command.set_defaults(extras=["book"])
    actions = command.add_subparsers(required=True, metavar="ACTION")
    folder = f"work in a copy of the chapters here (default: the checkout, or ./{DEFAULT} if installed)"

    action = actions.add_parser("serve", help="build the book and serve it, with live cells")
    action.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    action.add_argument("--folder", type=Path, help=folder)
    action.add_argument("--site", type=Path, help="serve this earlier build and make no new one")
    action.set_defaults(run=serve)

    action = actions.add_parser("lab", help="open the chapters in JupyterLab")
    action.add_argument("--folder", type=Path, help=folder)
    action.add_argument("jupyter", nargs="*", metavar="-- OPTION", help="for JupyterLab: -- --no-browser")
    action.set_defaults(run=lab)

    action = actions.add_parser("build", help="build the website")
    action.add_argument("--out", type=Path, help=f"the folder to build into (default: {SITE})")
    action.add_argument("--only", type=Path, metavar="PAGE", help="preview one page, quickly")
    action.add_argument("--require-python", action="store_true", help="fail if Pyodide is not at hand")
    action.set_defaults(run=build)

    action = actions.add_parser("pdf", help="print the whole book as one PDF")
    action.add_argument("--out", type=Path, default=Path("_build/book.pdf"), help="default: %(default)s")
    action.set_defaults(run=pdf, extras=["book", "pdf"])

    action = actions.add_parser("refresh", help="run notebooks and store their outputs")
    action.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all")
    action.set_defaults(run=refresh)

    add_teaching(actions)
    return command


def require(extras: list[str]) -> None:
    """Name the command that adds the extras, from wherever this copy was installed."""
    package = importlib.metadata.distribution("tsbook")
    wanted = [line for line in package.requires or [] if line.rstrip("'\"").endswith(tuple(extras))]
    if all(is_installed(re.split(r"[^\w.-]", line)[0]) for line in wanted):
        return
    names = ",".join(extras)
    origin = json.loads(package.read_text("direct_url.json") or "{}")
    source = origin.get("url", "ADDRESS_OF_THE_WHEEL")
    if "vcs_info" in origin:
        source = f"{origin['vcs_info']['vcs']}+{source}@{origin['vcs_info']['commit_id']}"
    editable = origin.get("dir_info", {}).get("editable")
    target = f'-e "{BOOK_ROOT}[{names}]"' if editable else f'"tsbook[{names}] @ {source}"'
    raise CommandError(
        f"This needs the packages in tsbook[{names}]. Install them with\n    pip install {target}"
    )


def is_installed(name: str) -> bool:
    return any(importlib.metadata.distributions(name=name))


def main() -> None:
    options = parser().parse_args()
    # jsonschema would spend two seconds on this optional grammar, for a format that no notebook uses.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    # Either signal clears the scratch folders. A script that starts us with & leaves SIGINT ignored.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    try:
        require(options.extras)
        options.run(options)
    except (CommandError, OSError) as error:
        sys.exit(f"tsbook: {error}")
    except KeyboardInterrupt:
        print("\ntsbook: stopped.", file=sys.stderr)
        sys.exit(130)
