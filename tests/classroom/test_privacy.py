"""Nothing private is published by a push, or by posting what is meant for the class."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tsbook_tools.book import BOOK_ROOT

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git reads its own rules")


def seen_by_git():
    subprocess.run(["git", "init", "--quiet"], check=True)
    return set(
        subprocess.check_output(["git", "ls-files", "-z", "-o", "--exclude-standard"], text=True).split("\0")[
            :-1
        ]
    )


def touch(*names):
    for name in map(Path, names):
        name.parent.mkdir(parents=True, exist_ok=True)
        name.touch()


@needs_git
def test_in_a_clone_git_sees_only_the_project(tsbook):
    shutil.copy(BOOK_ROOT / ".gitignore", ".")
    touch("class.csv", "class.xlsx", "returned/a.ipynb", "submissions.zip", "data/new.csv", "chapters/new.md")
    seen_by_git()
    tsbook("sheet --templates own.py --moodle --variants 1 --out week3.xml")
    assert seen_by_git() == {".gitignore", "data/new.csv", "chapters/new.md"}
    assert Path(".gitignore").read_bytes() == (BOOK_ROOT / ".gitignore").read_bytes()


@needs_git
def test_in_any_repository_git_sees_nothing_that_is_written(set_for, tsbook):
    seen_by_git()
    touch("week/list.csv", "notes/plan.md")
    for out in ("week", "."):
        set_for("Ann", out=out)
        tsbook(f"sheet --templates own.py --out {out} --add Bo")
        tsbook(f"mark {out} {out}/private-do-not-share/key.csv")
    touch("week/returned/a.ipynb")
    tsbook("exam --templates own.py --problems add-one --out final")
    for system, out in (("--moodle", "."), ("--moodle", "notes/quiz [1].xml"), ("--canvas", "quiz")):
        tsbook(f"sheet --templates own.py --variants 1 {system} --out", out)
    assert seen_by_git() == {".gitignore", "notes/.gitignore", "notes/plan.md", "class.csv", "own.py"}


def test_only_the_private_folder_has_a_file_that_names_two_students(set_for, files):
    set_for("Annabel", "Boris")
    for folder, most in (("for-everyone", 0), ("handout", 1)):
        named = [
            len(set(re.findall(b"Annabel|Boris", content))) for content in files(f"week/{folder}").values()
        ]
        assert max(named) == most


def test_what_is_handed_out_has_the_permissions_of_any_new_folder(set_for):
    set_for("Ann")
    Path("plain").mkdir()
    assert Path("week/handout").stat().st_mode == Path("week").stat().st_mode == Path("plain").stat().st_mode
