"""Live cells, on a real kernel: the local server's, and one handed out by a stand-in for Binder."""

import functools
import http.server
import json
import sys
import threading

import pytest
from browser.live_cells import add_cell, go_live, run_cell, type_in, wait_for_bar
from browser.processes import ADDRESS, TSBOOK, running
from browser.saved_work import download, import_file
from browser.waiting import expect
from small_book import shows, small_book

from tsbook.practice.bank import exercises
from tsbook_tools.site.build import build

CHAPTER = "chapters/04-forecasting-arma.html"


@pytest.fixture(scope="module")
def address(sample_site, tmp_path_factory):
    command = [
        *TSBOOK,
        "serve",
        "--port",
        "0",
        "--site",
        sample_site,
        "--folder",
        tmp_path_factory.mktemp("work"),
    ]
    with running(command) as server:
        yield server.wait_for(ADDRESS)


@pytest.fixture
def page(reader, address):
    page = reader(address[0])
    assert "token" not in page.url
    page.goto(f"{address['origin']}/{CHAPTER}")
    go_live(page)
    return page


def test_earlier_cells_run_first_and_faults_and_stopped_loops_hold_up_no_later_one(page):
    cells, bar = page.locator("article .cell"), page.locator(".live-bar")
    add_cell(page, cells.first, "for half in")
    cell = cells.nth(4)
    expect(run_cell(page, cell, "print(np.pi > 3, ts.__name__)")).to_have_text("True tsbook")
    expect(page.locator(".live-output").get_by_alt_text("A curve that falls")).to_be_visible()
    expect(bar).to_contain_text("Cell 2 stopped with SyntaxError, and was passed over.")
    expect(cells.nth(1).get_by_text("Cell 2", exact=True)).to_be_visible()
    expect(cells.first.locator(".cell_output pre")).to_be_hidden()
    expect(cells.last.locator(".live-output")).to_be_empty()
    expect(run_cell(page, cell, "1 / 0")).to_contain_text("ZeroDivisionError")
    expect(bar).to_contain_text("Cell 5 stopped with ZeroDivisionError")

    asleep = "print(5 * 5, flush=True)\n__import__('time').sleep(100)"
    expect(run_cell(page, cells.nth(2), asleep)).to_have_text("25")
    page.get_by_role("button", name="Stop").click()
    expect(bar).to_contain_text("KeyboardInterrupt")
    output = run_cell(page, cell, "mine = ts.explore.forecast(ts.ARIMA(phi=[-0.35]))\nmine")
    expect(bar).to_contain_text("Cell 3 was stopped before, and was passed over.")

    output.get_by_role("slider").first.fill("0.8")
    type_in(page, cells.nth(2), "mended = 7")
    expect(run_cell(page, cell, "print(mended, mine.model.phi[0])")).to_have_text("7 0.8")


def test_imported_code_runs_only_when_the_reader_runs_it(page):
    cells = page.locator("article .cell")
    type_in(page, cells.first, "secret = 6 * 7; print('it ran')")
    exported = download(page, "Export").read_bytes()
    cells.first.get_by_role("button", name="Reset").click()
    import_file(page, exported, "Imported 1 cell,")
    run_cell(page, cells.nth(1), "print(secret)")
    wait_for_bar(page, "Cell 1 holds imported code")
    page.once("dialog", lambda question: question.dismiss())
    page.get_by_role("button", name="Run all").click()
    expect(page.locator(".live-output", has_text="it ran")).to_have_count(0)
    cells.first.get_by_role("button", name="Run", exact=True).click()
    expect(run_cell(page, cells.nth(1), "print(secret)")).to_have_text("42")


def test_check_starts_python_and_marks_the_readers_own_code(reader, site, tmp_path):
    with running([*TSBOOK, "serve", "--port", "0", "--site", site, "--folder", tmp_path]) as server:
        address = server.wait_for(ADDRESS)
        work_the_last_exercise(reader(f"{address['origin']}/{CHAPTER}#token={address['token']}"))


