"""Typed answers are read as people mean them, in Python and in the page alike."""

import json
import subprocess
from importlib.resources import files
from shutil import which

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tsbook.practice.answers import SAYS, Key, key_as_json, key_from_json, readings

MEANT = {
    0.75: [
        "0.75",
        "0,75",
        ".75",
        ",75",
        "3/4",
        "3 / 4",
        "¾",
        "75%",
        "75 %",
        "+0.75",
        "= 0.75",
        "7.5e-1",
        "０．７５",
    ],
    -0.5: ["-0.5", "−0.5", "–0,5", "- 0.5", "-1/2", "1/-2", "−50%", "-½", " -.5\n"],
    1.5: ["1 1/2", "1½", "3/2", "1,5/1"],
    -1.5: ["-1 1/2", "−1½"],
    49.35: ["y = 49.35", "y=49,35", "ŷ_{n+2} ≈ 49.35", "y(n + 2) == 49.35", "σ² = 49.35", "≈ 49.35"],
    0.5: ["phi_1 = 0.5", "φ₁ = 1/2", r"\hat\phi_1 = .5", "p-value = 50%", "|G| = ½"],
    18.5: ["18.5.", "~18.5", "$18.5$", "$18.5", "$y = 18.5$.", "$y$ = $18.5$", "y = ~ 18,5", "1850%."],
    1234.5: ["1234.5", "1,234.5", "1.234,5", "1 234,5", "1\u202f234,5", "1'234.5"],
}
UNREAD = [
    "1 + 1",
    "2²",
    "1/0",
    "nan",
    "inf",
    "1e999",
    "0.7 or 0.8",
    "0.7 0.8",
    "1..2",
    "0.7...",
    "0.7~0.8",
    "$1 - phi = 0.75$",
    "%",
    "-",
    "1/2/3",
    "1_000",
    "y =",
    "y = 1 + 1",
    "p <= 0.75",
    "p ≤ 0.75",
    "y != 0.75",
    "y ≠ 0.75",
    "1 - phi = 0.75",
    "0.5 or y = 0.75",
    "phi = 0.5, theta = 0.75",
]
CODE = ["__import__('os').getcwd()", "9**9**9", "0x10", "<script>1</script>", "1" * 10_000]
KEY = Key(0.75, 0.01, {-0.75: "The sign.", 0.5625: "That is the variance."})


@pytest.mark.parametrize(("value", "text"), [(value, text) for value in MEANT for text in MEANT[value]])
def test_a_number_is_read_as_it_is_meant(value, text):
    assert readings(text) == [value]


@pytest.mark.parametrize("text", UNREAD + CODE, ids=lambda text: text[:20])
def test_what_is_not_one_number_is_not_a_try(text):
    verdict = KEY.check(text)
    assert (verdict.correct, verdict.understood, verdict.feedback) == (False, False, SAYS["no number"])


def test_a_doubtful_comma_gets_the_benefit_of_the_doubt():
    assert Key(1.25, 0.01).check("1,250") and Key(1250, 0).check("1,250")
    assert not Key(1250, 0).check("1.250")


def test_feedback_names_the_mistake():
    replies = [KEY.check(answer).feedback for answer in (0.76, "-3/4", 0.56, 0.77, 75, "", None, np.nan)]
    stock = [SAYS[reply] for reply in ("wrong", "per cent", "blank", "blank", "blank")]
    assert replies == [SAYS["right"], "The sign.", "That is the variance.", *stock]


def test_a_choice_is_given_by_its_letter_or_its_text():
    key = Key("B", 0, {"A": "It cuts off."}, {"A": "AR(1)", "B": "MA(1)"})
    assert all(
        key.check(answer) for answer in ("B", "b", " (b) ", "B.", "Ｂ", "ma(1)", "B. MA(1)", "(b) ma (1)")
    )
    assert key.check("a").feedback == "It cuts off."
    assert not any(key.check(answer).understood for answer in ("C", "A or B", 2, "B. AR(1)", "B. or A"))


def test_a_choice_may_be_copied_from_a_sheet_with_its_maths_drawn():
    key = Key("A", 0, {"B": "No."}, {"A": r"An AR(1) with $\phi > 0$", "B": r"An AR(1) with $\phi < 0$"})
    assert key.check("A. An AR(1) with ϕ>0") and not key.check("A. An AR(1) with ϕ<0").understood


@given(st.floats(-1e6, 1e6), st.integers(0, 6), st.booleans())
def test_any_printed_number_reads_back(value, places, european):
    for text in (f"{value:.{places}f}", f"{value:,.{places + 1}f}"):
        typed = text.translate(str.maketrans(".,", ",.")) if european else text
        assert float(text.replace(",", "")) in readings(typed)


@given(st.text())
def test_no_text_raises_and_a_stored_key_marks_alike(text):
    assert key_from_json(json.loads(json.dumps(key_as_json(KEY)))).check(text) == KEY.check(text)


@pytest.mark.skipif(not which("node"), reason="Node runs the page's script")
def test_the_page_marks_as_python_does():
    rng = np.random.RandomState(0)
    pieces = [*"0011255577.,,/-−+ %e'½²==≈<φ$~", "75", "000", "0.75", "\u00a0"]
    typed = ["".join(rng.choice(pieces, rng.randint(7))) for _ in range(5000)]
    typed += [text for texts in MEANT.values() for text in texts] + UNREAD + CODE
    script = files("tsbook_tools.site").joinpath("theme/static/practice/marking.js").read_text("utf-8")
    script += f"""
        const [key, says, typed] = {json.dumps([key_as_json(KEY), SAYS, typed])};
        const {{ mark, readings }} = tsbookPractice;
        console.log(JSON.stringify(typed.map((text) => [readings(text), mark(key, text, says)])));"""
    done = subprocess.run(["node"], input=script, capture_output=True, encoding="utf-8", check=True)
    found = json.loads(done.stdout)
    assert sum(bool(values) for values, _ in found) > 500
    for text, (values, verdict) in zip(typed, found, strict=True):
        assert (list(map(float, values)), verdict) == (readings(text), vars(KEY.check(text))), text
