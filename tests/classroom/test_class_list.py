import csv
import io
import re
import unicodedata

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tsbook import InputError
from tsbook.files.cell import clean
from tsbook_tools.classroom.class_list import read_class_list
from tsbook_tools.classroom.names import ClassIndex, Student, exact, file_stem, tidy
from tsbook_tools.classroom.tables import as_text

TWO = ["Zoë Ng", "Ali Khan"]


def index(names):
    return ClassIndex(Student(name, {}) for name in names)


@pytest.fixture
def read(tmp_path):
    def names(content, **options):
        (tmp_path / "class.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        students, notes = read_class_list(tmp_path / "class.csv", **options)
        return [student.name for student in students], notes

    return names


@pytest.mark.parametrize(
    "content",
    [
        "student\nZoë Ng\nAli Khan\n",
        "Zoë Ng\nAli Khan",
        "\ufeffStudent Name\r\n Zoë  Ng \r\n\r\nAli\xa0Khan\r\n",
        '"Name"\n"Zoë Ng"\n"Ali Khan"\n',
        "Name\nZoë Ng\nAli Khan\n".encode("cp1252"),
        "Name\tGroup\nZoë Ng\t1\nAli Khan\t2\n".encode("utf-16"),
        unicodedata.normalize("NFD", "name\nZoë Ng\nAli Khan"),
        "ID,Name,Email\n17,Zoë Ng,z@example.org\n18,Ali Khan,a@example.org\n,,\n",
        "First name,Last name,ID number\nZoë,Ng,17\nAli,Khan,18\n",
        "Name;Vorname;Note\nNg;Zoë;1,3\nKhan;Ali;2,0\n",
        "Name,Surname\nZoë,Ng\nAli,Khan\n",
        "Full name,First name\nZoë Ng,Zoë\nAli Khan,Ali\n",
        "name,group\nZoë Ng,1\nname,group\nAli Khan,2\n",
        "Nom;Prénom\nNg;Zoë\nKhan;Ali\n",
        "sep=;\nid;name\n1;Zoë Ng\n2;Ali Khan\n",
        "Statistics 201, autumn\n\nid;student\n1;Zoë Ng\n2;Ali Khan\n",
        '"id,name"\n"1,Zoë Ng"\n"2,Ali Khan"\n',
        "Zoë,Ng\nAli,Khan\n",
        "Student,ID,Quiz 1\n    Points Possible,,10\nZoë Ng,1,7\nAli Khan,2,\n",
        "Student,ID,Quiz 1\n,,Manual Posting\n    Points Possible,,10\nZoë Ng,1,7\nAli Khan,2,\n",
        "student,\nZoë Ng,\nAli Khan,\n",
    ],
)
def test_a_list_reads_however_it_was_saved(read, content):
    assert read(content)[0] == TWO


@pytest.mark.parametrize("heading", ["", "student\n"])
@pytest.mark.parametrize("form", ["{}", '"{}"'])
def test_a_comma_may_be_part_of_a_name(read, heading, form):
    names = ["Ng, Zoë", "Khan, Ali"]
    assert read(heading + "\n".join(map(form.format, names)))[0] == names


def test_a_workbook_gives_its_sheet_of_names_and_says_which(read):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Lectures are on Mondays."])
    for row in [["Student number", "Mark"], [20240017, 3], [20240018.0, 4]]:
        (book["Roll"] if "Roll" in book else book.create_sheet("Roll")).append(row)
    book.save(saved)
    students, notes = read(saved.getvalue())
    assert students == ["20240017", "20240018"] and "'Roll'" in notes[0]


def test_a_name_keeps_its_apostrophe(read):
    assert read("student\n't Hart\n'007")[0] == ["'t Hart", "007"] and as_text("'t Hart") == "'t Hart"


def test_what_was_assumed_is_said(read):
    assert read("student\nZoë Ng")[1] == []
    assert "first student is 'Kursant'" in read("Kursant\nZoë Ng")[1][0]
    assert read("Kursant\nZoë Ng", columns=["kursant"]) == (["Zoë Ng"], [])
    assert "'Autumn'" in read("Autumn\nname\nZoë Ng")[1][0]
    assert "--encoding" in read("name\nИван".encode("cp1251"))[1][0]
    assert read("name\nИван".encode("cp1251"), encoding="cp1251") == (["Иван"], [])
    assert "Line 2 has more cells" in read("name,group\nNg, Zoë,1")[1][0]
    assert "different students" in read("name\nAnn\nann")[1][0]


def test_a_wide_list_with_no_heading_needs_its_column(read):
    content = "17,Ng,Zoë,A\n18,Khan,Ali,B"
    with pytest.raises(InputError, match="--column 2"):
        read(content)
    assert read(content, columns=["3", "2"])[0] == TWO


def test_a_column_of_roles_is_not_taken_for_a_heading(read):
    content = "Dr Lee,Teacher\nZoë Ng,Student\nAli Khan,Student"
    students, notes = read(content)
    assert len(students) == 3 and "No heading was found" in notes[0]
    assert read(content, columns=["1"])[0] == ["Dr Lee", *TWO]


def test_a_number_tells_apart_two_of_one_name_and_stands_for_none(read):
    students, notes = read("name,id\nWei Li,1\nWei Li,2\n,3\nAnn,4")
    assert students == ["Wei Li (1)", "Wei Li (2)", "3", "Ann"] and len(notes) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("student\n\n", "no students"),
        ("name\nAnn\nBo\nAnn", "'Ann' at line 2 and line 4"),
        ("name\nZo\xeb\nZoe\u0308", "repeated"),
        ("name,group\nAnn,1\n,2", "no name at line 3"),
        ('name\n"Ann\nBo\nCy', "quotation mark"),
        ("name\n" + "x" * 101, "over 100 characters"),
        ("name\n" + "\n".join(f"s{n}" for n in range(2001)), "limit of 2,000 students"),
        (b"%PDF-1.4", "PDF"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_list_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=rf"class\.csv: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("listed", "written"),
    [
        ("Zoë Ng", "ZOE\u0308  NG"),
        ("O'Neill, Pat", "O’Neill Pat"),
        ("İpek Işık", "ipek IŞIK"),
        ("Weiß", "WEISS"),
        ("00123", "123"),
        ("s001", "ｓ００１"),
        ("محمد علي", "\u200fمحمد علي\u200e"),
    ],
)
def test_a_name_is_found_as_people_and_spreadsheets_write_it(listed, written):
    assert index([listed, "Other"]).find(written) == listed


def test_a_spelling_that_fits_two_students_finds_neither():
    found_in = index(["Ann", "ann", "Zoë"])
    assert [found_in.find(name) for name in ("Ann", "ann", "ANN", "Zoe")] == ["Ann", "ann", None, None]


NAMES = (
    (st.text("=+-@'\" ,;\t01aA/\\.ë", max_size=8) | st.text(st.characters(), max_size=100))
    .map(tidy)
    .filter(exact)
)


@given(NAMES)
def test_any_name_is_text_in_a_spreadsheet_and_comes_back_as_itself(name):
    saved = io.StringIO()
    csv.writer(saved).writerow([as_text(name)])
    (cell,) = next(csv.reader([saved.getvalue()]))
    assert not cell.startswith(tuple("=+-@")) or re.fullmatch(r"-[\d.]+", cell)
    assert index([name]).find(clean(cell)) == name


@given(NAMES)
def test_any_name_makes_a_file_name_that_windows_allows(name):
    stem = file_stem(12, name)
    assert re.fullmatch(r'012(-[^<>:"/\\|?*. \x00-\x1f]+)?', stem) and len(stem.encode()) <= 64
