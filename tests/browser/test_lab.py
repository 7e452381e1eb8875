"""A real chapter in a real JupyterLab, opened by `tsbook lab`."""

import os
import signal

from browser.processes import ADDRESS, TSBOOK, running
from browser.waiting import expect

CHAPTER = "chapters/04-forecasting-arma.ipynb"
NOTEBOOK = "jupyterapp.shell.currentWidget"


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
      cell.node.id = "shown";
    }}"""
    page.evaluate("document.getElementById('shown')?.removeAttribute('id')")
    page.evaluate(script, text)
    return page.locator("#shown")


def practise(page):
    """Answer by keyboard, and copy a series with one click."""
    cards = show_cell(page, "ts.practice.chapter(4)").locator(".tsbook-card")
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


def test_a_chapter_reads_well_and_its_slider_and_python_move_each_other(reader, tmp_path):
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    home = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA")}
    command = [*TSBOOK, "lab", "--folder", tmp_path / "work", "--", *options]
    with running(command, env=os.environ | home) as lab:
        origin, token = lab.wait_for(ADDRESS).groups()
        page = reader(f"{origin}/lab/tree/{CHAPTER}?token={token}")
        page.wait_for_function(f"window.jupyterapp && {NOTEBOOK}?.sessionContext?.session?.kernel")
        assert python(page, "print(6 * 7)") == "42"

        formula = show_cell(page, r"\tag{4.1}").locator("mjx-container[display]").first
        expect(formula).to_contain_text("(4.1)")
        expect(formula).not_to_contain_text(">")
        expect(show_cell(page, "**Quick question.**").get_by_text("Yes.").first).to_be_hidden()
        expect(show_cell(page, "explorer = ts.explore.forecast(").locator("img")).to_be_visible()

        assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        slider = show_cell(page, "explorer = ts.explore.forecast(").get_by_role("slider").first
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

        page.close()
        kernels = lab.children()
        lab.process.send_signal(signal.SIGINT)
        assert lab.process.wait(60) == 0
        assert kernels and not any(kernel.is_running() for kernel in kernels)
