import html
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import tsbook as ts
from tsbook.practice.bank import PUBLISHED
from tsbook_tools.book import CommandError
from tsbook_tools.classroom import setting, variants
from tsbook_tools.classroom.choosing import choose
from tsbook_tools.classroom.folders import read_assignment

PRIVATE = Path("week/private-do-not-share")
ODD = ["Zoë", "zoë", "学生二", "=1+1", "../up <b>", "CON", "a$b$ \\(c\\)", "שרה", "x\"'; import os #"]


def test_the_key_has_the_answer_to_what_each_sheet_asks(set_for, rows):
    set_for("Ann", "Bo")
    key = rows(PRIVATE / "key.csv")
    assert rows(PRIVATE / "answers.csv") == [row | {"answer": ""} for row in key]
    for stem, (quarter, last, add) in (("001-Ann", key[:3]), ("002-Bo", key[3:])):
        page = Path(f"week/handout/sheets/{stem}.html").read_text("utf-8")
        assert float(quarter["answer"]) == int(re.search(r"x = (\d+)", page)[1]) / 4
        choices = dict(zip("ABC", re.findall(r"<li>.*?\\\((\d+)", page), strict=True))
        assert choices[last["answer"]] == re.search(r"(\d+)\]\n</code>", page)[1]
        assert int(add["answer"]) == int(re.search(r"Add one to .*?\\\((\d+)", page)[1]) + 1
        assert f"Answer: {add['answer']}.<" in (PRIVATE / f"solutions/{stem}.html").read_text("utf-8")
        assert page[page.index("<article") : page.index("</article>")] in Path(
            "week/private-do-not-share/all-sheets.html"
        ).read_text("utf-8")


def test_nothing_handed_out_has_the_secret_a_seed_or_the_working(set_for, files, monkeypatch):
    seeds, make = [], variants.example
    monkeypatch.setattr(variants, "example", lambda name, seed: seeds.append(seed) or make(name, seed))
    set_for("Ann", "Bo")
    hidden = [(PRIVATE / "secret.txt").read_text().strip(), "halvings", "You halved", "Halve it"]
    hidden += [form % seed for seed in seeds if seed >= PUBLISHED for form in ("%d", "%x")]
    assert len(hidden) >= 4 + 12
    for path, content in files("week/handout").items():
        assert not [word for word in hidden if word.encode() in content], path


def test_two_assignments_for_one_class_have_different_numbers(set_for):
    set_for(*"ABCD", out="one")
    set_for(*"ABCD", out="two")
    assert read_assignment(Path("one"))[0].sheets != read_assignment(Path("two"))[0].sheets


def test_no_problem_is_repeated_or_is_the_books_while_others_remain(set_for):
    """Of the 60 variants of add-one, the book would show about 17."""
    set_for(*(f"s{n}" for n in range(15)))
    asked = [sheet.items[2].question for sheet in read_assignment(Path("week"))[0].sheets]
    published = {ts.practice.problem("add-one", seed).question for seed in range(PUBLISHED)}
    assert len(set(asked)) == 15 and not published & set(asked)


def test_a_class_larger_than_a_templates_variants_is_told(tsbook):
    assert "have the same sheet" in tsbook(
        "sheet --templates own.py --problems add-one --copies 61 --out week"
    )


def test_odd_names_stay_text_and_get_a_file_each(set_for, rows):
    set_for(*ODD)
    pages, notebooks = (sorted(Path("week/handout", part).iterdir()) for part in ("sheets", "notebooks"))
    assert len({page.name.casefold() for page in pages}) == len(ODD)
    assert {path.name for path in Path().iterdir()} == {"week", "class.csv", "own.py"}
    for name, page, file in zip(ODD, pages, notebooks, strict=True):
        assert f"<bdi>{html.escape(name)}</bdi>" in page.read_text("utf-8")
        nbformat.validate(notebook := nbformat.read(file, 4))
        values = {}
        exec("\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code"), values)
        assert values["student"] == name and values["answer_3"] == "" and len(values["y"]) == 6
    assert "'=1+1" in {row["student"] for row in rows(PRIVATE / "answers.csv")}


def test_a_key_is_never_overwritten(set_for, files):
    set_for("Ann")
    before = files("week")
    with pytest.raises(CommandError, match="never overwritten"):
        set_for("Ann", "Bo")
    assert files("week") == before


