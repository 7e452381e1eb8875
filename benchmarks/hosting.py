"""A static host on this computer, for the benchmarks that open the site."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

sent: list[int] = []  # the size of each file


class Files(SimpleHTTPRequestHandler):
    def copyfile(self, source: Any, target: Any) -> None:
        sent.append(target.write(source.read()))

    def log_message(self, *_: Any) -> None:
        pass


def serve(folder: Path) -> str:
    """Its address. It stops with the program."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Files, directory=str(folder)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"
