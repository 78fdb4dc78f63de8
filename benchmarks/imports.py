"""python -m benchmarks.imports: reading a large survey, beside LibreOffice converting it."""

import os
import re
import subprocess
import sys
from functools import partial
from itertools import count
from pathlib import Path

from .harness import (
    ROOT,
    SCRATCH,
    finish,
    libreoffice,
    make_database,
    medians,
    report,
    seconds,
    start_django,
)
from .material import project, survey_file

start_django()

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.accounts.models import User
from apps.calculation.project_file import parse_project
from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.services.project_import import import_project

_names = count()


def summarise(path: Path) -> float:
    """Runs the whole command, and returns its peak memory in GB."""
    command = [sys.executable, str(ROOT / "manage.py"), "summarise_survey", str(path)]
    # Through a small process, since a child's peak would start from this one's size.
    meter = (
        "import resource as r, subprocess as s, sys;"
        "s.run(sys.argv[1:], check=True, capture_output=True);"
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run(
        [sys.executable, "-S", "-c", meter, *command],
        check=True,
        capture_output=True,
        env=os.environ,
    )
    return int(done.stdout) / 2**20


def new_project(surveyed: int = 0) -> tuple[Client, int]:
    user = User.objects.create_user(f"{next(_names)}@benchmark.example", "Benchmark")
    client = Client()
    client.force_login(user)
    return client, import_project(user=user, inputs=parse_project(project(1, surveyed))).project_id


def upload(client: Client, project_id: int, path: Path) -> None:
    """Every request that a clerk makes, and the job between them."""
    with path.open("rb") as file:
        columns = client.post(
            reverse("import_records", args=[project_id, 1, "survey"]), {"file": file}
        )["Location"]
    run_waiting_jobs()
    client.get(columns)
    page = client.get(f"{columns}preview/").content.decode()
    (seen,) = re.findall(r'name="commit"\s+value="(\w+)"', page)
    assert b"50,000" in client.post(f"{columns}preview/", {"commit": seen}, follow=True).content


def pages() -> None:
    projects = (new_project(50_000), new_project())
    for name, *arguments in (("section", "farms"), ("results",)):
        visits = [
            partial(client.get, reverse(name, args=[project_id, 1, *arguments]))
            for client, project_id in projects
        ]
        counts = []
        for visit in visits:
            with CaptureQueriesContext(connection) as queries:
                visit()
            counts.append(len(queries))
        report(f"{name} page, 50,000 farms / none", *medians(*visits, runs=40), 1.5)
        report(f"{name} page, 50,000 farms / none", *counts, 1, unit="queries")


if __name__ == "__main__":
    survey = survey_file(SCRATCH / "survey.xlsx", 50_000)
    make_database()
    clerk = new_project()
    command, stored, office = medians(
        lambda: summarise(survey), lambda: upload(*clerk, survey), libreoffice(survey)
    )
    report("summarise_survey, 50,000 farms / LibreOffice", command, office, 1)
    report(f"upload to stored values on {connection.vendor} / LibreOffice", stored, office, 2)
    pages()
    large, peaks = survey_file(SCRATCH / "large.xlsx", 500_000), []
    report(
        "summarise_survey, 500,000 farms / 50,000",
        seconds(lambda: peaks.append(summarise(large))),
        command,
        12,
    )
    report("peak memory with 500,000 farms", peaks[0], 1, 1, unit="GB")
    finish()
