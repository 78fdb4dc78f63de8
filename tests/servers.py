"""Real Stillbook servers and workers on loopback, and a small browser for them."""

import re
import socket
from contextlib import contextmanager
from email import message_from_string
from http.cookiejar import CookieJar
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener
from urllib.response import addinfourl

from django.conf import settings
from django.core.files.base import ContentFile
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from .processes import running, url_of_test_database, wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Browser:
    def __init__(self, address, user=None):
        """With `user`, it starts signed in. The server must then share our key and database."""
        self.address, self.jar = address, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.jar))
        if user:
            client = Client()
            client.force_login(user)
            header = message_from_string(
                f"Set-Cookie: sessionid={client.session.session_key}; Path=/"
            )
            self.jar.extract_cookies(addinfourl(BytesIO(), header, address), Request(address))

    def fetch(self, path, data=None, headers=None):
        with self.opener.open(Request(self.address + path, data, headers or {}), timeout=180) as r:
            return r.read()

    def get(self, path):
        return self.fetch(path).decode()

    def status(self, path, **headers):
        try:
            self.fetch(path, headers=headers)
        except HTTPError as error:
            return error.code
        return 200

    def post(self, path, **fields):
        if not any(cookie.name == "csrftoken" for cookie in self.jar):
            self.get(path)
        (token,) = (cookie.value for cookie in self.jar if cookie.name == "csrftoken")
        fields["csrfmiddlewaretoken"] = token
        if any(isinstance(field, ContentFile) for field in fields.values()):
            body = encode_multipart(BOUNDARY, fields)
            return self.fetch(path, body, {"Content-Type": MULTIPART_CONTENT}).decode()
        return self.fetch(path, urlencode(fields).encode()).decode()


class Server(NamedTuple):
    process: object
    output: str
    address: str


@contextmanager
def started(folder, *options, **variables):
    log = folder / "server.log"
    variables.setdefault("STILLBOOK_DATA_DIR", folder / "data")
    with running("manage.py", "start", "--port", 0, *options, log=log, **variables) as process:
        wait_for(lambda: "running at" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield Server(process, log.read_text(), re.search(r"running at (\S+)/", log.read_text())[1])


def sharing(**variables):
    """The environment of a process that works on the test's own database and files."""
    return {
        "DATABASE_URL": url_of_test_database(),
        "STILLBOOK_DATA_DIR": Path(settings.MEDIA_ROOT).parent,
        "STILLBOOK_SECRET_KEY": settings.SECRET_KEY,
        "STILLBOOK_JOB_PATIENCE": 3,
        **variables,
    }


@contextmanager
def redis_server(folder, port):
    options = ("--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder)
    with running(*options, program="redis-server", log=folder / "redis.log") as process:
        wait_for(lambda: listens(port))
        yield process


@contextmanager
def worker(folder, broker):
    log, options = folder / "worker.log", ("--pool=solo", "--without-mingle", "--without-gossip")
    variables = sharing(CELERY_BROKER_URL=broker)
    with running("-m", "celery", "-A", "config", "worker", *options, log=log, **variables) as each:
        yield each
