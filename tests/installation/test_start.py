import re
import socket
import stat
from urllib.error import HTTPError

import pytest

from ..processes import manage, wait_for
from ..servers import Browser, started


def sign_ins(server):
    return re.findall(r"(\w+)@demo.example +(\S+)", server.output)


def test_the_demo_starts_renders_a_report_and_keeps_its_data(tmp_path):
    with started(tmp_path, "--demo") as server:
        browser = Browser(server.address)
        passwords = dict(first := sign_ins(server))
        assert list(passwords) == ["manager", "staff", "verifier", "viewer"]
        assert "Long An" in browser.post(
            "/sign-in/", login="viewer@demo.example", password=passwords["viewer"]
        )
        assert "--green" in browser.get("/static/css/shared.css")
        with pytest.raises(HTTPError) as missing:
            browser.get("/nowhere/")
        assert "URLconf" not in missing.value.read().decode()
        browser.post("/projects/1/periods/1/report/")
        wait_for(lambda: "<progress" not in browser.get("/projects/1/periods/1/report/"))
    assert stat.S_IMODE((tmp_path / "data" / "secret_key").stat().st_mode) == 0o600
    with started(tmp_path, "--demo") as server:
        browser = Browser(server.address)
        assert sign_ins(server) == first
        browser.post("/sign-in/", login="viewer@demo.example", password=passwords["viewer"])
        assert "Download the PDF" in browser.get("/projects/1/periods/1/report/")


def test_a_first_start_prints_the_link_to_the_first_administrator(tmp_path):
    with started(tmp_path) as server:
        browser = Browser(server.address)
        assert sign_ins(server) == []
        assert "Create the first administrator" in browser.get(
            re.search(r"/setup/\w+/", server.output)[0]
        )


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = manage("start", "--port", taken.getsockname()[1], STILLBOOK_DATA_DIR=tmp_path)
    assert done.returncode == 1
    assert "Choose one with --port" in done.stderr
