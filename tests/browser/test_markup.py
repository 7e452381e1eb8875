"""The patterns of docs/writing.md, as a reader meets them."""

import pytest
from browser.waiting import expect

CHAPTER = "chapters/04-forecasting-arma.html"


@pytest.fixture
def page(reader, sample_site):
    return reader(sample_site / CHAPTER)


def test_chapters_sections_equations_and_figures_are_numbered(page):
    assert page.locator("article .section-number").all_text_contents()[:2] == ["4\u2002", "4.1\u2002"]
    assert page.locator(".equation-number").all_text_contents() == ["(4.1)", "(4.2)", "(4.3)"]
    assert [text.strip() for text in page.locator(".caption-number").all_text_contents()] == [
        "Figure 4.1",
        "Figure 4.2",
    ]
    page.locator("figcaption").get_by_role("link", name="(4.1)").click()
    expect(page.locator(".equation:target mjx-container")).to_be_in_viewport()


def test_folded_code_and_solutions_open(page):
    assert "only for the prose" not in page.content()
    for summary, text in [("Show the code", "fill_between"), ("Solution", "Square the coefficient")]:
        expect(page.get_by_text(text)).to_be_hidden()
        page.get_by_text(summary, exact=True).click()
        expect(page.get_by_text(text)).to_be_visible()
    assert "Solution." not in page.locator(".solution").inner_text()
    expect(page.locator(".solution .cell_output")).to_have_text("0.25")


def test_a_quick_question_is_marked_from_the_keyboard(page):
    verdicts = page.locator(".question").get_by_role("status")
    expect(page.get_by_text("That needs")).to_be_hidden()
    page.locator(".choices button").first.press("Enter")
    expect(verdicts.first).to_contain_text("No. That needs")
    expect(verdicts.first.locator("mjx-container")).to_be_visible()
    expect(verdicts.last).to_be_empty()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(verdicts.last).to_contain_text("Yes.")


def test_with_no_script_the_answers_pictures_and_contents_remain(reader, sample_site):
    page = reader(sample_site / CHAPTER, width=390, java_script_enabled=False)
    page.get_by_text("Answers").click()
    expect(page.get_by_text("That needs")).to_be_visible()
    expect(page.locator("tsbook-explorer img")).to_be_visible()
    assert len(page.locator("tsbook-explorer img").get_attribute("alt")) > 20
    page.get_by_role("button", name="Contents").click()
    page.locator("#contents").get_by_role("link", name="Welcome").click()
    assert page.url.endswith("/welcome.html")


def test_the_contents_open_at_the_page_being_read_on_a_phone(reader, sample_site):
    page = reader(sample_site / "chapters/glossary.html", width=390)
    page.set_viewport_size({"width": 390, "height": 500})
    page.get_by_role("button", name="Contents").click()
    expect(page.locator("#contents a.current")).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator("#contents")).to_be_hidden()
    page.get_by_role("button", name="Contents").click()
    page.mouse.click(380, 300)
    expect(page.locator("#contents")).to_be_hidden()


def test_a_wide_thing_shrinks_to_fit_or_else_scrolls_in_its_own_box(reader, sample_site):
    page = reader(sample_site / CHAPTER, width=440)
    formula = page.locator("#equation-4-2 .math")
    size = "box => parseFloat(getComputedStyle(box).fontSize)"
    assert formula.locator("mjx-container").evaluate(size) < formula.evaluate(size)
    assert formula.evaluate("box => box.scrollWidth - box.clientWidth") == 0

    page.set_viewport_size({"width": 300, "height": 900})
    for selector in ["#equation-4-2 .math", "table.docutils", ".text_html", "span.math[style]"]:
        box = page.locator(selector).first
        expect(box).to_have_attribute("tabindex", "0")
        box.press("ArrowRight")
        expect(box).not_to_have_js_property("scrollLeft", 0)
    assert page.evaluate("document.documentElement.scrollWidth") == 300
    number = page.locator("#equation-4-2 .equation-number").bounding_box()
    assert number["x"] + number["width"] <= 300


def test_colours_follow_the_system_until_the_reader_chooses(reader, sample_site):
    page = reader(sample_site / CHAPTER, color_scheme="dark")
    picture = page.get_by_alt_text("A curve that falls")
    assert "invert" in picture.evaluate("image => getComputedStyle(image).filter")
    page.get_by_role("button", name="Dark colours").click()
    page.reload()
    expect(picture).to_have_css("filter", "none")
