"""Starts the ``tsbook`` command as a reader would, and always stops it."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
from filelock import FileLock
from pypdf import PdfReader

from tsbook_tools.site.pdf import write_pdf
from tsbook_tools.site.python.runtime import cache_folder

TSBOOK = [sys.executable, "-m", "tsbook_tools"]
ADDRESS = r"(?P<origin>http://127\.0\.0\.1:\d+)/\S*token=(?P<token>\w+)"


def runtime_folder():
    folder = Path(os.environ["TSBOOK_PYODIDE_FOR_TESTS"] or cache_folder())
    return folder if folder.is_dir() else None


def made_once(tmp_path_factory, name, make):
    """A folder of this name, which the test processes share. The first to ask calls ``make`` with it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with FileLock(f"{folder.parent}.lock"):
        if not folder.exists():
            make(folder)
    return folder


def printed_book(site, file):
    """The pages of a site's PDF. It gets its own thread, since this one already runs Playwright."""
    with ThreadPoolExecutor() as thread:
        thread.submit(write_pdf, site, file).result()
    return PdfReader(file).pages


class Running:
    def __init__(self, process, log):
        self.process, self.log = process, log

    def output(self):
        return self.log.read_text("utf-8")

    def wait_for(self, pattern, seconds=300):
        deadline = time.monotonic() + seconds
        while not (found := re.search(pattern, self.output())):
            assert self.process.poll() is None and time.monotonic() < deadline, self.output()
            time.sleep(0.1)
        return found

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@contextlib.contextmanager
def running(command, **options):
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        with log.open("w") as stream:
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream, **options
            )
        try:
            yield Running(process, log)
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()
