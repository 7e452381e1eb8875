"""The reader's work. Only the last test needs Python, so the others leave its download waiting."""

import json
import re
from pathlib import Path

import pytest
from browser.live_cells import add_cell, code_of, go_live, run_cell, type_in
from browser.saved_work import download, import_file, saved_by
from browser.waiting import expect
from hypothesis import given
from hypothesis import strategies as st

CHAPTER = "04-forecasting-arma"
SHORT = "your-own-data"  # quicker to open, where any page with a few cells will do
SAMPLE = Path(__file__).with_name("work-1.json")
FILE = {"path": "chapters/a.csv", "last_modified": "2026-01-05T10:00Z", "format": "base64", "content": "MQ=="}
NOT_IN_SAFARI_16 = """[
  [Promise, "withResolvers"], [Map, "groupBy"], [Object, "groupBy"], [Response, "json"], [URL, "canParse"],
  [Uint8Array, "fromBase64"], [Blob.prototype, "bytes"], [AbortSignal, "any"], [Set.prototype, "union"],
]"""
STORED = "JSON.stringify(Object.entries(localStorage).sort())"


def edit(page):
    page.get_by_role("button", name="Edit and run the code").click()
    expect(page.locator(".CodeMirror").first).to_be_attached()
    return page.locator("article .cell")


def versions_of(cell):
    return cell.locator(".versions pre")


def test_edits_and_added_cells_come_back_and_can_be_undone(visit, no_python):
    page = visit(SHORT)
    cells = edit(page)
    original, count = code_of(cells.nth(1)), cells.count()
    type_in(page, cells.nth(1), "mine = 1")
    add_cell(page, cells.nth(1), "third = 3")
    add_cell(page, cells.nth(1), "second = 2")
    page.reload()
    expect(cells.nth(1).locator(".work-note")).to_contain_text("mine = 1")
    expect(cells.nth(3)).to_contain_text("third = 3")
    edit(page)
    assert [code_of(cells.nth(i)) for i in (1, 2, 3)] == ["mine = 1", "second = 2", "third = 3"]
    cells.nth(1).get_by_role("button", name="Reset").click()
    page.on("dialog", lambda question: question.accept())
    for _ in range(2):
        cells.nth(2).get_by_role("button", name="Remove").click()
    assert (code_of(cells.nth(1)), cells.count(), page.evaluate(STORED)) == (original, count, "[]")


def test_an_edit_follows_its_cell_into_a_later_edition(visit, no_python):
    from bs4 import BeautifulSoup

    page = visit(SHORT)
    cells = edit(page)
    for position, name in enumerate(["moved", "changed", "removed"]):
        type_in(page, cells.nth(position), f"{name}_edit = 1")

    def later_edition(route):
        soup = BeautifulSoup(route.fetch().text(), "html.parser")
        moved, changed, removed, *_ = soup.select("article .cell")
        soup.article.append(moved)
        changed.select_one(".cell_input pre").append("# newer")
        removed.decompose()
        route.fulfill(body=str(soup), content_type="text/html")

    page.route(page.url, later_edition)
    page.reload()
    edit(page)
    expect(cells.first).to_contain_text("The book’s code here has since changed")
    assert code_of(cells.first) == "changed_edit = 1"
    assert code_of(page.locator("article > .cell")) == "moved_edit = 1"
    assert code_of(page.locator(".strays .cell")) == "removed_edit = 1"
    cells.first.get_by_role("button", name="Reset").click()
    assert code_of(cells.first).endswith("# newer")


def test_two_tabs_lose_nothing(visit, profile, no_python):
    one, two = visit(SHORT), visit(SHORT)
    ones, twos = edit(one), edit(two)
    type_in(one, ones.nth(0), "from_one = 1")
    type_in(two, twos.nth(1), "from_two = 2")
    expect(twos.nth(0)).to_contain_text("from_one = 1")
    expect(ones.nth(1)).to_contain_text("from_two = 2")

    asleep = profile.new_page()  # a tab that hears no news of the others, as a frozen one does not
    asleep.add_init_script("addEventListener('storage', event => event.stopImmediatePropagation())")
    asleep.goto(one.url)
    stale = edit(asleep)
    type_in(one, ones.nth(0), "newer = 1")
    asleep.wait_for_function("JSON.stringify(localStorage).includes('newer')")
    type_in(asleep, stale.nth(0), "rival = 1")
    expect(versions_of(ones.nth(0))).to_have_text("newer = 1")
    assert [code_of(ones.nth(i)) for i in range(2)] == ["rival = 1", "from_two = 2"]


