"""What a reader does with the live cells of a page."""

from browser.waiting import expect

SLOW = 240_000  # ms: Python's first start in a browser, on a busy machine


def wait_for_bar(page, *texts, timeout=SLOW):
    """Wait until the bar shows one of `texts`."""
    shows = "texts => texts.some(text => document.querySelector('.live-bar').textContent.includes(text))"
    page.wait_for_function(shows, arg=texts, timeout=timeout, polling=100)


def go_live(page, outcome="Python is ready", button="Edit and run the code"):
    page.get_by_role("button", name=button).click()
    wait_for_bar(page, outcome, "could not start.", "has crashed")
    expect(page.locator(".live-bar")).to_contain_text(outcome)


def type_in(page, cell, code):
    cell.evaluate("cell => cell.querySelector('details')?.setAttribute('open', '')")
    cell.locator(".CodeMirror").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(code)
    page.wait_for_function(
        "([cell, code]) => cell.querySelector('.CodeMirror').CodeMirror.getValue() === code",
        arg=[cell.element_handle(), code],
    )


def code_of(cell):
    return cell.evaluate("cell => cell.querySelector('.CodeMirror').CodeMirror.getValue()")


def add_cell(page, cell, code):
    cell.get_by_role("button", name="Add a cell").click()
    type_in(page, page.locator(".own:focus-within"), code)


def drop(target, name, content):
    script = """(target, [name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
    }"""
    target.evaluate(script, [name, list(content)])


def run_cell(page, cell, code):
    """Type over a cell's code and run it. Returns the place where its output will appear."""
    type_in(page, cell, code)
    cell.get_by_role("button", name="Run", exact=True).click()
    return cell.locator(".live-output")
