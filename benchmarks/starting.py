"""From the press of "Edit and run the code" to a first fitted model, against stock Pyodide.

Usage: python benchmarks/starting.py [SITE [ROUNDS]], with TSBOOK_PYODIDE set or Pyodide in the cache.
Stock Pyodide loads the same library in two ways: with the widgets and pyplot that its chapters need,
and with the library alone, which is the least that a fit needs.
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil
from hosting import sent, serve
from playwright.sync_api import Page, sync_playwright

from tsbook_tools.site.pdf import QUIET
from tsbook_tools.site.python.assemble import LEFT_OUT, package_of
from tsbook_tools.site.python.runtime import PINS, find_runtime
from tsbook_tools.site.python.wheel import needed_by

FIT = """import tsbook as ts
fit = ts.fit(ts.load("lake_huron"), (1, 0, 1), mean="sample")
print(round(fit.aicc, 2))"""
AICC = "212.77"
STOCK = f"""
import {{ loadPyodide }} from "./pyodide.mjs";
const pyodide = await loadPyodide({{ stdout: (text) => text === "{AICC}" && postMessage(text) }});
await pyodide.loadPackage(["numpy", "scipy", "pandas", "matplotlib"]);
const unpack = async (name) => pyodide.unpackArchive(await (await fetch(name)).arrayBuffer(), "zip");
await unpack("tsbook.zip");
if (location.search === "?book") {{
  await unpack("widgets.zip");
  pyodide.runPython("import tsbook.explore, matplotlib.pyplot");
}}
pyodide.runPython({json.dumps(FIT)});
"""


def lay_out_stock(folder: Path, site: Path) -> None:
    folder.mkdir()
    packages = {}
    for file in find_runtime():
        (folder / file.name).symlink_to(file)
        name = package_of(file) if file.suffix == ".whl" else ""
        if name and name not in ("statsmodels", "patsy", "micropip"):
            packages[name] = {
                "name": name,
                "version": file.name.split("-")[1],
                "file_name": file.name,
                "install_dir": "site",
                "sha256": PINS[file.name],
                "package_type": "package",
                "imports": [],
                "depends": [],
            }
    packages["matplotlib"]["depends"] = [name for name in packages if name != "matplotlib"]
    info = {"abi_version": "2026_0", "arch": "wasm32", "platform": "emscripten_5_0_3", "python": "3.14.0"}
    (folder / "pyodide-lock.json").write_text(json.dumps({"info": info, "packages": packages}))
    (folder / "worker.js").write_text(STOCK)
    (folder / "index.html").touch()
    with zipfile.ZipFile(folder / "widgets.zip", "w") as archive:
        needed = needed_by(["anywidget"], LEFT_OUT)
        for wheel in site.glob("_static/python/*.whl"):
            if package_of(wheel) in needed:
                with zipfile.ZipFile(wheel) as files:
                    for name in files.namelist():
                        archive.writestr(name, files.read(name))
    shutil.copyfile(next(site.glob("_static/python/tsbook-*.whl")), folder / "tsbook.zip")


def processor_seconds() -> float:
    times = [child.cpu_times() for child in psutil.Process().children(recursive=True)]
    return sum(each.user + each.system for each in times)


def timed(action: Callable[[], Any]) -> tuple[float, float]:
    clock, processor = time.perf_counter(), processor_seconds()
    action()
    return time.perf_counter() - clock, processor_seconds() - processor


def stock(page: Page, origin: str, imports: str) -> tuple[float, float]:
    page.goto(f"{origin}/stock/")
    worker = f"new Worker('worker.js?{imports}', {{type: 'module'}})"
    handlers = "{onmessage: done, onerror: (event) => fail(Error(event.message))}"
    start = f"new Promise((done, fail) => Object.assign({worker}, {handlers}))"
    return timed(lambda: page.evaluate(f"{start}.then(() => 0)"))


def run(page: Page, code: str) -> None:
    page.locator(".CodeMirror textarea").first.focus()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(code)
    page.keyboard.press("Shift+Enter")


def book(page: Page, origin: str, chapter: str) -> tuple[float, float]:
    """Times the first fit, then draws a forecast and waits until the browser has kept what was compiled."""
    page.goto(f"{origin}/course/chapters/{chapter}.html")

    def wait_for(selector: str, text: str = "") -> None:
        found = f"document.querySelector('{selector}')?.textContent.includes('{text}')"
        page.wait_for_function(found, polling=50, timeout=600_000)

    def first_fit() -> None:
        page.click(".go-live")
        run(page, FIT)
        wait_for(".live-output", AICC)

    seconds = timed(first_fit)
    run(page, "fit.forecast(10).plot();")
    wait_for(".live-output img")
    wait_for(".live-bar[data-rested]")
    page.evaluate("localStorage.clear()")
    return seconds


def main(site: str = "_build/html", rounds: str = "3") -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        root = Path(scratch)
        (root / "course").symlink_to(Path(site).resolve())
        lay_out_stock(root / "stock", Path(site))
        origin = serve(root)
        # A profile on disk, so that stock Pyodide has the browser's own caches of files and of compiled code.
        profile = playwright.chromium.launch_persistent_context(
            root / "profile", executable_path=shutil.which("chromium"), args=QUIET
        )
        page = profile.new_page()
        stock(page, origin, "book")
        sent.clear()
        first = book(page, origin, "04-forecasting-arma")
        print(f"First visit: {first[0]:.1f} s; {sum(sent) / 1e6:.1f} MB to the first plot, with the page")
        sent.clear()
        book(page, origin, "05-forecasting-arima")
        print(
            f"Next chapter: {sum(sent) / 1e6:.1f} MB, of which the largest file is {max(sent) / 1e6:.1f} MB"
        )
        turns = [
            [
                book(page, origin, "04-forecasting-arma"),
                *(stock(page, origin, way) for way in ("book", "library")),
            ]
            for _ in range(int(rounds))
        ]
        profile.close()
    for kind, name in enumerate(["By the clock", "Processor time"]):
        ours, *theirs = (statistics.median(turn[side][kind] for turn in turns) for side in range(3))
        ratios = " and ".join(f"{seconds:.1f} s ({ours / seconds:.2f})" for seconds in theirs)
        print(f"{name}: the page {ours:.1f} s; stock, the book and the library alone: {ratios}")


if __name__ == "__main__":
    main(*sys.argv[1:])
