"""What every page must be: accessible, and in need of no other host."""

import re

from axe_playwright_python.sync_playwright import Axe

# Playwright matches a pattern itself, where a function would bring every request through Python.
OUTSIDE = re.compile(r"^[^:]+://(?!127\.0\.0\.1(:\d+)?/)[^/]")
# MathJax's drawn glyphs are hidden from screen readers, which get its MathML. They are half of a chapter's
# elements, and axe is slow even to pass over them. This leaves a box of each formula's size, until undone.
WITHOUT_GLYPHS = """() => {
  const formulas = [...document.querySelectorAll("mjx-math[aria-hidden=true]")].map((formula) => {
    const { width, height } = getComputedStyle(formula);
    const box = formula.cloneNode();
    Object.assign(box.style, { width, height, verticalAlign: "middle" });
    return [formula, box];
  });
  formulas.forEach(([formula, box]) => formula.replaceWith(box));
  return { undo: () => formulas.forEach(([formula, box]) => box.replaceWith(formula)) };
}"""
OPTIONS = {"resultTypes": ["violations"], "rules": {"region": {"enabled": False}}}  # slow, and never serious


def barriers(page, part="html"):
    """The serious and critical faults that axe-core finds, each with the first few places that have it."""
    change = page.evaluate_handle(WITHOUT_GLYPHS)
    faults = Axe().run(page, context=part, options=OPTIONS).response["violations"]
    change.evaluate("change => change.undo()")
    return [
        (fault["id"], [node["html"][:200] for node in fault["nodes"][:3]])
        for fault in faults
        if fault["impact"] in ("serious", "critical")
    ]
