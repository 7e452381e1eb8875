"""Small changes to JupyterLite's kernel, and what the page asks of it beyond running cells."""

import sys


def adapt_kernel() -> None:
    from pyodide_kernel import ipython_shell as shell

    note_error = shell._showtraceback

    def show_error(kind: type, error: BaseException, lines: list[str]) -> None:
        """The kernel reports the error of a cell, but would lose one in a widget's callback."""
        note_error(kind, error, lines)
        if shell.kernel.get_parent()["header"].get("msg_type") == "comm_msg":
            print(*lines, sep="\n", file=sys.stderr)

    shell._showtraceback = show_error
    shell.Completer.use_jedi = False  # Jedi is too slow for a browser, so it is not in the site


def prepare() -> None:
    from pyodide_kernel import ipython_shell as shell

    import tsbook  # noqa: F401  # now, while the reader types

    shell.push({"input": no_input}, interactive=False)


def no_input(prompt: str = "") -> str:
    raise RuntimeError("A page cannot wait for input(). Put the value in the cell, or open it as a notebook.")
