"""Runs the Celery tasks inside the web server, for an installation without a broker."""

import logging
import threading

from celery import current_app
from django import db
from django.utils.module_loading import autodiscover_modules
from django_scopes import scopes_disabled

from .clock import Clock
from .models import Job
from .queue import work_is_waiting
from .recovery import recover_lost_jobs

logger = logging.getLogger(__name__)
POLL_SECONDS = 5


def run_waiting_jobs() -> None:
    autodiscover_modules("tasks")
    with scopes_disabled():
        waiting = list(Job.objects.filter(state=Job.State.QUEUED).order_by("pk"))
    for job in waiting:
        current_app.tasks[job.task](job.project_id, job.pk)


def requeue_interrupted_jobs() -> None:
    """Queue again what was running. Call it at start-up, when nothing can still be."""
    with scopes_disabled():
        Job.objects.filter(state=Job.State.RUNNING).update(state=Job.State.QUEUED, percent=0)


class EmbeddedWorker(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="stillbook-jobs", daemon=True)
        self._stopping = False

    def run(self) -> None:
        clock = Clock()
        while not self._stopping:
            try:
                clock.tick()
                recover_lost_jobs()
                run_waiting_jobs()
            except db.Error:
                logger.exception("The job worker could not use the database")
            finally:
                db.connection.close()
            work_is_waiting.wait(POLL_SECONDS)
            work_is_waiting.clear()

    def stop(self) -> None:
        self._stopping = True
        work_is_waiting.set()
        self.join()