def work_the_last_exercise(page):
    check, answer = page.locator(".check").last, page.locator(".tag_answer").last
    keys, reply = exercises()[check.get_attribute("data-exercise")], check.get_by_role("status")
    check.get_by_role("button", name="Write your code here").click()
    type_in(page, answer, "an unfinished answer")
    solution = page.locator(".solution .cell").last
    solution.evaluate("cell => cell.closest('details').open = true")
    solution.get_by_role("button", name="Run", exact=True).click()
    expect(solution.locator(".live-output")).to_contain_text("%")
    right = "\n".join(f"{name} = {key.answer}" for name, key in keys.items())
    tries = [
        ("misnamed = 0.5", "Set "),  # though the solution has run
        ("1 / 0", "ZeroDivisionError"),
        (right.replace("= ", "= 1e6 + "), "Not right"),
        (right, "✓"),
        ("misnamed = 0.5", "Set "),  # though her last try was right
    ]
    for code, outcome in tries:
        type_in(page, answer, code)
        check.get_by_role("button", name="Check").click()
        expect(reply).to_contain_text(outcome)
    expect(check.locator(".standing")).to_have_text("Done")
    assert page.evaluate("tsbookWork.attempts().map(({event}) => event)") == ["wrong", "right"]


def test_without_the_token_or_a_server_the_page_says_what_to_do(reader, address, sample_site):
    go_live(reader(f"{address['origin']}/{CHAPTER}"), "Open the address that the server printed")
    page = reader(sample_site / CHAPTER)
    go_live(page, "from a file cannot start Python. Open the published book, or run “tsbook serve”")
    assert "binder" not in str(page.locator("a").evaluate_all("links => links.map(link => link.href)"))


def test_a_served_search_shows_excerpts_without_tex(reader, address):
    results = reader(f"{address['origin']}/search.html?q=autocovariances").locator("ul.search li")
    expect(results.filter(has_text="A sample chapter")).to_contain_text("autocovariances γ(k) do")


class Hub(http.server.SimpleHTTPRequestHandler):
    """Serves the book under a sub-path, and answers a build request with BinderHub's stream of events."""

    events = []

    def do_GET(self):
        if self.path != "/build/gh/teacher/course/HEAD":
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", "text/event-stream")
        self.end_headers()
        self.wfile.write("".join(f"data: {json.dumps(event)}\n\n" for event in self.events).encode())
        self.wfile.flush()
        return self.rfile.read()  # the stream stays open until the page closes it


@pytest.fixture
def hub(tmp_path):
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Hub, directory=tmp_path))
    origin = f"http://127.0.0.1:{server.server_port}"
    (tmp_path / "source").mkdir()
    root = small_book(tmp_path / "source", shows({"text/plain": "1"}))
    config = (root / "_config.yml").read_text().replace("https://mybinder.org", origin)
    (root / "_config.yml").write_text(config + "\nrepository: {url: 'https://github.com/teacher/course'}\n")
    build(tmp_path / "course", root)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield origin
    server.shutdown()
    server.server_close()


def test_a_published_page_gets_its_kernel_from_binder(reader, hub, tmp_path):
    page = reader(f"{hub}/course/chapters/02-two.html")
    launch = f"{hub}/v2/gh/teacher/course/HEAD?urlpath=lab/tree/chapters/02-two.ipynb"
    expect(page.get_by_role("link", name="Open in Binder")).to_have_attribute("href", launch)
    Hub.events = [{"phase": "failed", "message": "no room"}]
    go_live(page, "This copy of the book was built without Python")
    expect(page.get_by_role("link", name="Open as a notebook")).to_have_count(0)
    go_live(
        page, "Binder did not give a kernel. Try again, or download the notebook. (no room)", "Use Binder"
    )

    options = ["--ip=127.0.0.1", "--port=0", "--allow-root", f"--ServerApp.allow_origin={hub}"]
    with running([sys.executable, "-m", "jupyter_server", *options], cwd=tmp_path / "source") as jupyter:
        found = jupyter.wait_for(ADDRESS)
        ready = {"phase": "ready", "message": "", "url": found["origin"] + "/", "token": found["token"]}
        Hub.events = [{"phase": "launching", "message": ""}, ready]
        go_live(page, button="Try again")
        expect(run_cell(page, page.locator(".cell").first, "print(123 * 456)")).to_have_text("56088")
        page.close()
