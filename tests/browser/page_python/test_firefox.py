"""The main path in Firefox, driven through WebDriver BiDi: edit, run, stop, reload."""

import json
import os
import shutil
import time

import pytest
import websocket
from browser.processes import running

FIT = "import tsbook as ts; fit = ts.fit(ts.load('lake_huron'), (1, 0, 1), mean='sample')"
CODE = f"{FIT}; print(round(fit.aicc, 2)); fit.forecast(5).plot();"
BAR = "document.querySelector('.live-bar').innerText"
OUTPUT = "document.querySelector('.live-output')"
SHIFT, ENTER, CONTROL = "\ue008", "\ue007", "\ue009"
# Anything but loopback goes to a proxy that is the test's own host, so Firefox's own calls home go nowhere.
PREFERENCES = {"network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1"}


class Tab:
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

    def wait_for(self, condition):
        deadline = time.monotonic() + 240
        while not self.evaluate(f"Boolean({condition})"):
            assert time.monotonic() < deadline, f"{condition}, with the bar at {self.evaluate(BAR)!r}"
            time.sleep(0.3)

    def press(self, *chords):
        steps = [(kind, key) for chord in chords for kind in ("keyDown", "keyUp") for key in chord]
        actions = [{"type": kind, "value": key} for kind, key in steps]
        self.ask(
            "input.performActions",
            context=self.context,
            actions=[{"type": "key", "id": "k", "actions": actions}],
        )

    def run(self, code):
        editor = "document.querySelector('.CodeMirror').CodeMirror"
        self.evaluate(f"{editor}.focus()")
        self.press(CONTROL + "a", *code)
        self.wait_for(f"{editor}.getValue() === {json.dumps(code)}")
        self.press(SHIFT + ENTER)


@pytest.fixture
def tab(host, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No Firefox on PATH. On Debian: firefox-esr")
    ports = {f"network.proxy.{kind}_port": host.server_port for kind in ("http", "ssl")}
    lines = [
        f"user_pref({json.dumps(name)}, {json.dumps(value)});"
        for name, value in (PREFERENCES | ports).items()
    ]
    (tmp_path / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", tmp_path, "--remote-debugging-port", "0"]
    with running(command, env=os.environ | {"HOME": str(tmp_path)}) as firefox:
        yield Tab(firefox.wait_for(r"ws://127\.0\.0\.1:\d+")[0])


@pytest.mark.slow
def test_a_cell_is_edited_run_stopped_and_kept(tab, host):
    address = f"{host.origin}/course/chapters/04-forecasting-arma.html"
    tab.open(address)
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
