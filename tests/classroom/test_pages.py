"""What the book tells a lecturer is true."""

import re
import shlex
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pytest

import tsbook as ts
from tsbook_tools.book import BOOK_ROOT

TEACHING = (BOOK_ROOT / "chapters/teaching.md").read_text("utf-8")
OWN = nbformat.read(BOOK_ROOT / "chapters/own-problems.ipynb", 4).cells


def commands(text):
    return [shlex.split(line) for line in re.findall(r"(?m)^tsbook (.*)", text.replace("\\\n", ""))]


def test_the_teaching_pages_commands_run(tsbook, rows):
    Path("class.csv").write_text("student\nAnn\n")
    Path("returned").mkdir()
    for words in commands(TEACHING):
        if words[0] == "mark":
            shutil.copy("week3/private-do-not-share/key.csv", "answers.csv")
        tsbook("", *words, *["--variants=2"] * bool({"--moodle", "--canvas"} & set(words)))
    assert [row["mark"] for row in rows("week3/marked/marks.csv")] == ["27", "0"]
    for path in re.findall(r"(?m)^\| `([a-z][\w./-]+)` \|", TEACHING):
        assert Path("week3", path).exists() or Path("week3/marked", path).exists()
    assert all(
        Path(name).is_file()
        for name in ("week3.xml", "week3.zip", "final/private-do-not-share/scheme-B.html")
    )


def test_the_example_templates_work_from_a_file(tsbook, rows):
    Path("class.csv").write_text("student\nAnn\n")
    Path("mine.py").write_text("\n\n".join(cell.source for cell in OWN if "@ts.practice" in cell.source))
    for words in commands(OWN[-1].source):
        tsbook("", *words)
    assert [len(rows(f"{out}/private-do-not-share/answers.csv")) for out in ("quiz1", "quiz2")] == [4, 13]
    assert "my-ma-order" in Path("mine.xml").read_text("utf-8")


def test_the_plans_name_sections_and_exercises_that_exist():
    sections, exercises = set(), set()
    for file in BOOK_ROOT.glob("chapters/[0-9]*.ipynb"):
        prose = "\n".join(
            cell.source for cell in nbformat.read(file, 4).cells if cell.cell_type == "markdown"
        )
        taught = re.findall(r"(?m)^## (.*)", prose).index("Common mistakes")
        sections |= {f"{int(file.name[:2])}.{place + 1}" for place in range(taught)}
        exercises |= set(re.findall(r"\*\*Exercise (\d+\.\d+)", prose))
        assert f"(../slides/{file.stem}.html)" in TEACHING
    weeks = re.findall(r"(?m)^\| \d+ \| (.*?) \| (.*?) \|", TEACHING)
    assert len(weeks) == 12 + 6
    for taught, exercised in weeks:
        assert set(re.findall(r"\d+\.\d+", taught)) <= sections and set(exercised.split(", ")) <= exercises


def test_each_project_is_out_of_100():
    projects = TEACHING.split("| Part (marks) |")[1:]
    assert [sum(map(int, re.findall(r"\((\d+)\) \|", project))) for project in projects] == [100] * 4


def test_the_first_project_needs_a_regressor_for_each_day():
    y = ts.load("cafe")[:-24]

    def passes(table):
        fit = ts.fit(y, (0, 1, 1), (0, 1, 1, 12), transform="log", regressors=table)
        return ts.diagnose(fit).table.loc["ljung_box", "p_value"] > 0.05

    tables = [None, ts.trading_days(y), ts.trading_days(y, ahead=24, each=True)]
    assert list(map(passes, tables)) == [False, False, True]


def test_the_competition_scores_saved_tables_and_refuses_a_short_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hand_out, score = re.findall(
        r"(?s)```python\n(.*?)```", TEACHING.split("## A forecasting competition")[1]
    )
    y, names = ts.load("airline")[-48:], {}
    Path("series").mkdir()
    y.to_csv("series/airline.csv")
    exec(hand_out, names)
    Path("entries/oracle").mkdir()
    table = y[-12:].to_frame("mean").assign(lower=y - 1, upper=y + 1)
    table.assign(mean=y + 1).to_csv("entries/oracle/airline.csv")
    exec(score, names)
    unit = y[:-12].diff(12).abs().mean()
    league = names["league"][["mase", "coverage", "scaled interval score"]]
    assert list(league.index) == ["oracle", "automatic"]
    assert league.loc["oracle"].tolist() == pytest.approx([1 / unit, 1, 2 / unit])
    table[:-1].to_csv("entries/oracle/airline.csv")
    with pytest.raises(AssertionError, match="twelve"):
        exec(score, names)


def test_the_third_projects_figures():
    y = ts.load("cafe")["1993":"2007"]

    def step(at):
        fit = ts.fit(y, (0, 1, 1), (0, 1, 1, 12), transform="log", regressors=ts.step(y, at, name="step"))
        return fit.coef["step"], fit.se["step"]

    size, se = step("2000-07")
    assert abs(size) < 0.005 and 1.96 * se == pytest.approx(0.045, abs=0.0005)
    assert np.abs(np.divide(*step("1999-07"))) > 1.96
