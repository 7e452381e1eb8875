"""Practice and coding exercises as JupyterLab has them."""

import re

import numpy as np
import pandas as pd
import pytest

import tsbook as ts
from tsbook.practice.answers import Key
from tsbook.practice.bank import exercises
from tsbook_tools.book import notebooks, read_notebook

CHAPTERS = {int(path.name[:2]): path for path in notebooks() if path.name[:2].isdigit()}


def text_of(place):
    return "".join(output["data"]["text/markdown"] for output in place.outputs)


def parts(card, place=0):
    statement, boxes, row, guidance, _ = card.children
    box = boxes.children[place]
    return statement, box.entry, {button.description: button for button in row.children}, box.reply, guidance


def test_a_card_marks_helps_and_sets_fresh_numbers():
    statement, entry, buttons, verdict, guidance = parts(ts.practice.chapter(4).children[0])
    first, second = (ts.practice.problem("forecast-an-ar1", seed) for seed in (0, 1))
    assert first.statement in text_of(statement)
    entry.value = "2 + 2"
    assert text_of(verdict).startswith("That cannot be read")
    wrong, mistake = next(iter(first.mistakes.items()))
    entry.value = str(wrong)
    assert text_of(verdict) == f"✗ {mistake}"
    for button, shown in {"Hint": first.hint, "Show the working": first.solution}.items():
        buttons[button].click()
        assert shown in text_of(guidance)
    buttons["Another like this"].click()
    assert second.statement in text_of(statement) and not text_of(verdict) + text_of(guidance)
    entry.value = str(second.answer)
    assert text_of(verdict) == "✓ Right."


def test_the_working_of_a_choice_gives_its_letter():
    _, entry, buttons, verdict, guidance = parts(ts.practice.chapter(4).children[1])
    buttons["Show the working"].click()
    entry.value = re.match(r"\*\*Working.\*\* The answer is (\w)", text_of(guidance))[1]
    assert text_of(verdict) == "✓ Right."


def test_a_card_marks_a_later_part_on_the_readers_own_answer():
    card, p = ts.practice.chapter(4).children[-1], ts.practice.problem("forecast-an-arma-in-full")
    entries, replies = ([parts(card, place)[at] for place in range(5)] for at in (1, 3))
    entries[2].value, entries[3].value = "100", str(p.parts[3].key.answer)
    entries[4].value = str(p.answer + 100 - p.parts[2].key.answer)
    assert [text_of(reply)[:1] for reply in replies] == ["", "", "✗", "✓", "✓"]
    parts(card)[2]["Another like this"].click()
    assert not any(entry.value for entry in entries) and not any(map(text_of, replies))


@pytest.fixture
def exercise(monkeypatch):
    keys = {"share": Key(0.25, 0.01, {0.75: "That is the rest."}), "count": Key(12)}
    monkeypatch.setitem(exercises(), "99.1", keys)
    return "99.1"


def test_a_check_finds_the_students_names(exercise):
    share = count = ...
    assert not ts.practice.check(exercise).tried
    share, count = np.array([0.251]), pd.Series([12])  # noqa: F841
    assert ts.practice.check(exercise).correct


def test_a_check_is_true_only_if_it_is_passed(exercise):
    assert [bool(ts.practice.check(exercise, {"share": 0.25, "count": n})) for n in (12, 13)] == [True, False]


@pytest.mark.parametrize(
    ("share", "reply"),
    [
        (0.75, "the rest"),
        (0.5, "Not right"),
        (25, "as a proportion"),
        ([1, 2], "one number"),
        (np.nan, "NaN"),
        (..., "no value"),
        (len, "one number"),
    ],
)
def test_a_check_says_what_is_wrong_with_each_name(exercise, share, reply):
    report = ts.practice.check(exercise, {"share": share, "count": 12})
    first, second = report.feedback.splitlines()
    assert report.tried and not report.correct and reply in first and second == "- `count`: Right."


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_checks_each_coding_exercise_and_ends_with_practice(chapter):
    """nbval, through strict_nbval.py, holds each solution to its check."""
    cells = read_notebook(CHAPTERS[chapter]).cells
    assert cells[-2].source.startswith("## Practice\n")
    assert (cells[-1].source, cells[-1].metadata.tags) == (f"ts.practice.chapter({chapter})", ["practice"])
    checked = {number: keys for number, keys in exercises().items() if number.startswith(f"{chapter}.")}
    for asked, answer, check in zip(cells, cells[1:], cells[2:], strict=False):
        if found := re.match(r"\*\*Exercise (\S+) \(code\)", asked.source):
            names = checked.pop(found[1])
            assert answer.metadata.tags == ["answer"] and check.metadata.tags == ["check"]
            assert answer.source.splitlines()[1:] == [f"{name} = ..." for name in names]
            assert check.source == f'ts.practice.check("{found[1]}")'
            assert all(f"`{name}`" in asked.source for name in names)
    assert not checked
