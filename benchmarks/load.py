"""python -m benchmarks.load: pages and saves on a real server over loopback, with 200 projects."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

from .harness import SCRATCH, finish, make_database, medians, report, start_django

start_django()

from django.db import connection
from django.urls import reverse
from django_scopes import scopes_disabled

from apps.accounts.models import User
from apps.audit.models import LogEntry
from apps.jobs.models import Job
from apps.projects.models import Member
from apps.projects.services import add_member
from tests.processes import url_of_test_database, wait_for
from tests.servers import Browser, started

from .estate import drafts, lived_through, multiply, person

PROJECTS, SAVES_EACH, LIMIT = 200, 5, 8


def pages(address: str, manager: Member) -> None:
    browser, project = Browser(address, manager.user), manager.project_id
    urls = {
        "bare": reverse("account_logout"),
        "home": reverse("home"),
        "entry section": reverse("section", args=[project, 21, "farms"]),
        "results of a draft": reverse("results", args=[project, 21]),
        "results of a version": reverse("results", args=[project, 20]),
        "review": reverse("version", args=[project, 20, 1]),
    }
    verifier = Browser(address, User.objects.get(name="Verifier"))
    visits = [partial((verifier if n == "review" else browser).get, u) for n, u in urls.items()]
    assert all("Sign out" in visit() for visit in visits)
    bare, *times = medians(*visits, runs=60)
    for name, time in zip(list(urls)[1:], times, strict=True):
        report(f"{name} / a bare signed-in page", time, bare, LIMIT)


def saves(address: str, count: int) -> None:
    """In two projects, so that many wait for the same lock. Each person has a period's field."""
    managers = [drafts(person(f"manager-{_turn}")) for _turn in range(2)]
    ready = Barrier(count)

    def work(clerk: Member, period: int, field: str) -> int:
        browser = Browser(address, clerk.user)
        url = reverse("section", args=[clerk.project_id, period, "farms"])
        connection.close()
        ready.wait()
        for save in range(SAVES_EACH):
            seen = re.search(f'name="{field}:seen" value="(\\w+)"', browser.get(url))[1]
            page = browser.post(url, **{field: f"{50 + save}.5", f"{field}:seen": seen})
            assert "Saved." in page
        return SAVES_EACH

    places = [
        (m, p, f) for p in range(1, 22) for m in managers for f in ("cane_yield", "farm_diesel")
    ]
    clerks = [
        (add_member(by=manager, user=person(f"clerk-{number}"), role="staff"), period, field)
        for number, (manager, period, field) in enumerate(places[:count])
    ]
    reader = Browser(address, managers[0].user)
    for period in range(16, 22):
        reader.post(reverse("report", args=[managers[0].project_id, period]))
    with ThreadPoolExecutor(count) as pool:
        acknowledged = sum(pool.map(work, *zip(*clerks, strict=True)))
    with scopes_disabled():
        wait_for(lambda: not Job.objects.filter(state__in=["queued", "running"]).exists())
        stored = LogEntry.objects.filter(user__in=[clerk[0].user for clerk in clerks]).count()
        rendered = Job.objects.filter(state="done").count()
    report(f"{count} people on {connection.vendor}: saves / stored", acknowledged, stored, 1, "")
    report("reports asked for meanwhile / rendered", 6, rendered, 1, "")


if __name__ == "__main__":
    make_database()
    is_postgresql = connection.vendor == "postgresql"
    first = lived_through(person("manager"))
    if is_postgresql:
        multiply(PROJECTS - 1, person("other"))
    with started(
        SCRATCH, DATABASE_URL=url_of_test_database(), STILLBOOK_DATA_DIR=SCRATCH
    ) as server:
        pages(server.address, first)
        saves(server.address, 50 if is_postgresql else 10)
    finish()
