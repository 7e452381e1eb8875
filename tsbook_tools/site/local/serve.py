"""One loopback server for the built book and for the kernels behind its live cells.

The pages and the kernels share an origin, so no other origin needs to be let in.
"""

import os
import secrets
import signal
import socket
from pathlib import Path
from typing import Any

from jupyter_server.auth import IdentityProvider
from jupyter_server.serverapp import ServerApp
from tornado.web import StaticFileHandler
from traitlets.config import Config

from tsbook_tools.book import CommandError

HOST = "127.0.0.1"


class TokenOnly(IdentityProvider):
    """Every request must bear the token, and even then none is taken from a page of another origin."""

    def get_user_cookie(self, handler: Any) -> None:
        return None

    def set_login_cookie(self, handler: Any, user: Any) -> None:
        """A browser would send a cookie to every port of this host."""

    def should_check_origin(self, handler: Any) -> bool:
        return True


class Pages(StaticFileHandler):
    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")
        self.set_header("X-Frame-Options", "SAMEORIGIN")


class BookServer(ServerApp):
    def load_config_file(self, *arguments: Any, **options: Any) -> None:
        """The reader's own Jupyter settings might switch off the token or open the port to a network."""


def free_port(port: int) -> int:
    """Check the port now, so that a busy one is reported before the build and not after it."""
    try:
        with socket.create_server((HOST, port)) as listener:
            return listener.getsockname()[1]
    except (OSError, OverflowError) as error:
        reason = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        raise CommandError(
            f"Port {port} cannot be used: {reason}. "
            "Choose another with `tsbook serve --port 8001` or `make serve PORT=8001`."
        ) from error


def settings(folder: Path, port: int, token: str) -> Config:
    server = {
        "ip": HOST,
        "port": port,
        "port_retries": 0,
        "base_url": "/jupyter/",
        "root_dir": str(folder),
        "identity_provider_class": TokenOnly,
        "allow_root": True,
        "answer_yes": True,
        "log_level": "ERROR",
    }
    return Config(
        ServerApp=server,
        IdentityProvider={"token": token},
        MappingKernelManager={
            "cull_idle_timeout": 600,  # a kernel whose page has gone
            "transport_encryption": "auto",  # other users of this computer can reach a kernel's ports
        },
    )


def serve(site: Path, folder: Path, port: int) -> None:
    """Serve ``site`` until Ctrl-C, with kernels that work in ``folder``."""
    token = secrets.token_hex(24)
    server: Any = BookServer.instance(config=settings(folder, free_port(port), token))
    server.initialize(argv=[], find_extensions=False)
    server.kernel_spec_manager.kernel_dirs = []  # leaves this interpreter as the one kernel
    pages = {"path": str(site), "default_filename": "index.html"}
    server.web_app.add_handlers(".*", [(r"/+(?!/|jupyter/)(.*)", Pages, pages)])

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: server.stop(from_signal=True))
    # A browser sends nothing after the # to any server, so the token stays out of logs and referrers.
    address = f"http://{HOST}:{port}/chapters/welcome.html#token={token}"
    message = (
        f"\nRead the book at\n\n    {address}\n\nThe token lets the pages run code. Ctrl-C stops the server."
    )
    server.io_loop.add_callback(print, message, flush=True)
    server.start()
    print("\nThe server and its kernels have stopped.")
