"""A real JupyterLab, opened by `tsbook lab`: a chapter, and the form for one's own data."""

import os
import signal

import pytest
from browser.pages import faults_of
from browser.processes import ADDRESS, TSBOOK, running
from browser.saved_work import saved_by
from browser.waiting import expect

NOTEBOOK = "jupyterapp.shell.currentWidget"
HOSTILE = "<img src=x onerror=window.ran=1> $a_1$"


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    """Chapter 4, for both tests. Afterwards the server must end cleanly on Ctrl-C, with its kernels."""
    folder = tmp_path_factory.mktemp("lab")
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    home = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA")}
    command = [*TSBOOK, "lab", "--folder", folder / "work", "--", *options]
    with running(command, env=os.environ | home) as lab:
        origin, token = lab.wait_for(ADDRESS).groups()
        with browser.new_context(viewport={"width": 1300, "height": 900}) as context:
            context.set_default_timeout(60_000)
            faults, tab = faults_of(context), context.new_page()
            tab.goto(f"{origin}/lab/tree/chapters/04-forecasting-arma.ipynb?token={token}")
            tab.wait_for_function(f"window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel")
            yield tab
            assert not faults
        kernels = lab.children()
        lab.process.send_signal(signal.SIGINT)
        assert lab.process.wait(60) == 0
        assert kernels and not any(kernel.is_running() for kernel in kernels)


def python(page, code):
    """Run code in the notebook's kernel, and return what it prints."""
    script = f"""async (code) => {{
      let printed = "";
      const request = {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{ code }});
      request.onIOPub = ({{ content }}) => {{ printed += content.text ?? content.evalue ?? "" }};
      await request.done;
      return printed.trim();
    }}"""
    return page.evaluate(script, code)


def show_cell(page, text):
    """Scroll to the first cell that holds some text: JupyterLab draws only the cells that are in view."""
    script = f"""async (text) => {{
      const notebook = {NOTEBOOK}.content;
      const cell = notebook.widgets.find((cell) => cell.model.sharedModel.source.includes(text));
      await notebook.scrollToCell(cell, "start");
      notebook.activeCellIndex = notebook.widgets.indexOf(cell);
      cell.node.id = "shown";
    }}"""
    page.evaluate("document.getElementById('shown')?.removeAttribute('id')")
    page.evaluate(script, text)
    return page.locator("#shown")


def run_cell(page, text):
    cell = show_cell(page, text)
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
    return cell


def practise(page):
    """Answer by keyboard, and copy a series with one click."""
    cards = run_cell(page, "ts.practice.chapter(4)").locator(".tsbook-card")
    expect(cards.first.locator("mjx-container").first).to_be_visible()
    expect(cards.nth(1).locator("img")).to_have_js_property("naturalWidth", 340)
    expect(cards.nth(2).locator("table")).to_be_visible()
    cards.first.get_by_role("textbox").press_sequentially("26.93\n")  # 30 + 6 * (-0.8) ** 3
    expect(cards.first).to_contain_text("✓ Right.")

    page.context.grant_permissions(["clipboard-read"])
    cards.filter(has_text="These 57 values").locator("pre").click()
    page.keyboard.press("ControlOrMeta+c")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert python(page, f"{copied}\nprint(len(y))") == "57"


def test_a_chapter_reads_well_and_its_slider_and_python_move_each_other(page):
    assert python(page, "print(6 * 7)") == "42"

    formula = show_cell(page, r"\tag{4.1}").locator("mjx-container[display]").first
    expect(formula).to_contain_text("(4.1)")
    expect(formula).not_to_contain_text(">")
    expect(show_cell(page, "**Quick question.**").get_by_text("Yes.").first).to_be_hidden()
    expect(show_cell(page, "explorer = ts.explore.forecast(").locator("img")).to_be_visible()

    run_cell(page, "import tsbook as ts")
    slider = run_cell(page, "explorer = ts.explore.forecast(").get_by_role("slider").first
    slider.fill("-0.35")
    assert any(python(page, "print(explorer.model.phi[0])") == "-0.35" for _ in range(50))
    python(page, "explorer.phi1 = 0.65")
    expect(slider).to_have_value("0.65")
    slider.press("ArrowRight")
    slider.press("ArrowUp")
    expect(slider).to_have_value("0.67")

    figure = page.locator("#shown .tsx")
    figure.get_by_role("button", name="Pin", exact=True).click()
    python(page, "explorer.phi1 = 0.5")
    expect(figure.locator(".tsx-call")).to_have_text("ts.ARIMA(phi=[0.5], theta=[0])")
    figure.locator(".tsx-plot").first.focus()
    for key in ("ArrowDown", "Home", "ArrowRight"):  # JupyterLab has its own uses for these
        page.keyboard.press(key)
    expect(figure.locator("[aria-live]")).to_have_text("lag 1, ψ weights 0.500 (pinned 0.670).")
    expect(figure.get_by_text("Copy link")).to_be_hidden()
    with page.expect_download() as download:
        figure.get_by_role("button", name="Save picture").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")

    practise(page)


def upload(page, name, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode("cp1252")})


def test_the_form_takes_an_upload_asks_about_it_and_gives_a_download(page):
    rows = [f"01.01.{1901 + i};{i % 7};{100 + i * i % 11},0" for i in range(20)]
    text = "\r\n".join(["Fluggäste", "", f"Jahr;Streiks;{HOSTILE}", *reversed(rows)])
    cell = show_cell(page, "import tsbook as ts")
    cell.locator(".cm-content").fill("import tsbook as ts; ts.explore.workbook(ts.load('nile')[:20])")
    form = run_cell(page, "ts.explore.workbook(").locator(".tsbook-workbook")
    download = form.get_by_role("link", name="Download the forecast as CSV")
    expect(download).to_be_visible(timeout=120_000)

    upload(page, "typo.csv", text.replace("100,0", "1O0,0", 1))
    form.get_by_label("Column").select_option(label=HOSTILE)
    expect(form.get_by_role("alert")).to_contain_text("'1O0,0' on line 12")
    expect(download).to_be_hidden()

    upload(page, "passengers.csv", text)
    expect(form.get_by_role("alert")).to_contain_text("Choose above")
    form.get_by_label("Column").select_option(label=HOSTILE)
    expect(form).to_contain_text(f"20 values of “{HOSTILE}”, none missing. The first is 100 at 1901")
    form.get_by_role("button", name="Fit these orders").click()
    expect(form.locator("mjx-container")).to_be_visible()
    assert saved_by(download).splitlines()[1].startswith("1921,")
    assert not page.evaluate("window.ran")
