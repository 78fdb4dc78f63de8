"""Real servers, workers and brokers, which are killed or starved while they work."""

import resource
from io import StringIO
from urllib.error import HTTPError

import pytest
import redis
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import connection

from apps.imports.models import Import
from apps.jobs.models import Job
from apps.monitoring.models import Evidence, RecordSet
from apps.reports.models import Report

from ..files import case
from ..pages import pdf_text
from ..processes import kill, wait_for
from ..servers import Browser, free_port, redis_server, sharing, started, worker

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def team(make_team):
    yield make_team(case("cane-molasses"))
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def broker(port):
    return f"redis://127.0.0.1:{port}/0"


@pytest.fixture
def staff(team, tmp_path, broker):
    """Signed in to a server that leaves its jobs to the broker."""
    with started(tmp_path, **sharing(CELERY_BROKER_URL=broker)) as server:
        yield Browser(server.address, team.staff.user)


def wait_until_working():
    wait_for(lambda: Job.objects.filter(state="running", percent__gt=0).exists())


def finished_report(attempts=None):
    wait_for(lambda: not Job.objects.filter(state__in=["queued", "running"]).exists())
    report = Report.objects.get(period__number=1)
    assert report.job.state == "done"
    assert report.job.attempt == attempts if attempts else report.job.attempt > 1
    with report.file.open() as file:
        return pdf_text(file.read())


@pytest.mark.redis
def test_the_worker_is_killed_during_a_report(team, staff, tmp_path, port, broker):
    with redis_server(tmp_path, port):
        with worker(tmp_path, broker):
            staff.post(team.url("report", 1))
            wait_until_working()
        assert not Report.objects.get().file
        with worker(tmp_path, broker):
            assert "32,091" in finished_report()


@pytest.mark.redis
def test_the_worker_is_killed_during_an_import(team, staff, tmp_path, port, broker):
    rows = (f"F{number},{1 + number / 1000},{number}" for number in range(120_000))
    survey = ContentFile("\n".join(["farm,area (ha),cane (t)", *rows]).encode(), name="farms.csv")
    with redis_server(tmp_path, port):
        with worker(tmp_path, broker):
            staff.post(team.url("import_records", 1, "survey"), file=survey)
            wait_until_working()
        assert Import.objects.get().staged is None
        with worker(tmp_path, broker):
            wait_for(lambda: Job.objects.get().state == "done")
    assert not RecordSet.objects.exists()
    assert "120,000" in staff.get(team.url("import_preview", Import.objects.get().pk))


@pytest.mark.redis
def test_redis_is_down_at_submission(team, staff, tmp_path, port, broker):
    team.make_ready()
    assert "is submitted" in staff.post(
        team.url("submit", 1), seen=team.form("staff", "submit", 1)["seen"]
    )
    assert "queue cannot be reached" in staff.post(team.url("report", 1))
    with redis_server(tmp_path, port), worker(tmp_path, broker):
        assert "32,091" in finished_report(attempts=1)


@pytest.mark.redis
def test_redis_comes_back_empty(team, staff, tmp_path, port, broker):
    with redis_server(tmp_path, port):
        staff.post(team.url("report", 1))
        assert redis.from_url(broker).llen("stillbook") == 1
    with redis_server(tmp_path, port):
        assert redis.from_url(broker).llen("stillbook") == 0
        with worker(tmp_path, broker):
            assert "32,091" in finished_report(attempts=1)


@pytest.mark.redis
def test_a_task_is_delivered_twice(team, staff, tmp_path, port, broker):
    with redis_server(tmp_path, port):
        staff.post(team.url("report", 1))
        queue = redis.from_url(broker)
        queue.lpush("stillbook", queue.lindex("stillbook", 0))
        with worker(tmp_path, broker), worker(tmp_path, broker):
            assert "32,091" in finished_report(attempts=1)
            wait_for(lambda: not queue.llen("stillbook"))
    assert len(list((tmp_path / "files").rglob("reports/*"))) == 1


def test_the_embedded_server_is_killed_with_jobs_waiting(team, tmp_path):
    with started(tmp_path, **sharing()) as server:
        browser = Browser(server.address, team.staff.user)
        browser.post(team.url("report", 1))
        browser.post(team.url("report", 2), kind="workbook")
        wait_until_working()
        kill(server.process)
    assert sorted(Job.objects.values_list("state", flat=True)) == ["queued", "running"]
    with started(tmp_path, **sharing()):
        assert "32,091" in finished_report()
    assert Report.objects.get(kind="workbook").file


@pytest.mark.postgresql
def test_the_database_connection_drops(team, tmp_path):
    with started(tmp_path, **sharing()) as server:
        browser, url = Browser(server.address, team.staff.user), team.url("section", 2, "farms")
        seen = team.form("staff", "section", 2, "farms")["cane_yield:seen"]
        assert "Saved." in browser.post(url, **{"cane_yield": "71.5", "cane_yield:seen": seen})
        browser.post(team.url("report", 1))
        wait_for(lambda: Job.objects.filter(percent=25).exists())
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                " WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
        assert "71.5" in browser.get(url)
        assert "32,091" in finished_report()


def test_the_disk_is_full_during_an_upload(team, tmp_path):
    def upload():
        ledger = ContentFile(b"%PDF-" + bytes(450_000), name="ledger.pdf")
        return browser.post(team.url("value", 1, "electricity"), uploads=ledger)

    with started(tmp_path, **sharing()) as server:
        browser = Browser(server.address, team.staff.user)
        browser.get(team.url("value", 1, "electricity"))
        # The kernel then stops a write part-way, as it does on a full disk.
        _soft, hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (200_000, hard))
        with pytest.raises(HTTPError) as refusal:
            upload()
        assert "disk is full" in refusal.value.read().decode()
        assert not Evidence.objects.exists()
        assert not [path for path in (tmp_path / "files").rglob("*") if path.is_file()]
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
        assert "ledger.pdf" in upload()
