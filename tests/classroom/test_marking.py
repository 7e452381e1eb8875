import csv
import datetime
import json
import re
import shutil
import unicodedata
import zipfile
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
        return [float(row["mark"]) for row in rows("week/marked/marks.csv")], said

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
    report = Path("week/marked/to-check.txt").read_text("utf-8")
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
    assert not re.search("Ann|Zo[eë]", Path("week/marked/report.html").read_text("utf-8"))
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
        (lambda key: key.replace('"version": 1', '"version": 3'), "format 3, from a newer tsbook"),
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


def marks_of(rows):
    return [float(row["mark"]) for row in rows("week/marked/marks.csv")]


@pytest.mark.parametrize(
    ("content", "marks", "note"),
    [
        ("student,question,answer,comment\nZoë,1,2,5,", [0, 1], "read as '2,5'"),
        ("answer,question,student\n2,5,1,Zoë", [0, 1], "read as '2,5'"),
        ("student,question,answer,comment\nZoë,1,2,5", [0, 0], "line 2: '2,5' is taken for two cells"),
        (
            "student,1,2\nZoë,2,5,A\nAnn,0.75,B",
            [2, 0],
            "line 2 has more cells than the heading, and is not marked",
        ),
        ("student,1,2\nZoë,2,5", [0, 0], "may be the start of '2,5'"),
        ("student,1,2\nAnn,75,B. Up", [1, 0], "would be right as a percentage"),
    ],
)
def test_an_answer_in_doubt_is_never_marked_in_silence(mark, content, marks, note):
    found, said = mark(text(content))
    assert found == marks and note in said


def test_an_unclosed_quotation_mark_shows_nobody_anothers_answers(mark):
    broken = text('student,question,answer\nAnn,1,"0.75\nZoë,1,2.5\nZoë,2,A', "broken.csv")
    said = mark(broken, table([("Ann", 2, "B")]))[1]
    assert "broken.csv: Line 2" in said and "Zoë" not in Path("week/marked/feedback/001-Ann.html").read_text(
        "utf-8"
    )


def test_a_formula_with_no_saved_value_is_not_taken_for_a_blank(mark):
    assert "line 2) is a formula" in mark(workbook(a=[("Ann", 1, "=3/4")]))[1]


def test_a_table_that_names_one_student_once_is_all_hers(mark):
    assert mark(text("student,question,answer\nZoë,1,2.5\n,2,A"))[0] == [0, 2]


def test_a_later_copy_of_a_file_counts(mark):
    for name, answer in {"x": 1, "x (1)": 2, "x (10)": 0.75, "x (2)": 3}.items():
        text(f"student,1\nAnn,{answer}", f"back/{name}.csv")
    assert mark("back")[0] == [1, 0]


def test_a_notebook_counts_only_its_code_cells_and_only_if_it_is_one_students(set_for, tsbook, rows):
    set_for("Ann", "Bo", "O'Cy #3", "Di")
    right = [[row["answer"] for row in rows(KEY.with_suffix(".csv"))[at : at + 3]] for at in (0, 3, 6, 9)]

    def renamed(notebook):
        notebook["cells"][1]["source"][1] = "student = 'Ann'\n"

    def annotated(notebook):
        notebook["cells"].append({"cell_type": "markdown", "source": "answer_1 = -5"})

    returned("002-Bo", "back/copied.ipynb", *right[1], change=renamed)
    returned("003-O-Cy-3", "back/c.ipynb", *right[2], change=annotated)
    returned("004-Di", "back/001-Ann.ipynb", *right[3])
    said = tsbook("mark week back")
    assert marks_of(rows) == [0, 0, 3, 0] and "c.ipynb names" not in said
    for note in (
        "of 'Bo', but names 'Ann'",
        "of 'Di', but has the file name of 'Ann'",
        "'answer_1 = -5' is not marked",
    ):
        assert note in said


@pytest.mark.parametrize("line", ['answer_1 = ""  # 7.25', "Answer1 = 7.25", "# answer_1 = 7.25"])
def test_an_answer_that_is_out_of_place_in_a_notebook_is_not_taken_for_a_blank(set_for, tsbook, line):
    set_for("Ann")
    cell = {"cell_type": "code", "source": f"{line}\nanswer2 = working()"}
    returned("001-Ann", "a.ipynb", '""', '"A"', change=lambda notebook: notebook["cells"].append(cell))
    said = tsbook("mark week a.ipynb")
    assert f"{line!r} is not marked" in said and said.count("is not marked") == 1


