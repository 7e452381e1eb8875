"""The local server: who may use it, and how it ends."""

import os
import signal
import socket
import subprocess

import psutil
import pytest
import requests
import websocket
from browser.processes import ADDRESS, TSBOOK, running


@pytest.fixture
def command(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").write_text("the book")
    return [*TSBOOK, "serve", "--site", tmp_path / "site", "--folder", tmp_path / "work", "--port", "0"]


@pytest.fixture
def client():
    with requests.Session() as session:
        session.trust_env = False  # no proxy
        yield session


def listen(channel, origin):
    """Wait for a kernel's first message, as a page of that origin would."""
    connection = websocket.create_connection(
        channel.replace("http", "ws", 1), timeout=60, origin=origin, http_no_proxy=["127.0.0.1"]
    )
    connection.recv()
    connection.close()


def stop(server, ending):
    (kernel,) = server.children()
    server.process.send_signal(ending)
    assert server.process.wait(60) == 0
    assert not kernel.is_running()
    assert server.output().endswith("The server and its kernels have stopped.\n")


def test_only_the_books_own_pages_with_the_token_reach_a_kernel_and_ctrl_c_ends_it(command, client, tmp_path):
    lax = "c.ServerApp.update(allow_origin='*', allow_remote_access=True, disable_check_xsrf=True)"
    (tmp_path / "jupyter_server_config.py").write_text(lax)
    with running(command, env={**os.environ, "JUPYTER_CONFIG_DIR": str(tmp_path)}) as server:
        origin, token = server.wait_for(ADDRESS).groups()
        kernels, bearer = f"{origin}/jupyter/api/kernels", {"Authorization": f"token {token}"}
        assert client.get(origin).text == client.get(f"{origin}//index.html").text == "the book"
        started = client.post(kernels, headers={**bearer, "Origin": origin})
        assert started.status_code == 201
        assert client.get(kernels).status_code == client.post(kernels).status_code == 403
        assert client.post(kernels, headers={"Authorization": "token wrong"}).status_code == 403
        assert client.get(f"{origin}/jupyter/api/contents").status_code == 403
        assert client.get(kernels, headers={**bearer, "Host": "other.example"}).status_code == 403
        foreign = client.post(kernels, headers={**bearer, "Origin": "http://other.example"})
        assert not foreign.ok and "Access-Control-Allow-Origin" not in foreign.headers
        assert len(client.get(kernels, headers=bearer).json()) == 1

        channel = f"{kernels}/{started.json()['id']}/channels"
        listen(f"{channel}?token={token}", origin)
        for refused in [(channel, origin), (f"{channel}?token={token}", "http://other.example")]:
            with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
                listen(*refused)

        sockets = psutil.Process(server.process.pid).net_connections()
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
        assert not [
            file for file in tmp_path.rglob("*") if file.is_file() and token.encode() in file.read_bytes()
        ]
        stop(server, signal.SIGINT)


def test_killing_the_server_stops_its_kernels(command, client):
    with running(command) as server:
        origin, token = server.wait_for(ADDRESS).groups()
        kernels = f"{origin}/jupyter/api/kernels"
        started = client.post(kernels, params={"token": token}).json()
        listen(f"{kernels}/{started['id']}/channels?token={token}", origin)
        stop(server, signal.SIGTERM)
        assert "Ctrl-C stops the server.\n\nThe server and its" in server.output()


def test_a_busy_port_is_reported(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ended = subprocess.run([*command, "--port", str(port)], capture_output=True, text=True, timeout=60)
    assert ended.returncode == 1
    assert ended.stderr.startswith(f"tsbook: Port {port} cannot be used") and "--port" in ended.stderr


def test_ctrl_c_during_the_build_leaves_nothing(tmp_path):
    (tmp_path / "scratch").mkdir()
    command = [*TSBOOK, "serve", "--port", "0", "--folder", tmp_path / "work"]
    with running(command, env={**os.environ, "TMPDIR": str(tmp_path / "scratch")}) as server:
        server.wait_for("Building")
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) in (130, -signal.SIGINT)  # a shell shows both as 130
        assert server.output().endswith("tsbook: stopped.\n") and "Traceback" not in server.output()
    assert not list((tmp_path / "scratch").iterdir())
