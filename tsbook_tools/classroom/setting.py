"""Sets a class its sheets: ``tsbook sheet``."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tsbook.practice.bank import names
from tsbook.series.errors import InputError, listed
from tsbook_tools.classroom.class_list import check_size
from tsbook_tools.classroom.folders import (
    HANDOUT,
    KEY,
    PRIVATE,
    SECRET,
    next_late_folder,
    read_assignment,
    staged,
)
from tsbook_tools.classroom.key import Assignment, Item, Sheet, write_key
from tsbook_tools.classroom.limits import check_problems
from tsbook_tools.classroom.names import Register, exact
from tsbook_tools.classroom.notebook import as_notebook
from tsbook_tools.classroom.pages import Typesetter, page, sheet_article, solutions_article
from tsbook_tools.classroom.tables import write_table
from tsbook_tools.classroom.variants import Dealer, derived, new_secret

COLUMNS = ("student", "question", "answer")
README = """\
Give the students nothing from this folder, and keep a copy of it.

key.json    What `tsbook mark` reads. It cannot be made again, and must not be edited.
key.csv     The same answers, for you to read. Changing it changes no mark.
secret.txt  Where the students' numbers came from. `tsbook sheet --add` needs it.
solutions   Each student's sheet with its working. The pages need the folder mathjax beside them.
"""


def set_sheets(
    folder: Path, title: str, students: Sequence[str], templates: Sequence[str], typesetter: Typesetter
) -> list[str]:
    """Write a new assignment into the folder. Returns notes for the lecturer."""
    if (folder / PRIVATE).exists() or (folder / HANDOUT).exists():
        raise InputError(
            f"{folder} has its sheets already, and a key is never overwritten. Choose another --out, "
            "or use --add for a student who came late."
        )
    return _write(folder, Assignment(title, []), students, templates, new_secret(), typesetter)


def check_quoted(folder: Path, typed: Sequence[str]) -> None:
    """Without quotation marks, the shell makes two students of one."""
    if len(typed) > 1 and not any(" " in name for name in typed):
        sheets = read_assignment(folder).sheets
        if sum(" " in sheet.student for sheet in sheets) > len(sheets) / 2:
            raise InputError(
                f'If that is one student, put the name in quotation marks: --add "{" ".join(typed)}". '
                f"If it is {len(typed)} students, add them one at a time."
            )


def add_students(
    folder: Path, students: Sequence[str], typesetter: Typesetter
) -> tuple[Path, list[str], list[str]]:
    """Set the same questions to those who have no sheet. Returns their folder, their names, and notes."""
    earlier = read_assignment(folder)
    register = Register(sheet.student for sheet in earlier.sheets)
    # A list that has both "Ann" and "ann" means two students.
    claimed = {exact(name) for name in students}
    late = [
        name
        for name in students
        if not (found := register.find(name)) or (exact(found) != exact(name) and exact(found) in claimed)
    ]
    if not late:
        raise InputError(
            f"There is a sheet already for {listed(students, 5)}. "
            "For a second student of the same name, add an initial or a number."
        )
    if absent := [name for name in earlier.templates if name not in names()]:
        raise InputError(f"The sheets use your own {listed(absent)}: give the same --templates file again.")
    check_size(len(earlier.sheets) + len(late))
    secret = (folder / SECRET).read_text("utf-8", "replace").strip() if (folder / SECRET).is_file() else ""
    if _code(secret, earlier.sheets[0].student) != earlier.sheets[0].code:
        raise InputError(f"{folder / SECRET} is missing, or is not this key's: restore it from a copy.")
    place = next_late_folder(folder)
    notes = _write(place, earlier, late, earlier.templates, secret, typesetter)
    if others := [name for name in students if name not in late]:
        notes.append(f"There is a sheet already for {listed(others, 5)}.")
    return place, late, notes


def _code(secret: str, student: str) -> str:
    return derived(secret, "code", student).hex()[:12]


def _write(
    folder: Path,
    earlier: Assignment,
    students: Sequence[str],
    templates: Sequence[str],
    secret: str,
    typesetter: Typesetter,
) -> list[str]:
    check_problems(len(students) * len(templates), "set fewer questions, or divide the class")
    dealer = Dealer(secret, (item.fingerprint for sheet in earlier.sheets for item in sheet.items))
    sheets, published = [], set()
    first = max((sheet.number for sheet in earlier.sheets), default=0) + 1
    for number, student in enumerate(students, first):
        problems = [dealer.deal(name, student, place)[0] for place, name in enumerate(templates)]
        published |= {problem.name for problem in problems if dealer.is_published(problem)}
        sheets.append(Sheet(number, student, _code(secret, student), list(map(Item.of, problems))))
    assignment = Assignment(earlier.title, sheets)
    with staged(folder) as stage:
        _write_handout(stage / HANDOUT, assignment, typesetter)
        _write_private(stage, assignment, secret, typesetter)

    notes = []
    if published:
        notes.append(
            f"{listed(sorted(published))}: too few different questions, so some students have one that "
            "Practice would show. That matters only if the template is on a site that they can read."
        )
    alike = Counter(tuple(item.fingerprint for item in sheet.items) for sheet in earlier.sheets + sheets)
    if sharing := sum(count for count in alike.values() if count > 1):
        notes.append(f"{sharing} students have the same sheet as another. More questions would part them.")
    return notes


def _write_handout(folder: Path, assignment: Assignment, typesetter: Typesetter) -> None:
    title, sheets = assignment.title, assignment.sheets
    for part in ("sheets", "notebooks"):
        (folder / part).mkdir(parents=True)
    articles = [sheet_article(title, sheet) for sheet in sheets]
    pages = {folder / "all-sheets.html": page(title, "".join(articles))}
    for sheet, article in zip(sheets, articles, strict=True):
        pages[folder / "sheets" / f"{sheet.stem}.html"] = page(f"{title}: {sheet.student}", article)
        (folder / "notebooks" / f"{sheet.stem}.ipynb").write_text(as_notebook(title, sheet), "utf-8")
    for file, content in zip(pages, typesetter.draw(list(pages.values())), strict=True):
        file.write_text(content, "utf-8")
    blanks = [(sheet.student, n, "") for sheet in sheets for n in range(1, len(sheet.items) + 1)]
    write_table(folder / "answers.csv", COLUMNS, blanks)


def _write_private(stage: Path, assignment: Assignment, secret: str, typesetter: Typesetter) -> None:
    title, sheets, folder = assignment.title, assignment.sheets, stage / PRIVATE
    folder.mkdir(mode=0o700)
    (folder / "solutions").mkdir()
    # Most solutions are never opened, and to draw all their maths now would take minutes. One is drawn
    # for the sake of any bad TeX in it, and the browser draws the others.
    typesetter.draw([page(title, solutions_article(title, sheets[0]))])
    head = typesetter.install(folder / "solutions")
    for sheet in sheets:
        content = page(f"{title}: solutions for {sheet.student}", solutions_article(title, sheet), head)
        (folder / "solutions" / f"{sheet.stem}.html").write_text(content, "utf-8")
    answers = [(s.student, n, item.key.answer) for s in sheets for n, item in enumerate(s.items, 1)]
    write_table(folder / "key.csv", COLUMNS, answers)
    (folder / "README.txt").write_text(README, "utf-8")
    (stage / SECRET).write_text(f"{secret}\n", "utf-8")
    write_key(stage / KEY, assignment)
