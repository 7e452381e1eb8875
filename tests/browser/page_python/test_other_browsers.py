"""The main path in Firefox, and in WebKit, which is Safari's engine: read, edit, run, stop, reload."""

import json
import os
import shutil
import time
from pathlib import Path

import pytest
import websocket
from browser.processes import running
from selenium import webdriver
from selenium.webdriver.webkitgtk.service import Service

FIT = "import tsbook as ts; fit = ts.fit(ts.load('lake_huron'), (1, 0, 1), mean='sample')"
CODE = f"{FIT}; print(round(fit.aicc, 2)); fit.forecast(5).plot();"
BAR = "document.querySelector('.live-bar').innerText"
OUTPUT = "document.querySelector('.live-output')"
SHIFT, ENTER, CONTROL = "\ue008", "\ue007", "\ue009"
# Anything but loopback goes to a proxy that is the test's own host, so Firefox's own calls home go nowhere.
PREFERENCES = {"network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1"}


class Tab:
    """Each browser supplies `open`, `evaluate` and `press`."""

    def wait_for(self, condition):
        deadline = time.monotonic() + 240
        while not self.evaluate(f"Boolean({condition})"):
            assert time.monotonic() < deadline, f"{condition}, with the bar at {self.evaluate(BAR)!r}"
            time.sleep(0.3)

    def run(self, code):
        editor = "document.querySelector('.CodeMirror').CodeMirror"
        self.evaluate(f"{editor}.focus()")
        self.press(CONTROL + "a", *code)
        self.wait_for(f"{editor}.getValue() === {json.dumps(code)}")
        self.press(SHIFT + ENTER)


class FirefoxTab(Tab):
    """Driven through WebDriver BiDi."""

    def __init__(self, address):
        self.socket = websocket.create_connection(f"{address}/session", suppress_origin=True, timeout=120)
        self.ask("session.new", capabilities={})
        self.context = self.ask("browsingContext.create", type="tab")["context"]

    def ask(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (reply := json.loads(self.socket.recv())).get("id") != 1:
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self.ask("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def evaluate(self, code):
        reply = self.ask(
            "script.evaluate", expression=code, target={"context": self.context}, awaitPromise=True
        )
        assert reply["type"] == "success", reply
        return reply["result"].get("value")

    def press(self, *chords):
        steps = [(kind, key) for chord in chords for kind in ("keyDown", "keyUp") for key in chord]
        actions = [{"type": kind, "value": key} for kind, key in steps]
        self.ask(
            "input.performActions",
            context=self.context,
            actions=[{"type": "key", "id": "k", "actions": actions}],
        )


class WebKitTab(Tab):
    """Driven through Selenium."""

    def __init__(self, driver):
        self.driver, self.open = driver, driver.get

    def evaluate(self, code):
        return self.driver.execute_script(f"return {code}")

    def press(self, *chords):
        for chord in chords:
            self.driver.switch_to.active_element.send_keys(chord)


def needed(package, *found):
    if not any(found):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"On Debian: apt-get install {package}")
    return str(next(filter(None, found)))


@pytest.fixture
def webkit(tmp_path):
    options = webdriver.WebKitGTKOptions()
    options.binary_location = needed(
        "webkit2gtk-driver", *Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")
    )
    options.add_argument("--automation")
    # Xvfb chooses a free display, and prints its number.
    with running([needed("xvfb", shutil.which("Xvfb")), "-displayfd", "1"]) as screen:
        number = screen.wait_for(r"(?m)^\d+$")[0]
        environment = os.environ | {"DISPLAY": f":{number}", "HOME": str(tmp_path)}
        service = Service(needed("webkit2gtk-driver", shutil.which("WebKitWebDriver")), env=environment)
        with webdriver.WebKitGTK(options=options, service=service) as driver:
            yield WebKitTab(driver)


@pytest.fixture
def firefox(host, tmp_path):
    program = needed("firefox-esr", shutil.which("firefox-esr"), shutil.which("firefox"))
    ports = {f"network.proxy.{kind}_port": host.server_port for kind in ("http", "ssl")}
    lines = [
        f"user_pref({json.dumps(name)}, {json.dumps(value)});"
        for name, value in (PREFERENCES | ports).items()
    ]
    (tmp_path / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", tmp_path, "--remote-debugging-port", "0"]
    with running(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
        yield FirefoxTab(process.wait_for(r"ws://127\.0\.0\.1:\d+")[0])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["firefox", "webkit"])
def test_a_page_is_read_and_a_cell_is_edited_run_stopped_and_kept(name, host, request):
    tab = request.getfixturevalue(name)
    address = f"{host.origin}/course/chapters/04-forecasting-arma.html"
    tab.open(f"{host.origin}/course/search.html?q=equation+4.7")
    assert tab.evaluate("document.querySelector('ul.search a').href") == f"{address}#equation-4-7"
    tab.open(f"{address}#explorer=forecasting&horizon=7&_pin=horizon%3D9")
    tab.wait_for("document.querySelector('.tsx-words').textContent.includes('At 7 steps')")
    assert tab.evaluate("document.querySelector('.tsx-pins').textContent") == "Pinned: Horizon = 9."
    assert tab.evaluate("document.querySelector('mjx-container').offsetWidth") > 0
    tab.evaluate("document.querySelector('.go-live').click()")
    tab.wait_for(f"/is ready/.test({BAR})")
    tab.wait_for("document.querySelector('.live-bar[data-rested]')")  # so that Stop finds the bytecode kept
    tab.run("while 'no end': pass")
    tab.wait_for(f"/Running cell 1/.test({BAR})")
    tab.evaluate("document.querySelector('.interrupt').click()")
    tab.wait_for(f"/ready again/.test({BAR})")
    tab.run(CODE)
    tab.wait_for(f"{OUTPUT}.innerText.includes('212.77') && {OUTPUT}.querySelector('img')?.naturalWidth")
    tab.open(address)
    tab.wait_for(f"document.querySelector('.work-note pre')?.textContent === {json.dumps(CODE)}")
