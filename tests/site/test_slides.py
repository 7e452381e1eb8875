"""What reaches a slide, from pages written as the build writes them."""

import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st

from tsbook_tools.site.slides.decks import deck_of
from tsbook_tools.site.slides.read import sentences

OUTPUT = '<div class="cell_output"><div class="output">0.57</div></div>'
PRINTOUT = f'<div class="cell"><div class="cell_input">f()</div>{OUTPUT}</div>'
FIGURE = '<figure><img src="../_images/a.png" alt="A"/><figcaption><p>{}</p></figcaption></figure>'
EXPLORER = FIGURE.replace("<img", "<tsbook-explorer></tsbook-explorer><img")


def maths(letters):
    mathml = "".join(f"<mi>{letter}</mi>" for letter in letters)
    return f"<mjx-container><math>{mathml}</math></mjx-container>"


def equation(letters):
    number = '<p class="equation-number"><a href="#equation-4-1">(4.1)</a></p>'
    return f'<div class="equation" id="equation-4-1"><div class="math">{maths(letters)}</div>{number}</div>'


def section(title, *blocks):
    return f'<section id="{title.lower()}"><h2>{title}</h2>{"".join(blocks)}</section>'


def deck(*sections, page="chapters/04-a.html", book="Book"):
    text = f'<html lang="en"><article><section id="a"><h1>A</h1>{"".join(sections)}</section></article>'
    return BeautifulSoup(deck_of(text, page, "slides/04-a.html", book), "html.parser")


def said(*blocks):
    """The text of each part that reaches a slide."""
    return [part.text.strip() for part in deck(section("One", *blocks)).select(".passage > *")]


def test_an_equation_comes_with_what_leads_to_it_and_what_explains_its_symbols():
    assert said(
        f"<p>Let {maths('n')} be the length.</p><p>The lake is cold.</p>",
        "<p>Take the errors. Summing them gives</p>",
        equation("Snk"),
        f"<p>where {maths('S')} is the total. The lag is {maths('k')}.</p><p>Lakes are deep.</p>",
    ) == [
        "Let n be the length.",
        "Take the errors.",
        "Summing them gives",
        "Snk(4.1)",
        "where S is the total.",
        "The lag is k.",
    ]


def test_a_sentence_that_points_back_brings_the_formula_that_it_points_to():
    display = f'<div class="math">{maths("e")}</div>'
    assert said("<p>Idle.</p><p>The error is</p>", display, "<p>Its variance is</p>", equation("v")) == [
        "The error is",
        "e",
        "Its variance is",
        "v(4.1)",
    ]


def test_a_term_is_kept_unless_it_rests_on_a_printout():
    assert said(
        "<p>Idle. The <strong>gain</strong> is the stretch. It is positive. Idle again.</p>",
        PRINTOUT,
        "<p>We found 0.57. This is the <strong>discount</strong>.</p>",
    ) == ["The gain is the stretch.", "It is positive."]


def test_a_section_that_says_nothing_without_its_printout_is_shown_with_it():
    assert said("<p>Here is the fit.</p>", PRINTOUT, "<p>Ignore <code>b</code>.</p>") == [
        "Here is the fit.",
        "0.57",
        "Ignore b.",
    ]


def test_nothing_comes_from_code_exercises_solutions_r_or_practice():
    secret = '<div class="call-out result"><p><strong>Result.</strong> Secret.</p></div>'
    made = deck(
        section(
            "Summary",
            "<p>Kept.</p>",
            f"<details><summary>In R</summary>{secret}</details>",
            f'<div class="exercise">{secret}</div><details class="solution">{secret}</details>',
            f'<div class="cell tag_practice">{FIGURE.format("Secret.")}</div>',
            PRINTOUT,
        ),
        section("Exercises", secret, section("Harder", secret)),
        section("Practice", secret),
    )
    assert [slide.text.strip() for slide in made.select(".passage")] == ["Kept."]
    assert [link.text for link in made.select(".outline-slide a")] == ["Summary"]


