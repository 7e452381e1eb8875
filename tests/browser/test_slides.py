"""The decks of the whole book, and how one is worked."""

import io
import re

import pytest
from browser.test_book import barriers, on_disk
from browser.waiting import expect
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tsbook_tools.book import notebooks

CHAPTERS = [page.stem for page in notebooks() if page.stem[0].isdigit()]
PROJECTORS = [(1280, 720), (1024, 768)]  # 1920 by 1080 is the first, magnified
# Each slide that has something outside its room, or lettering that is small beside the window's height.
MISFITS = """() => [...document.querySelectorAll(".slide")].flatMap((slide) => {
  const content = slide.querySelector(".content");
  const room = content.getBoundingClientRect();
  const parts = content.querySelectorAll("p:not(.keys), li, img, table, figcaption, .step, .tsx, mjx-math");
  const outside = [...parts].some((part) => {
    const box = part.getBoundingClientRect();
    return box.width && Math.max(box.right - room.right, room.left - box.left, box.bottom - room.bottom) > 2;
  });
  const explorer = slide.querySelector(".tsx");
  const small = parseFloat(getComputedStyle(content).fontSize) < 0.031 * innerHeight
    || (explorer && explorer.getBoundingClientRect().width / explorer.offsetWidth < innerHeight / 768);
  return outside || small ? [[slide.dataset.number, outside ? "outside" : "small"]] : [];
})"""


def settle(page):
    page.evaluate("() => new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)))")
    page.wait_for_selector("body[aria-busy=false]", state="attached")


@pytest.fixture
def open_deck(reader, site):
    def at(selector=".slide", chapter="02-arma-models", size=(1280, 720), **options):
        page = reader("about:blank", **options)
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto((site / "slides" / f"{chapter}.html").as_uri())
        go_to(page, selector)
        settle(page)
        return page

    return at


def go_to(page, selector):
    number = page.locator(selector).first.get_attribute("data-number")
    page.evaluate("number => location.hash = number", number)
    expect(page.locator(".current")).to_have_attribute("data-number", number)


def shown(page):
    return int(page.locator(".slide:not([inert])").get_attribute("data-number"))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_fits_each_projector_in_large_type(open_deck, chapter):
    page = open_deck(chapter=chapter, size=PROJECTORS[0])
    for width, height in PROJECTORS:
        page.set_viewport_size({"width": width, "height": height})
        settle(page)
        assert page.evaluate(MISFITS) == [], (width, height)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_deck_has_all_that_its_chapter_marks_out_and_its_links_lead_somewhere(site, chapter):
    page, deck = (
        re.sub(
            r"(?s)<mjx-container.*?</mjx-container>",
            "",
            (site / folder / f"{chapter}.html").read_text("utf-8"),
        )
        for folder in ("chapters", "slides")
    )
    taught = page.partition('<section id="exercises"')[0]
    for mark in (
        "call-out (?:definition|result|careful|predict)",
        "equation ",
        'question"',
        "caption-number",
    ):
        assert len(re.findall(f'class="{mark}', deck)) == len(re.findall(f'class="{mark}', taught)), mark
    assert deck.count("<tsbook-explorer>") == taught.count("<tsbook-explorer>") > 0
    assert "cell_input" not in deck
    numbers = re.compile(r'class="section-number">(\d+\.\d+)')
    assert set(numbers.findall(taught.partition("<article>")[2])) == set(numbers.findall(deck))
    for element in BeautifulSoup(deck, "html.parser").select("[href], [src]"):
        path, _, anchor = (element.get("href") or element["src"]).partition("#")
        target = on_disk((site / "slides" / (path or f"{chapter}.html")).as_uri())
        assert target.is_file() and not path.startswith("/")
        assert not anchor or re.search(f'(id|data-number)="{anchor}"', target.read_text("utf-8")), anchor


def test_keys_buttons_swipes_the_outline_and_the_address_turn_the_slides(open_deck):
    page = open_deck(has_touch=True)
    last = page.locator(".slide").count()
    keys = {"PageUp": 1, "PageDown": 2, "ArrowRight": 3, "Space": 4, "ArrowLeft": 3, "End": last, "Home": 1}
    for key, number in keys.items():
        page.keyboard.press(key)
        assert shown(page) == number, key
    page.get_by_role("button", name="Next slide").click()
    page.reload()
    assert shown(page) == 2
    touch = page.context.new_cdp_session(page)
    for kind, points in [("Start", [700]), ("Move", [600]), ("Move", [400]), ("End", [])]:
        places = [{"x": x, "y": 620} for x in points]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": places})
    expect(page.locator(".foot output")).to_have_text(f"3 / {last}")
    page.keyboard.press("o")
    page.locator(".jump").get_by_role("link", name="Common mistakes").click()
    expect(page.locator(".current h2")).to_contain_text("Common mistakes")
    expect(page.locator(".jump")).to_be_hidden()
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")


def test_a_scaled_explorer_follows_the_pointer_and_keeps_its_arrow_keys(open_deck):
    page = open_deck(".explorer-slide", size=(1920, 1080))
    assert page.evaluate(MISFITS) == []
    number, handle = shown(page), page.locator(".current .tsx-handle")
    box = handle.bounding_box()
    middle = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.move(*middle)
    page.mouse.down()
    page.mouse.move(middle[0] - 100, middle[1])
    page.mouse.up()
    assert handle.bounding_box()["x"] == pytest.approx(box["x"] - 100, abs=4)
    slider = page.locator(".current input[type=range]").first
    page.locator(".current .tsx-reset").click()  # a click on the thumb would not move it
    slider.click()
    assert float(slider.input_value()) == pytest.approx(0, abs=0.05)
    before = slider.input_value()
    page.keyboard.press("ArrowRight")
    assert (moved := slider.input_value()) != before
    asked, *steps = page.locator(".current .step, .current figcaption").all()
    expect(asked).to_be_visible()
    assert "Predict" in asked.inner_text() and len(steps) > 2
    for step in steps:
        page.keyboard.press("PageDown")
        expect(step).to_be_visible()
    assert (shown(page), slider.input_value()) == (number, moved)
    page.keyboard.press("PageDown")
    assert shown(page) == number + 1


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_question_marks_itself_and_each_kind_of_slide_is_accessible(open_deck, scheme):
    page = open_deck(".question-slide", color_scheme=scheme)
    for position, verdict in enumerate(["No.", "Yes."]):
        page.locator(".current .choices button").nth(position).click()
        expect(page.locator(".current .verdict:visible")).to_contain_text(verdict)
    assert page.evaluate(MISFITS) == []
    plain = page.locator(".text-slide:not(:has(.result))")  # axe is slow to pass over them
    plain.evaluate_all("slides => slides.forEach(slide => slide.remove())")
    assert barriers(page) == []
    for selector in (".slide:has(.result)", ".explorer-slide"):
        go_to(page, selector)
        page.keyboard.press("o")
        assert barriers(page) == [], selector


def test_a_deck_prints_one_slide_a_page(open_deck):
    page = open_deck(".explorer-slide", chapter="03-invertibility", size=(1024, 768), color_scheme="dark")
    number = shown(page)
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(sheets) == page.locator(".slide").count()
    assert "Try it" in sheets[number - 1].extract_text() and "Summary" in sheets[-1].extract_text()
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