def test_parts_are_weighted_and_followed_through_in_a_table_and_a_notebook(tsbook, rows):
    tsbook("sheet --problems forecast-an-ar1 forecast-an-arma-in-full --copies 3 --out week")
    key = rows(KEY.with_suffix(".csv"))
    assert [row["question"] for row in key[:6]] == ["1", "2a", "2b", "2c", "2d", "2e"]
    first, second, third = ([float(row["answer"]) for row in key[at : at + 6]] for at in (0, 6, 12))
    first[3], first[5] = first[3] + 7, first[5] + 7  # a slip in the forecast, carried into the limit
    second[4:] = [second[4] ** 2, ""]  # the variance, which earns one of two marks
    notebook = Path("week/handout/notebooks/003-Sheet-3.ipynb").read_text("utf-8")
    for row, answer in zip(key[12:], third, strict=True):
        notebook = notebook.replace(
            f'answer_{row["question"]} = \\"\\"', f"answer_{row['question']} = {answer}"
        )
    heading = ("student", "1", "2a", "Q2b", "2(c)", "2 D", "2e")
    tsbook(
        "mark week",
        table([("Sheet 1", *first), ("Sheet 2", *second)], heading=heading),
        text(notebook, "c.ipynb"),
    )
    assert [(row["mark"], row["out_of"]) for row in rows("week/marked/marks.csv")] == [
        ("7", "8"),
        ("6", "8"),
        ("8", "8"),
    ]
    assert [row["question"] for row in rows("week/marked/details.csv") if row["followed"]] == ["2e"]
    assert "for 1 of 2 marks" in Path("week/marked/feedback/002-Sheet-2.html").read_text("utf-8")
    assert "The questions are 1, 2a," in tsbook("mark week", table([("Sheet 1", 2, 5), ("Sheet 1", 1, 5)]))


def test_a_released_folder_is_added_to_and_marked(tsbook, rows):
    """The zip is a folder of version 0.1, less its pages. Its two students called Wei Li have IDs."""
    zipfile.ZipFile(Path(__file__).with_name("released-week.zip")).extractall()
    tsbook("sheet --out week --add", "Cy Dee")
    first, bob, cy = (
        rows(file) for file in sorted(Path("week").rglob("key.csv"), key=lambda p: (len(p.parts), p))
    )
    returned("003-Zoë-Ng", "z.ipynb", *(row["answer"] for row in first[4:]))
    lines = [("Wei Li", 1043, row["question"], row["answer"]) for row in first[2:4]]
    lines += [(row["student"], "", row["question"], row["answer"]) for row in bob + cy]
    tsbook("mark week z.ipynb", table(lines, heading=("name", "id", "question", "answer")))
    assert marks_of(rows) == [0, 2, 2, 2, 2]


def test_late_folders_are_known_by_their_content(set_for, tsbook, rows):
    for out, late in (("week", "Bo"), ("other", "Cy")):
        set_for("Ann", out=out)
        tsbook(f"sheet --templates own.py --out {out} --add {late}")
    Path("week/late-1").rename("week/for Bo")
    shutil.copytree("week/for Bo", "week/a copy")
    shutil.copytree("other/late-1", "week/late-1")
    Path("week/late-2/.unfinished-killed").mkdir(parents=True)
    shutil.copytree("other/late-1", "week/.unfinished-killed/new/late-3")
    said = tsbook("mark week", *map(str, [KEY.with_suffix(".csv"), *Path("week").glob("for Bo/*/key.csv")]))
    assert [(row["student"], row["mark"]) for row in rows("week/marked/marks.csv")] == [
        ("Ann", "3"),
        ("Bo", "3"),
    ]
    assert said.count("another assignment") == 1 and len(rows("week/marked/gradebook.csv")) == 2
    shutil.rmtree("week/late-1/private-do-not-share")
    with pytest.raises(CommandError, match="no key at week.late-1"):
        tsbook("mark week", str(KEY.with_suffix(".csv")))
