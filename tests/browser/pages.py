"""What every page must be: accessible, and in need of no other host."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

# No other host can be found. Intercepting requests would do the same, but slowly and with no cache.
ONLY_LOOPBACK = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
BLANK = Path(__file__).with_name("blank.html")
AXE = Axe().axe_script
SOUND_LOOKS = []
# Two things spare axe most of a chapter. The inside of a formula, for which it has no rule, is set aside
# during the run. And contrast depends on styles and not on words, so it is measured once for each look,
# on the first page that has it.
AUDIT = """async ([part, gravities, seen]) => {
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
  const looks = new Set(seen);
  const matches = axe._audit.rules.find(({ id }) => id === "color-contrast").matches;
  const isNewLook = (element, ...rest) => {
    // axe gives no verdict on a lone sign, so that must not stand for its look.
    if (![...element.childNodes].some((node) => /\\w\\S|\\S\\w/.test(node.data ?? ""))) return false;
    const { color, fontSize, fontWeight } = getComputedStyle(element);
    const look = [element.localName, color, fontSize, fontWeight, ground(element)].join();
    return !looks.has(look) && matches(element, ...rest) && Boolean(looks.add(look));
  };
  axe.configure({ rules: [{ id: "color-contrast", matches: isNewLook }] });

  const rules = axe._audit.rules.filter(({ impact }) => !gravities.includes(impact));
  const off = Object.fromEntries(rules.map(({ id }) => [id, { enabled: false }]));
  const { violations } = await axe.run(part, { resultTypes: ["violations"], rules: off });
  swaps.forEach(([formula, box]) => box.replaceWith(formula));
  const places = (nodes) => nodes.slice(0, 3).map(({ html }) => html.slice(0, 200));
  return [violations.map(({ id, nodes }) => [id, places(nodes)]), [...looks]];
}"""


def faults_of(context):
    """A list that gains each script error and each outside request."""
    faults = []

    def note(request):
        if request.failure == "net::ERR_NAME_NOT_RESOLVED":
            faults.append(f"outside request: {request.url}")

    context.on("requestfailed", note)
    context.on("weberror", lambda event: faults.append(f"script error: {event.error}"))
    return faults


def barriers(page, part="html", gravities=("serious", "critical")):
    """The faults that axe-core finds, each with the first few places that have it."""
    page.evaluate(f"{AXE}; 0")
    faults, looks = page.evaluate(AUDIT, [part, gravities, SOUND_LOOKS])
    if not faults:
        SOUND_LOOKS[:] = looks
    return faults
