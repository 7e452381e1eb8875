"""The actions ``tsbook sheet`` and ``tsbook mark``: their options, and what they tell the lecturer."""

import argparse
import contextlib
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from tsbook.series.errors import InputError, listed
from tsbook_tools.book import CommandError

MOST_PRINTED = 20  # notes under one heading; the report has them all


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
    encoding = "of a CSV file that is neither Unicode nor Western European, such as cp1251"
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    action = actions.add_parser(
        "sheet",
        help="set each student a different sheet of problems, or export them for Moodle",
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
    option("--out", type=Path, help="the folder to write; for --moodle, the file (default: moodle.xml)")
    option("--title", help="the sheets' heading, or Moodle's top category")
    option("--moodle", action="store_true", help="write Moodle XML in place of sheets")
    option("--variants", type=count, metavar="N", help="of each template, for Moodle (default: 20)")
    action.set_defaults(run=sheet)

    action = actions.add_parser(
        "mark",
        help="mark the answers to a set of sheets",
        epilog="example: tsbook mark week3 answers.xlsx returned/",
    )
    option = action.add_argument
    option("folder", type=Path, metavar="FOLDER", help="the folder that `tsbook sheet` wrote")
    option("answers", type=Path, nargs="+", metavar="ANSWERS", help="tables, notebooks, or folders of them")
    option("--no-working", action="store_true", help="keep right answers and working out of the feedback")
    option("--encoding", help=encoding)
    action.set_defaults(run=mark)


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
    if options.add is not None:
        refuse(options, "chapters problems questions title copies moodle variants list", "with --add")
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
    elif options.moodle:
        refuse(options, "students copies column encoding", "with --moodle, since Moodle deals the variants")
        moodle(options, templates)
    else:
        refuse(options, "variants", "without --moodle")
        new_sheets(options, templates)


def class_of(options: argparse.Namespace) -> list[str]:
    from tsbook_tools.classroom.class_list import check_size, checked, read_roll

    if sum(map(bool, (options.students, options.copies, options.add))) != 1:
        other = "names after --add" if options.add is not None else "a number of sheets, as in --copies 30"
        raise CommandError(f"Give either a class list, as in --students class.csv, or {other}.")
    if not options.out:
        raise CommandError("Name the assignment's folder, as in --out week3.")
    if options.students:
        students, notes = read_roll(options.students, options.column, options.encoding)
    else:
        refuse(options, "column encoding", "without --students")
        check_size(options.copies or 0)
        given = options.add or [f"Sheet {number + 1}" for number in range(options.copies)]
        students, notes = checked(given, [f"place {place + 1}" for place in range(len(given))])
    tell(notes)
    return students


def tell_of_sheets(folder: Path, students: list[str]) -> None:
    from tsbook_tools.classroom.folders import HANDOUT, PRIVATE

    print(f"Wrote {len(students)} sheet{'s' * (len(students) != 1)}, for {listed(students, 3)}.")
    print(f"  To hand out: {folder / HANDOUT}  (all-sheets.html to print, sheets, notebooks, answers.csv)")
    print(f"  To keep:     {folder / PRIVATE}  (the key and the solutions)")


def new_sheets(options: argparse.Namespace, templates: list[str]) -> None:
    from tsbook_tools.classroom.choosing import default_title, listing
    from tsbook_tools.classroom.names import tidy
    from tsbook_tools.classroom.setting import set_sheets
    from tsbook_tools.site.maths.standalone import Standalone

    students, title = class_of(options), tidy(options.title or "") or default_title(templates)
    with Standalone() as typesetter:
        tell(set_sheets(options.out, title, students, templates, typesetter))
    print(listing(templates))
    tell_of_sheets(options.out, students)


def add(options: argparse.Namespace) -> None:
    from tsbook_tools.classroom.setting import add_students, check_quoted
    from tsbook_tools.site.maths.standalone import Standalone

    students = class_of(options)
    check_quoted(options.out, options.add)
    with Standalone() as typesetter:
        folder, late, notes = add_students(options.out, students, typesetter)
    tell(notes)
    tell_of_sheets(folder, late)
    print(f"No earlier sheet has changed, and `tsbook mark {options.out}` marks these with the others.")


def moodle(options: argparse.Namespace, templates: list[str]) -> None:
    from tsbook_tools.classroom.moodle import write_moodle
    from tsbook_tools.classroom.names import tidy

    file = options.out or Path()
    file = file if file.suffix.lower() == ".xml" else file / "moodle.xml"
    title = tidy(options.title or "") or "Time series"
    questions, notes = write_moodle(file, title, templates, options.variants or 20)
    tell(notes)
    print(
        f"Wrote {questions:,} questions to {file} ({file.stat().st_size / 1e6:.1f} MB), with their answers."
    )
    print('Import it into the question bank as "Moodle XML format", with "Get category from file" ticked.')


@explained()
def mark(options: argparse.Namespace) -> None:
    from tsbook_tools.classroom.folders import MARKED
    from tsbook_tools.classroom.results import commonest_mistakes, mark_class, summary
    from tsbook_tools.site.maths.standalone import Standalone

    with Standalone() as typesetter:
        marking = mark_class(
            options.folder, options.answers, typesetter, options.encoding, not options.no_working
        )
    common = [
        f"{mistake.students} in question {mistake.question}: {' '.join(mistake.mistake.split())}"
        for mistake in commonest_mistakes(marking)[:3]
    ]
    for heading, lines in {"The commonest mistakes": common, **marking.notes}.items():
        more = [f"and {len(lines) - MOST_PRINTED:,} more, in report.html"] * (len(lines) > MOST_PRINTED)
        if lines:
            print(f"{heading}:", *lines[:MOST_PRINTED], *more, sep="\n  ")
    print(summary(marking))
    print(f"Wrote {options.folder / MARKED}: marks.csv, feedback for each student, and report.html.")
