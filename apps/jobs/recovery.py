"""Takes up jobs whose worker died or whose message was lost. Every worker keeps this watch."""

import logging
import threading
import time
from contextlib import closing
from datetime import timedelta

from django import db
from django.conf import settings
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from .clock import Clock
from .models import Job
from .queue import dispatch

logger = logging.getLogger(__name__)
# A job that itself kills its worker must not do so for ever.
MAX_LOSSES = 3


def recover_lost_jobs() -> None:
    now = timezone.now()
    since = now - timedelta(seconds=settings.JOB_PATIENCE_SECONDS)
    with scopes_disabled():
        silent = Job.objects.filter(updated_at__lt=since)
        running = silent.filter(state=Job.State.RUNNING)
        message = _("The work was cut off several times.")
        running.filter(losses__gte=MAX_LOSSES - 1).update(state=Job.State.FAILED, message=message)
        running.update(state=Job.State.QUEUED, percent=0, message="", losses=F("losses") + 1)
        for job in silent.filter(state=Job.State.QUEUED):
            # Of several watchers, only the one that moves the clock sends it again.
            if silent.filter(pk=job.pk).update(updated_at=now):
                logger.info("Job %s is sent again", job)
                dispatch(job)


def keep_watch() -> None:
    def watch() -> None:
        clock = Clock()
        while True:
            try:
                with closing(db.connection):
                    recover_lost_jobs()
                    clock.tick()
            except Exception:
                logger.exception("Lost jobs could not be looked for")
            time.sleep(settings.JOB_PATIENCE_SECONDS / 4)

    threading.Thread(target=watch, name="stillbook-watch", daemon=True).start()
