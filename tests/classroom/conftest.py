"""Runs the commands in this process, in an empty folder, with templates of the tests' own."""

import contextlib
import csv
import random
import secrets
import shutil
from pathlib import Path

import pytest

from tsbook.practice import bank
from tsbook_tools.command import parser
from tsbook_tools.site.maths import standalone


class NoMaths(contextlib.AbstractContextManager):
    """Leaves the maths as TeX, since MathJax takes half a second to start."""

    def __exit__(self, *exception):
        return None

    def draw(self, pages):
        return list(pages)

    def install(self, folder):
        return ""


@pytest.fixture
def with_maths(tmp_path, monkeypatch, capsys):
    bank.read_the_books()
    monkeypatch.setattr(bank, "_BANK", dict(bank._BANK))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(secrets, "token_bytes", random.Random(0).randbytes)
    shutil.copy(Path(__file__).with_name("own_templates.txt"), "own.py")

    def run(words, *more):
        options = parser().parse_args([*words.split(), *more])
        capsys.readouterr()
        options.run(options)
        return capsys.readouterr().out

    return run


@pytest.fixture
def tsbook(with_maths, monkeypatch):
    monkeypatch.setattr(standalone, "Standalone", NoMaths)
    return with_maths


@pytest.fixture
def rows():
    def read(file):
        with Path(file).open(encoding="utf-8-sig", newline="") as lines:
            return list(csv.DictReader(lines))

    return read


@pytest.fixture
def set_for(tsbook):
    def set_sheets(*students, out="week"):
        with Path("class.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([name] for name in ["student", *students])
        return tsbook(f"sheet --templates own.py --students class.csv --out {out}")

    return set_sheets


@pytest.fixture
def files():
    return lambda folder: {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
