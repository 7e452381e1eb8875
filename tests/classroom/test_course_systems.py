"""Class lists, submissions and gradebooks in the forms that Moodle and Canvas write and read."""

import csv
import json
import re
import zipfile
from pathlib import Path

import nbformat
import pytest

from tsbook_tools.book import CommandError

MOODLE = """Identifier,Full name,ID number,Email address,Status,Grade
Participant 11,Ann O'Lee,00123,a@example.org,No submission,7.00
Participant 12,Wei Li,1042,b@example.org,No submission,
Participant 13,Wei Li,1043,c@example.org,No submission,
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (77)
    Points Possible,,,,,10
"O'Lee, Ann",11,00123,a,T1,7
"Li, Wei",12,S2,b,T1,
"Li, Wei",13,S3,c,T2,
"Student, Test",14,,0123456789abcdef0123456789abcdef01234567,T1,
"""
KEY = "week/private-do-not-share/key.csv"


@pytest.fixture
def set_from(tsbook, rows):
    """Returns each student's notebook with the right answers in it, and her table of them with no name."""

    def set_sheets(class_list):
        Path("class.csv").write_text(class_list, "utf-8")
        tsbook("sheet --templates own.py --students class.csv --out week --title Sheet")
        notebooks, tables, key = [], [], iter(rows(KEY))
        for file in sorted(Path("week/handout/notebooks").iterdir()):
            answers = {str(number): next(key)["answer"] for number in (1, 2, 3)}
            text = file.read_text("utf-8")
            notebooks.append(
                re.sub(r'answer_(\d) = \\"\\"', lambda m, a=answers: f"answer_{m[1]} = {a[m[1]]}", text)
            )
            tables.append("student,question,answer\n" + "".join(f",{q},{a}\n" for q, a in answers.items()))
        return notebooks, tables

    return set_sheets


def downloaded(files):
    with zipfile.ZipFile("all.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return "all.zip"


def gradebook():
    return list(csv.reader(Path("week/marked/gradebook.csv").read_text("utf-8").splitlines()))


def by_participant(file):
    """As Moodle's importer of feedback files cuts up each name."""
    archive, found = zipfile.ZipFile(file), {}
    for name in archive.namelist():
        _, number, subtype, kind, given = name.split("_", 4)
        assert (subtype, kind) == ("assignsubmission", "file")
        found[number, given] = archive.read(name).decode()
    return found


def test_moodle_from_the_worksheet_to_the_gradebook(set_from, tsbook):
    notebooks, tables = set_from(MOODLE)
    sheets = by_participant("week/private-do-not-share/sheets-for-moodle.zip")
    assert len(sheets) == 6 and "Wei Li (1043)" in sheets["13", "sheet.html"]
    files = {
        "Ann OLee_11_assignsubmission_file/sheet.ipynb": notebooks[0],
        "Wei Li_13_assignsubmission_file_answers.csv": tables[2] + "Ann O'Lee,1,-1",
        "Wei Li_12_assignsubmission_file/sheet.ipynb": notebooks[2],
        "__MACOSX/._a": "",
    }
    said = tsbook("mark week", downloaded(files))
    assert gradebook() == [
        ["Identifier", "Full name", "ID number", "Email address", "Sheet"],
        ["Participant 11", "Ann O'Lee", "00123", "a@example.org", "3"],
        ["Participant 12", "Wei Li", "1042", "b@example.org", "0"],
        ["Participant 13", "Wei Li", "1043", "c@example.org", "3"],
    ]
    assert "but was sent by 'Wei Li (1042)'" in said and "It was sent by 'Wei Li (1043)'" in said
    feedback = by_participant("week/marked/feedback-for-moodle.zip")
    assert [re.search("<bdi>(.*?)<", page)[1][-4:] for page in feedback.values()] == [";Lee", "042)", "043)"]
    assert [number for number, _ in feedback] == ["11", "12", "13"]


def test_canvas_from_the_gradebook_and_back(set_from, tsbook):
    notebooks, tables = set_from(CANVAS)
    files = {"oleeann_11_901_a.ipynb": notebooks[0], "liwei_LATE_13_902_my_answers.csv": tables[2]}
    tsbook("mark week", downloaded(files))
    assert gradebook() == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Sheet"],
        ["    Points Possible", "", "", "", "", "3"],
        ["O'Lee, Ann", "11", "00123", "a", "T1", "3"],
        ["Li, Wei", "12", "S2", "b", "T1", "0"],
        ["Li, Wei", "13", "S3", "c", "T2", "3"],
    ]
    back = zipfile.ZipFile("week/marked/feedback-for-canvas.zip")
    notebook, table = (back.read(name).decode("utf-8-sig") for name in files)
    nbformat.validate(json.loads(notebook))
    assert (
        "3 out of 3" in notebook and [row["mark"] for row in csv.DictReader(table.splitlines())] == ["1"] * 3
    )
    tsbook("mark week", KEY)
    assert not list(Path("week/marked").glob("*.zip"))


def test_with_a_plain_list_the_sender_is_found_by_name(set_from, tsbook):
    notebooks, tables = set_from('student\n"Lee, Ann"\nZoë Ng\nCy Dee\n')
    files = {
        "Ann Lee_5_assignsubmission_file/a.csv": tables[0],
        "ngzoë_6_70_a.csv": tables[1],
        "Participant_7_assignsubmission_file/a.ipynb": notebooks[2],
    }
    assert "its sender is unknown" in tsbook("mark week", downloaded(files))
    assert [row[-1] for row in gradebook()[1:]] == ["3"] * 3
    assert [number for number, _ in by_participant("week/marked/feedback-for-moodle.zip")] == ["5", "7"]


def test_an_id_settles_a_name_and_does_not_overrule_one(set_from, tsbook, rows):
    set_from(MOODLE)
    right = [row["answer"] for row in rows(KEY)[::3]]
    lines = [f"Wei Li,1043,{right[2]}", f",b@example.org,{right[1]}", f"Ann O'Lee,1042,{right[0]}"]
    Path("in.csv").write_text("\n".join(["name,id,1", *lines]))
    assert "('1042'), with 1 answer (in.csv, line 4)" in tsbook("mark week in.csv")
    assert [row[-1] for row in gradebook()[1:]] == ["0", "1", "1"]


def test_a_late_student_gets_her_row_from_a_newer_list(set_from, tsbook):
    set_from(MOODLE)
    tsbook("sheet --templates own.py --out week --add =Bo")
    assert "no row for '=Bo'" in tsbook("mark week", KEY) and len(gradebook()) == 4
    Path("class.csv").write_text(MOODLE + "Participant 14,=Bo,9,d@example.org,,", "utf-8")
    tsbook("mark week", KEY, "--students", "class.csv")
    assert [row[1:3] + row[-1:] for row in gradebook()[3:]] == [["Wei Li", "1043", "3"], ["'=Bo", "9", "0"]]


def test_a_damaged_zip_is_named(set_from, tsbook):
    set_from(MOODLE)
    Path("all.zip").write_bytes(b"PK\x03\x04 cut short")
    with pytest.raises(CommandError, match="all.zip.*download it again"):
        tsbook("mark week all.zip")
