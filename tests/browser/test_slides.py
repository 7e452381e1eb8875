"""The decks of the whole book, and how the sample chapter's is worked."""

import io

import pytest
from browser.pages import barriers
from browser.waiting import expect
from pypdf import PdfReader

from tsbook_tools.book import notebooks

CHAPTERS = [page.stem for page in notebooks() if page.stem[0].isdigit()]
SLIDES = ".slides > .slide"
CROWDED, FIGURE, EXPLORER, QUESTION = 3, 4, 5, 6  # in the sample's deck
# The slides that have something outside their room, and those whose lettering is small.
MISFITS = """() => {
  const found = { outside: [], small: [] };
  document.querySelectorAll(".slides > .slide > .content").forEach((content, place) => {
    const room = content.getBoundingClientRect();
    const outside = [...content.querySelectorAll("p, li, img, table, pre, .tsx, mjx-math")].some((part) => {
      const box = part.getBoundingClientRect();
      const beyond = Math.max(box.right - room.right, room.left - box.left, box.bottom - room.bottom);
      return box.width && beyond > 2;
    });
    const explorer = content.querySelector("tsbook-explorer")?.style.getPropertyValue("--scale") ?? 1;
    const small = parseFloat(getComputedStyle(content).fontSize) < 0.031 * 720 || explorer < 0.93;
    if (outside) found.outside.push(place + 1);
    if (small) found.small.push(place + 1);
  });
  return found;
}"""


def ready(page):
    page.wait_for_selector("body[aria-busy=false]", state="attached")
    return page


@pytest.fixture
def open_deck(reader, sample_site):
    address = (sample_site / "slides/04-forecasting-arma.html").as_uri()
    return lambda place, **options: ready(reader(f"{address}#{place}", **options))


def shown(page):
    return page.evaluate("Reveal.getIndices().h + 1")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_fits_in_large_type(reader, site, chapter):
    page = ready(reader(site / "slides" / f"{chapter}.html"))
    assert page.evaluate(MISFITS) == {"outside": [], "small": []}


def test_addresses_and_keys_turn_the_slides_and_the_speaker_has_notes(open_deck):
    page = open_deck("move-it-yourself")
    assert shown(page) == EXPLORER
    assert page.evaluate(MISFITS)["outside"] == []
    sizes = page.locator(".content").evaluate_all(
        "all => all.map(box => +box.style.getPropertyValue('--shrink'))"
    )
    assert [number for number, size in enumerate(sizes, 1) if size < 1] == [CROWDED]
    for key, number in {"Home": 1, "PageDown": 2, "ArrowDown": 3, "Space": 4, "ArrowLeft": 3}.items():
        page.keyboard.press(key)
        assert shown(page) == number, key
    page.keyboard.press("Home")
    page.get_by_role("link", name="Move it yourself").click()
    expect(page.locator(".slides > .present tsbook-explorer")).to_be_visible()
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("What happens as")
    expect(notes.locator("math").first).to_be_visible()
    opened.value.keyboard.press("ArrowRight")
    expect(page.locator(".slides > .present .question")).to_be_visible()


def test_an_explorer_follows_the_pointer_and_never_traps_the_arrow_keys(open_deck):
    page = open_deck(EXPLORER, width=1600)
    slider = page.locator(".present input[type=range]").first
    slider.click()
    assert float(value := slider.input_value()) == pytest.approx(0, abs=0.05)
    for key, step in {"ArrowRight": 1, "ArrowLeft": -1, "ArrowDown": 1, "ArrowUp": -1, "PageDown": 1}.items():
        for control in (slider, page.locator(".present .tsx-plot").first):
            control.click()
            page.keyboard.press(key)
            assert shown(page) == EXPLORER + step, key
            page.keyboard.press("ArrowLeft" if step > 0 else "ArrowRight")
            assert (shown(page), slider.input_value()) == (EXPLORER, value), key
    page.keyboard.press("Tab")
    slider.focus()
    page.keyboard.press("ArrowUp")
    assert shown(page) == EXPLORER and float(slider.input_value()) > float(value)
    page.keyboard.press("ArrowRight")
    assert shown(page) == EXPLORER + 1


def test_a_question_marks_itself_and_the_slides_are_accessible_in_light_and_dark(open_deck):
    page = open_deck(QUESTION)
    for position, verdict in enumerate(["No.", "Yes."]):
        page.locator(".present .choices button").nth(position).click()
        expect(page.locator(".present .verdict:visible")).to_contain_text(verdict)
    assert page.evaluate(MISFITS)["outside"] == []
    assert barriers(page) == []
    page.keyboard.press("d")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    for number in (1, EXPLORER):
        page.evaluate("number => Reveal.slide(number - 1)", number)
        assert barriers(page) == [], number


def test_a_deck_prints_one_slide_a_page_without_its_notes(open_deck):
    page = open_deck(FIGURE, color_scheme="dark")
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    sheets = [" ".join(sheet.extract_text().split()) for sheet in printed.pages]
    assert len(sheets) == page.locator(SLIDES).count()
    assert "Two results" in sheets[1] and "At the mean" in sheets[-1]
    assert "Try it" not in " ".join(sheets)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
