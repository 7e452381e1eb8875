"""Time to redraw each explorer of the book when a slider moves, plain and with every tool in use.

A redraw is the slider's handler and the layout that follows it. A frame is 16 ms. The clock runs on while
other programs have the processor, so the table also gives the processor time of the page's main thread for
the whole frame.
Usage: python benchmarks/explorers.py
"""

import json
import statistics

from playwright.sync_api import CDPSession, Page, sync_playwright

from tsbook.explore.page import script
from tsbook_tools.book import EXPLORER, notebooks, read_notebook
from tsbook_tools.site.pdf import launch

MOVES = 30
SHOW = """(state) => {
  const element = document.createElement("tsbook-explorer");
  element.append(Object.assign(document.createElement("script"), { type: "application/json", text: state }));
  document.body.replaceChildren(element);
}"""
# The sliders take turns, and each visits its whole range.
MOVE = """async ([moves, pinning]) => {
  const sliders = document.querySelectorAll("input[type=range]:enabled"), times = [];
  const pin = [...document.querySelectorAll("button")].find((button) => button.textContent === "Pin");
  for (let k = 0; k < moves; k++) {
    const slider = sliders[k % sliders.length];
    slider.value = +slider.min + (slider.max - slider.min) * ((0.618 * (k + pinning + 1)) % 1);
    const start = performance.now();
    slider.dispatchEvent(new Event("input"));
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
    if (pinning) pin.click();
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  }
  return times;
}"""


def stored_explorers() -> dict[str, str]:
    cells = [cell for path in notebooks() for cell in read_notebook(path).cells]
    bundles = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    states = [bundle[EXPLORER] for bundle in bundles if EXPLORER in bundle]
    sliding = [state for state in states if any(control["kind"] == "slider" for control in state["controls"])]
    return {state["title"]: json.dumps(state) for state in sliding}


def redraw_times(page: Page, session: CDPSession) -> list[float]:
    """The median by the clock, and the mean processor time, in milliseconds."""

    def processor() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")

    start = processor()
    times = page.evaluate(MOVE, [MOVES, False])
    return [statistics.median(times), 1000 * (processor() - start) / MOVES]


def main() -> None:
    print(f"{'Milliseconds':40}{'plain':>20}{'4 pins and a readout':>24}")
    print(f"{'':40}{'clock':>10}{'processor':>10}{'clock':>14}{'processor':>10}")
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1300, "height": 1100})
        page.add_script_tag(content=script())
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable")
        for title, state in stored_explorers().items():
            page.evaluate(SHOW, state)
            plain = redraw_times(page, session)
            page.evaluate(MOVE, [4, True])
            page.locator(".tsx-plot").first.press("End")
            busy = redraw_times(page, session)
            print(f"{title:40.39}{plain[0]:10.1f}{plain[1]:10.1f}{busy[0]:14.1f}{busy[1]:10.1f}")


if __name__ == "__main__":
    main()
