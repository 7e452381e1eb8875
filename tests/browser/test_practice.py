"""Practice in the published page, opened from a file and with no Python."""

import json
import re
from pathlib import Path

import pytest
from browser.pages import barriers
from browser.saved_work import download, import_file
from browser.waiting import expect

import tsbook as ts

NAME = "forecast-an-ar1"
CHAPTER = "chapters/04-forecasting-arma.html"
SAMPLE = Path(__file__).parent / "page_python/work-2.json"


def press(card, button):
    card.get_by_role("button", name=button).click()


def answer(card, given, reply):
    if isinstance(given, str) and given.isalpha():
        card.locator(f"input[value={given}]").check()
        press(card, "Check")
    else:
        card.get_by_label("Answer").fill(str(given))
        card.get_by_label("Answer").press("Enter")
    expect(card.get_by_role("status")).to_contain_text(reply)


def another(card):
    press(card, "Another like this")
    expect(card.get_by_role("status")).to_be_empty()


def test_a_problem_is_marked_once_its_keys_load_and_is_mastered_and_remembered(reader, site):
    page = reader("about:blank", width=390)
    page.route("**/bank/*", lambda route: route.abort())
    page.goto((site / CHAPTER).as_uri())
    loaded = []
    page.on("request", lambda request: loaded.append(request.url))
    card = page.locator(f"#practice-{NAME}")
    problems = [ts.practice.problem(NAME, seed) for seed in range(4)]
    answer(card, problems[0].answer, "Check the connection")
    page.unroute("**/bank/*")
    answer(card, "2 + 2", "cannot be read")
    expect(card.locator(".standing")).to_be_empty()
    wrong, mistake = next(iter(problems[0].mistakes.items()))
    answer(card, wrong, mistake)
    answer(card, str(problems[0].answer).replace(".", ","), "Right.")
    expect(card.locator(".standing")).to_have_text("To review")
    for problem, standing in zip(problems[1:], ["Right once", "Mastered"], strict=False):
        another(card)
        answer(card, problem.answer, "Right.")
        expect(card.locator(".standing")).to_have_text(standing)
    press(card, "Show the working")
    expect(card.locator(".help mjx-container").first).to_be_visible()
    assert card.locator(".help a").evaluate("link => link.href") == f"{page.url}#equation-4-2"
    assert not [address for address in loaded if "/python/" in address or "/live/" in address]

    page.reload()
    expect(card.locator(".standing")).to_have_text("Mastered")
    press(card, "Hint")
    expect(card.locator(".help")).to_contain_text("Find the mean first")
    answer(card, problems[3].answer, "Right.")
    expect(card.locator(".standing")).to_have_text("To review")


def test_every_card_of_a_chapter_marks_its_own_numbers_and_fits_a_phone(reader, site):
    page = reader(site / CHAPTER, width=390, color_scheme="dark")
    for name in (name for name in ts.practice.names(4) if len(ts.practice.problem(name).parts) == 1):
        card = page.locator(f"#practice-{name}")
        answer(card, next(iter(ts.practice.problem(name, 0).mistakes)), "Not right.")
        another(card)
        answer(card, ts.practice.problem(name, 1).answer, "Right.")
        press(card, "Show the working")
        expect(card.locator(".help")).to_contain_text("Answer:")
    assert page.locator("mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert barriers(page, ".practice") == []


def test_a_problem_with_parts_is_marked_on_the_readers_own_answers_as_one_round(reader, site):
    name = "forecast-an-arma-in-full"
    card = reader(site / CHAPTER, width=390).locator(f"#practice-{name}")

    def give(answers, total):
        for letter, given in zip("abcde", answers, strict=False):
            card.get_by_label(f"Answer ({letter})").fill(str(given))
        press(card, "Check")
        expect(card.get_by_role("status")).to_contain_text(total)

    right = [[part.key.answer for part in ts.practice.problem(name, seed).parts] for seed in (0, 1)]
    give(right[0][:2], "3 of 7 marks so far")
    expect(card.locator(".standing")).to_be_empty()
    give(right[0], "7 of 7")
    expect(card.locator(".standing")).to_have_text("Right once")
    another(card)
    a, b, c, d, e = right[1]
    give([a, b, c + 5, d, e + 5], "6 of 7")
    expect(card.locator(".part .reply.wrong")).to_have_count(1)
    expect(card.locator(".standing")).to_have_text("To review")


def test_with_no_script_a_problem_still_has_its_working(reader, site):
    card = reader(site / CHAPTER, java_script_enabled=False).locator(f"#practice-{NAME}")
    card.get_by_text("Working").click()
    expect(card.get_by_text("Answer:")).to_be_visible()


@pytest.fixture
def progress(reader, site):
    page = reader(site / "chapters/progress.html")
    import_file(page, SAMPLE.read_bytes(), "Imported 1 cell, 0 files and 7 tries", "Export or import")
    return page


def test_an_export_of_version_2_opens_whole_and_a_damaged_one_changes_nothing(progress):
    sample = json.loads(SAMPLE.read_text("utf-8"))
    expect(progress.locator(".tally")).to_contain_text("mastered 1 of")
    expect(progress.locator(".tally")).to_contain_text(re.compile("done 1 of .* have 2 to review"))
    import_file(progress, SAMPLE.read_bytes(), "Imported 0 cells, 0 files and 0 tries", "Export or import")
    new = {**sample["attempts"][0], "id": "new"}
    for attempts in (None, [new, {**new, "round": -1}]):
        import_file(
            progress, json.dumps({**sample, "attempts": attempts}).encode(), "damaged", "Export or import"
        )
    exported = json.loads(download(progress, "Export", "Export or import").read_text("utf-8"))
    records = [{**sample["records"][0], "imported": True}]
    assert exported == {**sample, "version": 3, "files": [], "records": records}


def test_a_review_sets_what_was_missed_with_new_numbers(progress):
    press(progress, "Start a mixed review")
    cards = progress.locator(".problem")
    expect(cards).to_have_count(2)
    for card in cards.all():
        expect(card.locator(".statement")).not_to_be_empty()
        answer(card, ts.practice.problem(card.get_attribute("data-template"), 1).answer, "Right.")
    expect(progress.locator(".tally")).to_contain_text("have 0 to review")
    progress.evaluate("tsbookWork.attempt('2.7', 0, 'wrong')")
    expect(progress.locator(".tally")).to_contain_text("have 1 to review")
    press(progress, "Start a mixed review")
    expect(progress.locator(".practice").get_by_role("link", name="Exercise 2.7")).to_be_visible()
    assert barriers(progress) == []
    progress.once("dialog", lambda dialog: dialog.accept())
    press(progress, "Start again")
    expect(progress.locator(".tally")).to_contain_text("mastered 0 of")
    assert progress.evaluate("[tsbookWork.attempts().length, tsbookWork.records().length]") == [0, 1]
