"""Runs Stillbook's own commands as real processes."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import quote

from django.conf import settings
from django.db import connection


def environment(**variables):
    ours = ("DJANGO_", "STILLBOOK_", "DATABASE_URL", "CELERY_", "AWS_", "EMAIL_")
    inherited = {key: value for key, value in os.environ.items() if not key.startswith(ours)}
    return inherited | {key: str(value) for key, value in variables.items()}


def url_of_test_database():
    database = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{database['NAME']}"
    login = f"{quote(database['USER'])}:{quote(database['PASSWORD'])}"
    host = quote(database["HOST"], safe="")
    return f"postgres://{login}@{host}:{database['PORT'] or 5432}/{database['NAME']}"


def manage(*arguments, **variables):
    return subprocess.run(
        [sys.executable, settings.BASE_DIR / "manage.py", *map(str, arguments)],
        env=environment(**variables),
        capture_output=True,
        text=True,
        timeout=300,
    )


@contextmanager
def running(*arguments, log, program=sys.executable, **variables):
    with log.open("w") as output:
        process = subprocess.Popen(
            [program, *map(str, arguments)],
            cwd=settings.BASE_DIR,
            env=environment(**variables),
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        kill(process)


def kill(process):
    """With its children, and with no chance to tidy up."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def wait_for(condition, describe=lambda: ""):
    deadline = time.monotonic() + 180
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting. {describe()}"
        time.sleep(0.1)
    return outcome
