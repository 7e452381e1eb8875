"""Time from opening a chapter until all its maths shows.

The CPU is slowed 4 times. Each opening starts with an empty cache, from a server on this computer.
Usage: python benchmarks/opening.py [SITE [CHAPTER]], after `tsbook build`
"""

import statistics
import sys
from pathlib import Path

from hosting import serve
from playwright.sync_api import Browser, sync_playwright

from tsbook_tools.site.pdf import launch

OPENINGS = 3
SLOWING = 4
# The clock is read after the first frame in which the whole page, every formula and their fonts are there.
WATCH = """
window.shifted = 0;
new PerformanceObserver((list) => list.getEntries().forEach((shift) => (shifted += shift.value)))
  .observe({ type: "layout-shift", buffered: true });
window.shown = new Promise((done) => {
  const waiting = () => document.querySelector(".math:not(:has(mjx-container))");
  const drawn = () => document.readyState !== "loading" && !waiting();
  const fontsCame = () => document.body.offsetHeight && document.fonts.status === "loaded";
  const afterPaint = () => scheduler.postTask(() => done(performance.now()), { priority: "user-blocking" });
  const look = () => (drawn() && fontsCame() ? afterPaint() : requestAnimationFrame(look));
  requestAnimationFrame(look);
});"""


def open_once(browser: Browser, address: str) -> tuple[float, float, int]:
    """Seconds until the maths shows, the layout shift by a second after that, and the number of formulas."""
    with browser.new_context(viewport={"width": 390, "height": 800}) as context:
        page = context.new_page()
        context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWING})
        page.add_init_script(WATCH)
        page.goto(address, timeout=0)
        seconds = page.evaluate("shown") / 1000
        page.wait_for_timeout(1000)
        return seconds, page.evaluate("shifted"), page.locator("mjx-container").count()


def main(site: str = "_build/html", chapter: str = "02-arma-models") -> None:
    address = f"{serve(Path(site))}/chapters/{chapter}.html"
    with sync_playwright() as playwright:
        browser = launch(playwright)
        openings = [open_once(browser, address) for _ in range(OPENINGS)]
    seconds, shift, formulas = map(statistics.median, zip(*openings, strict=True))
    print(f"{chapter}, at a phone's width: medians of {OPENINGS} openings")
    print(f"{seconds:.2f} s, layout shift {shift:.3f}, {formulas} formulas")


if __name__ == "__main__":
    main(*sys.argv[1:])
