import os
import secrets
from datetime import timedelta

import pytest
import redis
from django.utils import timezone

from apps.jobs.embedded import requeue_interrupted_jobs, run_waiting_jobs
from apps.jobs.models import Job
from apps.jobs.running import enqueue, job_task, retry
from apps.projects.models import Project
from apps.projects.services import remove_member
from apps.reports.models import Report
from apps.reports.services import request_report
from config.celery import app as celery_app

from ..files import case
from ..pages import pdf_text
from ..processes import running, url_of_test_database, wait_for

visible = []


@job_task
def look_around(job):
    visible.append([project.pk for project in Project.objects.all()])


@pytest.fixture
def job(make_team):
    visible.clear()
    first, _second = make_team(case("rice-all-sources")), make_team(case("rice-all-sources"))
    return enqueue(look_around, project_id=first.project.pk, requested_by=first.staff.user)


def test_a_task_sees_its_own_project_only(job):
    run_waiting_jobs()
    assert visible == [[job.project_id]]


def test_a_message_that_is_delivered_twice_does_the_work_once(job):
    look_around(job.project_id, job.pk)
    look_around(job.project_id, job.pk)
    assert len(visible) == 1


def test_a_job_that_a_stop_interrupted_runs_after_the_next_start(job):
    job.state = Job.State.RUNNING
    job.save()
    requeue_interrupted_jobs()
    run_waiting_jobs()
    assert len(visible) == 1


@pytest.mark.parametrize(("minutes", "state"), [(4, "running"), (6, "queued")])
def test_only_a_job_that_fell_silent_can_be_retried(plant, minutes, state):
    job = enqueue(look_around, project_id=plant.project.pk, requested_by=plant.staff.user)
    Job.objects.update(state="running", updated_at=timezone.now() - timedelta(minutes=minutes))
    retry(Job.objects.get(), requested_by=job.requested_by)
    assert Job.objects.get().state == state


def test_a_task_does_nothing_for_someone_who_has_left(plant):
    request_report(by=plant.viewer, number=1)
    remove_member(by=plant.manager, member=plant.viewer)
    run_waiting_jobs()
    assert (Job.objects.get().state, Report.objects.get().file.name) == ("failed", "")


@pytest.mark.redis
@pytest.mark.django_db(transaction=True)
def test_a_real_worker_renders_a_report(make_team, settings, tmp_path, monkeypatch):
    broker, queue = os.environ["CELERY_BROKER_URL"], f"stillbook-test-{secrets.token_hex(4)}"
    settings.CELERY_BROKER_URL, settings.MEDIA_ROOT = broker, tmp_path / "files"
    monkeypatch.setitem(
        celery_app.amqp.router.__dict__, "routes", [lambda *a, **k: {"queue": queue}]
    )
    team = make_team(case("rice-all-sources"))
    log = tmp_path / "worker.log"
    variables = {
        "CELERY_BROKER_URL": broker,
        "DATABASE_URL": url_of_test_database(),
        "STILLBOOK_DATA_DIR": tmp_path,
        "STILLBOOK_QUEUE": queue,
    }
    with running(
        "-m",
        "celery",
        "-A",
        "config",
        "worker",
        "--pool=solo",
        "--without-mingle",
        log=log,
        **variables,
    ):
        team.form("staff", "report", 1).submit()
        wait_for(lambda: Job.objects.get().state in ("done", "failed"), log.read_text)
    redis.from_url(broker).delete(f"_kombu.binding.{queue}")
    assert Job.objects.get().state == "done", log.read_text()
    with Report.objects.get().file.open() as file:
        assert "42,755" in pdf_text(file.read())
