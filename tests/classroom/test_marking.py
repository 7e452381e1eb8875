import csv
import datetime
import json
import re
import shutil
import unicodedata
from pathlib import Path

import openpyxl
import pytest

from tsbook_tools.book import CommandError

KEY = Path("week/private-do-not-share/key.json")
# The sample key's answers. Ann's first question is a quarter of 3, and Zoë's a quarter of 10.
RIGHT = [("Ann", 1, "0.75"), ("Ann", 2, "B"), ("Zoë", 1, "2.5"), ("Zoë", 2, "A")]


@pytest.fixture
def mark(tsbook, rows):
    """Marks against a key of format 1, whose templates are in no bank."""
    KEY.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("key-1.json"), KEY)

    def marks(*answers):
        said = tsbook("mark week", *answers)
        return [int(row["mark"]) for row in rows("week/marked/marks.csv")], said

    return marks


def table(lines, name="in.csv", heading=("student", "question", "answer"), encoding="utf-8", **dialect):
    with Path(name).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows([heading, *lines] if heading else lines)
    return name


def text(content, name="in.csv"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(content, "utf-8")
    return name


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in [("Student", "Question", "Answer"), *lines]:
            sheet.append(line)
    book.save("in.xlsx")
    return "in.xlsx"


def test_a_key_of_format_1_still_marks(mark, rows):
    assert mark(table(RIGHT))[0] == [2, 2]
    assert rows("week/marked/marks.csv")[1] == {"student": "Zoë", "mark": "2", "out_of": "2"}
    assert mark(table([("Ann", 1, "0.759"), ("Ann", 2, "A"), ("Zoë", 1, "2.52")]))[0] == [1, 0]


@pytest.mark.parametrize(
    "save",
    [
        lambda: table([(s, q, a.replace(".", ",")) for s, q, a in RIGHT], delimiter=";", encoding="cp1252"),
        lambda: table([(s, q, a.replace(".", ",")) for s, q, a in RIGHT]),
        lambda: table(RIGHT, delimiter="\t", encoding="utf-16"),
        lambda: table(RIGHT, quoting=csv.QUOTE_ALL, lineterminator="\r"),
        lambda: table(RIGHT, heading=None),
        lambda: table(
            [(a, "ok", f"Q{q}", s) for s, q, a in RIGHT], heading=("Answer", "", "Question", "Name")
        ),
        lambda: table([(unicodedata.normalize("NFD", s.upper()), q, a.lower()) for s, q, a in RIGHT]),
        lambda: text("student,question,answer\nAnn,1,0,75\nAnn,2,(b)\nZoë,1,5/2\nZoë,2,A\n,,"),
        lambda: text("student,1,2\nAnn,y = 3/4,B\nZoë,x_1=2.5,A"),
        lambda: text("Week 3\n\nName;Q1;Q2\nAnn;75%;B\nZoë;2 1/2;A"),
        lambda: workbook(a=[("Ann", 1, 0.75), ("Ann", 2.0, "B")], b=[("Zoë", 1, 2.5), ("Zoë", 2, "A")]),
    ],
)
def test_right_answers_get_full_marks_however_they_were_saved(mark, save):
    marks, said = mark(save())
    assert marks == [2, 2] and "not marked" not in said and "not read" not in said


def test_a_cell_shown_as_a_percentage_is_its_value(mark):
    book = openpyxl.load_workbook(workbook(a=[("Ann", 1, 0.75)]))
    book["a"]["C2"].number_format = "0%"
    book.save("in.xlsx")
    assert mark("in.xlsx")[0] == [1, 0]


@pytest.mark.parametrize(
    "cell", [datetime.date(2026, 3, 4), "4-Mar", "Mar-04", "03. Apr", "03/04/2026", "3月4日", 46085]
)
def test_a_fraction_turned_into_a_date_is_reported(mark, cell):
    marks, said = mark(workbook(a=[("Ann", 1, cell)]))
    assert marks == [0, 0] and "'Ann', question 1" in said and "line 2) looks like a date" in said


def test_all_that_cannot_be_marked_is_listed(mark):
    lines = [("Ann", 1, "0.5"), ("Ann", 1, "0.75"), ("Ann", 1, ""), ("Ann", 2, "F"), ("Ann", 7, "3")]
    marks, said = mark(
        table([*lines, ("Zoe", 1, "2.5"), ("", 2, "A"), ("???", 1, "1")]), text("", "none.csv")
    )
    assert marks == [1, 0]
    report = Path("week/marked/report.html").read_text("utf-8").replace("&#x27;", "'")
    for line in [
        "none.csv: The file is empty",
        "'Zoe', with 1 answer (in.csv, line 7).",
        "No name, with 1 answer (in.csv, line 8)",
        "CSV UTF-8",
        "'Ann' answers '3' to question '7' (in.csv, line 6)",
        "'0.75' (in.csv, line 3) counts, after '0.5' (in.csv, line 2)",
        "'F' (in.csv, line 5) is not one of the choices",
    ]:
        assert line in said and line in report
    before, _, after = re.split("</?details>", report)
    assert "The questions" in after and not re.search("Ann|Zo[eë]", before + after)
    assert "given 0:\n  'Zoë'\n" in said and "Is it 'Zoë'?" in said


def test_a_comma_turns_a_name_round_and_a_part_of_a_name_gets_a_guess(set_for, tsbook, rows):
    set_for("Tom Baker", "Ng, Zoë", "Wei Li (20410042)", "Wei Li (20410077)", "María José García López")
    key = [row["answer"] for row in rows(KEY.with_suffix(".csv"))[::3]]
    typed = ["BAKER, Tom", "Zoë Ng", "Wei Li", "Baker Tom", "Maria Garcia"]
    said = tsbook("mark week", table([(name, 1, answer) for name, answer in zip(typed, key, strict=True)]))
    assert [row["mark"] for row in rows("week/marked/marks.csv")] == ["1", "1", "0", "0", "0"]
    for guess in (
        "one of 'Wei Li (20410042)', 'Wei Li (20410077)'",
        "'Tom Baker'",
        "'María José García López'",
    ):
        assert f"Is it {guess}?" in said


def test_the_answers_given_before_the_folder_are_explained(tsbook):
    with pytest.raises(CommandError, match="in.csv is a file.*tsbook mark week3 answers.csv"):
        tsbook("mark", table(RIGHT), "week")


def test_each_student_may_return_her_own_copy_of_the_whole_table(mark):
    Path("back").mkdir()
    for name in ("Ann", "Zoë"):
        table([(s, q, a if s == name else "") for s, q, a in RIGHT], f"back/{name}.csv")
    marks, said = mark("back")
    assert marks == [2, 2] and "Repeated" not in said
    marks, said = mark("back", table([("Ann", 1, "1")]))
    assert marks == [1, 2] and "'Ann' has answers in back/Ann.csv and in in.csv" in said


def test_a_file_given_again_after_its_folder_counts_last(mark):
    for name, answer in (("a", "0.75"), ("b", "1")):
        text(f"student,1\nAnn,{answer}", f"back/{name}.csv")
    assert mark("back")[0] == [0, 0]
    assert mark("back", "back/a.csv")[0] == [1, 0]


def test_a_column_that_is_passed_over_is_named(mark):
    marks, said = mark(text("student,email,Q1,Q2 (letter),remarks\nAnn,a@example.org,0.75,B,"))
    assert marks == [1, 0] and "passed over: 'Q2 (letter)'." in said


def test_feedback_and_the_commonest_mistakes(mark, rows):
    said = mark(table([("Ann", 1, "1.5"), ("Ann", 2, "<b>=1"), ("Zoë", 1, "5"), ("Zoë", 2, "=B")]))[1]
    assert "2 in question 1: You halved it." in said
    assert rows("week/marked/mistakes.csv") == [
        {"question": "1", "template": "quarter", "students": "2", "mistake": "You halved it."}
    ]
    assert rows("week/marked/details.csv")[3]["given"] == "'=B"
    page = Path("week/marked/feedback/001-Ann.html")
    for words in ("0 out of 2", "You halved it.", "&lt;b&gt;=1", "Answer: 0.75", "Halve 3 twice."):
        assert words in page.read_text("utf-8")
    assert "Zoë" not in page.read_text("utf-8")
    mark("in.csv", "--no-working")
    assert "0.75" not in page.read_text("utf-8") and "You halved it." in page.read_text("utf-8")


def test_marking_again_keeps_the_earlier_marks(mark, rows):
    mark(table(RIGHT))
    mark(table(RIGHT))
    mark(table(RIGHT[:1]))
    (earlier,) = Path("week/marked").glob("marks-*")
    assert [row["mark"] for row in rows(earlier)] == ["2", "2"]


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (lambda: "none.csv", "no file or folder none.csv"),
        (lambda: text("name,mark\nAnn,3"), "no heading"),
        (lambda: table([]), "no rows"),
        (lambda: table([(s, q, "") for s, q, _ in RIGHT]), "in.csv: Every answer is blank"),
        (lambda: text("{", "a.ipynb"), "not a notebook"),
        (lambda: text("[1]", "a.ipynb"), "not a notebook"),
        (lambda: "week", "assignment's own"),
    ],
)
def test_with_nothing_to_mark_the_earlier_marks_stand(mark, files, answers, message):
    mark(table(RIGHT))
    before = files("week")
    with pytest.raises(CommandError, match=message):
        mark(answers())
    assert files("week") == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda key: key.replace('"version": 1', '"version": 2'), "format 2, from a newer tsbook"),
        (lambda key: key.replace("0.75", "0.76"), "damaged"),
        (lambda key: key[:-50], "damaged"),
        (lambda key: key.replace('"version": 1', '"version": "1"'), "damaged"),
        (lambda key: "[]", "damaged"),
    ],
)
def test_a_newer_or_damaged_key_is_refused(mark, change, message):
    KEY.write_text(change(KEY.read_text("utf-8")), "utf-8")
    with pytest.raises(CommandError, match=message):
        mark(table(RIGHT))


