"""What a reader does in the dialog "Your work"."""

from pathlib import Path

from browser.waiting import expect


def download(page, button, opener="Your work"):
    page.get_by_role("button", name=opener).click()
    with page.expect_download() as saved:
        page.get_by_role("dialog").get_by_role("button", name=button).click()
    page.get_by_role("button", name="Close").click()
    return Path(saved.value.path())


def saved_by(control):
    """Press a link or a button, and give the text of the file that it downloads."""
    with control.page.expect_download() as saved:
        control.click()
    return Path(saved.value.path()).read_text("utf-8")


def import_file(page, content, outcome, opener="Your work"):
    page.get_by_role("button", name=opener).click()
    with page.expect_file_chooser() as chooser:
        page.get_by_role("dialog").get_by_role("button", name="Import").click()
    chooser.value.set_files({"name": "work.json", "mimeType": "application/json", "buffer": content})
    expect(page.get_by_role("dialog").get_by_role("status")).to_contain_text(outcome)
    page.get_by_role("button", name="Close").click()