def test_two_books_on_one_origin_do_not_mix(visit, published):
    (published / "another").symlink_to(published / "course")
    page = visit("progress")
    import_file(page, SAMPLE.read_bytes(), "Imported 3 cells", "Export or import")
    page.goto(page.url.replace("/course/", "/another/"))
    assert json.loads(download(page, "Export", "Export or import").read_text())["records"] == []


def test_an_export_of_version_1_opens_whole_and_as_text(visit, no_python):
    page = visit(CHAPTER)
    import_file(page, SAMPLE.read_bytes(), "Imported 3 cells")
    import_file(page, SAMPLE.read_bytes(), "Imported 0 cells")
    records = json.loads(SAMPLE.read_text("utf-8"))["records"]
    expect(page.locator(".strays pre")).to_have_text([record["source"] for record in records[:2]])
    expect(page.locator(".work-dialog")).to_contain_text("chapters/<b>gone</b>, which this edition lacks")
    exported = json.loads(download(page, "Export").read_text("utf-8"))["records"]
    assert all({**record, "imported": True} in exported for record in records) and len(exported) == 3
    assert not page.evaluate("window.ran")


def test_an_import_writes_over_nothing_and_a_bad_file_changes_nothing(visit, no_python):
    page = visit(SHORT)
    cells = edit(page)
    type_in(page, cells.first, "at_home = 1")
    good = download(page, "Export").read_bytes()
    type_in(page, cells.first, "at_college = 2")
    before, content = page.evaluate(STORED), json.loads(good)
    refusals = {
        good[:-20]: "damaged",
        b"\xff\xfe\0": "damaged",
        b"null": "damaged",
        json.dumps({**content, "records": [*content["records"], {"page": 1}]}).encode(): "Export it again",
        json.dumps({**content, "version": 99}).encode(): "newer edition",
        json.dumps({**content, "files": [{**FILE, "path": "../a.csv"}]}).encode(): "Export it again",
        json.dumps({**content, "files": [FILE, {**FILE, "content": "%"}]}).encode(): "Export it again",
    }
    for file, reason in refusals.items():
        import_file(page, file, reason)
        assert page.evaluate(STORED) == before
    import_file(page, good, "Imported 1 cell, 0 files")
    assert code_of(cells.first) == "at_college = 2"
    expect(versions_of(cells.first)).to_have_text("at_home = 1")


def test_work_carried_away_and_back_ends_as_its_newest_version(visit, reader, no_python):
    home = visit(SHORT)
    cells = edit(home)
    type_in(home, cells.first, "edited = 'old'")
    add_cell(home, cells.first, "added = 'old'")
    college = reader(home.url)
    college.clock.set_fixed_time("2001-01-01")  # a slow clock must not make the later edit the older
    import_file(college, download(home, "Export").read_bytes(), "Imported 2 cells")
    there = edit(college)
    for position, name in enumerate(["edited", "added"]):
        type_in(college, there.nth(position), f"{name} = 'new'")
    carried = download(college, "Export").read_bytes()
    for outcome in ("Imported 2 cells", "Imported 0 cells"):
        import_file(home, carried, outcome)
    for position, name in enumerate(["edited", "added"]):
        assert code_of(cells.nth(position)) == f"{name} = 'new'"
        expect(versions_of(cells.nth(position))).to_have_text(f"{name} = 'old'")
    assert "'old'" not in saved_by(home.get_by_role("link", name="Download notebook"))

    for position, name in enumerate(["edited", "added"]):
        cells.nth(position).get_by_text("Another version").click()
        cells.nth(position).get_by_role("button", name="Use this version").click()
        assert code_of(cells.nth(position)) == f"{name} = 'old'"
        expect(versions_of(cells.nth(position))).to_have_text(f"{name} = 'new'")


def test_in_any_order_of_imports_the_newest_wins_and_no_version_is_lost(visit):
    page = visit("progress")
    script = """(records) => {
      localStorage.clear();
      records.forEach((record) => tsbookWork.merge([record], []));
      return [tsbookWork.records(), tsbookWork.merge(records, [])];
    }"""

    @given(st.lists(st.tuples(st.sampled_from("ab"), st.sampled_from("xyz"), st.integers(1, 9)), min_size=1))
    def holds(edits):
        fields = {"page": "p", "cell": "a", "original": "", "order": 0}
        records = [{**fields, "id": name, "source": source, "time": time} for name, source, time in edits]
        kept, again = page.evaluate(script, records)
        assert {(one.get("of", one["id"]), one["source"]) for one in kept} == {edit[:2] for edit in edits}
        for one in (one for one in kept if "of" not in one):
            assert (one["id"], one["source"], max(t for name, _, t in edits if name == one["id"])) in edits
        assert again == [0, 0]

    holds()


