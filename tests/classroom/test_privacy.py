"""A lecturer who sets a sheet inside a clone does not publish its key, or her class, with the next push."""

import shutil
import subprocess

import pytest

from tsbook_tools.book import BOOK_ROOT
from tsbook_tools.classroom.folders import HANDOUT, MARKED, PRIVATE


@pytest.mark.skipif(not shutil.which("git"), reason="git reads its own rules")
def test_git_passes_over_a_class_and_its_key_but_not_the_books_data(tmp_path):
    shutil.copy(BOOK_ROOT / ".gitignore", tmp_path)
    secret = ["class.csv", f"week3/{MARKED}/marks.csv"]
    secret += [f"week3/{late}{folder}/file" for late in ("", "late-1/") for folder in (HANDOUT, PRIVATE)]
    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    ignored = subprocess.check_output(
        ["git", "check-ignore", *secret, "data/new.csv"], cwd=tmp_path, text=True
    )
    assert ignored.split() == secret
