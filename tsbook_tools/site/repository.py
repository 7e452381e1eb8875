"""Finds the book's address on GitHub, from which Binder builds its kernels."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import yaml

from tsbook_tools.book import CommandError

# Only the owner and name are kept, so a password in a remote never reaches a page.
GITHUB = re.compile(r"(?:\w+://)?(?:[^/]*@)?github\.com[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?")
HOW_TO_SET = (
    "The book's address on GitHub is not known, so its pages have no Binder button. To add one, "
    "set repository.url in _config.yml, or build in a clone whose remote `origin` is on GitHub."
)


class Binder(NamedTuple):
    hub: str
    repository: str  # owner/name
    branch: str


def find_binder(root: Path) -> Binder | None:
    """The address in _config.yml, or else the publishing workflow's, or else the git remote's."""
    config = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    setting = config.get("repository") or {}
    address = setting.get("url")
    if address and not GITHUB.fullmatch(address):
        raise CommandError(f"repository.url is {address!r}: write it as https://github.com/OWNER/NAME.")
    if not address and (name := os.environ.get("GITHUB_REPOSITORY")):
        address = f"github.com/{name}"
    found = GITHUB.fullmatch(address or remote(root))
    if not found:
        return None
    return Binder(
        config["launch_buttons"]["binderhub_url"].rstrip("/"), found[1], setting.get("branch") or "HEAD"
    )


def remote(root: Path) -> str:
    # An installed copy may lie inside some other project's clone, whose remote is not the book's.
    if not (root / ".git").exists() or not shutil.which("git"):
        return ""
    command = ["git", "-C", str(root), "config", "--get", "remote.origin.url"]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()
