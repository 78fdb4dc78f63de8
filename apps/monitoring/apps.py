from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "apps.monitoring"

    def ready(self) -> None:
        from apps.jobs.clock import hour_passed

        from .months.reminders import send_reminders

        hour_passed.connect(send_reminders)
