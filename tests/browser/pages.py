"""What every page must be: accessible."""

from axe_playwright_python.sync_playwright import Axe


def barriers(page, part="html"):
    """The serious and critical faults that axe-core finds, each with the first few places that have it."""
    # MathJax's drawn glyphs are hidden from screen readers, which get its MathML, and take axe minutes.
    context = {"include": [part], "exclude": ["mjx-math"]}
    faults = Axe().run(page, context=context).response["violations"]
    return [
        (fault["id"], [node["html"][:200] for node in fault["nodes"][:3]])
        for fault in faults
        if fault["impact"] in ("serious", "critical")
    ]