@pytest.mark.parametrize("fault", [OSError("No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("step", ["writing", "moving"])
def test_a_failure_half_way_leaves_nothing(set_for, monkeypatch, fault, step):
    def fail(*arguments):
        raise fault

    rename = Path.rename
    if step == "writing":
        monkeypatch.setattr(setting, "write_key", fail)
    else:
        monkeypatch.setattr(Path, "rename", lambda a, b: fail() if a.name == "handout" else rename(a, b))
    Path("kept").mkdir()
    Path("kept/notes.txt").touch()
    for out in ("new/week", "kept"):
        with pytest.raises(type(fault)):
            set_for("Ann", out=out)
    assert not Path("new").exists() and list(Path("kept").iterdir()) == [Path("kept/notes.txt")]


def test_late_students_get_the_same_questions_and_no_file_changes(set_for, tsbook, files, rows):
    set_for("Ann", "Bo")
    before = files("week")
    tsbook("sheet --templates own.py --out week --add", "Cy Lee")
    Path("class.csv").write_text("student\nBO\nDi\ncy lee\nAnn\nann")
    said = tsbook("sheet --templates own.py --out week --students class.csv --add")
    assert "2 sheets, for 'Di', 'ann'" in said and "already for 'BO', 'cy lee', 'Ann'" in said
    assert files("week").items() >= before.items()
    assert Path("week/late-2/handout/sheets/004-Di.html").is_file()
    tsbook("mark week", *map(str, Path("week").rglob("key.csv")))
    marks = [(row["student"], row["mark"]) for row in rows("week/marked/marks.csv")]
    assert marks == [(name, "3") for name in ("Ann", "Bo", "Cy Lee", "Di", "ann")]


def test_adding_is_refused_without_what_it_needs(set_for, tsbook):
    set_for("Ann")
    with pytest.raises(CommandError, match="already for 'ANN'"):
        tsbook("sheet --out week --add ANN")
    (PRIVATE / "secret.txt").write_text("0" * 64)
    with pytest.raises(CommandError, match="not this key's"):
        tsbook("sheet --out week --add Bo")
    del ts.practice.bank._BANK["add-one"]
    with pytest.raises(CommandError, match="--templates"):
        tsbook("sheet --out week --add Bo")


def test_a_late_name_without_quotation_marks_is_not_made_two_students(set_for, tsbook):
    set_for("Tom Baker", "Wei Li", "Sukarno")
    with pytest.raises(CommandError, match='--add "Ann Lee"'):
        tsbook("sheet --out week --add Ann Lee")
    assert not Path("week/late-1").exists()
    set_for("1041", "1042", out="ids")
    assert "2 sheets" in tsbook("sheet --out ids --add 1043 1044")


@pytest.mark.parametrize("typed", ["1-3", "1–3", "1,2,3", "1, 2, 3", "1-2 3", "1 --chapters 2-3"])
def test_chapters_may_be_a_range_or_have_commas(tsbook, typed):
    assert re.findall(r"Chapter (\d+)", tsbook(f"sheet --list --chapters {typed}")) == ["1", "2", "3"]


@pytest.mark.parametrize("typed", ["3-1", "1-", "four", "1-99999999999", ","])
def test_what_is_no_range_of_chapters_is_refused(tsbook, capsys, typed):
    with pytest.raises(SystemExit):
        tsbook(f"sheet --list --chapters {typed}")
    assert "such as 1-3" in capsys.readouterr().err


def test_fewer_questions_are_spread_over_the_chapters_and_levels():
    four, six = ts.practice.names(4), ts.practice.names(6)
    assert choose([4, 6], []) == four + six
    assert choose([4, 6], [], 4) == [four[0], four[-1], six[0], six[-1]]
    assert choose([4], [six[1], six[1]], 4) == [four[0], four[-1], six[1], six[1]]
    for count in range(1, len(four + six) + 1):
        assert len(set(choose([4, 6, 4], [], count))) == count


def test_the_bank_is_listed(tsbook):
    listing = tsbook("sheet --list")
    assert all(name in listing for name in ts.practice.names())
    assert re.fullmatch(
        r"Chapter 91\n +add-one +hard +number +1 mark +Add one\n",
        tsbook("sheet --list --templates own.py --chapters 91"),
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--copies 2 --out week", "--chapters 4 5"),
        ("--chapters 4 --out week", "class list"),
        ("--chapters 4 --copies 2", "--out week3"),
        ("--chapters 44 --copies 2 --out week", "no problems for chapter 44"),
        ("--problems forecast --copies 2 --out week", "--list"),
        ("--problems forecast-ar1 --copies 2 --out week", "Is it 'forecast-an-ar1'"),
        ("--chapters 4 --questions 99 --copies 2 --out week", "not 99"),
        ("--chapters 4 --copies 2001 --out week", "2,000 students"),
        ("--copies 2000 --out week --problems" + " forecast-an-ar1" * 16, "limit of 30,000"),
        ("--chapters 4 --copies 2 --out own.py", "is a file"),
        ("--chapters 4 --copies 2 --out own.py/week", "own.py is a file"),
        ("--problems forecast-an-ar1 --moodle --variants 1 --out own.py", "own.py is a file"),
        ("--chapters 4 --copies 2 --column name --out week", "--column has no use"),
        ("--chapters 4 --students none.csv --out week", "none.csv"),
        ("--chapters 4 --out week --add Ann", "--chapters has no use"),
        ("--out week --add Ann", "no key"),
        ("--chapters 4 --moodle --canvas --out week", "--canvas has no use"),
        ("--chapters 4 --canvas --out week/quiz.xml", "quiz.zip"),
    ],
)
def test_a_bad_request_is_explained_and_writes_nothing(tsbook, options, message):
    with pytest.raises(CommandError, match=message):
        tsbook(f"sheet {options}")
    assert not Path("week").exists()


def test_a_fault_in_a_template_is_given_with_its_line(tsbook):
    Path("own.py").write_text(Path("own.py").read_text().replace("answer=x / 4", "answer=x / 0"))
    with pytest.raises(CommandError, match="quarter-a-number failed at line 12 of own.py: ZeroDivision"):
        tsbook("sheet --templates own.py --copies 1 --out week")


def test_a_sheet_carries_its_maths_and_fonts(with_maths):
    with_maths("sheet --templates own.py --copies 2 --out week --title", "<i>Week $3$")
    page = Path("week/handout/sheets/001-Sheet-1.html").read_text("utf-8")
    assert "<mjx-container" in page and r"\(" not in page and "<script" not in page and "<i>" not in page
    assert set(re.findall(r'(?:url\(|src=|href=)"(.{5})', page)) == {"data:"}
    assert set(re.findall(r"MJX([\w-]+);\s*src", page)) == {"ZERO", "TEX", "TEX-I"}
    script = re.search(r'src="(.*?\.js)"', (PRIVATE / "solutions/001-Sheet-1.html").read_text("utf-8"))[1]
    assert (PRIVATE / "solutions" / script).is_file()
    heading = json.loads(Path("week/handout/notebooks/001-Sheet-1.ipynb").read_text("utf-8"))["cells"][0]
    assert "<i>" not in heading["source"] and "Week <span>&#36;</span>3" in heading["source"]


@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v")
def test_sheets_are_set_and_marked_where_v8_cannot_start(with_maths):
    tsbook = f"{sys.executable} -m tsbook_tools"
    commands = f"""ulimit -v 4000000
        {tsbook} sheet --problems describe-an-ar2-in-full --copies 1 --out week
        {tsbook} mark week {PRIVATE}/key.csv"""
    subprocess.run(["bash", "-ec", commands], check=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    for folder in ("handout/sheets", "marked/feedback"):
        page = Path("week", folder, "001-Sheet-1.html").read_text("utf-8")
        assert "<math" in page and r"\(" not in page and "<script" not in page


def test_a_template_whose_parts_vary_is_refused(tsbook):
    Path("own.py").write_text(
        "from tsbook.practice import *\n@template(1, 'A')\ndef varying(rng):\n"
        "    return Question(str(rng.rand()), parts=[Part('?', 1, {2: 'No'}, marks=rng.randint(1, 9))])"
    )
    with pytest.raises(CommandError, match="same parts and marks"):
        tsbook("sheet --templates own.py --copies 9 --out week")


def test_bad_tex_in_a_solution_stops_the_setting(with_maths):
    Path("own.py").write_text(Path("own.py").read_text().replace("It is $", r"It is $\\frak{" + "{"))
    with pytest.raises(CommandError, match="bad TeX"):
        with_maths("sheet --templates own.py --copies 1 --out week")
    assert not Path("week").exists()
