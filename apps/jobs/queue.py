"""The life of a job, the same under Celery and under the embedded worker."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING, Any

from celery import current_app, shared_task
from django import db
from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope
from kombu.exceptions import OperationalError

from apps.accounts.models import User

from .models import Job

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)
work_is_waiting = threading.Event()


class JobError(Exception):
    """A failure whose message is fit for the person who asked."""


def job_task(work: Callable[[Job], None]) -> "Task[[int, int], None]":
    """Make a Celery task that does the work inside its project's scope and records the outcome."""

    def run(project_id: int, job_id: int) -> None:
        with scope(project=project_id):
            if job := _claim(job_id):
                _attempt(work, job)

    return shared_task(name=f"{work.__module__}.{work.__name__}")(run)


def _claim(job_id: int) -> Job | None:
    """Only one of two deliveries of the same message gets the job."""
    claimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
        state=Job.State.RUNNING, attempt=F("attempt") + 1, message="", updated_at=timezone.now()
    )
    return Job.objects.get(pk=job_id) if claimed else None


def _attempt(work: Callable[[Job], None], job: Job) -> None:
    try:
        with _heartbeat(job):
            work(job)
    except JobError as error:
        logger.info("Job %s gave up", job)
        _update(job, state=Job.State.FAILED, message=str(error))
    except (db.OperationalError, db.InterfaceError):
        # Its heartbeat has stopped, so it will be taken up again.
        logger.exception("Job %s lost the database", job)
    except Exception:
        logger.exception("Job %s failed", job)
        message = _("Something went wrong on the server. Its log has the details, under job %d.")
        _update(job, state=Job.State.FAILED, message=message % job.pk)
    else:
        _update(job, state=Job.State.DONE, percent=100, message="")
        logger.info("Job %s is done", job)


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    """Tell a job that is slow from one whose worker is gone."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(settings.JOB_PATIENCE_SECONDS / 4):
            with scope(project=job.project_id), suppress(db.Error), closing(db.connection):
                _update(job)

    threading.Thread(target=beat, name="stillbook-heartbeat", daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _update(job: Job, **changes: object) -> None:
    # An attempt that was given up on must not overwrite the one that replaced it.
    Job.objects.filter(pk=job.pk, attempt=job.attempt).update(updated_at=timezone.now(), **changes)


def report_progress(job: Job, percent: int, message: str) -> None:
    _update(job, percent=percent, message=message)


def enqueue(
    task: "Task[Any, None]", project_id: int, requested_by: User, *, at_once: bool = False
) -> Job:
    """Create a job. `at_once` is for work so small that waiting for a worker would take longer."""
    job = Job.objects.create(task=task.name, project_id=project_id, requested_by=requested_by)
    transaction.on_commit(lambda: task(project_id, job.pk) if at_once else dispatch(job))
    return job


def retry(job: Job, *, requested_by: User) -> None:
    if job.needs_retry:
        afresh = {"state": Job.State.QUEUED, "percent": 0, "message": "", "losses": 0}
        _update(job, **afresh, requested_by=requested_by)
        transaction.on_commit(lambda: dispatch(job))


def dispatch(job: Job) -> None:
    if not settings.CELERY_BROKER_URL:
        work_is_waiting.set()
        return
    try:
        current_app.send_task(job.task, (job.project_id, job.pk))
    except OperationalError:
        logger.warning("Job %s waits, because the broker cannot be reached", job)
        with scope(project=job.project_id):
            _update(job, message=_("The job queue cannot be reached. This goes on when it is back"))
