from tsbook_tools.book import BOOK_ROOT
from tsbook_tools.site.local.workspace import workspace


def test_a_checkout_is_its_own_workspace():
    assert workspace(None) == BOOK_ROOT


def test_a_copy_keeps_edits_and_restores_what_was_deleted(tmp_path):
    edited, deleted = workspace(tmp_path) / "chapters/welcome.ipynb", tmp_path / "chapters/reference.md"
    edited.write_text("my notes")
    deleted.unlink()
    workspace(tmp_path)
    assert edited.read_text() == "my notes"
    assert deleted.read_bytes() == (BOOK_ROOT / "chapters/reference.md").read_bytes()
    assert (tmp_path / "data/airline.csv").exists()
