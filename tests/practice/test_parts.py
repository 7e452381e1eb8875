"""Questions with parts: weights, credit for a mistake, and marking on the student's own earlier answers."""

import ast
import json
import subprocess
from importlib.resources import files
from shutil import which

import numpy as np
import pytest

import tsbook as ts
from tsbook.practice import Part, Question, bank
from tsbook.practice.answers import SAYS, Key, check_parts, key_as_json, key_from_json
from tsbook.practice.formula import OPERATIONS, evaluate, record

pytestmark = pytest.mark.usefixtures("own_bank")
VARIANCE = Part("Variance?", 9.0, {3: ("That is its root.", 0.5)}, ["One step.", "Another."])
ROOT = Part("Its root?", 3.0, {81: "You squared it."}, "Take it.", follow=lambda a: np.sqrt(a))
LARGE = Part(
    "Over 3.5?",
    "No",
    {"Yes": "Look."},
    "No.",
    ordered=True,
    follow={"Yes": lambda b: b > 3.5, "No": lambda b: b <= 3.5},
)


def made(*parts, **more):
    def trial(rng):
        return Question("Given this:", parts=parts, **more)

    ts.practice.template(1, "A trial")(trial)
    return ts.practice.problem("trial")


@pytest.mark.parametrize(
    ("answers", "marks"),
    [
        ([9, 3, "A"], [2, 1, 1]),
        ([16, 4, "B"], [0, 1, 1]),
        ([16, 3, "A"], [0, 1, 1]),
        ([9, 4, "B"], [2, 0, 1]),
        ([9, 3, "B"], [2, 1, 0]),
        ([3, "1,73", "a"], [0.5, 1, 1]),
        ([16, 5, "B"], [0, 0, 1]),
        ([None, 4, "B"], [0, 0, 1]),
        (["words", 3, ""], [0, 1, 0]),
        ([-4, 2, "B"], [0, 0, 0]),
        ([0, 0, "A"], [0, 0, 1]),
    ],
)
def test_one_slip_costs_one_part(answers, marks):
    p = made(VARIANCE, ROOT, LARGE)
    assert [verdict.marks for verdict in p.check_parts(answers)] == marks and p.marks == 4
    stored = [key_from_json(json.loads(json.dumps(key_as_json(part.key)))) for part in p.parts]
    assert check_parts(stored, answers) == p.check_parts(answers)


def test_a_derivation_is_kept_apart_and_the_last_part_is_the_problems_answer():
    p = made(VARIANCE, ROOT, Part("Prove it.", solution=["So.", "Hence."]))
    assert (p.answer, p.marks, p.derivations[0].key.marks) == (3, 3, 2)
    assert "Its root?" in p.statement and "Prove" not in p.statement
    with pytest.raises(ts.InputError, match="list of 2 answers"):
        p.check_parts([9])


@pytest.mark.parametrize(
    ("part", "complaint"),
    [
        (Part("?", 3.0, {1: "No."}, follow=lambda a: a / 2), r"gives \[4.5\]"),
        (Part("?", 3.0, {1: "No."}, follow=lambda b: b), "not the letter of an earlier part"),
        (Part("?", 3.0, {1: "No."}, follow=lambda a: 3 if a > 0 else 1), "not known yet"),
        (Part("?", 3.0, {1: "No."}, follow=lambda a: float(a) ** 0.5), "np.sqrt"),
        (Part("?", 3.0, {1: "No."}, follow=lambda a: np.cbrt(3 * a)), "np.cbrt"),
        (Part("?", "Yes", {"No": "No."}, follow=lambda a: a), "dict of conditions"),
        (Part("?", 3.0, {1: ("No.", 1)}), "less than the full 1"),
        (Part("?", 3.0, {1: "No."}, marks=0.5), "whole number"),
    ],
)
def test_a_faulty_part_is_refused_by_its_letter(part, complaint):
    with pytest.raises(ts.InputError, match=rf"part \(b\) of the template trial.*{complaint}"):
        made(VARIANCE, part)


def test_parts_cannot_stand_beside_an_answer_or_after_a_derivation():
    with pytest.raises(ts.InputError, match="into the parts"):
        made(VARIANCE, answer=3.0)
    with pytest.raises(ts.InputError, match="only the last"):
        made(Part("Prove it."), VARIANCE)


def test_a_formula_gives_what_its_function_does():
    def function(a, b):
        waves = np.cos(a) / np.exp(-b) - np.sin(2 - a) * np.arccos(np.minimum(abs(b), 1))
        return waves + np.log(np.maximum(a, 2)) ** 1.5 + ((a < b) & (a >= 0)) * np.float64(3) + 2**b

    for a, b in np.random.RandomState(0).normal(size=(50, 2)):
        assert evaluate(record(function, 2), [a, b]) == pytest.approx(function(a, b))


def test_every_chapter_has_a_problem_with_parts_that_needs_no_computer():
    problems = list(map(ts.practice.problem, ts.practice.names()))
    long = {p.chapter for p in problems if len(p.parts) > 2 and "computer" not in p.needs}
    assert long == {p.chapter for p in problems}


def test_the_books_templates_use_only_public_names():
    public = {"tsbook": ts.__all__, "tsbook.practice": ts.practice.__all__}
    for file in bank.PROBLEMS.glob("ch*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("tsbook"):
                assert {name.name for name in node.names} <= set(public.get(node.module, ())), file


@pytest.mark.skipif(not which("node"), reason="Node runs the page's script")
def test_the_page_marks_parts_as_python_does():
    rng, cases = np.random.RandomState(0), []
    problems = [p.parts for p in map(ts.practice.problem, ts.practice.names()) if len(p.parts) > 1]
    every_key = [[part.key for part in parts] for parts in problems]
    for name in set(OPERATIONS) - {"only_if"}:
        operands = [["part", 0], 0.7][: getattr(np, name).nin]
        every_key.append([Key(0.5, 0.01, {0.9: "No."}), Key(77, 0.01, follow=[[name, *operands]])])
    for keys in every_key * 30:
        typed, history = [], []
        for key in keys:
            others = list(key.choices) or [0, -1, 0.7, key.answer * 1.1]
            options = [key.answer, *key.mistakes, *others, *key.following(history) * 6]
            value = options[rng.randint(len(options))]
            history.append(key.choices.get(value, value))
            typed.append(
                "" if rng.rand() < 0.1 else value if key.choices else f"{value:.3f}".replace(".", ",")
            )
        cases.append((keys, typed))
    script = files("tsbook_tools.site").joinpath("theme/static/practice/marking.js").read_text("utf-8")
    script += f"""
        const [says, cases] = {json.dumps([SAYS, cases], default=key_as_json)};
        const {{ markParts }} = tsbookPractice;
        console.log(JSON.stringify(cases.map(([keys, typed]) => markParts(keys, typed, says))));"""
    done = subprocess.run(["node"], input=script, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.count(SAYS["follows"]) > 300
    for (keys, typed), verdicts in zip(cases, json.loads(done.stdout), strict=True):
        assert verdicts == list(map(vars, check_parts(keys, typed))), typed
