from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "apps.jobs"

    def ready(self) -> None:
        import config.celery  # noqa: F401  Tasks attach to the app that this creates.
