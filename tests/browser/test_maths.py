"""Built maths and live maths, as a reader meets them."""

import pytest
from browser.waiting import expect

CHAPTER = "chapters/04-forecasting-arma.html"
SIZES = "all => all.map(formula => [formula.offsetWidth, formula.offsetHeight])"
TYPESET = """async (text) => {
  const output = Object.assign(document.createElement("p"), { id: "output", textContent: text });
  document.querySelector("article").append(output);
  await Promise.all([tsbookPage.typeset(output), tsbookPage.typeset(output)]);
}"""


def test_maths_shows_and_fits_with_no_script(reader, sample_site):
    page = reader(sample_site / CHAPTER, width=440, java_script_enabled=False)
    formula = page.locator("#equation-4-2 mjx-math").bounding_box()
    assert formula["x"] >= 0 and 380 < formula["x"] + formula["width"] <= 440
    assert (
        page.locator("#equation-4-2 .equation-number").bounding_box()["y"] > formula["y"] + formula["height"]
    )
    assert page.locator(".math:not(:has(math))").count() == 0
    assert "math" in page.locator("#equation-4-1").aria_snapshot()


def test_a_screen_reader_gets_maths_that_is_far_below_the_screen(reader, sample_site):
    page = reader("about:blank")
    page.set_viewport_size({"width": 390, "height": 200})
    page.goto((sample_site / CHAPTER).as_uri())
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    heard = [node for node in nodes if node.get("role", {}).get("value") == "MathMLMath" and node["childIds"]]
    assert len(heard) == page.locator(".math:visible").count() > 5


def test_a_picture_has_its_room_before_it_arrives(reader, sample_site):
    heights = []
    for arrives in (True, False):
        page = reader("about:blank", width=390, java_script_enabled=False)
        if not arrives:
            page.route("**/*.png", lambda route: None)
        page.goto((sample_site / CHAPTER).as_uri(), wait_until="load" if arrives else "commit")
        expect(page.locator("main")).to_have_css("max-width", "752px")
        heights.append(page.get_by_alt_text("A curve that falls").bounding_box()["height"])
        page.unroute_all(behavior="ignoreErrors")
    assert heights[0] > 100 and heights[1] == pytest.approx(heights[0], abs=1)


def test_the_typesetter_loads_for_live_maths_alone_and_draws_as_the_build_does(reader, sample_site):
    page = reader(sample_site / CHAPTER)
    page.evaluate("document.fonts.ready")
    built = page.locator(".math mjx-container")
    before = built.evaluate_all(SIZES)
    page.evaluate("tsbookPage.typeset(document.querySelector('h1'))")
    assert page.locator("script[src*=mathjax]").count() == 0

    page.evaluate(TYPESET, r"$\gamma(k)$ \(\boldsymbol\Omega\) $$\href{javascript:alert(1)}{y}$$ \[z\]")
    page.evaluate("tsbookPage.typeset(document.querySelector('article'))")
    live = page.locator("#output mjx-container")
    assert live.evaluate_all("all => all.map(formula => formula.matches('[display]'))") == [
        False,
        False,
        True,
        True,
    ]
    assert live.first.evaluate("formula => formula.offsetWidth") == before[1][0]
    assert page.locator("#output a").count() == 0
    assert built.evaluate_all(SIZES) == before


def test_a_typesetter_that_fails_to_load_is_tried_again(reader, sample_site):
    page = reader("about:blank")
    page.route("**/tex-chtml.js", lambda route: route.abort(), times=1)
    page.goto((sample_site / CHAPTER).as_uri())
    assert "could not be loaded" in page.evaluate(f"({TYPESET})('$x$').catch(error => error.message)")
    page.evaluate("tsbookPage.typeset(document.querySelector('#output'))")
    expect(page.locator("#output mjx-container")).to_be_visible()
