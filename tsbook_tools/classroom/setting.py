"""Sets a class its sheets: ``tsbook sheet``."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tsbook.practice.bank import names
from tsbook.series.errors import InputError, listed
from tsbook_tools.classroom.class_list import check_size
from tsbook_tools.classroom.folders import (
    EVERYONE,
    HANDOUT,
    KEY,
    PRIVATE,
    SECRET,
    hide_assignment,
    is_made_from,
    next_late_name,
    read_assignment,
    read_secret,
    staged,
)
from tsbook_tools.classroom.key import Assignment, Item, Sheet, check_alike, write_key
from tsbook_tools.classroom.limits import check_problems
from tsbook_tools.classroom.names import ClassIndex, Student, exact
from tsbook_tools.classroom.notebook import as_notebook
from tsbook_tools.classroom.pages import Typesetter, page, sheet_article, solutions_article
from tsbook_tools.classroom.tables import write_table
from tsbook_tools.classroom.uploads import moodle_name, write_zip
from tsbook_tools.classroom.variants import Variants, new_secret, sheet_code

COLUMNS = ("student", "question", "answer")
FOR_MOODLE = "sheets-for-moodle.zip"
README = f"""\
Post nothing from this folder, and keep a copy of it.

all-sheets.html  Every sheet, to print.
answers.csv      A table of the whole class, for you to type its answers into.
key.json         What `tsbook mark` reads. It cannot be made again, and must not be edited.
key.csv          The same answers, for you to read. Changing it changes no mark.
secret.txt       Where the students' numbers came from. `tsbook sheet --add` needs it.
solutions        Each student's sheet with its working. The pages need the folder mathjax beside them.

If the class list was Moodle's grading worksheet, {FOR_MOODLE} gives each student her sheet.
"""


def set_sheets(
    folder: Path, title: str, students: Sequence[Student], templates: Sequence[str], typesetter: Typesetter
) -> list[str]:
    """Write a new assignment into the folder. Returns notes for the lecturer."""
    if (folder / PRIVATE).exists() or (folder / HANDOUT).exists():
        raise InputError(
            f"{folder} has its sheets already, and a key is never overwritten. Choose another --out, "
            "or use --add for a student who came late."
        )
    secret = new_secret()
    assignment, notes = _draw(Assignment(title, []), students, templates, secret)
    with staged(folder) as stage:
        _write(stage, assignment, secret, typesetter)
        (stage / EVERYONE).mkdir()
        blanks = [("", label, "") for label in assignment.sheets[0].parts]
        write_table(stage / EVERYONE / "answers.csv", COLUMNS, blanks)
    hide_assignment(folder)
    return notes


def add_students(
    folder: Path, students: Sequence[Student], typesetter: Typesetter, were_typed: bool = False
) -> tuple[Path, list[Student], list[str]]:
    """Set the same questions to those who have no sheet. Returns their folder, who they are, and notes."""
    earlier, notes = read_assignment(folder)
    given = [student.name for student in students]
    if were_typed:
        _check_quoted(given, earlier)
    index, claimed = ClassIndex(earlier.students), set(map(exact, given))

    def is_new(student: Student) -> bool:
        # A list that has both "Ann" and "ann" means two students.
        found = index.find(student.name, student.ids)
        return not found or (exact(found) != exact(student.name) and exact(found) in claimed)

    if not (late := list(filter(is_new, students))):
        raise InputError(
            f"There is a sheet already for {listed(given, 5)}. "
            "For a second student of the same name, add an initial or a number."
        )
    if absent := [name for name in earlier.templates if name not in names()]:
        raise InputError(f"The sheets use your own {listed(absent)}: give the same --templates file again.")
    check_size(len(earlier.sheets) + len(late))
    if not is_made_from(secret := read_secret(folder), earlier):
        raise InputError(f"{folder / SECRET} is missing, or is not this key's: restore it from a copy.")
    assignment, more = _draw(earlier, late, earlier.templates, secret)
    name = next_late_name(folder)
    with staged(folder) as stage:  # the new folder appears whole, in one move
        _write(stage / name, assignment, secret, typesetter)
    hide_assignment(folder)
    if others := [student.name for student in students if student not in late]:
        more.append(f"There is a sheet already for {listed(others, 5)}.")
    return folder / name, late, notes + more


def _check_quoted(typed: Sequence[str], earlier: Assignment) -> None:
    """Without quotation marks, the shell makes two students of one."""
    have_spaces = sum(" " in student.name for student in earlier.students) > len(earlier.sheets) / 2
    if have_spaces and len(typed) > 1 and not any(" " in name for name in typed):
        raise InputError(
            f'If that is one student, put the name in quotation marks: --add "{" ".join(typed)}". '
            f"If it is {len(typed)} students, add them one at a time."
        )


def _draw(
    earlier: Assignment, students: Sequence[Student], templates: Sequence[str], secret: str
) -> tuple[Assignment, list[str]]:
    """The new students' sheets, with notes."""
    check_problems(len(students) * len(templates), "set fewer questions, or divide the class")
    source = Variants(secret, (item.fingerprint for sheet in earlier.sheets for item in sheet.items))
    sheets, published = [], set()
    first = max((sheet.number for sheet in earlier.sheets), default=0) + 1
    for number, student in enumerate(students, first):
        problems = [source.draw(name, student.name, place)[0] for place, name in enumerate(templates)]
        published |= {problem.name for problem in problems if source.is_published(problem)}
        sheets.append(Sheet(number, student, sheet_code(secret, student.name), list(map(Item.of, problems))))
    check_alike([sheet.items for sheet in earlier.sheets + sheets])
    notes = []
    if published:
        notes.append(
            f"{listed(sorted(published))}: too few different questions, so some students have one that "
            "Practice would show. That matters only if the template is on a site that they can read."
        )
    alike = Counter(tuple(item.fingerprint for item in sheet.items) for sheet in earlier.sheets + sheets)
    if sharing := sum(count for count in alike.values() if count > 1):
        notes.append(f"{sharing} students have the same sheet as another. More questions would part them.")
    return Assignment(earlier.title, sheets), notes


