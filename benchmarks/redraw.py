"""Time from a click on a slider to the new picture, in one JupyterLab: an explorer against `interact`.

Both draw a forecast, the psi weights and the standard errors of an ARMA(1,1).
Usage: python benchmarks/redraw.py
"""

import os
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from playwright.sync_api import Page, sync_playwright

from tsbook_tools.site.local.serve import HOST, free_port
from tsbook_tools.site.pdf import launch
from tsbook_tools.site.refresh import METADATA

CLICKS = 30
CELLS = [
    "import tsbook as ts\nts.explore.forecast(ts.ARIMA(phi=[0.5]))",
    """import ipywidgets, matplotlib.pyplot as plt
y = ts.ARIMA(phi=[0.5]).simulate(80, seed=0)

@ipywidgets.interact(phi=(-0.9, 0.9, 0.05))
def draw(phi=0.5):
    model = ts.ARIMA(phi=[phi], theta=[0.0])
    forecast = model.forecast(y, 30)
    _, axes = plt.subplot_mosaic("aa;bc")
    forecast.plot(ax=axes["a"])
    axes["b"].stem(model.psi(40))
    axes["c"].plot(forecast.se.to_numpy())
    plt.show()""",
]
# The clock starts at the click, and is read when the new picture is laid out and after the next frame.
WATCH = """(output) => {
  const picture = () => output.querySelector("svg[role=img]")?.innerHTML ?? output.querySelector("img")?.src;
  const old = picture();
  let start;
  addEventListener("pointerdown", (event) => (start = event.timeStamp), { capture: true, once: true });
  window.redrawn = new Promise((done, fail) => {
    setTimeout(() => fail(Error("The click drew nothing.")), 20_000);
    const observer = new MutationObserver(async () => {
      if (!picture() || picture() === old) return;
      observer.disconnect();
      await output.querySelector("img")?.decode();
      output.getBoundingClientRect();
      const drawn = performance.now() - start;
      requestAnimationFrame(() => setTimeout(() => done([drawn, performance.now() - start])));
    });
    observer.observe(output, { subtree: true, childList: true, attributes: true });
  });
}"""


def median_times(page: Page, cell: int) -> list[float]:
    output = page.locator(".jp-CodeCell .jp-Cell-outputWrapper").nth(cell)
    output.locator("svg[role=img], img").first.wait_for()
    track = output.locator("input[type=range], .noUi-base").first
    width = track.evaluate("track => track.offsetWidth")
    times = []
    for click in range(CLICKS):
        page.wait_for_timeout(500)
        output.evaluate(WATCH)
        track.click(position={"x": width * (0.25, 0.5, 0.8)[click % 3], "y": 2})
        times.append(page.evaluate("window.redrawn"))
    return [statistics.median(column) for column in zip(*times, strict=True)]


def measure(address: str) -> tuple[list[float], list[float]]:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1300, "height": 1900})
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        return median_times(page, 0), median_times(page, 1)


def main() -> None:
    port, token = free_port(0), secrets.token_hex(24)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), folder / "redraw.ipynb")
        options = [
            "--no-browser",
            f"--ip={HOST}",
            f"--port={port}",
            "--expose-app-in-browser",
            "--log-level=40",
        ]
        lab = subprocess.Popen(
            [sys.executable, "-m", "tsbook_tools", "lab", "--folder", scratch, "--", *options],
            env=os.environ
            | {"JUPYTER_TOKEN": token, "JUPYTER_CONFIG_DIR": scratch, "JUPYTER_DATA_DIR": scratch},
            stdout=subprocess.DEVNULL,
        )
        try:
            while lab.poll() is None and not list(folder.glob("runtime/jpserver-*.json")):
                time.sleep(0.2)
            explorer, interact = measure(f"http://{HOST}:{port}/lab/tree/redraw.ipynb?token={token}")
        finally:
            lab.terminate()
            lab.wait()
    print(f"{f'Median of {CLICKS} clicks':28}{'explorer':>12}{'interact':>12}{'ratio':>8}")
    for name, ours, theirs in zip(
        ["to the redraw", "to the end of the next frame"], explorer, interact, strict=True
    ):
        print(f"{name:28}{ours:9.1f} ms{theirs:9.1f} ms{theirs / ours:8.0f}")


if __name__ == "__main__":
    main()
