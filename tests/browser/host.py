"""A static host on loopback, with no special headers, which counts what it sends and can be made to fail."""

import contextlib
import functools
import http.server
import threading
from urllib.parse import urlsplit


class Files(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        path = urlsplit(self.path).path
        if any(part in path for part in self.server.failing):
            return self.send_error(503)
        if any(part in path for part in self.server.held):
            self.server.release.wait(120)
        with contextlib.suppress(ConnectionError):
            return super().do_GET()

    def end_headers(self):
        # Only the page's own store may keep Python. The editors are cached, as they are slow to compile.
        self.send_header("Cache-Control", "max-age=600" if "/thebe/" in self.path else "no-store")
        super().end_headers()

    def copyfile(self, source, target):
        content = source.read()
        self.server.sent.append((urlsplit(self.path).path, len(content)))
        target.write(content)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def hosting(folder):
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Files, directory=folder))
    server.origin = f"http://127.0.0.1:{server.server_port}"
    server.sent, server.failing, server.held, server.release = [], [], [], threading.Event()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield server
    finally:
        server.release.set()
        server.shutdown()
        server.server_close()
