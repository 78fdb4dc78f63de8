import re
import socket
import stat
from contextlib import contextmanager
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from ..processes import manage, running, wait_for


class Server:
    def __init__(self, output):
        self.output = output
        self.address = re.search(r"running at (\S+)/", output)[1]
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def get(self, path):
        with self.opener.open(self.address + path) as response:
            return response.read().decode()

    def post(self, path, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path))[1]
        data = urlencode({"csrfmiddlewaretoken": token, **fields}).encode()
        with self.opener.open(self.address + path, data) as response:
            return response.read().decode()


@contextmanager
def started(folder, *options):
    log = folder / "server.log"
    with running(
        "manage.py", "start", "--port", 0, *options, log=log, STILLBOOK_DATA_DIR=folder / "data"
    ) as process:
        wait_for(lambda: "running at" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield Server(log.read_text())


def sign_ins(server):
    return re.findall(r"(\w+)@demo.example +(\S+)", server.output)


def test_the_demo_starts_renders_a_report_and_keeps_its_data(tmp_path):
    with started(tmp_path, "--demo") as server:
        passwords = dict(first := sign_ins(server))
        assert list(passwords) == ["manager", "staff", "verifier", "viewer"]
        assert "Long An" in server.post(
            "/sign-in/", login="viewer@demo.example", password=passwords["viewer"]
        )
        assert "--green" in server.get("/static/css/shared.css")
        with pytest.raises(HTTPError) as missing:
            server.get("/nowhere/")
        assert "URLconf" not in missing.value.read().decode()
        server.post("/projects/1/periods/1/report/")
        wait_for(lambda: "<progress" not in server.get("/projects/1/periods/1/report/"))
    assert stat.S_IMODE((tmp_path / "data" / "secret_key").stat().st_mode) == 0o600
    with started(tmp_path, "--demo") as server:
        assert sign_ins(server) == first
        server.post("/sign-in/", login="viewer@demo.example", password=passwords["viewer"])
        assert "Download the PDF" in server.get("/projects/1/periods/1/report/")


def test_a_first_start_prints_the_link_to_the_first_administrator(tmp_path):
    with started(tmp_path) as server:
        assert sign_ins(server) == []
        assert "Create the first administrator" in server.get(
            re.search(r"/setup/\w+/", server.output)[0]
        )


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = manage("start", "--port", taken.getsockname()[1], STILLBOOK_DATA_DIR=tmp_path)
    assert done.returncode == 1
    assert "Choose one with --port" in done.stderr
