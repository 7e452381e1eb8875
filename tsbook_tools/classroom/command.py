"""The actions ``tsbook sheet``, ``mark`` and ``exam``: their options, and what they tell the lecturer."""

import argparse
import contextlib
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tsbook.series.errors import InputError, listed
from tsbook_tools.book import CommandError

if TYPE_CHECKING:
    from tsbook_tools.classroom.names import Student

MOST_PRINTED = 20  # notes under one heading; to-check.txt has them all


def count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 10**9:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def chapters(text: str) -> list[int]:
    """A chapter, a range such as ``1-3``, or several of either with commas between."""
    numbers: list[int] = []
    for part in re.split(",+", text.strip(",")):
        ends = re.fullmatch(r" *(\d{1,3})(?:[-–](\d{1,3}))? *", part)
        span = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else None
        if not span:
            raise argparse.ArgumentTypeError(f"{text!r} is not a chapter, such as 4, or a range, such as 1-3")
        numbers += span
    return numbers


def add_teaching(actions: Any) -> None:
    encoding = "of a CSV file whose letters come out wrong, such as cp1251"
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    action = actions.add_parser(
        "sheet",
        help="set each student a different sheet of problems, or write a quiz for Moodle or Canvas",
        epilog="example: tsbook sheet --chapters 4 5 --students class.csv --out week3",
    )
    option = action.add_argument_group("the questions").add_argument
    option("--chapters", type=chapters, metavar="N", help="set their problems, as in 4 5 or 1-3", **many)
    option("--problems", metavar="NAME", help="set these templates, after any chapters'", **many)
    option("--questions", type=count, metavar="N", help="how many in all (default: every template chosen)")
    option("--templates", type=Path, metavar="FILE", help="run this .py file of your own templates", **many)
    option("--list", action="store_true", help="list the templates, and write nothing")
    option = action.add_argument_group("the class").add_argument
    option("--students", type=Path, metavar="FILE", help="the class list, as CSV or a workbook")
    option("--column", metavar="HEADING", help="its column of names, by heading or number", **many)
    option("--encoding", help=encoding)
    option("--copies", type=count, metavar="N", help="with no list: sheets called Sheet 1, Sheet 2, ...")
    option("--add", nargs="*", metavar="NAME", help="add to --out these students, or new ones in --students")
    option = action.add_argument_group("the result").add_argument
    option("--out", type=Path, help="the folder to write; for a quiz, also its file")
    option("--title", help="the sheets' heading, or the quiz's name")
    option("--moodle", action="store_true", help="write Moodle XML in place of sheets")
    option("--canvas", action="store_true", help="write a QTI quiz for Canvas in place of sheets")
    option("--variants", type=count, metavar="N", help="of each question in a quiz (default: 20)")
    action.set_defaults(run=sheet)

    action = actions.add_parser(
        "mark",
        help="mark the answers to a set of sheets",
        epilog="example: tsbook mark week3 answers.xlsx returned/",
    )
    option = action.add_argument
    option("folder", type=Path, metavar="FOLDER", help="the folder that `tsbook sheet` wrote")
    option("answers", type=Path, nargs="+", metavar="ANSWERS", help="tables, notebooks, folders or zips")
    option("--no-working", action="store_true", help="keep right answers and working out of the feedback")
    option("--students", type=Path, metavar="FILE", help="a newer class list, to shape gradebook.csv")
    option("--encoding", help=encoding)
    action.set_defaults(run=mark)

    action = actions.add_parser(
        "exam",
        help="write an exam to print, in a few versions, with marking schemes",
        epilog="example: tsbook exam --chapters 1-9 --marks 60 --out final",
    )
    option = action.add_argument
    option("--chapters", type=chapters, metavar="N", help="draw from their problems, as in 1-9", **many)
    option("--marks", type=count, metavar="N", help="the total (default: 60, or that of --problems alone)")
    option("--problems", metavar="NAME", help="be sure to set these templates", **many)
    option("--templates", type=Path, metavar="FILE", help="run this .py file of your own templates", **many)
    option("--no-derivations", action="store_true", help="leave out the parts that ask for an argument")
    option("--list", action="store_true", help="list the templates and their marks, and write nothing")
    option("--versions", type=count, default=2, metavar="N", help="each has its own numbers (default: 2)")
    option("--title", help="the paper's heading")
    option("--instructions", default="", metavar="TEXT", help='for the cover, such as "You have two hours."')
    option("--out", type=Path, help="the folder to write")
    action.set_defaults(run=exam)


