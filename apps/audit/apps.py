from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class AuditConfig(AppConfig):
    name = "apps.audit"

    def ready(self) -> None:
        from . import triggers

        # Not in a migration: SQLite drops a table's triggers whenever a later one alters it.
        post_migrate.connect(triggers.install, sender=self)
        pre_migrate.connect(triggers.prepare_for_migrating, sender=self)