def returned(stem, name, *answers, week="week", change=lambda notebook: None):
    notebook = json.loads(Path(f"{week}/handout/notebooks/{stem}.ipynb").read_text("utf-8"))
    for cell in notebook["cells"]:
        for number, answer in enumerate(answers, 1):
            cell["source"] = cell["source"].replace(f'answer_{number} = ""', f"answer_{number} = {answer}")
        cell["source"] = cell["source"].splitlines(keepends=True)  # as Jupyter saves it
    change(notebook)
    text(json.dumps(notebook), name)


def test_notebooks_are_marked_and_never_run(set_for, tsbook, rows):
    set_for("Ann", "Bo", "Cy", "Di")
    set_for("Di", out="other")
    ann, bo, cy = ([row["answer"] for row in rows(KEY.with_suffix(".csv"))[at : at + 3]] for at in (0, 3, 6))
    returned("001-Ann", "back/a/Untitled.ipynb", *map(repr, ann), change=lambda n: n["cells"].pop(1))
    returned("001-Ann", "back/a/.ipynb_checkpoints/Untitled.ipynb", 1, 1, 1)
    returned(
        "002-Bo", "back/b.ipynb.txt", bo[0].replace(".", ","), *bo[1:], change=lambda n: n.pop("metadata")
    )
    returned("003-Cy", "back/c.ipynb", "open('ran', 'w')", f"“{cy[1]}”", f"{cy[2]} + 0")
    returned("001-Di", "back/d.ipynb", 1, week="other")
    text("%PDF-1.4", "back/e.pdf")
    said = tsbook("mark week back")
    assert [row["mark"] for row in rows("week/marked/marks.csv")] == ["3", "3", "1", "0"]
    assert not Path("ran").exists() and said.count("is not a number") == 2 and "Repeated" not in said
    assert "another assignment. It names 'Di'" in said and "e.pdf: The file is a PDF" in said