def _write(folder: Path, assignment: Assignment, secret: str, typesetter: Typesetter) -> None:
    for part in ("sheets", "notebooks"):
        (folder / HANDOUT / part).mkdir(parents=True)
    (folder / PRIVATE).mkdir(mode=0o700)
    _write_sheets(folder, assignment, typesetter)
    _write_solutions(folder / PRIVATE / "solutions", assignment, typesetter)
    answers = [(s.student.name, n, part.key.answer) for s in assignment.sheets for n, part in s.parts.items()]
    write_table(folder / PRIVATE / "key.csv", COLUMNS, answers)
    write_table(folder / PRIVATE / "answers.csv", COLUMNS, [(name, label, "") for name, label, _ in answers])
    (folder / PRIVATE / "README.txt").write_text(README, "utf-8")
    (folder / SECRET).write_text(f"{secret}\n", "utf-8")
    write_key(folder / KEY, assignment)


def _write_sheets(folder: Path, assignment: Assignment, typesetter: Typesetter) -> None:
    title, sheets = assignment.title, assignment.sheets
    articles = [sheet_article(title, sheet) for sheet in sheets]
    pages = [page(f"{title}: {s.student.name}", article) for s, article in zip(sheets, articles, strict=True)]
    *pages, together = typesetter.draw([*pages, page(title, "".join(articles))])
    (folder / PRIVATE / "all-sheets.html").write_text(together, "utf-8")
    for_moodle = []
    for sheet, content in zip(sheets, pages, strict=True):
        for kind, suffix, text in (
            ("sheets", "html", content),
            ("notebooks", "ipynb", as_notebook(title, sheet)),
        ):
            (folder / HANDOUT / kind / f"{sheet.stem}.{suffix}").write_text(text, "utf-8")
            if number := sheet.student.moodle_number:
                for_moodle.append((moodle_name(sheet.stem, number, f"sheet.{suffix}"), text))
    if for_moodle:
        write_zip(folder / PRIVATE / FOR_MOODLE, for_moodle)


def _write_solutions(folder: Path, assignment: Assignment, typesetter: Typesetter) -> None:
    title, sheets = assignment.title, assignment.sheets
    folder.mkdir()
    # Most solutions are never opened, and to draw all their maths now would take minutes. One is drawn
    # for the sake of any bad TeX in it, and the browser draws the others.
    typesetter.draw([page(title, solutions_article(title, sheets[0]))])
    head = typesetter.install(folder)
    for sheet in sheets:
        content = page(f"{title}: solutions for {sheet.student.name}", solutions_article(title, sheet), head)
        (folder / f"{sheet.stem}.html").write_text(content, "utf-8")