def test_predict_comes_before_its_explorer_and_the_steps_to_try_stay_with_it():
    *_, predict, explorer = deck(
        section(
            "One",
            '<div class="call-out predict"><p><strong>Predict.</strong> Up?</p></div>',
            f'<div class="cell">{EXPLORER.format("A fan.")}</div>',
            '<div class="call-out try-it"><p><strong>Try it.</strong></p>',
            "<ol><li>Up.</li><li>Down.</li></ol></div>",
        )
    ).select(".slide")
    assert predict.select(".predict") and explorer.select("tsbook-explorer")
    assert [step.text for step in explorer.select(".step")] == [
        "Predict. Up?",
        "Try it, 1 of 2. Up.",
        "Try it, 2 of 2. Down.",
    ]


@pytest.mark.parametrize("page", ["chapters/04-a.html", "chapters/part/04 a.html"])
def test_links_lead_to_the_chapter_wherever_it_is(page):
    made = deck(section("One", "<p>So</p>", equation("x"), FIGURE.format("A.")), page=page)
    assert made.select_one(".equation a")["href"] == f"../{page.replace(' ', '%20')}#equation-4-1"
    assert made.img["src"] == ("../chapters/_images/a.png" if "part" in page else "../_images/a.png")


def test_the_name_of_the_book_stays_text():
    assert deck(book="<b>Q & A</b>").select_one(".title-slide p").text == "<b>Q & A</b>"


@pytest.mark.parametrize(
    "expected",
    [
        ["It is 0.5.", "Why?", "<em>Look.</em>", "Then stop."],
        ["G. U. Yule, e.g. In 1927, and Box et al. (1970) agree."],
        ["One (or two. Or three) is enough.", "<code>f</code> says so."],
    ],
)
def test_sentences(expected):
    paragraph = BeautifulSoup(f"<p>{' '.join(expected)}</p>", "html.parser").p
    assert [sentence.decode_contents().strip() for sentence in sentences(paragraph)] == expected


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 40), min_size=1, max_size=30))
def test_a_long_list_or_table_goes_on_overleaf_and_loses_nothing(lengths):
    items = [f"{number} {'word ' * length}".strip() for number, length in enumerate(lengths, 1)]
    rows = "".join(f"<tr><td>{item}</td></tr>" for item in items)
    made = deck(
        section("List", "<ol>", *(f"<li><p>{item}</p></li>" for item in items), "</ol>"),
        section(
            "Table", f'<table class="docutils"><thead><tr><th>Head</th></tr></thead><tbody>{rows}</table>'
        ),
    )
    assert [item.text for item in made.select(".passage li")] == items == [cell.text for cell in made("td")]
    assert all(some["start"] == some.li.text.split()[0] for some in made.select(".passage ol"))
    assert all(table.th.text == "Head" for table in made("table"))
    assert all(len(slide.select(".passage li, td")) <= 10 for slide in made.select(".slide"))


def test_a_brief_lead_shares_the_slide_of_its_figure():
    figure = f'<div class="cell">{FIGURE.format("A lake.")}</div>'
    *_, outline, slide = deck(section("One", "<p>Look at the lake.</p>", figure)).select(".slide")
    assert outline.h2.text == "Outline"
    assert slide.select_one(".content").text.split() == ["Look", "at", "the", "lake.", "A", "lake."]


def test_a_try_it_with_words_round_its_list_is_kept_whole():
    words = "<p><strong>Try it.</strong> Reset.</p> <ol><li>Up.</li></ol>"
    made = deck(section("One", EXPLORER.format("A fan."), f'<div class="call-out try-it">{words}</div>'))
    assert [" ".join(step.text.split()) for step in made.select(".step")] == ["Try it. Reset. Up."]


def test_a_lead_drops_the_sentences_that_lean_on_a_printout():
    lead = "<p>We found 0.57. But that is small. (See above.) A ratio is shorter:</p>"
    assert said(PRINTOUT, lead, equation("r")) == ["A ratio is shorter:", "r(4.1)"]
