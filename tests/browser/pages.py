"""What every page must be: accessible, and in need of no other host."""

import re

from axe_playwright_python.sync_playwright import Axe

# Playwright matches a pattern itself, where a function would bring every request through Python.
OUTSIDE = re.compile(r"^[^:]+://(?!127\.0\.0\.1(:\d+)?/)[^/]")
AXE = Axe().axe_script
# Two things spare axe most of a chapter. The inside of a formula, for which it has no rule, is set aside
# during the run. And contrast depends on styles and not on words, so it is measured once for each look.
AUDIT = """async ([part, gravities]) => {
  const swaps = [...document.querySelectorAll("mjx-math, mjx-assistive-mml > math")].map((formula) => {
    const { width, height } = getComputedStyle(formula);
    const box = formula.cloneNode();
    Object.assign(box.style, { width, height, verticalAlign: "middle" });
    if (formula.localName === "math") box.textContent = formula.textContent;
    return [formula, box];
  });
  swaps.forEach(([formula, box]) => formula.replaceWith(box));

  const grounds = new Map([[null, ""]]);
  const ground = (element) => {
    if (!grounds.has(element)) {
      const { backgroundColor, opacity } = getComputedStyle(element);
      const own = backgroundColor === "rgba(0, 0, 0, 0)" && opacity === "1" ? "" : backgroundColor + opacity;
      grounds.set(element, ground(element.parentElement) + own);
    }
    return grounds.get(element);
  };
  const looks = new Set();
  const matches = axe._audit.rules.find(({ id }) => id === "color-contrast").matches;
  const isNewLook = (element, ...rest) => {
    const hasWords = [...element.childNodes].some((node) => /\\w\\w/.test(node.data ?? ""));
    const { color, fontSize, fontWeight } = getComputedStyle(element);
    const look = [element.localName, color, fontSize, fontWeight, ground(element)].join();
    if (looks.has(look) || !matches(element, ...rest)) return false;
    if (hasWords) looks.add(look);  // axe gives no verdict on a lone sign, so that stands for no other
    return true;
  };
  axe.configure({ rules: [{ id: "color-contrast", matches: isNewLook }] });

  const options = { resultTypes: ["violations"], rules: { region: { enabled: false } } };  // never serious
  const { violations } = await axe.run(part, options);
  swaps.forEach(([formula, box]) => box.replaceWith(formula));
  return violations
    .filter(({ impact }) => gravities.includes(impact))
    .map(({ id, nodes }) => [id, nodes.slice(0, 3).map(({ html }) => html.slice(0, 200))]);
}"""


def barriers(page, part="html", gravities=("serious", "critical")):
    """The faults that axe-core finds, each with the first few places that have it."""
    page.evaluate(f"{AXE}; 0")
    return page.evaluate(AUDIT, [part, gravities])
