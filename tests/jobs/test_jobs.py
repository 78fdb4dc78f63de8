from datetime import timedelta

import pytest
from django.utils import timezone

from apps.jobs.embedded import requeue_interrupted_jobs, run_waiting_jobs
from apps.jobs.models import Job
from apps.jobs.queue import enqueue, job_task, retry
from apps.jobs.recovery import recover_lost_jobs
from apps.projects.models import Project
from apps.projects.services import remove_member
from apps.reports.models import Report
from apps.reports.services import request_document

from ..files import case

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
    request_document(by=plant.viewer, submittable=plant.period(1), kind="monitoring")
    remove_member(by=plant.manager, member=plant.viewer)
    run_waiting_jobs()
    assert (Job.objects.get().state, Report.objects.get().file.name) == ("failed", "")


def test_a_job_that_keeps_killing_its_worker_fails_in_the_end(plant):
    enqueue(look_around, project_id=plant.project.pk, requested_by=plant.staff.user)
    states = []
    for _loss in range(3):
        Job.objects.update(state="running", updated_at=timezone.now() - timedelta(minutes=2))
        recover_lost_jobs()
        states.append(Job.objects.get().state)
    assert states == ["queued", "queued", "failed"]


def test_a_job_that_still_beats_is_left_alone(plant):
    enqueue(look_around, project_id=plant.project.pk, requested_by=plant.staff.user)
    Job.objects.update(state="running")
    recover_lost_jobs()
    assert Job.objects.get().state == "running"
