from typing import Any

from celery.signals import worker_ready
from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "apps.jobs"

    def ready(self) -> None:
        import config.celery  # noqa: F401  Tasks attach to the app that this creates.

        worker_ready.connect(_keep_watch)


def _keep_watch(**signal: Any) -> None:
    from .recovery import keep_watch

    keep_watch()
