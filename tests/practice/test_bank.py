"""From a template to a problem, for the book's templates and a teacher's."""

from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsbook as ts
from tsbook.practice import Question, need, num, pick, problem, template

pytestmark = pytest.mark.usefixtures("own_bank")
OWN = """
import tsbook as ts

@ts.practice.template(4, "Double it", "hard")
def double_it(rng):
    x = ts.practice.pick(rng, 1, 9)
    return ts.practice.Question(f"Double {x}.", 2.0 * x, {x * x: "That is the square."}, "Add.", "Twice.")
"""


def asking(write, seeds=range(50)):
    write.__name__ = "trial"
    template(1, "A trial")(write)
    return [problem("trial", seed) for seed in seeds]


def test_a_teachers_file_joins_the_bank_and_changes_no_other_problem(tmp_path):
    before = problem("forecast-an-ar1", 5)
    (tmp_path / "mine.py").write_text(OWN)
    assert ts.practice.load(tmp_path / "mine.py") == ["double-it"] == ts.practice.names(4)[-1:]
    assert problem("forecast-an-ar1", 5) == before
    # Twice 2 is also its square, so that question would hide the mistake.
    assert {problem("double-it", seed).answer / 2 for seed in range(80)} == {1, 3, 4, 5, 6, 7, 8, 9}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("x = 1", "has no template"),
        (OWN.replace("double_it", "forecast_an_ar1"), "Rename"),
        (OWN.replace("hard", "easy"), "level"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, complaint):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(ts.InputError, match=complaint):
        ts.practice.load(tmp_path / "mine.py")


def test_a_bad_name_seed_or_chapter_is_refused_with_a_remedy():
    with pytest.raises(ts.InputError, match="nearest are .?forecast-an-ar1"):
        problem("forcast an ar1")
    for seed in (-1, 0.5, None, "3"):
        with pytest.raises(ts.InputError, match="whole number"):
            problem("forecast-an-ar1", seed)
    with pytest.raises(ts.InputError, match="Choose from"):
        ts.practice.names(99)
    assert problem("forecast-an-ar1", np.int64(3)) == problem("forecast-an-ar1", 3)


def test_a_template_that_can_make_no_question_says_why():
    with pytest.raises(ts.InputError, match="within twice the tolerance"):
        asking(lambda rng: Question("?", 1.0, {1.015: "Close."}, "", ""))
    with pytest.raises(ts.InputError, match="`need` was not met"):
        asking(lambda rng: need(False))
    with pytest.raises(ts.InputError, match="no other choice"):
        asking(lambda rng: Question("?", "yes", {}, "", ""))
    with pytest.raises(ts.InputError, match="must return"):
        asking(lambda rng: 3)


@pytest.mark.parametrize("place", range(4))
@pytest.mark.parametrize(
    "text",
    ["$\theta$", "$2 \times 3$", "$\rho(1)$", "$\varepsilon$", "$\frac12$", "$\beta$", "$x = {num(x)}$"],
)
def test_a_string_without_its_r_or_f_is_refused(text, place):
    statement, why, hint, solution = (text if at == place else "Fine." for at in range(4))
    with pytest.raises(ts.InputError, match="Begin the string with rf"):
        asking(lambda rng: Question(statement, 1.0, {2: why}, hint, solution), [0])


def test_a_template_may_be_indented_with_tabs():
    (p,) = asking(lambda rng: Question("\n\t\tHow\n\t\tmany?\n\t\t", 1, {2: "No."}, "", ""), [0])
    assert p.statement == "How\nmany?"


def test_choices_are_shuffled_and_keep_their_reasons():
    problems = asking(lambda rng: Question("Which?", "yes", {"no": "Not no.", "maybe": "Not maybe."}, "", ""))
    assert {p.answer for p in problems} == set("ABC")
    for p in problems:
        assert f"**{p.answer}.** yes" in p.statement
        assert all(why == f"Not {p.key.choices[label]}." for label, why in p.mistakes.items())


@pytest.mark.parametrize("tolerance", [3, 1, 0.5, 0.1, 0.05, 0.01, 0.002])
def test_rounding_as_the_statement_asks_is_accepted(tolerance):
    for p in asking(lambda rng: Question("?", rng.uniform(10, 20), {0: "No."}, "", "", tolerance)):
        words = p.statement.replace("one decimal", "1 decimal").replace("whole number", "0 decimal")
        assert p.check(round(p.answer, int(words.partition(" decimal")[0][-1]))).correct
        assert not p.check(p.answer + 1.1 * tolerance).correct


def test_a_whole_number_must_be_exact():
    (p,) = asking(lambda rng: Question("How many?", 200, {202: "No."}, "", ""), [0])
    assert p.statement == "How many?" and p.check("200.0").correct and not p.check(201).correct


@pytest.mark.parametrize("typed", ["0.125", "1/3"])
def test_an_answer_with_no_tolerance_keeps_its_digits(typed):
    (p,) = asking(lambda rng: Question("?", float(Fraction(typed)), {2: "No."}, "", "", tolerance=0), [0])
    assert p.check(typed).correct and not p.check(round(p.answer, 2)).correct


@pytest.mark.parametrize(("x", "y"), [([1, 2], [1, np.nan]), ([1, 2], [1, 2, 3]), ([], []), (1, 2)])
def test_what_cannot_be_drawn_is_refused_when_it_is_given(x, y):
    with pytest.raises(ts.InputError, match="two lists of one length"):
        ts.practice.line(x, y)


def test_a_figure_is_drawn_to_scale_and_its_labels_stay_text():
    panel = ts.practice.correlogram([1, 0.5, -1], title="<b> & co")
    drawing = ElementTree.fromstring(panel.svg)
    assert "<b> & co" in [element.text for element in drawing]
    dots = [dot.removesuffix("h0").split() for dot in drawing[-1].get("d").split("M")[1:]]
    x, y = np.array(dots, float).T
    assert np.diff(x, 2) == pytest.approx(0, abs=0.2) and (y[1] - y[0]) / (y[2] - y[0]) == pytest.approx(0.25)
    assert panel.description.endswith("1 at 1, 0.5 at 2, -1 at 3.")


@given(st.integers(0, 299))
def test_the_description_of_a_long_series_keeps_a_lone_spike(place):
    assert f"-9 at {place + 1}" in ts.practice.time_plot(-9.0 * (np.arange(300) == place)).description


@given(st.integers(-(10**7), 10**7))
def test_a_half_is_rounded_away_from_zero_as_by_hand(thousandths):
    assert float(num(thousandths / 1000, 2)) == np.sign(thousandths) * ((abs(thousandths) + 5) // 10) / 100


def test_a_number_gains_no_digit_and_no_negative_zero():
    assert [num(56.0, 12), num(0.1 + 0.2, 12), num(-1e-9), num(1200, 0)] == ["56", "0.3", "0", "1200"]


def test_pick_reaches_both_ends_and_both_signs():
    rng = np.random.RandomState(0)
    assert {pick(rng, 0.1, 0.3, 0.1, signed=True) for _ in range(99)} == {-0.3, -0.2, -0.1, 0.1, 0.2, 0.3}


def test_pick_never_passes_its_upper_end():
    rng = np.random.RandomState(0)
    assert {pick(rng, 1, 8, 2) for _ in range(99)} == {1, 3, 5, 7}