def test_an_export_of_version_3_opens_whole_and_the_newer_of_two_files_wins(visit):
    page = visit("progress")
    sample = json.loads(SAMPLE.with_name("work-3.json").read_text("utf-8"))

    def bring(content, outcome):
        import_file(page, json.dumps(content).encode(), outcome, "Export or import")
        return json.loads(download(page, "Export", "Export or import").read_text("utf-8"))

    records = [{**record, "imported": True} for record in sample["records"]]
    assert bring(sample, "Imported 2 cells, 3 files and 1 try") == {**sample, "records": records}
    assert bring(sample, "Imported 0 cells, 0 files and 0 tries")["files"] == sample["files"]

    newer = {**FILE, "last_modified": "2026-02-01T10:00Z", "content": "Mg=="}
    files = [FILE, newer, FILE, {**FILE, "path": "chapters/numpy.py"}]
    kept = {file["path"]: file["content"] for file in bring({**sample, "files": files}, "3 files")["files"]}
    assert (kept["chapters/a.csv"], kept["chapters/a (earlier).csv"]) == ("Mg==", "MQ==")
    assert "chapters/numpy.py.txt" in kept and "chapters/numpy.py" not in kept


def test_a_doubled_slash_leads_to_the_same_work(visit, host):
    page = visit("progress")
    missed = {"id": "a", "problem": "2.7", "round": 0, "event": "wrong", "time": 1}
    page.evaluate(
        'text => localStorage.setItem(\'tsbook-work-1 /course// ["","a"]\', text)', json.dumps(missed)
    )
    for path in ("/course//chapters/", "//course/chapters/", "/course/chapters//"):
        page.goto(f"{host.origin}{path}progress.html?a=1#text", wait_until="commit")
        page.wait_for_url(f"{host.origin}/course/chapters/progress.html?a=1#text")
        expect(page.locator(".tally")).to_contain_text("have 1 to review")


def test_an_old_safari_is_told_before_any_download_and_keeps_all_the_rest(visit, host):
    page = visit(SHORT)
    page.add_init_script(f"for (const [owner, name] of {NOT_IN_SAFARI_16}) delete owner[name]")
    page.reload()
    host.sent.clear()
    go_live(page, "This browser cannot run Python")
    page.get_by_role("link", name="Open as a notebook").click()
    assert len(page.context.pages) == 1
    assert not [path for path, _ in host.sent if re.search("python/|thebe|_lite", path)]
    import_file(page, SAMPLE.with_name("work-3.json").read_bytes(), "Imported 2 cells, 3 files")
    expect(page.locator(".strays pre")).to_have_text(["total = 1", "total = 2"])
    assert len(json.loads(download(page, "Export").read_text("utf-8"))["files"]) == 3
    assert "A note of mine" in saved_by(page.get_by_role("link", name="Download notebook"))


def test_a_full_store_is_reported_and_saves_again_when_there_is_room(visit, no_python):
    page = visit(SHORT)
    page.evaluate("""() => { for (let size = 1 << 23, n = 0; size > 1; n++)
      try { localStorage.setItem(n, "x".repeat(size)) } catch { size >>= 1 } }""")
    cells = edit(page)
    type_in(page, cells.nth(0), "precious = 1")
    expect(page.locator(".live-warning")).to_contain_text("storage is full, so your work is not being saved")
    assert "precious = 1" in download(page, "Export").read_text()
    page.evaluate("localStorage.clear()")
    type_in(page, cells.nth(1), "later = 2")
    expect(page.locator(".live-warning")).to_be_empty()
    assert "precious = 1" in page.evaluate(STORED)


@pytest.mark.slow
def test_refused_storage_is_reported_and_python_still_runs(reader, host):
    page = reader("about:blank")
    refuse = "{get() { throw new DOMException('no', 'SecurityError') }}"
    page.add_init_script(f"Object.defineProperty(window, 'localStorage', {refuse})")
    page.goto(f"{host.origin}/course/chapters/{CHAPTER}.html")
    go_live(page)
    expect(page.locator(".live-warning")).to_contain_text("settings refuse storage")
    expect(run_cell(page, page.locator(".cell").first, "print(6 * 7)")).to_have_text("42")
