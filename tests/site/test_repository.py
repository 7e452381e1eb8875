import subprocess

import pytest

from tsbook_tools.book import CommandError
from tsbook_tools.site.repository import find_binder


@pytest.fixture
def clone(tmp_path, monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)

    def make(remote, setting=""):
        config = (
            f"repository: {{url: '{setting}'}}\nlaunch_buttons: {{binderhub_url: 'https://hub.example/'}}"
        )
        (tmp_path / "_config.yml").write_text(config)
        subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
        subprocess.run(["git", "-C", tmp_path, "config", "remote.origin.url", remote], check=True)
        return tmp_path

    return make


@pytest.mark.parametrize(
    "remote",
    [
        "https://github.com/ada/time.series",
        "https://ada:secret@github.com/ada/time.series.git",
        "git@github.com:ada/time.series.git",
        "ssh://git@github.com/ada/time.series/",
    ],
)
def test_every_form_of_a_github_remote(clone, remote):
    assert find_binder(clone(remote)) == ("https://hub.example", "ada/time.series", "HEAD")


@pytest.mark.parametrize("remote", ["/srv/book.git", "https://notgithub.com/ada/book", ""])
def test_any_other_remote_gives_no_binder(clone, remote):
    assert find_binder(clone(remote)) is None


def test_the_setting_beats_the_workflow_which_beats_the_remote(clone, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "workflow/book")
    assert find_binder(clone("git@github.com:remote/book")).repository == "workflow/book"
    assert find_binder(clone("", "https://github.com/setting/book")).repository == "setting/book"
    with pytest.raises(CommandError, match="OWNER/NAME"):
        find_binder(clone("", "my book"))