@contextlib.contextmanager
def explained() -> Iterator[None]:
    """Bad input gets its message, and a name that the console cannot show does not stop the work."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        raise CommandError(str(error)) from None


def refuse(options: argparse.Namespace, names: str, cause: str) -> None:
    if given := [name for name in names.split() if getattr(options, name)]:
        raise CommandError(f"--{given[0]} has no use {cause}: leave it out.")


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}")


@explained()
def sheet(options: argparse.Namespace) -> None:
    from tsbook.practice import names
    from tsbook_tools.classroom.choosing import choose, listing, load_own

    own = load_own(options.templates)
    is_quiz = options.moodle or options.canvas
    if options.add is not None:
        refuse(options, "chapters problems questions title copies moodle canvas variants list", "with --add")
        add(options)
        return
    if options.chapters or options.problems:
        numbers = [number for given in options.chapters for number in given]
        templates = choose(numbers, options.problems, options.questions)
    elif own or options.list or options.moodle:
        refuse(options, "questions", "without --chapters")
        templates = own or names()
    else:
        raise CommandError("Say what to set, as in --chapters 4 5. `tsbook sheet --list` shows the problems.")
    if options.list:
        print(listing(templates))
    elif is_quiz:
        refuse(options, "students copies column encoding", "in a quiz, which draws its own variants")
        quiz(options, templates)
    else:
        refuse(options, "variants", "without --moodle or --canvas")
        new_sheets(options, templates)


def class_of(options: argparse.Namespace) -> "list[Student]":
    from tsbook_tools.classroom.class_list import check_size, checked, read_class_list
    from tsbook_tools.classroom.names import Student

    if sum(map(bool, (options.students, options.copies, options.add))) != 1:
        other = "names after --add" if options.add is not None else "a number of sheets, as in --copies 30"
        raise CommandError(f"Give either a class list, as in --students class.csv, or {other}.")
    if not options.out:
        raise CommandError("Name the assignment's folder, as in --out week3.")
    if options.students:
        students, notes = read_class_list(options.students, options.column, options.encoding)
    else:
        refuse(options, "column encoding", "without --students")
        check_size(options.copies or 0)
        given = options.add or [f"Sheet {number + 1}" for number in range(options.copies)]
        given, notes = checked(given, [f"place {place + 1}" for place in range(len(given))])
        students = [Student(name, {}) for name in given]
    tell(notes)
    return students


def tell_of_sheets(folder: Path, students: "list[Student]") -> None:
    from tsbook_tools.classroom.folders import EVERYONE, HANDOUT, PRIVATE
    from tsbook_tools.classroom.setting import FOR_MOODLE

    names = [student.name for student in students]
    print(f"Wrote {len(names)} sheet{'s' * (len(names) != 1)}, for {listed(names, 3)}.")
    for place, words in (
        (folder / EVERYONE, "may be posted to the class: a blank table for the answers"),
        (folder / HANDOUT, "has a sheet and a notebook for each student, to go to her alone"),
        (folder / PRIVATE, "is for you: all-sheets.html to print, the key and the solutions"),
        (folder / PRIVATE / FOR_MOODLE, 'is for Moodle\'s "Upload multiple feedback files in a zip"'),
    ):
        if place.exists():
            print(f"  {place} {words}.")


def new_sheets(options: argparse.Namespace, templates: list[str]) -> None:
    from tsbook_tools.classroom.choosing import default_title, listing
    from tsbook_tools.classroom.names import tidy
    from tsbook_tools.classroom.setting import set_sheets
    from tsbook_tools.site.maths import standalone

    students, title = class_of(options), tidy(options.title or "") or default_title(templates)
    with standalone.typesetter() as typesetter:
        tell(set_sheets(options.out, title, students, templates, typesetter))
    print(listing(templates))
    tell_of_sheets(options.out, students)


def add(options: argparse.Namespace) -> None:
    from tsbook_tools.classroom.setting import add_students
    from tsbook_tools.site.maths import standalone

    students = class_of(options)
    with standalone.typesetter() as typesetter:
        folder, late, notes = add_students(options.out, students, typesetter, were_typed=bool(options.add))
    tell(notes)
    tell_of_sheets(folder, late)
    print(f"No earlier sheet has changed, and `tsbook mark {options.out}` marks these with the others.")


def quiz(options: argparse.Namespace, templates: list[str]) -> None:
    from tsbook_tools.classroom.canvas import write_canvas
    from tsbook_tools.classroom.choosing import default_title
    from tsbook_tools.classroom.folders import staged
    from tsbook_tools.classroom.moodle import write_moodle
    from tsbook_tools.classroom.names import tidy
    from tsbook_tools.classroom.quiz import make_pools

    if options.moodle:
        refuse(options, "canvas", "with --moodle")
        write, name, title = write_moodle, Path("moodle.xml"), "Time series"
        how = 'Import it into the question bank as "Moodle XML format", with "Get category from file" ticked.'
    else:
        write, name, title = write_canvas, Path("canvas.zip"), default_title(templates)
        how = 'Import it under Settings, Import Course Content, as a "QTI .zip file".'
    file = options.out or Path()
    if file.suffix.lower() in {".xml", ".zip"} - {name.suffix}:
        raise CommandError(
            f"This quiz is a {name.suffix} file: change --out to {file.with_suffix(name.suffix)}."
        )
    file = file if file.suffix.lower() == name.suffix else file / name
    if file.exists():
        raise CommandError(f"{file} exists already, and is never overwritten: choose another --out.")
    pools, notes = make_pools(templates, options.variants or 20)
    with staged(file.parent) as stage:
        write(stage / file.name, tidy(options.title or "") or title, pools)
    tell(notes)
    questions, size = sum(len(pool.variants) for pool in pools), file.stat().st_size / 1e6
    print(
        f"Wrote {questions:,} questions in {len(pools)} pools to {file} ({size:.1f} MB), with their answers."
    )
    print(how)


@explained()
def mark(options: argparse.Namespace) -> None:
    from tsbook_tools.classroom.class_list import read_class_list
    from tsbook_tools.classroom.folders import MARKED
    from tsbook_tools.classroom.results import TO_CHECK, commonest_mistakes, mark_class, summary
    from tsbook_tools.site.maths import standalone

    class_list, notes = (
        read_class_list(options.students, (), options.encoding) if options.students else ([], [])
    )
    tell(notes)
    with standalone.typesetter() as typesetter:
        marking = mark_class(
            options.folder, options.answers, typesetter, options.encoding, not options.no_working, class_list
        )
    common = [
        f"{mistake.students} in question {mistake.question}: {' '.join(mistake.mistake.split())}"
        for mistake in commonest_mistakes(marking)[:3]
    ]
    for heading, lines in {"The commonest mistakes": common, **marking.notes}.items():
        more = [f"and {len(lines) - MOST_PRINTED:,} more, in {TO_CHECK}"] * (len(lines) > MOST_PRINTED)
        if lines:
            print(f"{heading}:", *lines[:MOST_PRINTED], *more, sep="\n  ")
    print(summary(marking))
    place = options.folder / MARKED
    zips = "".join(f"{file.name}, " for file in sorted(place.glob("*.zip")))
    print(f"Wrote {place}: marks.csv, gradebook.csv, feedback, {zips}and report.html.")
    if any(marking.notes.values()):
        print(f"Before you give out the marks, see to the notes above. They are also in {TO_CHECK}.")


@explained()
def exam(options: argparse.Namespace) -> None:
    from tsbook.practice import names
    from tsbook_tools.classroom.choosing import choose, listing, load_own
    from tsbook_tools.classroom.exam import choose_for_exam, for_exam, write_exam
    from tsbook_tools.classroom.folders import PRIVATE
    from tsbook_tools.classroom.names import tidy
    from tsbook_tools.site.maths import standalone

    own, derivations = load_own(options.templates), not options.no_derivations
    numbers = [number for given in options.chapters for number in given]
    named = options.problems
    if options.list:
        templates = choose(numbers, named) if numbers or named else own or names()
        print(listing(templates, lambda problem: for_exam(problem, derivations).marks))
        return
    if not (numbers or named) or not options.out:
        raise CommandError("Give the chapters and a folder, as in --chapters 1-9 --marks 60 --out final.")
    templates = choose_for_exam(numbers, named, options.marks or (60 if numbers else None), derivations)
    title = tidy(options.title or "") or "Time series examination"
    with standalone.typesetter() as typesetter:
        items = write_exam(
            options.out,
            title,
            templates,
            options.versions,
            derivations,
            tidy(options.instructions),
            typesetter,
        )
    width = max(map(len, templates))
    for number, item in enumerate(items, 1):
        print(f"{number:3}. {item.template:{width}}  [{item.marks}]  {item.title}")
    versions = f"{options.versions} version{'s' * (options.versions > 1)}"
    total, place = sum(item.marks for item in items), options.out / PRIVATE
    print(f"Wrote a paper of {total} marks in {versions}, each with its scheme, to {place}.")
    print("Open paper-A.html in a browser, and print it with the browser's own headers and footers off.")
