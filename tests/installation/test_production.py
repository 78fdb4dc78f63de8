import logging
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path

import boto3
import pytest
import yaml
from django.conf import settings
from django.core.files.base import ContentFile
from django.db import OperationalError
from django.test import Client
from moto.server import ThreadedMotoServer

from apps.monitoring.models import Evidence
from apps.reports.models import Report
from config.logs import WithoutSecrets

from ..cast import client_of
from ..files import case
from ..pages import pdf_text, text_of
from ..processes import environment, manage, running, wait_for
from ..servers import Browser, free_port, listens, redis_server, sharing, started

SITE = {"STILLBOOK_SITE_URL": "https://stillbook.example"}
SERVICES = yaml.safe_load((settings.BASE_DIR / "docker-compose.yml").read_text())["services"]


def test_the_deployment_check_is_clean(tmp_path):
    done = manage("check", "--deploy", "--fail-level=WARNING", STILLBOOK_DATA_DIR=tmp_path, **SITE)
    assert "no issues (0 silenced)" in done.stdout, done.stderr


def test_behind_a_tls_proxy(tmp_path):
    def answer(path, **headers):
        proxy = HTTPConnection(server.address.removeprefix("http://"))
        proxy.request("GET", path, headers={"Host": "stillbook.example", **headers})
        return proxy.getresponse()

    with started(tmp_path, **SITE) as server:
        assert answer("/sign-in/").headers["Location"] == "https://stillbook.example/sign-in/"
        assert answer("/ready/").status == 200
        assert answer("/sign-in/", Host="elsewhere.example").status == 400
        page = answer("/sign-in/", **{"X-Forwarded-Proto": "https"})
    assert "Secure" in page.headers["Set-Cookie"]
    assert "max-age" in page.headers["Strict-Transport-Security"]
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]


def test_without_its_database_the_site_is_alive_but_not_ready(db, monkeypatch):
    def refuse(*arguments, **options):
        raise OperationalError

    client = client_of("staff", raise_request_exception=False)
    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", refuse)
    assert [Client().get(path).status_code for path in ("/health/", "/ready/")] == [200, 503]
    assert "database cannot be used" in text_of(client.get("/"))
    monkeypatch.undo()


def test_the_log_holds_no_link_and_no_password():
    message = "Not Found: /confirm/abc123/ via redis://:hunter2@cache/0"
    line = WithoutSecrets().format(logging.makeLogRecord({"msg": message}))
    assert line == "Not Found: /confirm/*** via redis://:***@cache/0"


def test_compose_has_health_checks_and_no_default_password():
    assert all("healthcheck" in SERVICES[name] for name in ("web", "worker", "postgres", "redis"))
    assert ":?" in SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"]


@pytest.fixture
def bucket():
    store = ThreadedMotoServer("127.0.0.1", free_port(), verbose=False)
    store.start()
    endpoint = "http://{}:{}".format(*store.get_host_and_port())
    keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test"}
    made = boto3.resource("s3", "us-east-1", endpoint_url=endpoint, **keys).create_bucket(
        Bucket="files"
    )
    yield (
        made,
        {
            "STILLBOOK_S3_BUCKET": "files",
            "STILLBOOK_S3_ENDPOINT": endpoint,
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_DEFAULT_REGION": "us-east-1",
            **{name.upper(): value for name, value in keys.items()},
        },
    )
    store.stop()


@pytest.mark.postgresql
@pytest.mark.redis
@pytest.mark.django_db(transaction=True)
def test_the_compose_commands_share_one_database_and_one_store(make_team, tmp_path, bucket):
    (stored, s3), redis_port, ports = bucket, free_port(), [free_port(), free_port()]
    command = tmp_path / "stillbook"
    command.write_text(f'#!/bin/sh\nexec "{sys.executable}" manage.py "$@"\n')
    command.chmod(0o755)
    path = os.pathsep.join([str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = sharing(CELERY_BROKER_URL=f"redis://127.0.0.1:{redis_port}/0", PATH=path, **s3)

    def local(words, port=0):
        return [re.sub(r"[\d.]+:8000", f"127.0.0.1:{port}", w).replace("$$", "$") for w in words]

    def succeeds(words):
        done = subprocess.run(words, env=environment(**variables), cwd=settings.BASE_DIR)
        return done.returncode == 0

    team = make_team(case("rice-all-sources"))
    assert succeeds(SERVICES["migrate"]["command"])
    with redis_server(tmp_path, redis_port), ExitStack() as stack:
        for name, port in (("web", ports[0]), ("web", ports[1]), ("worker", 0)):
            program, *words = local(SERVICES[name]["command"], port)
            log = tmp_path / f"{name}-{port}.log"
            stack.enter_context(running(*words, program=program, log=log, **variables))
        wait_for(lambda: all(map(listens, ports)))
        one, other = (Browser(f"http://127.0.0.1:{port}", team.staff.user) for port in ports)
        one.post(team.url("value", 1, "ethanol_used"), uploads=ContentFile(b"Ledger", name="a.txt"))
        assert other.get(team.url("evidence_file", Evidence.objects.get().pk)) == "Ledger"
        one.post(team.url("report", 1))
        report = wait_for(lambda: Report.objects.exclude(file="").first(), log.read_text)
        assert "42,755" in pdf_text(other.fetch(team.url("download_report", report.pk)))
        for name in ("web", "worker"):
            assert succeeds(local(SERVICES[name]["healthcheck"]["test"][1:], ports[0]))
    assert len(list(stored.objects.all())) == 2
    assert not (tmp_path / "files").exists()
    assert succeeds(["stillbook", "check_integrity"])
    assert succeeds(["stillbook", "backup", tmp_path / "from-s3.zip"])
