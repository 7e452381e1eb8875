"""Reading works in Safari 16.4, which the tests cannot run. So they look for common newer features."""

import re
from pathlib import Path

import pytest

import tsbook.explore
import tsbook_tools.site

FOLDERS = [Path(tsbook.explore.__file__).parent, Path(tsbook_tools.site.__file__).parent / "theme"]
# Each pattern, and a use that it must catch. The versions are from MDN's compatibility data.
TOO_NEW = {
    r"popovertarget|<[^<>]* popover\b|:popover-open|(toggle|show|hide)Popover": "<nav popover>",  # 17
    r"(?<!-webkit-)(?<!select: none; )(?<!select: all; )user-select": "a { user-select: none; }",
    r'(?<!"; )content: "[^"]*" / ""': 'a::after { content: "x" / ""; }',  # 17.4: put a plain one first
    r"text-decoration: \w+ \w+": "a { text-decoration: underline dotted; }",  # 26.2
    r"light-dark\(|@starting-style|@scope|^\s*&": "a { color: light-dark(red, blue); }",
    r"\.(groupBy|withResolvers|canParse|checkVisibility|requestIdleCallback)\(": "Map.groupBy(a, b)",
}


@pytest.mark.parametrize(("pattern", "example"), TOO_NEW.items())
def test_no_page_relies_on_what_safari_16_lacks(pattern, example):
    assert re.search(pattern, example)
    files = [
        file for folder in FOLDERS for kind in ("css", "js", "html") for file in folder.rglob(f"*.{kind}")
    ]
    assert [file.name for file in files if re.search(pattern, file.read_text("utf-8"), re.M)] == []
